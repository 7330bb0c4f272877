from pathlib import Path

import pytest

import xfem
from support import AFLOAT, COARSE


@pytest.fixture(autouse=True)
def in_an_empty_directory(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def floating() -> xfem.Run:
    """A floating box with a probe, at a few frequencies."""
    return xfem.solve(COARSE, omega=[0.5, 1, 1.5, 2, 2.5, 3], probes=[[2, 0]], **AFLOAT)
