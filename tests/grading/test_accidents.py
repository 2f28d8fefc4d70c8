"""Ordinary accidents. Most start from a round in which ada has full marks, three given by hand."""

import json
import shutil

import pytest

from qtheory.cli import main
from qtheory.grading.rounds import Round
from tests.grading.classroom import (
    ASSIGNMENT,
    EXERCISES,
    assign,
    cell,
    edit,
    feedback,
    grade,
    hand_in,
    insert,
    marks,
    rate_in,
    released,
    result,
    rows,
    save,
    saved,
    solved,
)

CLASS = ["ada", "bo", "cy"]
FULL = ("8", "ok")
OTHER_KEY = EXERCISES.replace("60 / (1000", "90 / (1000")
PIXEL = "R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw=="


@pytest.fixture
def round(tmp_path, capsys):
    assign(tmp_path, CLASS)
    round = tmp_path / "round"
    for student in ("ada", "bo"):
        hand_in(round, student, saved(round, student), "hw.txt")
    grade(round, "--no-run")
    shutil.copy(round / "by-hand.csv", tmp_path / "unmarked.csv")
    edit(round / "by-hand.csv", "ada", "Q2", mark="3", comment="Good.")
    grade(round)
    assert result(round, "ada") == FULL
    capsys.readouterr()
    record = (round / "records/by-hand.jsonl").read_bytes()
    yield round
    assert (round / "records/by-hand.jsonl").read_bytes().startswith(record)


def test_a_changed_key_is_reported_and_applied_only_when_asked(round, tmp_path, capsys):
    (tmp_path / "mine.py").write_text(OTHER_KEY)
    for command in (lambda: grade(round), lambda: assign(tmp_path, CLASS, exercises=OTHER_KEY)):
        assert command() == 0
        assert "Changed since issue: the key of Q1b, for every student" in capsys.readouterr().out
        grade(round)
        assert result(round, "ada") == FULL
    assert grade(round, "--accept", "Q9") == 1
    assert grade(round, "--accept", "Q1b") == 0
    assert result(round, "ada") == ("6", "ok")
    assert "The mark for Q1b has changed: ada (2 to 0)" in capsys.readouterr().out
    grade(round)
    assert "Changed" not in capsys.readouterr().out


@pytest.mark.parametrize("is_merged", [True, False])
def test_a_mark_given_under_another_key_is_held(round, tmp_path, is_merged):
    right = f"90/{1000 - rate_in(released(round, 'ada'))}"
    hand_in(round, "ada", saved(round, "ada", Q1b=right), "hw.txt")
    grade(round)
    edit(round / "by-hand.csv", "ada", "Q1b", mark="0.5", comment="For method.")
    if is_merged:
        grade(round)
    (tmp_path / "mine.py").write_text(OTHER_KEY)
    for options in (["--accept", "Q1"], []):
        grade(round, *options)
        assert result(round, "ada") == ("6.5", "changed since marked: Q1b")
    assert "its key has changed" in (round / "to-mark.html").read_text("utf-8")
    assert "For method." not in feedback(round, "ada")
    edit(round / "by-hand.csv", "ada", "Q1b", mark="2")
    grade(round)
    assert result(round, "ada") == FULL


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        ("might the model", "may the model", "ok"),
        ("MODEL-ESSAY", "Quite another view.", "changed since marked: Q2"),
        (
            "might the model mislead",
            "is the wait so long",
            "answered in another wording: Q2; changed since marked: Q2",
        ),
    ],
)
def test_an_essays_mark_outlasts_only_a_mending(round, tmp_path, old, new, status):
    assign(tmp_path, CLASS, ASSIGNMENT.replace(old, new))
    grade(round)
    assert result(round, "ada") == ("8", status)


def test_a_round_of_the_same_name_takes_no_file_of_the_other(round, tmp_path, capsys):
    (other := tmp_path / "resit").mkdir()
    assign(other, CLASS, ASSIGNMENT.replace("Why might", "When will"))
    resit = other / "round"
    hand_in(resit, "ada", saved(round, "ada"), "hw.txt")
    hand_in(resit, "bo", solved(round, "bo"))
    grade(resit, "--no-run")
    assert all(result(resit, s)[1].startswith("wrong assignment") for s in ("ada", "bo"))
    stamp = {"kind": "qtheory-marks", "format": 1, "round_id": Round.load(round).id}
    marked = json.dumps(stamp | {"saved_at": "2026-10-06T09:00:00Z", "entries": []})
    for name, text in {"jo.json": marked, "by-hand-jo.csv": None}.items():
        (resit / name).write_text(text or (round / "by-hand.csv").read_text("utf-8"), "utf-8")
        assert grade(resit) == 1
        assert "another assignment" in capsys.readouterr().err
        (resit / name).unlink()


