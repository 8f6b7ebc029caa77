# SPDX-License-Identifier: GPL-3.0-or-later
# build/python/gnuradio/coop is the package: two compiled modules, and links to the sources.
set(package ${CMAKE_CURRENT_BINARY_DIR}/gnuradio/coop)
file(MAKE_DIRECTORY ${package})
file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/coop coop/[a-z]* coop/*.py)
list(REMOVE_ITEM entries bindings swig)
foreach(entry IN LISTS entries)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/coop/${entry} ${package}/${entry} SYMBOLIC)
endforeach()

file(GLOB bindings CONFIGURE_DEPENDS coop/bindings/*.cc)
pybind11_add_module(coop_python NO_EXTRAS ${bindings})
target_link_libraries(coop_python PRIVATE gnuradio-coop gnuradio::gnuradio-fec coop_warnings)

find_package(SWIG 4.0 REQUIRED)
file(GLOB_RECURSE swig_inputs CONFIGURE_DEPENDS coop/*.i ${PROJECT_SOURCE_DIR}/include/coop/*.h)
file(GLOB modules RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/coop/swig coop/swig/*.i)
list(REMOVE_ITEM modules core.i)
file(GLOB scheme_modules coop/*/*.i)
list(FILTER scheme_modules EXCLUDE REGEX "/swig/[^/]*$")
list(APPEND modules ${scheme_modules})
list(TRANSFORM modules REPLACE "(.+)" "%include \"\\1\"")
list(JOIN modules "\n" modules)
file(CONFIGURE OUTPUT modules.i CONTENT "${modules}\n")
add_custom_command(OUTPUT core_wrap.c ${package}/core.py
    COMMAND ${SWIG_EXECUTABLE} -python -threads -doxygen -I${PROJECT_SOURCE_DIR}/include
        -I${CMAKE_CURRENT_SOURCE_DIR}/coop/swig
        -outdir ${package} -o core_wrap.c ${CMAKE_CURRENT_SOURCE_DIR}/coop/swig/core.i
    DEPENDS ${swig_inputs})
Python3_add_library(_core MODULE core_wrap.c)
target_link_libraries(_core PRIVATE coop Python3::NumPy)

# Glue code: optimising it would only slow the build.
target_compile_options(coop_python PRIVATE -O0)
target_compile_options(_core PRIVATE -O0)
set_target_properties(coop_python _core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})

# A benchmark peer. It is not installed, so that no package depends on IT++.
coop_optional_package(ITPP itpp)
if(ITPP_FOUND)
    add_library(itpp_peer MODULE coop/bench/itpp_peer.cc)
    target_link_libraries(itpp_peer PRIVATE PkgConfig::ITPP coop_warnings)
    set_target_properties(itpp_peer PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
endif()

# qa_hackrf runs the real Soapy module over this, in place of libhackrf. It is not installed.
add_library(hackrf_stand_in SHARED coop/qa/hackrf_stand_in.c)
target_link_libraries(hackrf_stand_in PRIVATE coop_warnings pthread)
set_target_properties(hackrf_stand_in PROPERTIES OUTPUT_NAME hackrf SOVERSION 0
    C_VISIBILITY_PRESET default LIBRARY_OUTPUT_DIRECTORY ${package}/stand_in)

file(GLOB tests CONFIGURE_DEPENDS coop/*/qa_*.py)
foreach(test IN LISTS tests)
    get_filename_component(name ${test} NAME_WE)
    get_filename_component(folder ${test} DIRECTORY)
    get_filename_component(folder ${folder} NAME)
    add_test(NAME ${name}
        COMMAND ${PROJECT_BINARY_DIR}/in-tree ${COOP_PYTHON}
            -m unittest gnuradio.coop.${folder}.${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 900)
endforeach()
# The longest start first, so that no core waits for them at the end.
set_tests_properties(qa_grc qa_companion qa_radio_models qa_examples PROPERTIES COST 100)
