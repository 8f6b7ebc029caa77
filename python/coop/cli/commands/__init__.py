# SPDX-License-Identifier: GPL-3.0-or-later
"""One module per command, named after it, with `configure(parser)` and `run(arguments)`.

The module's docstring is the command's help.
"""
