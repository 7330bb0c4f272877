"""The library's errors, warnings and notes, as Python's exceptions, warnings and log records."""

import logging
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from . import _native
from ._options import in_keywords

_LOGGER = logging.getLogger("xfem")


class Message(NamedTuple):
    """A warning that a result may be wrong, or a note of what was inferred or repaired."""

    code: str
    """A stable name, under which the manual's troubleshooting page explains it."""
    message: str
    """What was found, where, and what to do about it."""


class _Coded(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"[{self.code}] {self.message}"


class Error(_Coded):
    """Bad input, or a job that could not be done.

    Attributes
    ----------
    code : str
        A stable name, under which the manual's troubleshooting page explains it.
    message : str
        The cause, the place and the cure.
    """

    __module__ = "xfem"


class Warning(_Coded, UserWarning):
    """A reason why a result may be wrong. It has a `code` and a `message`, as an `Error` does."""

    __module__ = "xfem"


Wording = Callable[[str], str]


def reworded(pairs: Iterable[tuple[str, str]], wording: Wording = in_keywords) -> list[Message]:
    """The library's messages, with keywords in place of flags."""
    return [Message(code, wording(text)) for code, text in pairs]


@contextmanager
def raising_errors(wording: Wording = in_keywords) -> Iterator[None]:
    """Raise the library's failure as an `Error`. The messages before it become its notes."""
    try:
        yield
    except _native.Failure as failure:
        code, text, earlier_warnings, earlier_notes = failure.args
        error = Error(code, wording(text))
        for kind, pairs in ("note", earlier_notes), ("warning", earlier_warnings):
            for earlier in reworded(pairs, wording):
                error.add_note(f"{kind}[{earlier.code}]: {earlier.message}")
        raise error from None


def log_notes(notes: Iterable[Message]) -> None:
    """Give notes to the logger `xfem`."""
    for note in notes:
        _LOGGER.info("[%s] %s", *note)


def warn(messages: Iterable[Message]) -> None:
    """Issue warnings at the line that called this function's caller."""
    for message in messages:
        warnings.warn(Warning(*message), stacklevel=3)
