"""The choice between the Gmsh on PATH and the one that the extra `xfem[gmsh]` installs."""

import os
import shutil
import sys
from importlib.util import find_spec

from . import _native

_START = "import gmsh, sys; gmsh.initialize(['gmsh', *sys.argv[1:]], run=True); gmsh.finalize()"


def choose() -> None:
    """Use the module `gmsh` unless PATH has a Gmsh from elsewhere.

    The module's own launcher works only while its virtual environment is activated, which it is
    not in a notebook's kernel or for a command that is called by its path.
    """
    program = shutil.which("gmsh")
    is_launcher = program and os.path.dirname(program) == os.path.dirname(sys.executable)
    if (not program or is_launcher) and ("gmsh" in sys.modules or find_spec("gmsh")):
        # With -P, a gmsh.py in the current directory does not hide the module.
        _native.use_gmsh(sys.executable, ["-P", "-c", _START])
