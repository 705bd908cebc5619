#!/usr/bin/env bash
# The archives of `make dist`, which sets the variables in capitals. They hold the files that git tracks.
#   dist.sh source ARCHIVE.tar.gz                  the source, with the crates that it needs
#   dist.sh toolbox ARCHIVE.zip TARGET LIBRARY     the toolbox, with the static library of that target
#   dist.sh wheel FOLDER TARGET PYTHON             the Python package, for this machine
set -euo pipefail
kind=$1 archive=$2
[[ $archive == /* ]] || archive=$PWD/$archive

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
name=$(basename "${archive%.tar.gz}" .zip)
tree=$scratch/$name
mkdir -p "$tree" "${archive%/*}"

copy_tracked() { git ls-files -z -- "$@" | tar --null -T - -cf - | tar -C "$tree" -xf -; }
vendor() { $CARGO vendor --quiet --locked --respect-source-config --versioned-dirs "$1"; }

pack_source() {
    copy_tracked .
    vendor "$tree/vendor"
    mkdir -p "$tree/.cargo"
    cat >"$tree/.cargo/config.toml" <<TOML
[source.crates-io]
replace-with = "vendored"

[source.vendored]
directory = "vendor"
TOML
    tar -C "$scratch" -czf "$archive" "$name"
}

# The library holds code of other crates, whose licences ask to go with it.
copy_licences() {
    local crate version licence folder
    vendor "$scratch/vendor"
    $CARGO tree --locked --target "$1" --edges normal,no-proc-macro --prefix none --no-dedupe --format '{p} {l}' |
        tail -n +2 | sort -u >"$scratch/crates"
    mkdir -p "$tree/licences"
    echo "The library holds Rust's standard library (MIT OR Apache-2.0) and these crates:" |
        cat - "$scratch/crates" >"$tree/licences/README.txt"
    while read -r crate version _; do
        folder=$scratch/vendor/$crate-${version#v}
        for licence in "$folder"/{LICEN[CS]E,UNLICENSE,COPYING,NOTICE}*; do
            [ ! -f "$licence" ] || cp "$licence" "$tree/licences/$crate-${licence##*/}"
        done
    done <"$scratch/crates"
}

pack_toolbox() {
    copy_tracked matlab ':!*.mk' ':!matlab/package' include docs tests/octave tests/cases Cargo.toml README.md CHANGELOG.md 'LICENSE-*'
    mkdir -p "$tree/lib/$1"
    cp "$2" "$tree/lib/$1"
    copy_licences "$1"
    rm -f "$archive"
    (cd "$scratch" && zip -qr "$archive" "$name")
}

pack_wheel() {
    copy_licences "$1"
    TETRAFREEQ_LICENCES=$tree/licences "$2" -m hatchling build --target wheel --directory "$archive"
}

"pack_$kind" "${@:3}"
echo "wrote $2"
