#!/usr/bin/env python3
"""Open reports in headless Chromium, and use them as a reader would.

    tests/report_in_browser.py target/debug/xfem [DIRECTORY FOR SCREENSHOTS]
"""

import collections
import csv
import itertools
import json
import math
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unicodedata
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

from playwright.sync_api import Browser, Locator, Page, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
AWKWARD = '<b>&"x'


def chart(page: Page, title: str) -> Locator:
    """The first with this title. Its subtitle follows in brackets."""
    plot = page.get_by_role("img", name=re.compile(rf"^{re.escape(title)}( \(|$)"))
    return page.locator("figure").filter(has=plot).first


def subtitle(page: Page, title: str) -> str:
    return " ".join(chart(page, title).locator(".subtitle").all_text_contents())


def saved(page: Page, title: str, kind: str) -> str:
    with page.expect_download() as download:
        chart(page, title).get_by_role("button", name=f"Save {kind}").click()
    # Chromium drops downloads that follow each other too quickly.
    page.wait_for_timeout(150)
    return download.value.path().read_text()


def curve(page: Page, title: str, label: str) -> list[dict[str, float]]:
    """The points of a curve, as its chart saves them."""
    rows = csv.reader(saved(page, title, "CSV").splitlines())
    return [{"x": float(x), "y": float(y)} for name, x, y in rows if name == label]


def hover(page: Page, title: str, number: int, index: int) -> list[str]:
    """Moves the mouse to a point of one of the curves, and returns the lines that appear."""
    figure = chart(page, title)
    figure.evaluate("figure => figure.scrollIntoView({block: 'center'})")
    x, y = figure.locator(".curve .line").nth(number).evaluate(
        """(path, index) => {
          const [x, y] = path.getAttribute("d").split(/[ML]/)[index + 1].split(",").map(Number);
          const at = new DOMPoint(x, y).matrixTransform(path.getScreenCTM());
          return [at.x, at.y];
        }""",
        index,
    )
    page.mouse.move(x, y)
    return figure.locator(".readout div").all_inner_texts()


def assert_ticks_are_round_and_apart(page: Page) -> None:
    all_ticks = page.locator(".charts figure:visible").evaluate_all(
        """figures => figures.map(figure => [".x-tick", ".y-tick"].map(kind =>
          [...figure.querySelectorAll(kind)].map(tick => [tick.textContent, tick.getBoundingClientRect().toJSON()])))"""
    )
    assert all_ticks or page.locator("#controls").is_hidden()
    for across, up in all_ticks:
        assert len(across) >= 2
        assert len(up) >= 2
        for (label, box), (_, after) in itertools.pairwise(across):
            assert box["right"] < after["left"], across
            assert float(label) == float(f"{float(label):.3g}"), across
        for ticks in across, up:
            assert len({"e" in label for label, _ in ticks if label != "0"}) == 1, ticks
        for (_, box), (_, above) in itertools.pairwise(up):
            assert above["bottom"] < box["top"], up
        # Evenly spaced ticks, a step of 1, 2 or 5 apart; or a phase, or a log scale.
        first, second = (float(label) for label, _ in up[:2])
        assert f"{second - first:.2e}"[:4] in {"1.00", "2.00", "5.00", "9.00", "3.00"} or (
            second >= 99 * first > 0
        ), up


def assert_titles_differ(page: Page) -> None:
    titles = page.locator(".charts figure svg").evaluate_all(
        """all => all.map(svg =>
          [...svg.querySelectorAll("[font-weight]")].map(line => line.textContent).join(" "))"""
    )
    assert len(set(titles)) == len(titles), titles


def assert_nothing_overlaps_or_overflows(page: Page, scrolling: str) -> None:
    """Of the figures, and of all else but what matches `scrolling`."""
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    boxes = page.locator(f"figure:visible, :is(table, .table):visible:not({scrolling})").evaluate_all(
        "all => all.map(node => [node.tagName, node.getBoundingClientRect().toJSON()])"
    )
    assert all(box["right"] <= page.evaluate("innerWidth") + 1 for _, box in boxes), boxes
    figures = [box for tag, box in boxes if tag == "FIGURE"]
    for a, b in itertools.combinations(figures, 2):
        across = min(a["right"], b["right"]) - max(a["left"], b["left"])
        assert across < 1 or min(a["bottom"], b["bottom"]) - max(a["top"], b["top"]) < 1, (a, b)


