# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
# The Debian and Ubuntu packages behind each command of `run`. gnuradio-dev brings VOLK, whose
# package name differs between releases.
build_packages=(
    build-essential cmake ninja-build pkg-config swig
    gnuradio gnuradio-dev pybind11-dev libfftw3-dev libgsl-dev libsoapysdr-dev zlib1g-dev
    libisal-dev
    python3-dev python3-numpy python3-scipy python3-yaml python3-tqdm python3-matplotlib
    python3-soapysdr python3-soundfile
)
companion_packages=(gir1.2-gtk-3.0 python3-gi-cairo librsvg2-common)
test_packages=(
    libcppunit-dev libitpp-dev openmpi-bin python3-mpi4py iproute2 soapysdr0.8-module-hackrf uhd-soapysdr
)
check_packages=(git clang-format clang-tidy flake8 mypy python3-typeshed)

# need PACKAGE...: installs those that are missing.
need() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        if [ ! -f "$build/build.ninja" ]; then
            echo "run: no apt here. Install what matches these Debian packages: $*" >&2
        fi
        return
    fi
    local installed missing=() package as_root=()
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
    for package in "$@"; do
        [[ $installed$'\n' == *"installed $package"$'\n'* &&
            $installed$'\n' != *"-installed $package"$'\n'* ]] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" != 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "run: no sudo here. As root: apt-get install ${missing[*]}" >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    echo "run: installing${as_root:+ with sudo}: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
        -o DPkg::Lock::Timeout=300 --no-install-recommends "${missing[@]}" >&2 </dev/null || exit 1
}
