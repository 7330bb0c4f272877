"""The waves and the points at which a run is sampled."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._messages import Error

# A frequency this near to one that was solved, as a share of it, is taken for that one.
_SAME = 1e-9


def chosen_waves(solved: NDArray[np.float64], headings: int, omega: ArrayLike | None) -> list[int]:
    """The indices of the waves that have the frequencies `omega`, heading by heading."""
    count = len(solved) * headings
    if not count:
        raise Error("bad-setting", "the run has no waves to sample; name a body in its mesh")
    if omega is None:
        return list(range(count))
    wanted = _numbers("omega", omega)
    if wanted.ndim > 1 or not wanted.size or np.isnan(wanted).any():
        raise Error("bad-value", "omega: give one frequency in rad/s, or a list of them")
    indices = []
    for frequency in wanted.flat:
        matches = np.flatnonzero(np.isclose(solved, frequency, rtol=_SAME, atol=0))
        if not matches.size:
            nearest = float(solved[np.argmin(abs(np.arctan(solved) - np.arctan(frequency)))])
            message = f"omega = {frequency} was not solved, and the nearest that was is {nearest}; sample that, or give this one to `xfem.solve`"
            raise Error("bad-setting", message)
        indices.append(int(matches[0]))
    return [start + index for start in range(0, count, len(solved)) for index in indices]


def chosen_points(points: ArrayLike) -> NDArray[np.float64]:
    """A row (x, y) or (r, y, azimuth) for each point."""
    rows = np.atleast_2d(_numbers("points", points))
    if rows.ndim != 2 or rows.shape[1] not in (2, 3) or not rows.size:
        message = f"points has the shape {np.shape(points)}; give a row (x, y) for each point, or round a body of revolution (r, y, azimuth)"
        raise Error("bad-value", message)
    strays = rows[~(abs(rows) < 1e9).all(axis=1)]
    if strays.size:
        raise Error(
            "bad-value", f"points: {strays[0]} is no point; give finite coordinates in metres"
        )
    return rows


def _numbers(keyword: str, values: Any) -> NDArray[np.float64]:
    try:
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError) as cause:
        raise Error("bad-value", f"{keyword}: {cause}; give an array of numbers") from None
