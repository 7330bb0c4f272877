"""The manual's Python blocks run."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from support import ROOT


def test_the_blocks_of_the_python_page_run_in_order(tmp_path: Path) -> None:
    pages = [(ROOT / page).read_text(encoding="utf-8") for page in ("README.md", "docs/python.md")]
    blocks = re.findall(r"^```python\n(.*?)^```", "\n".join(pages), re.M | re.S)
    assert len(blocks) > 5
    for folder in "geo", "meshes":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    script = "\n".join(blocks)
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert "Warning" not in done.stderr
