"""Rounds that earlier formats stored. Never regenerate them.

format1_with_keys/ was issued and graded by the first release, and has its solutions/. In it ada's
Q1a is wrong but overruled, her Q2 is marked, and the rest is right. bo is absent.
format2/ has a Canvas download, marks from a sheet, and an adjustment.
"""

import json
import shutil
from pathlib import Path

import pytest

from qtheory.grading import running
from tests.grading.classroom import feedback, grade, marks, result


@pytest.fixture(autouse=True)
def no_kernel(monkeypatch):
    monkeypatch.setattr(running, "run", lambda *_: pytest.fail("a notebook was run again"))


def copied(name, tmp_path):
    return shutil.copytree(Path(__file__).with_name(name), tmp_path / "round")


def change_exercise(round, old, new):
    """As an upgrade of the package changes one of the book's."""
    record = json.loads((round / "assignment.json").read_bytes())
    sources = record["assignment"]["sources"]
    assert old in sources["mine.py"]
    sources["mine.py"] = sources["mine.py"].replace(old, new)
    (round / "assignment.json").write_text(json.dumps(record))


@pytest.mark.parametrize(
    ("old", "new", "report"),
    [
        ("", "", "had format 1"),
        ("60 / (1000", "90 / (1000", "Changed since issue: the key of Q1b"),
        ("rho/(1 - rho)", "1/(1 - rho)", "Changed since issue: the key of Q1c"),
        ('"No.": "It keeps up.", "Yes.": CORRECT', '"Yes.": CORRECT, "No.": "."', "key of Q1d"),
    ],
)
def test_format_1_keeps_its_marks_and_its_keys_as_issued(tmp_path, capsys, old, new, report):
    round = copied("format1_with_keys", tmp_path)
    before = marks(round)
    change_exercise(round, old, new)
    assert grade(round) == 0
    assert report in capsys.readouterr().out
    assert grade(round) == 0
    assert marks(round) == before
    assert result(round, "ada") == ("10", "ok")
    assert "Say why." in feedback(round, "ada")


def test_an_exercise_that_cannot_be_made_is_rebuilt_but_for_its_formula(tmp_path):
    round = copied("format1_with_keys", tmp_path)
    change_exercise(round, "    return", "    assert not rate\n    return")
    assert grade(round) == 0
    assert result(round, "ada") == ("9", "to mark: Q1c")


def test_without_worked_keys_a_moved_mark_is_announced(tmp_path, capsys):
    round = copied("format1_with_keys", tmp_path)
    shutil.rmtree(round / "solutions")
    change_exercise(round, "60 / (1000", "90 / (1000")
    grade(round)
    said = capsys.readouterr().out
    assert "cannot be known" in said
    assert "The mark for Q1b has changed: ada (2 to 0)" in said


def test_format_2_still_grades_the_same(tmp_path):
    round = copied("format2", tmp_path)
    assert grade(round) == 0
    assert result(round, "00520") == ("6.5", "late; adjusted by -1: A day late.")
    assert b"00520,i_prado,A,4.50,6.5," in (round / "upload/grades.csv").read_bytes()
