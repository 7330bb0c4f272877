"""One run: solving it, and all that can be asked of it afterwards."""

import html
import json
import os
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import xarray
from numpy.typing import ArrayLike

from . import _dataset, _native, _sampling
from ._inputs import Input, InputFiles, anchored
from ._keywords import Keywords, encode
from ._mesh import Mesh
from ._messages import Error, Message, log_notes, raising_errors, reworded, warn
from ._options import takes_options
from ._progress import ProgressBar


@dataclass(frozen=True)
class _Recipe:
    """The calls that led to a run. A solution cannot be pickled, so these are."""

    input: str | Mesh
    keywords: Keywords
    designs: tuple[Keywords, ...] = ()

    def solve(self) -> _native.Solved:
        with InputFiles() as files, raising_errors(files.wording):
            problem = _native.Problem(files.path(self.input), self.keywords)
            with ProgressBar(problem.is_quiet) as bar:
                solved = problem.solve(bar)
        for design in self.designs:
            solved = _respond(solved, design)
        return solved


def _respond(solved: _native.Solved, design: Keywords) -> _native.Solved:
    with raising_errors(), ProgressBar(solved.problem.is_quiet) as bar:
        return solved.respond(solved.problem.with_design(design), bar)


@takes_options()
def solve(input: Input, **options: Any) -> "Run":
    """Compute the wave loads on the bodies of a mesh, and their motions if they float.

    Parameters
    ----------
    input : str, path or Mesh
        A Gmsh mesh (.msh) or geometry (.geo), a case file (.toml), offsets (.csv, .txt),
        "stock:SHAPE", or a `Mesh`.
    **options
        Any key of a case file, with numbers, text, lists, arrays or dicts as its value. A keyword
        overrides a case file as its flag does, and None stands for the default. No file is
        written unless `out` names a directory.

    Raises
    ------
    Error
        If the input is bad, or the run cannot be done.

    Warns
    -----
    Warning
        For each reason why a result may be wrong.
    """
    recipe = _Recipe(anchored(input), encode(options))
    solved = recipe.solve()
    run = Run(recipe, solved)
    if solved.problem.out is not None:
        run.write(solved.problem.out)
    warn(run.warnings)
    return run


