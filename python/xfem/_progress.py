"""A progress bar for long jobs, on a terminal or in a notebook."""

import sys
import threading
import time
import warnings
from typing import Any, Self

# A job that ends within so many seconds shows no bar.
_DELAY = 0.5

_FORMAT = "{desc:22} {bar} {percentage:3.0f}% {elapsed}"


class ProgressBar:
    """Takes the library's reports of progress. The bar disappears when the job ends."""

    def __init__(self, quiet: bool) -> None:
        is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        is_main = threading.current_thread() is threading.main_thread()
        self._is_wanted = is_watched and is_main and not quiet
        self._start = time.monotonic()
        self._bar: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def __call__(self, stage: str, fraction: float) -> None:
        if not self._is_wanted or time.monotonic() - self._start < _DELAY:
            return
        if self._bar is None:
            # Without ipywidgets, tqdm warns that a notebook gets its plain bar.
            with warnings.catch_warnings(action="ignore"):
                from tqdm.auto import tqdm
            self._bar = tqdm(total=1.0, leave=False, bar_format=_FORMAT)
        self._bar.n = min(fraction, 1.0)
        self._bar.set_description_str(stage)
