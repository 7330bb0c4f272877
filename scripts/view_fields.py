#!/usr/bin/env pvpython
"""Show a result of `xfem solve` in ParaView: one wave period, or an amplitude.

    pvpython scripts/view_fields.py rectangle-results --problem heave --quantity speed

Without --save it opens a window. The fields of a half model are already whole.
"""

import argparse
import csv
import json
import math
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from paraview import servermanager, simple

FRAMES = 36
SIZE = (1200, 700)


@dataclass
class Quantity:
    words: str
    unit: str
    colour_map: str
    # The array whose size sets the colours, and their ends as shares of that size.
    array: str
    ends: tuple[int, int]
    # Its value at a phase, if it changes in time.
    formula: str | None = None


VIRIDIS = "Viridis (matplotlib)"
QUANTITIES = {
    "pressure": Quantity(
        "Dynamic pressure",
        "Pa",
        "Cool to Warm",
        "pressure_amplitude",
        (-1, 1),
        "{p}_pressure_re*cos({phase}) - {p}_pressure_im*sin({phase})",
    ),
    "speed": Quantity(
        "Speed",
        "m/s",
        VIRIDIS,
        "speed_amplitude",
        (0, 1),
        "mag({p}_velocity_re*cos({phase}) - {p}_velocity_im*sin({phase}))",
    ),
    "pressure_amplitude": Quantity("Pressure amplitude", "Pa", VIRIDIS, "pressure_amplitude", (0, 1)),
    "speed_amplitude": Quantity("Speed amplitude", "m/s", VIRIDIS, "speed_amplitude", (0, 1)),
    "mean_pressure": Quantity("Mean pressure", "Pa", "Inferno (matplotlib)", "mean_pressure", (-1, 0)),
}

# ParaView runs this at each frame, also from a saved state.
CUE = """
from paraview import simple
def start_cue(cue): pass
def end_cue(cue): pass
def tick(cue):
    turns = cue.GetClockTime()
    simple.FindSource("instant").Function = {formula!r}.format(phase=6.283185307 * turns)
    simple.FindSource("clock").Text = "t = %.2f T" % turns
"""


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("results", type=Path, help="the output directory")
    parser.add_argument(
        "--omega", type=float, help="the nearest is shown [default: the middle one]"
    )
    parser.add_argument("--heading", type=float, default=0, help="the nearest is shown")
    parser.add_argument("--problem", help="a mode, fixed or floating [default: the one in waves]")
    parser.add_argument("--quantity", choices=QUANTITIES, default="pressure")
    parser.add_argument("--amplitude", action="store_true", help="of the pressure or the speed")
    parser.add_argument("--save", type=Path, help="a picture (.png), film (.ogv) or state (.pvsm)")
    arguments = parser.parse_args()
    if arguments.amplitude and arguments.quantity == "mean_pressure":
        parser.error("a mean pressure has no amplitude")
    if arguments.amplitude and not arguments.quantity.endswith("_amplitude"):
        arguments.quantity += "_amplitude"
    return arguments


