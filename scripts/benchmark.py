#!/usr/bin/env python3
"""Time xfem on engineers' jobs, and race it against tuned Capytaine and NGSolve sweeps.

    benchmark.py target/release/xfem [--only jobs,threads,size,capytaine,ngsolve] [--repeats N]

Needs Gmsh, and `pip install capytaine ngsolve scipy meshio` for the races. xfem's time is that of its
whole process, with the meshing, the error estimate and the output files but for the fields. A peer's is
its own `seconds.total`, which leaves out the start of Python. Times on one thread are processor times.
"""

from __future__ import annotations

import argparse
import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import compare

SCRIPTS = Path(__file__).resolve().parent
RECTANGLE = SCRIPTS.parent / "tests" / "data" / "reference" / "rectangle.msh"
SWEEP = "1:4.4:100"

BOX = "stock:box --set beam=10 --set draft=4"
BUOY = (
    f"{BOX} --axisymmetric --set depth=50 --mass auto --cog 0,-2.5 --gyration 3"
    " --lock surge,pitch --damping 0,2e5,0 --sea 2,8"
)
SEAS = " ".join(f"--sea {height},{period}" for height in range(1, 5) for period in range(6, 17, 2))
PONTOON = (
    "stock:box --set beam=6 --set draft=1.8 --set depth=10 --mass auto --cog 0,-0.5 --gyration 2"
    " --drag 1850,6150,0 --damping-ratio roll=0.05 --sea 0.8,3.5"
)
CHAINS = " ".join(f"--line {name}={3 * side},-1.8,{53 * side},-10,52,800,3e8" for name, side in (("a", -1), ("b", 1)))
# The arguments of `xfem solve`, in the folder of this script.
JOBS = {
    "buoy in a sea": BUOY,
    "the same without mean forces": f"{BUOY} --mean-force none",
    "spar for OpenFAST": "jobs/spar.toml",
    "RM3 in 24 seas": f"jobs/rm3.toml {SEAS}",
    "cylinder's retardation": f"{BOX} --axisymmetric --set depth=60 --omega 0.8:1.2:3 --export retardation",
    "box's retardation in deep water": f"{BOX} --set depth=inf --omega 0.8:1.2:3 --export retardation",
    "box from long to very short waves": f"{BOX} --set depth=30 --omega 0.1:5:50,10,20",
    "box in an oblique sea in deep water": (
        "stock:box --set beam=10 --set draft=3 --set depth=inf --heading 45 --sea 2,7"
    ),
    "pontoon in a sea": PONTOON,
    "the same on chains, with full slow drift": f"{PONTOON} {CHAINS} --line-spacing 10 --equilibrium",
    "breakwater in a spread sea": "../geo/oblique_breakwater.toml",
    "floating box in a spread sea": (
        "stock:box --set beam=8 --set draft=2.5 --set depth=15 --mass auto --cog 0,-1 --gyration 2.8"
        " --damping-ratio roll=0.05 --heading 30 --spreading 4 --sea 1.5,6"
    ),
}
ON_TWO_THREADS = ["buoy in a sea", "spar for OpenFAST", "floating box in a spread sea"]

# Capytaine solves each frequency anew, so it is timed at this many of the buoy's, spread evenly over them.
CAPYTAINE_FREQUENCIES = 12


class Timing(NamedTuple):
    processor: float
    clock: float
    megabytes: float
    results: dict[str, Any]


def measure(command: Sequence[object]) -> Timing:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), cwd=SCRIPTS, stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        clock = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise SystemExit(f"exit {process.returncode}: {' '.join(map(str, command))}")
        output.seek(0)
        return Timing(usage.ru_utime + usage.ru_stime, clock, usage.ru_maxrss / 1024, json.load(output))


def peer(script: str, *arguments: object) -> Timing:
    timing = measure([sys.executable, SCRIPTS / script, *arguments])
    return timing._replace(processor=timing.results["seconds"]["total"])


class Bench(NamedTuple):
    xfem: Path
    scratch: Path
    repeats: int

    def solve(self, *arguments: object, threads: int = 1) -> Timing:
        """The quickest of some runs."""
        fixed = ["--threads", threads, "--fields", "none", "--json", "--out", self.scratch / "out"]
        runs = (measure([self.xfem, "solve", *arguments, *fixed]) for _ in range(self.repeats))
        return min(runs, key=lambda timing: timing.clock)


def table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    print(f"\n{title}\n", *(f"| {' | '.join(map(str, line))} |" for line in lines), sep="\n", flush=True)


def worst_estimate(results: dict[str, Any], kind: str) -> str:
    worst = max(entry["error_estimate"].get(kind, 0) for entry in results["frequencies"])
    return f"{worst:.0e}" if worst else "none"


