# SPDX-License-Identifier: GPL-3.0-or-later
"""The buffers that GNU Radio really gives to our blocks, and to the stock blocks before them."""
import time

from gnuradio import blocks, coop, gr

from .. import coop_python
from .support import TestCase, logged_warnings, run_to_end, wait_until

STOCK, LARGE = 8192, 65536


class Stalled(gr.sync_block):
    """Reads nothing, so that its buffer fills."""

    def __init__(self):
        super().__init__("stalled", ["c8"], None)
        self.largest = 0

    def work(self, inputs, outputs):
        self.largest = max(self.largest, len(inputs[0]))
        time.sleep(0.001)
        return 0


class Buffers(TestCase):
    def setUp(self):
        self.top, self.channel = gr.top_block(), coop.channel()
        self.before, self.after = Stalled(), Stalled()
        stock = blocks.null_source(gr.sizeof_gr_complex)
        self.top.connect(stock, self.channel, self.after)
        self.top.connect(stock, self.before)

    def tearDown(self):
        self.paced = None

    def assert_sizes(self, before, after):
        self.before.largest = self.after.largest = 0

        def sizes():
            return self.before.largest + 1, self.after.largest + 1

        self.top.start()
        try:
            wait_until(lambda: sizes()[0] >= before and sizes()[1] >= after, 30)
            time.sleep(0.05)
        finally:
            self.top.stop()
            self.top.wait()
        self.assertEqual(sizes(), (before, after))

    def test_they_are_large_in_every_run(self):
        with logged_warnings() as warnings:
            self.assert_sizes(LARGE, LARGE)
            self.assert_sizes(LARGE, LARGE)
        self.assertEqual(warnings, [])

    def test_a_max_output_buffer_keeps_both_sides_small(self):
        self.channel.set_max_output_buffer(STOCK)
        self.assert_sizes(STOCK, STOCK)

    def test_a_throttle_anywhere_keeps_them_as_stock(self):
        self.paced = blocks.throttle(1, 1e6)
        self.assert_sizes(STOCK, STOCK)

    def test_so_does_a_node(self):
        self.paced = coop_python.node_block("daf_relay_node", {})
        self.assert_sizes(STOCK, STOCK)


class AfterAHead(TestCase):
    def test_a_counter_works_on_no_longer_than_with_stock_buffers(self):
        """GNU Radio ends the block before a Head only once the buffer between them is full."""
        top, counter = gr.top_block(), coop.error_counter()
        bits = blocks.null_source(1)
        top.connect(bits, (counter, 1))
        top.connect(bits, counter, blocks.head(gr.sizeof_float, 1),
                    blocks.null_sink(gr.sizeof_float))
        run_to_end(top)
        self.assertEqual(counter.nitems_written(0), STOCK * gr.sizeof_gr_complex // gr.sizeof_float)
