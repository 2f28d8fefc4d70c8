"""How saved marks are read. tests/browser uses the page."""

from datetime import UTC, datetime

import pytest

from qtheory.grading.marking_page import (
    Entry,
    Item,
    Mark,
    MarksFile,
    Student,
    marking_html,
    read_marks_file,
)

# As format 1 is saved. Every later release must read this very text.
FORMAT_1 = """{
 "kind": "qtheory-marks",
 "format": 1,
 "round_id": "r1",
 "saved_at": "2026-03-01T10:00:00.000Z",
 "entries": [
  {"student": "007", "label": "Q2", "mark": 2.5, "out_of": 3, "comment": "", "marker": "Kim",
   "time": "2026-03-01T09:30:00.000Z", "digest": "abc",
   "replaces": {"mark": 1, "comment": "Thin.", "marker": "", "time": null}},
  {"student": "007", "label": null, "mark": -2, "out_of": null, "comment": "Late", "marker": "Kim",
   "time": "2026-03-01T10:31:00+01:00", "digest": "", "replaces": null}
 ]
}
"""


def test_format_1_is_read():
    common = {"student": "007", "marker": "Kim"}
    assert read_marks_file(FORMAT_1.encode()) == MarksFile(
        round_id="r1",
        saved_at=datetime(2026, 3, 1, 10, tzinfo=UTC),
        entries=[
            Entry(
                label="Q2",
                mark=2.5,
                out_of=3,
                comment="",
                time=datetime(2026, 3, 1, 9, 30, tzinfo=UTC),
                digest="abc",
                replaces=Mark(mark=1, comment="Thin."),
                **common,
            ),
            Entry(
                label=None,
                mark=-2,
                out_of=None,
                comment="Late",
                time=datetime(2026, 3, 1, 9, 31, tzinfo=UTC),
                digest="",
                **common,
            ),
        ],
    )


def test_answers_are_not_marks():
    assert read_marks_file(FORMAT_1.replace("qtheory-marks", "qtheory-answers").encode()) is None


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format": 1', '"format": 2', "needs a newer qtheory"),
        ("2.5", "3.5", "'mark' in number 1 of 'entries' is 3.5, which is not from 0 to 3"),
        ("2.5", "-1", "not from 0 to 3"),
        ("2.5", '"2,5"', "not a number"),
        ("2.5", "true", "not a number"),
        ("-2", "NaN", "not a number"),
        ("-2", "1e999", "not a number"),
        ("-2", "9" * 400, "not a number"),
        ('"mark": 2.5,', "", "'mark' in number 1 of 'entries' is missing"),
        ('"label": null,', "", "'label' in number 2 of 'entries' is missing"),
        ('"Late"', '" "', "'comment' in number 2 of 'entries' is blank"),
        ('"Kim"', '""', "'marker'"),
        ("]", "", "cut short"),
    ],
    ids=lambda text: text[:20],
)
def test_damage_is_refused_with_its_cause(old, new, cause):
    with pytest.raises(ValueError, match=cause):
        read_marks_file(FORMAT_1.replace(f" {old}", f" {new}").encode())


@pytest.mark.parametrize(
    ("owners", "cause"), [(["bob"], "not among the students"), (["ada", "ada"], "two answers")]
)
def test_an_answer_that_the_page_could_not_show_is_refused(owners, cause):
    items = [Item(student=s, label="Q1", prompt="", points=1, answer="", digest="") for s in owners]
    with pytest.raises(ValueError, match=cause):
        marking_html(round_id="r1", title="Kiosks", items=items, students=[Student(id="ada")])
