"""Wave loads on bodies with sharp edges, by extended finite elements.

`solve` gives a `Run`, whose `dataset` holds the results, and `study` gives a table of many runs::

    run = xfem.solve("stock:box", set={"beam": 6, "depth": 10}, mass="auto", omega=[0.5, 1, 2])
    run.dataset.rao.sel(mode="heave")
    run.respond(damping=[0, 2e3, 0]).dataset.absorbed_power

Values are in SI, y is up from still water, and time goes as exp(+iωt).
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import _gmsh
from ._native import VERSION as __version__

if TYPE_CHECKING:
    from ._mesh import Mesh
    from ._messages import Error, Message
    from ._messages import Warning as Warning
    from ._run import Run, solve
    from ._spectrum import Spectrum
    from ._study import study

# `Warning` is left out, so that `from xfem import *` does not hide Python's own.
__all__ = ["Error", "Mesh", "Message", "Run", "Spectrum", "__version__", "solve", "study"]

# Each name is imported when it is first used, so that the `xfem` command does not wait for xarray.
_MODULES = {
    "Error": "_messages",
    "Mesh": "_mesh",
    "Message": "_messages",
    "Run": "_run",
    "Spectrum": "_spectrum",
    "Warning": "_messages",
    "solve": "_run",
    "study": "_study",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module 'xfem' has no attribute '{name}'")
        return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*_MODULES, "__version__"]


_gmsh.choose()
