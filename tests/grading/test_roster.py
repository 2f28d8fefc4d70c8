"""The roster as spreadsheets save it."""

import openpyxl
import pytest

from qtheory.grading.roster import read_roster

CLASS = ["007", "Zoë", "o'neil"]


def read(tmp_path, data, **options):
    path = tmp_path / "roster.csv"
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return list(read_roster(path, **options))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_any_usual_form_gives_the_same_class(tmp_path, encoding, separator):
    lines = ["Queueing, autumn", "", "Group| STUDENT ", "a|007", "|", "b| Zoë", "c|o'neil", ""]
    data = "\r\n".join(lines).replace("|", separator).encode(encoding)
    stated = encoding if encoding == "cp1252" else None
    assert read(tmp_path, data, encoding=stated) == CLASS


def test_a_workbook_with_a_named_column(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Name", "Matric no."], *(["x", student] for student in CLASS)]:
        book.active.append(row)
    book.save(tmp_path / "class.xlsx")
    assert list(read_roster(tmp_path / "class.xlsx", column="matric no")) == CLASS


@pytest.mark.parametrize("twin", ["zoë", "ZOË", "Zoe\u0308", " Zoë ", "Ｚoë"])
def test_ids_that_a_file_system_would_merge_are_duplicates(tmp_path, twin):
    with pytest.raises(ValueError, match=r"line 4: .* duplicate of the ID on line 2"):
        read(tmp_path, f"student\nZoë\nada\n{twin}\n")


@pytest.mark.parametrize(
    "id",
    ["..", "../x", "a/b", "a\\b", "a:b", "a?", "CON", "nul.txt", "a.", ".a", "a\x07", "é" * 51],
)
def test_an_id_unfit_for_a_folder_on_any_system_is_refused(tmp_path, id):
    with pytest.raises(ValueError, match=r"line 3: .* cannot name a folder"):
        read(tmp_path, f"student,group\nada,1\n{id},2\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\n1,Ada\n", r"(?s)no column 'student'.*id, name.*--column"),
        ("student\n", "no students"),
        ("student,name\n,Ada\n", "line 2: the row has no ID"),
        ("student\n1.23457E+11\n", "Format the column as text"),
        ("student\nada\nTotal\n", "line 3: 'Total' is not a student"),
        ("student\nada\n---\n", "line 3: '---' is not a student"),
        ("student,Student\na,b\n", "two columns"),
        ("name,student\nLovelace, Ada,17\n", "line 2: there are more cells"),
    ],
)
def test_a_faulty_roster_says_what_is_wrong(tmp_path, text, message):
    with pytest.raises(ValueError, match=message):
        read(tmp_path, text)
