# SPDX-License-Identifier: GPL-3.0-or-later
"""Text files as editors and spreadsheets save them."""
import codecs
import unicodedata
from pathlib import Path

from ..errors import BadInput

# UTF-32 first: its little-endian mark begins like that of UTF-16.
_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
          (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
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
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[:error.start].decode(encoding, "replace").count("\n") + 1
        raise BadInput(f"{path}, line {line}: byte 0x{data[error.start]:02x} is not "
                       f"{encoding.upper()} text: save the file as UTF-8") from None
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def one_line(text: str) -> str:
    """Text for a label or a title, without what would act on a terminal or spoil an SVG file."""
    shown = (" " if unicodedata.category(c) in ("Cc", "Cs") else c
             for c in unicodedata.normalize("NFC", text))
    return " ".join("".join(shown).split())
