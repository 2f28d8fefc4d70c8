"""A whole round with each course system: its roster, its download and its gradebook."""

import json
import stat
import zipfile

import pytest

from qtheory.grading import downloads
from qtheory.grading.roster import read_roster
from tests.grading.classroom import (
    assign,
    edit,
    feedback,
    grade,
    hand_in,
    marks,
    result,
    saved,
    snapshot,
    solved,
)
from tests.grading.systems import (
    ABSENT,
    CLASS,
    INES,
    KOFI,
    MIN,
    OTHER_MIN,
    STRANGER,
    SYSTEMS,
    Blackboard,
    Brightspace,
    Canvas,
    Moodle,
    download,
    issued,
)

each_system = pytest.mark.parametrize("system", SYSTEMS, ids=lambda each: type(each).__name__)


def sent(round, system, person, day=4, whose=None, **answers):
    text = saved(round, system.id(whose or person), **{"Q2": ""} | answers)
    return system.files(person, "hw.txt", text, day)


def in_sheet(student):
    return f"'{student}" if student[0].isdigit() else student


@each_system
def test_a_whole_round(tmp_path, system, capsys):
    round, export = issued(tmp_path, system)
    ines, kofi, min, other_min, absent = map(system.id, CLASS)
    first = download(
        tmp_path / "first.zip",
        sent(round, system, INES, day=3, at="08:00", Q1d="A"),
        sent(round, system, MIN, Q2="They bunch."),
        sent(round, system, OTHER_MIN, Q1b="999"),
        sent(round, system, STRANGER, whose=ABSENT),
    )
    second = download(
        tmp_path / "second.zip", sent(round, system, INES), sent(round, system, KOFI, day=6)
    )
    due = ["--due", "2026-10-05 07:30"]
    # The older download is read last, and must not win.
    assert grade(round, "--submissions", second, "--gradebook", export, *due) == 0
    assert grade(round, "--submissions", first) == 0
    if isinstance(system, Moodle):  # It gives no order, and her clock contradicts the downloads'.
        assert "perhaps later" in result(round, ines)[1]
        [last] = [p for p in round.glob("received/811-*/hw.txt") if "T09:00" in p.read_text()]
        grade(round, "--choose", last)

    *students, stray = marks(round).values()
    assert [row["score"] for row in students] == ["5", "5", "5", "3", ""]
    assert [row["student"] for row in students if "late" in row["status"]] == [kofi]
    assert "several files" in marks(round)[ines]["status"]
    assert result(round, absent) == ("", "missing")
    assert stray["status"].startswith(f"not on the roster; the ID inside is {absent}")
    assert len(list(round.glob("received/*/hw.txt"))) == 6
    upload = round / "upload" / system.file
    assert upload.read_bytes() == system.export({INES: 5, KOFI: 5, OTHER_MIN: 3})
    assert f"until you have decided: {min}" in capsys.readouterr().out

    edit(round / "by-hand.csv", in_sheet(min), "Q2", mark="2.5")
    edit(round / "by-hand.csv", kofi, "adjustment", mark="-1", comment="A day late.")
    assert grade(round) == 0
    assert upload.read_bytes() == system.export({INES: 5, KOFI: 4, MIN: 7.5, OTHER_MIN: 3})
    assert "A day late." in feedback(round, kofi)
    assert "3 out of 8" in feedback(round, other_min)

    before = snapshot(round)
    grade(round, "--submissions", first, "--submissions", second)
    assert snapshot(round) == before


@each_system
def test_an_unpacked_download_with_a_notebook_and_a_copy(tmp_path, system):
    round, export = issued(tmp_path, system)
    notebook = solved(round, system.id(INES), Q1a="...", Q1b="...", Q2="")
    archive = download(
        tmp_path / "all.zip",
        system.files(INES, "my_2_3_work?.ipynb", json.dumps(notebook), 4),
        sent(round, system, KOFI, whose=INES),
        {"__MACOSX/._x": ""},
    )
    with zipfile.ZipFile(archive) as opened:
        opened.extractall(tmp_path / "unpacked/inner")
    options = ["--submissions", tmp_path / "unpacked", "--gradebook", export, "--no-run"]
    assert grade(round, *options) == 0
    assert [row["score"] for row in marks(round).values()] == ["2", "2", "", "", ""]
    assert f"issued to someone else: {system.id(INES)}" in marks(round)[system.id(KOFI)]["status"]
    assert (round / "upload" / system.file).read_bytes() == system.export({INES: 2})

    edit(round / "by-hand.csv", in_sheet(system.id(KOFI)), "adjustment", mark="0", comment="Seen.")
    grade(round)
    assert (round / "upload" / system.file).read_bytes() == system.export({INES: 2, KOFI: 2})
    assert not (round / "records/runs").exists()


