#!/usr/bin/env bash
# Remakes each mesh in meshes/ from the file of the same name in geo/. Needs Gmsh.
# To add a mesh, give its name: scripts/make_meshes.sh quay
set -euo pipefail
cd "$(dirname "$0")/.."

all=false
[ $# -gt 0 ] || { all=true; set -- meshes/*.msh; }
for mesh in "$@"; do
    name=$(basename "$mesh" .msh)
    gmsh -2 -v 2 -format msh41 "geo/$name.geo" -o "meshes/$name.msh"
done

# `xfem paper` carries these two inside it.
paper() {
    local mesh=meshes/paper_$1.msh
    shift
    gmsh -2 -v 2 -bin -format msh41 geo/paper_unstructured.geo "$@" -o "$mesh"
    gzip -9nf "$mesh"
}
if [ "$all" = true ]; then
    paper q8
    paper q4 -setnumber hull 75 -setnumber surface 1199 -setnumber bed 69 -setnumber sides 59
fi