def test_an_adjustment_that_stays_as_the_points_change_is_pointed_out(round, tmp_path, capsys):
    edit(round / "by-hand.csv", "ada", "adjustment", mark="-2", comment="Late.")
    grade(round)
    assert "stays at" not in capsys.readouterr().out
    assign(tmp_path, CLASS, ASSIGNMENT.replace("points: 3", "points: 10"))
    grade(round)
    assert "from 8 to 15 points, but the adjustment of ada stays at -2" in capsys.readouterr().out


def test_displayed_mathematics_within_a_line_leaves_no_dollar(round):
    grade(round, "--solutions")
    line = feedback(round, "ada").partition("SOLUTION-TEXT")[2].partition("</p>")[0]
    assert '<math display="block">' in line
    assert "$" not in line


def test_a_change_in_the_package_is_reported_too(tmp_path, monkeypatch, capsys):
    assign(tmp_path, ["ada"], ASSIGNMENT.replace("- kiosk", "- kiosk\n  - 05-tool-crib"))
    round = tmp_path / "round"
    key = Round.load(round).papers["ada"][1].parts[0].question.key
    hand_in(round, "ada", saved(round, "ada", Q2a=key), "hw.txt")
    monkeypatch.setattr("qtheory.grading.assignment.load", lambda _: 1 / 0)
    assert grade(round) == 0
    assert marks(round)["ada"]["Q2a"] == "1"
    assert "Q2 stays as issued for ada" in capsys.readouterr().out


def test_a_latecomer_is_marked_by_the_version_given(round, tmp_path):
    assign(tmp_path, [*CLASS, "di"], exercises=OTHER_KEY)
    answer = f"90/{1000 - rate_in(released(round, 'di'))}"
    hand_in(round, "di", saved(round, "di", Q1b=answer), "hw.txt")
    grade(round)
    assert [marks(round)[student]["Q1b"] for student in ("ada", "di")] == ["2", "2"]


def test_a_tightened_requirement_stops_nothing(round, tmp_path, capsys):
    rate = rate_in(released(round, "ada"))
    tight = EXERCISES.replace("    return", f"    require(rate != {rate})\n    return")
    assert assign(tmp_path, CLASS, exercises=tight.replace(", define", ", define, require")) == 0
    assert grade(round) == 0
    assert result(round, "ada") == FULL
    assert "Q1 stays as issued for ada" in capsys.readouterr().out


@pytest.mark.parametrize("text", [None, "exercises: [", ASSIGNMENT + "seed: 2"])
def test_grading_needs_no_assignment_file(round, tmp_path, capsys, text):
    (tmp_path / "hw.yml").write_text(text) if text else (tmp_path / "hw.yml").unlink()
    assert grade(round) == 0
    assert result(round, "ada") == FULL
    assert "cannot be seen" in capsys.readouterr().out


def test_marks_are_rescaled_with_the_points_even_if_typed_before(round, tmp_path):
    edit(round / "by-hand.csv", "bo", "Q2", mark="1.5")
    assign(tmp_path, CLASS, ASSIGNMENT.replace("points: 3", "points: 10"))
    for _ in range(2):
        grade(round)
        assert [result(round, student) for student in ("ada", "bo")] == [("15", "ok"), ("10", "ok")]


def test_a_wrong_answer_to_an_older_wording_goes_to_a_person(round, tmp_path):
    (tmp_path / "mine.py").write_text(OTHER_KEY.replace("a visit?", "a visit and a half?"))
    grade(round, "--accept=all")
    assert result(round, "ada") == ("6", "to check: Q1b")


def test_mended_wording_sends_nothing_to_a_person(round, tmp_path):
    hand_in(round, "ada", saved(round, "ada", Q1b="999"), "hw.txt")
    assign(tmp_path, CLASS, exercises=EXERCISES.replace("A kiosk gets", "Our kiosk gets"))
    grade(round)
    assert result(round, "ada") == ("6", "ok")
    assert "Our kiosk" in feedback(round, "ada")


def test_an_old_marks_csv_gives_only_its_real_edits(round, capsys):
    hand_in(round, "ada", saved(round, "ada", Q1d="A"), "hw.txt")
    grade(round)
    old = rows(round / "marks.csv")
    hand_in(round, "ada", saved(round, "ada"), "hw.txt")
    grade(round)
    old[1]["Q2"] = "2"
    save(round / "marks.csv", old, delimiter=";")
    grade(round)
    assert [result(round, student) for student in ("ada", "bo")] == [FULL, ("7", "ok")]
    assert "the same: 0 for Q1d of ada" in capsys.readouterr().out


def test_a_mark_in_marks_csv_that_is_no_number_is_refused(round, capsys):
    edit(round / "marks.csv", "bo", Q2="about 2")
    assert grade(round) == 1
    assert "must be a number from 0 to 3" in capsys.readouterr().err


