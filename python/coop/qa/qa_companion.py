# SPDX-License-Identifier: GPL-3.0-or-later
"""What a user of Companion does: search, type, leave outputs open, and ask for C++."""
import ast
import os
import subprocess
import unittest
from pathlib import Path
from unittest import mock

import numpy as np
from gnuradio import grc

from .. import Stage, catalog
from .canvas import Canvas, platform
from .run_support import FolderTestCase
from .support import ROOT, TestCase, run_to_end

SEVEN = ["AR(1) Channel", "DML Combiner", "LCSIC Decoder", "HM-16QAM Demapper", "TTCM Decoder",
         "JBD Estimator", "MSDSD"]


class Search(TestCase):
    @classmethod
    def setUpClass(cls):
        """Takes the search from the source of the block tree, whose module needs a display."""
        source = Path(grc.__file__).with_name("gui") / "BlockTreeWindow.py"
        [method] = [node for node in ast.walk(ast.parse(source.read_text()))
                    if getattr(node, "name", "") == "_update_search_tree"]
        cls.code = {}
        exec(ast.unparse(method), cls.code)

    def found(self, text):
        window = mock.Mock(platform=platform())
        self.code["_update_search_tree"](window, mock.Mock(get_text=lambda: text))
        return [call.args[0].label for call in window.add_block.call_args_list
                if call.args[0].category[:1] == ["Cooperative Relaying"]]

    def test_the_seven_blocks_have_their_names_here_and_in_the_readme(self):
        for name in SEVEN:
            self.assertEqual([label.split(" (")[0] for label in self.found(name)], [name])
            self.assertIn(f"\n| {name} |", (ROOT / "README.md").read_text())

    def test_common_words(self):
        for word, label in {
                "ar1": "AR(1) Channel", "16QAM": "HM-16QAM Demapper", "turbo": "TTCM Decoder",
                "AWGN": "AWGN Channel", "Rayleigh": "Rayleigh Channel", "Rician": "Rician Channel",
                "Nakagami": "Nakagami Channel",
                "amplify": "DAF Relay", "decode and forward": "NSSC Relay", "OFDM": "JBD User",
                "BER": "Error Counter", "FEC": "Turbo Decoder Definition"}.items():
            self.assertIn(label, [found.split(" (")[0] for found in self.found(word)], word)

    def test_a_name_is_found_although_the_search_field_swallows_its_hyphen(self):
        self.assertTrue(self.found("HM16QAM Demapper"))
        for block in catalog.blocks():
            if (typed := block.title.replace("-", "")) != block.title:
                self.assertIn(typed, self.found(typed))


