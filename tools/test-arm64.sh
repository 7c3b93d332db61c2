#!/usr/bin/env bash
# Checks under qemu that ARM64 generates, lights and meshes the same world as this machine does.
set -euo pipefail
cd "$(dirname "$0")/.."

on_arm() {
    tools/cross-cargo.sh arm64 test --lib -- "$@"
}

# These are the generator's pinned checksums, and every test of the mesher, light and rays.
on_arm generator::pinned voxels::mesh voxels::world voxels::bake

# This ignored test prints checksums of meshes, which the two machines must agree on.
meshes=(--ignored --nocapture print_checksums_of_meshes)
here=$(tools/test.sh --lib -- "${meshes[@]}" | grep '^meshes of')
there=$(on_arm "${meshes[@]}" | grep '^meshes of')
diff <(echo "$here") <(echo "$there")
echo "$there"
echo "ARM64 gives the same blocks and meshes as $(uname -m)."
