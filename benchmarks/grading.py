"""Time ``qtheory grade`` on a class of thirty, beside a plain run of the same notebooks.

Method: the shipped assignment markov-queues is issued to thirty students. Each hands in their
worked key, with a cell added that imports NumPy and SymPy, as real working would. The last also
has an endless loop, which costs the default limit of 30 s. Each command is a fresh process, timed
once by the wall clock, and grading uses two jobs. Every student's score is checked.

The peer is nbconvert executing the 29 notebooks that end, one after another in one process. That
is how nbgrader's own autograde runs a class, less its marking, so it is a bound on that time.

Run: python benchmarks/grading.py
"""

import csv
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat

STUDENTS = 30
ASSIGNMENT = "markov-queues"


def seconds(*command: str | Path) -> float:
    """The wall-clock time of ``python -m`` with these arguments."""
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", *command], check=True, capture_output=True)
    return time.perf_counter() - start


def hand_in_keys(folder: Path) -> list[Path]:
    """Submit every key, and return the notebooks. The last one never ends."""
    handed_in = []
    for count, key in enumerate(sorted(folder.glob("solutions/*/*.ipynb")), 1):
        notebook = nbformat.read(key, as_version=4)
        working = "import numpy, sympy" + "\nwhile True: pass" * (count == STUDENTS)
        notebook.cells.insert(3, nbformat.v4.new_code_cell(working))
        handed_in.append(folder / "submitted" / key.parent.name / key.name)
        nbformat.write(notebook, handed_in[-1])
    return handed_in


def check_marks(folder: Path) -> None:
    """Stop unless the whole class has the same score, with no question at zero."""
    with (folder / "marks.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    scores = {row["score"] for row in rows}
    if len(rows) != STUDENTS or len(scores) != 1 or any("0" in r.values() for r in rows):
        sys.exit(f"The keys did not all earn their marks: {rows}")


def main() -> None:
    """Print the times."""
    with tempfile.TemporaryDirectory() as scratch:
        folder, roster = Path(scratch, "round"), Path(scratch, "roster.csv")
        roster.write_text("\n".join(["student", *(f"s{n:02}" for n in range(STUDENTS))]))
        assign = seconds("qtheory.cli", "assign", ASSIGNMENT, "--roster", roster, "--out", folder)
        notebooks = hand_in_keys(folder)
        grade = seconds("qtheory.cli", "grade", folder, "--jobs=2")
        check_marks(folder)
        again = seconds("qtheory.cli", "grade", folder, "--jobs=2")
        plain = ["nbconvert", "--to=notebook", "--execute", f"--output-dir={scratch}"]
        peer = seconds(*plain, *notebooks[:-1])
    print(f"{STUDENTS} students, {os.cpu_count()} cores")
    print(f"qtheory assign         {assign:6.1f} s")
    print(f"qtheory grade          {grade:6.1f} s")
    print(f"qtheory grade, again   {again:6.1f} s")
    print(f"nbconvert --execute    {peer:6.1f} s   (grade takes {grade / peer:.2f} of this)")


if __name__ == "__main__":
    main()
