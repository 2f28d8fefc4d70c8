"""qtheory assign, and the file that it reads."""

import json
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from qtheory.books.book import textbook
from qtheory.exercises import catalogue
from qtheory.grading.assignment import parts_of
from qtheory.grading.assignment_file import find, read_assignment
from qtheory.grading.issuing import issue
from qtheory.grading.rounds import Round
from qtheory.grading.typesetting import typeset
from tests.grading.classroom import (
    ASSIGNMENT,
    EXERCISES,
    assign,
    rate_in,
    released,
    snapshot,
    solved,
)


def test_each_student_has_own_numbers_and_only_the_key_has_answers(tmp_path):
    assert assign(tmp_path, ["ada", "007"]) == 0
    round = tmp_path / "round"
    assert rate_in(released(round, "ada")) != rate_in(released(round, "007"))
    rate = rate_in(released(round, "ada"))
    release, key = (
        (round / kind / "ada/hw.ipynb").read_text("utf-8") for kind in ("release", "solutions")
    )
    secrets = [str(rate / 1000), f"{60 / (1000 - rate):.6g}", "rho/(1 - rho)", r"= \"B\""]
    for secret in [*secrets, "SOLUTION-TEXT", "MODEL-ESSAY"]:
        assert secret in key
        assert secret not in release
    for hidden in ("HINT-TEXT", "That is idle", "It keeps up"):
        assert hidden not in release
    for text in (release, key):
        nbformat.validate(nbformat.reads(text, as_version=4))


def test_a_notebook_runs_where_there_is_no_qtheory(tmp_path):
    assign(tmp_path, ["ada"])
    cells = solved(tmp_path / "round", "ada", Q1b="...")["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    bare = [sys.executable, "-I", "-S", "-X", "utf8", "-c", code]
    said = subprocess.check_output(bare, cwd=tmp_path, encoding="utf-8").splitlines()
    assert said[1:] == ["No answer yet.", "Your answer: 'ρ/(1-ρ)'", "Your answer: 'b'"]


def test_hints_points_and_seed_can_be_chosen(tmp_path):
    chosen = ASSIGNMENT.replace("- kiosk", "- {id: kiosk, points: [1, 0.5, 10, 0]}")
    for name, text in {"plain": ASSIGNMENT, "chosen": f"hints: yes\nseed: 2027\n{chosen}"}.items():
        (tmp_path / name).mkdir()
        assign(tmp_path / name, ["ada"], text)
    plain, other = (released(tmp_path / name / "round", "ada") for name in ("plain", "chosen"))
    assert rate_in(plain) != rate_in(other)
    assert "HINT-TEXT" in json.dumps(other)
    assert "14.5 points in all" in json.dumps(other)


def test_running_again_changes_nothing_and_a_latecomer_changes_nobody(tmp_path, capsys):
    assign(tmp_path, ["ada", "bo"])
    round = tmp_path / "round"
    before = snapshot(round)
    assign(tmp_path, ["ada", "bo"])
    assert snapshot(round) == before

    # The stored numbers stand even though the exercise would now draw others.
    assign(tmp_path, ["cy", "ADA"], exercises=EXERCISES.replace("101, 900", "1, 100"))
    after = snapshot(round)
    assert {path.as_posix() for path in after if after[path] != before.get(path)} == {
        "assignment.json",
        "handout.html",
        "release/cy/hw.ipynb",
        "solutions/cy/hw.ipynb",
    }
    assert "but kept: bo" in capsys.readouterr().out


def test_new_wording_reaches_every_notebook_but_one_that_was_edited(tmp_path, capsys):
    assign(tmp_path, ["ada", "bo"])
    edited = tmp_path / "round/release/bo/hw.ipynb"
    edited.write_bytes(edited.read_bytes().replace(b"Kiosks", b"Extra time"))
    assign(tmp_path, ["ada", "bo"], ASSIGNMENT.replace("Kiosks", "Stalls"))
    assert "Stalls" in json.dumps(released(tmp_path / "round", "ada"))
    assert b"Extra time" in edited.read_bytes()
    assert "has been edited" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"assignment": ASSIGNMENT.replace("name: hw", "name: hw2")}, "holds the assignment 'hw'"),
        ({"assignment": ASSIGNMENT + "  - 05-tool-crib\n"}, "other exercises"),
        ({"assignment": ASSIGNMENT + "seed: 2\n"}, "another seed"),
        ({"exercises": re.sub(r" *Choice\(.*\n", "", EXERCISES)}, "Q1d would differ"),
        ({"exercises": EXERCISES.replace("60 /", "sixty /")}, "mine.py, line 11: NameError"),
        ({"exercises": "def (:"}, "mine.py, line 1: SyntaxError"),
        ({"students": ["7"]}, "has 7 where it had 007"),
    ],
)
def test_a_change_that_would_spoil_the_round_is_refused(tmp_path, capsys, change, message):
    assign(tmp_path, ["007"])
    before = snapshot(tmp_path / "round")
    assert assign(tmp_path, **{"students": ["007"]} | change) == 1
    assert message in capsys.readouterr().err
    assert snapshot(tmp_path / "round") == before


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("title: x", "needs a list of exercises"),
        ("title: x\nexercise: [a]", "line 2: 'exercise' is not one of"),
        ("exercises: [a]\nexercises: [b]", "line 2: exercises is given twice"),
        ("exercises:\n\t- a", "line 2"),
        ("title: Week 1: queues", "single quotes"),
        ("exercises: [05-tool-crib, 05-tool-crib]", "listed twice"),
        ("exercises: [05-tool-crab]", "05-tool-crib"),
        ("files: [mine.py]\nexercises: [kiosq]", "Did you mean 'kiosk'"),
        ("files: [gone.py]\nexercises: [kiosk]", "line 1: there is no file"),
        ("exercises: [{id: 05-tool-crib, points: 3}]", "a list of 3"),
        ("exercises: [{question: Why, points: -1}]", "points must be a number"),
        ("exercises: [{question: Why}]", "one number of points"),
        ('exercises: [{question: "Find $\\rho$", points: 1}]', "not LaTeX"),
        ("name: ../x\nexercises: [05-tool-crib]", "cannot name a file"),
        ("format: 2\nnovelty: 1", "newer qtheory"),
    ],
)
def test_a_faulty_assignment_is_explained_and_writes_nothing(tmp_path, capsys, text, message):
    assert assign(tmp_path, ["ada"], text) == 1
    assert message in capsys.readouterr().err
    assert not (tmp_path / "round").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_assignment_saved_on_windows_stays_text(tmp_path, encoding):
    path = tmp_path / "week 1.yml"
    path.write_bytes("Title: No\r\nseed: 007\r\nexercises:\r\n- 05-tool-crib\r\n".encode(encoding))
    assignment = read_assignment(path)
    assert (assignment.name, assignment.title, assignment.seed) == ("week 1", "No", "007")


