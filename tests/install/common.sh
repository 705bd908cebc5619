# shellcheck shell=bash
# A scratch folder outside the checkout, and in it $clone: a copy of the working tree, without its products.
set -euo pipefail

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
clone=$scratch/clone

# tar keeps the files' times, so cargo finds a shared target folder up to date.
mkdir "$clone"
tar -C "$checkout" --format=posix --exclude=./target --exclude=./build --exclude=./.git -cf - . | tar -C "$clone" -xf -

fail() {
    echo "FAILED: $*" >&2
    exit 1
}
