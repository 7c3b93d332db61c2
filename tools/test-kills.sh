#!/usr/bin/env bash
# Kills the game as it migrates, edits and saves a world: tools/test-kills.sh [KILLS [SEED]]
# A seed fixes the input and the moment of each kill, but not the frames between them.
set -euo pipefail
cd "$(dirname "$0")/.."

MARCASITE_KILLS=${1:-1000} MARCASITE_KILL_SEED=${2:-1} \
    exec tools/test.sh --test it window::kills -- --show-output
