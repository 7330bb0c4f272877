#!/usr/bin/env python3
"""Race xfem against tuned NGSolve and Capytaine sweeps, side by side and with the same threads.

    benchmark.py target/release/xfem [--only scaling,threads,race,coastal,revolution,accuracy] [--plot FILE.svg]

Needs `pip install ngsolve scipy meshio matplotlib capytaine`, and Gmsh for the large meshes. xfem's
time is that of its whole process, error estimate and output files included. A peer's is its own
`seconds.total`, which leaves out the start of Python. The two take turns, and each keeps its best.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import compare

SCRIPTS = Path(__file__).resolve().parent
DATA = SCRIPTS.parent / "tests" / "data"
REFERENCE = DATA / "reference"
RECTANGLE, COARSE = REFERENCE / "rectangle.msh", DATA / "coarse.msh"
SWEEP = "1:4.4:100"


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    results: dict[str, Any]


Runner = Callable[[str], Timing]
"""Runs one configuration at a list of frequencies."""


def measure(command: Sequence[object]) -> Timing:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise SystemExit(f"exit {process.returncode}: {' '.join(map(str, command))}")
        output.seek(0)
        return Timing(seconds, usage.ru_maxrss / 1024, json.load(output))


def turn(run: Runner, omega: str) -> Timing:
    """A short run is made twice: the first pays for memory that a virtual machine had handed back."""
    first = run(omega)
    return min(first, run(omega), key=lambda timing: timing.seconds) if first.seconds < 2 else first


class Bench:
    def __init__(self, xfem: Path, scratch: Path, repeats: int) -> None:
        self.xfem, self.scratch, self.repeats = xfem, scratch, repeats

    def ours(self, mesh: Path, *options: object, threads: int = 1) -> Runner:
        fixed = ["--threads", threads, "--fields", "none", "--json", "--out", self.scratch / "out"]
        return lambda omega: measure([self.xfem, "solve", mesh, "--omega", omega, *options, *fixed])

    def peer(self, *options: object, threads: int = 1) -> Runner:
        def run(omega: str) -> Timing:
            script = SCRIPTS / "ngsolve_sweep.py"
            timing = measure([sys.executable, script, *options, "--omega", omega, "--threads", threads])
            return timing._replace(seconds=timing.results["seconds"]["total"])

        return run

    def panels(self, *options: object) -> Runner:
        def run(omega: str) -> Timing:
            timing = measure([sys.executable, SCRIPTS / "capytaine_sweep.py", *options, "--omega", omega])
            return timing._replace(seconds=timing.results["seconds"]["total"])

        return run

    def graded(self, order: int, layers: int) -> Runner:
        return self.peer("graded", "--order", order, "--layers", layers, "--ratio", 0.2)

    def best(self, runners: Sequence[Runner], omega: str = SWEEP, repeats: int = 0) -> list[Timing]:
        rounds = [[turn(run, omega) for run in runners] for _ in range(repeats or self.repeats)]
        return [min(timings, key=lambda timing: timing.seconds) for timings in zip(*rounds, strict=True)]

    def rectangle_with(self, cells: int) -> Path:
        mesh, scale = self.scratch / f"{cells}.msh", (1020 / cells) ** 0.5
        if not mesh.exists():
            command = ["gmsh", "-2", "-bin", "-clscale", scale, RECTANGLE.with_suffix(".geo"), "-o", mesh]
            subprocess.run(list(map(str, command)), check=True, capture_output=True)
        return mesh


def error(run: Runner, kind: str = "linear", mesh: Path = RECTANGLE) -> float:
    """The worst error among the quantities that both solvers report, at the reference's frequencies."""
    case = compare.load(mesh.with_suffix(".json"))
    results = run(",".join(repr(entry["omega"]) for entry in case["frequencies"])).results
    shared = {"added_mass", "damping", "excitation", "mean_force.heave"}
    errors = [found for found in compare.errors(case, results) if found.quantity in shared]
    return max(found.value for found in errors if found.kind == kind)


