"""Meshes and spectra that come from Python."""

from pathlib import Path
from typing import Any

import meshio
import numpy as np
import pytest
import xarray
from numpy.testing import assert_allclose

import xfem
from support import COARSE, ROOT

QUICKLY = {"omega": [1, 2], "order": 2, "estimate": False}


@pytest.mark.filterwarnings("ignore::xfem.Warning")
@pytest.mark.parametrize(
    "name",
    ["box", "box-v22", "box-mixed", "box-two-groups-each", "box-no-groups", "keel", "round-order3"],
)
def test_a_mesh_from_meshio_is_that_of_its_file(name: str) -> None:
    path = ROOT / f"tests/data/as-saved/{name}.msh"
    found = xfem.solve(xfem.Mesh.from_meshio(meshio.read(path, "gmsh")), **QUICKLY).dataset
    wanted = xfem.solve(path, **QUICKLY).dataset
    assert_allclose(found.excitation, wanted.excitation, rtol=1e-9)


def test_cell_sets_are_groups() -> None:
    mesh = meshio.read(ROOT / "meshes/quay.msh", "gmsh")
    sets = {name: blocks for name, blocks in mesh.cell_sets.items() if ":" not in name}
    plain = xfem.Mesh.from_meshio(meshio.Mesh(mesh.points, mesh.cells, cell_sets=sets))
    found, wanted = (
        xfem.solve(it, parts=["wall"], **QUICKLY) for it in (plain, ROOT / "meshes/quay.msh")
    )
    assert_allclose(found.dataset.parts, wanted.dataset.parts, rtol=1e-9)


def channel() -> tuple[Any, Any, Any]:
    """The nodes and the cells of water 4 m long and 1 m deep, with the nodes' numbers as a grid."""
    x, y = np.meshgrid(np.linspace(0, 4, 17), np.linspace(-1, 0, 5), indexing="ij")
    index = np.arange(x.size).reshape(x.shape)
    corners = index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]
    return np.column_stack([x.ravel(), y.ravel()]), np.stack(corners, -1).reshape(-1, 4), index


def test_a_piston_from_arrays_has_the_damping_of_wavemaker_theory() -> None:
    nodes, quads, index = channel()
    sides = {
        "body": index[0],
        "radiation": index[-1],
        "bottom": index[:, 0],
        "free_surface": index[:, -1],
    }
    groups = {name: np.column_stack([side[:-1], side[1:]]) for name, side in sides.items()}
    triangles = np.concatenate([quads[:8, :3], quads[:8, [0, 2, 3]]])
    for cells in quads, [triangles, quads[8:]]:
        data = xfem.solve(xfem.Mesh(nodes, cells, groups), omega=2, density=1000).dataset.squeeze()
        k = data.wavenumber.item()
        exact = 1000 * 2 * 4 * np.sinh(k) ** 2 / (k**2 * (np.sinh(2 * k) + 2 * k))
        assert_allclose(data.damping.sel(influenced="sway", radiating="sway"), exact, rtol=1e-6)


def test_bad_arrays_are_named() -> None:
    nodes, cells, _ = channel()
    for arguments, words in [
        ((nodes.T, cells), "nodes has the shape"),
        ((nodes * np.nan, cells), "node 0 is at"),
        ((nodes, cells + 1), "count them from 0"),
        ((nodes, cells * 1.0), "whole numbers"),
        ((nodes, [[0, 1, 2], [0, 1, 2, 3]]), "rows of different lengths"),
        ((nodes, cells[:, :2]), "2 nodes in a row"),
        ((nodes, cells, {"body": [0, 1]}), "the group 'body'"),
    ]:
        with pytest.raises(xfem.Error, match=words):
            xfem.Mesh(*arguments)


def test_a_message_on_a_mesh_names_no_temporary_file() -> None:
    solid = meshio.Mesh(np.vstack([np.zeros(3), np.eye(3)]), [("tetra", [[0, 1, 2, 3]])])
    with pytest.raises(xfem.Error) as raised:
        xfem.solve(xfem.Mesh.from_meshio(solid))
    assert raised.value.code == "mesh-is-3d" and raised.value.message.startswith("mesh: ")


@pytest.mark.filterwarnings("ignore::xfem.Warning")
def test_spectra_from_arrays_files_and_wavespectra_agree() -> None:
    import wavespectra  # noqa: F401 (it gives xarray the accessor `spec`)

    hertz, density = np.linspace(0.1, 0.3, 5), np.array([0, 1.25, 2.5, 1.25, 0])
    rows = "".join(f"{f},{s}\n" for f, s in zip(hertz, density))
    Path("sea.csv").write_text(f"frequency [Hz],density [m^2/Hz]\n{rows}")
    directions = np.arange(0.0, 360.0, 30.0)
    spread = np.outer(density, 1 + np.cos(np.radians(directions))) / 360
    times = np.array(["2024-01-05T06:00", "2024-01-05T07:00"], "datetime64[ns]")
    measured = xarray.Dataset(
        {"efth": (["time", "freq", "dir"], [spread, spread / 4])},
        {"time": times, "freq": hertz, "dir": directions},
    )
    arrays = xfem.Spectrum(2 * np.pi * hertz, density / (2 * np.pi))
    spectra = [Path("sea.csv"), arrays, *xfem.Spectrum.from_wavespectra(measured)]
    data = xfem.solve(
        COARSE, spectra=spectra, **QUICKLY | {"omega": np.linspace(0.6, 1.9, 14)}
    ).dataset
    assert list(data.sea[1:]) == ["spectrum_2", "2024-01-05T06:00:00", "2024-01-05T07:00:00"]
    assert_allclose(data.hs, [2, 2, 2, 1])
    heave = data.significant_excitation.sel(mode="heave")
    assert_allclose(heave / heave[0], [1, 1, 1, 0.5])
