"""The two spreadsheets: marks.csv is the result, and by-hand.csv is the lecturer's."""

import csv
import io
import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import Any

from qtheory.grading import files
from qtheory.grading.assignment import read_points, shown
from qtheory.grading.console import say
from qtheory.grading.marking import Mark, Script
from qtheory.grading.roster import identity, read_sheet, without_zeros
from qtheory.tables.table import name_key

MARKS = "marks.csv"
BY_HAND = "by-hand.csv"

_BY_HAND_COLUMNS = ("student", "question", "out_of", "mark", "comment")
_FORMULA_START = tuple("=+-@＝＋－＠")

Row = dict[str, str]


class Markbook:
    """Brings the lecturer's marks into the scripts, and the scripts into both sheets.

    records/marks.json remembers what was last written to marks.csv, which shows up a mark typed
    there, and the lecturer's marks with the answers that they were given for.
    """

    def __init__(
        self,
        folder: Path,
        scripts: Sequence[Script],
        encoding: str | None,
    ) -> None:
        self._folder, self._encoding = folder, encoding
        self._scripts = {script.student: script for script in scripts}
        self._record = folder / "records" / "marks.json"
        self._stored = files.read_json(self._record)
        self._marked = self._stored.get("marked", {})
        self._labels = list(scripts[0].marks)
        self._rows: dict[tuple[str, str], Row] = {}
        self._as_found: list[Row] = []

    def update(self, strangers: Sequence[str]) -> None:
        """Read both sheets, then write them. ``strangers`` handed in but are not on the roster."""
        self._read_by_hand()
        self._adopt_edits(strangers)
        marked = self._note_changes()
        self._write_by_hand()
        header = ["student", "score", "max_score", "status", *self._labels]
        rows = [_result(script) for script in self._scripts.values()]
        rows += [{"student": name, "status": "not on the roster"} for name in strangers]
        text = _as_csv(header, rows)
        # Excel needs the byte-order mark for accents, and some other programs trip over it.
        data = text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace")
        new = {"digest": files.digest(data), "rows": {row["student"]: row for row in rows}}
        # A kill may leave either the old marks.csv or the new, and neither must look edited.
        written = [*self._stored.get("written", []), new]
        files.write_json(self._record, {"written": written, "marked": marked})
        files.write(self._folder / MARKS, data)
        files.write_json(self._record, {"written": [new], "marked": marked})

    def _read_by_hand(self) -> None:
        path = self._folder / BY_HAND
        if path.with_suffix(".xlsx").exists():
            say(f"{path.with_suffix('.xlsx')} is not read. Save it as CSV, over {BY_HAND}.")
        if not path.exists():
            self._restore_by_hand()
            return
        for where, row in self._read(path, _BY_HAND_COLUMNS, needed=("question", "mark")):
            student = self._student(where, row["student"])
            label = f"Q{name_key(row['question']).removeprefix('q')}"
            if label not in self._labels:
                known = ", ".join(self._labels)
                raise ValueError(f"{where}: {row['question']!r} is not one of {known}.")
            earlier = self._rows.get((student, label), {})
            if _is_filled(earlier) and _is_filled(row):
                raise ValueError(f"{where}: {label} of {student} is marked twice. Keep one row.")
            self._as_found.append(row)
            if not _is_filled(earlier):
                self._rows[student, label] = row
                mark = self._scripts[student].marks[label]
                mark.by_hand = _points(where, row["mark"], mark)
                mark.comment = row.get("comment", "")

    def _adopt_edits(self, strangers: Collection[str]) -> None:
        path, written = self._folder / MARKS, self._stored.get("written", [])
        data = path.read_bytes() if path.exists() else b""
        if not data or files.digest(data) in [each["digest"] for each in written]:
            return
        say(
            f"{MARKS} has been edited, and is kept as {files.back_up(path)}. Only the marks in its "
            "questions' columns carry over."
        )
        ignored = {*strangers, *(name for each in written for name in each["rows"])}
        ignored = set(map(without_zeros, ignored - self._scripts.keys()))
        for where, row in self._read(path, ["student", *self._labels]) if written else ():
            if not row["student"] or without_zeros(row["student"]) in ignored:
                continue
            student = self._student(where, row["student"])
            for label, mark in self._scripts[student].marks.items():
                before = [each["rows"].get(student, {}).get(label, "") for each in written]
                typed = row.get(label, "")
                if not typed or read_points(typed) in map(read_points, before):
                    continue
                points = _points(where, typed, mark)
                if mark.by_hand not in (None, points, *map(read_points, before)):
                    raise ValueError(
                        f"{where}: {label} of {student} is {typed}, but {BY_HAND} has a new mark "
                        "for it too. Make the two agree."
                    )
                mark.by_hand = points
                say(f"Copied {typed} for {label} of {student} from {MARKS} to {BY_HAND}")

    def _note_changes(self) -> dict[str, dict[str, Any]]:
        """Compare the lecturer's marks with the last time, and return them to be stored."""
        marked = {}
        for student, label, mark in self._marks():
            key = f"{student}/{label}"
            before = self._marked.get(key, {})
            now = {"mark": mark.by_hand, "comment": mark.comment}
            if mark.by_hand is None and before.get("mark") is not None:
                say(f"{label} of {student} no longer has your mark of {shown(before['mark'])}")
            if mark.by_hand is not None or mark.comment:
                answer = files.digest(mark.answer)
                marked[key] = before if now.items() <= before.items() else now | {"answer": answer}
                mark.changed_since_marked = marked[key]["answer"] != answer
        return marked

    def _restore_by_hand(self) -> None:
        for student, label, mark in self._marks():
            if before := self._marked.get(f"{student}/{label}"):
                mark.by_hand, mark.comment = before["mark"], before["comment"]
        if self._marked:
            say(f"{BY_HAND} was missing. It is written again with your earlier marks.")

    def _write_by_hand(self) -> None:
        rows = []
        for student, label, mark in self._marks():
            row = self._rows.get((student, label), {})
            if mark.needs_a_person or mark.by_hand is not None or mark.comment or _is_filled(row):
                own = [student, label, _cell(mark.part.question.points), _cell(mark.by_hand)]
                rows.append(row | dict(zip(_BY_HAND_COLUMNS, [*own, mark.comment], strict=True)))
        path = self._folder / BY_HAND
        if path.exists():
            if sorted(map(_essence, rows)) == sorted(map(_essence, self._as_found)):
                return
            files.back_up(path)
        header = list(dict.fromkeys([*_BY_HAND_COLUMNS, *(name for row in rows for name in row)]))
        for row in rows:
            # The apostrophe stops a spreadsheet from turning 007 into 7, or MAR1 into a date.
            if re.fullmatch(r"\d.*|[a-zA-Z]{3,9}[- ]?\d{1,4}", row["student"]):
                row["student"] = f"'{row['student']}"
        # The byte-order mark makes Excel save the lecturer's comments as UTF-8.
        files.write(path, _as_csv(header, rows).encode("utf-8-sig"))

    def _marks(self) -> Iterator[tuple[str, str, Mark]]:
        """Question by question, which is how scripts are marked fairly."""
        for label in self._labels:
            for student, script in self._scripts.items():
                yield student, label, script.marks[label]

    def _read(
        self, path: Path, columns: Collection[str], needed: Collection[str] = ()
    ) -> Iterator[tuple[str, Row]]:
        sheet = read_sheet(path, columns, self._encoding, key="student")
        if needed:  # Again, for any columns that the lecturer has added.
            sheet = read_sheet(path, sheet.header, self._encoding, key="student")
        spelt = {name_key(name): name for name in columns}
        names = [spelt.get(name_key(sheet.header[i]), sheet.header[i]) for i in sheet.columns]
        for name in dict.fromkeys([*needed, *names]):
            if names.count(name) != 1:
                raise ValueError(f"{path.name} must have one column called {name!r}.")
        for line, *cells in zip(sheet.lines, *sheet.columns.values(), strict=True):
            yield f"{path.name}, line {line}", dict(zip(names, map(_as_meant, cells), strict=True))

    def _student(self, where: str, cell: str) -> str:
        for key in (identity, without_zeros):
            for name in (cell, cell.removeprefix("'")):
                if len(found := [s for s in self._scripts if key(s) == key(name)]) == 1:
                    return found[0]
        raise ValueError(f"{where}: {cell!r} is not a student of this round. Correct the ID.")


