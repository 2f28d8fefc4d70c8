"""Bring a round of format 1, which stored numbers but no keys, to the present format.

Its exercises are made again from their numbers. The only witness of the keys as issued is each
student's worked key in solutions/, so where that disagrees, the exercise is rebuilt from it.
"""

import json
import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from typing import Any

from qtheory.exercises import CORRECT, Choice, Count, Formula, Numeric, Open, Probability, Question
from qtheory.grading import files, notebooks
from qtheory.grading.assignment import Part, Task, parts_of
from qtheory.grading.console import listed, say
from qtheory.grading.ledger import Entry, Ledger
from qtheory.grading.rounds import RECORD, Round

_NUMBERS = {kind.__name__: kind for kind in (Numeric, Probability, Count)}


def upgraded(round: Round) -> Round:
    """The round with its papers. One of format 1 is stored anew, and its record kept."""
    if round.papers:
        return round
    kinds = files.read_json(round.folder / RECORD)["questions"]
    unchecked, rebuilt = [], defaultdict(list)
    for student in round.students:
        cells = _worked_key(round, student)
        unchecked += [student] * (not cells)
        round.papers[student] = []
        for position in range(1, len(round.assignment.exercises) + 1):
            own = {k: kind for k, kind in kinds.items() if re.fullmatch(rf"Q{position}\D?", k)}
            task, changed = _as_issued(round, student, position, own, cells)
            round.papers[student].append(task)
            for label in changed:
                rebuilt[label].append(student)
    _carry_marks_over(round)
    copy = files.back_up(round.folder / RECORD)
    round.save()
    say(f"This round had format 1, and its keys are stored from here on. Its record is in {copy}")
    for label, students in rebuilt.items():
        say(f"The key of {label} is taken from solutions/, for {listed(students)}.")
    if unchecked:
        say(
            f"With no untouched worked key in solutions/, the keys for {listed(unchecked)} are "
            "today's. Whether they are those issued cannot be known."
        )
    return round


def _worked_key(round: Round, student: str) -> dict[str, str]:
    path = round.folder / "solutions" / student / f"{round.assignment.name}.ipynb"
    if not path.is_file() or not notebooks.is_as_issued(data := path.read_bytes()):
        return {}
    return {cell.get("id", ""): "".join(cell["source"]) for cell in json.loads(data)["cells"]}


def _as_issued(
    round: Round, student: str, position: int, kinds: dict[str, str], cells: dict[str, str]
) -> tuple[Task, list[str]]:
    """An exercise, and the questions in it whose keys are not those of today."""
    task, fault = None, "its questions have changed"
    try:
        task = round.assignment.task(position, round.students[student])
    except Exception as error:  # An exercise's code may raise anything.
        fault = str(error)
    today = {part.label: part.question for part in task.parts} if task else {}
    changed = [
        label
        for label, kind in kinds.items()
        if type(today.get(label)).__name__ != kind
        or (_key(cells.get(label, "")) or today[label].key) != today[label].key
    ]
    if task and not changed and today.keys() == kinds.keys():
        return task, []
    if not all(f"prompt-{label}" in cells for label in kinds):
        raise ValueError(
            f"Q{position} of {student} cannot be made again ({fault}), and solutions/ has no "
            "untouched worked key for it. Restore that, or grade with the release that issued it."
        )
    heading, _, story = cells[f"exercise-{position}"].removeprefix("## ").partition("\n\n")
    parts = [
        Part(
            label,
            _rebuilt(label, kind, cells, today.get(label)) if label in changed else today[label],
        )
        for label, kind in kinds.items()
    ]
    solution = cells[f"solution-{position}"].partition("\n\n")[2]
    return Task(heading, story, parts, "", solution), changed


def _key(code: str) -> str:
    found = re.search(r'^answer_\w+ = (".*")$', code, re.MULTILINE)
    return json.loads(found[1]) if found else ""


def _rebuilt(label: str, kind: str, cells: dict[str, str], today: Question | None) -> Question:
    """A question from its cells. Its slips are lost, and a number has six digits."""
    asked, _, prompt = cells[f"prompt-{label}"].partition("\n\n")
    points, key = float(re.findall(r"\(([\d.]+) point", asked)[0]), _key(cells[label])
    with suppress(ValueError):
        if kind in _NUMBERS:
            number, _, unit = key.partition(" ")
            answer: Any = int(number) if kind == "Count" else float(number)
            return _NUMBERS[kind](prompt, answer, unit=unit, points=points)
        if kind == "Choice":
            stem, *lettered = re.split(r"\n\n\*\*([A-Z])\.\*\* ", prompt)
            options = {
                text: CORRECT if letter == key else "That is not the answer."
                for letter, text in zip(lettered[::2], lettered[1::2], strict=True)
            }
            return Choice(stem, options, points=points)
        # The values at which a formula is tried were not written down.
        if isinstance(today, Formula) and f"# {today.instruction}\n" in cells[label]:
            return replace(today, prompt=prompt, answer=key, slips={}, points=points)
    return Open(prompt, points=points)


def _carry_marks_over(round: Round) -> None:
    path = round.folder / "records" / "marks.json"
    marked, ledger = files.read_json(path).get("marked", {}), Ledger(round.folder)
    try:
        for key, old in marked.items():
            student, _, label = key.partition("/")
            [part] = [each for each in parts_of(round.papers[student]) if each.label == label]
            if not ledger.history(student, label):
                mark = {name: old[name] for name in ("mark", "comment", "answer")}
                points = part.question.points
                ledger.add(Entry(student=student, question=label, out_of=points, **mark))
    except (KeyError, TypeError, ValueError):
        raise files.damaged(path) from None
    ledger.save()
