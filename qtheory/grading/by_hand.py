"""by-hand.csv, and markers' copies of it, as a way to add to the ledger.

Each row is written with a note of what its marker is being shown. So an old copy can be told from
an edit, and two markers who did not see each other's marks from one who overrules the other.
"""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from qtheory.grading import files
from qtheory.grading.assignment import read_points
from qtheory.grading.console import say
from qtheory.grading.ledger import ADJUSTMENT, Entry, Ledger, Standing, standing
from qtheory.grading.marking import Script
from qtheory.grading.people import Directory
from qtheory.grading.rounds import Round
from qtheory.grading.spreadsheets import Row, as_cell, as_csv, mark_in, read_rows, student_in
from qtheory.tables.table import name_key

BY_HAND = "by-hand.csv"

_COLUMNS = ("student", "question", "out_of", "mark", "comment", "version")
_VERSION = re.compile(r"v(?P<seen>\d+)-(?P<answer>\w*)-(?P<round>\w{4})-(?P<cell>\w{4})")
# A whole row in column A, with something typed into column B.
_ONE_COLUMN = re.compile(
    rb'^"?(?:[^;,\r\n]*,){4}(?:[^\r\n]*,v\d+-[\w-]+|comment(?:,version)?|,?(?="?;+-?\d))"?;',
    re.MULTILINE,
)


class ByHand:
    """``last_shown`` gives the digest of an answer as last shown, for a row that does not say."""

    def __init__(
        self,
        round: Round,
        scripts: Mapping[str, Script],
        ledger: Ledger,
        last_shown: Callable[[str, str], str | None],
    ) -> None:
        self._round, self._scripts, self._ledger = round, scripts, ledger
        self._last_shown = last_shown
        self._labels = [*next(iter(scripts.values())).marks, ADJUSTMENT]
        self._added_columns: dict[tuple[str, str], Row] = {}

    def edits(self, path: Path, encoding: str | None) -> list[Entry]:
        """What a sheet has that the ledger has not."""
        if _ONE_COLUMN.search(path.read_bytes().replace(b"\0", b"")):
            raise ValueError(
                f"{path.name} was opened as one column, by a spreadsheet that expects semicolons, "
                "and marks were typed beside it. Import it with the comma as its separator, and "
                "put them in the column 'mark'."
            )
        is_main = path == self._round.folder / BY_HAND
        directory, entries, filled = Directory(self._round.people), [], set()
        for where, row in read_rows(path, _COLUMNS, encoding, needed=("question", "mark")):
            student = student_in(where, row["student"], directory)
            cell = student, self._label(where, row["question"])
            if row["mark"] or row.get("comment"):
                if cell in filled:
                    raise ValueError(f"{where}: {cell[1]} of {student} is marked twice. Keep one.")
                filled.add(cell)
            if is_main and (added := {k: v for k, v in row.items() if v and k not in _COLUMNS}):
                self._added_columns[cell] = added
            entries += self._edit(where, row, *cell, marker="" if is_main else path.stem)
        # An empty twin of a row that is filled in withdraws nothing.
        return [
            e
            for e in entries
            if e.mark is not None or e.comment or (e.student, e.question) not in filled
        ]

    def _edit(self, where: str, row: Row, student: str, label: str, marker: str) -> list[Entry]:
        history, points = self._ledger.history(student, label), self._points(student, label)
        version = _VERSION.fullmatch(row.get("version", ""))
        if version and version["round"] != self._round.id[:4]:
            raise ValueError(f"{where}: this row is from the sheet of another assignment.")
        if version and version["cell"] != _fingerprint(student, label):
            version = None  # A row that was copied to start another.
        out_of = read_points(row.get("out_of", "")) if label != ADJUSTMENT else 0
        out_of = points if math.isnan(out_of) else out_of
        shown = self._last_shown(student, label) or self._digest(student, label)
        entry = Entry(
            student=student,
            question=label,
            mark=_adjustment(where, row)
            if label == ADJUSTMENT
            else mark_in(where, row["mark"], label, out_of),
            out_of=out_of,
            comment=row.get("comment", ""),
            answer=version["answer"] if version else shown,
            seen=min(int(version["seen"]), len(history)) if version else len(history),
            marker=marker,
        )
        if standing(history[: entry.seen], points).says(entry, points):
            return []
        if not version and entry.mark is None and not entry.comment:
            return []
        if standing(history, points).says(entry, points):
            return []
        since = history[entry.seen if version else 0 :]
        if any(standing([each], points).says(entry, points) for each in since):
            if standing(history, points).mark is not None:
                say(f"{where} is not taken, as it is an earlier mark for {label} of {student}.")
            return []
        return [entry]

    def write(self) -> None:
        """Write a row for each answer that needs a person or has had one, question by question."""
        rows = []
        for student, label, given, is_needed in self._cells():
            history = self._ledger.history(student, label)
            added = self._added_columns.get((student, label), {})
            if is_needed or history or added:
                # The apostrophe stops a spreadsheet from turning 007 into 7, or MAR1 into a date.
                guard = "'" * bool(re.fullmatch(r"\d.*|[a-zA-Z]{3,9}[- ]?\d{1,4}", student))
                version = [f"v{len(history)}", self._digest(student, label), self._round.id[:4]]
                out_of = "" if label == ADJUSTMENT else as_cell(self._points(student, label))
                cells = [guard + student, label, out_of, as_cell(given.mark), given.comment]
                cells.append("-".join([*version, _fingerprint(student, label)]))
                rows.append(dict(zip(_COLUMNS, cells, strict=True)) | added)
        header = list(dict.fromkeys([*_COLUMNS, *(name for row in rows for name in row)]))
        # The byte-order mark makes Excel save the lecturer's comments as UTF-8.
        path, data = self._round.folder / BY_HAND, as_csv(header, rows).encode("utf-8-sig")
        if path.exists() and path.read_bytes() != data:
            files.back_up(path)
        try:
            files.write(path, data)
        except PermissionError as error:  # Its marks are in the ledger, so the rest can go on.
            say(str(error))

    def _cells(self) -> Iterator[tuple[str, str, Standing, bool]]:
        for label in self._labels:
            for student, script in self._scripts.items():
                if mark := script.marks.get(label):
                    yield student, label, mark.given, mark.needs_a_person
                else:
                    yield student, label, script.adjustment, script.is_doubtful

    def _label(self, where: str, cell: str) -> str:
        for label in self._labels:
            if name_key(label) in (name_key(cell), f"q{name_key(cell)}"):
                return label
        raise ValueError(f"{where}: {cell!r} is not one of {', '.join(self._labels)}.")

    def _points(self, student: str, label: str) -> float:
        mark = self._scripts[student].marks.get(label)
        return mark.part.question.points if mark else 0

    def _digest(self, student: str, label: str) -> str:
        mark = self._scripts[student].marks.get(label)
        return mark.digest if mark else self._scripts[student].situation


def _fingerprint(student: str, label: str) -> str:
    return files.digest([student, label])[:4]


def _adjustment(where: str, row: Row) -> float | None:
    if not (text := row["mark"].replace("−", "-")):
        return None
    points = read_points(text[1:] if text[0] in "+-" else text)
    if math.isnan(points) or not row.get("comment"):
        raise ValueError(
            f"{where}: an adjustment needs a number of points, such as -2, and its reason in the "
            "column 'comment'."
        )
    return -points if text[0] == "-" and points else points
