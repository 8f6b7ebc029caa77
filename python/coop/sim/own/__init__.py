# SPDX-License-Identifier: GPL-3.0-or-later
"""Links that users write. docs/own-links.md describes them.

Their code runs only in host processes, one for each job: Python code then scales past the GIL and
needs no locks, and a crash or an endless loop cannot take the counts with it. The driver imports
`code` and `hosts`; everything else runs in a host.
"""
