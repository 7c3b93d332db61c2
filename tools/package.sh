#!/usr/bin/env bash
# Makes release archives in target/dist, and prints their paths: tools/package.sh [linux] [windows]
set -euo pipefail
cd "$(dirname "$0")/.."
# With no arguments, the script makes both archives.
(($#)) || set -- linux windows
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -1)

# Prints the licence files of every crate that goes into the program for the target in $1.
licences() {
    local name release terms folder
    echo "Marcasite is built with Rust's standard library (MIT OR Apache-2.0) and these crates."
    # Each line is a crate's name, version and licence. sed removes cargo's notes in brackets.
    cargo tree --locked --target "$1" --edges normal --prefix none --format '{p} {l}' |
        sed 's/ (\*)$//; s/ (proc-macro)//' | grep -v '^marcasite ' | sort -u |
        while read -r name release terms; do
            printf '\n======== %s %s: %s\n\n' "$name" "$release" "$terms"
            for folder in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$name-${release#v}"; do
                find "$folder" -maxdepth 3 -type f -iregex '.*/\(licen[sc]e\|copying\|notice\)[^/]*' \
                    -not -name '*.rs' -print0 | sort -z | xargs -0r cat
                break
            done
        done
}

for platform in "$@"; do
    [[ $platform == linux ]] && machine=$(uname -m) || machine=x86_64
    name=marcasite-$version-$platform-$machine
    folder=target/dist/$name
    rm -rf "$folder" "$folder".{zip,tar.gz}
    case $platform in
    linux)
        target=$machine-unknown-linux-gnu
        tools/install-packages.sh gcc libc6-dev >&2
        cargo build --locked --release
        install -D -t "$folder" target/release/marcasite
        ;;
    windows)
        target=x86_64-pc-windows-gnu
        tools/install-packages.sh zip >&2
        tools/cross-cargo.sh windows build --release --bin marcasite --example console_launcher >&2
        install -D -t "$folder" target/cross/$target/release/marcasite.exe
        install target/cross/$target/release/examples/console_launcher.exe "$folder/marcasite.com"
        ;;
    *)
        echo "usage: $0 [linux] [windows]" >&2
        exit 2
        ;;
    esac
    cp -r README.md LICENSE docs "$folder"
    licences "$target" >"$folder/THIRD-PARTY-LICENSES.txt"
    if [[ $platform == windows ]]; then
        (cd target/dist && zip -qr "$name.zip" "$name")
        echo "$folder.zip"
    else
        tar -C target/dist --owner 0 --group 0 --numeric-owner -czf "$folder.tar.gz" "$name"
        echo "$folder.tar.gz"
    fi
done
