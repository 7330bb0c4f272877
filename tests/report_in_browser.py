#!/usr/bin/env python3
"""Open reports in headless Chromium, and use them as a reader would.

    tests/report_in_browser.py target/debug/xfem [DIRECTORY FOR SCREENSHOTS]
"""

import csv
import itertools
import json
import math
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

from playwright.sync_api import Browser, Locator, Page, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
AWKWARD = '<b>&"x'


def chart(page: Page, title: str) -> Locator:
    plot = page.get_by_role("img", name=title, exact=True)
    return page.locator("figure").filter(has=plot).first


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
    x, y = figure.locator(".curve path").nth(number).evaluate(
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
    assert page.locator("figure").count() > 0
    for figure in page.locator("figure").all():
        ticks = figure.locator(".x-tick").evaluate_all(
            "all => all.map(tick => [tick.textContent, tick.getBoundingClientRect().toJSON()])"
        )
        assert len(ticks) >= 2
        for (label, box), (_, after) in itertools.pairwise(ticks):
            assert box["right"] < after["left"], ticks
            assert float(label) == float(f"{float(label):.3g}"), ticks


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
    path = chart(page, "Reflection and transmission").locator(".curve path").first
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
    before = curve(page, "Pressure on body", "ω = 1")
    page.select_option("#problem", "roll")
    assert curve(page, "Pressure on body", "ω = 1")[0] != before[0]


def names_stay_text(page: Page, out: Path) -> None:
    assert page.inner_text("h1") == page.title() == AWKWARD
    assert page.locator("svg text").first.text_content() == AWKWARD
    assert curve(page, f"Load on {AWKWARD}", "Fx, fixed")
    assert page.locator("h1 b, svg b, pre b").count() == 0
    assert any(AWKWARD in word for word in shlex.split(page.inner_text("#command")))


def each_body_has_its_curves(page: Page, out: Path) -> None:
    row = json.loads((out / "results.json").read_text())["frequencies"][0]
    page.select_option("#body", "body_2")
    assert curve(page, "Damping", "heave")[0]["y"] == row["damping"][4][4]
    page.goto("about:blank")
    page.go_back()
    heave = 1 + 3 * ["body_1", "body_2"].index(page.input_value("#body"))
    assert curve(page, "Damping", "heave")[0]["y"] == row["damping"][heave][heave]


def each_heading_has_its_curves(page: Page, out: Path) -> None:
    rows = json.loads((out / "results.json").read_text())["frequencies"]
    before = curve(page, "Pressure on body", "ω = 1")
    page.select_option("#heading", "40°")
    losses = curve(page, "Power taken by the losses", "dissipation")
    assert [point["y"] for point in losses] == [row["dissipation"] for row in rows[3:]]
    after = curve(page, "Pressure on body", "ω = 1")
    assert len(after) == len(before)
    assert after != before
    assert "ε = 0.1" in page.inner_text("#facts")
    assert "share left out" in page.inner_text("#seas")


def a_body_of_revolution_is_in_3d_units(page: Page, out: Path) -> None:
    texts = set(ElementTree.fromstring(saved(page, "Added mass", "SVG")).itertext())
    assert {"surge", "heave", "A [kg]"} <= texts
    assert "volume [m³]" in page.inner_text("#bodies")
    assert "reflection" not in page.inner_text("#seas")
    assert page.locator("#heading").is_hidden()


def unbounded_fluid_has_a_table(page: Page, out: Path) -> None:
    assert "unbounded fluid" in page.inner_text("#limit")
    assert "infinite" in page.inner_text("#facts")
    assert "4872.6" in page.inner_text("#limit")


def seas_have_a_table(page: Page, out: Path) -> None:
    assert "Hs 1.5 m, Tp 6 s" in page.inner_text("#seas")


def study_shows_its_runs(page: Page, out: Path) -> None:
    assert page.locator("#runs tbody tr").count() == 6
    assert hover(page, "Linear quantities", 0, 0)[0].startswith("enrich=none")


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
        seas_have_a_table: ["solve", "geo/breakwater.toml"],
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
            if screenshots:
                page.screenshot(path=Path(screenshots, f"{check.__name__}.png"), full_page=True)
            assert_ticks_are_round_and_apart(page)
            check(page, out)
            assert not complaints, complaints
            assert set(requests) == {page.url}, requests
            print(f"{check.__name__}: ok")
    print(f"{len(runs)} passed, 0 failed")


if __name__ == "__main__":
    main(*sys.argv[1:])
