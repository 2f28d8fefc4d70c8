"""An exercise is a function from parameters to a problem. A variant is one call of it."""

import inspect
import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias, get_args

from qtheory.core.errors import blaming
from qtheory.exercises import draws, template
from qtheory.exercises.follow_through import check_parts
from qtheory.exercises.questions import Question
from qtheory.exercises.routes import with_routes
from qtheory.exercises.verdict import Verdict

Difficulty: TypeAlias = Literal["easy", "medium", "hard"]

_MAX_DRAWS = 2000
_MAX_REPEATS = 50


class _Unsuitable(ValueError):
    """Parameters that the exercise has turned down."""


def require(condition: bool) -> None:
    """Inside an exercise, have the numbers drawn again unless ``condition`` holds."""
    if not condition:
        raise _Unsuitable("these parameters do not meet the exercise's requirements")


@dataclass(frozen=True, kw_only=True)
class Problem:
    """What an exercise's function returns.

    The texts are Markdown with LaTeX. ``<<name>>`` in any of them, or in a question, stands for
    that entry of ``values``, which is usually ``locals()``.
    """

    story: str
    questions: Sequence[Question]
    hint: str
    solution: str
    values: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Variant:
    """An exercise with its numbers filled in.

    ``parameters`` is plain JSON, from which :meth:`Exercise.with_parameters` makes it again.
    """

    exercise: "Exercise"
    parameters: dict[str, Any]
    story: str
    questions: tuple[Question, ...]
    hint: str
    solution: str

    @property
    def points(self) -> float:
        """The points of all the questions together."""
        return sum(question.points for question in self.questions)

    @property
    def labels(self) -> list[str]:
        """What stands before each question: "(a)", "(b)", ..., or nothing before a lone one."""
        count = len(self.questions)
        return [f"({chr(ord('a') + i)})" for i in range(count)] if count > 1 else [""]

    def check(self, responses: Sequence[object]) -> list[Verdict]:
        """Judge the first parts, or all, allowing for what follows from accepted rounding."""
        return check_parts(self.questions[: len(responses)], responses)


@dataclass(frozen=True, kw_only=True)
class Exercise:
    """An exercise in all its variants. Make one with :func:`define`."""

    id: str
    title: str
    difficulty: Difficulty
    vary: Mapping[str, Sequence[Any]]
    build: Callable[..., Problem]

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", self.id):
            raise ValueError(f"id must be lower-case words joined by hyphens, not {self.id!r}")
        if self.difficulty not in get_args(Difficulty):
            raise ValueError(f"difficulty must be easy, medium or hard, not {self.difficulty!r}")
        defaults = self.defaults
        for name, value in defaults.items():
            if value is inspect.Parameter.empty:
                raise ValueError(f"{self.id}: the parameter {name} needs a default")
        for name, options in self.vary.items():
            if name not in defaults:
                raise ValueError(f"{self.id}: vary names {name}, which is not a parameter")
            if not isinstance(options, list | tuple | range) or not options:
                raise ValueError(f"{self.id}: vary must give a list or range of values for {name}")

    @property
    def defaults(self) -> dict[str, Any]:
        """The parameters that the book prints."""
        return {name: p.default for name, p in inspect.signature(self.build).parameters.items()}

    def variant(self, seed: int | str | None = None) -> Variant:
        """The variant that ``seed`` draws, the same for ever; without one, the printed variant.

        Numbers are drawn again if the exercise turns them down, or if with them a known slip
        would give nearly the right answer, or nearly that of another slip.
        """
        defaults = self.defaults
        if seed is None or not self.vary:
            return self.with_parameters(defaults)
        for attempt in range(_MAX_DRAWS):
            drawn = {
                name: draws.pick(options, self.id, seed, attempt, name)
                for name, options in self.vary.items()
            }
            try:
                variant = self.with_parameters(defaults | drawn)
            except _Unsuitable:
                continue
            if all(question._is_telling() for question in variant.questions):
                return variant
        with blaming(self.build):
            raise ValueError(
                f"{self.id}: none of {_MAX_DRAWS} draws met its requirements "
                "and kept its slips apart"
            )

    def with_parameters(self, parameters: Mapping[str, Any]) -> Variant:
        """The variant with these parameters, such as those stored when it was issued."""
        defaults = self.defaults
        if unknown := sorted(parameters.keys() - defaults.keys()):
            raise ValueError(f"{self.id} has no parameter called {', '.join(unknown)}")
        try:
            # Through JSON, so that a fresh variant and a stored one are built from the same types.
            stored = json.dumps({**defaults, **parameters}, allow_nan=False)
        except (TypeError, ValueError) as error:
            raise ValueError(f"{self.id}: parameters must be plain JSON ({error})") from None
        with blaming(self.build):
            return self._built(stored)

    def _built(self, stored: str) -> Variant:
        problem = self.build(**json.loads(stored))
        if not isinstance(problem, Problem) or not 1 <= len(problem.questions) <= 26:
            raise ValueError(f"{self.id} must return a Problem with 1 to 26 questions")
        values = {**json.loads(stored), **problem.values}
        questions = [question._filled(values) for question in problem.questions]
        return Variant(
            exercise=self,
            parameters=json.loads(stored),
            story=template.fill(problem.story, values),
            questions=with_routes(questions, problem, self.build, json.loads(stored)),
            hint=template.fill(problem.hint, values),
            solution=template.fill(problem.solution, values),
        )

    def _other_than(self, parameters: Mapping[str, Any], seed: str) -> Variant:
        """A variant for "New numbers", which must not show the same ones again."""
        drawn = (self.variant(f"{seed}-{i}") for i in range(_MAX_REPEATS))
        return next((each for each in drawn if each.parameters != parameters), self.variant())


def define(
    id: str, title: str, difficulty: Difficulty, /, **vary: Sequence[Any]
) -> Callable[[Callable[..., Problem]], Exercise]:
    """Turn a function that returns a :class:`Problem` into an :class:`Exercise`.

    Parameters
    ----------
    id
        A permanent name, such as "car-wash". Readers' progress is stored under it.
    title
        A few words of plain text.
    difficulty
        "easy", "medium" or "hard".
    **vary
        For each parameter that varies, the values to draw from. The function's defaults are the
        numbers that the book prints.
    """
    return lambda build: Exercise(id=id, title=title, difficulty=difficulty, vary=vary, build=build)
