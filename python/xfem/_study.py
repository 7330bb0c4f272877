"""Many runs over a grid of values."""

import io
import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal

import pandas

from . import _native
from ._inputs import Input, InputFiles, anchored
from ._keywords import encode, in_toml
from ._mesh import Mesh
from ._messages import Error, log_notes, raising_errors, reworded, warn
from ._options import takes_options
from ._progress import ProgressBar
from ._spectrum import Spectrum

# An endless iterator of values is cut off here, which is far beyond what a study accepts.
_MOST_VALUES = 100_000


@takes_options()
def study(
    input: Input | None = None,
    *,
    vary: Mapping[Any, Any],
    table: Literal["study", "seas"] = "study",
    show: str | Sequence[str] = (),
    reference: Literal["converged", "finest"] | None = None,
    **options: Any,
) -> pandas.DataFrame:
    """Repeat a run over a grid of values. Runs that differ only in design share one solution.

    A run that fails gives a warning, and a row with its `failure`. If all fail, that is an error.

    Parameters
    ----------
    input : str, path or Mesh, optional
        As for `solve`. It may be left out if `vary` has "input".
    vary : dict
        The values of each name, which is an option, a parameter of the shape or "input". The
        grid has every combination. A tuple of names takes a tuple of values for each step, which
        change together.
    table : "study" or "seas"
        Which table to return: `study.csv`, with a row for each run and wave, or `seas.csv`, with a
        row for each run and sea.
    show : str or list of str
        Columns, without their units, that get errors and rates, and plots in the report.
    reference : "converged" or "finest", optional
        What the errors of runs that differ in mesh or method are measured against.
    **options
        As for `solve`. With `out`, both tables are written there, with plots and a report.
    """
    if table not in ("study", "seas"):
        raise Error("bad-value", f"table: '{table}' is not a choice; choose from study, seas")
    if not isinstance(vary, Mapping) or not vary:
        raise Error(
            "bad-value", 'vary: give a dict of names and their values, as in {"beam": [4, 6]}'
        )
    shown = [show] if isinstance(show, str) else list(show)
    with InputFiles() as files, raising_errors(files.wording):
        path = None if input is None else files.path(anchored(input))
        numbers = itertools.count(1)
        axes = [_axis(key, values, files, numbers) for key, values in vary.items()]
        job = _native.Study(path, encode(options), axes, shown, reference)
        with ProgressBar(job.is_quiet) as bar:
            waves, seas, warnings, notes = job.run(bar)
    if not job.is_quiet:
        log_notes(reworded(notes, files.wording))
    warn(reworded(warnings, files.wording))
    chosen = waves if table == "study" else seas
    if chosen is None:
        raise Error(
            "bad-setting", "the study has no seas; give `seas` or `spectra`, or leave `table` out"
        )
    text = io.StringIO(files.without_folder(chosen.decode()))
    # Only an empty cell is missing: a station may be called NA.
    return pandas.read_csv(
        text, float_precision="round_trip", keep_default_na=False, na_values=[""]
    )


def _axis(
    key: Any, values: Any, files: InputFiles, mesh_numbers: Iterator[int]
) -> tuple[list[str], str | list[list[str]]]:
    """The names that change together, with the values of each step in TOML."""
    names = [str(name) for name in key] if isinstance(key, tuple) else [str(key)]
    if isinstance(values, str):
        return names, values
    if not _is_list(values):
        raise Error("bad-value", f"vary: {key!r} needs a list with a value for each run")

    def text(name: str, value: Any) -> str:
        if isinstance(value, Spectrum):
            message = 'vary: a Spectrum cannot be varied; give them all as `spectra`, and table="seas" has a row for each'
            raise Error("bad-value", message)
        if isinstance(value, Mesh):
            value = files.path(value, f"mesh_{next(mesh_numbers)}")
        return in_toml(name, value)

    steps = []
    for step in itertools.islice(values, _MOST_VALUES):
        row = list(step) if isinstance(key, tuple) and _is_list(step) else [step]
        if len(row) != len(names):
            raise Error("bad-value", f"vary: {step!r} needs a value for each of {key!r}")
        steps.append([text(name, value) for name, value in zip(names, row)])
    return names, steps


def _is_list(values: Any) -> bool:
    is_iterable = isinstance(values, Iterable) and not isinstance(values, Mapping | str)
    return is_iterable and getattr(values, "ndim", 1) > 0