def assert_it_fits_a_phone_and_a_page(page: Page, picture: Path | None) -> None:
    page.set_viewport_size({"width": 360, "height": 740})
    assert_nothing_overlaps_or_overflows(page, "table")
    heights = page.locator("figure:visible text").evaluate_all(
        "all => all.map(text => text.getScreenCTM()).map(m => 12 * Math.hypot(m.a, m.b))"
    )
    assert min(heights, default=12) >= 10
    if picture:
        page.screenshot(path=picture.with_suffix(".phone.png"), full_page=True)
    # What A4 leaves between its margins.
    page.set_viewport_size({"width": 688, "height": 1000})
    page.emulate_media(media="print")
    assert_nothing_overlaps_or_overflows(page, "pre")
    page.emulate_media(media="screen")
    page.set_viewport_size({"width": 1200, "height": 900})


def assert_every_cell_is_printed(page: Page, pdf: Path) -> None:
    cells = page.locator("th, td").all_text_contents()
    page.emulate_media(media="print")
    for paper in "Letter", "A4":
        page.pdf(path=pdf, format=paper)
        text = subprocess.run(["pdftotext", "-raw", pdf, "-"], capture_output=True, check=True)
        # A cell may be broken over lines, and a font may join letters.
        printed = "".join(unicodedata.normalize("NFKC", text.stdout.decode()).split())
        for cell, count in collections.Counter(cells).items():
            wanted = "".join(unicodedata.normalize("NFKC", cell).split())
            assert printed.count(wanted) >= count, (paper, cell)
    page.emulate_media(media="screen")


def charts_can_be_enlarged_saved_and_printed(page: Page, out: Path) -> None:
    figure = chart(page, "Added mass")
    width = figure.evaluate("figure => figure.clientWidth")
    figure.get_by_role("button", name="Enlarge").click()
    assert figure.evaluate("figure => figure.clientWidth") > 2 * width
    assert_ticks_are_round_and_apart(page)

    texts = list(ElementTree.fromstring(saved(page, "Added mass", "SVG")).itertext())
    assert {"Added mass", "sway", "heave", "A [kg/m]"} <= set(texts)
    figure.get_by_text("sway", exact=True).click()
    assert figure.locator(".curve").count() == 1

    # A phase that passes 180° must not be joined to the one at -180°.
    page.select_option("#part", "phase")
    phases = [point["y"] for point in curve(page, "Reflection and transmission", "reflection")]
    jumps = sum(abs(a - b) > 180 for a, b in itertools.pairwise(phases))
    path = chart(page, "Reflection and transmission").locator(".curve .line").first
    assert jumps > 0
    assert (path.get_attribute("d") or "").count("M") == jumps + 1

    page.emulate_media(media="print")
    assert not page.get_by_role("button", name="Enlarge").first.is_visible()


def curves_follow_the_controls(page: Page, out: Path) -> None:
    results = json.loads((out / "results.json").read_text())
    row, length = results["frequencies"][3], results["bodies"][0]["length"]
    heave = row["added_mass"][1][1]
    assert curve(page, "Added mass", "heave")[3]["y"] == heave
    assert f"heave: {heave:.6g}" in hover(page, "Added mass", 1, 3)
    assert "infinite frequency" in page.inner_text("#limit")

    page.select_option("#abscissa", "period")
    assert math.isclose(curve(page, "Added mass", "heave")[3]["x"], math.tau / row["omega"])
    page.check("#scaled")
    assert math.isclose(curve(page, "Added mass", "heave")[3]["y"], heave / 1025 / length**2)
    page.select_option("#part", "phase")
    real, imaginary = row["floating"]["rao"][1]
    phase = math.degrees(math.atan2(imaginary, real))
    assert math.isclose(curve(page, "Motion", "heave")[3]["y"], phase)

    page.select_option("#part", "modulus")
    before = curve(page, "Pressure on body", "ω = 1 rad/s")
    page.select_option("#problem", "roll")
    assert curve(page, "Pressure on body", "ω = 1 rad/s")[0] != before[0]


