"""What the handout gives away, and how saved answers are read. tests/browser uses the page."""

import base64
import hashlib
import json
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from bs4 import BeautifulSoup

from qtheory.exercises import CORRECT, Choice, Numeric
from qtheory.grading.assignment import Part, Task
from qtheory.grading.handout import AnswerFile, handout_html, read_answer_file, wording_digest

# As format 1 is saved. Every later release must read this very text.
FORMAT_1 = r"""{
 "kind": "qtheory-answers",
 "format": 1,
 "round_id": "r1",
 "name": "hw",
 "student": "007",
 "saved_at": "2026-03-01T09:30:00.000Z",
 "answers": {"Q1a": "0.70", "Q1b": ""},
 "working": {"Q1a": "$\\frac{\u03bb}{\u03bc}$"},
 "shown": {"Q1a": "0123456789abcdef", "Q1b": "fedcba9876543210"}
}
"""


def task(rate):
    parts = [
        Part("Q1a", Numeric("How long?", 86421.0, slips={"SLIP-TEXT": 97531.0})),
        Part("Q1b", Choice("Stable?", {"No.": "FEEDBACK-TEXT", "Yes.": CORRECT})),
    ]
    return Task("Exercise 1", f"There are {rate} an hour.", parts, "", "SOLUTION-TEXT")


def handout(tasks_by_student):
    return handout_html(
        round_id="r1", name="hw", title="Kiosks", instructions="", tasks_by_student=tasks_by_student
    )


def sealed_pages(page):
    return json.loads(BeautifulSoup(page, "html.parser").find(id="data").string)["sealed"]["pages"]


def test_the_page_is_the_same_whatever_the_keys_slips_and_solutions():
    one = task(500)
    parts = [
        Part("Q1a", Numeric("How long?", 3.0)),
        Part("Q1b", Choice("Stable?", {"No.": CORRECT, "Yes.": "Other feedback"})),
    ]
    assert handout({"ada": [one]}) == handout({"ada": [replace(one, parts=parts, solution="")]})


def test_the_page_shows_neither_ids_nor_numbers_nor_the_rosters_order():
    roster = {"ada.lovelace": [task(7654321)], "grace.hopper.of.the.navy": [task(1234567)]}
    page = handout(roster)
    sealed = [base64.b64decode(each) for each in sealed_pages(page).values()]
    for secret in ["lovelace", "hopper", "7654321", "1234567"]:
        assert secret not in page
        assert secret.encode() not in b"".join(sealed)
    assert len(sealed[0]) == len(sealed[1])
    assert page == handout(dict(reversed(roster.items())))


def test_a_changed_handout_does_not_reuse_a_key():
    before, after = (sealed_pages(handout({"ada": [task(rate)]})) for rate in (500, 501))
    assert not before.keys() & after.keys()


def test_wording_is_stored_once_for_the_class():
    def size(count):
        story = "A long story. " * 200
        tasks = {f"s{n}": [replace(task(n), story=f"{story} {n}")] for n in range(count)}
        return len(handout(tasks))

    assert (size(21) - size(1)) / 20 < 300


def test_ids_that_nobody_could_type_apart_are_refused():
    with pytest.raises(ValueError, match="typed alike"):
        handout({"ada": [task(1)], "ada ": [task(2)]})


def test_the_digest_is_of_the_wording_alone_and_never_changes():
    one = task(500)
    wording = b'["There are 500 an hour.", "Stable?", ["No.", "Yes."]]'
    assert wording_digest(one, one.parts[1]) == hashlib.sha256(wording).hexdigest()[:16]


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16", "utf-16-be"])
def test_format_1_is_read_however_an_editor_saved_it(encoding):
    assert read_answer_file(FORMAT_1.replace("\n", "\r\n").encode(encoding)) == AnswerFile(
        round_id="r1",
        name="hw",
        student="007",
        saved_at=datetime(2026, 3, 1, 9, 30, tzinfo=UTC),
        answers={"Q1a": "0.70", "Q1b": ""},
        working={"Q1a": r"$\frac{λ}{μ}$"},
        shown={"Q1a": "0123456789abcdef", "Q1b": "fedcba9876543210"},
    )


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"Name: Ada\nAssignment: hw",
        b"%PDF-1.7\xff\xfe",
        b"[1]",
        b"[" * 100_000,
        json.dumps({"cells": [{"source": FORMAT_1}]}).encode(),
        FORMAT_1.replace("answers", "marks").encode(),
        handout({"ada": [task(1)]}).encode(),
    ],
    ids=lambda data: repr(data[:12]),
)
def test_other_files_are_not_answers(data):
    assert read_answer_file(data) is None


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format": 1', '"format": 2', "needs a newer qtheory"),
        ('"format": 1', '"format": true', "which format"),
        ('"007"', "7", "'student'"),
        ('"0.70"', "0.70", "'Q1a' in 'answers'"),
        ('"Q1b": ""', '"Q1a": ""', "twice"),
        ('"working"', '"workings"', "'working'"),
        (".000Z", "", "'saved_at'"),
        ('"', "”", "edited"),
    ],
)
def test_damage_is_refused_with_its_cause(old, new, cause):
    with pytest.raises(ValueError, match=cause):
        read_answer_file(FORMAT_1.replace(old, new).encode())


def test_a_file_cut_short_is_never_read():
    for end in range(FORMAT_1.index(","), FORMAT_1.rindex("}")):
        with pytest.raises(ValueError, match="cut short"):
            read_answer_file(FORMAT_1[:end].encode())


def test_half_an_emoji_does_not_stop_the_answer_being_written_out():
    assert read_answer_file(FORMAT_1.replace("0.70", r"7\ud83d").encode()).answers["Q1a"] == "7?"
