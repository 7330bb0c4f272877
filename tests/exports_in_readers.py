#!/usr/bin/env python3
"""Give the exported files to real readers: Capytaine, pyHAMS and meshio.

    python tests/exports_in_readers.py target/debug/xfem
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import meshio
import numpy as np
import xarray
from capytaine.io.xarray import merge_complex_values
from capytaine.post_pro import rao
from numpy.testing import assert_allclose
from pyhams.pyhams import read_wamit1, read_wamit3

ROOT = Path(__file__).resolve().parent.parent
XFEM = sys.argv[1]
RHO, G = 1025.0, 9.81


def solve(case: str, options: str, out: Path) -> Any:
    quickly = "--omega 0.5,0.9 --order 2 --no-estimate --fields none --quiet"
    command = [XFEM, "solve", str(ROOT / case), *quickly.split(), *options.split()]
    subprocess.run([*command, "--out", str(out)], check=True)
    return json.loads((out / "results.json").read_text())


def as_complex(pairs: Any) -> Any:
    return np.array(pairs) @ [1, 1j]


def capytaine_finds_our_motions(case: str, options: str, dofs: list[str], out: Path) -> None:
    results = solve(case, f"{options} --export netcdf", out)
    dataset = merge_complex_values(xarray.load_dataset(out / "capytaine.nc"))
    motions = rao(dataset).isel(wave_direction=0)
    assert motions.sizes["omega"] == 2
    # Pitch turns the plane clockwise, and roll anticlockwise.
    sense = -1 if dofs[2].endswith("Pitch") else 1
    for entry in results["frequencies"]:
        theirs = motions.sel(omega=entry["omega"], radiating_dof=dofs).values.reshape(-1, 3)
        ours = as_complex(entry["floating"]["rao"]).reshape(-1, 3)
        # The file's motions are those of each centre of gravity.
        for motion, body in zip(ours, results["bodies"]):
            x, y = np.subtract(body["floating"]["cog"], body["centre"])
            motion[:2] += sense * motion[2] * np.array([-y, x])
        assert_allclose(theirs.conj(), ours, rtol=1e-8)


def pyhams_reads_our_coefficients(out: Path) -> None:
    high, low, infinite = solve("geo/spar.toml", "--omega 0.9,0.5 --export wamit", out)["frequencies"]
    ours = np.ix_([0, 2, 4], [0, 2, 4])
    # pyHAMS sorts by the period, so the two limits come first.
    mass, damping, omegas = read_wamit1(str(out / "wamit.1"), TFlag=True)
    assert_allclose(omegas[2:], [0.9, 0.5], rtol=1e-8)
    for index, entry in enumerate([low, infinite, high, low]):
        assert_allclose(RHO * mass[..., index][ours], entry["added_mass"], rtol=1e-8)
    assert_allclose(RHO * 0.9 * damping[..., 2][ours], high["damping"], rtol=1e-8)

    _, _, real, imaginary, omegas, headings = read_wamit3(str(out / "wamit.3"), TFlag=True)
    assert_allclose(omegas, [0.9, 0.5], rtol=1e-8)
    assert list(headings) == list(range(-180, 181, 10))
    forces = RHO * G * (real + 1j * imaginary)[..., 0]
    surge, heave, pitch = as_complex(high["excitation"])
    assert_allclose(forces[list(headings).index(0)], [surge, 0, heave, 0, pitch, 0], rtol=1e-8)
    assert_allclose(forces[list(headings).index(90)], [0, surge, heave, -pitch, 0, 0], rtol=1e-8)


def meshio_reads_the_fields(out: Path) -> None:
    results = solve("meshes/rectangle.msh", "--fields 0.5", out / "section")
    mesh = meshio.read(out / "section/fields_0001.vtu")
    assert [block.type for block in mesh.cells] == ["quad", "triangle"]
    area = 0.0
    for block in mesh.cells:
        x, y, _ = mesh.points[block.data].T
        area += 0.5 * np.sum(x * np.roll(y, -1, axis=0) - y * np.roll(x, -1, axis=0))
    assert_allclose(area, results["mesh"]["area"], rtol=1e-10)
    data = mesh.point_data
    modulus = np.hypot(data["fixed_pressure_re"], data["fixed_pressure_im"])
    assert_allclose(data["fixed_pressure_amplitude"], modulus, rtol=1e-6)
    assert mesh.cell_data["enriched"][1].all()

    solve("geo/spar.toml", "--fields 0.5", out / "spar")
    for part in "fields", "upwave", "surface", "hull":
        mesh = meshio.read(out / f"spar/{part}_0001.vtu")
        assert mesh.point_data["floating_velocity_re"].shape == mesh.points.shape


with tempfile.TemporaryDirectory() as scratch:
    folder = Path(scratch)
    modes = ["Surge", "Heave", "Pitch"]
    undamped = "--centre 0,-3 --damping-ratio heave=0,pitch=0"
    capytaine_finds_our_motions("geo/spar.toml", undamped, modes, folder / "spar")
    capytaine_finds_our_motions(
        "meshes/buoy.msh",
        "--axisymmetric --mass auto --gyration 5 --cog body_1=0,-0.5 --cog body_2=0,-12",
        [f"{body}__{mode}" for body in ("body_1", "body_2") for mode in modes],
        folder / "buoy",
    )
    capytaine_finds_our_motions(
        "meshes/rectangle.msh",
        "--mass auto --centre 0.3,-0.2 --cog 0,-0.6 --gyration 0.7",
        ["Sway", "Heave", "Roll"],
        folder / "section",
    )
    pyhams_reads_our_coefficients(folder / "wamit")
    meshio_reads_the_fields(folder / "fields")
print("5 passed, 0 failed")
