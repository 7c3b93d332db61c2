#!/usr/bin/env bash
# Redraws tests/reference/ after a deliberate change of look. Look at each picture that changes.
set -euo pipefail
cd "$(dirname "$0")/.."

MARCASITE_RENEW_IMAGES=1 tools/test.sh --test it reference_images::
git status --short tests/reference
