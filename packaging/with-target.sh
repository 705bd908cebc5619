#!/bin/sh
# with-target.sh TARGET COMMAND...: runs the command with a Rust toolchain that has the target's standard library.
# If the one at hand lacks it, micromamba installs the oldest Rust that the crate supports, in build/cross.
set -eu
target=$1
shift

if [ ! -d "$(rustc --print target-libdir --target "$target")" ]; then
    toolchain=$PWD/build/cross/rust
    if [ ! -d "$toolchain/lib/rustlib/$target" ]; then
        if ! command -v micromamba >/dev/null; then
            echo "Rust's standard library for $target is missing. This installs it:" >&2
            echo "    rustup target add $target" >&2
            exit 1
        fi
        version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
        echo "Installing Rust $version for $target in $toolchain."
        if [ -d "$toolchain" ]; then action=install; else action=create; fi
        micromamba $action -q -y -p "$toolchain" --override-channels -c conda-forge "rust=$version" "rust-std-$target"
    fi
    export PATH="$toolchain/bin:$PATH" CARGO_TARGET_DIR="$PWD/build/cross/target"
fi
exec "$@"
