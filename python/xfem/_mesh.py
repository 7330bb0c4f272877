"""Meshes from arrays and from meshio. The library reads them as it does a Gmsh file."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._messages import Error

# Gmsh's type of element for each number of nodes: lines, and full triangles and quadrilaterals up to
# the fifth order, with the quadrilateral of eight nodes.
_LINE_TYPES = {2: 1, 3: 8, 4: 26, 5: 27, 6: 28}
_CELL_TYPES = {3: 2, 6: 9, 10: 21, 15: 23, 21: 25, 4: 3, 8: 16, 9: 10, 16: 36, 25: 37, 36: 38}


@dataclass
class _Block:
    """Elements of one type in one physical group. The group 0 stands for none."""

    type: int
    nodes: NDArray[np.integer[Any]]
    group: int
    entities: NDArray[np.integer[Any]] | int


class Mesh:
    """A mesh of the water, to give to `solve` or `study` in place of a file.

    Parameters
    ----------
    nodes : array_like
        The coordinates (x, y) or (x, y, z) of each node.
    cells : array_like
        The nodes of each triangle or quadrilateral, counted from 0 and in Gmsh's order. For cells of
        several kinds, give a list with an array for each kind.
    groups : dict, optional
        The physical groups of the boundary and of plates: for each name, such as "body" or
        "free_surface", the nodes of each of its lines. Roles that are left out are inferred.
    """

    __module__ = "xfem"

    def __init__(
        self,
        nodes: ArrayLike,
        cells: ArrayLike | Iterable[ArrayLike],
        groups: Mapping[str, ArrayLike] | None = None,
    ) -> None:
        self._start(nodes)
        is_several = (
            isinstance(cells, list | tuple) and cells and _array("cells", cells[0]).ndim == 2
        )
        for kind in cells if is_several and isinstance(cells, Iterable) else [cells]:
            self._add("cells", kind, _CELL_TYPES, group=0)
        if not isinstance(groups, Mapping | None):
            raise Error("bad-value", 'groups is no dict; give it as in {"body": lines}')
        for number, (name, lines) in enumerate((groups or {}).items(), start=1):
            self._names[1, number] = str(name)
            self._add(f"the group '{name}'", lines, _LINE_TYPES, group=number)

    @classmethod
    def from_meshio(cls, mesh: Any) -> Self:
        """The mesh of a `meshio.Mesh`, with Gmsh's physical groups or else its cell sets as groups."""
        if not hasattr(mesh, "cell_sets"):
            raise Error(
                "bad-value",
                f"the type {type(mesh).__name__} is no meshio.Mesh; give what meshio.read returns",
            )
        from meshio.gmsh import meshio_to_gmsh_type

        self = cls.__new__(cls)
        self._start(mesh.points)
        for name, entry in mesh.field_data.items():
            if np.shape(entry) == (2,):
                self._names[int(entry[1]), int(entry[0])] = name
        for index, block in enumerate(mesh.cells):
            if block.type not in meshio_to_gmsh_type:
                message = f"the mesh has cells of the type '{block.type}'; mesh it with triangles or quadrilaterals"
                raise Error("element-unknown", message)
            nodes = self._indices(f"the cells '{block.type}'", block.data)
            geometrical = mesh.cell_data.get("gmsh:geometrical")
            entities = (
                np.asarray(geometrical[index], int)
                if geometrical
                else np.full(len(nodes), block.dim)
            )
            for group, members in self._groups_in(mesh, index).items():
                kind = meshio_to_gmsh_type[block.type]
                self._blocks.append(_Block(kind, nodes[members], group, entities[members]))
        return self

    def _groups_in(self, mesh: Any, index: int) -> dict[int, NDArray[np.bool_]]:
        """For each group, which elements of one of meshio's blocks it has."""
        block = mesh.cells[index]
        physical = mesh.cell_data.get("gmsh:physical")
        tags = np.asarray(physical[index], int) if physical else np.zeros(len(block), int)
        groups = {int(tag): tags == tag for tag in np.unique(tags) if tag}
        # An element has only one tag, so any further groups are known from the sets alone.
        for name, in_blocks in mesh.cell_sets.items():
            if name.startswith("gmsh:") or in_blocks[index] is None or not len(in_blocks[index]):
                continue
            known = [
                key[1] for key, own in self._names.items() if (key[0], own) == (block.dim, name)
            ]
            taken = [key[1] for key in self._names] + [
                int(np.max(it, initial=0)) for it in physical or []
            ]
            number = known[0] if known else 1 + max(taken, default=0)
            self._names[block.dim, number] = name
            groups.setdefault(number, np.zeros(len(block), bool))[in_blocks[index]] = True
        in_none = np.ones(len(block), bool)
        for members in groups.values():
            in_none &= ~members
        return {**groups, 0: in_none}

    def _start(self, nodes: ArrayLike) -> None:
        array = _array("nodes", nodes)
        if array.ndim != 2 or array.shape[1] not in (2, 3) or array.dtype.kind not in "iuf":
            message = f"nodes has the shape {array.shape} and the type {array.dtype}; give a row of numbers (x, y) for each node"
            raise Error("bad-value", message)
        if not np.isfinite(array).all():
            node = np.argwhere(~np.isfinite(array))[0, 0]
            raise Error("bad-value", f"node {node} is at {array[node]}; give finite coordinates")
        self._nodes = np.pad(array.astype(float), [(0, 0), (0, 3 - array.shape[1])])
        self._blocks: list[_Block] = []
        self._names: dict[tuple[int, int], str] = {}

    def _indices(self, what: str, elements: Any) -> NDArray[np.integer[Any]]:
        array = _array(what, elements)
        if array.ndim != 2 or array.dtype.kind not in "iu":
            message = f"{what} has the shape {array.shape} and the type {array.dtype}; give a row of whole numbers for each element"
            raise Error("bad-value", message)
        stray = array[(array < 0) | (array >= len(self._nodes))]
        if stray.size:
            message = f"{what} uses node {stray[0]}, and there are {len(self._nodes)} nodes; count them from 0"
            raise Error("bad-value", message)
        return array.astype(int)

    def _add(self, what: str, elements: Any, types: dict[int, int], group: int) -> None:
        nodes = self._indices(what, elements)
        if nodes.shape[1] not in types:
            counts = ", ".join(map(str, sorted(types)))
            raise Error(
                "bad-value", f"{what} has {nodes.shape[1]} nodes in a row; give one of {counts}"
            )
        self._blocks.append(_Block(types[nodes.shape[1]], nodes, group, max(group, 1)))

    def to_msh(self) -> str:
        """The text of a Gmsh file in the format 2.2, which the `xfem` command reads."""
        names = [
            f'{dim} {number} "{" ".join(name.split())}"'
            for (dim, number), name in self._names.items()
        ]
        nodes = [
            f"{tag} {x!r} {y!r} {z!r}" for tag, (x, y, z) in enumerate(self._nodes.tolist(), 1)
        ]
        elements: list[str] = []
        for block in self._blocks:
            entities = np.broadcast_to(block.entities, len(block.nodes))
            for row in np.column_stack([entities, block.nodes + 1]).tolist():
                elements.append(
                    f"{len(elements) + 1} {block.type} 2 {block.group} {' '.join(map(str, row))}"
                )
        lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat"]
        for section, entries in ("PhysicalNames", names), ("Nodes", nodes), ("Elements", elements):
            lines += [f"${section}", str(len(entries)), *entries, f"$End{section}"]
        return "\n".join(lines) + "\n"

    def __repr__(self) -> str:
        groups = ", ".join(self._names.values()) or "none"
        return f"<xfem.Mesh of {len(self._nodes)} nodes; named groups: {groups}>"


def _array(what: str, values: Any) -> NDArray[Any]:
    try:
        return np.asarray(values)
    except ValueError:
        message = f"{what} has rows of different lengths; give an array for each kind of element"
        raise Error("bad-value", message) from None
