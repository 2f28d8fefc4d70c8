"""Read a student's notebook, however it has been mangled. Nothing here runs it."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from qtheory.grading import as_written, notebooks
from qtheory.grading.assignment import Part, Task
from qtheory.grading.marking import DELETED, Response

MAX_BYTES = 100_000_000

_STAMP = re.compile(r"^# Issued as (\[.*\])\s*$", re.MULTILINE)
_PROMPT = re.compile(r"\*\*(Q\d+[a-z]?)\*\* \([\d.]+ points?\)")
_HEADING = re.compile(r"## Exercise (\d+)\. ")


class Unusable(Exception):
    """There is nothing to mark. The message is the status."""


@dataclass(frozen=True)
class Cell:
    """``id`` is the one that the cell was issued with, if that has survived."""

    is_code: bool
    source: str
    id: str
    attachments: dict[str, Any]


@dataclass(frozen=True)
class Notebook:
    """``students`` has each ID that the notebook says it was issued to."""

    path: Path
    cells: list[Cell]
    students: list[str]

    def responses(self, tasks: list[Task], values: dict[str, str | None]) -> dict[str, Response]:
        """The answers by label, given the ``values`` that a run left in their variables."""
        return {
            part.label: self._response(position, task, part, values)
            for position, task in enumerate(tasks, 1)
            for part in task.parts
        }

    def _response(
        self, position: int, task: Task, part: Part, values: dict[str, str | None]
    ) -> Response:
        asking, under = self._cells_of(part, position if part is task.parts[0] else None)
        # Some editors ignore a cell's lock, so an answer may be typed into the question itself.
        issued = f"{notebooks.opening(task)}\n{notebooks.asking(part)}".splitlines()
        added = [_added(cell.source, issued) for cell in asking]
        prose = [c.source.replace(notebooks.ESSAY_STUB, "") for c in under if not c.is_code]
        code = _joined([cell.source for cell in under if cell.is_code])
        pictures = {name: each for c in (*asking, *under) for name, each in c.attachments.items()}
        if part.question.is_self_checking:
            sources = [cell.source for cell in self.cells if cell.is_code]
            answer = as_written.answer(part, sources, values)
            working = _joined([*added, *prose])
            return replace(answer, working=working, code=code, attachments=pictures)
        doubt = None if under or any(added) else DELETED
        return Response(_joined(prose), _joined(added), code, pictures, doubt=doubt)

    def _cells_of(self, part: Part, position: int | None) -> tuple[list[Cell], list[Cell]]:
        """The cells that ask a question, and all those between them and the next question."""
        asking, under, inside = [], [], False
        for cell in self.cells:
            if label := _named(cell, "prompt-", _PROMPT):
                inside = label == part.label
                asking += [cell] * inside
            elif number := _named(cell, "exercise-", _HEADING):
                inside = False
                asking += [cell] * (number == str(position))
            elif cell.id == part.label or (inside and not cell.id.startswith("solution-")):
                under.append(cell)
        return asking, under


def _named(cell: Cell, prefix: str, start: re.Pattern[str]) -> str:
    """The question or exercise that a cell opens, by its text or else its ID."""
    found = start.match(cell.source)
    return found[1] if found else cell.id.removeprefix(prefix) * cell.id.startswith(prefix)


def _added(source: str, issued: list[str]) -> str:
    """The lines of a cell that were not issued."""
    known = {line.strip() for line in issued} - {""}
    lines = [_PROMPT.sub("", line) for line in source.splitlines() if line.strip() not in known]
    return "\n".join(lines).strip()


def _joined(texts: list[str]) -> str:
    return "\n\n".join(filter(None, map(str.strip, texts)))


def read_notebook(path: Path, assignment: str, round_id: str) -> Notebook:
    """nbformat would refuse a notebook for faults that do not matter here."""
    try:
        content = json.loads(path.read_bytes())
        cells = [_cell(cell) for cell in content["cells"]]
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise Unusable(f"unreadable: {path.name} is corrupt, or not a notebook") from None
    stamps = []
    with suppress(LookupError, TypeError):
        stamps.append([content["metadata"]["qtheory"][key] for key in ("assignment", "student")])
    for text in (text for cell in cells for text in _STAMP.findall(cell.source)):
        with suppress(RecursionError, ValueError):
            stamps.append(json.loads(text))
    named = [(_clean(str(s[0])[:100]), _clean(str(s[1])[:100])) for s in stamps if len(s) == 2]
    if named and all(name != assignment for name, _ in named):
        raise Unusable(f"wrong assignment: {path.name} is {named[0][0]}")
    with suppress(LookupError, TypeError):
        if content["metadata"]["qtheory"]["round"] != round_id:
            raise Unusable(f"wrong assignment: {path.name} is from another round of {assignment}")
    return Notebook(path, cells, [student for _, student in named])


def _cell(cell: dict[str, Any]) -> Cell:
    id = cell.get("id", "")
    with suppress(LookupError, TypeError):  # Notebooks of the first release have it here too.
        id = cell["metadata"]["nbgrader"]["grade_id"]
    source = _clean("".join(cell.get("source") or "")).replace("\r\n", "\n")
    attachments = found if isinstance(found := cell.get("attachments"), dict) else {}
    return Cell(cell.get("cell_type") == "code", source, str(id), attachments)


def _clean(text: str) -> str:
    return text.encode(errors="replace").decode()