def names_stay_text(page: Page, out: Path) -> None:
    assert page.inner_text("h1") == page.title() == AWKWARD
    assert curve(page, f"Load on {AWKWARD}", "Fx, held")
    assert page.locator("h1 b, svg b, pre b").count() == 0
    assert any(AWKWARD in word for word in shlex.split(page.inner_text("#command")))


def each_body_has_its_curves(page: Page, out: Path) -> None:
    row = json.loads((out / "results.json").read_text())["frequencies"][0]
    page.select_option("#body", "body_2")
    assert curve(page, "Damping", "heave")[0]["y"] == row["damping"][4][4]
    assert subtitle(page, "Damping") == "body_2, forced in calm water"

    def assert_controls_and_charts_agree() -> None:
        page.wait_for_timeout(100)
        body = page.input_value("#body")
        heave = 1 + 3 * ["body_1", "body_2"].index(body)
        assert subtitle(page, "Damping").startswith(body)
        assert curve(page, "Damping", "heave")[0]["y"] == row["damping"][heave][heave]

    page.goto("about:blank")
    page.go_back()
    assert_controls_and_charts_agree()
    # Other browsers put a control's value back in silence.
    page.evaluate("byId('body').value = 'body_2'; dispatchEvent(new Event('pageshow'))")
    assert_controls_and_charts_agree()


def each_heading_has_its_curves(page: Page, out: Path) -> None:
    rows = json.loads((out / "results.json").read_text())["frequencies"]
    before = curve(page, "Pressure on body", "ω = 1 rad/s")
    page.select_option("#heading", "40°")
    losses = curve(page, "Share of the power taken by the losses", "damped surface 'free_surface'")
    assert [point["y"] for point in losses] == [row["dissipation"] for row in rows[3:]]
    after = curve(page, "Pressure on body", "ω = 1 rad/s")
    assert len(after) == len(before)
    assert after != before
    assert subtitle(page, "Excitation") == "body, held in waves, heading 40°"
    assert "ε = 0.1" in page.inner_text("#facts")
    assert "share left out" in page.inner_text("#seas")


def a_body_of_revolution_is_in_3d_units(page: Page, out: Path) -> None:
    texts = set(ElementTree.fromstring(saved(page, "Added mass", "SVG")).itertext())
    assert {"surge", "heave", "A [kg]"} <= texts
    assert "volume [m³]" in page.inner_text("#bodies")
    assert "reflection" not in page.inner_text("#seas")
    assert page.locator("#heading").is_hidden()
    assert "towards +x" in page.inner_text("#facts")


def unbounded_fluid_has_a_table(page: Page, out: Path) -> None:
    assert "unbounded fluid" in page.inner_text("#limit")
    assert "infinite" in page.inner_text("#facts")
    assert "4872.6" in page.inner_text("#limit")
    strength = json.loads((out / "results.json").read_text())["frequencies"][0]["corner_strength"]
    assert f"{strength['sway'][0][0]:.6g}" in page.inner_text("#limit")


def row_of(page: Page, container: str, name: str) -> list[str]:
    rows = [row.split("\t") for row in page.locator(f"{container} tr").all_inner_texts()]
    return next(row[1:] for row in rows if row[0] == name)


def answers_come_first(page: Page, out: Path) -> None:
    results = json.loads((out / "results.json").read_text())
    titles = page.locator("h2").all_inner_texts()
    assert titles[:3] == ["Natural periods", "Irregular seas, floating", "Floating in waves"]
    assert titles[-1] == "Checks"
    assert page.locator("#accuracy figure").first.is_hidden()
    for words in "12 m", "the right", "2 lines; springs; dampers; drag":
        assert words in page.inner_text("#facts")
    assert row_of(page, "#restraints", "2") == ["(3, -2)", "-30", "2500"]

    natural, sea = results["natural_frequencies"][0], results["seas"][1]
    assert row_of(page, "#resonances", natural["mode"])[0] == f"{math.tau / natural['omega']:.4g}"
    assert "Hs 1.5 m, Tp 6 s" in page.inner_text("#seas")
    for name, wanted in (
        ("tension in line 2 [N/m]", sea["maximum_tension"][1]),
        ("motion in roll [°]", math.degrees(sea["maximum_motion"][2])),
    ):
        assert math.isclose(float(row_of(page, "#seas", name)[3]), wanted, rel_tol=1e-3)
    row = results["frequencies"][0]
    tension = curve(page, "Tension", "line 1")[0]["y"]
    assert math.isclose(tension, math.hypot(*row["floating"]["tension"][0]))
    corner = next(corner for corner in results["corners"] if corner["exponent"] < 0.7)
    strengths = curve(page, "Strength of corners with m = 0.667", f"({corner['x']:g}, -2)")
    index = [other for other in results["corners"] if other["exponent"] < 1].index(corner)
    wanted = math.hypot(*row["corner_strength"]["floating"][index])
    assert math.isclose(strengths[0]["y"], wanted)


