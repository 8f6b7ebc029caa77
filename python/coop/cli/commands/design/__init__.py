# SPDX-License-Identifier: GPL-3.0-or-later
"""Optimise the design of a scheme."""
SCHEME_PART = "design_command"
