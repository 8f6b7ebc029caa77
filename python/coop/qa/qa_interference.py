# SPDX-License-Identifier: GPL-3.0-or-later
"""Tones, pulses, and signals that lie off centre."""
import numpy as np
from gnuradio import coop

from .air_support import carrier, node, noise, noisy, run, status_after, tone, transfer
from .support import TestCase


def pulses(count, length, spacing, over_burst_db):
    is_on = np.arange(count) % spacing < length
    return is_on * noise(count, -over_burst_db, 1, seed=2)


class Interference(TestCase):
    def test_tones_cost_no_frame_and_little_snr(self):
        clean = noisy(transfer("ttchm"), 20)
        expected = status_after("ttchm_destination", clean).links["source"].snr_db
        for tones in ([(0, 20e3)], [(20, -71.3e3)], [(-20, 300)], [(0, 45e3, 500)],
                      [(0, 30e3), (-3, 32e3)],
                      [(0, hertz) for hertz in (-90e3, -41e3, 3e3, 12e3, 101e3)]):
            with self.subTest(tones=tones):
                heard = clean + sum(tone(len(clean), *one) for one in tones)
                status = status_after("ttchm_destination", heard)
                self.assertEqual(status.frames_good, 8)
                self.assertAlmostEqual(status.links["source"].snr_db, expected, delta=1)

    def test_a_tone_is_followed_through_a_jump_and_let_go(self):
        clean = noisy(transfer("ttchm"), 20)
        levels = np.array([1, 2j, 0])[np.arange(len(clean)) // 45_000 % 3]
        heard = clean + levels * tone(len(clean), 0, 20e3)
        self.assertGreaterEqual(status_after("ttchm_destination", heard).frames_good, 7)

    def test_pulses_are_blanked(self):
        clean = noisy(transfer("ttchm"), 22)
        for length, spacing in ((4, 1009), (60, 5003)):
            heard = clean + pulses(len(clean), length, spacing, 30)
            self.assertEqual(status_after("ttchm_destination", heard).frames_good, 8, length)

    def test_bursts_of_any_strength_are_not(self):
        sent = transfer("daf", frame_bytes=16)
        for snr_db in (16, 30, 80):
            status = status_after("daf_destination", noisy(sent, snr_db), frame_bytes=16)
            self.assertEqual((status.frames_good, status.links["source"].bursts), (8, 14))

    def test_chunks_change_nothing(self):
        sent = transfer("daf", 2, offset_hz=-123e3)[:40_000]
        heard = noisy(sent, 20) + tone(len(sent), 0, -100e3) + pulses(len(sent), 8, 3001, 30)
        whole, pieces = (run(node("daf_relay", frame_bytes=64, offset_hz=-123e3), heard, chunk)
                         for chunk in (100_000_000, 37))
        self.assertGreater(abs(whole).max(), 0.25)
        np.testing.assert_array_equal(whole, pieces)


class Tuning(TestCase):
    def test_a_source_sends_off_centre(self):
        for rates in ({"sample_rate": 1e6}, {"sample_rate": 2.4e6, "symbol_rate": 250e3}):
            centred = transfer("daf", 1, **rates)[10_000:60_000]
            moved = transfer("daf", 1, offset_hz=300e3, **rates)[10_000:60_000]
            expected = centred * carrier(len(centred), 300e3, rate=rates["sample_rate"])
            np.testing.assert_allclose(moved, expected, atol=1e-4)

    def test_a_relay_listens_and_answers_there_clear_of_dc(self):
        rates = {"sample_rate": 2e6, "symbol_rate": 250e3}
        sent = transfer("nssc", 3, **rates)
        heard = noisy(sent, 25, 8) * carrier(len(sent), 700e3, rate=2e6) + 3
        answer = run(node("nssc_relay", frame_bytes=64, offset_hz=700e3, **rates), heard)
        back = noisy(answer, 25, 8) * carrier(len(answer), -700e3, rate=2e6)
        status = status_after("nssc_destination", back, **rates)
        self.assertEqual(status.frames_good, 3)
        self.assertAlmostEqual(status.links["relay"].carrier * 2e6, 0, delta=100)

    def test_ppm_undoes_a_fast_crystal(self):
        # Its oscillator is 240 kHz high: so is what it sends, and what it hears is that low.
        crystal = {"ppm": 100, "frequency": 2.4e9}
        sent = transfer("daf", 3)
        heard = noisy(sent, 20) * carrier(len(sent), -240e3 / 1.0001)
        radiated = transfer("daf", 3, **crystal) * carrier(len(sent), 240e3 / 1.0001)
        for status in (status_after("daf_destination", heard, **crystal),
                       status_after("daf_destination", noisy(radiated, 20))):
            self.assertEqual(status.frames_good, 3)
            self.assertAlmostEqual(status.links["source"].carrier * 1e6, 0, delta=15)

    def test_what_cannot_be_tuned_is_refused(self):
        for settings, message in (({"offset_hz": 1e3}, "offset_hz=1000 needs sample_rate"),
                                  ({"ppm": 2, "sample_rate": 1e6}, "ppm=2 needs frequency"),
                                  ({"offset_hz": -332e3, "sample_rate": 1e6},
                                   "331250 is the most")):
            with self.assertRaisesRegex(ValueError, message):
                coop.daf_source_node(**settings)
