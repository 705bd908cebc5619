#!/usr/bin/env bash
# Runs packaging/system-packages.sh on pretended machines, whose PATH holds only stand-ins.
set -euo pipefail
bin=$(mktemp -d)
trap 'rm -rf "$bin"' EXIT

pretend() {
    printf '#!/bin/sh\n%s\n' "$2" >"$bin/$1"
    chmod +x "$bin/$1"
}

# expect STATUS PATTERN
expect() {
    local status=0 output
    output=$(PATH=$bin "$(dirname "$0")/../../packaging/system-packages.sh" lint 2>&1 </dev/null) || status=$?
    # shellcheck disable=SC2053 # a pattern
    [[ $status == "$1" && $output == $2 ]] || { echo "FAILED: expected $1 and '$2', got $status and '$output'"; exit 1; }
}

ln -s "$(command -v env)" "$bin/env"
pretend python3 true
pretend id 'echo 1000'
expect 1 '*missing: shellcheck*no apt-get*apt-get install --no-install-recommends shellcheck'
pretend apt-get true
expect 1 '*needs root*apt-get install --no-install-recommends shellcheck'
pretend sudo false
expect 1 '*needs root*'
pretend id 'echo 0'
expect 1 '*Installing them*do not work*'
pretend apt-get "[ \$1 = update ] || $(command -v cp) '$bin/python3' '$bin/shellcheck'"
expect 0 '*missing: shellcheck*Installing them with apt-get.'
expect 0 ''
echo "system packages: passed"
