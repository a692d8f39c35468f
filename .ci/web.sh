#!/usr/bin/env bash
# Builds the page on WebAssembly into target/web/site, and runs its browser tests there. Installs what it needs.
#   .ci/web.sh [BINARY]
# BINARY is the native program, which the page is held against. Without it, one is built.
set -euo pipefail
binary=${1:+$(realpath "$1")}
cd "$(dirname "$0")/.."
. .ci/cross.sh
target=wasm32-unknown-unknown
crate=plugins/web/wasm
site=$PWD/target/web/site

if [ -z "$binary" ]; then
    cargo build -q --locked --release
    binary=$PWD/target/release/graincut
fi

# The same versions as the native program.
cp Cargo.lock "$crate"
linker=$(rustc --print target-libdir)/../bin/rust-lld
# As much stack as a native thread has, for the readers' recursion.
CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="-C linker=$linker -C link-arg=-zstack-size=8388608 -D warnings" \
    cross_build "$target" --release --manifest-path "$crate/Cargo.toml" --target-dir target/web

# The tool must be of the library's own version.
version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p}' "$crate/Cargo.lock")
tools=${XDG_CACHE_HOME:-$HOME/.cache}/graincut-tools
if [ "$("$tools/bin/wasm-bindgen" --version 2>/dev/null)" != "wasm-bindgen $version" ]; then
    CARGO_PROFILE_DEV_DEBUG=0 cargo install -q --debug --config 'profile.dev.package."*".opt-level=0' \
        --force --root "$tools" --bin wasm-bindgen "wasm-bindgen-cli@$version"
fi
rm -rf "$site"
"$tools/bin/wasm-bindgen" --target web --no-typescript --remove-name-section --out-dir "$site/core" \
    "target/web/$target/release/graincut_web.wasm"
node plugins/web/static/assemble.js "$binary" "$site"
cp LICENSE-* "$site"
echo "$site: $(tar -cC "$site" . | wc -c) bytes, or $(tar -czC "$site" . | wc -c) with gzip"

if [ -z "${PYTHON:-}" ]; then
    python3 -m venv target/venv
    export PYTHON=$PWD/target/venv/bin/python
    "$PYTHON" -m pip install -q --disable-pip-version-check -r .ci/requirements.txt
fi
STATIC_PAGE=$site .ci/page.sh "$binary"