class Run:
    """A solved problem, as `solve` and `Run.respond` return it.

    It keeps its solution, which may be large, for as long as it lives. A pickled run keeps its
    results and its input, and solves again if it is asked for something that needs the solution.
    """

    __module__ = "xfem"

    def __init__(self, recipe: _Recipe, solved: _native.Solved) -> None:
        self._recipe = recipe
        self._results = solved.results()
        self._fingerprint = solved.fingerprint()
        self._kept: _native.Solved | None = solved
        if not solved.problem.is_quiet:
            log_notes(self.notes)

    def __getstate__(self) -> dict[str, Any]:
        stored = ("_recipe", "_results", "_fingerprint")
        return {name: vars(self)[name] for name in stored} | {"_kept": None}

    @property
    def _solved(self) -> _native.Solved:
        if self._kept is None:
            solved = self._recipe.solve()
            if solved.fingerprint() != self._fingerprint:
                message = "this run was pickled without its solution, and its files or xfem itself have changed since; give its input to `xfem.solve` again"
                raise Error("bad-results", message)
            self._kept = solved
        return self._kept

    @cached_property
    def dataset(self) -> xarray.Dataset:
        """Every result, with named dimensions and units. Time goes as exp(+iωt)."""
        return _dataset.of_results(self._results)

    @cached_property
    def results(self) -> dict[str, Any]:
        """The contents of `results.json`."""
        results: dict[str, Any] = json.loads(self._results.to_json())
        return results

    @property
    def warnings(self) -> list[Message]:
        """The reasons why a result may be wrong."""
        return reworded(self._results.messages()[0])

    @property
    def notes(self) -> list[Message]:
        """What was inferred or repaired."""
        return reworded(self._results.messages()[1])

    @takes_options(of_design=True)
    def respond(self, **design: Any) -> "Run":
        """The run of another design: other masses, restraints, devices or seas.

        It has the results of `solve` for that design, within their error estimates. The kept
        solution serves wherever it is accurate enough, and whatever else the design needs is
        solved. This run stays as it is.

        Parameters
        ----------
        **design
            Keywords of `solve` that leave the water's solution as it is. They override this
            run's, and None takes one away.
        """
        keywords = encode(design)
        recipe = replace(self._recipe, designs=(*self._recipe.designs, keywords))
        run = Run(recipe, _respond(self._solved, keywords))
        warn(run.warnings)
        return run

    def sample(
        self, omega: ArrayLike | None = None, *, points: ArrayLike, strict: bool = True
    ) -> xarray.Dataset:
        """The flow at any points of the water, in each problem, for each unit of amplitude.

        The error estimate does not cover these values. It does cover those of `probes`.

        Parameters
        ----------
        omega : float or array_like, optional
            One or more of the run's frequencies, in rad/s. By default, all of them.
        points : array_like
            A row (x, y) for each point, in m. Round a body of revolution a row may be
            (r, y, azimuth), with degrees from the direction in which the waves travel.
        strict : bool
            Whether a point outside the meshed water is an error. Otherwise its values are NaN,
            provided that some point is in the water.

        Returns
        -------
        xarray.Dataset
            The complex `pressure`, the velocity `u` and `v`, and where they exist the `elevation`
            and the `transverse_velocity`, over `problem` and `point`.
        """
        solved = np.asarray(self.dataset.coords.get("omega", []), dtype=float)
        waves = _sampling.chosen_waves(solved, self.dataset.sizes.get("heading", 1), omega)
        rows = _sampling.chosen_points(points)
        with_azimuths = np.pad(rows, [(0, 0), (0, 3 - rows.shape[1])])
        with raising_errors():
            flow = _dataset.of_samples(*self._solved.sample(waves, with_azimuths.tolist(), strict))
        if not flow.data_vars:
            message = "none of the points is in the meshed water; give them in metres, with y up from still water"
            raise Error("probe-misplaced", message)
        for name, unit, values in zip(("x", "y", "azimuth"), ("m", "m", "°"), rows.T):
            flow.coords[name] = ("point", values, {"units": unit})
        return flow.squeeze("omega") if omega is not None and np.ndim(omega) == 0 else flow

    def to_capytaine(self) -> xarray.Dataset:
        """The dataset of `capytaine.nc`, with complex values, as Capytaine's functions take it.

        It follows Capytaine's conventions: time goes as exp(-iωt), z is up, and rotations and
        moments are about each centre of gravity. It has no restraints and no added damping.
        """
        with raising_errors():
            return _dataset.of_capytaine(self._results.capytaine())

    def write(self, directory: str | os.PathLike[str], *, fields: ArrayLike | None = None) -> None:
        """Write what `xfem solve` writes: `results.json`, the CSV files, the report and the fields.

        Parameters
        ----------
        directory : str or path
            Where to write. Earlier results there are replaced once all the new ones are whole.
        fields : "none", "all" or array_like, optional
            The frequencies of the fields and the profiles, in place of the run's own `fields`.
        """
        if not os.fspath(directory):
            raise Error("bad-value", 'the directory is empty; write "." for the current one')
        keywords = [] if fields is None else encode({"fields": fields})
        solved = self._solved
        with raising_errors(), ProgressBar(solved.problem.is_quiet) as bar:
            log_notes(reworded(solved.write(os.fspath(directory), keywords, bar)))

    def summary(self) -> str:
        """The tables that `xfem solve` prints."""
        with raising_errors():
            return self._solved.summary()

    def report(self) -> str:
        """The text of `report.html`, a page that needs no other file."""
        with raising_errors():
            return self._solved.report()

    def _repr_html_(self) -> str | None:
        # Showing a run that was unpickled must not start a solve.
        if self._kept is None:
            return None
        style = "width: 100%; height: 720px; border: 0; background: white"
        page = html.escape(self.report())
        return f'<iframe title="xfem report" style="{style}" srcdoc="{page}"></iframe>'

    def __repr__(self) -> str:
        waves, seas = len(self._results.waves()), len(self._results.spectra())
        return f"<xfem.Run of {self._recipe.input}; waves: {waves}, seas: {seas}, warnings: {len(self.warnings)}>"
