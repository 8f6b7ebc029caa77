# SPDX-License-Identifier: GPL-3.0-or-later
"""The radios of a demo: their models, and the options that suit each."""
import os
from pathlib import Path
from typing import Any

from .. import core
from ..errors import BadInput
from ..radio.settings import DEFAULT_RATE
from ..values import as_text
from .scheme import Member, Network

# A coarse converter needs the noise above its own.
_GAIN_FOR_8_BITS_DB = 12
# The medium passes an idle USRP in steps of its latency, so a long one is also quick.
_USRP_LATENCY = 12000


def set_rate(network: Network, rate: float) -> None:
    """Below the default, offsets and fading shrink too, so that the geometry stays solvable."""
    network.medium["rate"] = rate
    for settings in (*(member.radio for member in network.members), *network.links.values()):
        for name in {"carrier_hz", "doppler_hz"} & set(settings):
            settings[name] *= min(1, rate / DEFAULT_RATE)


def use_usrps(network: Network) -> None:
    for member in network.members:
        member.radio.update(model="b200", latency=_USRP_LATENCY)


def require_uhd_bridge() -> None:
    folders = [folder for root in ("/usr/lib", "/usr/lib64", "/usr/local/lib")
               for pattern in ("uhd/modules", "*/uhd/modules")
               for folder in Path(root).glob(pattern)]
    if "UHD_MODULE_PATH" not in os.environ and not any(
            any(folder.glob("*soapySupport*")) for folder in folders):
        raise BadInput("--driver uhd needs UHD's module for SoapySDR: install uhd-soapysdr")


def radio_options(member: Member, symbol_rate: float) -> list[Any]:
    """For `gr_coop node`, which then picks the lowest rate that suits its radio."""
    try:
        model = core.radio_model_find(as_text(member.radio.get("model", "ideal")).lower())
    except BadInput as error:
        raise BadInput(f"node {member.name}: {error}") from None
    options: list[Any] = ["--symbol-rate", symbol_rate]
    if member.radio.get("rate", "auto") != "auto":
        options += ["--rate", member.radio["rate"]]
    if model.bits == 8 and not member.sends:
        options += ["--rx-gain", core.radio_unity_gain(model.receive) + _GAIN_FOR_8_BITS_DB]
    return options
