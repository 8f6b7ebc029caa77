# SPDX-License-Identifier: GPL-3.0-or-later
"""WAV, archives, named raw files and pipes, as other programs write and read them."""
import bz2
import gzip
import io
import json
import lzma
import os
import random
import struct
import subprocess
import tarfile
import tempfile
import threading
import tracemalloc
import wave
import zipfile
from pathlib import Path
from unittest import mock

import numpy as np
import scipy.io.wavfile
import soundfile
from gnuradio import blocks, gr

from .. import BadInput
from ..radio import Radio, Settings, archive, read_recording
from .support import TestCase, run_to_end

META = json.dumps({"global": {"core:datatype": "ci8", "core:sample_rate": 2.4e6}}).encode()
DATA = random.Random(1).randbytes(3000)
SAMPLES = list(np.frombuffer(DATA, np.int8).astype(np.float32).view(np.complex64) / 128)
PAIR = {"a/a.sigmf-meta": META, "a/a.sigmf-data": DATA}


def chunk(name, body, length=None):
    return name + struct.pack("<I", len(body) if length is None else length) + body \
        + bytes(len(body) % 2)


def riff(*chunks, length=None):
    return chunk(b"RIFF", b"WAVE" + b"".join(chunks), length)


def form(bits, tag=1, channels=2):
    width = channels * bits // 8
    return chunk(b"fmt ", struct.pack("<HHIIHH", tag, channels, 2048000, 2048000 * width, width,
                                      bits))


def tar(members, style=tarfile.PAX_FORMAT):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=style) as file:
        for name, body in members.items():
            info = tarfile.TarInfo(name)
            info.size = len(body)
            file.addfile(info, io.BytesIO(body))
    return packed.getvalue()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as file:
        for name, body in members.items():
            file.writestr(name, body)
    return packed.getvalue()


def xz(data):
    return lzma.compress(data, preset=0)


