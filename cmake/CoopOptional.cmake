# SPDX-License-Identifier: GPL-3.0-or-later
# pkg_check_modules for a package that may be installed after the first build. The glob makes the
# next build notice it.
macro(coop_optional_package prefix name)
    file(GLOB coop_watched CONFIGURE_DEPENDS /usr/lib*/pkgconfig/${name}.pc
        /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/pkgconfig/${name}.pc)
    find_package(PkgConfig REQUIRED)
    pkg_check_modules(${prefix} QUIET IMPORTED_TARGET ${name})
endmacro()
