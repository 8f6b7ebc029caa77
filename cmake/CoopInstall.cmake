# SPDX-License-Identifier: GPL-3.0-or-later
include(CMakePackageConfigHelpers)

# Installs a library with a CMake package of the same name, whose target is coop::NAME.
function(coop_install_library name)
    set(folder ${CMAKE_INSTALL_LIBDIR}/cmake/${name})
    install(TARGETS ${name} EXPORT ${name}Targets)
    install(EXPORT ${name}Targets NAMESPACE coop:: DESTINATION ${folder})
    write_basic_package_version_file(${name}ConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
    install(FILES cmake/${name}Config.cmake ${PROJECT_BINARY_DIR}/${name}ConfigVersion.cmake
        DESTINATION ${folder})
    # The same for the build tree, where C++ from `./run grc` looks for it.
    export(EXPORT ${name}Targets NAMESPACE coop:: FILE ${PROJECT_BINARY_DIR}/${name}Targets.cmake)
    configure_file(cmake/${name}Config.cmake ${name}Config.cmake COPYONLY)
endfunction()

coop_install_library(coop)
install(DIRECTORY include/coop TYPE INCLUDE)
file(RELATIVE_PATH COOP_PC_TO_PREFIX /${CMAKE_INSTALL_LIBDIR}/pkgconfig /)
configure_file(cmake/coop.pc.in coop.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/coop.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
if(COOP_CORE_ONLY)
    return()
endif()

coop_install_library(gnuradio-coop)
install(DIRECTORY include/gnuradio TYPE INCLUDE)
install(DIRECTORY grc/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks
    FILES_MATCHING PATTERN *.yml)
install(DIRECTORY examples/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/examples/coop)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md MANIFEST.md CITATION.cff TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(PROGRAMS ${PROJECT_BINARY_DIR}/apps/gr_coop TYPE BIN)

# SoapySDR loads modules only from the folder named after its ABI.
find_file(COOP_SOAPY_VERSION_HEADER SoapySDR/Version.h REQUIRED)
file(STRINGS ${COOP_SOAPY_VERSION_HEADER} abi REGEX "^#define SOAPY_SDR_ABI_VERSION")
string(REGEX REPLACE ".*\"(.*)\"" "\\1" abi "${abi}")
install(TARGETS coopairSupport DESTINATION ${CMAKE_INSTALL_LIBDIR}/SoapySDR/modules${abi})
set_target_properties(coopairSupport PROPERTIES INSTALL_RPATH $ORIGIN/../..)

# Debian's Python looks in lib/python3 under /usr, and in lib/python3.X under any other prefix.
# The prefix is known only at install time.
set(site lib/python${Python3_VERSION_MAJOR}.${Python3_VERSION_MINOR})
if(Python3_SITEARCH MATCHES "dist-packages$")
    install(CODE "set(coop_site ${site}/dist-packages)
        if(CMAKE_INSTALL_PREFIX MATCHES \"/usr$\")
            set(coop_site lib/python3/dist-packages)
        endif()")
else()
    install(CODE "set(coop_site ${site}/site-packages)")
endif()
set(package "\${coop_site}/gnuradio/coop")
install(DIRECTORY python/coop/ DESTINATION ${package}
    REGEX "/(qa|qa_[^/]*\\.py|swig|bindings|__pycache__|.*\\.(cc|i))$" EXCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/python/gnuradio/coop/core.py DESTINATION ${package})
install(TARGETS coop_python _core DESTINATION ${package})
set_target_properties(coop_python _core PROPERTIES
    INSTALL_RPATH $ORIGIN/../../../../../${CMAKE_INSTALL_LIBDIR})

install(CODE "
    set(page \"\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_MANDIR}/man1/gr_coop.1.gz\")
    message(STATUS \"Installing: \$ENV{DESTDIR}\${page}\")
    execute_process(COMMAND \"${PROJECT_BINARY_DIR}/in-tree\" \"${COOP_PYTHON}\" -B
        -m gnuradio.coop.generate.man \"\$ENV{DESTDIR}\${page}\" RESULT_VARIABLE failed)
    if(failed)
        message(FATAL_ERROR \"Could not write the manual page\")
    endif()
    list(APPEND CMAKE_INSTALL_MANIFEST_FILES \"\${page}\")")

include(CoopPackage)
