"""An assignment as its lecturer writes it in YAML, and its questions with one student's numbers."""

import difflib
import math
import re
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from qtheory.books.content import Content
from qtheory.exercises import Exercise, Open, Question, Variant, catalogue, load
from qtheory.grading import files

#: For each exercise's ID, the parameters that one student was given.
Numbers = Mapping[str, Mapping[str, Any]]


@dataclass(frozen=True)
class Part:
    """One question, with its place in the assignment, such as "Q2b"."""

    label: str
    question: Question

    @property
    def variable(self) -> str:
        """The name to which a student assigns the answer."""
        return f"answer_{self.label[1:]}"


@dataclass(frozen=True)
class Task:
    """One exercise as one student sees it."""

    heading: str
    story: str
    parts: list[Part]
    hint: str
    solution: str


@dataclass(frozen=True, kw_only=True)
class Assignment:
    """Every field is plain JSON, so that a round can store it.

    An entry of ``exercises`` has an ``id`` and perhaps ``points`` for each question, or else a
    ``title``, a ``question``, its ``points`` and a ``solution``. ``sources`` holds the text of
    the lecturer's Python files by name.
    """

    name: str
    title: str
    instructions: str
    seed: str
    hints: bool
    sources: dict[str, str]
    exercises: list[dict[str, Any]]

    def draw(self, student: str) -> Numbers:
        """A student's numbers, which depend only on the name, the seed and the ID."""
        with _blaming(self.sources):
            return {
                id: exercise.variant(f"{self.name}/{self.seed}/{student}").parameters
                for id, exercise in self._loaded.items()
            }

    def tasks(self, numbers: Numbers) -> list[Task]:
        """The exercises with these numbers."""
        return [self.task(position, numbers) for position in range(1, len(self.exercises) + 1)]

    def task(self, position: int, numbers: Numbers) -> Task:
        """The exercise at this position, from 1, with these numbers."""
        entry = self.exercises[position - 1]
        if "id" not in entry:
            part = Part(f"Q{position}", Open(entry["question"], points=entry["points"][0]))
            return Task(f"Exercise {position}. {entry['title']}", "", [part], "", entry["solution"])
        with _blaming(self.sources):
            variant = self._loaded[entry["id"]].with_parameters(numbers[entry["id"]])
        return self._task(position, variant, entry["points"])

    @property
    def fingerprint(self) -> str:
        """What is the same for two assignments if one is a mended form of the other."""
        return files.digest([self.name, self.seed, [entry.get("id") for entry in self.exercises]])

    def _task(self, position: int, variant: Variant, points: list[float]) -> Task:
        questions = list(variant.questions)
        if points:
            if len(points) != len(questions):
                raise ValueError(
                    f"{variant.exercise.id} has {len(questions)} questions, so its points must "
                    f"be a list of {len(questions)}, such as {[1] * len(questions)}."
                )
            questions = [replace(q, points=p) for q, p in zip(questions, points, strict=True)]
        parts = [
            Part(f"Q{position}{label.strip('()')}", question)
            for label, question in zip(variant.labels, questions, strict=True)
        ]
        heading = f"Exercise {position}. {variant.exercise.title}"
        return Task(heading, variant.story, parts, variant.hint * self.hints, variant.solution)

    @cached_property
    def _loaded(self) -> dict[str, Exercise]:
        own: dict[str, Exercise] = {}
        # A course's files are stored with their folder, and those under `files:` without one.
        content = Content(self.sources)
        with _blaming(self.sources):
            for name in self.sources:
                found = catalogue.defined_in(content, name)
                if not found and "/" not in name:
                    raise ValueError(
                        f"{name} defines no exercises. Each needs @define(...) above it."
                    )
                for id, exercise in found.items():
                    if own.setdefault(id, exercise) is not exercise:
                        raise ValueError(f"Two of your files define the exercise {id!r}.")
        ids = [entry["id"] for entry in self.exercises if "id" in entry]
        for id in ids:
            if own and id not in own and not re.match(r"\d\d-", id):
                [near] = difflib.get_close_matches(id, own, n=1, cutoff=0)
                raise ValueError(f"Your files define no exercise {id!r}. Did you mean {near!r}?")
        return {id: own.get(id) or load(id) for id in ids}


def parts_of(tasks: list[Task]) -> list[Part]:
    """All the questions, in order."""
    return [part for task in tasks for part in task.parts]


def read_points(text: str) -> float:
    """A number of points, with a decimal point or comma. NaN, which is in no range, if not one."""
    return float(text.replace(",", ".")) if re.fullmatch(r"\d*[.,]?\d+", text) else math.nan


def shown(points: float) -> str:
    """Points without needless digits."""
    return f"{points:.4f}".rstrip("0").removesuffix(".")


@contextmanager
def _blaming(sources: Mapping[str, str]) -> Iterator[None]:
    """Turn an exception in the lecturer's own code into a message with its file and line."""
    try:
        yield
    except Exception as error:
        places = [(f.filename, f.lineno) for f in traceback.extract_tb(error.__traceback__)]
        if isinstance(error, SyntaxError):
            places.append((error.filename or "", error.lineno))
        for filename, line in reversed(places):
            if filename in sources:
                cause = f"{type(error).__name__}: {error}"
                raise ValueError(f"{filename}, line {line}: {cause}") from error
        raise