def open_wave(arguments: argparse.Namespace) -> tuple[Any, Any]:
    """The entry of the results that is nearest to what was asked for, and its fields."""
    directory = arguments.results
    if not (directory / "fields.pvd").exists():
        sys.exit(f"{directory / 'fields.pvd'} is missing; solve without --fields none")
    entries = json.loads((directory / "results.json").read_text("utf-8"))["frequencies"]
    # Of a body of revolution, these files hold the meshed half plane.
    waves = [(entry, directory / f"fields_{i + 1:04}.vtu") for i, entry in enumerate(entries)]
    waves = [(entry, file) for entry, file in waves if file.exists()]
    omegas = sorted({float(entry["omega"]) for entry, _ in waves})
    wanted = omegas[(len(omegas) - 1) // 2] if arguments.omega is None else arguments.omega

    def distance(wave: tuple[Any, Path]) -> tuple[float, float]:
        omega, heading = float(wave[0]["omega"]), wave[0].get("heading", 0)
        return abs(heading - arguments.heading), 0 if omega == wanted else abs(omega - wanted)

    entry, file = min(waves, key=distance)
    reader = simple.XMLUnstructuredGridReader(FileName=[str(file.resolve())])
    reader.UpdatePipeline()
    return entry, reader


def choose_problem(reader: Any, wanted: str | None) -> str:
    suffix = "_speed_amplitude"
    names = [array.GetName() for array in reader.PointData]
    problems = [name.removesuffix(suffix) for name in names if name.endswith(suffix)]
    if not problems:
        sys.exit("these fields are from an earlier release and have no amplitudes; solve again")
    choices = [wanted.replace(".", "_")] if wanted else ["floating", "fixed", *problems]
    for choice in choices:
        if choice in problems:
            return choice
    sys.exit(f"there is no problem '{wanted}'; choose from {', '.join(problems)}")


def caption(quantity: Quantity, problem: str, entry: Any) -> str:
    """What is shown, what drives it, and at which frequency. ParaView's fonts have no Greek."""
    omega = float(entry["omega"])
    body, _, mode = problem.rpartition("_")
    unit = "rad" if mode in ("roll", "pitch") else "m"
    if problem in ("fixed", "floating"):
        cause = f"{'held' if problem == 'fixed' else 'floating'} in a wave of amplitude 1 m"
    else:
        if math.isinf(omega):
            unit += "/s²" if quantity.array == "pressure_amplitude" else "/s"
        cause = f"{body or 'the body'} forced in {mode} by 1 {unit}"
    wave = f"frequency {omega:.4g} rad/s, period T = {math.tau / omega:.4g} s"
    if math.isinf(omega):
        wave = "infinite frequency or unbounded fluid"
    if "heading" in entry:
        wave += f", heading {entry['heading']:g}°"
    return f"{quantity.words}: {cause}\n{wave}"


def colour_limit(reader: Any, name: str) -> float:
    """A high percentile by area, since the speed at a sharp corner is unbounded."""
    averages = simple.PointDatatoCellData(Input=reader)
    sizes = simple.CellSize(Input=averages)
    data = servermanager.Fetch(sizes).GetCellData()
    values, areas = data.GetArray(name), data.GetArray("Area")
    count = areas.GetNumberOfTuples()
    cells = sorted((abs(values.GetValue(i)), areas.GetValue(i)) for i in range(count))
    simple.Delete(sizes)
    simple.Delete(averages)
    # By the root of the area, as neither a wide, still sea nor the rings at a corner must decide.
    left_out = 0.005 * sum(math.sqrt(area) for _, area in cells)
    while left_out > 0 and len(cells) > 1:
        left_out -= math.sqrt(cells.pop()[1])
    return float(cells[-1][0]) or 1.0


def outlines(results: Path) -> list[list[float]]:
    """The x, y and z along each body and wall. A plate has no area, so nothing else shows it."""
    profiles = results / "pressure.csv"
    rows = (
        list(csv.DictReader(profiles.read_text("utf-8").splitlines())) if profiles.exists() else []
    )
    pieces: list[list[float]] = []
    for row in rows:
        keys = "omega [rad/s]", "heading [deg]", "problem"
        if any(row.get(key) != rows[0].get(key) for key in keys):
            break
        if float(row["s [m]"]) == 0:
            pieces.append([])
        pieces[-1] += [float(row["x [m]"]), float(row["y [m]"]), 0]
    return pieces


def colour(source: Any, view: Any, name: str, quantity: Quantity, limit: float) -> None:
    display = simple.Show(source, view)
    simple.ColorBy(display, ("POINTS", name))
    display.Ambient, display.Diffuse = 1, 0
    colours = simple.GetColorTransferFunction(name)
    colours.ApplyPreset(quantity.colour_map, True)
    colours.AutomaticRescaleRangeMode = "Never"
    colours.RescaleTransferFunction(*(end * limit for end in quantity.ends))
    display.SetScalarBarVisibility(view, True)
    bar = simple.GetScalarBar(colours, view)
    bar.Title, bar.ComponentTitle = f"{quantity.words} [{quantity.unit}]", ""
    bar.TitleColor = bar.LabelColor = [0, 0, 0]
    bar.WindowLocation, bar.Position, bar.ScalarBarLength = "Any Location", [0.88, 0.15], 0.65
    bar.AddRangeLabels = 0


def letter(view: Any, name: str, text: str, corner: str) -> None:
    display = simple.Show(simple.Text(registrationName=name, Text=text), view)
    display.WindowLocation, display.Color, display.FontSize = corner, [0, 0, 0], 18
    display.Justification = "Left"


def aim(view: Any, reader: Any, has_surface: bool) -> None:
    """The waves are at the top, so in deep water the bed is left out of view."""
    simple.Render(view)
    left, right, bottom, top = reader.GetDataInformation().GetBounds()[:4]
    half_height = 0.64 * (right - left) * SIZE[1] / SIZE[0]
    if has_surface:
        middle = max(0.5 * (top + bottom), top - 0.75 * half_height)
    else:
        middle, half_height = 0.5 * (top + bottom), max(half_height, 0.65 * (top - bottom))
    centre = [0.5 * (left + right) + 0.08 * (right - left), middle]
    view.CameraFocalPoint, view.CameraPosition = [*centre, 0], [*centre, 4 * half_height]
    view.CameraParallelScale = half_height


def main() -> None:
    arguments = parse()
    entry, reader = open_wave(arguments)
    problem, quantity = choose_problem(reader, arguments.problem), QUANTITIES[arguments.quantity]
    array = f"{problem}_{quantity.array}"
    limit = colour_limit(reader, array)
    formula = (quantity.formula or array).replace("{p}", problem)

    view = simple.CreateRenderView(ViewSize=SIZE, InteractionMode="2D", OrientationAxesVisibility=0)
    view.UseColorPaletteForBackground, view.Background = 0, [1, 1, 1]
    instant = simple.Calculator(registrationName="instant", Input=reader)
    instant.ResultArrayName, instant.Function = arguments.quantity, formula.format(phase=0)
    colour(instant, view, arguments.quantity, quantity, limit)
    for points in outlines(arguments.results):
        line = simple.Show(simple.PolyLineSource(Points=points), view, LineWidth=2)
        line.AmbientColor = line.DiffuseColor = [0, 0, 0]
    letter(view, "caption", caption(quantity, problem, entry), "Upper Left Corner")
    aim(view, reader, arguments.results.joinpath("elevation.csv").exists())

    scene = simple.GetAnimationScene()
    if quantity.formula:
        letter(view, "clock", "t = 0.00 T", "Upper Right Corner")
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
