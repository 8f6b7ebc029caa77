# SPDX-License-Identifier: GPL-3.0-or-later
"""One package per scheme, with its study files, `CITATION` and `write(chapter)`."""