def test_a_courses_own_exercise_is_issued_and_its_mending_is_seen(tmp_path, capsys):
    course, round, roster = tmp_path / "course", tmp_path / "round", tmp_path / "class.csv"
    main(["book", "init", str(course)])
    (course / "book/exercises/mine.py").write_text(EXERCISES)
    (source := course / "book/assignments/hw.yml").write_text("exercises: [kiosk]")
    roster.write_text("student\nada")
    assert main(["assign", str(source), f"--roster={roster}", f"--out={round}"]) == 0
    hand_in(round, "ada", saved(round, "ada"), "hw.txt")
    (course / "book/exercises/mine.py").write_text(OTHER_KEY)
    grade(round)
    assert result(round, "ada") == ("5", "ok")
    assert "the key of Q1b" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["by-hand.csv", "by-hand-jo.csv"])
def test_an_older_or_another_markers_sheet_erases_nothing(round, tmp_path, name):
    edit(shutil.copy(tmp_path / "unmarked.csv", round / name), "bo", "Q2", mark="1")
    for _ in range(2):
        grade(round)
        assert [result(round, student) for student in ("ada", "bo")] == [FULL, ("6", "ok")]
        assert "Good." in feedback(round, "ada")


def test_a_mark_can_be_changed_back_but_not_by_an_old_sheet(round):
    old = (round / "by-hand.csv").read_bytes()
    edit(round / "by-hand.csv", "ada", "Q2", mark="1")
    grade(round)
    (round / "by-hand.csv").write_bytes(old)
    grade(round)
    assert marks(round)["ada"]["Q2"] == "1"
    edit(round / "by-hand.csv", "ada", "Q2", mark="3")
    grade(round)
    assert result(round, "ada") == FULL


def test_markers_who_differ_are_shown_until_one_decides(round, tmp_path):
    edit(shutil.copy(tmp_path / "unmarked.csv", round / "by-hand-jo.csv"), "ada", "Q2", mark="1")
    grade(round)
    assert result(round, "ada") == ("5", "markers differ: Q2")
    edit(round / "by-hand.csv", "ada", "Q2", mark="3")
    for _ in range(2):
        grade(round)
        assert result(round, "ada") == FULL


def test_a_mark_is_for_the_answer_that_its_marker_saw(round):
    edit(round / "by-hand.csv", "bo", "Q2", mark="0")
    hand_in(round, "bo", saved(round, "bo", at="10:00", Q2="Better."), "hw.txt")
    grade(round)
    assert result(round, "bo") == ("5", "changed since marked: Q2")


@pytest.mark.parametrize("columns", [5, 6])
@pytest.mark.parametrize(("typed", "others"), [(";3", ";"), (";2,5", ""), (";3;Fine", ";;")])
def test_a_sheet_opened_as_one_column_is_refused(round, capsys, columns, typed, others):
    sheet = round / "by-hand.csv"
    lines = [",".join(line.split(",")[:columns]) for line in sheet.read_text("utf-8").splitlines()]
    sheet.write_text("\n".join(x + (typed if x[:2] == "bo" else others) for x in lines), "utf-8")
    assert grade(round) == 1
    assert "opened as one column" in capsys.readouterr().err


def test_another_assignments_sheet_and_answers_are_not_taken(round, tmp_path, capsys):
    (other := tmp_path / "other").mkdir()
    assign(other, CLASS, ASSIGNMENT + "seed: 2")
    hand_in(other / "round", "ada", saved(round, "ada"), "hw.txt")
    grade(other / "round")
    assert result(other / "round", "ada")[1].startswith("wrong assignment")
    shutil.copy(round / "by-hand.csv", other / "round")
    assert grade(other / "round") == 1
    assert "another assignment" in capsys.readouterr().err


def test_an_adjustment_needs_a_reason_and_takes_no_score_below_zero(round, capsys):
    edit(round / "by-hand.csv", "ada", "Adjustment", mark="-20")
    assert grade(round) == 1
    assert "its reason" in capsys.readouterr().err
    edit(round / "by-hand.csv", "ada", "Adjustment", comment="Copied.")
    for _ in range(2):
        grade(round)
        assert result(round, "ada") == ("0", "adjusted by -20: Copied.")


def test_two_notebooks_are_blank_until_one_is_chosen(round):
    typed = {"Q1a": "...", "Q1b": "..."}
    hand_in(round, "cy", solved(round, "cy", Q1d='"A"', **typed))
    hand_in(round, "cy", solved(round, "cy", **typed), "hw-1.ipynb")
    grade(round)
    assert result(round, "cy")[0] == ""
    grade(round, "--choose", "submitted/cy/hw-1.ipynb")
    assert result(round, "cy")[0] == "2"
    hand_in(round, "cy", solved(round, "cy", Q1c='"rho"', **typed), "hw-2.ipynb")
    grade(round)
    assert result(round, "cy")[0] == ""


