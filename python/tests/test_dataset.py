"""The dataset holds the numbers of results.json, under names and with units."""

from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import xfem
from support import AFLOAT, COARSE, ROOT

QUICKLY = {"order": 2, "estimate": False}


def as_complex(pairs: Any) -> Any:
    return np.array(pairs) @ [1, 1j]


def test_arrays_have_the_numbers_of_the_results(floating: xfem.Run) -> None:
    data, waves = floating.dataset, floating.results["frequencies"]
    assert data.added_mass.dims == ("omega", "influenced", "radiating")
    assert list(data.mode) == list(data.influenced) == ["sway", "heave", "roll"]
    assert_array_equal(data.added_mass, [wave["added_mass"] for wave in waves])
    assert_array_equal(data.rao, as_complex([wave["floating"]["rao"] for wave in waves]))
    assert_array_equal(data.reflection, as_complex([wave["reflection"] for wave in waves]))
    assert_array_equal(
        data.floating_reflection, as_complex([wave["floating"]["reflection"] for wave in waves])
    )
    assert_array_equal(
        data.mean_force.sel(problem="roll"), [wave["mean_force"]["roll"] for wave in waves]
    )
    assert_array_equal(
        data.mean_force.sel(problem="floating"), [wave["floating"]["mean_force"] for wave in waves]
    )
    elevations = as_complex([wave["probes"][0]["fixed"]["elevation"] for wave in waves])
    assert_array_equal(data.probe_elevation.sel(problem="fixed", probe="probe_1"), elevations)
    assert_allclose(data.period, 2 * np.pi / data.omega)
    assert data.mass.sel(body="body") == floating.results["bodies"][0]["floating"]["mass"]


def test_arrays_have_words_and_units(floating: xfem.Run) -> None:
    data = floating.dataset
    assert data.omega.units == "rad/s"
    assert data.rao.units == "m/m or rad/m"
    assert data.absorbed_power.units == "W/m per m²"
    assert all(array.long_name and array.units for array in data.data_vars.values())


@pytest.mark.filterwarnings("ignore::xfem.Warning")
def test_headings_and_seas_are_dimensions() -> None:
    omega = np.linspace(0.6, 3, 9)
    swell = xfem.Spectrum([0.8, 1, 1.2], [0, 0.1, 0], name="swell")
    run = xfem.solve(
        COARSE, omega=omega, headings=[30, 0], seas=[(1, 5), (2, 6)], spectra=[swell], **QUICKLY
    )
    data = run.dataset
    assert list(data.sea) == ["sea_1", "sea_2", "swell"]
    assert data.period.dims == ("omega",) and data.hs.dims == ("sea",)
    for wave in run.results["frequencies"]:
        found = data.excitation.sel(omega=wave["omega"], heading=wave["heading"])
        assert_array_equal(found, as_complex(wave["excitation"]))
    assert len(run.results["seas"]) == 6
    for sea in run.results["seas"]:
        found = data.significant_excitation.swap_dims(sea="hs").sel(
            hs=sea["hs"], heading=sea["heading"]
        )
        assert_array_equal(found, sea["significant_excitation"])


@pytest.mark.filterwarnings("ignore::xfem.Warning")
def test_bodies_joints_and_take_offs_are_dimensions() -> None:
    run = xfem.solve(ROOT / "geo/two_body_buoy.toml", omega=[0.8, 1.2], scatter=None, **QUICKLY)
    data, wave = run.dataset.isel(omega=1), run.results["frequencies"][1]
    assert data.pto_power.sel(pto="generator") == wave["ptos"]["generator"]["power"]
    assert_array_equal(
        data.joint_load.sel(joint="guide"), as_complex(wave["joints"]["guide"]["load"])
    )
    assert_array_equal(
        data.floating_mean_force.sel(body="body_2"), wave["floating"]["mean_force"][3:]
    )
    assert data.rao.sel(mode="body_2.heave") == as_complex(wave["floating"]["rao"][4])


