"""The things that an exercise can ask, each able to judge an answer. Numbers are in ``numeric``."""

import math
import numbers
import re
import string
from abc import ABC, abstractmethod
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field, replace
from decimal import Decimal
from typing import Any, ClassVar, Self

from qtheory.core import validation
from qtheory.core.arithmetic import is_symbolic
from qtheory.exercises import draws, template
from qtheory.exercises.expressions import Undefined
from qtheory.exercises.notation import standardize
from qtheory.exercises.options import read_option
from qtheory.exercises.parser import parse
from qtheory.exercises.verdict import RIGHT, Refused, Unclear, Verdict

#: Stands in place of the feedback for the right option of a Choice.
CORRECT = RIGHT.message

#: The relative error that rounding along the way may leave in a right answer.
TOLERANCE = 0.005

_TRIAL_POINTS = 12


@dataclass(frozen=True)
class Question(ABC):
    """One part of an exercise. ``prompt`` is Markdown."""

    prompt: str
    _: KW_ONLY
    points: float = 1

    #: Whether :meth:`check` can tell right from wrong.
    is_self_checking: ClassVar[bool] = True

    def __post_init__(self) -> None:
        validation.non_negative("points", self.points)

    @property
    @abstractmethod
    def key(self) -> str:
        """The right answer, as it might be typed."""

    @property
    @abstractmethod
    def instruction(self) -> str:
        """Plain text that says what form the answer takes."""

    def check(self, response: object) -> Verdict:
        """Judge typed text or a plain number. Whatever it is given, this does not raise."""
        if response is None or (isinstance(response, str) and not response.strip()):
            return Verdict("blank", "There is no answer to check yet.")
        try:
            return self._judge(as_text(response))
        except Refused as error:
            return Verdict(error.status, str(error))

    @abstractmethod
    def _judge(self, text: str) -> Verdict: ...

    def _filled(self, values: Mapping[str, Any]) -> Self:
        """This question with its placeholders filled in."""
        return replace(self, prompt=template.fill(self.prompt, values))

    def _is_telling(self) -> bool:
        """Whether these numbers keep the answer and each slip apart."""
        return True


def as_text(response: object) -> str:
    """A response as it would be typed. Raises Refused if it is neither text nor a number."""
    if isinstance(response, str):
        return response
    if isinstance(response, bool) or is_symbolic(response):
        return str(response)
    if not isinstance(response, numbers.Real | Decimal):
        raise Refused(f"Give a number or text, not this {type(response).__name__}.")
    try:
        return repr(float(response)).removesuffix(".0")
    except (OverflowError, ValueError):
        raise Refused("That is not a finite number.") from None


@dataclass(frozen=True)
class Formula(Question):
    """A formula to derive. Any equivalent form passes.

    Parameters
    ----------
    answer
        The formula, as a reader would type it.
    symbols
        Each symbol that may be used, with the values to try it at: ``(low, high)`` for real
        numbers, a ``range`` for whole ones, or a formula in the symbols before it.
    slips
        For each known slip, what to say and the formula that it gives.
    tolerance
        The relative error allowed in a formula that is typed with rounded constants.
    """

    answer: str
    _: KW_ONLY
    symbols: Mapping[str, Any]
    slips: Mapping[str, str] = field(default_factory=dict)
    tolerance: float = TOLERANCE

    def __post_init__(self) -> None:
        super().__post_init__()
        validation.non_negative("tolerance", self.tolerance)

    @property
    def key(self) -> str:
        return self.answer

    @property
    def instruction(self) -> str:
        return f"A formula in {', '.join(self.symbols)}"

    def _judge(self, text: str) -> Verdict:
        verdict = self._compared(text, restating=False)
        is_restated = False
        with suppress(Refused):
            is_restated = not verdict.is_correct and self._compared(text, restating=True).is_correct
        if is_restated:
            raise Unclear("Does the last bracket multiply, or repeat? Write * or = before it.")
        return verdict

    def _compared(self, text: str, *, restating: bool) -> Verdict:
        points = self._trial_points()
        expression = parse(text, self.symbols, restating=restating)
        wrong = Verdict("wrong", "That is not equivalent to the answer. Try it on a simple case.")
        try:
            typed = [expression(point) for point in points]
        except Undefined:
            return wrong
        tolerance = self.tolerance if re.search(r"\.\d\d", standardize(text)) else 1e-9

        def agrees(formula: str) -> bool:
            values = map(parse(formula, self.symbols), points)
            return all(
                math.isclose(a, b, rel_tol=tolerance, abs_tol=0 if b else 1e-12)
                for a, b in zip(typed, values, strict=True)
            )

        if agrees(self.answer):
            return RIGHT
        named = (Verdict("wrong", why) for why, slip in self.slips.items() if agrees(slip))
        return next(named, wrong)

    def _trial_points(self) -> list[dict[str, float]]:
        points: list[dict[str, float]] = [{} for _ in range(_TRIAL_POINTS)]
        for name, domain in self.symbols.items():
            for i, point in enumerate(points):
                if isinstance(domain, str):
                    point[name] = parse(domain, point)(point)
                elif isinstance(domain, range):
                    point[name] = float(draws.pick(domain, name, i))
                else:
                    low, high = domain
                    point[name] = draws.between(low, high, name, i)
        return points

    def _filled(self, values: Mapping[str, Any]) -> Self:
        filled = replace(
            super()._filled(values),
            answer=template.fill_formula(self.answer, values),
            slips={
                template.fill_message(why, values): template.fill_formula(slip, values)
                for why, slip in self.slips.items()
            },
        )
        filled._require_readable()
        return filled

    def _require_readable(self) -> None:
        # An author's typing error must surface now, and not be blamed on a reader later.
        for formula in (self.answer, *self.slips.values()):
            try:
                parse(formula, self.symbols)
            except Refused as error:
                raise ValueError(f"The formula {formula!r} cannot be read: {error}") from None


@dataclass(frozen=True)
class Choice(Question):
    """One right option among several: true or false with a reason, or the faulty step.

    ``options`` maps each option (Markdown) to what is wrong with it, or to ``CORRECT``. They are
    lettered in the order given, and the answer is a letter.
    """

    options: Mapping[str, str]

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 2 <= len(self.options) <= 26 or list(self.options.values()).count(CORRECT) != 1:
            raise ValueError("options must be 2 to 26 different texts, exactly one of them CORRECT")

    @property
    def lettered(self) -> dict[str, str]:
        """The options by letter: A, B and so on."""
        return dict(zip(string.ascii_uppercase, self.options, strict=False))

    @property
    def key(self) -> str:
        return next(k for k, option in self.lettered.items() if self.options[option] == CORRECT)

    @property
    def instruction(self) -> str:
        return f"One letter, from A to {max(self.lettered)}"

    def _judge(self, text: str) -> Verdict:
        why = self.options[self.lettered[read_option(text, self.lettered)]]
        return RIGHT if why == CORRECT else Verdict("wrong", why)

    def _filled(self, values: Mapping[str, Any]) -> Self:
        options = {
            template.fill(option, values): template.fill_message(why, values)
            for option, why in self.options.items()
        }
        return replace(super()._filled(values), options=options)


@dataclass(frozen=True)
class Open(Question):
    """A proof or a piece of modelling. The reader compares with the solution; a lecturer marks."""

    is_self_checking: ClassVar[bool] = False

    @property
    def key(self) -> str:
        return ""

    @property
    def instruction(self) -> str:
        return "In your own words"

    def _judge(self, text: str) -> Verdict:
        return Verdict("open", "This answer has to be marked by a person.")
