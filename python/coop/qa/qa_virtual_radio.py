# SPDX-License-Identifier: GPL-3.0-or-later
"""The virtual radio through the stock Soapy blocks."""
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from gnuradio import blocks, gr, soapy

from .. import BadInput
from ..radio import Link, Medium, Node, Radio, Settings
from .support import TestCase, run_to_end, wait_until

REPEATER = """
import sys, time
from gnuradio import blocks, gr, soapy
top = gr.top_block()
device = (sys.argv[1], "fc32", 1, "", "", [""], [""])
top.connect(soapy.source(*device), blocks.delay(8, 4096), soapy.sink(*device))
top.start()
time.sleep(300)
"""


def stock_source(medium, node, item="fc32"):
    return soapy.source(medium.device(node), item, 1, "", "", [""], [""])


class VirtualRadio(TestCase):
    def spawn(self, *command):
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                                   text=True)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def test_samples_cross_and_overflows_are_tagged(self):
        nodes = [Node("a", latency=2000, tx_phase=0),
                 Node("b", noise_db=-200, rx_phase=0, overflow_every=20480, overflow_samples=1024)]
        sent = np.exp(2j * np.pi * np.random.default_rng(1).random(15000)).astype(np.complex64)
        with Medium(nodes, [Link("a", "b", loss_db=20, delay=7)], rate=2e6) as medium, \
                Radio(Settings(medium.radio("a"), tx_gain=10), False, True) as a, \
                Radio(Settings(medium.radio("b"), rx_gain=4), True, False) as b:
            top, head, heard = gr.top_block(), blocks.head(8, 30000), blocks.vector_sink_c()
            a.connect_transmitter(top, blocks.vector_source_c(sent))
            b.connect_receiver(top, head)
            top.connect(head, heard)
            run_to_end(top)
            self.assertEqual((b.rate, b.failure()), (2e6, None))
            medium.close()
            self.assertEqual(b.failure(), "the medium has stopped")
        np.testing.assert_allclose(heard.data()[2007:17007], sent * 10 ** -0.3, atol=4e-4)
        times = [(tag.offset, tag.value) for tag in map(gr.tag_to_python, heard.tags())
                 if tag.key == "rx_time"]
        self.assertEqual([offset for offset, _ in times], [0, 20480])
        self.assertAlmostEqual(times[1][1][1] - times[0][1][1], (20480 + 1024) / 2e6)

    def test_integer_streams(self):
        with Medium([Node("a", noise_db=-20)], []) as medium:
            top, heard = gr.top_block(), blocks.vector_sink_s(2)
            top.connect(stock_source(medium, "a", "sc16"), blocks.head(4, 50000), heard)
            run_to_end(top)
        # Each of I and Q has half of the noise power of -20 dB.
        self.assertAlmostEqual(np.std(heard.data()) / 32768, 0.005 ** 0.5, delta=0.002)

    def test_a_killed_node_holds_nobody_up_and_can_return(self):
        with Medium([Node("a"), Node("b")], [Link("a", "b")], real_time=True) as medium:
            top = gr.top_block()
            top.connect(stock_source(medium, "b"), blocks.null_sink(8))
            top.start()
            try:
                for _ in range(2):
                    goal = medium.status()["a"].transmitted + 100000
                    repeater = self.spawn(sys.executable, "-c", REPEATER, medium.device("a"))
                    wait_until(lambda: medium.status()["a"].transmitted > goal)
                    repeater.kill()
                    goal = medium.status()["b"].received + 300000
                    wait_until(lambda: medium.status()["b"].received > goal)
                    self.assertFalse(medium.status()["a"].attached)
            finally:
                top.stop()
                top.wait()

    def test_the_command_leaves_nothing_however_it_ends(self):
        name = f"qa-{time.monotonic_ns()}"
        for ending, status in ((signal.SIGKILL, -9), (signal.SIGTERM, 0)):
            host = self.spawn("gr_coop", "medium", "--name", name, "--node", f"n{ending:d}")
            radio = Radio(Settings("soapy:" + host.stdout.readline().strip()), True, False)
            self.assertIn(name, Path("/proc/net/unix").read_text())
            with self.assertRaisesRegex(BadInput, "already running"):
                Medium([Node("a")], [], name=name)
            host.send_signal(ending)
            self.assertEqual(host.wait(60), status)
            self.assertNotIn(name, Path("/proc/net/unix").read_text())
            self.assertEqual(radio.failure(), "the medium has stopped")

    def test_mistakes_are_named(self):
        self.assert_refused(["medium", "--link", "source,rely"], "no node 'rely'", "relay")
        for nodes, links, message in (
                ([Node("a"), Node("a")], [], "two nodes"), ([], [], "at least one"),
                ([Node("a,b")], [], "letters"), ([Node("a", clock_ppm=np.nan)], [], "clock_ppm"),
                ([Node(f"n{i}") for i in range(33)], [], "at most 32"),
                ([Node("a")], [Link("a", "a", doppler_hz=5000)], "at most 1000")):
            with self.assertRaisesRegex(BadInput, message):
                Medium(nodes, links)
        with Medium([Node("a")], []) as medium:
            for settings, message in (
                    (Settings(medium.radio("b")), "no node 'b'; it has: a"),
                    (Settings(medium.radio("a") + ",medium=" + medium.name + "x"), "not running"),
                    (Settings(medium.radio("a"), rate=2e6), "1000000"),
                    (Settings(medium.radio("a"), tx_gain=101), "--tx-gain 101")):
                with self.assertRaisesRegex(BadInput, message):
                    Radio(settings, True, True)
