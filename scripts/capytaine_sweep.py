#!/usr/bin/env python3
"""The peer for bodies of revolution: a tuned Capytaine 3 sweep, printed like results.json.

    capytaine_sweep.py cylinder --panels 24 --sectors 48 --omega 0.5:3.1:100
    capytaine_sweep.py spar_plate --thickness 0.1 --panels 48 --sectors 48 --omega 0.4,0.8

The buoy is that of benchmark.py, and the other bodies are those of tests/data/reference/revolution. Panels
cannot make a plate of zero thickness, so the spar's has a thickness, upwards.
Conventions are those of xfem. The hull has
PANELS x SECTORS panels, which shrink towards every corner; its polygon has the circle's area, and
the solver uses its rotation symmetry. It runs on one thread. `seconds.total` is processor time,
without the imports and the Green function's table. Mean forces are not computed.
"""

from __future__ import annotations

import argparse
import json
import os
import time
from collections.abc import Callable
from typing import Any

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
import capytaine as cpt
import numpy as np
from capytaine.bem.airy_waves import froude_krylov_force

RHO, G = 1025.0, 9.81
MODES = ["Surge", "Heave", "Pitch"]
GREEN: dict[str, Callable[[], Any]] = {
    "default": cpt.Delhommeau,
    "nemoh": lambda: cpt.Delhommeau(finite_depth_prony_decomposition_method="fortran"),
    "fingreen": cpt.FinGreen3D,
}
Array = np.ndarray


def outline(body: str, thickness: float) -> tuple[Array, float]:
    """The meridian's corners from the axis to the waterline, and the depth of the water."""
    if body == "cylinder":
        return np.array([(0, -2), (2, -2), (2, 0)], float), 10.0
    if body == "buoy":
        return np.array([(0, -4), (5, -4), (5, 0)], float), 50.0
    top = thickness - 12
    return np.array([(0, -12), (6, -12), (6, top), (3, top), (3, 0)], float), 30.0


def meridian(corners: Array, panels: int) -> Array:
    """Cosine spacing along each side, but no crowding at the axis."""
    shares = np.sqrt(np.linalg.norm(np.diff(corners, axis=0), axis=1))
    counts = np.diff(np.r_[0, np.cumsum(shares) / shares.sum() * panels].round()).astype(int)
    points = [corners[:1]]
    for start, end, count in zip(corners, corners[1:], np.maximum(counts, 1)):
        t = np.arange(1, count + 1)[:, None] / count
        t = np.sin(np.pi * t / 2) if start[0] == 0 else (1 - np.cos(np.pi * t)) / 2
        points.append(start + t * (end - start))
    return np.vstack(points)


def revolve(points: Array, sectors: int) -> Any:
    step, count = 2 * np.pi / sectors, len(points)
    radius, height = points[:, 0] * np.sqrt(step / np.sin(step)), points[:, 1]
    vertices = np.vstack([np.c_[radius * np.cos(a), radius * np.sin(a), height] for a in (0, step)])
    faces = np.array([(i, i + count, i + count + 1, i + 1) for i in range(count - 1)])
    return cpt.RotationSymmetricMesh(cpt.Mesh(vertices, faces), n=sectors)


def solve(solver: Any, body: Any, omega: float, depth: float) -> dict[str, Any]:
    common = {"body": body, "omega": omega, "water_depth": depth, "rho": RHO, "g": G}
    waves = cpt.DiffractionProblem(wave_direction=0.0, **common)
    problems = [*(cpt.RadiationProblem(radiating_dof=mode, **common) for mode in MODES), waves]
    *radiated, held = (solver.solve(p, keep_details=False, _check_wavelength=False) for p in problems)
    incident = froude_krylov_force(waves)
    forces = [held.forces[mode] + incident[mode] for mode in MODES]
    return {
        "omega": omega,
        "wavenumber": float(waves.wavenumber),
        "added_mass": [[float(r.added_mass[mode]) for r in radiated] for mode in MODES],
        "damping": [[float(r.radiation_damping[mode]) for r in radiated] for mode in MODES],
        "excitation": [[float(f.real), -float(f.imag)] for f in forces],  # its time is exp(-iωt)
    }


def frequencies(text: str) -> list[float]:
    if ":" not in text:
        return [float(value) for value in text.split(",")]
    first, last, count = text.split(":")
    return [float(value) for value in np.linspace(float(first), float(last), int(count))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("body", choices=["cylinder", "buoy", "spar_plate"])
    parser.add_argument("--omega", type=frequencies, required=True, help="A,B,C or FIRST:LAST:COUNT")
    parser.add_argument("--panels", type=int, default=24, help="along the meridian")
    parser.add_argument("--sectors", type=int, default=48, help="round the axis")
    parser.add_argument("--lid", type=int, default=0, help="rings of a lid against irregular frequencies")
    parser.add_argument("--thickness", type=float, default=0.1, help="of the spar's plate, in m")
    parser.add_argument("--method", choices=["direct", "indirect"], default="direct")
    parser.add_argument("--green", choices=GREEN, default="nemoh", help="Green function in finite depth")
    options = parser.parse_args()
    cpt.set_logging("ERROR")
    solver = cpt.BEMSolver(green_function=GREEN[options.green](), method=options.method)

    start = time.process_time()
    corners, depth = outline(options.body, options.thickness)
    hull, lid = revolve(meridian(corners, options.panels), options.sectors), None
    if options.lid:
        lid = revolve(np.linspace((0, 0), corners[-1], options.lid + 1), options.sectors)
    dofs = cpt.rigid_body_dofs(only=MODES, rotation_center=(0, 0, 0))
    body = cpt.FloatingBody(mesh=hull, lid_mesh=lid, dofs=dofs)
    entries = [solve(solver, body, omega, depth) for omega in options.omega]
    results = {
        "axisymmetric": True,
        "unknowns": int(body.mesh_including_lid.nb_faces),
        "modes": [mode.lower() for mode in MODES],
        "frequencies": entries,
        "seconds": {"total": time.process_time() - start},
    }
    print(json.dumps(results))


if __name__ == "__main__":
    main()
