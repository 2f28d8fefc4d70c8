"""Find how each part of a problem follows from the earlier ones, with no help from its author.

The problem is built again with one parameter nudged. If (a) and (b) both move while
b / (a/(1 - a)) stays put, then (b) is a multiple of a/(1 - a), and that is a route to it.
"""

import math
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from fractions import Fraction
from string import ascii_lowercase
from types import FrameType
from typing import Any, Protocol

from qtheory.exercises.follow_through import can_be_rounded, is_number, leads_to
from qtheory.exercises.questions import Question

_NUDGE = Fraction(999, 1000)
_MAX_LINES = 20_000
_SHAPES: dict[str, Callable[[float], float]] = {
    "{0}": lambda x: x,
    "1/{0}": lambda x: 1 / x,
    "{0}^2": lambda x: x * x,
    "sqrt({0})": math.sqrt,
    "(1 - {0})": lambda x: 1 - x,
    "1/(1 - {0})": lambda x: 1 / (1 - x),
    "{0}/(1 - {0})": lambda x: x / (1 - x),
    "{0}^2/(1 - {0})": lambda x: x * x / (1 - x),
    "{0}/(1 + {0})": lambda x: x / (1 + x),
}


class _Problem(Protocol):
    @property
    def questions(self) -> Sequence[Question]: ...
    @property
    def values(self) -> Mapping[str, Any]: ...


def with_routes(
    questions: Sequence[Question],
    problem: _Problem,
    build: Callable[..., _Problem],
    parameters: Mapping[str, Any],
) -> tuple[Question, ...]:
    """The filled ``questions`` of ``problem``, with the routes found added to their author's."""
    has_pair = sum(map(can_be_rounded, questions)) > 1
    nearby = list(_nudged(build, parameters)) if has_pair else []
    keys: dict[str, float] = {}
    linked = list(questions)
    for i, (letter, question) in enumerate(zip(ascii_lowercase, questions, strict=False)):
        if not is_number(question):
            continue
        for route in question.follows:
            if not leads_to(question.answer, route, keys):
                raise ValueError(
                    f"In part ({letter}), {route!r} does not give the answer from earlier parts"
                )
        if can_be_rounded(question):
            sources = [j for j in range(i) if can_be_rounded(questions[j])]
            found = [_route(j, i, problem, other) for j in sources for other in nearby]
            routes = dict.fromkeys([*question.follows, *filter(None, found)])
            linked[i] = replace(question, follows=tuple(routes))
        keys[letter] = question.answer
    return tuple(linked)


def _nudged(build: Callable[..., _Problem], parameters: Mapping[str, Any]) -> Iterator[_Problem]:
    for name, value in parameters.items():
        if type(value) not in (int, float):
            continue
        # The other way if a requirement is at its limit; a Fraction if the author works in them.
        for nudge in (float(_NUDGE), float(1 / _NUDGE), _NUDGE):
            try:
                with _bounded(build):
                    problem = build(**{**parameters, name: value * nudge})
            except Exception:  # The author's code may raise anything at 2.997 servers.
                continue
            yield problem
            break


@contextmanager
def _bounded(build: Callable[..., _Problem]) -> Iterator[None]:
    """Stop code in the author's file that runs on, as ``while n != servers`` would for ever."""
    file = getattr(getattr(build, "__code__", None), "co_filename", None)
    lines = 0

    def count(frame: FrameType, _event: str, _argument: object) -> Any:
        nonlocal lines
        if file not in (None, frame.f_code.co_filename):
            return None
        if (lines := lines + 1) > _MAX_LINES:
            raise TimeoutError
        return count

    before = sys.gettrace()
    sys.settrace(count)
    try:
        yield
    finally:
        sys.settrace(before)


def _route(source: int, target: int, *problems: _Problem) -> str:
    """A formula for one part in terms of another that holds in both problems, or nothing."""
    try:
        x, y = (
            [float(each.questions[i].answer) for each in problems]  # type: ignore[attr-defined]
            for i in (source, target)
        )
    except (AttributeError, IndexError):
        return ""
    if math.isclose(*x, rel_tol=1e-6) or math.isclose(*y, rel_tol=1e-6):
        return ""
    for shape, sizes in _shapes(x, *(each.values for each in problems)):
        if all(sizes) and math.isclose(y[0] / sizes[0], y[1] / sizes[1], rel_tol=1e-10):
            return f"{y[0] / sizes[0]:.10g}*{shape.format(ascii_lowercase[source])}"
    return ""


def _shapes(x: list[float], *values: Mapping[str, Any]) -> Iterator[tuple[str, list[float]]]:
    """Each shape with its size in both problems. An offset is any number that the author names."""
    for shape, function in _SHAPES.items():
        with suppress(ArithmeticError, ValueError):
            yield shape, [function(each) for each in x]
    for name in values[0]:
        pair: list[Any] = [each.get(name) for each in values]
        if all(isinstance(v, int | float | Fraction) and -1e100 < v < 1e100 for v in pair):
            for sign in (-1, 1):
                offsets = [sign * float(v) for v in pair]
                yield f"({{0}} {offsets[0]:+.12g})", [x[0] + offsets[0], x[1] + offsets[1]]