@pytest.mark.parametrize(
    ("system", "name"),
    [
        (Canvas(), "pradoinês_811_40811_hw.txt.html"),
        (Moodle(), "Inês Prado_811_assignsubmission_file/feedback.html"),
    ],
)
def test_feedback_has_the_name_that_the_system_takes(tmp_path, system, name):
    round, _ = issued(tmp_path, system)
    grade(round, "--submissions", download(tmp_path / "a.zip", sent(round, system, INES)))
    with zipfile.ZipFile(round / "upload/feedback.zip") as archive:
        assert archive.namelist() == [name]
        assert archive.read(name).decode() == feedback(round, system.id(INES))


@pytest.mark.parametrize(
    ("system", "name"),
    [
        (Moodle(), "Inês Prado_811_assignsubmission_file_/hw.txt"),
        (Moodle(), "Inês Prado_811_assignsubmission_file_hw.txt"),
        (Moodle(), "Participant_811_assignsubmission_file/hw.txt"),
        (Canvas(), "Inês Prado_77_assignsubmission_file/hw.txt"),
        (Canvas(), "prado_ines_811_5_hw_1_2.txt"),
        (Brightspace(), "811-4410 - Inês Prado - Oct 4, 2026 1205 PM - hw - final.txt"),
        (Brightspace(), "811-4410 - 00520 - I Prado - 4 oktober 2026 1205/hw.txt"),
        (Blackboard(), "Kiosks_i_prado_poging_2026-10-04-09-30-00_hw.txt"),
        (Canvas(), "00520/hw.txt"),
        (Canvas(), "by email.txt"),
    ],
)
def test_other_shapes_of_name(tmp_path, system, name):
    round, _ = issued(tmp_path, system)
    text = saved(round, system.id(INES))
    grade(round, "--submissions", download(tmp_path / "a.zip", {name: text}))
    assert [row["score"] for row in marks(round).values()] == ["5", "", "", "", ""]


def test_namesakes_are_never_guessed_between_and_can_be_placed_by_hand(tmp_path):
    round, _ = issued(tmp_path, system := Brightspace())
    both = [sent(round, system, MIN), sent(round, system, OTHER_MIN, whose=MIN, Q1d="A")]
    grade(round, "--submissions", download(tmp_path / "a.zip", *both))
    assert [row["score"] for row in marks(round).values()] == [""] * 7
    hand_in(round, MIN.number, saved(round, MIN.number, Q2=""), "hw.txt")
    grade(round)
    assert [row["score"] for row in marks(round).values()] == ["", "", "5", "", "", ""]


def test_a_stranger_with_a_students_name_is_not_that_student(tmp_path):
    round, _ = issued(tmp_path, Canvas())
    twin = {"pradoinês_700_1_hw.txt": saved(round, INES.number)}
    grade(round, "--submissions", download(tmp_path / "a.zip", twin))
    assert result(round, INES.number) == ("", "missing")


def test_a_later_attempt_that_cannot_be_marked_holds_the_mark_back(tmp_path):
    round, export = issued(tmp_path, system := Blackboard())
    attempts = [sent(round, system, INES), system.files(INES, "scan.pdf", "%PDF", 5)]
    grade(round, "--submissions", download(tmp_path / "a.zip", *attempts), "--gradebook", export)
    assert "perhaps later, but not marked" in result(round, INES.number)[1]
    assert (round / "upload" / system.file).read_bytes() == system.export({})
    grade(round, "--choose", *round.glob("received/*/hw.txt"))
    assert (round / "upload" / system.file).read_bytes() == system.export({INES: 5})


