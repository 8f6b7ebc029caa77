# SPDX-License-Identifier: GPL-3.0-or-later
"""SigMF and raw IQ files."""
import hashlib
import json
import random
import struct
import tarfile
import tempfile
from pathlib import Path

import numpy as np
import pmt
from gnuradio import blocks, gr

from .. import BadInput
from ..radio import Radio, Settings, read_recording
from .support import TestCase, run_to_end


def metadata(datatype="ci16_le", captures=({"core:sample_start": 0},), annotations=(), **fields):
    return {"global": {"core:datatype": datatype, "core:version": "1.0.0",
                       **{f"core:{key}": value for key, value in fields.items()}},
            "captures": list(captures), "annotations": list(annotations)}


class Recordings(TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.stem = Path(folder.name) / "take 1.5"
        self.meta, self.data = (Path(f"{self.stem}.sigmf-{part}") for part in ("meta", "data"))

    def store(self, document, data):
        self.meta.write_text(json.dumps(document))
        self.data.write_bytes(data)

    def play(self, path, **settings):
        top, sink = gr.top_block(), blocks.vector_sink_c()
        with Radio(Settings(f"sigmf:{path}", **settings), True, False) as radio:
            radio.connect_receiver(top, sink)
            run_to_end(top)
        return list(sink.data()), [t.offset for t in sink.tags() if str(t.key) == "rx_rate"]

    def record(self, samples, gaps=(), times=(), **settings):
        tags = [gr.python_to_tag((gap, pmt.intern("rx_rate"), pmt.from_double(1), pmt.PMT_F))
                for gap in gaps]
        tags += [gr.python_to_tag((gap, pmt.intern("rx_time"), pmt.make_tuple(
            pmt.from_uint64(int(time)), pmt.from_double(time % 1)), pmt.PMT_F))
            for gap, time in zip(gaps, times)]
        top = gr.top_block()
        with Radio(Settings(f"sigmf:{self.stem}", **settings), False, True) as radio:
            radio.connect_transmitter(top, blocks.vector_source_c(samples, tags=tags))
            run_to_end(top)

    def test_every_type_reads_at_its_scale(self):
        for name, data, value in (("cf32_le", struct.pack("<2f", 0.5, -2), 0.5 - 2j),
                                  ("cf64_be", struct.pack(">2d", 0.5, -2), 0.5 - 2j),
                                  ("ci16_le", struct.pack("<2h", 16384, -32768), 0.5 - 1j),
                                  ("ci16_be", struct.pack(">2h", 16384, -32768), 0.5 - 1j),
                                  ("ci8", struct.pack("2b", 64, -128), 0.5 - 1j),
                                  ("cu8", bytes([255, 0]), (1 - 1j) * 127.5 / 128)):
            self.store(metadata(name), data * 3)
            self.assertEqual(self.play(self.stem)[0], [value] * 3, name)
            self.meta.unlink()
            self.assertEqual(self.play(self.data, format=name.replace("_le", ""))[0], [value] * 3)

    def test_a_recording_keeps_its_samples_and_gaps(self):
        samples = (np.arange(70000) * (1 + 2j) / 2 ** 18).astype(np.complex64)
        self.record(samples, gaps=[0, 12345], rate=2e6, frequency=915e6)
        document = json.loads(self.meta.read_text())
        self.assertLessEqual({"core:datatype": "cf32_le", "core:version": "1.2.0",
                              "core:sample_rate": 2e6}.items(), document["global"].items())
        self.assertRegex(document["captures"][0]["core:datetime"], r"^[-\d]{10}T[:.\d]+Z$")
        self.assertEqual(document["captures"][1],
                         {"core:sample_start": 12345, "core:frequency": 915e6})
        self.assertEqual(self.data.read_bytes(), samples.tobytes())
        self.assertEqual(self.play(self.meta), (list(samples), [0, 12345]))
        self.data.write_bytes(samples[:-1].tobytes())
        with self.assertRaisesRegex(BadInput, "truncated.*70000.*69999"):
            read_recording(self.stem)

    def test_integers_are_written_within_range(self):
        self.record([0.5 - 3j, complex(np.nan, 1)], format="ci16")
        self.assertEqual(self.data.read_bytes(), struct.pack("<4h", 16384, -32768, 0, 32767))

    def test_headers_trailers_and_archives(self):
        captures = [{"core:sample_start": start, "core:header_bytes": 3} for start in (0, 1)]
        data = b"abc\x40\x00def\x00\x40\x20\x00z"
        self.store(metadata("ci8", captures, trailing_bytes=1,
                            sha512=hashlib.sha512(data).hexdigest()), data)
        with tarfile.open(f"{self.stem}.sigmf", "w") as archive:
            for file in (self.meta, self.data):
                archive.add(file, f"take/{file.name}")
        for path in (self.stem, f"{self.stem}.sigmf"):
            self.assertEqual(self.play(path), ([0.5, 0.5j, 0.25], [0]))

    def test_a_gap_is_what_the_global_index_says(self):
        captures = [{"core:frequency": 1e9}, {"core:sample_start": 2, "core:frequency": 2e9},
                    *({"core:sample_start": start, "core:global_index": index}
                      for start, index in ((3, 3), (4, 14), (6, 16), (7, 20), (8, 21))),
                    {"core:sample_start": 10**9, "core:header_bytes": 5}]
        self.store(metadata("ci8", captures, version="v1.0.0", metadata_only=True,
                            dataset=self.data.name,
                            extensions=[{"name": "odd", "optional": True},
                                        {"name": "antenna", "optional": False}]), bytes(range(16)))
        samples, gaps = self.play(self.stem)
        self.assertEqual((samples, gaps), ([(n + n * 1j + 1j) / 128 for n in range(0, 16, 2)],
                                           [0, 4, 7]))

    def test_a_radios_times_give_the_length_of_a_gap(self):
        self.stem = self.stem / "new" / "folder"
        self.record([0] * 30, gaps=[0, 10, 20], times=[7.9, 8.15], rate=1000)
        captures = json.loads(Path(f"{self.stem}.sigmf-meta").read_text())["captures"]
        self.assertEqual([c.get("core:global_index") for c in captures], [None, 250, None])
        self.assertEqual(self.play(self.stem)[1], [0, 10, 20])

    def test_wrong_recordings_are_explained(self):
        for document, size, message in (
                (metadata(), 7, "truncated"), (metadata(), 0, "no samples"),
                (metadata("rf32_le"), 8, "real samples"), (metadata("ci12"), 8, "sample type"),
                (metadata(num_channels=2), 8, "2 channels"), ([], 8, "not SigMF"),
                (metadata(sha512="0" * 128), 8, "sha512"), (metadata(version="2.0.0"), 8, "2.0.0"),
                (metadata(dataset="../x"), 8, "beside"), (metadata(dataset="x"), 8, "missing"),
                (metadata(sample_rate="1 MHz"), 8, "core:sample_rate"),
                (metadata(metadata_only=True), 8, "metadata only"),
                (metadata(metadata_only=True, dataset="x"), 8, "metadata only"),
                (metadata(extensions=[{"name": "odd", "optional": False}]), 8, "extension 'odd'"),
                (metadata(extensions={"odd": "1.0"}), 8, "extension 'odd'"),
                (metadata(annotations=[{"core:sample_start": 3}]), 8, "truncated")):
            self.store(document, bytes(size))
            with self.assertRaisesRegex(BadInput, message):
                read_recording(self.stem)
        self.store(metadata(sample_rate=2e6), bytes(8))
        for settings, message in (({"format": "cu8"}, "holds ci16_le"), ({"rate": 1e6}, "--rate"),
                                  ({"record": self.data}, "already uses")):
            with self.assertRaisesRegex(BadInput, message):
                self.play(self.stem, **settings)
        self.assertEqual(self.data.read_bytes(), bytes(8))
        self.meta.unlink()
        with self.assertRaisesRegex(BadInput, "--format"):
            read_recording(self.data)

    def test_any_damage_is_refused_in_a_line_or_stays_within_the_file(self):
        chance = random.Random(1)
        odd = [None, True, -1, 0, 1, 7, 2.5, 10 ** 400, float("nan"), float("inf"), "", "a\0\n",
               "\ud800", "x" * 999, [], [1], {}, [{}], "cu8"]
        outcomes = {"read": 0, "refused": 0}
        self.data.write_bytes(bytes(408))
        for _ in range(3000):
            document = metadata(
                captures=[{"core:sample_start": start, "core:header_bytes": 4, "core:frequency": 1}
                          for start in (0, 40)],
                annotations=[{"core:sample_start": 5, "core:sample_count": 9}], sample_rate=1e6,
                num_channels=1, offset=0, trailing_bytes=0, dataset=self.data.name)
            for part in chance.sample([document, document["global"], *document["captures"],
                                       *document["annotations"]], chance.randrange(3)):
                part[chance.choice(list(part))] = chance.choice(odd)
            text = bytearray(json.dumps(document).encode())
            if chance.random() < 0.3:
                at = chance.randrange(len(text))
                text[at:at + chance.choice([1, 999])] = chance.randbytes(chance.randrange(2))
            self.meta.write_bytes(text)
            try:
                recording = read_recording(self.stem)
            except BadInput as error:
                self.assertEqual(len(str(error).splitlines()), 1)
                outcomes["refused"] += 1
                continue
            outcomes["read"] += 1
            for capture in recording.captures:
                self.assertGreater(capture.samples, 0)
                self.assertLessEqual(
                    capture.byte_offset + capture.samples * recording.format.sample_bytes, 408)
        self.assertGreater(min(outcomes.values()), 500)
