"""Stored formats, the lecturer's marks and the pages.

format1/ is a round as the first format stored it. Never regenerate it.
Its students are 007 (all right; Q2 marked 2.5), ada (Q1a wrong, Q1c unreadable) and bo (absent).
Its notebooks have been run already, so no test here starts a kernel.
"""

import contextlib
import csv
import json
import shutil
from pathlib import Path

import pytest

from qtheory.grading import files, running
from qtheory.grading.results import Run
from tests.grading.classroom import (
    assign,
    edit,
    feedback,
    grade,
    hand_in,
    marks,
    rate_in,
    released,
    rows,
    save,
    snapshot,
    solved,
)

FROZEN = Path(__file__).with_name("format1")


@pytest.fixture
def round(tmp_path, monkeypatch):
    monkeypatch.setattr(running, "run", lambda *_: pytest.fail("a notebook was run again"))
    return shutil.copytree(FROZEN, tmp_path / "round")


@pytest.fixture
def unrun(monkeypatch, round):
    """New notebooks define no variable, so their answers are read as typed."""
    monkeypatch.setattr(running, "run", lambda *_: Run({}, []))


def test_format_1_still_grades_the_same(round):
    (round / "marks.csv").unlink()
    assert grade(round) == 0
    assert (round / "marks.csv").read_text().splitlines() == [
        "student,score,max_score,status,Q1a,Q1b,Q1c,Q1d,Q2",
        "007,7.5,8,ok,1,2,1,1,2.5",
        "ada,3,8,to check: Q1c; to mark: Q2,0,2,0,1,",
        "bo,,8,missing,,,,,",
    ]
    before = snapshot(round)
    grade(round)
    assert snapshot(round) == before


def test_format_1_can_be_continued_and_a_fresh_round_draws_its_numbers(round, tmp_path, capsys):
    (tmp_path / "fresh").mkdir()
    for folder in (tmp_path, tmp_path / "fresh"):
        assert assign(folder, ["007", "ada", "bo", "cy"], (FROZEN / "hw.yml").read_text()) == 0
        assert rate_in(released(folder / "round", "ada")) == rate_in(released(FROZEN, "ada"))
    assert "edited" not in capsys.readouterr().out
    grade(round)
    assert [row["score"] for row in marks(round).values()] == ["7.5", "3", "", ""]


def test_a_format_1_notebook_still_runs(capsys):
    notebook = json.loads((FROZEN / "submitted/007/hw.ipynb").read_bytes())
    code = ["".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code"]
    exec("\n".join(code), {})
    assert capsys.readouterr().out.count("Read as") == 4


@pytest.mark.parametrize("name", ["assignment.json", "records/marks.json"])
@pytest.mark.parametrize(("text", "message"), [('{"format": 9}', "newer"), ("{", "damaged")])
def test_a_later_or_damaged_record_is_left_alone(round, capsys, name, text, message):
    (round / name).write_text(text)
    before = snapshot(round)
    assert grade(round) == 1
    assert message in capsys.readouterr().err
    assert snapshot(round) == before


def test_marks_survive_a_spreadsheet_and_a_late_submission(round, unrun):
    table = [
        {"Student": "ada", "Question": "q2", "Mark": "1,5", "Comment": "Très; bien", "By": "JK"},
        {"Student": "7", "Question": "Q2", "Mark": "2,50", "Comment": "", "By": ""},
        {"Student": "7", "Question": "1(a)", "Mark": "0", "Comment": "-1 for copying", "By": ""},
    ]
    save(round / "by-hand.csv", table, "utf-16", ";")
    hand_in(round, "bo", solved(FROZEN, "ada") | {"metadata": {}})
    for _ in range(2):
        assert grade(round) == 0
        assert [marks(round)[student]["score"] for student in ("007", "ada")] == ["6.5", "4.5"]
        assert "Très; bien" in feedback(round, "ada")
        assert "</strong> -1 for copying" in feedback(round, "007")
    now = {(row["student"], row["question"]): row for row in rows(round / "by-hand.csv")}
    assert now["ada", "Q2"]["By"] == "JK"
    assert now["'007", "Q1a"]["comment"] == "'-1 for copying"
    assert now["bo", "Q2"]["mark"] == ""


@pytest.mark.parametrize("kill_at", range(12))
def test_a_mark_typed_into_marks_csv_survives_a_kill_at_any_write(round, monkeypatch, kill_at):
    edit(round / "marks.csv", "ada", Q2="2", score="99")
    edit(round / "by-hand.csv", "'007", "Q2", mark="1")
    write, countdown = files.write, iter(range(kill_at, -1, -1))

    def write_or_die(path, content):
        if not next(countdown):
            raise KeyboardInterrupt
        write(path, content)

    with monkeypatch.context() as patch:
        patch.setattr(files, "write", write_or_die)
        assert grade(round) == 130
    assert grade(round) == 0
    assert [row["score"] for row in marks(round).values()] == ["6", "5", ""]
    filled = [(row["student"], row["mark"]) for row in rows(round / "by-hand.csv") if row["mark"]]
    assert filled == [("'007", "1"), ("ada", "2")]
    assert any(b",99," in path.read_bytes() for path in round.glob("backups/marks-*.csv"))


def test_a_write_that_fails_leaves_the_old_file(tmp_path, monkeypatch):
    files.write(tmp_path / "marks.csv", "old")
    monkeypatch.setattr("os.fsync", lambda _: 1 / 0)
    with contextlib.suppress(ZeroDivisionError):
        files.write(tmp_path / "marks.csv", "new")
    assert (tmp_path / "marks.csv").read_text() == "old"


def test_a_deleted_sheet_is_restored_and_a_cleared_mark_is_announced(round, capsys):
    (round / "by-hand.csv").unlink()
    grade(round)
    assert marks(round)["007"]["Q2"] == "2.5"
    edit(round / "by-hand.csv", "'007", "Q2", mark="")
    grade(round)
    assert marks(round)["007"]["status"] == "to mark: Q2"
    assert "Q2 of 007 goes from 2.5 to no mark" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"mark": "4"}, "line 4: the mark for Q2 must be a number from 0 to 3"),
        ({"mark": "-1"}, "from 0 to 3"),
        ({"mark": "nan"}, "from 0 to 3"),
        ({"mark": "01-May"}, "from 0 to 3"),
        ({"mark": "1", "student": "adda"}, "'adda' is not a student"),
        ({"mark": "1", "question": "Q9"}, "'Q9' is not one of"),
        ({"mark": "1", "student": "007"}, "marked twice"),
    ],
)
def test_a_faulty_mark_is_explained_and_nothing_is_written(round, capsys, cells, message):
    grade(round)
    table = rows(round / "by-hand.csv")
    table[-1].update(cells)
    save(round / "by-hand.csv", table)
    before = snapshot(round)
    assert grade(round) == 1
    assert message in capsys.readouterr().err
    assert snapshot(round) == before


