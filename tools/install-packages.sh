#!/usr/bin/env bash
# Installs each of the named Debian packages that is missing.
set -euo pipefail

if ! command -v apt-get >/dev/null; then
    echo "This is not Debian, so make sure you have the equivalents of: $*" >&2
    exit 0
fi

missing=()
for package in "$@"; do
    [[ $(dpkg-query -W -f='${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] || missing+=("$package")
done
# There is nothing to do if the list is empty.
((${#missing[@]})) || exit 0

as_root=()
((EUID == 0)) || as_root=(sudo)
echo "Installing ${missing[*]}" >&2
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-remove --no-install-recommends "${missing[@]}"
