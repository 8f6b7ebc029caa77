# SPDX-License-Identifier: GPL-3.0-or-later
"""What the TTCHM command and studies share."""
