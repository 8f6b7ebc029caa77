# SPDX-License-Identifier: GPL-3.0-or-later
# The .deb. dpkg-shlibdeps finds the libraries; the list below is what Python imports.
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "gr-coop maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "cooperative relaying for GNU Radio")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Relaying schemes as a C library, GNU Radio blocks and the gr_coop command,\n\
which measures error rates and runs the schemes on radios.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION comm)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
math(EXPR next_python "${Python3_VERSION_MINOR} + 1")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuradio, python3 (>= 3.${Python3_VERSION_MINOR}), \
python3 (<< 3.${next_python}), python3-numpy, python3-scipy, python3-yaml, python3-tqdm, \
python3-matplotlib, python3-soapysdr, python3-soundfile")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gir1.2-gtk-3.0, python3-gi-cairo, librsvg2-common")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "iproute2, iputils-ping, python3-mpi4py")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA
    ${PROJECT_SOURCE_DIR}/cmake/deb/postinst ${PROJECT_SOURCE_DIR}/cmake/deb/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
