# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes and tunes the stock Soapy and UHD blocks, and refuses a setting that did not take."""
import os
from typing import Any, Optional

from ..errors import BadInput
from .medium import plugin_path
from .settings import DEFAULT_RATE, Settings


def _check_taken(option: str, asked: float, got: float, tolerance: float) -> None:
    # Drivers take the nearest value that they can, and gr-soapy ignores a gain out of range.
    if not abs(got - asked) <= tolerance:
        raise BadInput(f"the radio cannot take {option} {asked:.10g}: it is at {got:.10g}")


def _for_direction(settings: Settings,
                   transmit: bool) -> tuple[str, Optional[float], Optional[str]]:
    if transmit:
        return "--tx-gain", settings.tx_gain, settings.tx_antenna
    return "--rx-gain", settings.rx_gain, settings.rx_antenna


def _open_soapy(settings: Settings, transmit: bool) -> tuple[Any, float]:
    if settings.virtual:
        os.environ["SOAPY_SDR_PLUGIN_PATH"] = plugin_path()
    from gnuradio import soapy
    block = (soapy.sink if transmit else soapy.source)(settings.address, "fc32", 1, "", "",
                                                       [""], [""])
    if settings.clock_source is not None:
        block.set_clock_source(settings.clock_source)
    rate = settings.rate or (block.get_sample_rate(0) if settings.virtual else DEFAULT_RATE)
    block.set_sample_rate(0, rate)
    _check_taken("--rate", rate, block.get_sample_rate(0), 1e-5 * rate)
    option, gain, antenna = _for_direction(settings, transmit)
    if antenna is not None:
        block.set_antenna(0, antenna)
    if settings.frequency is not None:
        block.set_frequency(0, settings.frequency)
        _check_taken("--frequency", settings.frequency, block.get_frequency(0), 1e-3 * rate)
    if gain is not None:
        limits = block.get_gain_range(0)
        if not limits.minimum() <= gain <= limits.maximum():
            raise BadInput(f"{option} {gain:g} is out of the radio's range: "
                           f"{limits.minimum():g} to {limits.maximum():g}")
        if not transmit:
            block.set_gain_mode(0, False)
        block.set_gain(0, gain)
    return block, block.get_sample_rate(0)


def _open_uhd(settings: Settings, transmit: bool) -> tuple[Any, float]:
    from gnuradio import uhd
    stream = uhd.stream_args(cpu_format="fc32", args="", channels=[0])
    block = (uhd.usrp_sink(settings.address, stream, "") if transmit
             else uhd.usrp_source(settings.address, stream))
    if settings.clock_source is not None:
        block.set_clock_source(settings.clock_source, 0)
    rate = settings.rate or DEFAULT_RATE
    block.set_samp_rate(rate)
    _check_taken("--rate", rate, block.get_samp_rate(), 1e-5 * rate)
    option, gain, antenna = _for_direction(settings, transmit)
    if antenna is not None:
        block.set_antenna(antenna, 0)
    if settings.frequency is not None:
        block.set_center_freq(settings.frequency, 0)
        _check_taken("--frequency", settings.frequency, block.get_center_freq(0), 1e-3 * rate)
    if gain is not None:
        block.set_gain(gain, 0)
        _check_taken(option, gain, block.get_gain(0), 1)
    return block, block.get_samp_rate()


def open_device(settings: Settings, transmit: bool) -> tuple[Any, float]:
    """A tuned source or sink block, and its sample rate."""
    settings.check_for_hardware(transmit)
    try:
        return (_open_soapy if settings.kind == "soapy" else _open_uhd)(settings, transmit)
    except BadInput:
        raise
    except (RuntimeError, ValueError, TypeError, IndexError, ImportError) as error:
        reason = " ".join(str(error).split())
        raise BadInput(f"cannot open --radio {settings.radio!r}: {reason}") from None
