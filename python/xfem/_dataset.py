"""The library's arrays as xarray's datasets."""

import io
import json
import math
from collections.abc import Hashable
from typing import Any

import numpy as np
import xarray

from . import _native

# The dimensions over waves, whose labels are among the arrays.
_OF_WAVES = ("omega", "heading")


def of_results(results: _native.Results) -> xarray.Dataset:
    """Every quantity of a run."""
    dataset = _assembled(*results.arrays(), name="name")
    if "sea" in dataset.dims:
        spectra = results.spectra()[: dataset.sizes["sea"]]
        dataset.coords["sea"] = [name or f"sea_{number}" for number, name in enumerate(spectra, 1)]
    dataset.attrs = {"source": f"xfem {_native.VERSION}", "time_dependence": "exp(+i omega t)"}
    return dataset


def of_samples(description: str, numbers: bytearray) -> xarray.Dataset:
    """The flow at some points, which the library gives as that at probes."""
    dataset = _assembled(description, numbers, name="field")
    if "probe" not in dataset.dims:
        return dataset
    return dataset.drop_vars("probe").rename_dims(probe="point")


def _assembled(description: str, numbers: bytearray, name: str) -> xarray.Dataset:
    """`name` is the key of the description that names each array, where it is not empty."""
    described = json.loads(description)
    coordinates: dict[Hashable, Any] = dict(described["labels"])
    data = {}
    for entry in described["variables"]:
        kind = np.complex128 if entry["is_complex"] else np.float64
        values = np.frombuffer(numbers, kind, math.prod(entry["shape"]), 8 * entry["start"])
        attributes = {"long_name": entry["words"], "units": " or ".join(entry["units"]) or "1"}
        variable = xarray.Variable(entry["dimensions"], values.reshape(entry["shape"]), attributes)
        key = entry[name] or entry["name"]
        if key in _OF_WAVES:
            coordinates[key] = variable.isel({dim: 0 for dim in variable.dims if dim != key})
        elif entry["is_condition"]:
            coordinates[key] = _once_for_all_headings(variable)
        else:
            data[key] = variable
    return xarray.Dataset(data, coordinates)


def _once_for_all_headings(variable: xarray.Variable) -> xarray.Variable:
    """A coordinate, such as the period, without the dimension `heading` if it does not vary on it."""
    if "heading" not in variable.dims:
        return variable
    first = variable.isel(heading=0)
    return first if (variable == first).all() else variable


def of_capytaine(netcdf: bytes) -> xarray.Dataset:
    """The dataset of `capytaine.nc`, whose complex values the file holds in two parts."""
    dataset = xarray.load_dataset(io.BytesIO(netcdf), engine="scipy")
    for name, array in list(dataset.data_vars.items()):
        if "complex" in array.dims:
            real, imaginary = (array.sel(complex=part, drop=True) for part in ("re", "im"))
            dataset[name] = real + 1j * imaginary
    return dataset.drop_vars("complex")
