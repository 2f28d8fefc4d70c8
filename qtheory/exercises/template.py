r"""Put numbers into Markdown. The marks are ``<<`` and ``>>``, so LaTeX keeps its braces.

>>> print(fill(r"<<p:%>> wait: $\frac{<<n>>}{3} = <<p:2>>$", {"p": 2 / 3, "n": 2}))
66.67% wait: $\frac{2}{3} = 0.67$
"""

import inspect
import re
import string
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from qtheory.core.display import format_number

_PLACEHOLDER = re.compile(r"<<([A-Za-z_][\w.\[\]]*)(?::(\d*)(%?))?>>")
_MATHEMATICS = re.compile(r"((?<!\\)\$\$.*?\$\$|(?<!\\)\$.*?(?<!\\)\$)", re.DOTALL)
_POWER_OF_TEN = re.compile(r" × 10(\S+)")
_ONE_OF_MANY = re.compile(r"((?<![\w.,/])1\s(?:second|minute|hour|day|week|month|year))s\b")
_PLAIN_DIGITS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def fill(text: str, values: Mapping[str, Any]) -> str:
    """Dedent ``text`` and fill it in, with numbers as LaTeX between dollar signs."""
    pieces = _MATHEMATICS.split(inspect.cleandoc(text).strip())
    return "".join(_fill(piece, values, latex=i % 2 == 1) for i, piece in enumerate(pieces))


def fill_message(text: str, values: Mapping[str, Any]) -> str:
    """Fill in one line of plain text."""
    return _fill(" ".join(text.split()), values, latex=False)


def fill_formula(text: str, values: Mapping[str, Any]) -> str:
    """Fill in a formula that is to be evaluated, with every digit kept."""
    return _PLACEHOLDER.sub(lambda match: f"({_look_up(match[1], values)})", text)


def _fill(text: str, values: Mapping[str, Any], *, latex: bool) -> str:
    def shown(match: re.Match[str]) -> str:
        value = _look_up(match[1], values)
        if isinstance(value, str):
            return value
        digits = int(match[2] or 4)
        if match[3]:
            return _number(100 * float(value), digits, latex) + (r"\%" if latex else "%")
        return _number(float(value) if match[2] else value, digits, latex)

    filled = _PLACEHOLDER.sub(shown, text)
    if stray := re.search(r"<<\S.*?>>", filled):
        raise ValueError(f"{stray[0]} is not a placeholder. Compute it first, and give its name.")
    return _ONE_OF_MANY.sub(r"\1", filled)


def _look_up(name: str, values: Mapping[str, Any]) -> Any:
    try:
        return string.Formatter().get_field(name, (), values)[0]
    except (LookupError, AttributeError) as error:
        raise ValueError(f"<<{name}>> is not among the problem's values") from error


def _number(value: Any, digits: int, latex: bool) -> str:
    if latex and isinstance(value, Fraction) and value.denominator != 1:
        return rf"\frac{{{value.numerator}}}{{{value.denominator}}}"
    text = format_number(value, digits)
    if not latex:
        return text
    return _POWER_OF_TEN.sub(r" \\times 10^{\1}", text).translate(_PLAIN_DIGITS)
