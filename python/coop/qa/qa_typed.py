# SPDX-License-Identifier: GPL-3.0-or-later
"""Numbers and names as people type them."""
import random
from fractions import Fraction

from .. import core, names
from ..cli.main import build_parser
from ..errors import BadInput
from ..sim.sweep import parse_sweep
from ..values import parse_number, parse_whole_number
from .support import TestCase

NODE = ["node", "daf", "--role", "source", "--radio", "sigmf:x"]


class Numbers(TestCase):
    parser = build_parser()

    def test_a_prefix_or_a_unit_scales_exactly(self):
        scales = {core.UNIT_HERTZ: {"": 1, "Hz": 1, "k": 10**3, "kS/s": 10**3, "MHz": 10**6,
                                    "mhz": 10**6, "Msps": 10**6, "G": 10**9, "mHz": "1/1000"},
                  core.UNIT_SECOND: {"s": 1, "ms": "1/1000", "\xb5s": "1e-6", "min": 60, "h": 3600},
                  core.UNIT_DECIBEL: {"dB": 1, "db": 1}}
        chance = random.Random(1)
        for _ in range(2000):
            unit = chance.choice(list(scales))
            suffix, scale = chance.choice(list(scales[unit].items()))
            digits = chance.choice(["{:.0f}", "{:.4f}", "{:+.2e}", "{!r}"]).format(
                chance.uniform(-1000, 1000))
            typed = digits.replace("-", chance.choice("-\u2212")) + chance.choice(["", " ", "\xa0"])
            self.assertEqual(Fraction(parse_number(typed + suffix, unit)),
                             Fraction(digits) * Fraction(scale), typed + suffix)

    def test_counts(self):
        for text in ("1e6", "1M", "1000k", "1.000M", "1_000_000", "1,000,000", "1.000.000",
                     "1 000 000", "1'000'000", "1 Mbit", "1000000.0", "1,000,000.00"):
            self.assertEqual(parse_whole_number(text), 10**6, text)
        self.assertEqual(parse_whole_number(str(2**64 - 1)), 2**64 - 1)

    def test_flags_take_their_own_unit_in_any_case(self):
        got = self.parser.parse_args(["NODE", "DAF", "--Role=Source", "--radio", "sigmf:X",
                                      "--rate", "2.048M", "--frequency", "868.3 MHz",
                                      "--tx_gain", "-3dB", "--preset", "Best", "--timeout", "2min",
                                      "--set", "Frame-Bytes=1k"])
        self.assertEqual((got.scheme, got.role, got.radio, got.preset, got.settings),
                         ("daf", "source", "sigmf:X", "best", [("frame_bytes", "1k")]))
        self.assertEqual((got.rate, got.frequency, got.tx_gain, got.timeout),
                         (2.048e6, 868.3e6, -3, 120))

    def test_what_is_ambiguous_or_has_another_unit_is_refused_by_name(self):
        for command, flag, text, cause in (
                (["sim", "daf"], "--max-bits", "100.000", "thousands"),
                (["sim", "daf"], "--max-bits", "100,000", "comma"),
                (["sim", "daf"], "--max-time", "5m", "m alone"),
                (["sim", "daf"], "--max-time", "0,5", "comma"),
                (["sim", "daf"], "--snr", "10Hz", "not a number"),
                (NODE, "--rate", "250.000", "thousands"), (NODE, "--rate", "2,4M", "comma"),
                (NODE, "--frequency", "10dB", "Hz"), (NODE, "--tx-gain", "3k", "dB"),
                (NODE, "--tx-gain", "3dBm", "dB")):
            with self.assertRaisesRegex(BadInput, f"{flag}: '{text}'.*{cause}"):
                self.parser.parse_args([*command, flag, text])

    def test_lists(self):
        for text in ("0 5 10", "0 5 10 dB", "0dB, 5dB, 10dB", "0;5;10", "[0 5 10]", "0 : 5 : 10 dB",
                     "0,5,10", "0,5:5:10", "0:5:5,10", "00,05,10", "0\n5\n10\n", "0,5, 10"):
            self.assertEqual(parse_sweep(text), [0, 5, 10], text)
        self.assertEqual(parse_sweep("-5 -2.5 0:1"), [-5, -2.5, 0, 1])
        self.assertEqual(parse_sweep("0:1,10:11"), [0, 1, 10, 11])

    def test_a_decimal_comma_in_a_list_is_named(self):
        for text in ("0:2,5:10", "0:0,5:3", "0:1,25:50", "-2,5:1:10", "0:1:7,5", "0,5 1,5", "0,5;1",
                     "0,5, 1,5", "0,001", "1,5e-3", "-2,5:0,5:2,5", "0:0,1:1"):
            with self.assertRaisesRegex(BadInput, "comma", msg=text):
                parse_sweep(text)


class Names(TestCase):
    def test_a_mistyped_flag_gets_its_name(self):
        with self.assertRaisesRegex(BadInput, "--max-bit: did you mean '--max-bits'"):
            Numbers.parser.parse_args(["sim", "daf", "--max-bit=5"])

    def test_a_hint_has_the_nearest_few(self):
        known = [f"{first}_{second}" for first in ("frame", "carrier", "timing", "relay")
                 for second in ("bits", "bytes", "error", "offset", "power")]
        self.assertRegex(names.hint("Carier-ofset", known), r"^did you mean 'carrier_offset'")
        self.assertEqual(names.hint("zzz", known).count(","), 2)
        self.assertEqual(names.hint("zzz", ["a", "b"]), "choose from a, b")