@pytest.mark.filterwarnings("ignore::xfem.Warning")
def test_second_order_loads_range_over_pairs_of_frequencies() -> None:
    run = xfem.solve(COARSE, omega=[1, 1.5], qtf="difference", **AFLOAT, **QUICKLY)
    data, qtf = run.dataset, run.results["qtf"]
    assert_array_equal(data.qtf_difference_total, as_complex(qtf["fixed"]["difference"]["total"]))
    heave = data.floating_qtf_difference_quadratic.sel(mode="heave", omega_1=1.5, omega_2=1)
    assert heave == as_complex(qtf["floating"]["difference"]["quadratic"][1][1][0])
    assert_array_equal(data.qtf_set_down, qtf["fixed"]["set_down"])


def test_a_closed_tank_has_sloshing_frequencies() -> None:
    run = xfem.solve(ROOT / "meshes/baffled_tank.msh", **QUICKLY)
    assert_array_equal(run.dataset.sloshing_frequency, run.results["sloshing_frequencies"])


def test_a_sample_is_what_a_probe_gives(floating: xfem.Run) -> None:
    flow = floating.sample(points=[[3, -1], [2, 0]])
    assert flow.pressure.dims == ("omega", "problem", "point")
    for name in "pressure", "u", "v", "elevation":
        assert_allclose(
            flow[name].isel(point=1), floating.dataset[f"probe_{name}"].isel(probe=0), atol=1e-9
        )
    assert flow.elevation.isel(point=0).isnull().all()
    one = floating.sample(omega=1.0, points=[[3, -1]])
    assert one.pressure.dims == ("problem", "point") and one.omega == 1 and one.x == 3
    assert_allclose(one.pressure, flow.pressure.sel(omega=1).isel(point=[0]))


@pytest.mark.filterwarnings("ignore::xfem.Warning")
def test_samples_at_headings_and_azimuths() -> None:
    for input, options, probe in [
        (COARSE, {"headings": [0, 40, 0]}, [2, -1]),
        (ROOT / "meshes/spar.msh", {"axisymmetric": True}, [8, -1, 60]),
    ]:
        run = xfem.solve(input, omega=[1, 0.5], probes=[probe], **options, **QUICKLY)
        flow = run.sample([0.5], points=[probe])
        assert_allclose(flow.pressure, run.dataset.probe_pressure.sel(omega=[0.5]), atol=1e-8)


def test_a_point_in_the_body_is_an_error_or_has_no_values(floating: xfem.Run) -> None:
    points = [[0, -0.5], [3, -1]]
    with pytest.raises(xfem.Error, match=r"\(0, -0.5\) is not in the meshed water"):
        floating.sample(1, points=points)
    flow = floating.sample(1, points=points, strict=False)
    assert list(flow.pressure.sel(problem="fixed").isnull()) == [True, False]
    with pytest.raises(xfem.Error, match="none of the points"):
        floating.sample(1, points=points[:1], strict=False)


@pytest.mark.filterwarnings("ignore::xfem.Warning")
@pytest.mark.parametrize("side", ["left", "right"])
def test_capytaine_finds_our_motions_conjugated(side: str) -> None:
    from capytaine.post_pro import rao

    design = {**AFLOAT, "damping_ratio": None, "centre": AFLOAT["cog"]}
    run = xfem.solve(COARSE, omega=[1, 2], waves_from=side, **design, **QUICKLY)
    dataset = run.to_capytaine()
    theirs = rao(dataset).squeeze("wave_direction").sel(radiating_dof=["Sway", "Heave", "Roll"])
    assert_allclose(theirs.transpose("omega", ...).conj(), run.dataset.rao, rtol=1e-8)
    assert dataset.wave_direction == {"left": 0.5, "right": 1.5}[side] * np.pi


def test_capytaine_has_no_place_for_headings() -> None:
    with pytest.raises(xfem.Error, match="leave `heading` out") as raised:
        xfem.solve(COARSE, omega=1, heading=20, **QUICKLY).to_capytaine()
    assert raised.value.code == "cannot-export"
