# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_library(gnuradio-coop SHARED ${sources})
target_link_libraries(gnuradio-coop
    PUBLIC coop gnuradio::gnuradio-runtime PRIVATE $<BUILD_INTERFACE:coop_warnings>
    $<BUILD_INTERFACE:gnuradio::gnuradio-fft> $<BUILD_INTERFACE:gnuradio::gnuradio-fec>
    $<BUILD_INTERFACE:gnuradio::gnuradio-filter>)
# Companion's C++ projects ask for C++14 only.
target_compile_features(gnuradio-coop PUBLIC cxx_std_17)
target_compile_options(gnuradio-coop PRIVATE -O2)
set_target_properties(gnuradio-coop PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${COOP_SOVERSION})
