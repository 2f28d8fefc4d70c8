"""Every mark and comment that a person has given. The record is only ever added to."""

import json
import math
from collections import defaultdict
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path

from qtheory.grading import files

#: Stands in place of a question, for points added to a student's total or taken off it.
ADJUSTMENT = "adjustment"


def _now() -> str:
    return datetime.now().astimezone().isoformat(timespec="milliseconds")


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One person's word on one answer. A ``mark`` of None withdraws a mark, or only comments.

    ``answer`` is the digest of the answer that was marked. ``seen`` counts the earlier entries on
    it that the marker had before them, which this one replaces, as it does the marker's own.
    """

    student: str
    question: str
    mark: float | None
    out_of: float = 0
    comment: str = ""
    answer: str = ""
    seen: int = 0
    marker: str = ""
    time: str = field(default_factory=_now)

    def scaled(self, points: float) -> float | None:
        """The mark as the same share of ``points``, which may have changed since it was given."""
        if self.mark is None or round(self.out_of, 4) == round(points, 4):
            return self.mark
        return self.mark * points / self.out_of if self.out_of else None


@dataclass(frozen=True)
class Standing:
    """What the entries on one answer come to. There are several ``marks`` if markers differ."""

    marks: tuple[float, ...] = ()
    comment: str = ""
    answers: frozenset[str] = frozenset()

    @property
    def mark(self) -> float | None:
        """The mark, if there is just one."""
        return self.marks[0] if len(self.marks) == 1 else None

    def says(self, entry: Entry, points: float) -> bool:
        """Whether ``entry`` has this mark and comment, as far as a spreadsheet keeps them."""
        a, b = self.mark, entry.scaled(points)
        is_same = a is b if a is None or b is None else math.isclose(a, b, abs_tol=1e-4)
        return is_same and self.comment.split() == entry.comment.split()


def standing(history: list[Entry], points: float) -> Standing:
    """What is left of ``history`` once each entry has replaced those that its marker had seen."""
    left = [
        entry
        for index, entry in enumerate(history)
        if not any(
            later.seen > index or later.marker == entry.marker != ""
            for later in history[index + 1 :]
        )
    ]
    marks = {round(mark, 4): mark for e in left if (mark := e.scaled(points)) is not None}
    comment = "\n".join(dict.fromkeys(entry.comment for entry in left if entry.comment))
    return Standing(tuple(marks.values()), comment, frozenset(entry.answer for entry in left))


class Ledger:
    """records/by-hand.jsonl, which has an entry on each line."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / "records" / "by-hand.jsonl"
        self._histories: dict[tuple[str, str], list[Entry]] = defaultdict(list)
        self._unsaved: list[Entry] = []
        for line in filter(bytes.strip, self._stored().splitlines()):
            try:
                fields = dict(json.loads(line))
                version = int(fields.pop("format"))
                entry = Entry(**fields) if version <= files.FORMAT else None
            except (KeyError, TypeError, ValueError):
                raise files.damaged(self._path) from None
            files.require_known_format(version, self._path)
            if entry:
                self._histories[entry.student, entry.question].append(entry)

    def history(self, student: str, question: str) -> list[Entry]:
        """The entries on one answer, oldest first."""
        return list(self._histories.get((student, question), []))

    def add(self, entry: Entry) -> None:
        """Add an entry. It is stored by :meth:`save`."""
        self._histories[entry.student, entry.question].append(entry)
        self._unsaved.append(entry)

    def save(self) -> None:
        """Store the new entries, all or none."""
        lines = [json.dumps({"format": files.FORMAT, **asdict(entry)}) for entry in self._unsaved]
        if lines:
            files.write(self._path, self._stored() + "\n".join([*lines, ""]).encode())
        self._unsaved = []

    def _stored(self) -> bytes:
        return self._path.read_bytes() if self._path.exists() else b""
