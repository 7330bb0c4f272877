#!/usr/bin/env pvpython
"""Show a result of `xfem solve` in ParaView, and animate one wave period.

    pvpython scripts/view_fields.py rectangle-results --problem heave --quantity speed

Without --save it plays the period in a window. The fields of a half model are already whole.
"""

import argparse
import csv
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from paraview import servermanager, simple

FRAMES = 36
SIZE = (1200, 700)

# For each quantity: its value at a phase, its greatest value, its unit and its colour map.
QUANTITIES = {
    "pressure": (
        "{p}_pressure_re*cos({phase}) - {p}_pressure_im*sin({phase})",
        "sqrt({p}_pressure_re^2 + {p}_pressure_im^2)",
        "Pa",
        "Cool to Warm",
    ),
    "speed": (
        "mag({p}_velocity_re*cos({phase}) - {p}_velocity_im*sin({phase}))",
        "sqrt(mag({p}_velocity_re)^2 + mag({p}_velocity_im)^2)",
        "m/s",
        "Viridis (matplotlib)",
    ),
    "mean_pressure": ("{p}_mean_pressure", "abs({p}_mean_pressure)", "Pa", "Inferno (matplotlib)"),
}

# ParaView runs this at each frame, also from a saved state.
CUE = """
from paraview import simple
def start_cue(cue): pass
def end_cue(cue): pass
def tick(cue):
    simple.FindSource("instant").Function = {formula!r}.format(phase=6.283185307 * cue.GetClockTime())
"""


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("results", type=Path, help="the output directory")
    parser.add_argument(
        "--omega", type=float, help="the nearest is shown [default: the middle one]"
    )
    parser.add_argument("--problem", help="a mode, fixed or floating [default: the one in waves]")
    parser.add_argument("--quantity", choices=QUANTITIES, default="pressure")
    parser.add_argument("--save", type=Path, help="a picture (.png), film (.ogv) or state (.pvsm)")
    return parser.parse_args()