def jobs(bench: Bench) -> None:
    rows = []
    for name, arguments in JOBS.items():
        timing = bench.solve(*shlex.split(arguments))
        estimates = ", ".join(worst_estimate(timing.results, kind) for kind in ("linear", "mean_force"))
        count = len(timing.results["frequencies"])
        rows.append([name, count, f"{timing.processor:.1f} s", f"{timing.megabytes:.0f} MB", estimates])
    table("Jobs on one thread", ["Job", "Frequencies", "Time", "Memory", "Worst estimates"], rows)


def threads(bench: Bench) -> None:
    rows = []
    for name in ON_TWO_THREADS:
        one, two = (bench.solve(*shlex.split(JOBS[name]), threads=count) for count in (1, 2))
        same = "identical" if one.results["frequencies"] == two.results["frequencies"] else "differ"
        rows.append([name, f"{one.clock:.1f} s", f"{two.clock:.1f} s", f"{one.clock / two.clock:.2f}", same])
    table("Threads, by the clock", ["Job", "One", "Two", "Ratio", "Results"], rows)


def size(bench: Bench) -> None:
    rows = []
    for cells in 6250, 62500:
        mesh, scale = bench.scratch / f"{cells}.msh", (1020 / cells) ** 0.5
        command = ["gmsh", "-2", "-bin", "-clscale", scale, RECTANGLE.with_suffix(".geo"), "-o", mesh]
        subprocess.run(list(map(str, command)), check=True, capture_output=True)
        timing = bench.solve(mesh, "--order", 4, "--omega", SWEEP)
        counts = [timing.results["mesh"]["cells"], timing.results["unknowns"]]
        rows.append([*counts, f"{timing.processor:.1f} s", f"{timing.megabytes:.0f} MB"])
    table("Large meshes, at order 4 and 100 frequencies", ["Cells", "Unknowns", "Time", "Memory"], rows)


def capytaine(bench: Bench) -> None:
    ours = bench.solve(*shlex.split(BUOY))
    entries = ours.results["frequencies"]
    stride = len(entries) / CAPYTAINE_FREQUENCIES
    omegas = ",".join(repr(entries[int((i + 0.5) * stride)]["omega"]) for i in range(CAPYTAINE_FREQUENCIES))
    panels = peer("capytaine_sweep.py", "buoy", "--panels", 38, "--sectors", 96, "--omega", omegas)
    seconds = stride * panels.processor

    def heave(timing: Timing) -> list[float]:
        by_omega = {entry["omega"]: entry["added_mass"][1][1] for entry in timing.results["frequencies"]}
        return [by_omega[float(omega)] for omega in omegas.split(",")]

    exact = heave(bench.solve(*shlex.split(BUOY), "--omega", omegas, "--tolerance", 1e-8))
    rows = []
    for name, timing, total in ("xfem", ours, ours.processor), ("Capytaine", panels, seconds):
        error = max(abs(found / wanted - 1) for found, wanted in zip(heave(timing), exact, strict=True))
        rows.append([name, timing.results["unknowns"], f"{total:.1f} s", f"{total / ours.processor:.0f}", f"{error:.0e}"])
    table(f"The buoy at {len(entries)} frequencies", ["Solver", "Unknowns", "Time", "Ratio", "Error"], rows)


def ngsolve(bench: Bench) -> None:
    def both(omega: str) -> list[Timing]:
        arguments = [RECTANGLE, "--order", 4, "--omega", omega]
        return [bench.solve(*arguments), peer("ngsolve_sweep.py", "mesh", *arguments, "--threads", 1)]

    case = compare.load(RECTANGLE.with_suffix(".json"))
    timed = both(SWEEP)
    checked = both(",".join(repr(entry["omega"]) for entry in case["frequencies"]))
    shared = {"added_mass", "damping", "excitation", "mean_force.heave"}
    rows = []
    for name, timing, check in zip(("xfem", "NGSolve"), timed, checked, strict=True):
        errors = [error for error in compare.errors(case, check.results) if error.quantity in shared]
        worst = [max(error.value for error in errors if error.kind == kind) for kind in ("linear", "mean_force")]
        ratio = timing.processor / timed[0].processor
        rows.append([name, f"{timing.processor:.2f} s", f"{ratio:.0f}", *(f"{error:.0e}" for error in worst)])
    table("A rectangle at 100 frequencies", ["Solver", "Time", "Ratio", "Linear error", "Mean force's error"], rows)


def main() -> None:
    # A child's peak memory counts its parent's, so the parts that state memory come first.
    parts = {part.__name__: part for part in (jobs, size, threads, capytaine, ngsolve)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("xfem", type=Path)
    parser.add_argument("--only", default=",".join(parts))
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    if unknown := set(args.only.split(",")) - set(parts):
        parser.error(f"--only takes {', '.join(parts)}, not {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as scratch:
        for name in args.only.split(","):
            parts[name](Bench(args.xfem.resolve(), Path(scratch), args.repeats))


if __name__ == "__main__":
    main()
