"""Another design on a kept solution has the results of a run of its own."""

import shutil
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import xfem
from support import AFLOAT, COARSE, ROOT, assert_agree, without_times

pytestmark = pytest.mark.filterwarnings("ignore::xfem.Warning")

LISTED = {"omega": np.linspace(0.4, 4, 37), **AFLOAT}

DESIGNS = [
    {"damping": [0, 2e3, 0]},
    {"mass": 1800, "gyration": 0.9},
    {"moorings": [[1, -1, -30, 2e3]], "damping_ratio": None},
    {"ptos": {"pump": {"on": "heave", "damping": "best"}}, "lock": ["sway"], "sea": [0.5, 4]},
    {"drag": [500, 500, 500], "seas": [[0.5, 5], [1, 4]]},
]


@pytest.fixture(scope="module")
def listed() -> xfem.Run:
    return xfem.solve(COARSE, **LISTED)


@pytest.fixture(scope="module")
def chosen() -> xfem.Run:
    return xfem.solve(COARSE, **AFLOAT)


@pytest.mark.parametrize("design", DESIGNS)
def test_at_listed_frequencies(listed: xfem.Run, design: dict[str, Any]) -> None:
    found, wanted = listed.respond(**design), xfem.solve(COARSE, **LISTED | design)
    assert_agree(found, wanted)
    assert found.results["settings"] == wanted.results["settings"]
    assert found.notes == wanted.notes
    assert_allclose(found.dataset.natural_frequency, wanted.dataset.natural_frequency, rtol=1e-5)


@pytest.mark.parametrize("design", DESIGNS)
def test_at_frequencies_that_xfem_chooses(chosen: xfem.Run, design: dict[str, Any]) -> None:
    found, wanted = chosen.respond(**design), xfem.solve(COARSE, **AFLOAT | design)
    assert_agree(found, wanted)
    # Each run's frequencies miss the height of a peak by 1% at most.
    roll = [abs(run.dataset.rao.sel(mode="roll")).max() for run in (found, wanted)]
    assert_allclose(*roll, rtol=0.01)


def test_a_sharper_resonance_gains_frequencies(chosen: xfem.Run) -> None:
    sharper = chosen.respond(damping_ratio={"roll": 0.002})
    assert set(chosen.dataset.omega.values) < set(sharper.dataset.omega.values)


def test_a_new_damping_keeps_the_solution(listed: xfem.Run) -> None:
    before = without_times(listed.results)
    tuned = listed.respond(damping=[0, 2e3, 0])
    assert_array_equal(tuned.dataset.added_mass, listed.dataset.added_mass)
    assert (tuned.dataset.absorbed_power > 0).all()
    assert without_times(listed.respond().results) == before
    assert without_times(tuned.respond(damping=None).results) == before


def test_a_design_that_magnifies_errors_is_solved_to_the_tolerance() -> None:
    base = {"mass": "auto", "cog": [0, -0.4], "tolerance": 1e-5}
    natural = xfem.solve(COARSE, omega=np.linspace(0.5, 3, 11), **base).dataset.natural_frequency
    omega = [natural.sel(natural_mode="roll").item(), 3.0]
    damped = xfem.solve(COARSE, omega=omega, damping=[0, 0, 1e5], **base)
    free = damped.respond(damping=None)
    assert (free.dataset.added_mass[0] != damped.dataset.added_mass[0]).any()
    assert (free.dataset.error_estimate_linear < 1e-5).all()
    assert_agree(free, xfem.solve(COARSE, omega=omega, **base))


def test_other_seas_within_and_beyond_the_first() -> None:
    run = xfem.solve(COARSE, seas=[[0.5, 4], [0.5, 7]], **AFLOAT)
    for sea in [1, 5.5], [1, 12]:
        found, wanted = run.respond(sea=sea), xfem.solve(COARSE, sea=sea, **AFLOAT)
        assert_agree(found, wanted)
        assert found.dataset.sea_error_estimate < 0.01


def test_a_held_body_that_is_let_float_gets_its_own_centre() -> None:
    source = shutil.copy(ROOT / "meshes/heave_plate.msh", "plate.msh")
    options = {"omega": [0.6, 1.2], "order": 2}
    held = xfem.solve(source, **options)
    wanted = xfem.solve(source, mass="auto", **options)
    Path(source).unlink()
    assert without_times(held.respond(mass="auto").results) == without_times(wanted.results)


@pytest.mark.parametrize(
    ("options", "design", "name"),
    [
        ({"omega": [0.8, 1.2], "equilibrium": True}, {"mass": 1.1e4}, "equilibrium"),
        ({"omega": [0.8, 1.2], "qtf": "sum"}, {"damping": [0, 3e3, 0]}, "floating_qtf_sum_total"),
        (
            {"omega": "0.5:3:51", "sea": [1, 6]},
            {"stiffness": [900, 0, 0]},
            "slow_drift_significant_motion",
        ),
    ],
)
def test_equilibrium_and_second_order_follow_the_design(
    options: dict[str, Any], design: dict[str, Any], name: str
) -> None:
    barge = {
        "set": {"beam": 6, "draft": 2, "depth": 20},
        "mass": "auto",
        "cog": [0, -1],
        "order": 2,
    }
    found = xfem.solve("stock:box", **barge | options).respond(**design)
    wanted = xfem.solve("stock:box", **barge | options | design)
    assert found.warnings == wanted.warnings
    largest = abs(wanted.dataset[name]).max().item()
    assert largest > 0
    assert_allclose(found.dataset[name], wanted.dataset[name], rtol=0, atol=1e-9 * largest)


def test_samples_are_of_the_new_design(floating: xfem.Run) -> None:
    tuned = floating.respond(damping=[0, 5e3, 0])
    elevation = tuned.sample(points=[[2, 0]]).elevation.sel(problem="floating")
    assert_allclose(elevation, tuned.dataset.probe_elevation.sel(problem="floating"), atol=1e-12)
    assert not np.allclose(elevation, floating.dataset.probe_elevation.sel(problem="floating"))


@pytest.mark.parametrize("keyword", [{"omega": 1}, {"set": {"beam": 3}}, {"centre": [0, -1]}])
def test_what_changes_the_water_is_refused(floating: xfem.Run, keyword: dict[str, Any]) -> None:
    with pytest.raises(xfem.Error, match=f"{next(iter(keyword))} is no part of the design"):
        floating.respond(**keyword)


def test_a_bad_design_has_the_error_of_its_own_run() -> None:
    base = {"omega": 1, "order": 2, "centre": [0, 0], **AFLOAT}
    run = xfem.solve(COARSE, **base)
    for design in {"gyration": {"hull": 1}}, {"damping": [1] * 6}, {"damping_ratio": {"sway": 0.1}}:
        with pytest.raises(xfem.Error) as found:
            run.respond(**design)
        with pytest.raises(xfem.Error) as wanted:
            xfem.solve(COARSE, **base | design)
        assert str(found.value) == str(wanted.value)
