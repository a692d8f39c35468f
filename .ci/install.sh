#!/usr/bin/env bash
# Installs the last commit in each way that the docs name, and runs the main job with it outside the checkout.
#   .ci/install.sh [--debug]
# All builds share one target folder, so dependencies are compiled once and only graincut itself three times.
set -euo pipefail
top=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$top/target}
profile=$([ "${1:-}" = --debug ] && echo dev || echo release)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
git clone -q "$top" clone
cp clone/samples/countertop.dxf .

main_job() {
    "$1/bin/graincut" split countertop.dxf --width 930 --grain 0,90 --joint dovetail -o "$1.dxf" -o "$1.json" -q
    "$1/bin/graincut" verify "$1.json" -q
    "$1/bin/graincut" plugin install freecad --folder "$1/Mod" -q
    grep -q CUT_OUTER "$1.dxf"
    echo "$1: passed"
}

# Cargo takes a build from git to be fresh whatever its commit, so one from an earlier run must be forgotten.
rm -rf "$CARGO_TARGET_DIR/${profile/dev/debug}"/.fingerprint/graincut-*
CARGO_NET_GIT_FETCH_WITH_CLI=true cargo install -q --locked --profile "$profile" --root git --git "file://$work/clone" graincut
main_job git

# Installing what the crate holds is a stricter check than the one that `cargo package` would run.
cargo package -q --locked --no-verify --manifest-path clone/Cargo.toml --target-dir packaged
tar -xzf packaged/package/graincut-*.crate
cargo install -q --locked --profile "$profile" --root crate --path graincut-*/
main_job crate

python3 -m venv wheel
MATURIN_PEP517_ARGS="--locked --profile $profile" wheel/bin/pip install -q ./clone
main_job wheel
env -u GRAINCUT_BINARY wheel/bin/python - <<'PYTHON'
import os, sys, graincut
assert os.path.samefile(graincut.find_binary(), os.path.join(sys.prefix, "bin/graincut"))
assert os.path.exists(os.path.join(os.path.dirname(graincut.__file__), "py.typed"))
assert len(graincut.split("countertop.dxf", width=930, grain=[0, 90]).pieces) > 1
PYTHON
cmp git.dxf crate.dxf
cmp git.dxf wheel.dxf