def no_curve_is_dropped(page: Page, out: Path) -> None:
    def plot_height(title: str) -> float:
        ticks = chart(page, title).locator(".y-tick").all()
        return float(ticks[0].get_attribute("y") or 0) - float(ticks[-1].get_attribute("y") or 0)

    names = set()
    for probes in "1 to 8 of 14", "9 to 14 of 14":
        page.select_option("#probes", probes)
        assert probes in subtitle(page, "Pressure")
        assert math.isclose(plot_height("Pressure"), plot_height("Added mass"))
        names |= set(chart(page, "Pressure").locator(".legend").all_text_contents())
    assert len(names) == 2 * 14
    assert "Added mass (sway–heave)" in page.inner_text("#curves")
    with (out / "retardation.csv").open(encoding="utf-8") as file:
        first = float(next(csv.DictReader(file))["retardation.heave.heave [kg/s^2/m]"])
    assert math.isclose(curve(page, "Retardation function", "heave")[0]["y"], first, rel_tol=1e-6)


def a_short_keel_can_be_seen(page: Page, out: Path) -> None:
    captions = page.locator(".panels figcaption").all_inner_texts()
    widths = [float(caption.split()[-3]) for caption in captions if caption.startswith("At ")]
    # Each keel is 2 cm long, and takes a tenth of its panel or more.
    assert len(widths) >= 2, captions
    assert max(widths[:2]) <= 0.2, captions


def a_tank_has_its_sloshing(page: Page, out: Path) -> None:
    omega = json.loads((out / "results.json").read_text())["sloshing_frequencies"][1]
    assert row_of(page, "#resonances", "2") == [f"{math.tau / omega:.6g}", f"{omega:.6g}"]


def study_shows_its_runs(page: Page, out: Path) -> None:
    assert page.locator("table").first.locator("tbody tr").count() == 6
    assert "Convergence" in page.locator("h2").all_inner_texts()
    title = "Scaled error of linear quantities, against unknowns"
    assert hover(page, title, 0, 0)[0].startswith("no enrichment")


def a_wide_study_of_designs_is_no_convergence(page: Page, out: Path) -> None:
    assert "Convergence" not in page.inner_text("main")
    with (out / "seas.csv").open(encoding="utf-8") as file:
        wanted = [float(row["transmission"]) for row in csv.DictReader(file)]
    title = "Transmission, floating, in irregular seas"
    rows = list(csv.reader(saved(page, title, "CSV").splitlines()))[1:]
    assert sorted(float(row[2]) for row in rows) == sorted(wanted)
    assert subtitle(page, title).startswith("Hs = 1 m, Tp = 4 s")


def the_readers_view_outlives_the_controls(page: Page, out: Path) -> None:
    page.set_viewport_size({"width": 1366, "height": 650})
    figure = chart(page, "Added mass")
    figure.get_by_role("button", name="Enlarge").click()
    figure.locator(".legend").first.focus()
    page.keyboard.press("Enter")
    page.select_option("#abscissa", "period")
    assert figure.get_by_role("button", name="Shrink").is_visible()
    assert figure.locator(".curve").count() == 1
    assert "sway" not in ElementTree.fromstring(saved(page, "Added mass", "SVG")).itertext()

    assert hover(page, "Added mass", 0, 2)
    readout = figure.locator(".readout").bounding_box()
    controls = page.locator("#controls").bounding_box()
    assert readout
    assert controls
    assert readout["y"] > controls["y"] + controls["height"]

    def last_tick() -> float:
        return float(figure.locator(".x-tick").last.text_content() or "")

    whole = last_tick()
    box = figure.locator("svg").bounding_box()
    assert box
    page.mouse.move(box["x"] + 0.1 * box["width"], box["y"] + 0.5 * box["height"])
    page.mouse.down()
    page.mouse.move(box["x"] + 0.4 * box["width"], box["y"] + 0.5 * box["height"])
    page.mouse.up()
    assert last_tick() < 0.7 * whole
    figure.get_by_role("button", name="Zoom out").click()
    assert last_tick() == whole
    page.fill("#to", "2")
    page.keyboard.press("Tab")
    assert last_tick() <= 2

    tap = {"pointerType": "touch", "clientX": box["x"] + 300, "clientY": box["y"] + 200}
    for event in "pointerdown", "pointerleave":
        figure.locator("svg").dispatch_event(event, tap)
    assert figure.locator(".readout div").count() == 2


