#!/usr/bin/env bash
# Runs cargo for another platform: tools/cross-cargo.sh windows|arm64|macos COMMAND [ARGUMENTS]
# It uses Debian's Rust and builds the standard library from source, so it needs no rustup.
set -euo pipefail
cd "$(dirname "$0")/.."
usage="usage: $0 windows|arm64|macos COMMAND [ARGUMENTS]"
platform=${1:?$usage} command=${2:?$usage}
shift 2

tools/install-packages.sh gcc libc6-dev rustc-web cargo-web rust-web-src
# RUSTC_BOOTSTRAP lets a stable cargo take -Zbuild-std.
export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=target/cross

case $platform in
windows)
    target=x86_64-pc-windows-gnu
    tools/install-packages.sh gcc-mingw-w64-x86-64-posix
    # rustc links two start-up objects that cargo does not build with the standard library.
    startup=$PWD/$CARGO_TARGET_DIR/startup
    mkdir -p "$startup"
    for name in rsbegin rsend; do
        "$RUSTC" --target $target --emit obj -o "$startup/$name.o" \
            "$("$RUSTC" --print sysroot)/lib/rustlib/src/rust/library/rtstartup/$name.rs"
    done
    export CARGO_ENCODED_RUSTFLAGS=-Lnative=$startup
    ;;
arm64)
    target=aarch64-unknown-linux-gnu
    tools/install-packages.sh gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L /usr/aarch64-linux-gnu"
    ;;
macos)
    # Only `check` works, because nothing can be linked without Apple's SDK. The program `true`
    # stands in for the C compiler and the archiver, so that SQLite's C code is skipped.
    target=aarch64-apple-darwin
    export CC_aarch64_apple_darwin=true AR_aarch64_apple_darwin=true
    ;;
*)
    echo "$usage" >&2
    exit 2
    ;;
esac
# Debian's Rust can be a few releases older than Cargo.toml asks for. If the code uses anything that
# it lacks, the compiler says so.
exec /usr/bin/cargo "$command" --locked --ignore-rust-version --target $target -Zbuild-std "$@"
