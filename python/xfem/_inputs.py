"""What a run solves, as the path that the library opens."""

import os
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from ._mesh import Mesh
from ._messages import Error
from ._options import in_keywords

Input = str | os.PathLike[str] | Mesh


def anchored(input: Any) -> str | Mesh:
    """An input that means the same in any working directory."""
    if isinstance(input, Mesh):
        return input
    if not isinstance(input, str | os.PathLike):
        cure = "give a path, 'stock:SHAPE' or an xfem.Mesh, which Mesh.from_meshio can make"
        raise Error("bad-value", f"the input has the type {type(input).__name__}; {cure}")
    text = os.fsdecode(input)
    return text if text.startswith("stock:") else str(Path(text).absolute())


class InputFiles(ExitStack):
    """Holds meshes in temporary files while the library reads them."""

    def __init__(self) -> None:
        super().__init__()
        self._folder: str | None = None

    def path(self, input: str | Mesh, name: str = "mesh") -> str:
        """The path of an input. A mesh gets a file of this name."""
        if isinstance(input, str):
            return input
        if self._folder is None:
            self._folder = self.enter_context(tempfile.TemporaryDirectory(prefix="xfem-"))
        path = Path(self._folder, name)
        path.write_text(input.to_msh(), encoding="utf-8")
        return str(path)

    def without_folder(self, text: str) -> str:
        """A text in which each mesh has its name alone."""
        return text.replace(self._folder + os.sep, "") if self._folder else text

    def wording(self, message: str) -> str:
        """A message of the library as the user should read it."""
        return in_keywords(self.without_folder(message))
