"""How the exercises of today differ from those that were issued, and taking the changes on."""

import math
import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import Any

from qtheory.grading.assignment import Assignment, Task, parts_of
from qtheory.grading.console import listed, say
from qtheory.grading.rounds import Round, as_json

ALL = "all"

_SAME_KEY = ("wording", "points")
#: The share of a text that must stay, for a change to count as mending it.
_MENDED = 0.8


@dataclass
class Change:
    """What has become of one exercise.

    ``tasks`` has its new form for each student for whom it differs, ``differences`` the students
    for each (question, what differs), and ``faults`` the students for each reason why it has none.
    """

    position: int
    tasks: dict[str, Task] = field(default_factory=dict)
    differences: dict[tuple[str, str], list[str]] = field(default_factory=lambda: defaultdict(list))
    faults: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    @property
    def keeps_the_keys(self) -> bool:
        """Whether every answer would be judged as before."""
        return all(what in _SAME_KEY for _, what in self.differences)


def reconcile(round: Round, today: Assignment, accepted: Collection[str], *, mend: bool) -> bool:
    """Apply the ``accepted`` changes and, with ``mend``, those that keep the keys. Report all.

    An exercise changes as a whole, since its parts and its solution rest on each other. Returns
    whether any has.
    """
    positions, applied = _positions(round, accepted), False
    for position in range(1, len(today.exercises) + 1):
        change = _change(round, today, position)
        is_taken = position in positions or (mend and change.keeps_the_keys)
        for (label, what), students in change.differences.items():
            verb = "Applied" if is_taken else "Changed since issue"
            say(f"{verb}: the {what} of {label}, for {_some(students, round)}.")
        if change.tasks and not is_taken:
            say(f"  Marks rest on Q{position} as issued. To change that, add --accept Q{position}")
        for fault, students in change.faults.items():
            say(f"Q{position} stays as issued for {_some(students, round)}: {fault}")
        for student, task in change.tasks.items() if is_taken else ():
            issued = round.papers[student][position - 1]
            round.amend(student, position, task, _revised(issued, task))
            applied = True
    return applied


def _positions(round: Round, accepted: Collection[str]) -> set[int]:
    every = range(1, len(round.assignment.exercises) + 1)
    known = {f"q{position}" for position in every}
    known |= {part.label.lower() for paper in round.papers.values() for part in parts_of(paper)}
    if unknown := [label for label in accepted if label.lower() not in (ALL, *known)]:
        raise ValueError(f"--accept takes a question, such as Q1, or {ALL}; not {unknown[0]!r}.")
    if ALL in map(str.lower, accepted):
        return set(every)
    return {int(re.sub(r"\D", "", label)) for label in accepted}


def _change(round: Round, today: Assignment, position: int) -> Change:
    change = Change(position)
    for student, paper in round.papers.items():
        try:
            task = today.task(position, round.students[student])
        except Exception as error:  # An exercise's code may raise anything.
            change.faults[f"it cannot be made again ({error})."].append(student)
            continue
        issued = paper[position - 1]
        if [part.label for part in task.parts] != [part.label for part in issued.parts]:
            change.faults["it has another number of questions today."].append(student)
            continue
        for difference in _differences(f"Q{position}", issued, task):
            change.tasks[student] = task
            change.differences[difference].append(student)
    return change


def _differences(label: str, issued: Task, task: Task) -> list[tuple[str, str]]:
    before, after = as_json(issued), as_json(task)
    found = [
        (label, "wording") for name in before.keys() - {"parts"} if before[name] != after[name]
    ]
    meanings = {"prompt": "wording", "points": "points", "answer": "key", "key": "key"}
    for old, new, was, now in zip(
        before["parts"], after["parts"], issued.parts, task.parts, strict=True
    ):
        other = "key" if was.question.key != now.question.key else "options, slips or tolerance"
        differing = [name for name in old | new if not _is_same(old.get(name), new.get(name))]
        found += [(was.label, meanings.get(name, other)) for name in differing]
    return list(dict.fromkeys(found))


def _revised(issued: Task, task: Task) -> set[str]:
    """The questions that a marker might mark otherwise, as their key or their sense is new."""
    revised = {label for label, what in _differences("", issued, task) if what not in _SAME_KEY}
    for was, now in zip(issued.parts, task.parts, strict=True):
        texts = [(issued.story, task.story), (was.question.prompt, now.question.prompt)]
        if not now.question.is_self_checking:  # The solution is all the key that it has.
            texts.append((issued.solution, task.solution))
        if not all(a == b or _is_mended(a, b) for a, b in texts):
            revised.add(now.label)
    return revised


def _is_mended(before: str, after: str) -> bool:
    """Whether most of a text stays, and all of its numbers."""
    if re.findall(r"\d+", before) != re.findall(r"\d+", after):
        return False
    return SequenceMatcher(None, before, after, autojunk=False).ratio() >= _MENDED


def _is_same(a: Any, b: Any) -> bool:
    """Equality, but for the last digits in which two machines' arithmetic may differ."""
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=1e-9)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(_is_same, a, b))
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(_is_same(a[name], b[name]) for name in a)
    return bool(a == b)


def _some(students: list[str], round: Round) -> str:
    return "every student" if len(students) == len(round.papers) > 1 else listed(students, 6)
