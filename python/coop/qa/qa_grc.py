# SPDX-License-Identifier: GPL-3.0-or-later
"""The GRC files: current, valid, and giving code that runs."""
import runpy
import tempfile
import time
from pathlib import Path

from gnuradio import coop, gr
from gnuradio.grc.core.platform import Platform

from .. import Stage, catalog
from ..generate import generated_files, stale_files
from .harness import options
from .support import ROOT, TestCase, run_to_end


class GrcFiles(TestCase):
    @classmethod
    def setUpClass(cls):
        cls.platform = Platform(version=gr.version(), prefs=gr.prefs(),
                                version_parts=(gr.major_version(), gr.api_version(), "0"))
        cls.platform.build_library()

    def flowgraph(self, info, option):
        """The block between null sources and, through a head each, null sinks."""
        graph = self.platform.make_flow_graph()

        def add(key, **values):
            block = graph.new_block(key)
            values.setdefault("id", f"block_{len(graph.blocks)}")
            for name, value in values.items():
                block.params[name].set_value(str(value))
            graph.rewrite()
            return block

        for name, value in dict(id="trial", generate_options="no_gui", run_options="run").items():
            graph.options_block.params[name].set_value(value)
        quoted = {name: repr(value) if isinstance(value, str) and info.parameters[name].live
                  else value for name, value in option.items()}
        block = add(f"coop_{info.name}", id="subject", **quoted)
        for port in block.active_sinks:
            if port.domain == "message":
                # A strobe sleeps out its period before it stops.
                strobe = add("blocks_message_strobe", msg="pmt.PMT_NIL", period=20)
                graph.connect(strobe.sources[0], port)
                continue
            graph.connect(add("blocks_null_source", type=port.dtype).sources[0], port)
        for port in block.active_sources:
            if port.domain == "message":
                graph.connect(port, add("blocks_message_debug").sinks[1])
                continue
            head = add("blocks_head", type=port.dtype, num_items=1)
            graph.connect(port, head.sinks[0])
            graph.connect(head.sources[0], add("blocks_null_sink", type=port.dtype).sinks[0])
        graph.rewrite()
        graph.validate()
        return graph, block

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
        self.platform.Generator(graph, str(folder)).write()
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
                        block = self.flowgraph(info, {p.name: int(p.min) - 1})[1]
                        self.assertIn(p.name, " ".join(block.get_error_messages()))

    def test_copies_of_a_block_get_streams_of_their_own(self):
        makes = set()
        for name in ("first", "second"):
            block = self.flowgraph(catalog.stage("channel"), {})[1]
            block.params["id"].set_value(name)
            makes.add(block.templates.render("make"))
        self.assertEqual(len({eval(make, {"coop": coop}).get("stream") for make in makes}), 2)
