"""The library's table of options, in the words of keywords."""

import inspect
import json
import re
import textwrap
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from . import _native

Function = TypeVar("Function", bound=Callable[..., Any])


class Option(NamedTuple):
    """One row of the table."""

    flag: str
    keyword: str
    aliases: list[str]
    heading: str
    help: str
    form: str
    choices: list[str]
    switch: bool | None
    """For a flag without a value, the value of the keyword that it stands for."""
    takes_names: bool
    is_of_design: bool


OPTIONS = {row["flag"]: Option(**row) for row in json.loads(_native.options())}

# These flags are parameters of `study`, and are not in the table.
_OF_STUDIES = ("vary", "show", "reference")

# A flag, with the word that follows it. That word may be its value.
_FLAG = re.compile(r"(?<![\w-])--([a-z][a-z-]*[a-z])(?: (?!--)([^\s`;]*[^\s`;,.:)]))?")
_NUMBER = re.compile(r"-?\d[\d.]*(e-?\d+)?")


def in_keywords(text: str) -> str:
    """Reword a text that names flags: `--mass auto` becomes `mass="auto"`."""
    return _FLAG.sub(_as_keyword, text)


def _as_keyword(match: re.Match[str]) -> str:
    flag, word = match[1], match[2] or ""
    option = OPTIONS.get(flag)
    if option is None and flag not in _OF_STUDIES:
        return match[0]
    keyword = option.keyword if option else flag
    rest = f" {word}" if word else ""
    if option and option.switch is not None:
        return f"{keyword}={option.switch}{rest}"
    name, equals, value = word.partition("=")
    if equals and (option is None or option.takes_names):
        return f'{keyword}={{"{name}": {_literal(value)}}}'
    words = option.choices + option.form.split("|") if option else ["converged", "finest"]
    if _NUMBER.fullmatch(word) or (word.islower() and word in words):
        return f"{keyword}={_literal(word)}"
    is_in_code = match.string.count("`", 0, match.start()) % 2 == 1
    return f"{keyword}{rest}" if is_in_code else f"`{keyword}`{rest}"


def _literal(value: str) -> str:
    """A word gets quotes. A number does not, nor does a placeholder, which is in capitals."""
    if "," in value:
        return f"[{', '.join(map(_literal, value.split(',')))}]"
    return f'"{value}"' if value.islower() and not _NUMBER.fullmatch(value) else value or "…"


def takes_options(*, of_design: bool = False) -> Callable[[Function], Function]:
    """List the options in a function's docstring and its signature, for help and completion."""
    options = [option for option in OPTIONS.values() if option.is_of_design or not of_design]

    def decorate(function: Function) -> Function:
        lines = [inspect.cleandoc(function.__doc__ or ""), "", "Other Parameters", "-" * 16]
        for option in options:
            form = option.form or f"bool, where {option.switch} means"
            lines.append(f"{', '.join([option.keyword, *option.aliases])} : {form}")
            lines.append(textwrap.indent(textwrap.fill(in_keywords(option.help), 88), "    "))
        function.__doc__ = "\n".join(lines)

        signature = inspect.signature(function)
        *own, others = signature.parameters.values()
        kind = inspect.Parameter.KEYWORD_ONLY
        keywords = [inspect.Parameter(option.keyword, kind, default=None) for option in options]
        vars(function)["__signature__"] = signature.replace(parameters=[*own, *keywords, others])
        return function

    return decorate
