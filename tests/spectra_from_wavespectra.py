#!/usr/bin/env python3
"""Run the manual's recipe for other instruments' spectra, and give its table to xfem.

    python tests/spectra_from_wavespectra.py target/debug/xfem
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import xarray
from numpy.testing import assert_allclose
from wavespectra import SpecDataset

ROOT = Path(__file__).resolve().parent.parent
XFEM = str(Path(sys.argv[1]).resolve())
MANUAL = (ROOT / "docs/irregular-seas.md").read_text(encoding="utf-8")
RECIPE = MANUAL.split("### Other instruments")[1].split("```python\n")[1].split("```")[0]

# A triangle in m²/Hz against Hz, whose area gives a significant height of 2 m.
FREQUENCIES = [0.1, 0.15, 0.2, 0.25, 0.3]
DENSITIES = np.array([0, 1.25, 2.5, 1.25, 0])


def write_triaxys(path: Path) -> list[float]:
    """Each of these writes an instrument's file, and gives the significant heights of its seas."""
    header = [
        "TRIAXYS BUOY DATA REPORT",
        "TYPE = NON-DIRECTIONAL SPECTRUM",
        "DATE = 2024-01-05 06:00(UTC)",
        "NUMBER OF FREQUENCIES = 5",
        "INITIAL FREQUENCY (Hz) = 0.100",
        "FREQUENCY SPACING (Hz) = 0.050",
        "COLUMN 1 = FREQUENCY (Hz)",
        "COLUMN 2 = SPECTRAL DENSITY (M^2/Hz)",
    ]
    rows = [f"{frequency} {density}" for frequency, density in zip(FREQUENCIES, DENSITIES)]
    path.write_text("\n".join(header + rows) + "\n")
    return [2.0]


def write_spotter(path: Path) -> list[float]:
    lines = []
    for hour, share in enumerate([1, 0.25]):
        record = {"Epoch Time": 1704434400.0 + 3600 * hour, "Latitude (deg)": 50, "Longitude (deg)": 2}
        bands = {"f": FREQUENCIES, "varianceDensity": share * DENSITIES}
        constants = {"df": 0.05, "a1": 0.8, "b1": 0, "a2": 0.5, "b2": 0, "direction": 270, "directionalSpread": 30}
        for name, values in (bands | {name: [value] * 5 for name, value in constants.items()}).items():
            record |= {f"{name}_{index}": value for index, value in enumerate(values)}
        lines.append(",".join(map(str, record.values())))
    path.write_text("\n".join([",".join(record), *lines]) + "\n")
    return [2.0, 1.0]


def write_swan_2d(path: Path) -> list[float]:
    directions = np.arange(0.0, 360.0, 30.0)
    density = np.outer(DENSITIES, 1 + np.cos(np.radians(directions))) / 360
    dataset = xarray.Dataset(
        {"efth": (["time", "site", "freq", "dir"], [[density, 0.25 * density]])},
        {"time": [np.datetime64("2024-01-05T06:00", "ns")], "site": [1, 2], "freq": FREQUENCIES, "dir": directions},
    )
    SpecDataset(dataset.assign(lon=("site", [2.0, 3.1]), lat=("site", [50.0, 50.7]))).to_swan(str(path))
    return [2.0, 1.0]


def solve(spectrum: str, folder: Path) -> subprocess.CompletedProcess[str]:
    quickly = "--omega 0.6:1.9:14 --order 2 --no-estimate --fields none --json".split()
    command = [XFEM, "solve", str(ROOT / "tests/data/coarse.msh"), "--spectrum", spectrum, *quickly]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


for reader, name, write in [
    ("read_spotter", "buoy.csv", write_spotter),
    ("read_triaxys", "buoy.NONDIRSPEC", write_triaxys),
    ("read_swan", "model.sp2", write_swan_2d),
]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        heights = write(folder / name)
        refusal = solve(name, folder)
        assert refusal.returncode != 0 and "wavespectra" in refusal.stderr, refusal.stderr
        recipe = RECIPE.replace('read_spotter("buoy.csv")', f'{reader}("{name}")')
        subprocess.run([sys.executable, "-c", recipe], cwd=folder, check=True)
        run = solve("seas.csv", folder)
        assert run.returncode == 0, run.stderr
        # SWAN's 2D files keep four digits.
        assert_allclose([sea["hs"] for sea in json.loads(run.stdout)["seas"]], heights, rtol=1e-4)
print("3 passed, 0 failed")
