#!/usr/bin/env bash
# Plays under headless sway, with real keys and mouse, a locked pointer and a fractional scale.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/install-packages.sh sway grim libwayland-egl1 xkb-data

# Fractional scales came in sway 1.9. Where the installed sway is older, Debian 13's is unpacked and
# used. The check passes if 1.9, followed by the installed version, is in sorted order.
if ! sway --version | sed 's/.* version //' | cat <(echo 1.9) - | sort --check=quiet --version-sort; then
    root=$PWD/target/sway
    if [[ ! -x $root/wrapper/sway ]]; then
        tools/install-packages.sh debootstrap
        as_root=()
        ((EUID == 0)) || as_root=(sudo)
        "${as_root[@]}" debootstrap --variant=minbase --include=sway trixie "$root" >/dev/null
        # The wrapper script runs the unpacked sway with Debian 13's own loader and libraries.
        libraries=$(echo "$root"/usr/lib/*-linux-gnu)
        printf '#!/bin/sh\nexec "%s" --library-path "%s" "%s" "$@"\n' \
            "$(echo "$libraries"/ld-linux*)" "$libraries" "$root/usr/bin/sway" |
            "${as_root[@]}" install -D /dev/stdin "$root/wrapper/sway"
    fi
    PATH=$root/wrapper:$PATH
fi
sway --version
tools/test.sh --test it window::wayland -- --ignored "$@"
