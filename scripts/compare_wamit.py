#!/usr/bin/env python3
"""Compare the files of `--export wamit` with WAMIT's own for three published bodies.

    scripts/compare_wamit.py target/release/xfem FOLDER

FOLDER holds NAME.msh and WAMIT's NAME.1, NAME.3 and NAME.hst for each body of docs/validation.md.
A gap is the largest difference over that coefficient's peak, in percent.
"""

import argparse
import math
import subprocess
import sys
import tempfile
from pathlib import Path

OPTIONS = {
    "oc3_spar": "--gravity 9.80665",
    "wecsim_sphere": "--centre 0,-2",
    "wecsim_cylinder": "",
}
# WAMIT's gaps to converged finite elements, in surge, heave and pitch, to the digits known.
KNOWN_GAPS = {
    "oc3_spar": {"A": "0.03 0.9 0.06", "B": "0.3 0.3 0.1", "X": "0.2 0.2 0.02"},
    "wecsim_sphere": {"A": "0.2 0.08", "B": "0.3 0.3", "X": "0.2 0.06"},
    "wecsim_cylinder": {"A": "0.5 1.5 2.6", "B": "0.1 1.6 1.3", "X": "0.2 0.4 0.8"},
}
# WAMIT's polygons have up to 0.28% too little waterplane, and twice that too little inertia.
HYDROSTATIC_GAP = 0.6
MODES = [1, 3, 5]

Rows = list[list[float]]


def read(path: Path) -> Rows:
    return [[float(word) for word in line.split()] for line in path.read_text().splitlines()]


def series(radiation: Rows, excitation: Rows, quantity: str, mode: int) -> list[complex]:
    """One coefficient at heading 0, by rising period, without the limits."""
    if quantity == "X":
        return [complex(*row[5:7]) for row in sorted(excitation) if row[1:3] == [0, mode]]
    rows = [row for row in sorted(radiation) if row[0] > 0 and row[1:3] == [mode, mode]]
    return [row[3] if quantity == "A" else row[4] / row[0] for row in rows]


def gap(ours: list[complex], theirs: list[complex]) -> float:
    return 100 * max(abs(a - b) for a, b in zip(ours, theirs, strict=True)) / max(map(abs, ours))


def compare(xfem: str, folder: Path, name: str, out: Path) -> bool:
    theirs = [read(folder / f"{name}.{ending}") for ending in ("1", "3", "hst")]
    periods = ",".join(map(str, sorted({row[0] for row in theirs[1]})))
    options = f"--axisymmetric --export wamit --fields none --quiet {OPTIONS[name]}".split()
    mesh = str(folder / f"{name}.msh")
    subprocess.run([xfem, "solve", mesh, *options, "--period", periods, "--out", out], check=True)
    ours = [read(out / f"wamit.{ending}") for ending in ("1", "3", "hst")]

    agrees = True
    for quantity, known_gaps in KNOWN_GAPS[name].items():
        for mode, known in zip(MODES, known_gaps.split()):
            found = gap(*(series(files[0], files[1], quantity, mode) for files in (ours, theirs)))
            half_a_digit = 0.5 * math.pow(10, -len(known.split(".")[1]))
            agrees &= found <= float(known) + half_a_digit
            print(f"{name} {quantity}{mode}: {found:.3f}%, known {known}%")
    for mode in 3, 5:
        own, other = (
            next(row[2] for row in files[2] if row[:2] == [mode, mode]) for files in (ours, theirs)
        )
        found = gap([own], [other])
        agrees &= found <= HYDROSTATIC_GAP
        print(f"{name} C{mode}: {found:.3f}%")
    return agrees


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("xfem")
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        failed = [
            name
            for name in OPTIONS
            if not compare(arguments.xfem, arguments.folder, name, Path(scratch, name))
        ]
    if failed:
        sys.exit(f"beyond the known gaps: {', '.join(failed)}")


if __name__ == "__main__":
    main()
