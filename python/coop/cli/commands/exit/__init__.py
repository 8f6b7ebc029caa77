# SPDX-License-Identifier: GPL-3.0-or-later
"""Draw the EXIT chart of a scheme's iterative decoder."""
SCHEME_PART = "exit_command"
