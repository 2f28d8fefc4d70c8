"""What runs in a student's kernel. Nothing here knows a right answer."""

import numbers
import re
import sys
from collections.abc import Collection, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from qtheory.core.arithmetic import is_symbolic
from qtheory.exercises import CORRECT, Choice
from qtheory.exercises.parser import parse
from qtheory.exercises.units import read_quantity
from qtheory.exercises.verdict import Refused
from qtheory.grading.files import write_json

#: Longer than any answer that the checker reads, so that a cut one is refused and not misread.
KEPT_LENGTH = 400

# Python reads the start of "\frac" as a form feed, and so on for \alpha, \rho, \times and \nu.
_ESCAPES = dict(zip("\a\b\f\n\r\t\v", (rf"\{letter}" for letter in "abfnrtv"), strict=True))
_EATEN_BACKSLASH = re.compile(r"[\a\b\f\r\t\v](?=[a-z])|\n(?=u(?![a-z]))")


def read_back(
    answer: object, /, *, unit: str = "", symbols: Sequence[str] = (), letters: str = ""
) -> None:
    """Print how an answer will be read when it is marked, but not whether it is right.

    Parameters
    ----------
    answer
        A number, text or a SymPy expression.
    unit
        The unit in which a number is wanted.
    symbols
        If a formula is wanted, the symbols that it may use.
    letters
        If a choice is wanted, the letters of the options.

    Examples
    --------
    >>> read_back("40 min", unit="hours")
    Read as 0.666667 hours.
    >>> read_back("E", letters="ABC")
    Cannot be read. Give one letter, from A to C.
    """
    try:
        print(_reading(as_text(answer), unit, symbols, letters))
    except Refused as error:
        print(f"Cannot be read. {error}")


def _reading(text: str, unit: str, symbols: Sequence[str], letters: str) -> str:
    if not text:
        return "No answer yet."
    if letters:
        options = dict(zip(letters, [CORRECT, *letters[1:]], strict=True))
        if (verdict := Choice("", options).check(text)).status == "refused":
            raise Refused(verdict.message)
        return f"Read as option {letters[0] if verdict.is_correct else verdict.message}."
    if symbols:
        parse(text, symbols)
        return f"Read as the formula {text}"
    quantity = read_quantity(text, unit)
    advice = " Give three significant digits, unless this is exact." * (quantity.digits == 1)
    return f"Read as {f'{quantity.value:.6g} {unit}'.rstrip()}.{advice}"


def as_text(value: Any) -> str:
    """A value as it would be typed, or "" for none. Raises Refused if it cannot be an answer."""
    if value is None or value is ...:
        return ""
    if hasattr(value, "item") and getattr(value, "size", None) == 1:
        value = value.item()
    if isinstance(value, tuple):
        raise Refused('A comma makes two values in Python. Write 0.5, or "0,5" in quotes.')
    if is_symbolic(value) and not (value.is_number and value.is_real):
        value = str(value)
    if isinstance(value, str | bool):
        text = _EATEN_BACKSLASH.sub(lambda found: _ESCAPES[found[0]], str(value))
        # A lone surrogate could not be written to any file.
        return text.strip()[:KEPT_LENGTH].encode(errors="replace").decode()
    if not (isinstance(value, numbers.Real | Decimal) or is_symbolic(value)):
        raise Refused(f"Give one number, or text in quotes, not this {type(value).__name__}.")
    try:
        return repr(float(value)).removesuffix(".0")
    except (OverflowError, ValueError):
        raise Refused("That is not a finite number.") from None


def record(shell: Any, names: Collection[str], path: str) -> None:
    """Have IPython save these variables after each cell, so that a later crash loses none.

    A variable that holds no possible answer is saved as null. A blank never replaces an answer,
    as the unfilled twin of a duplicated cell would.
    """
    found: dict[str, str | None] = {}

    def save(_result: object) -> None:
        before = dict(found)
        for name in names:
            try:
                if text := as_text(shell.user_ns.get(name)):
                    found[name] = text
            except Exception:  # The student's object may raise anything.
                found[name] = None
        if found != before:
            write_json(Path(path), {"answers": found})

    # Otherwise exit() would end the kernel a moment later, during some other cell.
    shell.ask_exit = sys.exit
    shell.events.register("post_run_cell", save)
