# SPDX-License-Identifier: GPL-3.0-or-later
# libcoop: every C file in a folder of lib/. Those named *_simd.c are built per instruction set.
find_package(Volk REQUIRED)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GSL REQUIRED IMPORTED_TARGET gsl)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3f)
find_library(FFTW_THREADS fftw3f_threads HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)

file(GLOB simd_sources CONFIGURE_DEPENDS */*_simd.c)
file(GLOB sources CONFIGURE_DEPENDS *.c */*.c)

add_library(coop_settings INTERFACE)
target_include_directories(coop_settings INTERFACE . ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(coop_settings INTERFACE _XOPEN_SOURCE=700)
target_compile_options(coop_settings INTERFACE -fno-math-errno -ffp-contract=fast
    $<$<C_COMPILER_ID:GNU>:-fcx-limited-range -fno-semantic-interposition>)
target_link_libraries(coop_settings INTERFACE
    coop_warnings Volk::volk PkgConfig::GSL ${FFTW_THREADS} PkgConfig::FFTW Threads::Threads m)

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */module.c)
list(TRANSFORM modules REPLACE "(.*)/module.c" "coop_\\1_module")
list(JOIN modules ", " names)
list(JOIN modules ", &" addresses)
file(CONFIGURE OUTPUT modules.h CONTENT "extern const coop_module ${names};
static const coop_module *const modules[] = {&${addresses}, NULL};\n")

add_library(coop SHARED ${sources})
target_include_directories(coop PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(coop PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_link_libraries(coop PRIVATE $<BUILD_INTERFACE:coop_settings>)
set_target_properties(coop PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
set_source_files_properties(core/support.c PROPERTIES
    COMPILE_DEFINITIONS COOP_VERSION="${PROJECT_VERSION}")

function(coop_add_instruction_set name)
    add_library(coop_${name} OBJECT ${simd_sources})
    target_link_libraries(coop_${name} PRIVATE coop_settings)
    target_compile_options(coop_${name} PRIVATE ${ARGN})
    target_sources(coop PRIVATE $<TARGET_OBJECTS:coop_${name}>)
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    coop_add_instruction_set(avx2 -DCOOP_BUILD_AVX2 -mavx2 -mfma)
    coop_add_instruction_set(avx512 -DCOOP_BUILD_AVX512 -mfma -mavx512f -mavx512bw -mavx512dq
        -mavx512vl -mprefer-vector-width=512)
endif()

# One test program for each folder that has qa_*.cc files.
coop_optional_package(CPPUNIT cppunit)
if(CPPUNIT_FOUND)
    add_library(coop_qa STATIC EXCLUDE_FROM_ALL qa/main.cc qa/support.cc)
    target_include_directories(coop_qa PUBLIC .)
    # UBSan is there to judge libcoop, and is slow to compile into the tests' templates.
    target_compile_options(coop_qa PUBLIC -O1 -fno-sanitize=undefined)
    target_link_libraries(coop_qa PUBLIC coop coop_warnings PkgConfig::CPPUNIT PkgConfig::GSL
        Threads::Threads)
    file(GLOB qa_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */qa_*.cc)
    foreach(source IN LISTS qa_sources)
        get_filename_component(folder ${source} DIRECTORY)
        if(NOT TARGET qa_${folder})
            add_executable(qa_${folder} EXCLUDE_FROM_ALL)
            target_link_libraries(qa_${folder} PRIVATE coop_qa)
            add_dependencies(tests qa_${folder})
            add_test(NAME libcoop_${folder} COMMAND qa_${folder})
        endif()
        target_sources(qa_${folder} PRIVATE ${source})
    endforeach()
endif()
