# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.18)
project(gr-coop VERSION 0.2.0 LANGUAGES C CXX)
# Structs may grow in any minor release, so each has a SONAME of its own.
set(COOP_SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

option(COOP_CORE_ONLY "Build libcoop and its tests alone, without GNU Radio or Python" OFF)
option(COOP_WERROR "Treat warnings as errors" OFF)
set(COOP_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(CoopFolders)
include(CoopCompiler)
include(CoopOptional)
enable_testing()

# Tests are not in `all`, so that a first simulation does not wait for them.
add_custom_target(tests)

add_subdirectory(lib)
if(NOT COOP_CORE_ONLY)
    include(CoopGnuradio)
    add_subdirectory(lib/blocks)
    add_subdirectory(lib/virtual_radio)
    add_subdirectory(python)
    add_subdirectory(apps)
endif()
include(CoopInstall)
