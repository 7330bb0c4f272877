"""What the tests share: the example files, the command, and a comparison of two runs."""

import json
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

import numpy as np

import xfem

ROOT = Path(__file__).resolve().parents[2]
COARSE = ROOT / "tests/data/coarse.msh"
COMMAND = Path(sysconfig.get_path("scripts"), "xfem")

# A stable floating box, whose roll is damped enough to get no warning.
AFLOAT = {"mass": "auto", "cog": [0, -0.6], "damping_ratio": {"roll": 0.05}}


def command(*words: object, cwd: Path) -> str:
    """What the wheel's command prints."""
    done = subprocess.run([COMMAND, *map(str, words)], cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def results_of_command(*words: object, cwd: Path) -> dict[str, Any]:
    return without_times(
        json.loads(command("solve", *words, "--json", "--fields", "none", cwd=cwd))
    )


def without_times(results: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in results.items() if key != "seconds"}


def assert_agree(found: xfem.Run, wanted: xfem.Run) -> None:
    """Two runs have the same results and warnings, within the sum of their error estimates.

    At each frequency that both have, an error is relative to the largest entry of its quantity.
    """
    assert [it.code for it in found.warnings] == [it.code for it in wanted.warnings]
    assert set(found.dataset.data_vars) == set(wanted.dataset.data_vars)
    shared = np.intersect1d(found.dataset.omega, wanted.dataset.omega)
    assert len(shared) >= min(20, wanted.dataset.sizes["omega"])
    one, other = (run.dataset.sel(omega=shared) for run in (found, wanted))
    for name, estimate in [
        ("added_mass", "error_estimate_linear"),
        ("excitation", "error_estimate_linear"),
        ("rao", "error_estimate_linear"),
        ("floating_mean_force", "error_estimate_mean_force"),
        ("significant_motion", "sea_error_estimate"),
        ("sea_absorbed_power", "sea_error_estimate"),
        ("sea_mean_force", "sea_error_estimate"),
    ]:
        if name in other:
            within = [dim for dim in other[name].dims if dim not in other[estimate].dims]
            gap = abs(one[name] - other[name]).max(within)
            allowed = (one[estimate] + other[estimate]) * abs(other[name]).max(within)
            assert (gap <= allowed).all(), f"{name}: {(gap / allowed).max().item()}"
