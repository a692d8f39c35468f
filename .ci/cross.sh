# Shared by the scripts that build for another platform.

# Installs those Debian packages that are absent.
need() {
    dpkg -s "$@" >/dev/null 2>&1 && return
    local as_root
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    $as_root apt-get update -qq
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >/dev/null
}

# cross_build TARGET [CARGO'S FLAGS]. Where rustup lacks the target, Debian's Rust builds its standard library.
cross_build() {
    if rustup target list --installed 2>/dev/null | grep -qx "$1"; then
        cargo build -q --target "$@"
    else
        need rustc-web cargo-web rust-web-src
        RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo build -q -Zbuild-std=std,panic_abort --target "$@"
    fi
}
