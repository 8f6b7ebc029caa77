# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.18)
project(daf_curve C)
find_package(coop REQUIRED)
add_executable(daf_curve daf_curve.c)
target_link_libraries(daf_curve coop::coop)
