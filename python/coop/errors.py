# SPDX-License-Identifier: GPL-3.0-or-later
import sys


class BadInput(ValueError):
    """A value or file from the user cannot be used. The message names the cause in one line."""


def notify(message: str) -> None:
    """Tells the user of something that was assumed or left out."""
    print("gr_coop:", " ".join(message.splitlines()), file=sys.stderr, flush=True)
