"""Questions whose answer is a number, and what counts as sensible rounding.

>>> wait = Numeric("How long?", 2 / 3, unit="hours")
>>> [wait.check(typed).status for typed in ("0,67", "40 min", "40", "0.6")]
['correct', 'correct', 'unclear', 'wrong']
"""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Self

from qtheory.core import validation
from qtheory.exercises import template
from qtheory.exercises.questions import TOLERANCE, Question
from qtheory.exercises.times import other_units
from qtheory.exercises.units import Quantity, read_quantity
from qtheory.exercises.verdict import RIGHT, Refused, Unclear, Verdict

_NEAR = 0.03
# Numbers closer than this make a variant be drawn again, so changing it changes students' numbers.
_APART = 0.02


@dataclass(frozen=True)
class Numeric(Question):
    """A number, right if within 0.5% or rounded correctly to two or more significant digits.

    Parameters
    ----------
    answer
        The number, in ``unit``.
    unit
        A time ("minutes") or a rate ("calls per hour"), to which other units are converted, or
        any other word, which the reader may leave out.
    slips
        For each known slip, what to say and the number that it gives.
    tolerance
        The relative error that passes, however many digits are typed.
    follows
        Ways to reach the answer from earlier parts, as formulas in their letters: "a/(1 - a)".
    """

    answer: float
    _: KW_ONLY
    unit: str = ""
    slips: Mapping[str, float] = field(default_factory=dict)
    tolerance: float = TOLERANCE
    follows: Sequence[str] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        validation.real("answer", self.answer)
        validation.non_negative("tolerance", self.tolerance)
        if isinstance(self.follows, str) or not all(isinstance(x, str) for x in self.follows):
            raise ValueError('follows must be a list of formulas, such as ["a/(1 - a)"]')
        for why, slip in self.slips.items():
            validation.real(f"the slip {why!r}", slip)

    @property
    def key(self) -> str:
        return f"{float(self.answer):.6g} {self.unit}".rstrip()

    @property
    def instruction(self) -> str:
        return f"A number ({self.unit})" if self.unit else "A number"

    def _read(self, text: str) -> Quantity:
        typed = read_quantity(text, self.unit)
        if typed.is_percentage and not self._may_be_a_share:
            raise Refused("That is a percentage, and the question asks for a plain number.")
        return typed

    @property
    def _may_be_a_share(self) -> bool:
        # A load may be 120%, but a larger number with no unit is likely to be a count or a cost.
        return self.unit.startswith("of ") or (not self.unit and abs(self.answer) <= 2)

    def _judge(self, text: str) -> Verdict:
        typed = self._read(text)
        if self._matches(typed, self.answer):
            return RIGHT
        if typed.perhaps and self._matches(typed.perhaps, self.answer):
            raise Unclear("That has two readings. Can you give one number, to three digits?")
        for why, slip in self.slips.items():
            if self._matches(typed, slip):
                return Verdict("wrong", why)
        self._query(typed)
        if abs(typed.value - self.answer) <= _NEAR * self._scale(self.answer):
            return Verdict("wrong", "Close, but not within rounding. Keep more digits as you work.")
        return Verdict("wrong", "That is not the answer.")

    def _scale(self, target: float) -> float:
        """What an error is measured against."""
        return abs(target)

    def _matches(self, typed: Quantity, target: float) -> bool:
        allowed = self.tolerance * self._scale(target) or 1e-12
        return abs(typed.value - target) <= allowed or (
            typed.digits >= 2 and _rounds_to(target, typed)
        )

    def _query(self, typed: Quantity) -> None:
        """Ask back, if what was typed might be the right answer badly put."""
        if _rounds_to(self.answer, typed):
            raise Unclear("That is rounded too far to tell. Can you give more digits?")
        for unit in [] if typed.has_unit else other_units(self.unit):
            factor = read_quantity(f"1 {unit}", self.unit).value
            converted = Quantity(typed.value * factor, typed.digits, typed.last_place * factor)
            if self._matches(converted, self.answer):
                raise Unclear(f"Which unit is that in? A bare number is read as {self.unit}.")

    def _filled(self, values: Mapping[str, Any]) -> Self:
        slips = {template.fill_message(why, values): float(x) for why, x in self.slips.items()}
        follows = tuple(template.fill_formula(route, values) for route in self.follows)
        filled = super()._filled(values)
        return replace(filled, answer=float(self.answer), slips=slips, follows=follows)

    def _is_telling(self) -> bool:
        pairs = itertools.combinations([self.answer, *self.slips.values()], 2)
        return all(self._apart(a, b) for a, b in pairs)

    def _apart(self, a: float, b: float) -> bool:
        gap = _APART * max(self._scale(a), self._scale(b))
        # Typed to two digits, neither may pass for the other, as 10 would for 9.7.
        return abs(a - b) > gap and not any(
            self._matches(_to_two_digits(typed), target) for typed, target in ((a, b), (b, a))
        )


def _to_two_digits(value: float) -> Quantity:
    text = f"{value:.1e}"
    return Quantity(float(text), 2, 10.0 ** (int(text.partition("e")[2]) - 1) if value else 0)


def _rounds_to(target: float, typed: Quantity) -> bool:
    # The slack lets a tie such as 0.125 go either way.
    return abs(typed.value - target) < typed.last_place * 0.500001


@dataclass(frozen=True)
class Probability(Numeric):
    """A probability or a share. As 0 does not pass for 0.0001, so 1 does not for 0.9999."""

    def __post_init__(self) -> None:
        super().__post_init__()
        validation.probability("answer", self.answer)

    @property
    def instruction(self) -> str:
        return "A decimal, a fraction or a percentage"

    @property
    def _may_be_a_share(self) -> bool:
        return True

    def _scale(self, target: float) -> float:
        # Near 1, four times the complement: 0.5% of the complement alone would be too harsh.
        return min(abs(target), 4 * abs(1 - target))

    def _matches(self, typed: Quantity, target: float) -> bool:
        if typed.value == 1:
            return math.isclose(target, 1)
        return super()._matches(typed, target)

    def _query(self, typed: Quantity) -> None:
        if 1 < typed.value <= 100:
            raise Unclear("That is above 1. Is it a percentage? If so, add %.")
        super()._query(typed)


@dataclass(frozen=True)
class Count(Numeric):
    """A whole number, such as the servers needed. Only the exact number passes."""

    def __post_init__(self) -> None:
        super().__post_init__()
        validation.whole("answer", self.answer, least=0, most=10**12)

    @property
    def key(self) -> str:
        return f"{self.answer:.0f} {self.unit}".rstrip()

    @property
    def instruction(self) -> str:
        return f"A whole number of {self.unit}" if self.unit else "A whole number"

    @property
    def _may_be_a_share(self) -> bool:
        return False

    def _scale(self, target: float) -> float:
        return 0

    def _matches(self, typed: Quantity, target: float) -> bool:
        return math.isclose(typed.value, target, rel_tol=1e-13)

    def _query(self, typed: Quantity) -> None:
        if typed.value % 1:
            raise Refused("The answer is a whole number.")

    def _apart(self, a: float, b: float) -> bool:
        return a != b
