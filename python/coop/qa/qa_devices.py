# SPDX-License-Identifier: GPL-3.0-or-later
"""The rules for opening and watching hardware, on stand-ins: no device is looked for."""
import contextlib
import io
import itertools
import json
import random
import subprocess
import sys
from unittest import mock

import gnuradio
import numpy as np
import pmt

from .. import BadInput
from ..air import schemes
from ..air.runner import Job, run_node
from ..radio import Medium, Node, Radio, Settings, devices
from ..radio.abilities import Abilities, holds
from ..radio.health import TransmitReports, Watchdog
from ..radio.isolation import isolating_command
from .qa_node_commands import InFolder
from .support import TestCase

TUNED = {"frequency": 915e6, "tx_gain": 30}
HACKRF = Abilities("hackrf", [(n * 1e6, n * 1e6) for n in range(1, 21)], full_duplex=False)
RTLSDR = Abilities("rtlsdr", [(225001, 300000), (900001, 3200000)], transmits=False)
AIRSPY = Abilities("airspy", [(10e6, 10e6), (2.5e6, 2.5e6)], transmits=False)

THROUGH_UHD = """
import json
from gnuradio.coop import BadInput
from gnuradio.coop.air import schemes
from gnuradio.coop.air.runner import Job, run_node
from gnuradio.coop.radio import Medium, Node, Settings, devices

devices.LOCK_SECONDS = 0.2
results = []
for reference in (False, True):
    with Medium([Node("a", model="b200", latency=12000, reference=reference)], []) as medium:
        radio = Settings(medium.radio("a", "uhd"), clock_source="external")
        try:
            results.append(run_node(Job(schemes.find("jbd"), "relay", {"lead": 2000}, radio,
                                        timeout=1.5)))
        except BadInput as refusal:
            results.append(str(refusal))
print(json.dumps(results))
"""


def limits(low, high):
    return mock.Mock(**{f"{name}.return_value": value for name, value in (
        ("minimum", low), ("start", low), ("maximum", high), ("stop", high))})


