# SPDX-License-Identifier: GPL-3.0-or-later
# Where things are installed. All are relative to the prefix, so that one build serves
# `cmake --install --prefix` and the .deb alike.
if(EXISTS /etc/debian_version AND CMAKE_LIBRARY_ARCHITECTURE)
    set(CMAKE_INSTALL_LIBDIR lib/${CMAKE_LIBRARY_ARCHITECTURE} CACHE STRING "Libraries")
endif()
include(GNUInstallDirs)
set(CMAKE_INSTALL_RPATH $ORIGIN)