@pytest.mark.parametrize(
    ("key", "code", "value", "mark"),
    [
        (0.7, "7*10^-1", "-71", "2"),
        (4, "2^2", "0", "2"),
        (0.704, "0.70", "0.7", "2"),
        (9.96, "10.0", "10", "2"),
        (0.8, r'"\frac{4}{5}"', "rac{4}{5}", "2"),
        (0.8, r'"\\frac{4}{5}"  # as in the notes', r"\frac{4}{5}", "2"),
        (0.8, "(4 /\n 5)", "0.8", "2"),
        (120, "2\nanswer_1b *= 60", "120", "2"),
        (2, "2\nanswer_1b *= 60", "120", "0"),
        (2, "2\nif False:\n    answer_1b = 3", "2", "2"),
        (3, "7 // 2", "3", "2"),
        (0, "2^2", "0", "0"),
    ],
)
def test_a_plain_answer_is_judged_as_written(tmp_path, monkeypatch, key, code, value, mark):
    from qtheory.grading.running import Run

    monkeypatch.setattr("qtheory.grading.running.run", lambda *_: Run({"answer_1b": value}, []))
    assign(tmp_path, ["ada"], exercises=EXERCISES.replace("60 / (1000 - rate)", str(key)))
    round = tmp_path / "round"
    hand_in(round, "ada", solved(round, "ada", Q1b=code))
    grade(round)
    assert marks(round)["ada"]["Q1b"] == mark


def test_a_part_may_follow_from_a_rounded_answer(tmp_path):
    exercises = EXERCISES.replace("101, 900", "874, 875").replace(
        '60 / (1000 - rate), unit="minutes"', 'rate / (1000 - rate), follows=["a/(1 - a)"]'
    )
    assign(tmp_path, ["ada", "bo"], exercises=exercises)
    round = tmp_path / "round"
    for student, rho in {"ada": "0.87", "bo": "0.874"}.items():
        hand_in(round, student, saved(round, student, Q1a=rho, Q1b="6.692"), "hw.txt")
    grade(round)
    assert [row["Q1b"] for row in marks(round).values()] == ["2", "0"]


def test_a_lecturers_own_kind_of_question_keeps_its_rule(tmp_path):
    own = "class Lax(Numeric):\n    def _matches(self, *_):\n        return True\n\n@define"
    exercises = EXERCISES.replace("Numeric(", "Lax(").replace("@define", own)
    assign(tmp_path, ["ada"], exercises=exercises)
    hand_in(round := tmp_path / "round", "ada", saved(round, "ada", Q1b="12345"), "hw.txt")
    grade(round)
    assert result(round, "ada") == ("5", "to mark: Q2")


@pytest.mark.parametrize("place", ["prompt-Q2", "exercise-2"])
@pytest.mark.parametrize("form", ["{issued}\nMY-ESSAY", "{issued} MY-ESSAY", "MY-ESSAY {issued}"])
def test_an_essay_typed_into_the_question_reaches_the_marker(round, place, form):
    notebook = released(round, "cy")
    asking = cell(notebook, place)
    asking["source"] = form.format(issued="".join(asking["source"]))
    insert(notebook, "Q1d", "I choose B.", "markdown")
    hand_in(round, "cy", notebook)
    grade(round)
    assert result(round, "cy")[1].endswith("to check: Q1d; to mark: Q2")
    assert "MY-ESSAY" in (round / "to-mark.html").read_text("utf-8")


def test_an_essays_mathematics_and_picture_are_rendered(round):
    notebook = solved(round, "cy", Q2=r"As $\sqrt{7}$ shows: ![plot](attachment:a.gif)")
    cell(notebook, "Q2")["attachments"] = {"a.gif": {"image/gif": PIXEL}}
    hand_in(round, "cy", notebook)
    grade(round)
    for page in (feedback(round, "cy"), (round / "to-mark.html").read_text("utf-8")):
        assert "msqrt" in page
        assert f"data:image/gif;base64,{PIXEL}" in page


def test_solutions_are_withheld_from_whoever_may_yet_hand_in(round, capsys):
    assert grade(round, "--solutions", "--withhold", "BO") == 0
    assert [s for s in CLASS if "SOLUTION-TEXT" in feedback(round, s)] == ["ada"]
    assert "may yet hand in: bo, cy" in capsys.readouterr().out


def test_a_damaged_record_of_marks_is_left_alone(round, capsys):
    with (round / "records/by-hand.jsonl").open("a") as file:
        file.write("{")
    assert grade(round) == 1
    assert "damaged" in capsys.readouterr().err