def table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    print(f"\n{title}\n", *(f"| {' | '.join(map(str, line))} |" for line in lines), sep="\n", flush=True)


def race(bench: Bench) -> None:
    pairs = {
        "same mesh, order 4": [bench.ours(RECTANGLE, "--order", 4), bench.peer("mesh", RECTANGLE, "--order", 4)],
        "to 1e-5, each on its own mesh": [bench.ours(COARSE, "--tolerance", 1e-5), bench.graded(6, 5)],
    }
    rows = []
    for name, runners in pairs.items():
        ours, peer = bench.best(runners)
        times = [f"{1e3 * timing.seconds:.1f} ms" for timing in (ours, peer)]
        errors = [f"{error(run):.0e}, {error(run, 'mean_force'):.0e}" for run in runners]
        rows.append([name, *times, f"{peer.seconds / ours.seconds:.1f}", *errors])
    header = ["Race", "xfem", "NGSolve", "Ratio", "xfem's errors", "NGSolve's errors"]
    table("100 frequencies on one thread", header, rows)


def coastal(bench: Bench) -> None:
    pontoon, quay = REFERENCE / "pontoon.msh", REFERENCE / "coastal" / "quay.msh"
    deep = REFERENCE / "coastal" / "rectangle_deep.msh"
    afloat = ["--mass", "auto", "--cog", "0,-0.5", "--gyration", 2.4]
    moored = ["--mass", "auto", "--cog", "0,-0.3", "--gyration", 1.9]
    square_on = bench.ours(pontoon, *afloat)
    jobs = {
        "pontoon, one heading": (bench.ours(pontoon, *afloat, "--heading", 30), square_on, "0.5:2.1:100"),
        "pontoon, ten headings": (bench.ours(pontoon, *afloat, "--heading", "0:81:10"), square_on, "0.5:2.1:100"),
        "quay that absorbs": (bench.ours(quay, *moored, "--reflection", "wall=0.6"), bench.ours(quay, *moored), "0.6:2.4:100"),
        "rectangle in deep water": (bench.ours(deep), bench.ours(RECTANGLE), SWEEP),
    }
    rows = []
    for name, (job, plain, omega) in jobs.items():
        times = [timing.seconds for timing in bench.best([job, plain], omega)]
        rows.append([name, *(f"{seconds:.2f} s" for seconds in times), f"{times[0] / times[1]:.1f}"])
    table("Headings, losses and deep water", ["Job", "Time", "Square on, no loss, on a bed", "Ratio"], rows)


def revolution(bench: Bench) -> None:
    cylinder, omega = REFERENCE / "revolution" / "cylinder.msh", "0.5:3.1:100"
    runners = {
        "xfem": bench.ours(cylinder, "--axisymmetric", "--mass", "auto", "--cog", "0,-1.05", "--gyration", 1.3),
        "Capytaine": bench.panels("cylinder", "--panels", 38, "--sectors", 96),
    }
    timings = [bench.best([runners["xfem"]], omega)[0], runners["Capytaine"](omega)]
    rows = []
    for (name, run), timing in zip(runners.items(), timings, strict=True):
        size, ratio = timing.results["unknowns"], timing.seconds / timings[0].seconds
        rows.append([name, size, f"{timing.seconds:.2f} s", f"{ratio:.0f}", f"{error(run, mesh=cylinder):.0e}"])
    table("A floating cylinder", ["Solver", "Unknowns", "Time", "Ratio", "Error"], rows)


