# SPDX-License-Identifier: GPL-3.0-or-later
"""What the DSTSK commands, benchmarks and studies share."""
