"""Which counts in a notebook: the text after "answer_1a =", or the value that Python gave it.

To Python 2^2 is 0, and 0.70 has one digit. So a plain number or sum is judged as it was written,
and only what names a variable or a function is judged by its value.
"""

import ast
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass

from qtheory.exercises import Verdict
from qtheory.grading.answers import KEPT_LENGTH, as_text
from qtheory.grading.assignment import Part
from qtheory.grading.marking import DELETED, Response

_NO_VALUE = Verdict("refused", "This line gave no number, formula or letter, or was not run.")
_EXCLUSIVE_OR = Verdict("unclear", "In Python ^ is not a power, so this may not be what was meant.")
_ARITHMETIC = (
    *(ast.Constant, ast.BinOp, ast.UnaryOp, ast.Tuple, ast.Load, ast.UAdd, ast.USub),
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.BitXor),
)


@dataclass(frozen=True)
class _Setting:
    """A statement that sets the variable. ``text`` is "" if it is not filled in."""

    text: str
    needs_running: bool = False
    has_caret: bool = False


def answer(part: Part, sources: list[str], values: dict[str, str | None]) -> Response:
    """A question's answer, from the code cells and the ``values`` that running them gave."""
    settings = [each for source in sources for each in _settings(source, part.variable)]
    last = next((each for each in reversed(settings) if each.text), _Setting(""))
    value, text = values.get(part.variable) or "", last.text[:KEPT_LENGTH]
    is_readable = part.question.check(text).status not in ("refused", "blank")
    if value and (last.needs_running or not (is_readable or last.has_caret)):
        return Response(value, doubt=_EXCLUSIVE_OR if last.has_caret else None)
    if text:
        # A line that did not run may still be read: answer_1 = B.
        doubt = _NO_VALUE if last.needs_running and not is_readable else None
        return Response(text, value=value, doubt=doubt)
    return Response(doubt=_NO_VALUE if part.variable in values else None if settings else DELETED)


def _settings(source: str, variable: str) -> Iterator[_Setting]:
    if variable not in source:
        return
    source = re.sub(r"(?m)^[%!].*", "", source)
    if (tree := _parsed(source)) is None:
        for rest in re.findall(rf"(?m)^[ \t]*{variable} *=(?!=)(.*)", source):
            text = rest.partition("#")[0].strip().removeprefix("...").removesuffix("...").strip()
            line = f"{variable} = {text}"
            unquoted = _Setting(text.strip("\"'“”‘’„"))
            yield from _settings(line, variable) if _parsed(line) else [unquoted]
        return
    for statement in tree.body:
        nodes = list(ast.walk(statement))
        names = [n for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)]
        if any(name.id == variable for name in names):
            has_caret = any(isinstance(node, ast.BitXor) for node in nodes)
            is_plain = isinstance(statement, ast.Assign) and statement.targets == names
            shown = statement.value if is_plain and isinstance(statement, ast.Assign) else statement
            if isinstance(shown, ast.Constant) and not isinstance(shown.value, int | float):
                yield _Setting(as_text(shown.value) if isinstance(shown.value, str) else "")
            else:
                text = " ".join((ast.get_source_segment(source, shown) or "").split())
                is_sum = all(isinstance(node, _ARITHMETIC) for node in ast.walk(shown))
                yield _Setting(text, not is_sum, has_caret)


def _parsed(source: str) -> ast.Module | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source)
    except (MemoryError, RecursionError, SyntaxError, ValueError):
        return None
