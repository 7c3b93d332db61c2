#!/usr/bin/env bash
# Makes the Windows archive, and plays it under Wine with real keys and mouse.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/install-packages.sh wine wine64 openbox x11-apps unzip bsdutils
archive=$(tools/package.sh windows)
work=$PWD/target/wine
rm -rf "$work/unpacked"
mkdir -p "$work"
unzip -q "$archive" -d "$work/unpacked"
game=$(echo "$work"/unpacked/*)

# The program must be a windowed one, and must export the two symbols that ask a laptop's driver for
# its faster GPU.
headers=$(x86_64-w64-mingw32-objdump -p "$game/marcasite.exe")
for wanted in '(Windows GUI)' NvOptimusEnablement AmdPowerXpressRequestHighPerformance; do
    grep -qF "$wanted" <<<"$headers" || { echo "marcasite.exe lacks $wanted" >&2 && exit 1; }
done
if grep 'DLL Name: lib' <<<"$headers"; then
    echo "marcasite.exe needs a library of the compiler's, which players lack" >&2
    exit 1
fi

# Rust's standard library takes random bytes from this library, which Windows 10 has and Wine 8
# lacks. SystemFunction036 is the older function for that job, also known as RtlGenRandom.
x86_64-w64-mingw32-gcc -shared -x c - -o "$game/bcryptprimitives.dll" -ladvapi32 <<'END'
unsigned char SystemFunction036(void *, unsigned long);
__declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long count) {
    return SystemFunction036(bytes, count);
}
END
x86_64-w64-mingw32-gcc tests/it/support/close_console.c -o "$game/close_console.exe"

# The overrides keep Wine from offering to download Mono and Gecko.
# Without its ALSA and OSS drivers, Wine cannot reach this machine's sound card.
export WINEPREFIX=$work/prefix WINEDLLOVERRIDES='mscoree,mshtml,winealsa.drv,wineoss.drv=' MARCASITE_WINDOWS=$game
DISPLAY='' WINEDEBUG=-all wine wineboot --init
wineserver --wait
tools/test.sh --test it window::wine -- --ignored --show-output "$@"
