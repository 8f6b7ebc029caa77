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
target_link_libraries(coop_python PRIVATE gnuradio-coop coop_warnings)

find_package(SWIG 4.0 REQUIRED)
file(GLOB_RECURSE swig_inputs CONFIGURE_DEPENDS coop/swig/*.i ${PROJECT_SOURCE_DIR}/include/coop/*.h)
file(GLOB modules RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/coop/swig coop/swig/*.i)
list(REMOVE_ITEM modules core.i)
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

file(GLOB tests CONFIGURE_DEPENDS coop/qa/qa_*.py)
foreach(test IN LISTS tests)
    get_filename_component(name ${test} NAME_WE)
    add_test(NAME ${name}
        COMMAND ${PROJECT_BINARY_DIR}/in-tree ${COOP_PYTHON} -m unittest gnuradio.coop.qa.${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 900)
endforeach()
