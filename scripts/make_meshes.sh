#!/usr/bin/env bash
# Remakes each mesh in meshes/ from the file of the same name in geo/. Needs Gmsh.
# To add a mesh, give its name: scripts/make_meshes.sh quay
set -euo pipefail
cd "$(dirname "$0")/.."

[ $# -gt 0 ] || set -- meshes/*.msh
for mesh in "$@"; do
    name=$(basename "$mesh" .msh)
    gmsh -2 -v 2 -format msh41 "geo/$name.geo" -o "meshes/$name.msh"
done
