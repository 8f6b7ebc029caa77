# SPDX-License-Identifier: GPL-3.0-or-later
"""JBD error rates against values from an independent per-subcarrier simulation."""
import itertools
import os
import subprocess
import sys
import tempfile

import numpy as np

from .. import Stage
from ..bench import forcing, instruction_sets
from ..qa.support import TestCase
from ..sim import Scenario, StopRule, simulate

NO_NOISE = 200
# Where the genie of REFERENCE reaches 1e-3, with the default settings.
GENIE_DB = 31.3
# Settings, SNR, rate, its relative standard error, and the bits that resolve it. To compute a rate,
# simulate each subcarrier by itself as flat Rayleigh links that hold for a frame, with no OFDM and
# a noise variance of 2 / (3 SNR). Uncoded genie and coherent rates are integrals over those links.
REFERENCE = [
    ({"blocks": 10}, 20, 3.24e-2, 0.02, 4e6),
    ({"blocks": 10}, NO_NOISE, 1.46e-2, 0.02, 4e6),
    ({}, 10, 1.15e-1, 0.02, 4e6),
    ({}, 30, 8.2e-3, 0.02, 4e6),
    ({}, NO_NOISE, 6.1e-3, 0.02, 4e6),
    ({"blocks": 200}, 20, 1.34e-2, 0.02, 2e7),
    ({"estimator": "genie"}, 20, 1.26e-2, 0.004, 1e7),
    ({"detector": "coherent"}, 20, 6.44e-3, 0.001, 1e7),
    ({"psk": 2, "exchange": "one-way"}, 20, 6.50e-3, 0.001, 5e6),
    ({"psk": 2, "blocks": 10}, NO_NOISE, 3.4e-4, 0.08, 1e7),
    ({"code": "alamouti", "blocks": 20}, NO_NOISE, 2.5e-2, 0.02, 4e6),
    ({"code": "alamouti"}, 20, 4.1e-3, 0.02, 4e7),
    ({"code": "alamouti", "blocks": 20, "detector": "coherent"}, 10, 3.1e-2, 0.02, 1e7),
    ({"code": "real2", "blocks": 20, "estimator": "genie"}, 10, 3.5e-2, 0.02, 5e6),
    ({"code": "real4"}, 10, 1.45e-2, 0.04, 1e7),
]

# It runs in a process of its own, because a race in FFTW's planner ends in a crash.
CHURN = """
import concurrent.futures, numpy as np
from gnuradio import coop, fft

def sent(size):
    user = coop.Stage("jbd_user", subcarriers=size)
    return user.process(np.arange(user.inputs[0].frame_items) % 3)[0].tobytes()

SIZES = [32, 48, 64, 128, 256]
first = {size: sent(size) for size in SIZES}

def churn(worker):
    for turn in range(40):
        size = SIZES[(worker + turn) % len(SIZES)]
        if worker % 2:
            fft.fft_vcc(size, turn % 2 == 0, [], False, 1 + turn % 3)
        else:
            coop.jbd_receiver(subcarriers=size)
            assert sent(size) == first[size], "wisdom changed the samples"

with concurrent.futures.ThreadPoolExecutor(6) as pool:
    list(pool.map(churn, range(6)))
assert all(sent(size) == first[size] for size in SIZES), "wisdom changed the samples"
"""


def measure(snr_db, settings, preset="paper", bits=10**7, engine="core"):
    return simulate(Scenario("jbd", preset, settings), [snr_db], StopRule(0, int(bits)),
                    engine=engine).points[0]


def delayed(samples, delay):
    frequencies = np.fft.fftfreq(samples.size)
    return np.fft.ifft(np.fft.fft(samples) * np.exp(-2j * np.pi * frequencies * delay))


