# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_library(gnuradio-coop SHARED ${sources})
target_link_libraries(gnuradio-coop
    PUBLIC coop gnuradio::gnuradio-runtime PRIVATE $<BUILD_INTERFACE:coop_warnings>
    $<BUILD_INTERFACE:gnuradio::gnuradio-fft>)
target_compile_options(gnuradio-coop PRIVATE -O2)
set_target_properties(gnuradio-coop PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
