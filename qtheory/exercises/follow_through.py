"""Judge the parts of an exercise together, so that accepted rounding is not punished later.

>>> parts = [Probability("ρ?", 17 / 24), Numeric("L?", 17 / 7, follows=["a/(1 - a)"])]
>>> [verdict.status for verdict in check_parts(parts, ["0.71", "2.448"])]
['correct', 'correct']
>>> parts[1].check("2.448").status
'wrong'
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from string import ascii_lowercase
from typing import TypeGuard

from qtheory.exercises.numeric import Count, Numeric, Probability
from qtheory.exercises.parser import parse
from qtheory.exercises.questions import Question, as_text
from qtheory.exercises.units import Quantity
from qtheory.exercises.verdict import Refused, Verdict

# By a route that nobody foresaw, an error is taken to grow at most this many times, up to a limit.
_GROWTH = 5
_MOST_DRIFT = 0.15


def check_parts(questions: Sequence[Question], responses: Sequence[object]) -> list[Verdict]:
    """The verdicts on all the parts of one exercise, in order. None stands for no answer."""
    verdicts = []
    keys: dict[str, float] = {}
    rounded: dict[str, float] = {}
    drifts: dict[str, float] = {}
    for i, (question, response) in enumerate(zip(questions, responses, strict=True)):
        verdict = question.check(response)
        if can_be_rounded(question) and verdict.status in ("correct", "wrong", "unclear"):
            with suppress(Refused):
                typed = question._read(as_text(response))
                if rounded and not verdict.is_correct:
                    followed = list(_followed(question, keys, rounded))
                    verdict = _reconsidered(question, typed, followed, drifts) or verdict
                if verdict.is_correct and (drift := _drift(question, typed.value)) > 1e-9:
                    rounded[ascii_lowercase[i]], drifts[ascii_lowercase[i]] = typed.value, drift
        if is_number(question):
            keys[ascii_lowercase[i]] = question.answer
        verdicts.append(verdict)
    return verdicts


def is_number(question: Question) -> TypeGuard[Numeric]:
    """Whether a route may name this part. A lecturer's subclass keeps its own rule."""
    return type(question) in (Numeric, Probability, Count)


def can_be_rounded(question: Question) -> TypeGuard[Numeric]:
    """Whether this part may pass rounding on to a later one, and inherit it from an earlier."""
    return type(question) in (Numeric, Probability)


def leads_to(answer: float, route: str, keys: Mapping[str, float]) -> bool:
    """Whether a route gives this answer from the earlier parts' keys."""
    try:
        return math.isclose(parse(route, keys)(keys), answer, rel_tol=1e-6, abs_tol=1e-15)
    except Refused:
        return False


def _followed(
    question: Numeric, keys: dict[str, float], rounded: dict[str, float]
) -> Iterator[tuple[str, float]]:
    """What each route gives from each rounded answer and from all of them, and from which."""
    carried = [{letter: value} for letter, value in rounded.items()] + [rounded]
    for route in question.follows:
        for used in carried if leads_to(question.answer, route, keys) else []:
            with suppress(Refused):
                value = parse(route, keys)(keys | used)
                if _drift(question, value) > 1e-6:
                    yield " and ".join(f"({letter})" for letter in used), value


def _reconsidered(
    question: Numeric, typed: Quantity, followed: list[tuple[str, float]], drifts: dict[str, float]
) -> Verdict | None:
    def is_slip(shift: float) -> bool:
        return any(question._matches(typed, slip * shift) for slip in question.slips.values())

    is_possible = not isinstance(question, Probability) or 0 <= typed.value <= 1
    for source, value in followed if is_possible else []:
        if question._matches(typed, value):
            # A slip made with the rounded figure drifts about as far as the answer does.
            if is_slip(1) or is_slip(value / question.answer):
                return _ask(source)
            return Verdict("correct", f"Correct, as it follows from your rounded {source}.")
    letter = max(drifts, key=drifts.__getitem__)
    reach = min(_GROWTH * drifts[letter], _MOST_DRIFT) * abs(question.answer)
    own_rounding = typed.last_place / 2 if typed.digits >= 2 else 0
    if is_possible and abs(typed.value - question.answer) <= reach + own_rounding:
        return None if is_slip(1) else _ask(f"({letter})")
    return None


def _ask(source: str) -> Verdict:
    return Verdict(
        "unclear",
        f"That is off, perhaps only through rounding in {source}. "
        "What do you get if you carry more digits?",
    )


def _drift(question: Numeric, value: float) -> float:
    """The relative error in a value, or for a probability in its complement if that is more."""
    size = abs(question.answer)
    if isinstance(question, Probability):
        size = min(size, 1 - size)
    return abs(value - question.answer) / size if size else 0
