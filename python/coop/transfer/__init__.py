# SPDX-License-Identifier: GPL-3.0-or-later
"""Files and pipes over a link that loses frames. docs/transfers.md is the manual."""
