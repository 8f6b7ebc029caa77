# SPDX-License-Identifier: GPL-3.0-or-later
class BadInput(ValueError):
    """A value or file from the user cannot be used. The message names the cause in one line."""
