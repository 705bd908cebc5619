#!/usr/bin/env bash
# Checks that `cargo package` passes, and that a crate which depends on this one by a git URL runs.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"

# Both builds are unoptimized, as a user's first `cargo run` is, and share their dependencies.
CARGO_TARGET_DIR=$(cd "$checkout" && realpath -m "${CARGO_TARGET_DIR:-target}")
export CARGO_TARGET_DIR CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0

cd "$clone"
git init -q -b main
git add -A
git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm "The working tree"
$CARGO package --locked

mkdir -p "$scratch/consumer/src"
cd "$scratch/consumer"
cp "$clone/tests/install/consumer.rs" src/main.rs
cp "$clone/Cargo.lock" .
cat >Cargo.toml <<TOML
[package]
name = "consumer"
edition = "2024"

[dependencies]
tetrafreeq = { git = "file://$clone" }
TOML
$CARGO run
echo "package: passed"
