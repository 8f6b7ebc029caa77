# SPDX-License-Identifier: GPL-3.0-or-later
# libcoop: every C file in a folder of lib/. Those named *_simd.c are built per instruction set.
find_package(Volk REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GSL REQUIRED IMPORTED_TARGET gsl)
pkg_check_modules(ISAL REQUIRED IMPORTED_TARGET libisal)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3f)
find_library(FFTW_THREADS fftw3f_threads HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)

file(GLOB simd_sources CONFIGURE_DEPENDS */*_simd.c)
file(GLOB sources CONFIGURE_DEPENDS *.c */*.c)

add_library(coop_settings INTERFACE)
target_include_directories(coop_settings INTERFACE . ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(coop_settings INTERFACE _XOPEN_SOURCE=700)
target_compile_options(coop_settings INTERFACE -fvisibility=hidden -fno-math-errno -ffp-contract=fast
    $<$<C_COMPILER_ID:GNU>:-fcx-limited-range -fno-semantic-interposition>)
target_link_libraries(coop_settings INTERFACE
    coop_warnings Volk::volk PkgConfig::GSL ${FFTW_THREADS} PkgConfig::FFTW ZLIB::ZLIB
    PkgConfig::ISAL Threads::Threads m)

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */module.c)
list(TRANSFORM modules REPLACE "(.*)/module.c" "coop_\\1_module")
list(JOIN modules ", " names)
list(JOIN modules ", &" addresses)
file(CONFIGURE OUTPUT modules.h CONTENT "extern const coop_module ${names};
static const coop_module *const modules[] = {&${addresses}, NULL};\n")

set_source_files_properties(core/support.c PROPERTIES
    COMPILE_DEFINITIONS COOP_VERSION="${PROJECT_VERSION}")

# Compiles libcoop with more flags, into the list NAME_objects and the archive NAME_archive. Tests
# link an archive, in which they can reach what the shared library hides.
function(coop_compile name)
    set(instruction_sets generic)
    if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
        list(APPEND instruction_sets avx2 avx512)
    endif()
    set(avx2_flags -DCOOP_BUILD_AVX2 -mavx2 -mfma)
    set(avx512_flags -DCOOP_BUILD_AVX512 -mfma -mavx512f -mavx512bw -mavx512dq -mavx512vl
        -mprefer-vector-width=512)
    set(objects)
    foreach(set IN LISTS instruction_sets)
        add_library(${name}_${set} OBJECT EXCLUDE_FROM_ALL ${simd_sources})
        target_link_libraries(${name}_${set} PRIVATE coop_settings)
        target_compile_options(${name}_${set} PRIVATE ${${set}_flags} ${ARGN})
        list(APPEND objects $<TARGET_OBJECTS:${name}_${set}>)
    endforeach()
    target_sources(${name}_generic PRIVATE ${sources})
    target_include_directories(${name}_generic PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
    add_library(${name}_archive STATIC EXCLUDE_FROM_ALL ${objects})
    target_link_libraries(${name}_archive PRIVATE coop_settings)
    set(${name}_objects ${objects} PARENT_SCOPE)
endfunction()

coop_compile(coop)
add_library(coop SHARED ${coop_objects})
target_include_directories(coop PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_link_libraries(coop PRIVATE $<BUILD_INTERFACE:coop_settings>)
set_target_properties(coop PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${COOP_SOVERSION})

# One test program for each folder that has qa_*.cc files. The sanitizers are there to judge
# libcoop, so the tests themselves are compiled once and linked twice.
coop_optional_package(CPPUNIT cppunit)
if(CPPUNIT_FOUND)
    set(sanitizers -fsanitize=address,undefined)
    coop_compile(sanitized ${sanitizers} -fno-sanitize-recover=all -O1 -g1)
    target_link_options(sanitized_archive INTERFACE ${sanitizers})
    add_custom_target(sanitized_tests)

    add_library(coop_qa STATIC EXCLUDE_FROM_ALL qa/main.cc qa/support.cc)
    target_include_directories(coop_qa PUBLIC . ${PROJECT_SOURCE_DIR}/include)
    target_compile_options(coop_qa PUBLIC -O1)
    target_link_libraries(coop_qa PUBLIC coop_warnings PkgConfig::CPPUNIT PkgConfig::GSL
        Threads::Threads)
    file(GLOB qa_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */qa_*.cc)
    foreach(source IN LISTS qa_sources)
        get_filename_component(folder ${source} DIRECTORY)
        if(NOT TARGET qa_${folder})
            add_library(cases_${folder} OBJECT EXCLUDE_FROM_ALL)
            target_link_libraries(cases_${folder} PUBLIC coop_qa)
            add_executable(qa_${folder} EXCLUDE_FROM_ALL)
            add_executable(sanitized_${folder} EXCLUDE_FROM_ALL)
            target_link_libraries(qa_${folder} PRIVATE cases_${folder} coop_qa coop_archive)
            target_link_libraries(sanitized_${folder} PRIVATE cases_${folder} coop_qa
                sanitized_archive)
            add_dependencies(tests qa_${folder})
            add_dependencies(sanitized_tests sanitized_${folder})
            add_test(NAME libcoop_${folder} COMMAND qa_${folder})
            add_test(NAME sanitized_${folder} COMMAND sanitized_${folder} CONFIGURATIONS Sanitized)
            set_tests_properties(sanitized_${folder} PROPERTIES LABELS sanitized)
        endif()
        target_sources(cases_${folder} PRIVATE ${source})
    endforeach()
endif()
