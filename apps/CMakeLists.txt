# SPDX-License-Identifier: GPL-3.0-or-later
configure_file(gr_coop.in gr_coop @ONLY)
configure_file(in-tree.in ${PROJECT_BINARY_DIR}/in-tree @ONLY)
