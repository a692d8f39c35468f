#!/usr/bin/env bash
# Builds the Windows program on Debian 12, and uses it under Wine. Installs what it needs.
#   .ci/windows.sh [--debug]
# The program is left in target/windows/x86_64-pc-windows-gnu. --debug builds it unoptimised, which is much sooner done.
set -euo pipefail
cd "$(dirname "$0")/.."
. .ci/cross.sh
target=x86_64-pc-windows-gnu
profile=$([ "${1:-}" = --debug ] && echo dev || echo release)

need gcc-mingw-w64-x86-64-win32 wine wine64
cross_build "$target" --locked --target-dir target/windows --profile "$profile" \
    --config profile.dev.opt-level=0 --config 'profile.dev.package."*".opt-level=0' --config profile.dev.incremental=false

python3 -B tests/external/windows.py "target/windows/$target/${profile/dev/debug}/graincut.exe"
