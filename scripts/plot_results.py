#!/usr/bin/env python3
"""Plot added mass, damping and excitation from a results.json. Needs matplotlib."""

import argparse
import json
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt

DASHES = ["-", "--", ":", "-."]
MARKERS = "os^Dv"
# Words, symbol, and the unit for a whole body: of a translation, and of a rotation.
QUANTITIES = {
    "added_mass": ("Added mass", "$A$", "kg", "kg·m²"),
    "damping": ("Damping", "$B$", "kg/s", "kg·m²/s"),
    "excitation": ("Excitation", "$|X|$", "N", "N·m"),
}


def value(row: Any, key: str, mode: int) -> float:
    return abs(complex(*row[key][mode])) if key == "excitation" else float(row[key][mode][mode])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="a results.json")
    parser.add_argument("picture", nargs="?", help="a file to save to, in place of a window")
    arguments = parser.parse_args()

    results = json.loads(arguments.results.read_text(encoding="utf-8"))
    rows = [row for row in results["frequencies"] if row["omega"] != "inf"]
    rows.sort(key=lambda row: row["omega"])
    if not rows or not results["modes"]:
        parser.error("these results have no body, or no finite frequency")
    headings = list(dict.fromkeys(row.get("heading") for row in rows))
    per_length = "" if results["settings"].get("axisymmetric") else "/m"

    # Rotations have other units, so they get the second row.
    figure, grid = plt.subplots(2, 3, figsize=(12, 7), layout="constrained")
    for rotations, panels in enumerate(grid):
        modes = [i for i in range(len(results["modes"])) if (i % 3 == 2) == rotations]
        curves = [(mode, heading) for mode in modes for heading in headings]
        for panel, (key, (words, symbol, *units)) in zip(panels, QUANTITIES.items()):
            for number, (mode, heading) in enumerate(curves):
                own = [row for row in rows if row.get("heading") == heading and key in row]
                name = results["modes"][mode].replace("_", " ").replace(".", ", ")
                panel.plot(
                    [row["omega"] for row in own],
                    [value(row, key, mode) for row in own],
                    label=name if heading is None else f"{name}, heading {heading:g}°",
                    linestyle=DASHES[number % len(DASHES)],
                    marker=MARKERS[number % len(MARKERS)],
                    markersize=4,
                    markevery=1 + len(own) // 20,
                )
            unit = units[rotations] + per_length + (" per m" if key == "excitation" else "")
            panel.set(xlabel=r"Frequency $\omega$ [rad/s]", ylabel=f"{words} {symbol} [{unit}]")
        panels[0].legend()

    if arguments.picture:
        figure.savefig(arguments.picture)
    else:
        plt.show()


if __name__ == "__main__":
    main()
