# SPDX-License-Identifier: GPL-3.0-or-later
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_program(COOP_CCACHE ccache)
if(COOP_CCACHE)
    set(CMAKE_C_COMPILER_LAUNCHER ${COOP_CCACHE})
    set(CMAKE_CXX_COMPILER_LAUNCHER ${COOP_CCACHE})
endif()

# Callbacks ignore arguments, and tables leave members zero, by design.
add_library(coop_warnings INTERFACE)
target_compile_options(coop_warnings INTERFACE
    -Wall -Wextra -Wshadow -Wvla -Wno-unused-parameter -Wno-missing-field-initializers
    $<$<BOOL:${COOP_WERROR}>:-Werror>)

if(COOP_SANITIZE)
    add_compile_options(-fsanitize=${COOP_SANITIZE} -fno-sanitize-recover=all -g1)
    add_link_options(-fsanitize=${COOP_SANITIZE})
endif()