class Fields(FolderTestCase):
    def alone(self, key, **fields):
        canvas = Canvas()
        canvas.surround(canvas.add(key, id="subject", **fields))
        return canvas

    def test_auto_without_quotes_and_counts_with_exponents(self):
        top = self.alone("coop_daf_source", phi="auto", frame_bits="2e3").top_block(self.folder)
        self.assertEqual((top.subject.get("phi"), top.subject.get("frame_bits")), (0.64, 2000))
        streams = [self.alone("coop_channel", stream=text).top_block(self.folder).subject
                   .get("stream") for text in ("auto", "'auto'", "1e3")]
        self.assertEqual(streams[1:], [streams[0], 1000])

    def test_a_variable_may_still_be_called_auto(self):
        canvas = self.alone("coop_daf_source", phi="auto")
        canvas.add("variable", id="auto", value=0.3)
        self.assertEqual(canvas.top_block(self.folder).subject.get("phi"), 0.3)

    def test_a_refusal_is_the_sentence_that_the_block_would_raise(self):
        for name, fields in (("daf_source", {"frame_bits": 2.5}), ("nssc_source", {"psk": 3}),
                             ("daf_relay", {"variance": [1, 1]}), ("jbd_user", {"guard": 40})):
            with self.assertRaises(ValueError) as caught:
                Stage(name, **fields)
            self.assertEqual(self.alone(f"coop_{name}", **fields).errors(), [str(caught.exception)])

    def test_presets_are_their_blocks(self):
        for key, name, value in (("ar1_channel", "fading", "ar1"),
                                 ("awgn_channel", "fading", "none"),
                                 ("rayleigh_channel", "fading", "jakes"),
                                 ("rician_channel", "k_factor", 4),
                                 ("dml_combiner", "combiner", "dml"),
                                 ("lcsic_decoder", "decoder", "lcsic")):
            top = self.alone(f"coop_{key}").top_block(self.folder)
            self.assertEqual(top.subject.get(name), value)

    def test_ports_count_from_one(self):
        block = Canvas().add("coop_dstsk_relay", users=3)
        self.assertEqual([port.name for port in block.active_sinks], ["user1", "user2", "user3"])

    def test_any_one_output_is_enough(self):
        for key, fields in (("ttchm_destination_direct", {"frame_bits": 64}), ("error_counter", {}),
                            ("dstsk_destination", {"users": 3, "frame_bits": 20}),
                            ("channel", {"csi": True})):
            for used in range(len(Stage(key, **fields).outputs)):
                with self.subTest(block=key, output=used):
                    canvas = Canvas()
                    block = canvas.add(f"coop_{key}", id="subject", **fields)
                    canvas.surround(block, slice(used, used + 1))
                    top = canvas.top_block(self.folder)
                    run_to_end(top)
                    self.assertTrue(top.subject.nitems_written(used))

    def test_the_fec_definitions_serve_the_stock_blocks(self):
        canvas = Canvas()
        for role in ("encoder", "decoder"):
            canvas.add(f"variable_coop_turbo_{role}_def", id=role, ndim=1, dim1=2, frame_bits="1e3")
        bits = canvas.add("blocks_vector_source_x", type="byte", vector="[0, 1, 1, 0] * 500",
                          repeat=False)
        coded = canvas.add("fec_extended_encoder", bits, encoder_list="encoder")
        signs = canvas.add("digital_map_bb", coded, map="[-1, 1]")
        decided = canvas.add("fec_extended_decoder", canvas.add("blocks_char_to_float", signs),
                             decoder_list="decoder")
        canvas.add("blocks_vector_sink_x", decided, type="byte", id="sink")
        top = canvas.top_block(self.folder)
        run_to_end(top)
        self.assertEqual(list(top.sink.data()), [0, 1, 1, 0] * 500)


class CppOutput(FolderTestCase):
    def link(self, language):
        canvas = Canvas(output_language=language)
        canvas.add("variable", id="snr", value=21)
        canvas.add("variable", id="slow", value=0.02)
        bits = canvas.add("blocks_head", canvas.add("coop_bit_source"), type="byte",
                          num_items=20000)
        sent = canvas.add("coop_daf_source", bits, phi="auto", frame_bits="1e3")

        def hop(source):
            return canvas.add("coop_ar1_channel", source, snr_db="snr / 2", doppler="slow")

        relayed = hop(canvas.add("coop_daf_relay", hop(sent), snr_db="snr / 2"))
        decided = canvas.add("coop_dml_combiner", hop(sent), relayed, id="combiner", soft=True,
                             snr_db="snr / 2", doppler="[slow, slow, 2 * 0.1**2]")
        canvas.add("blocks_file_sink", decided.sources[1], type="float",
                   file=f'"{self.folder / language}.llr"')
        return canvas

    def test_every_block_has_it_and_fields_follow_variables(self):
        canvas = self.link("cpp")
        for info in catalog.blocks():
            self.assertIn(f'make("{info.name}"',
                          Canvas().add(f"coop_{info.name}").cpp_templates.render("make"))
        canvas.write(self.folder)
        self.assertIn('this->combiner->set("snr_db", gr::coop::as_text((1.0 * this->snr / 2)));',
                      (self.folder / "trial/trial.cpp").read_text())

    @unittest.skipUnless(os.environ.get("COOP_SLOW_TESTS"), "set COOP_SLOW_TESTS to compile")
    def test_the_program_gives_what_python_gives(self):
        self.link("cpp").write(self.folder)
        for command in (["cmake", "-GNinja", ".."], ["ninja"], ["./trial"]):
            done = subprocess.run(command, cwd=self.folder / "trial/build", capture_output=True,
                                  text=True, timeout=600)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        run_to_end(self.link("python").top_block(self.folder))
        llrs = [np.fromfile(self.folder / f"{name}.llr", np.float32) for name in ("cpp", "python")]
        self.assertEqual(llrs[0].size, 20000)
        np.testing.assert_array_equal(*llrs)
