# SPDX-License-Identifier: GPL-3.0-or-later
"""Two-hop links through what rooms and cheap radios do, as stock blocks make it."""
import numpy as np
from gnuradio import blocks, gr

from ..air import rooms, schemes
from ..air.chain import RD
from ..air.rooms import Room
from ..air.two_hop import TwoHop
from ..errors import BadInput
from .support import TestCase, run_to_end

SHORT = {"frame_bytes": 256}
DAF, TTCHM = schemes.find("daf"), schemes.find("ttchm")
# 3GPP TS 36.101, B.2.1: the delays in ns and the levels after the first path's.
EVA = [(30, -1.5), (150, -1.4), (310, -3.6), (370, -0.6), (710, -9.1), (1090, -7), (1730, -12),
       (2510, -16.9)]
KINDS = [Room(offset_hz=150e3, inverted=True), Room(offset_hz=-36e3, drift_hz_per_s=1e3),
         Room(echoes=[(2.6, -6)]), Room(echoes=[(ns * 1.25e-3, db) for ns, db in EVA]),
         Room(tone_db=20), Room(leak_dbc=-15, offset_hz=9e3), Room(iq_degrees=10),
         Room(linewidth_hz=100)]


def through(room, samples):
    """On the link that adds no noise, and scaled to the gain that it has in an empty room."""
    def run(one):
        top, sink = gr.top_block(), blocks.vector_sink_c()
        link = rooms.RoomLink(one, DAF.block("source", {}), RD, 0.25, 1)
        top.connect(blocks.vector_source_c(samples.tolist()), link, sink)
        run_to_end(top)
        return np.array(sink.data())[100:len(samples) - 100]

    return run(room) / np.sqrt(np.mean(abs(run(Room())) ** 2))


class Rooms(TestCase):
    def test_every_scheme_bears_every_kind(self):
        for scheme in schemes.of_kind(TwoHop):
            for room in KINDS:
                with self.subTest(scheme=scheme.name, room=room):
                    self.assertEqual(rooms.frames_lost(scheme, SHORT, room, 3, 0.4, 1), 0)

    def test_a_leak_with_phase_noise_is_not_forgotten_under_a_strong_burst(self):
        room = Room(offset_hz=9e3, leak_dbc=-30, linewidth_hz=15, snrs_db=(10, 40, 40))
        self.assertEqual(rooms.frames_lost(TTCHM, {}, room, 8, 0.4, 1), 0)

    def test_the_oscillators_move_as_stated(self):
        steady = np.ones(50_000)
        phase = np.unwrap(np.angle(through(Room(offset_hz=2e3, drift_hz_per_s=1e5), steady)))
        slope = 2 * np.polyfit(np.arange(len(phase)) / 1e6, phase / (2 * np.pi), 2)[0]
        self.assertAlmostEqual(abs(slope), 1e5, delta=1e3)
        # Two lines of 100 Hz make one of 200 Hz.
        phase = np.unwrap(np.angle(through(Room(linewidth_hz=100), steady)))
        self.assertAlmostEqual(np.var(phase[50:] - phase[:-50]) / 50e-6 / (2 * np.pi), 200,
                               delta=25)

    def test_an_echo_has_its_delay_and_level(self):
        for cycles in (-0.3, 0.1, 0.4):
            tone = np.exp(2j * np.pi * cycles / 4 * np.arange(400))
            response = 1 + 0.5j * np.exp(-2j * np.pi * cycles * 1.6)
            # The echo is in quadrature at 0 Hz, so the two powers add over the band.
            self.assertAlmostEqual(abs(through(Room(echoes=[(1.6, -6.02)]), tone)).mean(),
                                   abs(response) / 1.25 ** 0.5, delta=0.02)

    def test_a_limit_is_the_last_step_borne(self):
        # The search is laid out for 160 kHz, and reaches further only from some windows.
        self.assertIn(rooms.limit(DAF, {"frame_bytes": 16}, "offset_hz", 5, 1),
                      (150e3, 175e3, 200e3, 225e3))
        with self.assertRaisesRegex(BadInput, "to the noise alone"):
            rooms.limit(schemes.find("nssc"), {"frame_bytes": 16, "power_split": 0.5},
                        "offset_hz", 5, 1)
