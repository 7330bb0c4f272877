"""Keywords' values as TOML, which the library reads as it does a case file."""

import json
import numbers
import os
from collections.abc import Mapping, Sequence, Set
from typing import Any

import numpy as np

from ._messages import Error
from ._options import OPTIONS
from ._spectrum import Spectrum

Keywords = list[tuple[str, str | None]]

# No option's value is nested as deep as this, so a deeper one may contain itself.
_DEEPEST = 8

_TAKE_COMPLEX = {option.keyword for option in OPTIONS.values() if "RE[,IM]" in option.form}


def encode(options: Mapping[str, Any]) -> Keywords:
    """Each keyword with its value in TOML. None stays, and stands for the option's default."""
    return [(name, None if it is None else in_toml(name, it)) for name, it in options.items()]


def in_toml(keyword: str, value: Any, depth: int = 0) -> str:
    """One value in TOML. A complex number becomes its two parts."""

    def inner(item: Any) -> str:
        return in_toml(keyword, item, depth + 1)

    if depth > _DEEPEST:
        raise Error(
            "bad-value", f"{keyword}: the value is nested too deep; give it as a case file would"
        )
    if np.ma.is_masked(value):
        raise Error(
            "bad-value", f"{keyword}: some entries are masked; fill them in or leave them out"
        )
    if hasattr(value, "units") and hasattr(value, "magnitude"):
        raise Error("bad-value", f"{keyword}: the value has a unit; give plain numbers in SI")
    match value:
        case bool() | np.bool_():
            return "true" if value else "false"
        case np.timedelta64():
            pass
        case numbers.Integral():
            return str(int(value))
        case np.floating():
            # The shortest digits are those that were typed: 0.1, not 0.10000000149.
            return repr(float(str(value)))
        case numbers.Real():
            return repr(float(value))
        case numbers.Complex() if keyword not in _TAKE_COMPLEX:
            raise Error("bad-value", f"{keyword}: {value} is complex; give real numbers")
        case numbers.Complex():
            return inner([value.real, value.imag])
        case str() | os.PathLike():
            return json.dumps(os.fspath(value), ensure_ascii=False)
        case Spectrum():
            name = {} if value.name is None else {"name": value.name}
            return inner({"omega": value.omega, "density": value.density, **name})
        case Mapping():
            entries = (f"{inner(str(key))} = {inner(item)}" for key, item in value.items())
            return f"{{{', '.join(entries)}}}"
        case Set():
            return f"[{', '.join(sorted(map(inner, value)))}]"
        case Sequence() if not isinstance(value, bytes | bytearray):
            return f"[{', '.join(map(inner, value))}]"
        case _ if hasattr(value, "__array__") and not isinstance(value, np.generic):
            array = np.asarray(value)
            return inner(list(array) if array.ndim else array[()])
    kind = "None" if value is None else f"a value of the type {type(value).__name__}"
    raise Error(
        "bad-value",
        f"{keyword}: {kind} suits no option; give numbers, text, arrays or dicts of those",
    )
