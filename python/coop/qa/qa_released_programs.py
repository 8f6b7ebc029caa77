# SPDX-License-Identifier: GPL-3.0-or-later
"""Programs and flowgraphs written against the first release keep working."""
import functools
import importlib
import json
import lzma
import os
import re
import runpy
import subprocess
import sys
from unittest import mock

import gnuradio
from gnuradio import blocks, gr

from .. import NodeBlock, doctor
from ..cli.main import build_parser
from .released import FOLDER, interface
from .released.support import ReleasedTestCase
from .support import ROOT, TestCase, has_a_window

CPP_PROGRAM = """
#include <gnuradio/coop/node_block.h>
#include <gnuradio/coop/stage_block.h>
using namespace gr::coop;
std::string use()
{
    stage_block::sptr stage = stage_block::make("daf_source", stage_block::settings{{"a", "b"}});
    stage->set("phi", frame_start_key);
    stage->reseed(1);
    node_block::sptr node = node_block::make("daf_relay_node", node_block::settings{});
    node->set("amplitude", stage_block::make("adder")->get("a"));
    node->send(std::string(node->period() + node->backlog() + node->status().samples, 0));
    node->end_transfer();
    node->wait_for_data();
    node->keep_deliveries();
    const std::vector<node_block::delivery> all = node_block::make("b")->receive();
    return all[0].frame.sequence ? all[0].bytes : node->get("lead");
}
"""


@functools.cache
def released():
    return json.loads(lzma.decompress((FOLDER / "interface.json.xz").read_bytes()))


class Interface(TestCase):
    maxDiff = None

    def assert_kept(self, part, today):
        self.assertTrue(released()[part])
        self.assertEqual(list(interface.breaks(released()[part], today)), [])

    def test_commands_and_flags(self):
        self.assert_kept("commands", interface.command(build_parser()))

    def test_import_paths_names_and_arguments(self):
        modules = {name: importlib.import_module(name) for name in released()["python"]}
        self.assert_kept("python", {
            path: {name: interface.python_object(getattr(module, name))
                   for name in released()["python"][path] if hasattr(module, name)}
            for path, module in modules.items()})

    def test_parameters_keep_their_defaults_and_ranges(self):
        self.assert_kept("parameters", interface.parameters())

    def test_companion_ids_parameters_and_ports(self):
        self.assert_kept("companion", interface.companion_blocks(ROOT / "grc"))

    def test_the_comparison_allows_growth_and_nothing_else(self):
        described = interface.python_object
        old = described(lambda a, b=1, *, c=2, d=3: None)
        grown = described(lambda a=0, b=1, e=4, *, c=2, d=3: None)
        self.assertFalse(list(interface.breaks(old, grown)))
        for broken in (lambda a, e=0, b=1, *, c=2, d=3: 0, lambda a, b=2, *, c=2, d=3: 0,
                       lambda a, b=1, *, d=3, c=2: 0, lambda a, b=1, *, c=2: 0,
                       lambda a, b=1, *, c=2, d=3, e: 0):
            self.assertTrue(list(interface.breaks(old, described(broken))))
        self.assertTrue(list(interface.breaks({"@min": 0, "@max": 9}, {"@min": 0, "@max": 8})))


class Programs(ReleasedTestCase):
    def output_of(self, *command):
        done = subprocess.run(command, capture_output=True, text=True, timeout=300,
                              env={**os.environ, "QT_QPA_PLATFORM": "offscreen",
                                   "XDG_CONFIG_HOME": str(self.folder)})
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertNotIn("Traceback", done.stderr)
        return done.stdout

    def build(self, *sources):
        library = doctor.SITE.parent / "lib"
        self.output_of("cc", "-std=c11", "-Werror=incompatible-pointer-types", "-I",
                       ROOT / "include", *sources, "-L", library, f"-Wl,-rpath,{library}", "-lcoop")

    def test_each_header_declares_and_the_library_exports_what_it_did(self):
        self.unpack("daf_curve.c")
        sources = [self.file(header.replace("/", "_") + ".c", "\n".join(
            [f"#include <{header}>", "#include <stddef.h>", f"void use{n}(void) {{", *uses, "}"]))
            for n, (header, uses) in enumerate(released()["c"].items())]
        self.build("c/daf_curve.c", *sources)

    def test_the_c_example_measures_its_curve(self):
        self.unpack("daf_curve.c")
        self.build("c/daf_curve.c")
        lines = re.findall(r"dB: (\S+), theory (\S+)", self.output_of("./a.out"))
        self.assertEqual(len(lines), 4)
        for measured, theory in lines:
            self.assertAlmostEqual(float(measured) / float(theory), 1, delta=0.2)

    def test_a_cpp_program_compiles(self):
        flags = self.output_of("pkg-config", "--cflags", "gnuradio-runtime").split()
        self.output_of("c++", "-std=c++17", "-fsyntax-only", "-I", ROOT / "include", *flags,
                       self.file("program.cc", CPP_PROGRAM))

    def test_flowgraphs_compile_and_run(self):
        self.unpack(".grc")
        graphs = sorted(self.folder.glob("*.grc"))
        self.assertEqual(len(graphs), 29)
        self.output_of("grcc", "-o", self.folder, *graphs)
        for graph in graphs:
            with self.subTest(graph.name):
                self.check_flowgraph(graph, graph.with_suffix(".py"))
        self.output_of(sys.executable, "-m", "gnuradio.coop.qa.drive_gui", self.folder,
                       *filter(has_a_window, graphs))

    def check_flowgraph(self, graph, compiled):
        if "_soapy_" in graph.stem or "_uhd_" in graph.stem:
            self.make_our_blocks(graph, compiled)
        elif not has_a_window(graph):
            rates = re.findall(r"^(?:BER|Frame loss).*: (\S+)$",
                               self.output_of(sys.executable, compiled), re.MULTILINE)
            self.assertLess(max(map(float, rates)), 0.05)

    def make_our_blocks(self, graph, compiled):
        """Builds the flowgraph with stand-ins for its radios, so that no device is opened."""
        def radio(end):
            block = end(gr.sizeof_gr_complex)
            return mock.Mock(return_value=mock.MagicMock(to_basic_block=block.to_basic_block))

        self.assertRegex(compiled.read_text(), r"\nfrom gnuradio import (soapy|uhd)\n")
        drivers = {name: mock.MagicMock() for name in ("soapy", "uhd")}
        drivers["soapy"].source = drivers["uhd"].usrp_source = radio(blocks.null_source)
        drivers["soapy"].sink = drivers["uhd"].usrp_sink = radio(blocks.null_sink)
        with mock.patch.multiple(gnuradio, create=True, **drivers):
            top = runpy.run_path(str(compiled))[graph.stem]()
        self.assertTrue(any(isinstance(block, NodeBlock) for block in vars(top).values()))