def test_two_new_marks_for_one_answer_must_agree(round):
    edit(round / "marks.csv", "ada", Q2="2")
    edit(round / "by-hand.csv", "ada", "Q2", mark="3")
    assert grade(round) == 0
    assert marks(round)["ada"]["Q2"] == ""
    assert "markers differ: Q2" in marks(round)["ada"]["status"]


def test_a_mark_for_an_answer_since_changed_stands_but_is_flagged(round, unrun):
    path = round / "submitted/007/hw.ipynb"
    path.write_bytes(path.read_bytes().replace(b"Arrivals bunch", b"Second thoughts"))
    for _ in range(2):
        grade(round)
        assert marks(round)["007"]["Q2"] == "2.5"
        assert "changed since marked: Q2" in marks(round)["007"]["status"]
    edit(round / "by-hand.csv", "'007", "Q2", comment="Still fair.")
    grade(round)
    assert "changed" not in marks(round)["007"]["status"]


def test_a_failure_in_one_run_spares_the_others(round, monkeypatch):
    monkeypatch.setattr(running, "run", lambda *_: 1 / 0)
    hand_in(round, "ada", solved(FROZEN, "ada"))
    grade(round)
    assert marks(round)["ada"]["status"].startswith("not marked: ZeroDivisionError")
    assert [row["score"] for row in marks(round).values()] == ["7.5", "", ""]


def test_feedback_names_the_slip_and_has_solutions_only_when_asked(round):
    answer = str(rate_in(released(FROZEN, "ada")) / 1000)
    for options in ([], ["--solutions"], []):
        grade(round, *options)
        page = feedback(round, "ada")
        assert "That is idle." in page
        for secret in (answer, "rho/(1 - rho)", "SOLUTION-TEXT", "MODEL-ESSAY"):
            assert (secret in page) == bool(options)


def test_students_text_stays_text(round, unrun, browser):
    markup = "<script>document.title = 1</script><b>bold</b> {{ 7 * 7 }} \ud800"
    hand_in(round, "ada", solved(FROZEN, "ada", Q1c=repr(markup), Q2=markup))
    hand_in(round, "ada", "{", "x;=1+1&amp.ipynb")
    hand_in(round, "=1+1", "{")
    assert grade(round) == 0
    for delimiter in ",;":
        with (round / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
            cells = [cell for row in csv.reader(file, delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))]
    assert marks(round)["'=1+1"]["status"] == "not on the roster"
    with browser.new_page() as page:
        page.goto((round / "feedback/ada/hw.html").as_uri())
        assert page.locator("pre, .written", has_text=markup[:-1].strip()).count() == 2
        assert page.locator("script, b").count() == 0
        assert page.get_by_text("x;=1+1&amp.ipynb").first.is_visible()
        assert page.locator("math").first.text_content() == "ρ<1"
