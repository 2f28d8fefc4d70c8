"""A small assignment whose answers the tests work out for themselves, and tools to play a class."""

import csv
import json
import re

from qtheory.cli import main
from qtheory.grading.handout import wording_digest
from qtheory.grading.rounds import Round

EXERCISES = """
from qtheory.exercises import CORRECT, Choice, Formula, Numeric, Probability, Problem, define


@define("kiosk", "The kiosk", "easy", rate=range(101, 900))
def kiosk(rate=500):
    return Problem(
        story="A kiosk gets <<rate>> visitors an hour and can serve 1000, so $\\\\rho < 1$.",
        questions=[
            Probability("How busy is it?", rate / 1000, slips={"That is idle.": 1 - rate / 1000}),
            Numeric("How long is a visit?", 60 / (1000 - rate), unit="minutes", points=2),
            Formula("Find $L$.", "rho/(1 - rho)", symbols={"rho": (0.1, 0.9)}),
            Choice("Is it stable?", {"No.": "It keeps up.", "Yes.": CORRECT}),
        ],
        hint="HINT-TEXT",
        solution=r"SOLUTION-TEXT: $$\\rho = \\frac{<<rate>>}{1000}$$",
    )
"""
ASSIGNMENT = """\
name: hw
title: Kiosks
files: [mine.py]
exercises:
  - kiosk
  - title: Doubts
    question: Why might the model mislead?
    points: 3
    solution: MODEL-ESSAY
"""


def assign(folder, students, assignment=ASSIGNMENT, exercises=EXERCISES, options=()):
    """Run qtheory assign with folder/round as its --out, and return the exit status."""
    roster = "\n".join(["student", *students])
    for name, text in {"hw.yml": assignment, "mine.py": exercises, "roster.csv": roster}.items():
        (folder / name).write_text(text, "utf-8")
    paths = [folder / "hw.yml", "--roster", folder / "roster.csv", "--out", folder / "round"]
    return main(["assign", *map(str, paths), *options])


def grade(round, *options):
    return main(["grade", str(round), *map(str, options)])


def released(round, student):
    return json.loads((round / "release" / student / "hw.ipynb").read_bytes())


def rate_in(notebook):
    return int(re.search(r"gets (\d+) visitors", json.dumps(notebook))[1])


def cell(notebook, id):
    [found] = [each for each in notebook["cells"] if each.get("id") == id]
    return found


def insert(notebook, before, source, kind="code"):
    position = notebook["cells"].index(cell(notebook, before))
    notebook["cells"].insert(position, {"cell_type": kind, "metadata": {}, "source": source})


def solved(round, student, **instead):
    """The student's notebook with right answers, which only running the code can find."""
    notebook = released(round, student)
    insert(notebook, "Q1a", f"rate = {rate_in(notebook)}")
    answers = {"Q1a": "rate / 1000", "Q1b": "60 / (1000 - rate)", "Q1c": '"ρ/(1-ρ)"', "Q1d": '"b"'}
    for id, answer in (answers | {"Q2": "Arrivals bunch."} | instead).items():
        stub = "".join(cell(notebook, id)["source"])
        cell(notebook, id)["source"] = answer if id == "Q2" else stub.replace("...", answer)
    return notebook


def saved(round, student, at="09:00", working=None, **instead):
    """The text of the file that the handout saves, with right answers."""
    rate, issued = rate_in(released(round, student)), Round.load(round)
    answers = {"Q1a": f"{rate}/1000", "Q1b": f"60/{1000 - rate}", "Q1c": "ρ/(1-ρ)", "Q1d": "B"}
    tasks = issued.papers[student]
    content = {
        "kind": "qtheory-answers",
        "format": 1,
        "round_id": issued.id,
        "name": "hw",
        "student": student,
        "saved_at": f"2026-10-05T{at}:00Z",
        "answers": answers | {"Q2": "Arrivals bunch."} | instead,
        "working": working or {},
        "shown": {part.label: wording_digest(task, part) for task in tasks for part in task.parts},
    }
    return json.dumps(content)


def hand_in(round, student, notebook, name="hw.ipynb"):
    path = round / "submitted" / student / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(notebook if isinstance(notebook, str) else json.dumps(notebook), "utf-8")


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def save(path, rows, encoding="utf-8", delimiter=","):
    with path.open("w", encoding=encoding, newline="") as file:
        names = list(dict.fromkeys(name for row in rows for name in row))
        writer = csv.DictWriter(file, names, delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows)


def edit(path, student, question=None, **cells):
    """Change a row of a sheet, or add one."""
    table = rows(path)
    found = [r for r in table if (r["student"], r.get("question")) == (student, question)]
    [row] = found or [{"student": student, "question": question}]
    row.update(cells)
    save(path, table if found else [*table, row])


def result(round, student):
    row = marks(round)[student]
    return row["score"], row["status"]


def marks(round):
    return {row["student"]: row for row in rows(round / "marks.csv")}


def feedback(round, student):
    return (round / "feedback" / student / "hw.html").read_text("utf-8")


def snapshot(folder):
    return {
        path.relative_to(folder): path.read_bytes()
        for path in folder.rglob("*.*")
        if path.is_file()
    }