def test_an_earlier_penalty_does_not_settle_a_later_doubt(tmp_path):
    round, export = issued(tmp_path, system := Canvas())
    hand_in(round, INES.number, saved(round, INES.number, Q2=""), "hw.txt")
    grade(round, "--gradebook", export)
    for person, points in ((INES, "-1"), (ABSENT, "0")):
        edit(round / "by-hand.csv", person.number, "adjustment", mark=points, comment="Late.")
    grade(round)
    assert (round / "upload/grades.csv").read_bytes() == system.export({INES: 4, ABSENT: 0})
    for person in (INES, ABSENT):
        hand_in(round, person.number, "{", "hw.ipynb")
    grade(round)
    assert (round / "upload/grades.csv").read_bytes() == system.export({})


def test_files_that_came_by_email_can_share_a_folder(tmp_path):
    round, _ = issued(tmp_path, Canvas())
    mail = {f"mail/{p.first}.txt": saved(round, p.number) for p in (INES, KOFI)}
    grade(round, "--submissions", download(tmp_path / "a.zip", mail))
    assert [row["score"] for row in marks(round).values()] == ["5", "5", "", "", ""]


def test_a_namesakes_row_in_the_gradebook_gets_no_mark(tmp_path):
    round, export = issued(tmp_path, system := SYSTEMS[-1])
    export.write_bytes(system.export({}).replace(b"00520,i_prado", b"00777,other"))
    hand_in(round, INES.number, saved(round, INES.number, Q2=""), "hw.txt")
    assert grade(round, "--gradebook", export) == 0
    assert (round / "upload/grades.csv").read_bytes() == export.read_bytes()


def test_a_plain_roster_learns_the_systems_numbers_from_the_gradebook(tmp_path):
    assign(tmp_path, [INES.login, KOFI.login])
    round, system = tmp_path / "round", Canvas()
    (export := tmp_path / "grades.csv").write_bytes(system.export({}))
    archive = download(tmp_path / "a.zip", system.files(INES, "a", saved(round, INES.login), 4))
    grade(round, "--submissions", archive)
    assert result(round, INES.login) == ("", "missing")
    grade(round, "--gradebook", export)
    assert result(round, INES.login) == ("5", "to mark: Q2")


def test_another_export_of_the_same_class_adds_nobody(tmp_path, capsys):
    round, _ = issued(tmp_path, SYSTEMS[-1])
    issued(tmp_path, Moodle())
    assert "Students: 5, of whom 0 new" in capsys.readouterr().out
    assert len(list(round.glob("release/*"))) == 5


def test_the_gradebooks_own_points_and_marks_are_respected(tmp_path, capsys):
    round, export = issued(tmp_path, system := Canvas())
    export.write_bytes(system.export({ABSENT: "EX"}).replace(b",8.00,", b",20.00,"))
    archive = download(tmp_path / "a.zip", sent(round, system, INES))
    grade(round, "--submissions", archive, "--gradebook", export)
    expected = system.export({INES: 12.5, ABSENT: "EX"}).replace(b",8.00,", b",20.00,")
    assert (round / "upload/grades.csv").read_bytes() == expected
    assert "out of 20, so they are scaled from 8" in capsys.readouterr().out


def test_an_earlier_mark_is_blanked_and_named_where_there_is_none(tmp_path, capsys):
    round, export = issued(tmp_path, system := Canvas())
    export.write_bytes(system.export({ABSENT: 7}))
    archive = download(tmp_path / "a.zip", sent(round, system, INES))
    grade(round, "--submissions", archive, "--gradebook", export)
    assert (round / "upload/grades.csv").read_bytes() == system.export({INES: 5})
    assert f"{ABSENT.number} (was 7" in capsys.readouterr().out


def test_a_column_is_asked_for_and_not_guessed(tmp_path, capsys):
    round, export = issued(tmp_path, system := Canvas())
    export.write_bytes(system.export({}).replace(b"Kiosks", b"Week 4"))
    hand_in(round, INES.number, saved(round, INES.number, Q2=""), "hw.txt")
    assert grade(round, "--gradebook", export) == 1
    assert "--gradebook-column. It has 'Quiz (70)', 'Week 4 (71)'" in capsys.readouterr().err
    assert grade(round, "--gradebook", export, "--gradebook-column", "week 4") == 0
    assert b",4.50,5,90.00" in (round / "upload/grades.csv").read_bytes()


