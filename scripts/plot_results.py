#!/usr/bin/env python3
"""Plot added mass, damping and excitation from a results.json. Needs matplotlib."""

import argparse
import json
from pathlib import Path

import matplotlib.pyplot as plt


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
    omega = [row["omega"] for row in rows]

    figure, (mass, damping, force) = plt.subplots(1, 3, figsize=(13, 4), layout="constrained")
    for i, mode in enumerate(results["modes"]):
        mass.plot(omega, [row["added_mass"][i][i] for row in rows], label=mode)
        damping.plot(omega, [row["damping"][i][i] for row in rows])
        force.plot(omega, [abs(complex(*row["excitation"][i])) for row in rows])
    mass.set(title="Added mass", xlabel="ω [rad/s]", ylabel="kg/m; roll kg·m²/m")
    damping.set(title="Damping", xlabel="ω [rad/s]", ylabel="kg/s/m; roll kg·m²/s/m")
    force.set(title="Excitation by 1 m of amplitude", xlabel="ω [rad/s]", ylabel="N/m; roll N·m/m")
    mass.legend()

    if arguments.picture:
        figure.savefig(arguments.picture)
    else:
        plt.show()


if __name__ == "__main__":
    main()
