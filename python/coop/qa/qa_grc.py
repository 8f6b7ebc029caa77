# SPDX-License-Identifier: GPL-3.0-or-later
"""The GRC files: current, valid, and giving code that runs."""
import runpy
import tempfile
import time
from pathlib import Path

from gnuradio import coop

from .. import Stage, catalog
from ..generate import generated_files, stale_files
from .canvas import Canvas, platform
from .harness import options
from .support import ROOT, TestCase, run_to_end


class GrcFiles(TestCase):
    def flowgraph(self, info, option, wired=True):
        """The block between null sources and, through a head each, null sinks."""
        canvas = Canvas()
        quoted = {name: repr(value) if isinstance(value, str) and info.parameters[name].live
                  else value for name, value in option.items()}
        block = canvas.add(f"coop_{info.name}", id="subject", **quoted)
        if wired:
            canvas.surround(block)
        canvas.errors()
        return canvas.graph, block

    def test_generated_files_are_current(self):
        self.assertEqual(stale_files(ROOT), [], "run ./run generate")
        for name, text in generated_files(ROOT).items():
            self.assertEqual((ROOT / name).read_text(), text, "run ./run generate")

    def test_every_option_generates_code_that_runs(self):
        for info in catalog.blocks():
            for option in options(info):
                with self.subTest(block=info.name, options=option), \
                        tempfile.TemporaryDirectory() as folder:
                    self.check_option(info, option, Path(folder))

    def check_option(self, info, option, folder):
        graph, block = self.flowgraph(info, option)
        self.assertEqual(graph.get_error_messages(), [])
        is_node = info.name in coop.NODES
        reference = coop.NODES[info.name](**option) if is_node else Stage(info.name, **option)
        if not is_node:
            self.check_ports(block, reference)
        platform().Generator(graph, str(folder)).write()
        top = runpy.run_path(str(folder / "trial.py"))["trial"]()
        callbacks = block.get_callbacks()
        self.assertEqual(len(callbacks), sum(p.live for p in info.parameters.values()))
        for callback in callbacks:
            eval(callback, {"self": top})
        # GRC takes the stream from the block's id, and a path follows its stream.
        for name in set(info.parameters) - {"stream", "path", "session"}:
            self.assertEqual(top.subject.get(name), reference.get(name), name)
        if is_node:
            self.run_node(top)
        else:
            run_to_end(top)

    def check_ports(self, block, stage):
        for shown, real in ((block.active_sinks, stage.inputs),
                            (block.active_sources, stage.outputs)):
            self.assertEqual([(int(port.key), port.name.rstrip("0123456789")) for port in shown],
                             [(i, port.name.rstrip("0123456789")) for i, port in enumerate(real)])

    def run_node(self, top):
        """A node's flowgraph need not end, so it runs until the node has worked."""
        if top.subject.info.takes:
            top.subject.node.send(b"hello")
        deadline = time.monotonic() + 60
        top.start()
        while not top.subject.status().samples and time.monotonic() < deadline:
            time.sleep(0.002)
        top.stop()
        top.wait()
        self.assertTrue(top.subject.status().samples)

    def test_a_number_out_of_range_shows_as_an_error(self):
        for info in catalog.blocks():
            for p in info.parameters.values():
                if p.kind in ("int", "real"):
                    with self.subTest(block=info.name, parameter=p.name):
                        block = self.flowgraph(info, {p.name: int(p.min) - 1}, wired=False)[1]
                        self.assertIn(p.name, " ".join(block.get_error_messages()))

    def test_copies_of_a_block_get_streams_of_their_own(self):
        makes = set()
        for name in ("first", "second"):
            block = self.flowgraph(catalog.stage("channel"), {})[1]
            block.params["id"].set_value(name)
            makes.add(block.templates.render("make"))
        self.assertEqual(len({eval(make, {"coop": coop}).get("stream") for make in makes}), 2)
