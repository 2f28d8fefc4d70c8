import datetime
import zipfile

import openpyxl
import pytest

from qtheory.tables import table
from qtheory.tables.table import name_key, read_table


def known(name):
    return name_key(name) in {"id", "name", "studentid"}


@pytest.fixture
def read(tmp_path):
    def read(content, written_in="utf-8", **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode(written_in) if isinstance(content, str) else content)
        (sheet,) = read_table(path, known=known, **options)
        return sheet

    return read


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"],
)
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_separators_titles_and_empty_rows(read, encoding, separator, newline):
    text = "Class of 2026, autumn\n\n ID ~Group~NAME\n007~a~ José Müller \n~~\n008~b~Renée\n"
    sheet = read(text.replace("~", separator).replace("\n", newline), encoding)
    assert sheet.columns == {0: ["007", "008"], 2: ["José Müller", "Renée"]}
    assert list(sheet.lines) == [4, 6]


def test_one_column_keeps_its_commas_and_spaces(read):
    sheet = read('Queues; autumn, 2026\nName\nMüller, José\n"Lee, Ann"\n', "cp1252")
    assert sheet.columns == {0: ["Müller, José", "Lee, Ann"]}
    assert read("Student ID\n007\n").columns == {0: ["007"]}


def test_columns_lined_up_with_spaces(read):
    assert read("id   name\n007  Ann\n").columns == {0: ["007"], 1: ["Ann"]}


def test_an_ambiguous_code_page_is_named_with_its_readings(read):
    with pytest.raises(ValueError, match=r'line 2 .*"Muñoz" in cp1252.*"Muńoz".*--encoding'):
        read("name\nMuñoz\n", "cp1252")
    assert read("name\nMuñoz\n", "cp1252", encoding="cp1252").columns == {0: ["Muñoz"]}


def test_a_code_page_does_not_matter_in_a_column_that_is_not_wanted(read):
    assert read("id,town\n1,Logroño\n", "cp1252").columns == {0: ["1"]}


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Иван Петров", "cp1251"),
        ("Łukasz Żółć", "cp1250"),
        ("山田太郎", "cp932"),
        ("Şule", "cp1254"),
    ],
)
def test_other_code_pages_are_never_misread(read, name, encoding):
    try:
        outcome = read(f"name\n{name}\n", encoding).columns[0][0]
    except ValueError as error:
        outcome = str(error)
    assert name in outcome


def test_lines_count_a_note_of_several_lines(read):
    sheet = read('id,note\n1,"two\nlines"\n="002",\nid,note\n3,a,b\n4\n')
    assert sheet.columns == {0: ["1", "002", "3", "4"]}
    assert (list(sheet.lines), sheet.overfull) == ([2, 4, 6, 7], [2])


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\0\0\0\0\0\1", {}, "not a CSV"),
        (b"\xd0\xcf\x11\xe0....", {}, "old or password"),
        (b"PK\x03\x04 cut short", {}, "not a readable XLSX"),
        ('id,name\n1,"Ann\n2,Bo\n3,Cy\n', {}, "line 2 opens a quotation"),
        ("id\n1\n", {"encoding": "klingon"}, "unknown"),
        (b"id\n\xe9\n", {"encoding": "utf-8"}, "not in utf-8"),
    ],
)
def test_what_is_no_table_is_refused(read, content, options, message):
    with pytest.raises(ValueError, match=f"table.csv: .*{message}"):
        read(content, **options)


def test_irregular_rows_deep_in_a_long_file(read):
    rows = [f"{number},x" for number in range(2, 2000)]
    rows[500], rows[1000], rows[1500] = " , ", "id,note", "1502,x,y"
    sheet = read("\n".join(["id,note", *rows]))
    assert sheet.columns[0] == [str(line) for line in range(2, 2000) if line not in (502, 1002)]
    assert sheet.columns[0] == list(map(str, sheet.lines))
    assert [sheet.lines[row] for row in sheet.overfull] == [1502]


def test_size_limits(read, monkeypatch, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(table.MAX_BYTES + 1)
    with pytest.raises(ValueError, match="limit is 250 MB"):
        read_table(tmp_path / "huge.csv", known=known)
    monkeypatch.setattr(table, "MAX_ROWS", 10)
    assert len(read("id\n" + "1\n" * 10).lines) == 10
    with pytest.raises(ValueError, match="limit is 10 rows"):
        read("id\n" + "1\n" * 11)


def test_a_workbook_that_unpacks_too_large_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("qtheory.tables.workbook.MAX_UNPACKED_BYTES", 1000)
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sheet.xml", "x" * 2000)
    with pytest.raises(ValueError, match="unpacks to more"):
        read_table(tmp_path / "a.xlsx", known=known)


def test_workbook_cells_become_text(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Title"], [], ["id", "name"], [7, datetime.time(9, 5)], ["008", 2.0]):
        book.active.append(row)
    book.active["A4"].number_format = "000"
    book.create_sheet("Empty")
    book.create_sheet("Notes").append(["nothing known"])
    book.save(tmp_path / "a.xlsx")
    first, notes = read_table(tmp_path / "a.xlsx", known=known)
    assert first.columns == {0: ["007", "008"], 1: ["09:05:00", "2"]}
    assert list(first.lines) == [4, 5]
    assert (notes.name, notes.header, notes.above) == ("Notes", [], [(1, ["nothing known"])])