def test_a_lone_empty_column_is_called_a_guess_until_it_is_named(tmp_path, capsys):
    round, export = issued(tmp_path, system := Blackboard())
    export.write_bytes(system.export({}).decode("utf-16").replace("Kiosks", "Exam").encode())
    for options in (["--gradebook", export], []):
        assert grade(round, *options) == 0
        last = capsys.readouterr().out.splitlines()[-1]
        assert "GUESS" in last
        assert "--gradebook-column" in last
    assert grade(round, "--gradebook-column", "Exam") == 0
    assert "GUESS" not in capsys.readouterr().out


def test_only_a_cell_that_is_blank_is_said_to_be(tmp_path, capsys):
    round, export = issued(tmp_path, system := Canvas())
    export.write_bytes(system.export({INES: "EX", KOFI: 7}))
    for person in (INES, KOFI):
        hand_in(round, person.number, saved(round, person.number), "hw.txt")
    grade(round, "--gradebook", export)
    assert (round / "upload/grades.csv").read_bytes() == system.export({INES: "EX"})
    assert f"Left blank, until you have decided: {KOFI.number}\n" in capsys.readouterr().out


def test_a_worksheet_in_another_language(tmp_path):
    class German(Moodle):
        head = (
            "ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung,Geändert,Kommentar"
        )

        def export(self, marks):
            data = super().export(marks).replace(b"Participant ", b"Teilnehmer/in")
            return data.replace(b"8.00", b'"8,00"')

    round, export = issued(tmp_path, system := German())
    archive = download(tmp_path / "a.zip", sent(round, system, MIN))
    grade(round, "--submissions", archive, "--gradebook", export, "--gradebook-column=Bewertung")
    edit(round / "by-hand.csv", MIN.email, "Q2", mark="0.5")
    grade(round)
    assert (round / "upload" / system.file).read_bytes() == system.export({MIN: '"5,5"'})


@pytest.mark.parametrize(
    ("text", "students"),
    [
        ('"First name",Surname,"ID number","Email address"\nA,B,07,a@b\nC,D,,c@d', ["07", "c@d"]),
        ("Last Name,First Name,Email Address,Hw\nDate,,,1-Oct\nPoints,,,8\nB,A,a@b,", ["a@b"]),
        ("LastName,FirstName,ID,SIS Login ID,Section\nPoints Possible,,,,\nB,A,5,ab,S", ["ab"]),
        ("Student,ID,Section\nab,1,S", ["ab"]),
        ("student,email\nab,a@b", ["ab"]),
    ],
)
def test_other_rosters(tmp_path, text, students):
    (tmp_path / "class.csv").write_text(text)
    assert list(read_roster(tmp_path / "class.csv")) == students


def link():
    member = zipfile.ZipInfo("link")
    member.external_attr = (stat.S_IFLNK | 0o777) << 16
    return member


@pytest.mark.parametrize(
    ("name", "message"),
    [
        *(
            (name, "outside the zip")
            for name in ("../x", "a/../../x", "/x", "..\\x", "C:/x", link())
        ),
        ("large", "too large"),
    ],
)
def test_an_unsafe_zip_is_refused_whole(tmp_path, capsys, monkeypatch, name, message):
    monkeypatch.setattr(downloads, "MAX_BYTES", 10_000)
    round, _ = issued(tmp_path, system := Canvas())
    with zipfile.ZipFile(download(tmp_path / "a.zip", sent(round, system, INES)), "a") as archive:
        archive.writestr(name, "0" * (20_000 if name == "large" else 1), zipfile.ZIP_DEFLATED)
    before = snapshot(tmp_path)
    assert grade(round, "--submissions", tmp_path / "a.zip") == 1
    assert message in capsys.readouterr().err
    assert snapshot(tmp_path) == before


def test_a_download_that_was_cut_short_is_refused(tmp_path, capsys):
    round, _ = issued(tmp_path, system := Canvas())
    archive = download(tmp_path / "a.zip", sent(round, system, INES))
    archive.write_bytes(archive.read_bytes()[:-40])
    assert grade(round, "--submissions", archive) == 1
    assert "not a whole zip" in capsys.readouterr().err