class Hardware(TestCase):
    def setUp(self):
        self.uhd, self.soapy, self.library = mock.Mock(), mock.Mock(), mock.Mock()
        for patch in (mock.patch.object(gnuradio, "uhd", self.uhd, create=True),
                      mock.patch.object(gnuradio, "soapy", self.soapy, create=True),
                      mock.patch.dict(sys.modules, SoapySDR=self.library),
                      mock.patch.object(devices, "LOCK_SECONDS", 0.2)):
            patch.start()
            self.addCleanup(patch.stop)

    def usrp(self):
        sink = self.uhd.usrp_sink.return_value
        sink.configure_mock(**{f"{name}.return_value": value for name, value in dict(
            get_samp_rate=1e6, get_center_freq=915e6, get_freq_range=limits(42e6, 6008e6),
            get_gain_range=limits(0, 89.75), get_antennas=["TX/RX"], get_clock_source="internal",
            get_clock_sources=["internal", "external"],
            get_mboard_sensor_names=["ref_locked"]).items()})
        sink.get_mboard_sensor.return_value.to_bool.return_value = False
        return sink

    def test_nothing_opens_without_frequency_and_gain(self):
        for radio in ("uhd:", "soapy:driver=x", "soapy:driver=coopair,driver=x",
                      "uhd:driver=coopair", "uhd:type=b200,driver=coopair",
                      "uhd:type=soapy,driver=x", "soapy:label=driver=coopair"):
            for given, missing in (({}, "--frequency and --tx-gain"),
                                   ({"frequency": 915e6, "rx_gain": 3}, "--tx-gain"),
                                   ({"tx_gain": 0}, "--frequency")):
                with self.assertRaisesRegex(BadInput, f"without {missing}$"):
                    Radio(Settings(radio, **given), True, True)
        self.assertEqual(self.uhd.mock_calls + self.soapy.mock_calls + self.library.mock_calls, [])

    def test_a_usrp_is_tuned_and_must_take_its_settings(self):
        sink = self.usrp()
        Radio(Settings("uhd:serial=1", **TUNED), False, True)
        sink.set_center_freq.assert_called_once_with(915e6, 0)
        sink.set_gain.assert_called_once_with(30, 0)
        for given, message in (({"frequency": 2e9}, "--frequency 2000000000: it is at 915000000"),
                               ({"frequency": 9e9}, "range: 42000000 to 6008000000"),
                               ({"rate": 1.1e6}, "at 1000000; give --symbol-rate 275000"),
                               ({"tx_gain": 90}, "0 to 89.75"),
                               ({"tx_antenna": "TX"}, "choose from TX/RX"),
                               ({"clock_source": "gpsdo"}, "choose from internal, external")):
            with self.assertRaisesRegex(BadInput, message):
                Radio(Settings("uhd:serial=1", **{**TUNED, **given}), False, True)

    def test_a_usrp_that_rounds_its_rate_keeps_the_symbol_rate(self):
        self.usrp().get_samp_rate.return_value = 245.76e6 / 246
        radio = Radio(Settings("uhd:serial=1", **TUNED), False, True)
        self.assertEqual((radio.rate, radio.symbol_rate), (245.76e6 / 246, 250e3))

    def test_an_external_reference_must_lock(self):
        locked = self.usrp().get_mboard_sensor.return_value.to_bool
        settings = Settings("uhd:serial=1", clock_source="external", **TUNED)
        with self.assertRaisesRegex(BadInput, "did not lock to its external reference"):
            Radio(settings, False, True)
        locked.side_effect = [False, True]
        Radio(settings, False, True)

    def test_more_gain_is_less_reduction_on_an_sdrplay(self):
        self.library.Device.return_value.configure_mock(**{
            "getNumChannels.return_value": 1, "getDriverKey.return_value": "SDRplay",
            "getSampleRateRange.return_value": [limits(62500, 10e6)]})
        source = self.soapy.source.return_value
        source.configure_mock(**{f"{name}.return_value": value for name, value in dict(
            get_sample_rate=1e6, get_frequency=915e6, get_frequency_range=[limits(1e3, 2e9)],
            get_gain_range=limits(0, 48), list_clock_sources=[], get_clock_source="").items()})
        for stages, given in ((["IFGR", "RFGR"], 8), (["LNA", "VGA"], 40)):
            source.list_gains.return_value = stages
            Radio(Settings("soapy:driver=sdrplay", frequency=915e6, rx_gain=40), True, False)
            source.set_gain.assert_called_with(0, given)

    def test_bad_settings(self):
        for radio, given in (("usrp:", {}), ("sigmf:", {}), ("uhd", {}), ("uhd:", {"rate": 0}),
                             ("uhd:", {"tx_gain": np.nan}), ("uhd:", {"format": "cu8"}),
                             ("uhd:", {"symbol_rate": np.nan}), ("uhd:", {"symbol_rate": 0})):
            self.assertRaises(BadInput, Settings, radio, **given)


class Rates(TestCase):
    def test_defaults_suit_the_radio(self):
        self.assertEqual([radio.rate_for(1e6) for radio in (HACKRF, RTLSDR, AIRSPY)],
                         [2e6, 1e6, 2.5e6])
        self.assertEqual([RTLSDR.rate_for(rate) for rate in (1e5, 4e5, 4e6)], [3e5, 1.2e6, 3.2e6])

    def test_a_chosen_rate_is_offered_and_wide_enough_if_any_is(self):
        chance = random.Random(1)
        for radio, _ in itertools.product((HACKRF, RTLSDR, AIRSPY), range(300)):
            wanted = 10 ** chance.uniform(3, 8)
            rate = radio.rate_for(wanted)
            self.assertTrue(holds(radio.rates, rate))
            self.assertGreaterEqual(rate, min(wanted, max(high for _, high in radio.rates)))
            radio.check_rate(rate, True, wanted / 4)


