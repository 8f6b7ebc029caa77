# SPDX-License-Identifier: GPL-3.0-or-later
# The SoapySDR module. The C files of this folder are part of libcoop.
find_package(PkgConfig REQUIRED)
pkg_check_modules(SOAPY REQUIRED IMPORTED_TARGET GLOBAL SoapySDR)
add_library(coopairSupport MODULE device.cc)
target_link_libraries(coopairSupport PRIVATE coop coop_warnings PkgConfig::SOAPY)
target_compile_options(coopairSupport PRIVATE -O1)
# SoapySDR loads every library in a folder of its path, so this one has a folder to itself.
set_target_properties(coopairSupport PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/soapy)