def a_missed_resonance_is_marked(page: Page, out: Path) -> None:
    assert "peak ≈" in (chart(page, "Motion: roll").locator(".mark text").text_content() or "")


def a_tanks_loads_are_all_there(page: Page, out: Path) -> None:
    row = json.loads((out / "results.json").read_text())["frequencies"][1]
    title = "Load on baffle: moment about (0, -2), forced in roll"
    wanted = math.hypot(*row["parts"]["baffle"]["roll"][2])
    assert math.isclose(curve(page, title, "Mz in roll")[1]["y"], wanted)
    assert curve(page, "Pressure, forced in translation", "(1, -1) in sway")
    assert {"part", "probe"} <= set(page.locator(".key span").all_inner_texts())


def a_held_body_is_not_called_floating(page: Page, out: Path) -> None:
    assert "Held fixed\nbody_1" in page.inner_text("#facts")
    assert subtitle(page, "Restraining load") == "body_1, only body 2 floating in waves"
    page.check("#scaled")
    title = "Reflection and transmission, held"
    before = curve(page, title, "reflection")
    page.select_option("#body", "body_2")
    assert curve(page, title, "reflection") == before
    assert "L = " in subtitle(page, title)
    page.emulate_media(media="print")
    assert "body body_2" in page.locator("#choice:visible").inner_text()


def a_mesh_study_has_two_legends_and_keeps_its_names_in_view(page: Page, out: Path) -> None:
    figure = chart(page, "Scaled error of linear quantities, against cell size")
    names = ["order p = 1", "order p = 2", "no enrichment", "radius enrichment"]
    assert figure.locator(".legend").all_text_contents() == names
    assert figure.locator(".slope").count() >= 2
    figure.get_by_text("no enrichment").click()
    assert figure.locator(".curve").count() == 2

    page.set_viewport_size({"width": 360, "height": 740})
    page.wait_for_timeout(100)
    frame = page.locator(".table").first
    frame.evaluate("frame => frame.scrollTo(1000, 0)")
    box = frame.locator("td").first.bounding_box()
    assert box
    assert box["x"] >= 0


def opened(browser: Browser, report: Path) -> tuple[Page, list[str], list[str]]:
    """The page, with lists that gather what it logs or throws, and what it fetches."""
    page = browser.new_page(viewport={"width": 1200, "height": 900})
    complaints: list[str] = []
    requests: list[str] = []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(error.message))
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report.as_uri())
    return page, complaints, requests


