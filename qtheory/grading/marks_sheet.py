"""marks.csv, the result. A mark typed into it is taken, unless it may be an old one of ours."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from qtheory.grading import files
from qtheory.grading.assignment import read_points, shown
from qtheory.grading.console import listed, say
from qtheory.grading.ledger import ADJUSTMENT, Entry, Ledger, standing
from qtheory.grading.marking import Script
from qtheory.grading.people import Directory
from qtheory.grading.spreadsheets import Row, as_cell, as_csv, mark_in, read_rows, student_in

MARKS = "marks.csv"


class MarksSheet:
    """records/written.json remembers what every edition of the sheet said.

    It has the ``digests`` of the editions, each cell's ``values`` by student and question with the
    latest last, and under ``latest`` each cell's points, answer and count of entries by hand.
    """

    def __init__(self, folder: Path, scripts: Mapping[str, Script]) -> None:
        self._path, self._scripts = folder / MARKS, scripts
        self._record = folder / "records" / "written.json"
        stored = files.read_json(self._record) or _of_format_1(folder)
        self._digests: list[str] = stored.get("digests", [])
        self._values: dict[str, dict[str, list[str]]] = stored.get("values", {})
        self._latest: dict[str, dict[str, dict[str, Any]]] = stored.get("latest", {})
        self._labels = list(next(iter(scripts.values())).marks)

    def last_shown(self, student: str, label: str) -> str | None:
        """The digest of the answer that the lecturer was last shown."""
        answer: str | None = self._latest.get(student, {}).get(label, {}).get("answer")
        return answer

    def edits(self, ledger: Ledger, directory: Directory, encoding: str | None) -> list[Entry]:
        """The marks that have been typed into the sheet."""
        if not self._is_edited() or not self._digests:
            return []
        entries, old = [], []
        for where, row in read_rows(self._path, ["student", *self._labels], encoding):
            if not (row["student"] and any(map(row.get, self._labels))):
                continue
            student = student_in(where, row["student"], directory)
            for label, mark in self._scripts[student].marks.items():
                values = self._values.get(student, {}).get(label, [])
                typed = row.get(label, "")
                if not typed or shown(read_points(typed)) in values[-1:]:
                    continue
                if shown(read_points(typed)) in values:
                    old.append(f"{typed} for {label} of {student}")
                    continue
                history, points = ledger.history(student, label), mark.part.question.points
                now = {"out_of": points, "answer": mark.digest, "seen": len(history)}
                then: dict[str, Any] = self._latest.get(student, {}).get(label, now)
                entry = Entry(
                    student=student,
                    question=label,
                    mark=mark_in(where, typed, label, then["out_of"]),
                    comment=standing(history[: then["seen"]], points).comment,
                    **then,
                )
                entries += [entry] * (not standing(history, points).says(entry, points))
        if old:
            say(
                f"Not taken, as an earlier {MARKS} had the same: {listed(old)}. "
                "If you mean such a mark, put it in by-hand.csv."
            )
        return entries

    def write(self, ledger: Ledger, strays: Mapping[str, str]) -> None:
        """Write a row for each student, and for whatever is nobody's."""
        if self._is_edited():
            say(
                f"{MARKS} has been edited, and is kept as {files.back_up(self._path)}. Only the "
                "marks in its questions' columns carry over."
            )
        self._report_remarked()
        self._report_unscaled()
        rows = [_result(script) for script in self._scripts.values()]
        rows += [{"student": name, "status": status} for name, status in strays.items()]
        header = ["student", "score", "max_score", "status", *self._labels]
        text = as_csv(header + [ADJUSTMENT] * any(row.get(ADJUSTMENT) for row in rows), rows)
        # Excel needs the byte-order mark for accents, and some other programs trip over it.
        data = text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace")
        self._digests = list(dict.fromkeys([*self._digests, files.digest(data)]))
        for student, script in self._scripts.items():
            for label, mark in script.marks.items():
                values = self._values.setdefault(student, {}).setdefault(label, [])
                values[:] = [*(v for v in values if v != as_cell(mark.score)), as_cell(mark.score)]
                self._latest.setdefault(student, {})[label] = {
                    "out_of": mark.part.question.points,
                    "answer": mark.digest,
                    "seen": len(ledger.history(student, label)),
                }
        # The record comes first, so that no edition is ever unknown to it.
        record = {"digests": self._digests, "values": self._values, "latest": self._latest}
        files.write_json(self._record, record)
        files.write(self._path, data)

    def _is_edited(self) -> bool:
        data = self._path.read_bytes() if self._path.exists() else b""
        return bool(data) and files.digest(data) not in self._digests

    def _report_unscaled(self) -> None:
        """Marks keep their share of the points, but an adjustment is a number of points."""
        for student, script in self._scripts.items():
            cells = self._latest.get(student, {}).values()
            before, now = shown(sum(cell["out_of"] for cell in cells)), shown(script.max_score)
            if cells and before != now and (points := script.adjustment.mark):
                say(
                    f"The total goes from {before} to {now} points, but the adjustment of "
                    f"{student} stays at {shown(points)}."
                )

    def _report_remarked(self) -> None:
        """Say where the checker's mark for the same answer is not what it was."""
        for label in self._labels:
            moved = [
                f"{student} ({before} to {as_cell(mark.score) or 'blank'})"
                for student, script in self._scripts.items()
                if not (mark := script.marks[label]).given.marks
                and mark.is_same_answer(self.last_shown(student, label) or mark.digest)
                and (before := "".join(self._values.get(student, {}).get(label, [])[-1:]))
                and before != as_cell(mark.score)
            ]
            if moved:
                say(f"The mark for {label} has changed: {listed(moved)}")


def _of_format_1(folder: Path) -> dict[str, Any]:
    editions = files.read_json(folder / "records" / "marks.json").get("written", [])
    values: dict[str, dict[str, list[str]]] = {}
    for edition in editions:
        for student, row in edition["rows"].items():
            for label in [name for name in row if name.startswith("Q")]:
                values.setdefault(student, {}).setdefault(label, []).append(row[label])
    return {"digests": [edition["digest"] for edition in editions], "values": values}


def _result(script: Script) -> Row:
    return {
        "student": script.student,
        "score": as_cell(script.score),
        "max_score": as_cell(script.max_score),
        "status": " ".join(script.status.split()),
        ADJUSTMENT: as_cell(script.adjustment.mark),
    } | {label: as_cell(mark.score) for label, mark in script.marks.items()}
