#!/usr/bin/env python3
"""Draw the README's picture: the flow round a barge with bilge keels, held in waves.

    python3 scripts/draw_flow.py target/release/xfem docs/figures/flow.png

Needs Gmsh, matplotlib, meshio and SciPy.
"""

import argparse
import io
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import meshio
import numpy as np
from matplotlib.patches import Rectangle
from matplotlib.tri import Triangulation
from PIL import Image
from scipy.interpolate import griddata

BEAM, DRAFT, KEEL, DEPTH = 12.0, 3.0, 1.0, 30.0
PERIOD, AMPLITUDE = 6.0, 0.5
# The instant that is drawn, as ωt. The incident wave has a crest at x = 0 when it is zero.
PHASE = 0.2
FASTEST = 2.0
GRAVITY, DENSITY = 9.81, 1025.0

ROOT = np.array([-BEAM / 2, -DRAFT])
TIP = ROOT - KEEL / np.sqrt(2)


@dataclass
class Flow:
    """The flow at one instant, at the points of xfem's field."""

    mesh: Triangulation
    velocity: Any
    # The elevation of the surface, at the points that lie on it.
    head: Any


def solve(xfem: str) -> Flow:
    shape = {"beam": BEAM, "draft": DRAFT, "keel_length": KEEL, "depth": DEPTH}
    with tempfile.TemporaryDirectory() as out:
        command = [xfem, "solve", "stock:keels", "--period", str(PERIOD), "--out", out, "--quiet"]
        subprocess.run(command + [f"--set={name}={it}" for name, it in shape.items()], check=True)
        field = meshio.read(Path(out) / "fields_0001.vtu")

    def now(name: str) -> Any:
        value = field.point_data[f"fixed_{name}_re"] + 1j * field.point_data[f"fixed_{name}_im"]
        return (AMPLITUDE * value * np.exp(1j * PHASE)).real

    triangles = []
    for block in field.cells:
        triangles += [block.data[:, [0, i, i + 1]] for i in range(1, block.data.shape[1] - 1)]
    mesh = Triangulation(field.points[:, 0], field.points[:, 1], np.vstack(triangles))
    return Flow(mesh, now("velocity")[:, :2], now("pressure").ravel() / (DENSITY * GRAVITY))


def is_solid(x: Any, y: Any, margin: float) -> Any:
    """Whether points lie in the hull or within a margin of a keel."""
    from_root = np.stack([-abs(x), y], axis=-1) - ROOT
    along = np.clip(from_root @ (TIP - ROOT) / KEEL**2, 0, 1)
    from_keel = np.linalg.norm(from_root - along[..., None] * (TIP - ROOT), axis=-1)
    return ((abs(x) < BEAM / 2) & (y > -DRAFT)) | (from_keel < margin)


def draw(panel: Any, flow: Flow, window: tuple[float, ...], density: Any) -> Any:
    left, right, bottom, top = window
    speed = np.linalg.norm(flow.velocity, axis=1)
    colours = panel.tricontourf(flow.mesh, speed, np.linspace(0, FASTEST, 21), extend="max")

    step = (right - left) / 500
    x, y = np.meshgrid(np.arange(left, right, step), np.arange(bottom, min(top, 0), step))
    velocity = griddata((flow.mesh.x, flow.mesh.y), flow.velocity, (x, y))
    velocity[is_solid(x, y, step)] = np.nan
    style = {"color": "white", "linewidth": 0.5, "arrowsize": 0.6}
    panel.streamplot(x, y, velocity[..., 0], velocity[..., 1], density=density, **style)

    hull = Rectangle(tuple(ROOT), BEAM, DRAFT + 1.4, facecolor="0.85", edgecolor="black", zorder=3)
    panel.add_patch(hull)
    for side in (1, -1):
        panel.plot([side * ROOT[0], side * TIP[0]], [ROOT[1], TIP[1]], color="black", zorder=3)
    panel.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    return colours


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("xfem", help="the xfem program")
    parser.add_argument("picture", type=Path, help="the PNG file to write")
    arguments = parser.parse_args()
    flow = solve(arguments.xfem)

    figure, (whole, keel) = plt.subplots(
        1, 2, figsize=(10, 2.75), width_ratios=[3, 1], layout="constrained"
    )
    colours = draw(whole, flow, (-21, 15, -9.5, 2.5), (1.5, 0.7))
    for side in (1, -1):
        surface = np.flatnonzero((abs(flow.mesh.y) < 1e-9) & (side * flow.mesh.x > 0))
        surface = surface[np.argsort(flow.mesh.x[surface])]
        whole.plot(flow.mesh.x[surface], flow.head[surface], color="tab:red", linewidth=1.5)
    whole.text(-20.5, 1.4, f"Waves of {PERIOD:g} s and {AMPLITUDE:g} m amplitude →", fontsize=9)
    whole.text(14.5, 1.4, "Surface elevation", fontsize=9, color="tab:red", ha="right")
    whole.set(xlabel="x [m]", ylabel="y [m]")

    draw(keel, flow, (TIP[0] - 1, TIP[0] + 1.2, TIP[1] - 1, TIP[1] + 1.2), 0.7)
    keel.set(xticks=[], yticks=[], xlabel="Detail of the left keel")
    whole.add_patch(Rectangle(tuple(TIP - 1), 2.2, 2.2, fill=False, linewidth=0.8, zorder=4))
    figure.colorbar(colours, ax=keel, label="Speed [m/s]", ticks=[0, 1, 2], shrink=0.8)

    # A palette makes the file much smaller.
    drawn = io.BytesIO()
    figure.savefig(drawn, dpi=130)
    Image.open(drawn).convert("RGB").quantize(256, Image.Quantize.FASTOCTREE).save(arguments.picture)


if __name__ == "__main__":
    main()
