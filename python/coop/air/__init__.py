# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs nodes on radios: one in this process, or all of a scheme on the virtual radio."""
