"""Who the students are, and which IDs can name a folder on Linux, macOS and Windows alike."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path

from qtheory.grading import exports
from qtheory.grading.console import say
from qtheory.grading.exports import Export
from qtheory.grading.people import People, identity, without_names
from qtheory.tables.table import Sheet, name_key, read_table

_MAX_NAME_BYTES = 100
_RESERVED = re.compile(r"(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(\..*)?", re.IGNORECASE)
_SPOILT = re.compile(r"\d[.,]\d+E\+\d+|#(N/A|REF!|VALUE!|NAME\?)", re.IGNORECASE)
_NOBODY = re.compile(r"(grand |sub-?)?totals?|sum|average|count|[\W_]+", re.IGNORECASE)


def unfit_for_folder(name: str) -> str:
    """Why ``name`` cannot be a file's or a folder's, or "" if it can."""
    for character in name:
        if character in '<>:"/\\|?*\ufffd' or not character.isprintable():
            return f"it has {character!r} in it"
    if name.strip(". ") != name or not name:
        return "it is empty, or starts or ends with a dot or a space"
    if _RESERVED.fullmatch(name):
        return "Windows reserves that name"
    if len(name.encode()) > _MAX_NAME_BYTES:
        return f"it is longer than {_MAX_NAME_BYTES} bytes"
    return ""


def read_sheet(path: Path, columns: Collection[str], encoding: str | None, *, key: str) -> Sheet:
    """The one sheet of ``path`` that has the column ``key``, with any others of ``columns``."""
    wanted = {name_key(name) or name for name in columns}
    sheets = read_table(path, known=lambda c: (name_key(c) or c) in wanted, encoding=encoding)
    found = [sheet for sheet in sheets if name_key(key) in map(name_key, sheet.header)]
    if not found:
        rows = [sheets[0].header] if sheets[0].header else [row for _, row in sheets[0].above[:2]]
        start = " / ".join(", ".join(row) for row in rows)[:200]
        raise MissingColumnError(f"{path.name} has no column {key!r}. It begins: {start}")
    if len(found) > 1:
        names = ", ".join(sheet.name for sheet in found)
        raise ValueError(f"{path.name} has {key!r} on several sheets ({names}). Keep only one.")
    [sheet] = found
    if list(map(name_key, sheet.header)).count(name_key(key)) > 1:
        raise ValueError(f"{path.name} has two columns called {key!r}. Rename one.")
    if sheet.overfull:
        raise ValueError(
            f"{path.name}, line {sheet.lines[sheet.overfull[0]]}: there are more cells than "
            "columns. Put quotation marks round a cell that has a comma in it."
        )
    return sheet


class MissingColumnError(ValueError):
    """A table lacks the column that names its students."""


def read_roster(path: Path, *, column: str | None = None, encoding: str | None = None) -> People:
    """The students' IDs in order, with their aliases. Every faulty line is reported at once."""
    rows = read_class(path, column, encoding).rows
    if not rows:
        raise ValueError(f"{path.name} has no students under its header.")
    if faults := _faults([row.student for row in rows], [row.line for row in rows]):
        raise ValueError("\n  ".join([f"{path.name} cannot be used as it is:", *faults[:20]]))
    if column is None and (columns := dict.fromkeys(row.id_column for row in rows)):
        say(f"A student's ID is taken from the column {', or else '.join(map(repr, columns))}.")
    # An address that several rows have, such as "none", is nobody's.
    uses = Counter(each for row in rows for each in without_names(row.aliases))
    return {row.student: [each for each in row.aliases if uses[each] <= 1] for row in rows}


def read_class(path: Path, column: str | None, encoding: str | None) -> Export:
    """A roster or a gradebook. ``column`` names its IDs, if they are not to be found."""
    # A header is told by the names that are known, and a worksheet may be in any language.
    sheets = (
        sheet
        for known in (exports.names_students, bool)
        for sheet in read_table(path, known=known, encoding=encoding)
    )
    key = column or next(filter(None, map(exports.key_column, sheets)), "student")
    try:
        sheet = read_sheet(path, [key], encoding, key=key)
    except MissingColumnError as error:
        raise ValueError(f"{error}\nName the column of IDs with --column.") from None
    try:
        sheet = read_sheet(path, sheet.header, encoding, key=key)
    except ValueError:
        if exports.is_from_a_system(sheet):  # Of any other table, the IDs are enough.
            raise
    return Export(sheet, column)


def _faults(students: list[str], lines: Sequence[int]) -> list[str]:
    faults: list[str] = []
    first: dict[str, int] = {}
    for line, student in zip(lines, students, strict=True):
        if not student:
            fault = "the row has no ID"
        elif _SPOILT.fullmatch(student):
            fault = f"a spreadsheet has turned an ID into {student}. Format the column as text"
        elif why := unfit_for_folder(student):
            fault = f"{student[:60]!r} cannot name a folder, as {why}"
        elif _NOBODY.fullmatch(student):
            fault = f"{student!r} is not a student. Delete the row"
        elif (earlier := first.setdefault(identity(student), line)) != line:
            fault = f"{student!r} is a duplicate of the ID on line {earlier}"
        else:
            continue
        faults.append(f"line {line}: {fault}.")
    return faults