def _points(where: str, text: str, mark: Mark) -> float | None:
    if not text:
        return None
    most = mark.part.question.points
    if not (points := read_points(text)) <= round(most, 4):
        raise ValueError(
            f"{where}: the mark for {mark.part.label} must be a number from 0 to {shown(most)}, "
            f"not {text!r}."
        )
    return points


def _is_filled(row: Row) -> bool:
    return any(cell for name, cell in row.items() if name not in _BY_HAND_COLUMNS[:3])


def _essence(row: Row) -> list[str]:
    """What must be the same in two rows for the lecturer's file to be left alone."""
    numbers = [str(read_points(row.get(name, ""))) for name in ("out_of", "mark")]
    return [identity(row["student"]).removeprefix("'"), name_key(row["question"]), *numbers]


def _result(script: Script) -> Row:
    return {
        "student": script.student,
        "score": _cell(script.score),
        "max_score": _cell(script.max_score),
        "status": " ".join(script.status.split()),
    } | {label: _cell(mark.score) for label, mark in script.marks.items()}


def _cell(points: float | None) -> str:
    return "" if points is None else shown(points)


def _as_csv(header: list[str], rows: list[Row]) -> str:
    text = io.StringIO()
    table = [header, *([row.get(name, "") for name in header] for row in rows)]
    csv.writer(text).writerows(map(_as_inert, row) for row in table)
    return text.getvalue()


def _as_inert(cell: str) -> str:
    """A cell that no spreadsheet takes for a formula, even one that splits it at semicolons."""
    cell = re.sub(r"([;\t]\s*)(?=[-=+@])", r"\1'", cell)
    return f"'{cell}" if cell.lstrip().startswith(_FORMULA_START) else cell


def _as_meant(cell: str) -> str:
    return re.sub(rf"(^|[;\t]\s*)'(?=[{re.escape(''.join(_FORMULA_START))}])", r"\1", cell)
