# SPDX-License-Identifier: GPL-3.0-or-later
configure_file(gr_coop.in gr_coop @ONLY)
configure_file(in-tree.in ${PROJECT_BINARY_DIR}/in-tree @ONLY)

# Built here only so that it meets the same warnings and checks.
add_executable(daf_curve EXCLUDE_FROM_ALL ../examples/c/daf_curve.c)
target_link_libraries(daf_curve PRIVATE coop coop_warnings)
add_dependencies(tests daf_curve)
