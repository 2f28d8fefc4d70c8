"""What the columns and rows of a roster or a gradebook mean, whichever system exported it."""

import re
from dataclasses import dataclass

from qtheory.grading.people import alias
from qtheory.tables.table import Sheet, name_key

#: Columns of IDs, with the one that a student is likeliest to know first.
_IDS = (
    *("sisuserid", "studentid", "orgdefinedid", "idnumber", "sid"),
    *("sisloginid", "username", "email", "emailaddress"),
)
_PARTICIPANT = re.compile(r"[^\W\d_]{3,}\D*?(\d+)")
_WORKSHEET_COLUMNS = 7
_NOT_STUDENTS = ("pointspossible", "points", "date")
_TEST_STUDENT = "name:teststudent"


@dataclass(frozen=True)
class Row:
    """One student's row. ``id_column`` is the name of the column that gave ``student``."""

    line: int
    cells: list[str]
    student: str
    id_column: str
    aliases: list[str]


def names_students(column: str) -> bool:
    """Whether a column of this name says who a row is about."""
    return name_key(column) in ("student", "identifier", *_IDS)


def key_column(sheet: Sheet) -> str:
    """The name of a column that marks this sheet as a list of students, or ""."""
    if _is_worksheet(sheet):
        return sheet.header[0]
    names = {name_key(name): name for name in sheet.header}
    return next((names[key] for key in ("student", *_IDS) if key in names), "")


def is_from_a_system(sheet: Sheet) -> bool:
    """Whether the sheet is other than a lecturer's own list, with its column "student"."""
    keys = list(map(name_key, sheet.header))
    return _is_canvas(sheet) or ("student" not in keys and bool(key_column(sheet)))


def _is_canvas(sheet: Sheet) -> bool:
    keys = list(map(name_key, sheet.header))
    starts = keys[:2] == ["student", "id"] or keys[:3] == ["lastname", "firstname", "id"]
    first = map(name_key, sheet.columns.get(0, [])[:3])
    return starts and "section" in keys and ("sisloginid" in keys or "pointspossible" in first)


def _is_worksheet(sheet: Sheet) -> bool:
    """Moodle's grading worksheet, whose first column has "Participant 12" in some language."""
    first = sheet.columns.get(0, [])
    if not first or not all(map(_PARTICIPANT.fullmatch, first)):
        return False
    name = name_key(sheet.header[0])
    words = {cell.rstrip("0123456789") for cell in first}
    is_foreign = len(sheet.header) >= _WORKSHEET_COLUMNS and not names_students(name)
    return len(words) == 1 and (name == "identifier" or is_foreign)


class Export:
    """A table of students. ``notes`` are its rows about nobody, such as "Points Possible"."""

    def __init__(self, sheet: Sheet, column: str | None) -> None:
        self.header = sheet.header
        self.is_worksheet, self._is_canvas = _is_worksheet(sheet), _is_canvas(sheet)
        self._keys = list(map(name_key, sheet.header))
        self._ids = [self._keys.index(key) for key in _IDS if key in self._keys]
        if self.is_worksheet:
            self._ids += [i for i, cells in sheet.columns.items() if all("@" in c for c in cells)]
        if column or not is_from_a_system(sheet):
            self._preferred = [self._keys.index(name_key(column or "student"))]
        else:
            own = [self._keys.index("id")] if self._is_canvas else [0] * self.is_worksheet
            self._preferred = self._ids + own
        self.rows: list[Row] = []
        self.notes: list[list[str]] = []
        for index, line in enumerate(sheet.lines):
            known = sheet.columns
            cells = [known[i][index] if i in known else "" for i in range(len(self.header))]
            row = self._row(line, cells)
            if self._is_note(row):
                self.notes.append(cells)
            elif not self._is_test_student(row):
                self.rows.append(row)

    def cell(self, cells: list[str], *names: str) -> str:
        """A row's cell in the first of these columns that there is, or ""."""
        return next((cells[self._keys.index(name)] for name in names if name in self._keys), "")

    def _row(self, line: int, cells: list[str]) -> Row:
        # Brightspace puts # before an ID, to keep a spreadsheet from taking it for a number.
        prefix = "#" * ("endoflineindicator" in self._keys)
        ids = [cell.removeprefix(prefix) for cell in cells]
        source = next((i for i in self._preferred if ids[i]), self._preferred[0])
        first, last = self.cell(cells, "firstname"), self.cell(cells, "lastname", "surname")
        name = self.cell(cells, "fullname", "name")
        found = [("id", ids[i]) for i in (source, *self._ids)]
        if self._is_canvas:
            found.append(("canvas", self.cell(cells, "id")))
            name = self.cell(cells, "student")
        elif self.is_worksheet:
            found.append(("moodle", _PARTICIPANT.sub(r"\1", cells[0])))
            name = name or cells[1]
        if name and not (first or last):
            last, _, first = name.partition(",") if "," in name else name.rpartition(" ")[::-1]
        found += [("name", first + last), ("name", last + first)]
        aliases = {alias(kind, value) for kind, value in found if name_key(value)}
        return Row(line, cells, ids[source], self.header[source], sorted(aliases))

    def _is_note(self, row: Row) -> bool:
        if self._is_canvas:
            return not self.cell(row.cells, "id")
        return not row.student and name_key(row.cells[0]) in _NOT_STUDENTS

    def _is_test_student(self, row: Row) -> bool:
        is_named_so = self._is_canvas and _TEST_STUDENT in row.aliases
        return is_named_so and not self.cell(row.cells, "sisuserid")
