#!/usr/bin/env bash
# Installs from a clone, deletes the clone, and builds programs outside the checkout against what was installed.
# The C++ and Fortran programs are those of the docs.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"

prefix=$scratch/prefix
staged="$scratch/staging area"
unset MAKEFLAGS LD_LIBRARY_PATH PREFIX LIBDIR INCLUDEDIR DESTDIR
in_clone() { make -s -C "$clone" "$@" >/dev/null; }

echo "install: installing, staging and uninstalling"
in_clone install PREFIX=../prefix
in_clone install DESTDIR="$staged" PREFIX=/opt/tfq INCLUDEDIR=/opt/tfq/include/numerics
in_clone install DESTDIR="$scratch/gone"
in_clone uninstall DESTDIR="$scratch/gone"
[ -z "$(find "$scratch/gone" ! -type d)" ] || fail "uninstall left files"
grep -qx 'prefix=/opt/tfq' "$staged/opt/tfq/lib/pkgconfig/tetrafreeq.pc" || fail "DESTDIR is in tetrafreeq.pc"
rm -rf "$clone"

echo "install: exported symbols and soname"
declared=$(cc -E -P "$prefix/include/tetrafreeq.h" | grep -o 'tfq_[a-z0-9_]*(' | tr -d '(' | sort)
names() { awk 'NF == 3 { print $3 }' | sort; }
diff <(echo "$declared") <(nm -D --defined-only "$prefix/lib/libtetrafreeq.so" | names) ||
    fail "the shared library must export the header's functions and nothing else"
diff <(echo "$declared") <(nm -g --defined-only "$prefix/lib/libtetrafreeq.a" | names) ||
    fail "the static library must export the header's functions and nothing else"
soname=$(objdump -p "$prefix/lib/libtetrafreeq.so" | awk '$1 == "SONAME" { print $2 }')
[[ $soname =~ ^libtetrafreeq\.so\.[0-9]+$ && -e $prefix/lib/$soname ]] || fail "the soname is '$soname'"

mkdir "$scratch/programs"
cd "$scratch/programs"
cp "$checkout"/c_examples/{demo.c,off_reader.[ch]} "$checkout"/tests/install/{CMakeLists.txt,neighbour.*} .

# snippets PAGE LANGUAGE EXTENSION: each program of a page goes to LANGUAGE_N.EXTENSION, its output to LANGUAGE_N.txt.
snippets() {
    awk -v language="$2" -v extension="$3" '
        $0 == "```" { file = "" }
        file { print > file }
        $0 == "```" language { file = language "_" ++count "." extension }
        $0 == "```text" { file = language "_" count ".txt" }' "$checkout/docs/$1"
}
snippets cpp.md cpp cpp
snippets fortran.md fortran f90

prints() { "$1" | diff - "$2" || fail "$1 does not print what the docs show"; }
demo_runs() { "$1" 0 | grep 'by the rule  *7\.[45][09]\{12\}' >/dev/null || fail "$1 does not find the volume 3/4"; }
needs_library() { objdump -p "$1" | grep "NEEDED *$soname" >/dev/null; }

echo "install: pkg-config"
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
read -ra flags <<<"$(pkg-config --cflags --libs tetrafreeq) -Wl,-rpath,$prefix/lib"
read -ra static_flags <<<"$(pkg-config --static --cflags --libs tetrafreeq)"
$CC demo.c off_reader.c "${flags[@]}" -lm -o shared
$CC demo.c off_reader.c -static "${static_flags[@]}" -o static
needs_library shared || fail "the program does not name $soname"
demo_runs ./shared
demo_runs ./static
for source in cpp_*.cpp; do
    $CXX -std=c++17 "$source" "${flags[@]}" -o program
    prints ./program "${source%.*}.txt"
done
$FC -c "$(pkg-config --variable=fortran_source tetrafreeq)"
for source in fortran_*.f90; do
    $FC "$source" tetrafreeq.o "${flags[@]}" -o program
    prints ./program "${source%.*}.txt"
done
rm ./*.mod

echo "install: beside another Rust library"
rustc --edition 2024 --crate-type staticlib neighbour.rs
$CC neighbour.c -I"$prefix/include" "$prefix/lib/libtetrafreeq.a" libneighbour.a -lpthread -ldl -lm -o program
./program || fail "the two Rust libraries do not work in one program"

echo "install: find_package, in a tree that was moved"
rm -rf "$prefix"
cmake -S . -B cmake -DCMAKE_PREFIX_PATH="$staged/opt/tfq" -DVERSION="$(sed -n 's/^Version: //p' "$staged"/opt/tfq/lib/pkgconfig/*.pc)" >/dev/null
cmake --build cmake >/dev/null
needs_library cmake/shared || fail "tetrafreeq::tetrafreeq is not the shared library"
! needs_library cmake/static || fail "tetrafreeq::static is not the static library"
demo_runs cmake/shared
demo_runs cmake/static
prints cmake/from_cpp cpp_1.txt
prints cmake/from_fortran fortran_1.txt
echo "install: passed"