class Jbd(TestCase):
    def test_the_paper_receiver_and_the_baselines_match_the_reference(self):
        for settings, snr_db, rate, uncertainty, bits in REFERENCE:
            with self.subTest(snr_db=snr_db, **settings):
                self.assert_ber(measure(snr_db, settings, bits=bits), rate, uncertainty)

    def test_normalised_relays_follow_equation_15(self):
        point = measure(20, {"psk": 2, "blocks": 200, "relays": 4, "gain": "subcarrier",
                             "snr_axis": "hop"}, bits=5e6)
        # (15) is an approximation for high SNR. With four relays, the simulation of REFERENCE gives
        # 0.89 to 0.95 times it between 15 and 30 dB: hence the middle, and 3% of uncertainty.
        self.assert_ber(point, 0.92 * point.theory, 0.03)

    def test_best_beats_the_genie_whatever_the_rf_phases(self):
        point = measure(GENIE_DB, {"chain_phase": 180}, "best", 10**8)
        self.assertLess(point.ber_high, 1e-3)
        self.assertGreater(point.ber_low, 7e-4)
        self.assertGreater(measure(GENIE_DB, {"chain_phase": 180}, bits=1e6).ber, 0.2)

    def test_best_removes_the_floor(self):
        self.assertLess(measure(70, {}, "best", 2e7).ber_high, 2e-5)

    def test_best_has_no_floor_with_few_carriers_or_blocks(self):
        self.assertLess(measure(70, {"subcarriers": 16}, "best", 4e6).ber_high, 1e-4)
        self.assertLess(measure(70, {"blocks": 2}, "best", 3e5).ber_high, 1e-3)

    def test_robust_finds_a_known_echo_at_any_level_and_outlives_bad_frames(self):
        for simd, (blocks, level) in itertools.product(instruction_sets(),
                                                       [(3, 1e-5), (4, 1), (15, 1e4)]):
            shared = {"blocks": blocks, "guard": 5}
            users = [Stage("jbd_user", user=user, **shared) for user in "ab"]
            bits = np.random.default_rng(blocks).integers(
                0, 2, (2, users[0].inputs[0].frame_items), np.uint8)
            heard = sum(gain * user.process(data)[0]
                        for gain, user, data in zip((0.6 + 0.3j, 1j), users, bits))
            frame = level * Stage("jbd_relay", **shared).process(heard)[0]
            frames = np.concatenate([frame * 0, frame * np.nan, frame])
            with self.subTest(simd=simd, blocks=blocks), forcing(simd):
                estimator = Stage("jbd_estimator", robust=True, **shared)
                mu = estimator.process(frames, np.tile(bits[0], 3))[1].reshape(3, -1) / level
                np.testing.assert_array_equal(mu[0], 0)
                np.testing.assert_allclose(mu[2], 0.6 - 0.3j, atol=0.01)

    def test_the_pilot_waveform_gains_most_of_three_decibels(self):
        # The gain is that of the same simulation with a known first block and plain PSK, to 0.2 dB.
        point = measure(GENIE_DB - 2.6, {"waveform": "pilot"}, "best", 2e7)
        self.assert_ber(point, 1e-3, 0.04)

    def test_best_follows_a_carrier_offset(self):
        self.assertLess(measure(30, {"carrier_offset": 3e-3}, "best", 3e6).ber_high, 3.5e-3)
        self.assertGreater(measure(30, {"carrier_offset": 3e-3, "drift": 0}, "best", 1e6).ber, 0.02)

    def test_both_engines_count_the_same_errors(self):
        for preset, settings in [("best", {"carrier_offset": 1e-3}),
                                 ("paper", {"code": "real4", "blocks": 8, "detector": "coherent"})]:
            core, flowgraph = (measure(10, settings, preset, 2e5, engine).bit_errors
                               for engine in ("core", "flowgraph"))
            self.assertEqual(core, flowgraph)
            self.assertGreater(core, 100)

    def test_fractional_delays_any_level_and_equal_data_do_no_harm(self):
        for code, level in [("none", 1e-5), ("none", 1e4), ("alamouti", 1)]:
            shared = {"code": code, "blocks": 20, "guard": 6, "null_dc": True}
            users = [Stage("jbd_user", user=user, **shared) for user in "ab"]
            zeros = np.zeros(users[0].inputs[0].frame_items, np.uint8)
            a, b = (user.process(zeros)[0] for user in users)
            arriving = 0
            for relay, (from_a, from_b, back, gain) in enumerate([(6.3, 9.6, 7.45, 1j),
                                                                  (8.8, 5.2, 9.9, -0.4)], 1):
                heard = delayed(a, from_a) + 0.2 * delayed(b, from_b)
                sent, = Stage("jbd_relay", relay=relay, gain="frame", **shared).process(heard)
                arriving = arriving + level * gain * delayed(sent, back)
            for detector in ("differential", "frame"):
                with self.subTest(code=code, level=level, detector=detector):
                    bits, symbols = Stage("jbd_receiver", detector=detector, symbols=True,
                                          **shared).process(arriving, zeros)
                    self.assertFalse(bits.any())
                    self.assertLess(np.median(abs(symbols ** 4 - 1)), 0.25)

    def test_the_command_names_the_value_that_would_work(self):
        self.assert_refused(["sim", "jbd", "--set", "prefix=15"], "use prefix=16")
        self.assert_refused(["sim", "jbd", "--set", "code=alamouti", "--set", "blocks=15"],
                            "blocks=14 or blocks=16")

    def test_threads_can_plan_beside_stock_fft_blocks_and_ignore_their_wisdom(self):
        with tempfile.TemporaryDirectory() as home:
            done = subprocess.run([sys.executable, "-c", CHURN], capture_output=True, text=True,
                                  env={**os.environ, "HOME": home}, timeout=200)
        self.assertEqual(done.returncode, 0, done.stderr)
