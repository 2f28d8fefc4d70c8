"""Write CSV that a spreadsheet cannot misread, and read it back after one has saved it."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from pathlib import Path

from qtheory.grading.assignment import read_points, shown
from qtheory.grading.people import Directory
from qtheory.grading.roster import read_sheet
from qtheory.tables.table import name_key

Row = dict[str, str]

_FORMULA_START = tuple("=+-@＝＋－＠")


def read_rows(
    path: Path, columns: Collection[str], encoding: str | None, needed: Collection[str] = ()
) -> Iterator[tuple[str, Row]]:
    """Each row with its place. With ``needed``, any columns that were added are read too."""
    sheet = read_sheet(path, columns, encoding, key="student")
    if needed:
        sheet = read_sheet(path, sheet.header, encoding, key="student")
    spelt = {name_key(name): name for name in columns}
    names = [spelt.get(name_key(sheet.header[i]), sheet.header[i]) for i in sheet.columns]
    for name in dict.fromkeys([*needed, *names]):
        if names.count(name) != 1:
            raise ValueError(f"{path.name} must have one column called {name!r}.")
    for line, *cells in zip(sheet.lines, *sheet.columns.values(), strict=True):
        yield f"{path.name}, line {line}", dict(zip(names, map(_as_meant, cells), strict=True))


def student_in(where: str, cell: str, directory: Directory) -> str:
    """The student whom a cell names."""
    if student := directory.with_id(cell) or directory.with_id(cell.removeprefix("'")):
        return student
    raise ValueError(f"{where}: {cell!r} is not a student of this round. Correct the ID.")


def mark_in(where: str, cell: str, label: str, most: float) -> float | None:
    """The mark in a cell, or None if it is empty."""
    if cell and not read_points(cell) <= round(most, 4):
        raise ValueError(
            f"{where}: the mark for {label} must be a number from 0 to {shown(most)}, not {cell!r}."
        )
    return read_points(cell) if cell else None


def as_cell(points: float | None) -> str:
    """Points for a cell, which is empty if there are none."""
    return "" if points is None else shown(points)


def as_csv(header: list[str], rows: list[Row]) -> str:
    """The text of a table."""
    text = io.StringIO()
    table = [header, *([row.get(name, "") for name in header] for row in rows)]
    csv.writer(text).writerows(map(_as_inert, row) for row in table)
    return text.getvalue()


def _as_inert(cell: str) -> str:
    """A cell that no spreadsheet takes for a formula, even one that splits it at semicolons."""
    if re.fullmatch(r"-[\d.]+", cell):
        return cell
    cell = re.sub(r"([;\t]\s*)(?=[-=+@])", r"\1'", cell)
    return f"'{cell}" if cell.lstrip().startswith(_FORMULA_START) else cell


def _as_meant(cell: str) -> str:
    return re.sub(rf"(^|[;\t]\s*)'(?=[{re.escape(''.join(_FORMULA_START))}])", r"\1", cell)
