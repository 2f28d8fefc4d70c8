"""Whatever a student hands in last is marked, or else it holds the score and is named."""

import html
import io
import time
import zipfile

import pytest

from tests.grading.classroom import feedback, grade, result, saved
from tests.grading.systems import (
    INES,
    SYSTEMS,
    Blackboard,
    Canvas,
    Gradescope,
    Moodle,
    download,
    issued,
)

each_system = pytest.mark.parametrize("system", SYSTEMS, ids=lambda each: type(each).__name__)


class Course:
    """A round to which Inês sends things."""

    def __init__(self, folder, system):
        self.folder, self.system, self.id = folder, system, system.id(INES)
        self.round, self.export = issued(folder, system)

    def answers(self, **instead):
        return saved(self.round, self.id, **{"Q2": ""} | instead)

    def take(self, *sent, options=()):
        path = self.folder / f"{len(list(self.folder.glob('*.zip')))}.zip"
        with zipfile.ZipFile(path, "w") as archive:
            for name, content in {k: v for group in sent for k, v in group.items()}.items():
                archive.writestr(name, content)
        assert grade(self.round, "--submissions", path, "--gradebook", self.export, *options) == 0
        return result(self.round, self.id)[1]

    def file(self, name, content, day=4):
        return self.system.files(INES, name, content, day)

    def exports(self, score):
        marks = {} if score is None else {INES: score}
        return (self.round / "upload" / self.system.file).read_bytes() == self.system.export(marks)


def zipped(text):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("hw.txt", text)
    return data.getvalue()


@each_system
def test_a_later_file_of_another_kind_holds_the_score(tmp_path, system):
    course = Course(tmp_path, system)
    course.take(course.file("hw.txt", course.answers(), day=1))
    assert course.exports(5)
    later = {
        "a.zip (a zip, which is not opened)": zipped(course.answers()),
        "a.docx": zipped(course.answers()),
        "a.html (the handout itself": (course.round / "handout.html").read_bytes(),
    }
    for day, (named, content) in enumerate(later.items(), 2):
        status = course.take(course.file(named.split()[0], content, day))
        assert f"/{named}" in status
        assert "damaged" not in status
        assert course.exports(None)
    assert not (course.round / "upload/feedback.zip").exists()
    page = feedback(course.round, course.id)
    assert "not final" in page
    assert "not marked: a.docx" in page
    assert "received/" not in page

    course.take(course.file("hw.txt", course.answers(at="10:00", Q1d="A"), day=5))
    assert course.exports(4)


@each_system
def test_working_beside_the_answers_is_mentioned_and_holds_nothing(tmp_path, system):
    course = Course(tmp_path, system)
    answers = course.file("hw.txt", course.answers())
    course.take(answers)
    status = course.take(answers, course.file("working.pdf", "%PDF"))
    assert "also handed in" in status
    assert "working.pdf" in (course.round / "to-mark.html").read_text("utf-8")
    assert course.exports(5)


def blackboard_box(text):
    note = (
        f"Name: Inês Prado (i_prado)\r\n\r\nSubmission Field:\r\n{text}\r\n\r\nComments:\r\n"
        "There are no student comments for this assignment.\r\n\r\nFiles:\r\nNo files."
    )
    return {"Kiosks_1_i_prado_attempt_2026-10-05-09-30-00.txt": note}


def moodle_box(text):
    page = f"<!DOCTYPE html><html><body><p>{html.escape(text)}</p></body></html>"
    return {"Inês Prado_811_assignsubmission_onlinetext/onlinetext.html": page}


@pytest.mark.parametrize(
    ("system", "box"), [(Blackboard(), blackboard_box), (Moodle(), moodle_box)]
)
def test_text_with_no_file_is_kept_and_holds_the_score(tmp_path, system, box):
    course = Course(tmp_path, system)
    assert course.take(course.file("hw.txt", course.answers())) == "no answer: Q2"
    assert "typed into the text box" in course.take(box("Make Q1d A."))
    assert course.exports(None)
    assert any(b"Make Q1d A." in path.read_bytes() for path in course.round.glob("received/*/*"))


@pytest.mark.parametrize(
    ("system", "box"), [(Blackboard(), blackboard_box), (Moodle(), moodle_box)]
)
def test_an_answer_file_pasted_into_the_box_is_marked(tmp_path, system, box):
    course = Course(tmp_path, system)
    course.take(course.file("hw.txt", course.answers()))
    course.take(box(course.answers(at="10:00", Q1d="A", working={"Q1a": "a <b> c"})))
    assert course.exports(4)


def test_a_note_that_cannot_be_read_still_counts_as_an_attempt(tmp_path):
    course = Course(tmp_path, Blackboard())
    [name] = blackboard_box("")
    status = course.take(course.file("hw.txt", course.answers()), {name: "Tekstvak:\nZie Q1d"})
    assert "an attempt with no file" in status
    assert course.exports(None)


def test_a_later_text_entry_in_canvas_holds_the_score(tmp_path):
    course = Course(tmp_path, Canvas())
    course.take(course.file("hw.txt", course.answers()))
    assert "text.html" in course.take({"pradoinês_811_text.html": "<p>Make Q1d A.</p>"})
    assert course.exports(None)


@pytest.mark.parametrize("seen_before", [False, True])
def test_a_file_withdrawn_from_moodle_is_not_released(tmp_path, seen_before):
    course = Course(tmp_path, Moodle())
    older = course.file("hw.txt", course.answers(Q1d="A"))
    if seen_before:
        course.take(older)
    course.take(course.file("hw.txt", course.answers(at="10:00")))
    assert course.exports(5)
    assert "perhaps later" in course.take(older, {"index.html": ""})
    assert course.exports(None)


def test_an_older_download_read_again_changes_nothing(tmp_path):
    course = Course(tmp_path, Moodle())
    course.take(course.file("hw.txt", course.answers(Q1d="A")))
    course.take(course.file("hw.txt", course.answers(at="10:00")))
    grade(course.round, "--submissions", tmp_path / "0.zip")
    assert course.exports(5)


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="The zone cannot be set here.")
@pytest.mark.parametrize("zone", ["UTC0", "JST-9"])
def test_a_deadline_is_by_the_systems_clock(tmp_path, monkeypatch, zone):
    round, _ = issued(tmp_path, system := Gradescope())
    sent = system.files(INES, "hw.txt", saved(round, INES.number, Q2=""), 5)
    sent = {name: text.replace(".000000000", ".000000000 -07:00") for name, text in sent.items()}
    with monkeypatch.context() as patch:
        patch.setenv("TZ", zone)
        time.tzset()
        archive = download(tmp_path / "a.zip", sent)
        grade(round, "--submissions", archive, "--due", "2026-10-05 09:00")
    time.tzset()
    assert result(round, INES.number)[1].startswith("late by 30 min")
    grade(round, "--due", "2026-10-05 15:00Z")
    assert result(round, INES.number)[1].startswith("late by 1 h 30 min")
