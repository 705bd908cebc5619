#!/usr/bin/env bash
# windows.sh ARCHIVE [TOPIC]: links programs with the library of the toolbox archive for MinGW, and runs them under
# Wine. With TOPIC, only the checks whose names contain it are run.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
shopt -s nullglob

topic=${2:-}
target=x86_64-pc-windows-gnu
mingw=x86_64-w64-mingw32
parts=$checkout/tests/install/windows
bin=$scratch/bin
unzip -q "$1" -d "$scratch"
toolbox=$(echo "$scratch"/tetrafreeq-*)
library=$toolbox/lib/$target/libtetrafreeq.a
passed=0 failed=0 skipped=0

# The overrides keep Wine from asking for .NET and a browser. The locale lets it store any name of a file.
# Wine's folder links to / and to the home folder, so it stays outside the checkout, where tools would follow those.
export WINEPREFIX=$scratch/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree=;mshtml=;winemenubuilder.exe=;winedbg.exe='
export WINEPATH=$bin LC_ALL=C.UTF-8
mkdir -p "$bin" "$WINEPREFIX"
trap 'wineserver --kill || true; rm -rf "$scratch"' EXIT
wineserver --persistent
wine wineboot >/dev/null 2>&1
$mingw-gcc -shared "$parts/random.c" -o "$bin/bcryptprimitives.dll"

# try NAME COMMAND...
try() {
    [[ $1 == *"$topic"* ]] || return 0
    if "${@:2}" >"$scratch/log" 2>&1; then
        passed=$((passed + 1)) && echo "windows: $1"
    else
        failed=$((failed + 1)) && echo "FAILED: $1" && tail -n 20 "$scratch/log"
    fi
}

run() { timeout 600 wine "$@" </dev/null; }

build_and_run() {
    local compiler program=$bin/${1##*/}.exe
    case $1 in
    *.c) compiler=("$mingw-gcc" -std=c11) ;;
    *.cpp) compiler=("$mingw-g++" -std=c++17) ;;
    *.f90)
        compiler=("$mingw-gfortran" -J"$bin" "$bin/tetrafreeq.o")
        [ -e "$bin/tetrafreeq.o" ] || $mingw-gfortran -J"$bin" -c include/tetrafreeq.f90 -o "$bin/tetrafreeq.o"
        ;;
    esac
    "${compiler[@]}" -I"$toolbox/include" "$1" "$library" -static -s -pthread \
        -lkernel32 -lntdll -luserenv -lws2_32 -ldbghelp -o "$program" && run "$program"
}

tests_and_examples() {
    local source
    for source in tests/{c,cpp,fortran}/*.{c,cpp,f90}; do
        if head -n 1 "$source" | grep -q 'Needs Linux'; then
            skipped=$((skipped + 1))
        else
            try "$source" build_and_run "$source"
        fi
    done
    for source in c_examples/*.{c,cpp,f90}; do
        [[ $source == */mpi_* ]] || try "$source" build_and_run "$source"
    done
    try "c_examples/demo.c on a file" run "$bin/demo.c.exe" 'tests\cases\cavity.off' 2
}

# Octave's headers stand in for Matlab's. The library has the MEX functions alone, as Octave's has from version 10.
pretend_hosts() {
    octave_headers=$(mkoctfile -p OCTINCLUDEDIR)
    mkdir "$scratch/octave" "$scratch/matlab"
    echo '#include_next <mex.h>' | tee "$scratch/octave/mex.h" >"$scratch/matlab/mex.h"
    printf '%s\n' '#undef HAVE_OCTAVE' 'char *mxArrayToUTF8String (const mxArray *);' >>"$scratch/matlab/mex.h"
    echo EXPORTS >"$bin/mex.def"
    grep -ohE '\b(mx|mex)[A-Z]\w+ \(' "$octave_headers/mexproto.h" "$scratch/matlab/mex.h" | tr -d ' (' |
        sort -u >>"$bin/mex.def"
    $mingw-dlltool -d "$bin/mex.def" -D libmex.dll -l "$bin/libmex.a"
    $mingw-gcc -shared "$parts/host.c" -o "$bin/host-12.dll"
}

exports_entry() { $mingw-objdump -p "$1" | grep '\] mexFunction$'; }

link_in_octave() {
    CC=$mingw-gcc CXX=$mingw-g++ CFLAGS='-Wall -Wextra -Werror' CXXFLAGS=-O0 XTRA_CFLAGS=-O0 XTRA_CXXFLAGS=-O0 \
        INCFLAGS="-isystem $octave_headers" DL_LDFLAGS='-shared -Wl,--export-all-symbols' LDFLAGS="-L$bin" \
        OCT_LINK_OPTS=-lmex $RUN_OCTAVE --path "$parts" --path "$toolbox/matlab" --eval tfq_build &&
        exports_entry "$toolbox/matlab/tfq_gateway.mex"
}

link_as_matlab() (
    local gcc="$mingw-gcc -Wall -Wextra -Werror -isystem $octave_headers -I. -L$bin"
    cd "$scratch/matlab" && cp "$toolbox"/matlab/gateway/* "$toolbox/include/tetrafreeq.h" "$library" . &&
        $RUN_OCTAVE --path "$parts" --path "$toolbox/matlab" --eval "link_as_matlab(pwd(), '$gcc')" &&
        exports_entry tfq_gateway.mexw64
)

sees_ctrl_c() {
    $mingw-gcc -Wall -Wextra -Werror -DTFQ_INTERRUPT -I"$scratch/$1" -isystem "$octave_headers" -Imatlab/gateway \
        "$parts/ctrl_c.c" matlab/gateway/interrupt.c -o "$bin/ctrl_c.exe" && run "$bin/ctrl_c.exe" && run "$bin/ctrl_c.exe" host-12.dll
}

cmake_from_source() (
    enter_consumer
    cmake -S . -B cross -DSOURCE="$scratch/clone" -DC_ONLY=ON -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER=$mingw-gcc \
        -DTETRAFREEQ_RUST_TARGET=$target -DTETRAFREEQ_CARGO_TARGET_DIR="$CARGO_TARGET_DIR" &&
        cmake --build cross && cmake --install cross --prefix installed &&
        run cross/static.exe "$VERSION" && run installed/bin/shared.exe "$VERSION"
)

copy_checkout "$scratch/clone"
cd "$scratch/clone"
tests_and_examples
pretend_hosts
try "tfq_build links the gateway for Octave" link_in_octave
try "its arguments link the gateway for Matlab" link_as_matlab
for host in octave matlab; do try "Ctrl-C of $host" sees_ctrl_c $host; done
try "CMake from source, with the static library and the DLL" cmake_from_source
echo "windows: $passed passed, $failed failed, $skipped skipped"
[ "$failed" = 0 ] && [ "$passed" != 0 ]
