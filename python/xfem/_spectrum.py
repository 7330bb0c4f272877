"""Measured seas from arrays and from wavespectra."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._messages import Error


@dataclass(init=False, eq=False)
class Spectrum:
    """A measured sea, for the keyword `spectra`.

    The density is linear between its points, and zero beyond them.

    Parameters
    ----------
    omega : array_like
        Rising frequencies in rad/s.
    density : array_like
        The density of the elevation's variance at each frequency, in m²·s/rad.
    name : str, optional
        What the results call the sea. By default it is numbered.
    """

    __module__ = "xfem"

    omega: NDArray[np.float64]
    density: NDArray[np.float64]
    name: str | None

    def __init__(self, omega: ArrayLike, density: ArrayLike, name: str | None = None) -> None:
        try:
            self.omega = np.array(omega, dtype=float)
            self.density = np.array(density, dtype=float)
        except (TypeError, ValueError) as cause:
            raise Error("bad-value", f"a spectrum needs arrays of numbers: {cause}") from None
        self.name = name
        if self.omega.ndim != 1 or self.omega.shape != self.density.shape:
            raise Error(
                "bad-value",
                f"omega has the shape {self.omega.shape} and density {self.density.shape}; "
                "give two flat arrays of one length, and a Spectrum for each sea",
            )

    @classmethod
    def from_wavespectra(cls, spectra: Any) -> list[Self]:
        """The seas of a dataset of wavespectra, or of its array `efth`, summed over directions.

        There is one for each time, site or other label, and it is named after those.
        """
        if not hasattr(spectra, "spec"):
            message = f"the type {type(spectra).__name__} is not from wavespectra; import that, and give a dataset that it has read"
            raise Error("bad-value", message)
        density = spectra["efth"] if hasattr(spectra, "data_vars") else spectra
        in_hertz = density.spec.oned().sortby("freq").transpose(..., "freq").compute()
        omega = 2 * np.pi * in_hertz["freq"].values.astype(float)
        others = in_hertz.dims[:-1]
        seas = []
        for index in np.ndindex(in_hertz.shape[:-1]):
            labels = [_label(dim, in_hertz[dim].values[at]) for dim, at in zip(others, index)]
            seas.append(cls(omega, in_hertz.values[index] / (2 * np.pi), ", ".join(labels) or None))
        return seas


def _label(dimension: str, value: Any) -> str:
    if isinstance(value, np.datetime64):
        return str(np.datetime_as_string(value, unit="s"))
    return f"{dimension} {value}"
