# SPDX-License-Identifier: GPL-3.0-or-later
"""Text files as editors and spreadsheets save them."""
import codecs
import unicodedata
from pathlib import Path

from ..errors import BadInput, notify

# UTF-32 first: its little-endian mark begins like that of UTF-16.
_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
          (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace")
                 for byte in range(128, 256)}
_WORKBOOKS = (b"PK\3\4", b"\xd0\xcf\x11\xe0")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if data[:4].count(0) == 3 and len(data) % 4 == 0:
        return "utf-32-be" if data[0] == 0 else "utf-32-le"
    if data[:2].count(0) == 1 and len(data) % 2 == 0:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8"


def read_text(path: Path, max_bytes: int) -> str:
    """Without a byte-order mark, and with plain line ends."""
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise BadInput(f"cannot read {str(path)!r}: {error.strerror}") from None
    if len(data) > max_bytes:
        raise BadInput(f"{path} is larger than the limit of {max_bytes // 1024} KiB")
    if data.startswith(_WORKBOOKS):
        raise BadInput(f"{path} is a workbook or an archive, not text: export the sheet as CSV")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[:error.start].decode(encoding, "replace").count("\n") + 1
        problem = f"{path}, line {line}: byte 0x{data[error.start]:02x} is not {encoding.upper()}"
        if encoding != "utf-8" or b"\0" in data or data.startswith(codecs.BOM_UTF8):
            raise BadInput(f"{problem} text: save the file as UTF-8") from None
        # Code pages agree on digits and keys, so a wrong guess can only spoil a caption.
        notify(f"{problem}; taking it as Windows-1252. If a label looks wrong, save it as UTF-8")
        text = data.decode(errors="surrogateescape").translate(_WINDOWS_1252)
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def one_line(text: str) -> str:
    """Text for a label or a title, without what would act on a terminal or spoil an SVG file."""
    shown = (" " if unicodedata.category(c) in ("Cc", "Cs") else c
             for c in unicodedata.normalize("NFC", text))
    return " ".join("".join(shown).split())