class Files(TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def file(self, content, name="take"):
        (self.folder / name).write_bytes(content)
        return self.folder / name

    def samples(self, path):
        recording = read_recording(path)
        with recording.opener() as file:
            (capture,) = recording.captures
            file.seek(capture.byte_offset)
            return list(recording.format.decode(
                file.read(capture.samples * recording.format.sample_bytes)))

    def play(self, path, **settings):
        top, sink = gr.top_block(), blocks.vector_sink_c()
        with Radio(Settings(f"sigmf:{path}", **settings), True, False) as radio:
            radio.connect_receiver(top, sink)
            run_to_end(top)
        return list(sink.data()), radio.rate

    def refused(self, content, message, name="take"):
        with self.assertRaisesRegex(BadInput, message):
            read_recording(self.file(content, name))

    def damage(self, originals, trials):
        """Yields what damaged files are read as. The others must be refused in one line."""
        chance, refusals = random.Random(1), 0
        for _ in range(trials):
            content = bytearray(chance.choice(originals))
            at = chance.randrange(chance.choice([min(120, len(content)), len(content)]))
            at = chance.choice([at, len(content) - 1 - at])
            content[at:at + chance.choice([1, 1, 1, 10**6])] = chance.randbytes(1)
            try:
                yield read_recording(self.file(content))
            except BadInput as error:
                self.assertEqual(len(str(error).splitlines()), 1)
                refusals += 1
        self.assertTrue(trials / 10 < refusals < trials, refusals)


class Wav(Files):
    BODY = (np.frombuffer(DATA, np.int8).astype("<i2") * 256).tobytes()

    def test_three_other_writers(self):
        path, pairs = self.folder / "take.WAV", np.frombuffer(self.BODY, "<i2").reshape(-1, 2)
        for container in ("WAV", "WAVEX", "RF64"):
            for subtype in ("PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE"):
                soundfile.write(path, pairs if "PCM" in subtype else pairs / 32768, 2048000,
                                subtype, format=container)
                self.assertEqual(self.samples(path), SAMPLES, (container, subtype))
        scipy.io.wavfile.write(path, 2400000, (pairs / 32768).astype(np.float32))
        self.assertEqual(self.play(path), (SAMPLES, 2.4e6))
        with wave.open(str(path), "wb") as file:
            file.setparams((2, 3, 2048000, 0, "NONE", ""))
            file.writeframes(b"".join(bytes([0, 0, byte]) for byte in DATA))
        self.assertEqual(self.play(path), (SAMPLES, 2.048e6))

    def test_any_chunks_around_any_stated_length(self):
        chance = random.Random(1)
        auxi = chunk(b"auxi", bytes(32) + struct.pack("<I", 868_300_000) + bytes(128))
        for _ in range(100):
            extra = [chunk(chance.choice([b"JUNK", b"LIST", b"id3 "]),
                           chance.randbytes(chance.randrange(99))) for _ in range(3)]
            before = [form(16), auxi, *extra[:chance.randrange(3)]]
            chance.shuffle(before)
            stated = chance.choice([None, None, 0, 400, 0xFFFFFFFF, 0x7FFFF000])
            after = extra[2] if stated is None else bytes(chance.randrange(3))
            path = self.file(riff(*before, chunk(b"data", self.BODY, stated), after, length=stated))
            self.assertEqual(self.samples(path), SAMPLES, stated)
            self.assertEqual(read_recording(path).captures[0].frequency, 868.3e6)

    def test_a_length_that_wrapped_at_4_gib(self):
        path = self.file(riff(form(16), chunk(b"data", b"", 400)))
        os.truncate(path, 44 + 400 + 2**32)
        self.assertEqual(read_recording(path).captures[0].samples, 100 + 2**30)

    def test_refusals(self):
        data = chunk(b"data", self.BODY)
        self.refused(riff(form(16, channels=1), data), "baseband")
        self.refused(riff(form(8, tag=7), data), "U-Law")
        self.refused(riff(form(16), data)[:-8], "truncated.*1500.*1498")
        self.refused(riff(form(16), chunk(b"data", b"")), "no samples")
        self.refused(riff(form(16), chunk(b"JUNK", b"") * 2000, data), "no data chunk")

    def test_damage_is_refused_or_stays_within_the_file(self):
        whole = riff(form(16), chunk(b"JUNK", b"abc"), chunk(b"data", self.BODY[:80]))
        for recording in self.damage([whole], 500):
            (capture,) = recording.captures
            self.assertLessEqual(capture.byte_offset + capture.samples
                                 * recording.format.sample_bytes, recording.path.stat().st_size)


class Archives(Files):
    def test_any_packing_of_any_order_under_any_name(self):
        chance = random.Random(1)
        clutter = {"a/._a.sigmf-meta": b"\0\5\26\7", "__MACOSX/a/._a.sigmf-data": b"", "NOTE": b""}
        for wrap in (tar, zipped, lambda m: zipped(m, zipfile.ZIP_STORED), lambda m: xz(tar(m)),
                     lambda m: gzip.compress(tar(m, tarfile.GNU_FORMAT)),
                     lambda m: bz2.compress(tar(m)),
                     lambda m: zipped({"a.sigmf": tar(m), "__MACOSX/._a.sigmf": b""})):
            for name in ("take.sigmf", "TAKE.SIGMF.GZ", "take.zip", "take"):
                members = [(chance.choice([key, key.upper()]), body) for key, body in PAIR.items()]
                members += clutter.items()
                chance.shuffle(members)
                path = self.file(wrap(dict(members)), name)
                self.assertEqual(self.samples(path), SAMPLES)
            self.assertEqual(self.play(path), (SAMPLES, 2.4e6))

    def test_a_pair_in_capitals_and_packed_files_of_other_kinds(self):
        self.file(META, "A.SIGMF-META")
        for path in (self.file(DATA, "A.SIGMF-DATA"), self.file(xz(DATA), "a.cs8.xz"),
                     self.file(zipped({"a.wav": riff(form(16), chunk(b"data", Wav.BODY))}))):
            self.assertEqual(self.samples(path), SAMPLES)

    def test_limits_hold_before_memory_is_spent(self):
        def header(kind, size):
            info = tarfile.TarInfo("a.sigmf-data")
            info.type, info.size = kind, size
            return gzip.compress(info.tobuf(tarfile.GNU_FORMAT))

        endless = gzip.compress(bytes(1 << 20)) * 2000
        many_zeros = zipped({**PAIR, "a/a.sigmf-data": bytes(4 << 20)})
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        with mock.patch.multiple(archive, FREE_BYTES=1 << 20, MAX_MEMBERS=3):
            for content in (endless, header(tarfile.REGTYPE, 1 << 50) + endless,
                            gzip.compress(tar(PAIR)) + endless, many_zeros):
                self.refused(content, "expands past the limit")
            self.refused(header(tarfile.XHDTYPE, 1 << 30) + endless, "headers exceed")
            for pack in (tar, zipped):
                self.refused(pack(dict.fromkeys("abcd", b"")), "limit of 3 members")
        self.assertLess(tracemalloc.get_traced_memory()[1], 16 << 20)

    def test_refusals(self):
        self.refused(tar({**PAIR, "b.sigmf-meta": META}), "2 recordings")
        self.refused(tar({"a.sigmf-meta": META}), "'a.sigmf-data' is missing")
        self.refused(gzip.compress(gzip.compress(tar(PAIR))), "within an archive")
        self.refused(zipped(PAIR, zipfile.ZIP_BZIP2), "deflate")
        self.refused(b"\x28\xb5\x2f\xfd", "zstd")
        self.refused(DATA, "not a tar file", "a.sigmf")

    def test_damage_never_passes_for_other_samples(self):
        for recording in self.damage([gzip.compress(tar(PAIR), mtime=0), xz(tar(PAIR)),
                                      zipped(PAIR)], 3000):
            self.assertEqual(self.samples(recording.path), SAMPLES)


class Names(Files):
    def described(self, name, *stated):
        recording = read_recording(self.file(bytes(16), name), *stated)
        return recording.format.name, recording.rate, recording.captures[0].frequency

    def test_each_programs_form_with_any_values(self):
        chance = random.Random(1)
        for _ in range(50):
            rate, carrier = chance.randrange(1, 20_000), chance.randrange(1, 6_000_000)
            for name, datatype in (
                    (f"gqrx_20240131_235959_{carrier}000_{rate}000_fc.raw", "cf32_le"),
                    (f"g001_{carrier / 1000:.3f}M_{rate}k.cu8", "cu8"),
                    (f"2023-08-05_08-02-00_{rate}000SPS_{carrier}000Hz.s16", "ci16_le"),
                    (f"take 2 {carrier}kHz {rate / 1000:.3f}Msps.CS8", "ci8")):
                self.assertEqual(self.described(name), (datatype, rate * 1e3, carrier * 1e3), name)

    def test_flags_outweigh_a_name_and_stray_numbers_say_nothing(self):
        self.assertEqual(self.described("a_1M_250k.cu8", "ci8", 2e6), ("ci8", None, 1e6))
        self.assertEqual(self.described("run_10k_2,4Msps.cfile"), ("cf32_le", None, None))
        self.refused(bytes(16), "--format", "audio.s16")


class Pipes(Files):
    def test_any_pieces_give_the_same_samples(self):
        def write():
            chance, rest = random.Random(1), Wav.BODY
            with open(fifo, "wb", buffering=0) as file:
                while rest:
                    rest = rest[file.write(rest[:chance.randrange(1, 99)]):]

        os.mkfifo(fifo := self.folder / "fifo")
        threading.Thread(target=write, daemon=True).start()
        self.assertEqual(self.play(fifo, format="ci16")[0], SAMPLES)

    def test_a_file_crosses_standard_output_and_input(self):
        self.file(DATA, "sent")
        subprocess.run(["bash", "-euo", "pipefail", "-c",
                        "gr_coop node daf --role source --in sent --format ci8 --radio sigmf:- | "
                        "gr_coop node daf --role destination --format ci8 --radio sigmf:- --out got"
                        ], cwd=self.folder, check=True, capture_output=True, timeout=120)
        self.assertEqual((self.folder / "got").read_bytes(), DATA)
        self.assertEqual(sorted(os.listdir(self.folder)), ["got", "sent"])

    def test_a_closed_pipe_a_full_disk_and_an_empty_pipe_are_errors(self):
        os.mkfifo(fifo := self.folder / "fifo")
        threading.Thread(target=lambda: open(fifo, "rb").close(), daemon=True).start()
        for path, message in ((fifo, "Broken pipe"), ("/dev/full", "No space")):
            top = gr.top_block()
            with self.assertRaisesRegex(OSError, message):
                with Radio(Settings(f"sigmf:{path}"), False, True) as radio:
                    radio.connect_transmitter(top, blocks.vector_source_c(SAMPLES * 100))
                    run_to_end(top)
        with self.assertRaisesRegex(OSError, "without a sample"):
            self.play("/dev/null", format="cu8")
