#!/usr/bin/env pvpython
"""Open the fields in ParaView, and check their values at known points.

    xvfb-run pvpython tests/fields_in_paraview.py target/debug/xfem
"""

import cmath
import json
import math
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from paraview import simple

ROOT = Path(__file__).resolve().parent.parent
XFEM = sys.argv[1]
RHO, G = 1025.0, 9.81


def solve(mesh: str, options: str, out: Path) -> tuple[Any, Any]:
    command = [XFEM, "solve", str(ROOT / "meshes" / mesh), *options.split()]
    subprocess.run([*command, "--quiet", "--out", str(out)], check=True)
    results = json.loads((out / "results.json").read_text())
    return results, simple.PVDReader(FileName=str(out / "fields.pvd"))


def fetch(source: Any, time: float) -> Any:
    simple.GetAnimationScene().TimeKeeper.Time = time
    source.UpdatePipeline(time)
    return source.GetClientSideObject().GetOutputDataObject(0)


def probe(reader: Any, time: float, x: float, y: float, name: str) -> list[complex]:
    location = simple.ProbeLocation(Input=reader, ProbeType="Fixed Radius Point Source")
    location.ProbeType.Center = [x, y, 0]
    data = fetch(location, time).GetPointData()
    assert data.GetArray("vtkValidPointMask").GetTuple1(0), (x, y)
    real, imaginary = (data.GetArray(f"{name}_{part}").GetTuple(0) for part in ("re", "im"))
    return [complex(*parts) for parts in zip(real, imaginary)]


def assert_near(value: complex, wanted: complex, share: float) -> None:
    assert abs(value - wanted) <= share * abs(wanted), (value, wanted)


def assert_sound(reader: Any, times: list[float]) -> None:
    assert list(reader.GetProperty("TimestepValues")) == times
    for time in times:
        grid = fetch(reader, time)
        data = grid.GetPointData()
        assert data.GetNumberOfArrays() >= 3 * 9
        for array in map(data.GetArray, range(data.GetNumberOfArrays())):
            assert array.GetNumberOfComponents() == (3 if "velocity" in array.GetName() else 1)
            assert all(math.isfinite(array.GetValue(i)) for i in range(array.GetNumberOfValues()))
        assert grid.GetCellData().GetArray("enriched").GetRange() == (0, 1)


def rectangle(out: Path) -> None:
    options = "--omega 2,3,inf --fields all --order 4 --mass auto --probe 2.3,-0.7"
    results, reader = solve("rectangle.msh", options, out)
    assert_sound(reader, [2, 3, 6])
    for row in results["frequencies"][:2]:
        omega = row["omega"]
        for problem in "heave", "roll", "fixed", "floating":
            wanted = complex(*row["probes"][0][problem]["pressure"])
            assert_near(probe(reader, omega, 2.3, -0.7, f"{problem}_pressure")[0], wanted, 2e-3)
        # The water under the bottom moves with the body, which heaves by 1 m.
        assert_near(probe(reader, omega, 0.3, -1, "heave_velocity")[1], 1j * omega, 2e-3)
    # Far enough downstream, the surface holds the transmitted wave alone.
    row = results["frequencies"][1]
    wave = complex(*row["transmission"]) * cmath.exp(-7j * row["wavenumber"])
    assert abs(probe(reader, 3, 7, 0, "fixed_pressure")[0] / (RHO * G) - wave) < 0.01
    # At infinite frequency the potential vanishes on the surface.
    assert abs(probe(reader, 6, 3, 0, "heave_potential")[0]) < 1e-6

    cells = simple.IntegrateVariables(Input=reader)
    area = fetch(cells, 2).GetCellData().GetArray("Area").GetValue(0)
    assert_near(area, results["mesh"]["area"], 1e-9)


def half_model(out: Path) -> None:
    _, reader = solve("moonpool.msh", "--omega 1", out)
    assert_sound(reader, [1])
    left, right = (probe(reader, 1, x, -4, "sway_potential")[0] for x in (-7, 7))
    assert_near(left, -right, 1e-3)


def viewer_animates(results: Path) -> None:
    sys.argv = ["view_fields.py", str(results), "--save", str(results / "picture.png")]
    runpy.run_path(str(ROOT / "scripts/view_fields.py"), run_name="__main__")
    assert (results / "picture.png").stat().st_size > 10_000
    instant, scene = simple.FindSource("instant"), simple.GetAnimationScene()
    ranges = []
    for time in 0.0, 0.5:
        scene.AnimationTime = time
        instant.UpdatePipeline()
        ranges.append(instant.PointData["pressure"].GetRange())
    assert_near(ranges[1][1], -ranges[0][0], 1e-6)
    assert simple.FindSource("clock").Text == "t = 0.50 T"


def viewer_labels_an_amplitude(results: Path) -> None:
    options = "--problem roll --quantity speed --amplitude --heading 25 --omega 3 --save"
    sys.argv = ["view_fields.py", str(results), *options.split(), str(results / "speed.png")]
    runpy.run_path(str(ROOT / "scripts/view_fields.py"), run_name="__main__")
    caption = simple.FindSource("caption").Text
    for words in "Speed amplitude", "forced in roll by 1 rad", "3 rad/s", "heading 30°":
        assert words in caption, caption
    instant = simple.FindSource("instant")
    assert Path(instant.Input.FileName[0]).name == "fields_0004.vtu"
    shown, array = instant.PointData["speed_amplitude"], instant.PointData["roll_speed_amplitude"]
    assert shown.GetRange() == array.GetRange()


with tempfile.TemporaryDirectory() as scratch:
    viewed = Path(scratch, "viewed")
    solve("rectangle.msh", "--omega 2,3 --heading 0,30", viewed)
    viewer_animates(viewed)
    for name in "instant", "caption":
        simple.RenameSource(f"earlier {name}", simple.FindSource(name))
    viewer_labels_an_amplitude(viewed)
    rectangle(Path(scratch, "rectangle"))
    half_model(Path(scratch, "half"))
print("4 passed, 0 failed")
