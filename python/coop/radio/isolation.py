# SPDX-License-Identifier: GPL-3.0-or-later
"""A network with only loopback, for drivers whose search for devices broadcasts."""
import socket
import subprocess

from ..errors import BadInput

# Without privilege, a network of one's own needs a user namespace too.
_WAYS = (["unshare", "--net"], ["unshare", "--net", "--map-current-user"])
# Where their modules are loaded, the kernel puts these unconnected stubs into every namespace.
_STUBS = {"sit0", "tunl0", "gre0", "gretap0", "erspan0", "ip6tnl0", "ip6gre0", "ip_vti0",
          "ip6_vti0"}


def is_isolated() -> bool:
    return {name for _, name in socket.if_nameindex()} <= {"lo", *_STUBS}


def isolating_command() -> list[str]:
    """What to put before a command so that it reaches no network. Empty where there is none."""
    if is_isolated():
        return []
    for way in _WAYS:
        try:
            trial = subprocess.run([*way, "true"], stdin=subprocess.DEVNULL, capture_output=True,
                                   text=True, errors="replace")
        except OSError as error:
            reason = f"unshare: {error.strerror}"
            break
        if trial.returncode == 0:
            return list(way)
        reason = " ".join(trial.stderr.split())
    raise BadInput("UHD's search for devices broadcasts, so it runs only in a network namespace "
                   f"with nothing but loopback, and none can be made ({reason}): allow user "
                   "namespaces, or start in one, as with `docker run --network none`")
