# SPDX-License-Identifier: GPL-3.0-or-later
"""One module per command, named after it, with `configure(parser)` and `run(arguments)`.

The module's docstring is the command's help. A command that differs by scheme has only
SCHEME_PART, the name of such a module in the schemes' packages.
"""
