"""A round: one assignment, issued to a class, in one folder."""

import os
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from qtheory.exercises import stored
from qtheory.grading import files
from qtheory.grading.assignment import Assignment, Numbers, Part, Task, parts_of
from qtheory.grading.handout import wording_digest
from qtheory.grading.people import People

RECORD = "assignment.json"
FORMAT = 2


@dataclass
class Round:
    """What was issued to whom. Marks rest on this, and on nothing that a submission claims.

    ``students`` has each one's numbers, and ``papers`` the exercises as issued, keys included.
    ``wordings`` has, by student and question, the digests of earlier wordings with the same key.
    ``revisions`` counts, in the same way, the changes that put a person's mark in doubt.
    ``origins`` are the ways from the folder to the assignment's file. ``id`` tells this round's
    files from those of another: it is made from the assignment as first issued, and then kept.
    """

    folder: Path
    assignment: Assignment
    students: dict[str, Numbers] = field(default_factory=dict)
    papers: dict[str, list[Task]] = field(default_factory=dict)
    wordings: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    people: People = field(default_factory=dict)
    origins: list[str] = field(default_factory=list)
    revisions: dict[str, dict[str, int]] = field(default_factory=dict)
    id: str = field(init=False)

    def __post_init__(self) -> None:
        self.id = files.digest(asdict(self.assignment))

    @classmethod
    def load(cls, folder: Path) -> "Round":
        """The round in ``folder``. One of format 1 has no papers: see ``upgrading``."""
        if not (record := files.read_json(folder / RECORD, FORMAT)):
            raise ValueError(f"{folder} has no {RECORD}. Name the --out folder of qtheory assign.")
        try:
            round = cls(folder, Assignment(**record["assignment"]), record["students"])
            round.people = {student: [] for student in round.students} | record.get("people", {})
            round.origins, round.wordings = record.get("origins", []), record.get("wordings", {})
            round.id, round.revisions = record.get("id", round.id), record.get("revisions", {})
            for student in round.students if "questions" not in record else ():
                round.papers[student] = [
                    round._with_own_rules(student, position, _task(each))
                    for position, each in enumerate(record["papers"][student], 1)
                ]
        except (KeyError, TypeError):
            raise files.damaged(folder / RECORD) from None
        return round

    def save(self) -> None:
        """Store the round in its folder."""
        points = {tuple(p.question.points for p in parts_of(each)) for each in self.papers.values()}
        if len(points) > 1:
            raise ValueError("An exercise must give every student the same questions and points.")
        content = {
            "id": self.id,
            "assignment": asdict(self.assignment),
            "origins": self.origins,
            "people": self.people,
            "students": self.students,
            "wordings": self.wordings,
            "revisions": self.revisions,
            "papers": {student: list(map(as_json, each)) for student, each in self.papers.items()},
        }
        files.write_json(self.folder / RECORD, content, FORMAT)

    def amend(self, student: str, position: int, task: Task, revised: Collection[str]) -> None:
        """Put ``task`` in place of an exercise. Its ``revised`` questions are more than mended."""
        for label in revised:
            counts = self.revisions.setdefault(student, {})
            counts[label] = counts.get(label, 0) + 1
        issued, earlier = self.papers[student][position - 1], self.wordings.setdefault(student, {})
        for was, now in zip(issued.parts, task.parts, strict=True):
            is_reworded = (wording := wording_digest(issued, was)) != wording_digest(task, now)
            is_new_essay = (
                is_reworded and was.label in revised and not now.question.is_self_checking
            )
            if was.question.key != now.question.key or is_new_essay:
                earlier.pop(was.label, None)
            elif is_reworded:
                earlier.setdefault(was.label, []).append(wording)
        self.papers[student][position - 1] = task

    def reworded(self, student: str, shown: Mapping[str, str]) -> set[str]:
        """The questions that were ``shown`` in a wording to which their key may not belong."""
        earlier = self.wordings.get(student, {})
        return {
            part.label
            for task in self.papers[student]
            for part in task.parts
            if shown.get(part.label)
            not in (wording_digest(task, part), *earlier.get(part.label, []))
        }

    @property
    def source(self) -> Path | None:
        """The assignment's file, if it is still to be found."""
        paths = (Path(os.path.normpath(self.folder.resolve() / each)) for each in self.origins)
        return next(filter(Path.is_file, paths), None)

    def note_source(self, path: Path) -> None:
        """Remember the assignment's file, whether the folder is later moved with it or alone."""
        self.origins = [path.resolve().as_posix()]
        with suppress(ValueError):  # It may be on another drive.
            way = os.path.relpath(path.resolve(), self.folder.resolve())
            self.origins.insert(0, Path(way).as_posix())

    def _with_own_rules(self, student: str, position: int, task: Task) -> Task:
        """A lecturer's own kind of question judges by its code, while that gives the same key."""
        if any(isinstance(part.question, stored.Custom) for part in task.parts):
            with suppress(Exception):  # The exercise's code may raise anything.
                live = self.assignment.task(position, self.students[student]).parts
                parts = [
                    new if stored.to_json(new.question) == stored.to_json(old.question) else old
                    for old, new in zip(task.parts, live, strict=True)
                ]
                return replace(task, parts=parts)
        return task


def as_json(task: Task) -> dict[str, Any]:
    """An exercise as it is stored."""
    parts = {part.label: stored.to_json(part.question) for part in task.parts}
    return vars(task) | {"parts": [{"label": label, **each} for label, each in parts.items()]}


def _task(record: dict[str, Any]) -> Task:
    parts = [Part(each["label"], stored.from_json(each)) for each in record["parts"]]
    return Task(**record | {"parts": parts})
