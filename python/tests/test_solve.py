"""Keywords in, and the command's results out."""

import inspect
import json
import re
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pandas
import pytest
import xarray

import xfem
from support import AFLOAT, COARSE, COMMAND, ROOT, command, results_of_command, without_times

QUICKLY = {"order": 2, "estimate": False}


@pytest.mark.filterwarnings("ignore::xfem.Warning")
def test_the_package_and_the_command_give_the_same_numbers(tmp_path: Path) -> None:
    run = xfem.solve(
        "stock:box", set={"beam": 6, "depth": 10}, mass="auto", omega=np.arange(1, 7) / 2
    )
    assert not list(tmp_path.iterdir())
    flags = "--set beam=6 --set depth=10 --mass auto --omega 0.5:3:6".split()
    assert without_times(run.results) == results_of_command("stock:box", *flags, cwd=tmp_path)


@pytest.mark.filterwarnings("ignore::xfem.Warning")
def test_keywords_override_a_case_file_as_flags_do(tmp_path: Path) -> None:
    case = ROOT / "geo/quay.toml"
    run = xfem.solve(case, omega=1, probes=[(6, -1)], damping_ratio={"heave": 0.1}, **QUICKLY)
    flags = "--omega 1 --probe 6,-1 --damping-ratio heave=0.1 --order 2 --no-estimate".split()
    assert without_times(run.results) == results_of_command(case, *flags, cwd=tmp_path)
    assert run.results["settings"]["damping_ratio"] == {"heave": 0.1, "roll": 0.05}

    bare = xfem.solve(case, omega=1, probes=[], stiffness=None, parts=None, **QUICKLY)
    assert not {"probes", "stiffness", "parts"} & set(bare.results["settings"])


@pytest.mark.filterwarnings("ignore::xfem.Warning")
def test_a_value_for_all_bodies_does_not_clear_that_of_one() -> None:
    own = {"body_2": {"gyration": 2.0}}
    for keywords in {"bodies": own, "gyration": 1.5}, {"gyration": 1.5, "bodies": own}:
        run = xfem.solve(
            ROOT / "meshes/two_barges.msh", omega=1, mass="auto", **keywords, **QUICKLY
        )
        assert [body["floating"]["gyration"] for body in run.results["bodies"]] == [1.5, 2.0]


@pytest.mark.parametrize(
    "omega",
    [
        np.array([0.1, 2], dtype=np.float32),
        (np.float64(0.1), np.int64(2)),
        pandas.Series([0.1, 2]),
        xarray.DataArray([0.1, 2]),
        [np.array(0.1), 2],
        "0.1,2",
    ],
)
def test_numpy_values_are_numbers(omega: Any) -> None:
    run = xfem.solve(COARSE, omega=omega, order=np.int32(2), estimate=np.False_)
    assert run.results["settings"]["omega"] == [0.1, 2]


def test_matrices_complex_numbers_and_infinity() -> None:
    matrix = np.arange(9.0).reshape(3, 3)
    run = xfem.solve(COARSE, omega=[1, np.inf], damping=matrix, **AFLOAT, **QUICKLY)
    assert run.results["settings"]["damping"] == matrix.tolist()
    assert list(run.dataset.omega) == [1, np.inf]
    screen = xfem.solve(
        ROOT / "meshes/porous_screen.msh", omega=1, porous={"screen": 1 - 0.2j}, **QUICKLY
    )
    assert screen.results["settings"]["porous"] == {"screen": [1, -0.2]}


def test_every_flag_is_a_keyword_with_help(tmp_path: Path) -> None:
    flags = set(
        re.findall(r"^ +(?:-\w, )?--([a-z-]+)", command("solve", "--help", cwd=tmp_path), re.M)
    )
    keywords = {flag.removeprefix("no-").replace("-", "_") for flag in flags - {"help"}}
    assert len(keywords) > 50
    assert keywords == set(inspect.signature(xfem.solve).parameters) - {"input", "options"}
    help = inspect.getdoc(xfem.solve) or ""
    assert all(re.search(rf"^{keyword}\b", help, re.M) for keyword in keywords)
    assert not re.search(r"--[a-z]", help)


def test_write_gives_the_files_of_the_command(tmp_path: Path) -> None:
    run = xfem.solve(COARSE, omega=[1, 2], out="keyword", export="netcdf", **QUICKLY)
    run.write(tmp_path / "method")
    flags = "--omega 1,2 --export netcdf --order 2 --no-estimate --out command".split()
    printed = command("solve", COARSE, *flags, cwd=tmp_path)
    assert printed.startswith(run.summary())
    names = sorted(path.name for path in Path("command").iterdir())
    for folder in Path("keyword"), Path("method"):
        assert sorted(path.name for path in folder.iterdir()) == names
        assert (folder / "coefficients.csv").read_bytes() == Path(
            "command/coefficients.csv"
        ).read_bytes()
        assert json.loads((folder / "results.json").read_text()) == run.results
    run.write("method", fields="none")
    assert not list(Path("method").glob("*.vtu"))


def test_a_notebook_shows_the_report(floating: xfem.Run) -> None:
    assert floating.report().lower().startswith("<!doctype html>")
    frame = floating._repr_html_() or ""
    assert frame.startswith("<iframe") and frame.count("<") == 2 and "plots-data" in frame


def test_the_versions_agree(tmp_path: Path) -> None:
    assert command("--version", cwd=tmp_path).split() == [COMMAND.name, xfem.__version__]
    assert version("xfem") == xfem.__version__
