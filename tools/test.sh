#!/usr/bin/env bash
# Runs every test, first installing any Debian package that they need. Arguments go to `cargo test`.
set -euo pipefail
cd "$(dirname "$0")/.."

# Mesa gives real GL with no GPU, on Vulkan too; Xvfb and xdotool give a real window and real keys;
# PulseAudio gives a sound server with no sound card.
tools/install-packages.sh gcc libc6-dev libegl1 libegl-mesa0 libgl1 libglx-mesa0 libgl1-mesa-dri \
    mesa-vulkan-drivers libvulkan1 xvfb xdotool libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0 \
    pulseaudio pulseaudio-utils

# These variables limit the driver to OpenGL 3.3, which is all that the engine may ask of it.
export MESA_GL_VERSION_OVERRIDE=3.3 MESA_GLSL_VERSION_OVERRIDE=330
exec cargo test --locked "$@"