@pytest.mark.parametrize("name", textbook().assignments)
def test_a_shipped_assignment_issues_and_its_key_earns_full_marks(tmp_path, capsys, name):
    issue(find(Path(name)), {"ada": [], "bo": []}, tmp_path)
    round = Round.load(tmp_path)
    assert round.students["ada"] != round.students["bo"]
    for student in round.students:
        key = tmp_path / "solutions" / student / f"{name}.ipynb"
        variables = {}
        for cell in nbformat.read(key, as_version=4).cells:
            if cell.cell_type == "code":
                exec(cell.source, variables)
        for part in parts_of(round.papers[student]):
            if part.question.is_self_checking:
                assert part.question.check(variables[part.variable]).is_correct, part.label
    assert "Cannot be read" not in capsys.readouterr().out


def test_every_part_with_chapters_has_an_assignment():
    parts = {Path(page).name[:2]: Path(page).parent.name for page in textbook().pages}
    parts = {chapter: part for chapter, part in parts.items() if chapter.isdigit()}
    entries = [
        entry
        for path in textbook().assignments.values()
        for entry in read_assignment(path).exercises
    ]
    assert {parts.get(entry.get("id", "")[:2]) for entry in entries} >= set(parts.values())


@pytest.mark.parametrize("subject", catalogue.by_subject())
def test_the_banks_mathematics_can_be_typeset_in_feedback(subject):
    for exercise in catalogue.by_subject()[subject].values():
        variant = exercise.variant()
        for text in (variant.story, variant.solution, *(q.prompt for q in variant.questions)):
            page = typeset(text)
            assert ("<math" in page) == ("$" in text.replace("\\$", "")), exercise.id
            assert not re.search(r'\\|<mi>&amp;|(inline|block)"><code>', page), exercise.id