def accuracy(bench: Bench, plot: Path | None) -> None:
    graded = [(3, 2), (4, 3), (5, 4), (6, 5), (7, 7), (8, 9), (10, 12)]
    curves = {
        "xfem, 28 cells": {f"tolerance 1e-{n}": bench.ours(COARSE, "--tolerance", f"1e-{n}") for n in range(2, 10)},
        "NGSolve, graded": {f"order {p}, {layers} layers": bench.graded(p, layers) for p, layers in graded},
    }
    rows, points = [], {}
    for solver, runners in curves.items():
        timings = bench.best(list(runners.values()), repeats=min(bench.repeats, 3))
        points[solver] = [(timing.seconds, error(run)) for timing, run in zip(timings, runners.values(), strict=True)]
        for name, (seconds, found) in zip(runners, points[solver], strict=True):
            rows.append([solver, name, f"{1e3 * seconds:.0f} ms", f"{found:.0e}"])
    table("Time to an error", ["Solver", "Setting", "Time", "Error"], rows)
    if plot:
        draw(points, plot)


def draw(points: dict[str, list[tuple[float, float]]], path: Path) -> None:
    import matplotlib
    from matplotlib.figure import Figure

    matplotlib.rcParams["svg.fonttype"] = "none"
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.add_subplot(xscale="log", yscale="log", xlabel="time for 100 frequencies, s", ylabel="error")
    for solver, curve in points.items():
        axes.plot([seconds for seconds, _ in curve], [found for _, found in curve], "o-", label=solver)
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, metadata={"Date": None})


def scaling(bench: Bench) -> None:
    rows = []
    meshes = [bench.rectangle_with(cells) for cells in (625, 6250, 62500)]
    timings = bench.best([bench.ours(mesh, "--order", 4) for mesh in meshes], repeats=3)
    for mesh, ours in zip(meshes, timings, strict=True):
        # The peer would need most of an hour on the largest mesh.
        peer = bench.best([bench.peer("mesh", mesh, "--order", 4)] * (mesh != meshes[-1]), repeats=1)
        size = [ours.results["mesh"]["cells"], ours.results["unknowns"]]
        rows.append([*size, f"{ours.seconds:.2f} s", f"{ours.megabytes:.0f} MB", f"{peer[0].seconds:.1f} s" if peer else ""])
    table("Against size, at order 4", ["Cells", "Unknowns", "xfem", "xfem's memory", "NGSolve"], rows)
    rows = []
    for count in 2, 10, 100, 1000:
        peers = [bench.peer("mesh", RECTANGLE, "--order", 4)] * (count <= 100)
        ours, *peer = bench.best([bench.ours(RECTANGLE, "--order", 4), *peers], f"1:4.4:{count}", 2)
        rows.append([count, f"{ours.seconds:.2f} s", f"{peer[0].seconds:.2f} s" if peer else ""])
    table("Against the number of frequencies, at order 4", ["Frequencies", "xfem", "NGSolve"], rows)


def threads(bench: Bench) -> None:
    mesh = bench.rectangle_with(20000)
    one, two = bench.best([bench.ours(mesh, "--order", 4, threads=count) for count in (1, 2)])
    same = one.results["frequencies"] == two.results["frequencies"]
    row = [one.results["unknowns"], f"{one.seconds:.2f} s", f"{two.seconds:.2f} s", f"{one.seconds / two.seconds:.2f}"]
    table("Threads", ["Unknowns", "One", "Two", "Ratio", "Results"], [[*row, "identical" if same else "differ"]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("xfem", type=Path)
    # A child's peak memory counts its parent's, so memory is measured first.
    parser.add_argument("--only", default="scaling,threads,race,coastal,revolution,accuracy")
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--plot", type=Path, help="where to draw the error against the time")
    args = parser.parse_args()
    parts: dict[str, Callable[[Bench], None]] = {
        "race": race,
        "coastal": coastal,
        "revolution": revolution,
        "accuracy": lambda bench: accuracy(bench, args.plot),
        "scaling": scaling,
        "threads": threads,
    }
    if unknown := set(args.only.split(",")) - set(parts):
        parser.error(f"--only takes {', '.join(parts)}, not {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as scratch:
        for name in args.only.split(","):
            parts[name](Bench(args.xfem.resolve(), Path(scratch), args.repeats))


if __name__ == "__main__":
    main()
