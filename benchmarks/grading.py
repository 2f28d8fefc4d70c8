"""Time a round of 120 students who answer in the handout, and then one of notebooks.

Method: the shipped assignment markov-queues is issued to a Canvas roster. Each student hands in a
file with every key, in one zip, and the gradebook is filled. In the second round 20 students hand
in their worked keys, with a cell added that imports NumPy and SymPy, as real working would. Each
command is a fresh process, timed once, and grading uses two jobs. Every score is checked. CPU time
includes the kernels', and is not measured on Windows.

The peer is nbconvert executing the same notebooks, one after another in one process.

Run: python benchmarks/grading.py
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import nbformat

from qtheory.grading.handout import wording_digest
from qtheory.grading.rounds import Round

STUDENTS = 120
NOTEBOOKS = 20
ASSIGNMENT = "markov-queues"


def timed(label: str, *command: str | Path) -> float:
    """Print the times of ``python -m`` with these arguments, and return that of the CPU."""
    start, before = time.perf_counter(), sum(os.times()[2:4])
    subprocess.run([sys.executable, "-m", *command], check=True, capture_output=True)
    cpu = sum(os.times()[2:4]) - before
    print(f"{label:32} {time.perf_counter() - start:6.1f} s {cpu:6.1f} s of CPU", flush=True)
    return cpu


def issue(folder: Path, students: int) -> Path:
    """Issue the assignment to a class of this size, and return its gradebook."""
    roster = folder.with_suffix(".csv")
    rows = [f'"Last{n}, First",{n},s{n:03},u{n},A,' for n in range(students)]
    header = "Student,ID,SIS User ID,SIS Login ID,Section,Markov queues (1)"
    roster.write_text("\n".join([header, *rows]))
    options: list[str | Path] = [ASSIGNMENT, "--roster", roster, "--out", folder]
    timed(f"assign, {students} students", "qtheory.cli", "assign", *options)
    return roster


def download_of_keys(folder: Path) -> Path:
    """A zip as Canvas would give it, if everybody had typed every key into the handout."""
    round, path = Round.load(folder), folder.with_suffix(".zip")
    with zipfile.ZipFile(path, "w") as archive:
        for n, (student, tasks) in enumerate(round.papers.items()):
            asked = [(task, part) for task in tasks for part in task.parts]
            saved = {
                "kind": "qtheory-answers",
                "format": 1,
                "round_id": round.id,
                "name": ASSIGNMENT,
                "student": student,
                "saved_at": "2026-10-05T09:00:00Z",
                "answers": {part.label: part.question.key or "Because." for _, part in asked},
                "working": {},
                "shown": {part.label: wording_digest(task, part) for task, part in asked},
            }
            archive.writestr(f"lastfirst_{n}_{n + 1000}_answers.txt", json.dumps(saved))
    return path


def hand_in_worked_keys(folder: Path) -> list[Path]:
    """Submit every worked key, and return the notebooks."""
    handed_in = []
    for key in sorted(folder.glob("solutions/*/*.ipynb")):
        notebook = nbformat.read(key, as_version=4)
        notebook.cells.insert(3, nbformat.v4.new_code_cell("import numpy, sympy"))
        handed_in.append(folder / "submitted" / key.parent.name / key.name)
        nbformat.write(notebook, handed_in[-1])
    return handed_in


def check_marks(folder: Path, students: int) -> None:
    """Stop unless the whole class has the same score, with no question at zero."""
    with (folder / "marks.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    scores = {row["score"] for row in rows}
    is_full = len(scores) == 1 and all(scores) and not any("0" in row.values() for row in rows)
    if len(rows) != students or not is_full:
        sys.exit(f"The keys did not all earn their marks: {rows}")


def main() -> None:
    """Print the times."""
    grade = ["qtheory.cli", "grade", "--jobs=2"]
    with tempfile.TemporaryDirectory() as scratch:
        gradebook = issue(folder := Path(scratch, "handout"), STUDENTS)
        options = [f"--submissions={download_of_keys(folder)}", f"--gradebook={gradebook}"]
        timed(f"grade, {STUDENTS} answer files", *grade, folder, *options)
        check_marks(folder, STUDENTS)

        issue(folder := Path(scratch, "notebooks"), NOTEBOOKS)
        notebooks = hand_in_worked_keys(folder)
        ours = timed(f"grade, {NOTEBOOKS} notebooks", *grade, folder)
        check_marks(folder, NOTEBOOKS)
        timed("grade, with nothing changed", *grade, folder)
        plain = ["nbconvert", "--to=notebook", "--execute", f"--output-dir={scratch}"]
        if peer := timed("nbconvert --execute", *plain, *notebooks):
            print(f"grade takes {ours / peer:.2f} of nbconvert's CPU time")


if __name__ == "__main__":
    main()