def open_frequency(results: Path, wanted: float | None) -> tuple[float, Any]:
    collection = results / "fields.pvd"
    if not collection.exists():
        sys.exit(f"{collection} is missing; solve without --fields none")
    # Of a body of revolution, the first part is the meshed half plane.
    listed = ElementTree.parse(collection).iter("DataSet")
    entries = [entry for entry in listed if entry.get("part", "0") == "0"]
    files = {float(entry.attrib["timestep"]): entry.attrib["file"] for entry in entries}
    target = sorted(files)[len(files) // 2] if wanted is None else wanted
    omega = min(files, key=lambda other: abs(other - target))
    reader = simple.XMLUnstructuredGridReader(FileName=[str((results / files[omega]).resolve())])
    reader.UpdatePipeline()
    return omega, reader


def choose_problem(reader: Any, wanted: str | None) -> str:
    suffix = "_mean_pressure"
    names = [array.GetName() for array in reader.PointData]
    problems = [name.removesuffix(suffix) for name in names if name.endswith(suffix)]
    choices = [wanted.replace(".", "_")] if wanted else ["floating", "fixed", *problems]
    for choice in choices:
        if choice in problems:
            return choice
    sys.exit(f"there is no problem '{wanted}'; choose from {', '.join(problems)}")


def colour_limit(reader: Any, envelope: str) -> float:
    """A high percentile, since the speed at a sharp corner is unbounded."""
    source = simple.Calculator(Input=reader, Function=envelope, ResultArrayName="envelope")
    array = servermanager.Fetch(source).GetPointData().GetArray("envelope")
    values = sorted(array.GetValue(i) for i in range(array.GetNumberOfTuples()))
    simple.Delete(source)
    return float(values[int(0.98 * len(values))]) or 1.0


def outlines(results: Path) -> list[list[float]]:
    """The x, y and z along each body and wall. A plate has no area, so nothing else shows it."""
    profiles = results / "pressure.csv"
    rows = (
        list(csv.DictReader(profiles.read_text("utf-8").splitlines())) if profiles.exists() else []
    )
    pieces: list[list[float]] = []
    for row in rows:
        if any(row[key] != rows[0][key] for key in ("omega [rad/s]", "problem")):
            break
        if float(row["s [m]"]) == 0:
            pieces.append([])
        pieces[-1] += [float(row["x [m]"]), float(row["y [m]"]), 0]
    return pieces


def main() -> None:
    arguments = parse()
    omega, reader = open_frequency(arguments.results, arguments.omega)
    problem, quantity = choose_problem(reader, arguments.problem), arguments.quantity
    formula, envelope, unit, colour_map = QUANTITIES[quantity]
    formula = formula.replace("{p}", problem)
    limit = colour_limit(reader, envelope.format(p=problem))

    view = simple.CreateRenderView(ViewSize=SIZE, InteractionMode="2D", OrientationAxesVisibility=0)
    view.UseColorPaletteForBackground, view.Background = 0, [1, 1, 1]
    instant = simple.Calculator(registrationName="instant", Input=reader, ResultArrayName=quantity)
    instant.Function = formula.format(phase=0)
    display = simple.Show(instant, view)
    simple.ColorBy(display, ("POINTS", quantity))
    display.Ambient, display.Diffuse = 1, 0
    colours = simple.GetColorTransferFunction(quantity)
    colours.ApplyPreset(colour_map, True)
    colours.AutomaticRescaleRangeMode = "Never"
    low, high = 0 if quantity == "speed" else -limit, 0 if quantity == "mean_pressure" else limit
    colours.RescaleTransferFunction(low, high)
    display.SetScalarBarVisibility(view, True)
    bar = simple.GetScalarBar(colours, view)
    bar.Title, bar.ComponentTitle = f"{problem}, {omega:.3g} rad/s: {quantity} [{unit}]", ""
    bar.TitleColor = bar.LabelColor = [0, 0, 0]
    bar.WindowLocation, bar.Position, bar.ScalarBarLength = "Any Location", [0.88, 0.15], 0.7
    bar.AddRangeLabels = 0
    for points in outlines(arguments.results):
        line = simple.Show(simple.PolyLineSource(Points=points), view, LineWidth=2)
        line.AmbientColor = line.DiffuseColor = [0, 0, 0]

    # The waves are at the top, so in deep water the bed is left out of view.
    simple.Render(view)
    left, right, bottom, top = reader.GetDataInformation().GetBounds()[:4]
    half_height = 0.64 * (right - left) * SIZE[1] / SIZE[0]
    if arguments.results.joinpath("elevation.csv").exists():
        middle = max(0.5 * (top + bottom), top - 0.8 * half_height)
    else:
        middle, half_height = 0.5 * (top + bottom), max(half_height, 0.55 * (top - bottom))
    centre = [0.5 * (left + right) + 0.08 * (right - left), middle]
    view.CameraFocalPoint, view.CameraPosition = [*centre, 0], [*centre, 4 * half_height]
    view.CameraParallelScale = half_height

    scene = simple.GetAnimationScene()
    scene.PlayMode, scene.NumberOfFrames = "Sequence", FRAMES
    scene.StartTime, scene.EndTime = 0, 1 - 1 / FRAMES
    scene.Cues.append(simple.PythonAnimationCue(Script=CUE.format(formula=formula)))

    if arguments.save is None:
        scene.Play()
        simple.Interact(view)
    elif arguments.save.suffix == ".pvsm":
        simple.AssignViewToLayout(view, simple.CreateLayout())
        simple.SaveState(str(arguments.save))
    elif arguments.save.suffix == ".png":
        simple.SaveScreenshot(str(arguments.save), view, ImageResolution=SIZE)
    else:
        simple.SaveAnimation(str(arguments.save), view, ImageResolution=SIZE, FrameRate=18)


if __name__ == "__main__":
    main()
