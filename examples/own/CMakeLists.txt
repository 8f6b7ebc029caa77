# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.18)
project(egc C)
find_package(coop REQUIRED)
add_library(egc MODULE egc.c)
set_target_properties(egc PROPERTIES PREFIX "")
target_compile_options(egc PRIVATE -g -O3 -fno-math-errno)
target_link_libraries(egc coop::coop m)