class Health(TestCase):
    def seconds_until_failure(self, received, taken, offered, step=0.02):
        now, source, sink = [0.0], mock.Mock(), mock.Mock()
        source.nitems_written.side_effect = lambda _: received(now[0])
        sink.nitems_read.side_effect = lambda _: taken(now[0])
        watchdog = Watchdog(source, sink, 1e6, lambda: now[0])
        while now[0] < 60:
            now[0] += step
            if failure := watchdog.failure(offered):
                return round(now[0]), failure.split()[3]
        return None

    def test_the_watchdog_names_the_side_that_stopped(self):
        def until_five(now):
            return min(now, 5)

        self.assertEqual(self.seconds_until_failure(until_five, until_five, 5), (8, "delivered"))
        self.assertEqual(self.seconds_until_failure(until_five, until_five, 6), (8, "taken"))
        self.assertEqual(self.seconds_until_failure(lambda _: 0, lambda _: 0, 0), (10, "delivered"))
        # A timed node may have nothing to send for hours, and a node may be suspended.
        self.assertIsNone(self.seconds_until_failure(float, lambda _: 0, 0))
        self.assertIsNone(self.seconds_until_failure(until_five, until_five, 5, step=20))

    def test_a_usrps_reports_are_counted(self):
        reports = TransmitReports()
        for event in ("burst_ack", "time_error", "underflow", "underflow_in_packet", "seq_error"):
            reports.count(pmt.cons(pmt.intern("uhd_async_msg"), pmt.dict_add(
                pmt.make_dict(), pmt.intern("event_code"), pmt.list1(pmt.intern(event)))))
        self.assertEqual((reports.late, reports.underflows), (1, 3))


class Nodes(InFolder):
    """Whole nodes, in this process, on recordings and on the virtual radio's models."""

    def run_node(self, role, radio, settings=(), **options):
        files = {"inputs": [str(self.sent)]} if role == "source" else {"outputs": [str(self.out)]}
        with contextlib.redirect_stderr(io.StringIO()):
            return run_node(Job(schemes.find("daf"), role, dict(settings),
                                Settings(radio, **options), **files))

    def test_a_recording_is_resampled_to_the_symbol_rate(self):
        recording = f"sigmf:{self.folder / 'air'}"
        for options, rate in (({"rate": 2.4e6}, 2.4e6), ({}, 7e5)):
            sent = self.run_node("source", recording, symbol_rate=175e3, **options)
            heard = self.run_node("destination", recording, {"symbol_rate": "175k"})
            self.assertEqual((sent["rate"], heard["problem"]), (rate, None))
            self.assertEqual(self.out.read_bytes(), self.data)
            # A root raised cosine is down by 3 dB at half the symbol rate, and gone at 0.675 of it.
            samples = np.fromfile(self.folder / "air.sigmf-data", np.complex64)
            power = np.abs(np.fft.fft(samples)) ** 2
            offset = np.abs(np.fft.fftfreq(len(samples), 1 / rate)) / 175e3
            self.assertLess(power[offset > 0.7].sum() / power.sum(), 1e-3)
            self.assertGreater(power[offset > 0.5].sum() / power.sum(), 0.02)
        with self.assertRaisesRegex(BadInput, "contradicts --symbol-rate"):
            self.run_node("source", recording, {"symbol_rate": "1e5"}, symbol_rate=2e5)
        with self.assertRaisesRegex(BadInput, "symbol_rate=1000000 is not allowed"):
            self.run_node("source", recording, rate=1e6, symbol_rate=1e6)
        self.assertIsNone(self.run_node("destination", recording, symbol_rate=175e3)["problem"])

    def test_no_radio_drops_a_frame_on_closing(self):
        for model in ("hackrf", "lime", "bladerf", "pluto", "b200"):
            with self.subTest(model=model), Medium([Node("a", model=model)], []) as medium:
                report = self.run_node("source", medium.radio("a"))
                self.assertEqual((report["problem"], report["frames_sent"]), (None, 10))
                self.assertGreater(medium.status()["a"].transmitted, 10 * 512 * 8 * 4)
                self.assertEqual(medium.status()["a"].dropped, 0)

    def test_a_role_that_a_radio_cannot_play_is_refused(self):
        for model, receive, message in (("rtlsdr", False, "only receives"),
                                        ("airspy", True, "only receives"),
                                        ("hackrf", True, "half duplex")):
            with Medium([Node("a", model=model)], []) as medium, \
                    self.assertRaisesRegex(BadInput, message):
                Radio(Settings(medium.radio("a")), receive, True)

    def test_gr_uhd_tells_of_an_absent_reference_and_of_late_bursts(self):
        done = subprocess.run([*isolating_command(), sys.executable, "-c", THROUGH_UHD],
                              capture_output=True, text=True, timeout=300)
        self.assertEqual(done.returncode, 0, done.stderr)
        refusal, report = json.loads(done.stdout)
        self.assertIn("did not lock to its external reference", refusal)
        self.assertGreater(report["late"], 0)
        self.assertIn("raise lead from 2000", done.stderr)
