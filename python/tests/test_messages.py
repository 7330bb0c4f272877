"""Errors and warnings are Python's own, have codes, and name keywords."""

import logging
import pickle
from typing import Any

import numpy as np
import pytest

import xfem
from support import COARSE
from xfem._options import in_keywords


@pytest.mark.parametrize(
    ("options", "code", "words"),
    [
        ({"dampign_ratio": 1}, "case-unknown-key", "did you mean 'damping_ratio'"),
        ({"beam": 4}, "case-unknown-key", 'set={"beam": VALUE}'),
        ({"omega": -1}, "bad-setting", "omega: omega is -1"),
        ({"omega": [1, np.nan]}, "bad-value", "omega: 'nan' is not a number"),
        ({"omega": 1 + 2j}, "bad-value", "omega: (1+2j) is complex"),
        ({"omega": []}, "bad-value", "omega: the list is empty"),
        ({"omega": 1, "period": 5}, "case-repeated-key", "another key sets omega"),
        ({"omega": [1, None]}, "bad-value", "omega: None suits no option"),
        ({"omega": np.ma.masked_less([1, 2], 2)}, "bad-value", "masked"),
        ({"mass": object()}, "bad-value", "mass: a value of the type object"),
        ({"mass": "heavy"}, "bad-value", "axisymmetric=True"),
        ({"seas": [{"hs": 1, "period": 5}]}, "case-unknown-key", "seas: unknown key 'period'"),
        ({"spectra": [xfem.Spectrum([2, 1], [1, 1])]}, "bad-setting", "rising frequencies"),
        ({"heading": 90}, "bad-setting", "use `waves_from` for"),
        ({"threads": 0}, "bad-value", "threads: give from 1"),
    ],
)
def test_bad_keywords(options: dict[str, Any], code: str, words: str) -> None:
    with pytest.raises(xfem.Error) as raised:
        xfem.solve(COARSE, **options)
    assert raised.value.code == code
    assert words in str(raised.value) and "--" not in str(raised.value)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"omega": 1.1, "points": [[2, -1]]}, "the nearest that was is 1.0"),
        ({"points": [[2, np.nan]]}, "finite coordinates"),
        ({"points": []}, "has the shape"),
        ({"points": [[2, -1, 30]]}, "only a body of revolution"),
    ],
)
def test_bad_samples(floating: xfem.Run, arguments: dict[str, Any], words: str) -> None:
    with pytest.raises(xfem.Error, match=words):
        floating.sample(**arguments)


def test_bad_inputs() -> None:
    for input, code in ("missing.msh", "mesh-unreadable"), (3, "bad-value"):
        with pytest.raises(xfem.Error) as raised:
            xfem.solve(input)
        assert raised.value.code == code


def test_an_error_carries_the_messages_before_it_through_pickle() -> None:
    with pytest.raises(xfem.Error) as raised:
        xfem.solve("stock:paper-plate", omega=1, probes=[[1e3, 0]])
    error = pickle.loads(pickle.dumps(raised.value))
    assert (type(error), error.code, str(error)) == (
        xfem.Error,
        "probe-misplaced",
        str(raised.value),
    )
    assert any("frequencies-ignored" in note for note in error.__notes__)


def test_a_warning_points_at_the_call() -> None:
    with pytest.warns(xfem.Warning) as caught:
        run = xfem.solve(COARSE, omega=np.linspace(0.5, 3, 11), mass="auto", cog=[0, -0.45])
    (warning,) = caught
    assert warning.filename == __file__
    assert warning.message.code == "resonance-undamped"
    assert 'damping_ratio={"roll": 0.05} or `drag`' in str(warning.message)
    assert run.warnings == [(warning.message.code, warning.message.message)]


def test_notes_are_logged(caplog: pytest.LogCaptureFixture) -> None:
    with caplog.at_level(logging.INFO, "xfem"):
        run = xfem.solve("stock:paper-plate", omega=1)
    assert "frequencies-ignored" in [note.code for note in run.notes]
    assert "[frequencies-ignored]" in caplog.text


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("give --mass auto, or --cog", 'give mass="auto", or `cog`'),
        ("give --set depth=H.", 'give set={"depth": H}.'),
        ("--group NAME=body", 'group={"NAME": "body"}'),
        ("or --no-estimate with an order", "or estimate=False with an order"),
        ("use `--radiation modal`", 'use `radiation="modal"`'),
        ("try --threads 1", "try threads=1"),
        ("leave --line-spacing out", "leave `line_spacing` out"),
        ("the file a--set.msh, or --other", "the file a--set.msh, or --other"),
    ],
)
def test_flags_become_keywords(flags: str, keywords: str) -> None:
    assert in_keywords(flags) == keywords
