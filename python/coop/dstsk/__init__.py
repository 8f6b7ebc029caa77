# SPDX-License-Identifier: GPL-3.0-or-later
"""Successive relaying with differential space-time shift keying."""
