"""A study's frame is the command's study.csv."""

from pathlib import Path
from typing import Any

import meshio
import numpy as np
import pandas
import pytest
from numpy.testing import assert_allclose

import xfem
from support import AFLOAT, COARSE, command

QUICKLY = {"omega": [1, 2], "order": 2, "estimate": False}
HEAVE = "added_mass.heave.heave [kg/m]"


def test_the_frame_is_the_commands_table(tmp_path: Path) -> None:
    frame = xfem.study("stock:box", vary={"beam": np.array([4, 6, 8])}, **QUICKLY)
    assert not list(tmp_path.iterdir())
    command(
        "study",
        "stock:box",
        *"--vary beam=4,6,8 --omega 1,2 --order 2 --no-estimate".split(),
        cwd=tmp_path,
    )
    table = pandas.read_csv("box-study/study.csv", float_precision="round_trip")
    assert len(frame) == 6
    pandas.testing.assert_frame_equal(
        frame.drop(columns="time [s]"), table.drop(columns="time [s]")
    )


def test_values_of_any_form() -> None:
    vary = {
        ("damping", "gyration"): [([0, 1e3, 0], 0.6), (np.diag([0, 3e3, 0]), 0.7)],
        "moorings": [[[1, -1, -30, k], [-1, -1, 210, k]] for k in (1e3, 2e3)],
    }
    frame = xfem.study(COARSE, vary=vary, **AFLOAT, **QUICKLY)
    last = {"damping": [0, 3e3, 0], "gyration": 0.7, "moorings": vary["moorings"][1]}
    run = xfem.solve(COARSE, **last, **AFLOAT, **QUICKLY)
    assert len(frame) == 8
    assert_allclose(
        frame["floating.rao.heave.abs [m/m]"][-2:], abs(run.dataset.rao.sel(mode="heave"))
    )


def test_meshes_from_python_may_be_varied() -> None:
    mesh = xfem.Mesh.from_meshio(meshio.read(COARSE, "gmsh"))
    frame = xfem.study(vary={"input": [mesh, COARSE]}, **QUICKLY)
    assert list(frame["input"].unique()) == ["mesh_1", str(COARSE)]
    assert_allclose(frame[HEAVE][:2], frame[HEAVE][2:])


@pytest.mark.filterwarnings("ignore::xfem.Warning")
def test_the_table_of_seas_and_the_files() -> None:
    options = {**QUICKLY, "omega": "0.6:3:13", "out": "study"}
    seas = xfem.study(COARSE, vary={"sea": [(1, 5), {"hs": 2, "tp": 5}]}, table="seas", **options)
    loads = seas["significant_excitation.heave [N/m]"]
    assert_allclose(loads[1], 2 * loads[0])
    assert {"study.csv", "seas.csv", "report.html"} <= {
        path.name for path in Path("study").iterdir()
    }


def test_a_run_that_fails_is_a_warning_and_a_row() -> None:
    with pytest.warns(xfem.Warning, match="density=-1") as caught:
        frame = xfem.study(COARSE, vary={"density": [1000, -1]}, **QUICKLY)
    assert caught[0].message.code == "bad-setting"
    assert list(frame["failure"].notna()) == [False, False, True]


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ({}, "give a dict"),
        ({"order": 2}, "needs a list"),
        ({"spectra": [xfem.Spectrum([1, 2], [1, 1])]}, "give them all as `spectra`"),
        ({"order": []}, "has no values"),
        ({"oder": [2, 3]}, "did you mean 'order'"),
        ({("order", "refine"): [(2,)]}, "a value for each"),
        ({"density": [-1, -2]}, "density is -1"),
        ({"probes": [[[2, 0]], [[2, 0], [3, 0]]]}, "the same number of items"),
    ],
)
def test_bad_studies(vary: dict[Any, Any], words: str) -> None:
    with pytest.raises(xfem.Error, match=words):
        xfem.study(COARSE, vary=vary, omega=1)