def main(xfem: str, screenshots: str | None = None) -> None:
    scratch = tempfile.TemporaryDirectory()
    awkward = Path(scratch.name, f"{AWKWARD}.msh")
    keels = (ROOT / "meshes/bilge_keels.msh").read_text()
    awkward.write_text(keels.replace("left_keel", AWKWARD))
    runs: dict[Callable[[Page, Path], None], list[str]] = {
        curves_follow_the_controls: shlex.split(
            "solve meshes/rectangle.msh --omega 1:4:31,inf --mass auto --gyration 0.6"
        ),
        charts_can_be_enlarged_saved_and_printed: shlex.split(
            "solve meshes/rectangle.msh --period 1.3:14:40"
        ),
        names_stay_text: ["solve", str(awkward), "--omega", "1,1.5", "--part", AWKWARD],
        each_body_has_its_curves: ["solve", "geo/two_barges.toml"],
        each_heading_has_its_curves: shlex.split(
            "solve tests/data/coarse.msh --order 2 --omega 1:2:3 --heading 0,40 --sea 1,5"
            " --spreading 4 --surface-damping free_surface=0.1"
        ),
        a_body_of_revolution_is_in_3d_units: shlex.split(
            "solve stock:box --set depth=3 --set cell=0.5 --set surface_cell=1 --axisymmetric"
            " --order 1 --no-estimate --omega 1:2:3 --sea 1,5 --fields none"
        ),
        unbounded_fluid_has_a_table: ["solve", "meshes/square.msh"],
        answers_come_first: shlex.split(
            "solve geo/breakwater.toml --mooring -3,-2,210,2500 --mooring 3,-2,-30,2500"
            " --drag 0,0,2e4 --order 2"
        ),
        no_curve_is_dropped: [
            *shlex.split("solve meshes/rectangle.msh --mass auto --export retardation"),
            *(f"--probe={2 + 0.25 * i},-0.5" for i in range(14)),
        ],
        a_short_keel_can_be_seen: shlex.split(
            "solve stock:keels --set beam=12 --set draft=3 --set depth=30 --set keel_length=0.02"
            " --omega 1,2 --fields none"
        ),
        a_tank_has_its_sloshing: ["solve", "meshes/baffled_tank.msh"],
        a_wide_study_of_designs_is_no_convergence: shlex.split(
            "study tests/data/coarse.msh --order 2 --omega 0.6:4:60 --sea 1,4 --mass auto"
            " --vary gyration=0.6,0.7,0.8 --vary 'cog=0,-0.55;0,-0.6' --vary duration=1.5"
            " --vary damping-ratio=roll=0.05,0.1 --vary damping=1000.25,2000.25,3000.25"
            " --vary mooring=1.0,-1.0,-30.0,2500.0 --vary drag=100,200,300 --vary amplitude=0.5"
            " --show transmission --show reflection --show absorbed_power --show efficiency"
            " --show maximum_tension.line_1 --show significant_motion.roll --show mean_force.Fx"
        ),
        the_readers_view_outlives_the_controls: shlex.split(
            "solve tests/data/coarse.msh --order 2 --omega 1:4:31"
        ),
        a_missed_resonance_is_marked: shlex.split(
            "solve meshes/rectangle.msh --omega 1.5:3.9:9 --mass auto --gyration 0.6"
        ),
        a_tanks_loads_are_all_there: shlex.split(
            "solve meshes/baffled_tank.msh --omega 1:5:9 --part baffle=0,-2 --probe 1,-1"
        ),
        a_held_body_is_not_called_floating: shlex.split(
            "solve meshes/two_barges.msh --omega 0.6:1.6:6 --order 2 --mass body_2=auto"
        ),
        a_mesh_study_has_two_legends_and_keeps_its_names_in_view: shlex.split(
            "study tests/data/coarse.msh --omega 1.5 --vary refine=0,1,2 --vary order=1,2"
            " --vary enrich=none,radius"
        ),
        study_shows_its_runs: shlex.split(
            "study meshes/rectangle.msh --omega 1:3:5 --vary order=1,2,3 --vary enrich=none,radius"
        ),
    }
    with scratch, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for check, arguments in runs.items():
            out = Path(scratch.name, check.__name__)
            command = [str(Path(xfem).resolve()), *arguments, "--quiet", "--out", str(out)]
            subprocess.run(command, cwd=ROOT, check=True)
            page, complaints, requests = opened(browser, out / "report.html")
            assert not complaints, complaints
            picture = Path(screenshots, f"{check.__name__}.png") if screenshots else None
            if picture:
                page.screenshot(path=picture, full_page=True)
            assert_ticks_are_round_and_apart(page)
            assert_titles_differ(page)
            assert_it_fits_a_phone_and_a_page(page, picture)
            assert_every_cell_is_printed(page, (picture or out).with_suffix(".pdf"))
            check(page, out)
            assert not complaints, complaints
            assert set(requests) == {page.url}, requests
            page.close()
            print(f"{check.__name__}: ok")
    print(f"{len(runs)} passed, 0 failed")


if __name__ == "__main__":
    main(*sys.argv[1:])
