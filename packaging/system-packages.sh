#!/bin/sh
# Installs the missing system packages of the groups named, or prints how to and fails.
set -eu

missing=

has() { command -v "$1" >/dev/null 2>&1; }

# need PACKAGE COMMAND...: the Debian package is missing unless the command succeeds.
need() {
    package=$1
    shift
    "$@" >/dev/null 2>&1 || missing="$missing $package"
}

has_font() { fc-list | grep -q "$1"; }
has_python() { "${PYTHON:-python3}" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; }
has_mpi_header() { echo '#include <mpi.h>' | "${MPICC:-mpicc}" -E -x c -; }

check_group() {
    case $1 in
    cmake)
        need gcc has cc
        need g++ has c++
        need gfortran has "${FC:-gfortran}"
        need binutils has objcopy
        need cmake has cmake
        need ninja-build has ninja
        need git has git
        ;;
    octave)
        need octave has octave
        need octave-dev mkoctfile --version
        need gnuplot-nox has gnuplot
        need fontconfig has fc-list
        need fonts-freefont-otf has_font 'FreeSans\.otf'
        need ghostscript has gs
        ;;
    test)
        check_group cmake
        check_group octave
        need pkg-config has pkg-config
        need valgrind has valgrind
        need python3 has_python
        need python3-venv "${PYTHON:-python3}" -c 'import ensurepip'
        need openmpi-bin has mpirun
        need libopenmpi-dev has_mpi_header
        ;;
    lint)
        need shellcheck has shellcheck
        need python3-venv python3 -c 'import ensurepip'
        ;;
    dist)
        need zip has zip
        need unzip has unzip
        ;;
    mingw)
        need gcc-mingw-w64-x86-64-posix has x86_64-w64-mingw32-gcc
        ;;
    wine)
        need g++-mingw-w64-x86-64-posix has x86_64-w64-mingw32-g++
        need gfortran-mingw-w64-x86-64-posix has x86_64-w64-mingw32-gfortran
        need 'wine wine64' wine --version
        ;;
    aarch64)
        need qemu-user has qemu-aarch64
        need gcc-aarch64-linux-gnu has aarch64-linux-gnu-gcc
        need libc6-dev-arm64-cross test -e /usr/aarch64-linux-gnu/lib/crt1.o
        ;;
    *)
        echo "$0: there is no group '$1'" >&2
        exit 2
        ;;
    esac
}

find_missing() {
    missing=
    for group in "$@"; do check_group "$group"; done
}

give_up() {
    echo "$1 On Debian or Ubuntu, this installs them:" >&2
    echo "    sudo apt-get update && sudo apt-get install --no-install-recommends$missing" >&2
    exit 1
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# sudo may ask for a password only where someone can answer.
may_be_root() {
    [ "$(id -u)" = 0 ] || { has sudo && { sudo -n true 2>/dev/null || { [ -t 0 ] && sudo -v; }; }; }
}

find_missing "$@"
[ -n "$missing" ] || exit 0
echo "These system packages are missing:$missing"
has apt-get || give_up "There is no apt-get here: install their equivalents with your package manager."
may_be_root || give_up "Installing them needs root."

echo "Installing them with apt-get."
as_root apt-get update -qq || echo "apt-get update failed; trying the package lists at hand." >&2
# shellcheck disable=SC2086 # one word for each package
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null ||
    give_up "apt-get failed."
find_missing "$@"
[ -z "$missing" ] || give_up "These are installed, but do not work, are too old or are not on the PATH:$missing."
