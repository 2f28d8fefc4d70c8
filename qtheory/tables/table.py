"""The one reader of tables that people save: logs and rosters, as CSV, TSV or XLSX.

The caller says which column names it knows. That is how the header is told from a title and the
separator from punctuation, and only those columns are kept. Cells stay text, so ``007`` survives.
"""

import csv
import io
import re
import unicodedata
from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from operator import itemgetter
from os import PathLike
from pathlib import Path

from qtheory.tables.decoding import possible_encodings, wrong_encoding
from qtheory.tables.question import QuestionError
from qtheory.tables.workbook import Row, worksheets

__all__ = ["MAX_BYTES", "MAX_ROWS", "Sheet", "name_key", "read_table"]

MAX_BYTES = 250_000_000
MAX_ROWS = 2_000_000
_HEADER_WITHIN = 100
_BATCH = 256
_NO_SEPARATOR = "\x1f"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_INVISIBLE = dict.fromkeys(map(ord, "\0\ufeff\u200b\u200e\u200f\u202a\u202c\u2060"))

Known = Callable[[str], bool]


@dataclass(frozen=True)
class Sheet:
    """The rows under one header. Empty rows and repeats of the header are left out.

    Attributes
    ----------
    name
        The worksheet's name, or "" for a text file.
    header
        Every column's name as written. Empty if the sheet has no known name; then there are no
        columns either, and ``above`` shows how the sheet begins.
    columns
        The cells, trimmed, of each known column, by its position in ``header``.
    lines
        Each row's line in the file, or its row in the worksheet, from 1.
    overfull
        Indices of rows with more cells than the header, whose cells may have slipped sideways.
    above
        The rows above the header that are not empty, such as a title, with their lines.
    below
        The first rows under the header, with the cells of every column.
    """

    name: str
    header: list[str]
    columns: dict[int, list[str]]
    lines: Sequence[int]
    overfull: list[int]
    above: list[Row]
    below: Sequence[list[str]] = ()


def name_key(name: str) -> str:
    """A column's name without letter case, accents, spacing or punctuation.

    >>> name_key(" Student_ID "), name_key("Arrivée")
    ('studentid', 'arrivee')
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


def read_table(
    path: str | PathLike[str], *, known: Known, encoding: str | None = None, exact: Known = bool
) -> list[Sheet]:
    """Read a text file as one sheet, or every worksheet of a workbook that is not empty.

    Parameters
    ----------
    path
        The file. Its content decides how it is read, not its suffix.
    known
        Says whether a cell, as written, names a wanted column; compare with `name_key`.
        The header is the row, among the first 100, with the most known names.
    encoding
        Needed only when the wanted cells read differently in several likely code pages.
    exact
        Says for which columns such a difference matters. By default, all that are known.

    Raises
    ------
    ValueError
        If the file is empty, too large, no table, or in an ambiguous encoding.
    """
    path = Path(path)
    try:
        data = _contents(path)
        if data.startswith(b"PK\x03\x04"):
            sheets = [_sheet(name, rows, known) for name, rows in worksheets(data)]
        else:
            sheets = [_text_sheet(data, known, encoding, exact)]
        _limit_rows(sum(len(sheet.lines) for sheet in sheets))
        if not (sheets := [sheet for sheet in sheets if sheet.header or sheet.above]):
            raise ValueError("the file is empty.")
    except QuestionError as error:
        raise QuestionError(f"{path.name}: {error}", error.answer) from None
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None
    return sheets


def _contents(path: Path) -> bytes:
    with path.open("rb") as file:
        too_large = path.stat().st_size > MAX_BYTES
        data = b"" if too_large else file.read(MAX_BYTES + 1)  # A pipe has no size.
    if too_large or len(data) > MAX_BYTES:
        raise ValueError(f"the limit is {MAX_BYTES // 10**6} MB. Split the file, or drop columns.")
    if data.startswith(_OLD_EXCEL):
        raise ValueError("this is an old or password-protected workbook. Save it as XLSX or CSV.")
    return data


def _limit_rows(rows: int) -> None:
    if rows > MAX_ROWS:
        raise ValueError(f"the limit is {MAX_ROWS:,} rows. Split the file into shorter periods.")


def _text_sheet(data: bytes, known: Known, stated: str | None, exact: Known) -> Sheet:
    encodings = possible_encodings(data, stated)
    if not encodings:
        raise ValueError("this is not a CSV, TSV or XLSX file.")
    _limit_rows(max(data.count(b"\n"), data.count(b"\r")) - _HEADER_WITHIN)
    layouts = {encoding: _layout(data, encoding, known) for encoding in encodings}
    most = max(names for names, _ in layouts.values())
    encoding, *rivals = (each for each in encodings if layouts[each][0] == most)
    sheet = _sheet("", _text_rows(data, encoding, layouts[encoding][1]), known)
    _refuse_ambiguous(sheet, encoding, rivals, exact)
    return sheet


def _layout(data: bytes, encoding: str, known: Known) -> tuple[int, str]:
    """How many names the header has that are known, and the separator that shows them."""
    found: dict[str, tuple[int, int]] = {}
    for separator in (_NO_SEPARATOR, *",;\t| "):
        try:
            head = list(islice(_text_rows(data, encoding, separator), _HEADER_WITHIN))
        except _QuoteError:
            continue
        names, width = max(((_count(row, known), len(row)) for _, row in head), default=(0, 0))
        # A space separates only as a last resort, since names and titles have spaces in them.
        if separator != " " or (names > 1 and not any(names for names, _ in found.values())):
            found[separator] = names, width
    best = max(found, key=found.__getitem__, default=",")
    return found.get(best, (0, 0))[0], best


class _QuoteError(ValueError):
    def __init__(self, line: int) -> None:
        super().__init__(f'line {line} opens a quotation mark (") that it does not close.')


def _text_rows(data: bytes, encoding: str, separator: str) -> Iterator[Row]:
    text = io.TextIOWrapper(io.BytesIO(data), encoding=encoding, newline=None)
    line = 1
    try:
        lines = chain([next(text, "").lstrip("\ufeff")], text)
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error:
        raise _QuoteError(line) from None
    except UnicodeError:
        cause = f"the file is not in {encoding}. Name another --encoding."
        raise wrong_encoding(cause, data, encoding) from None


def _count(row: list[str], known: Known) -> int:
    return sum(1 for cell in row if cell.strip() and known(_tidy(cell)))


def _tidy(cell: str) -> str:
    cell = unicodedata.normalize("NFC", cell).translate(_INVISIBLE).replace("\xa0", " ").strip()
    # ="007" is how an export stops a spreadsheet from dropping the zeros.
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell


def _sheet(name: str, rows: Iterator[Row], known: Known) -> Sheet:
    head = [row for row in islice(rows, _HEADER_WITHIN) if "".join(row[1]).strip()]
    scores = [(_count(row, known), sum(map(bool, row))) for _, row in head]
    if not any(names for names, _ in scores):
        return Sheet(name, [], {}, [], [], head)
    at = scores.index(max(scores))
    written = head[at][1]
    header = [_tidy(cell) for cell in written]
    columns: dict[int, list[str]] = {i: [] for i, cell in enumerate(header) if cell and known(cell)}
    lines, overfull = _fill(columns, written, chain(head[at + 1 :], rows), quoted=not name)
    for cells in columns.values():
        joined = "".join(cells)
        plain = joined.isascii() and "=" not in joined and "\0" not in joined
        cells[:] = map(str.strip if plain else _tidy, cells)
    return Sheet(name, header, columns, lines, overfull, head[:at], [r for _, r in head[at + 1 :]])


def _fill(
    columns: dict[int, list[str]], header: list[str], rows: Iterator[Row], *, quoted: bool
) -> tuple[Sequence[int], list[int]]:
    lines, overfull = array("q"), []
    while batch := list(islice(rows, _BATCH)):
        if not _is_regular(batch, header, next(iter(columns))):
            batch = list(_regularized(batch, header, quoted=quoted))
            overfull += [
                index
                for index, (_, row) in enumerate(batch, start=len(lines))
                if quoted and "".join(row[len(header) :]).strip()
            ]
        lines.extend(map(itemgetter(0), batch))
        for index, cells in columns.items():
            cells += map(itemgetter(index), map(itemgetter(1), batch))
    return lines, overfull


def _is_regular(batch: list[Row], header: list[str], column: int) -> bool:
    """Whether every row is one full line of data, found out without a slow look at each."""
    rows = list(map(itemgetter(1), batch))
    return (
        batch[-1][0] - batch[0][0] == len(batch) - 1
        and "\n" not in "".join(rows[-1])
        and set(map(len, rows)) == {len(header)}
        and {"", header[column].strip()}.isdisjoint(map(str.strip, map(itemgetter(column), rows)))
    )


def _regularized(batch: list[Row], header: list[str], *, quoted: bool) -> Iterator[Row]:
    for line, row in batch:
        joined = "".join(row)
        if quoted and "\n" in joined and _swallows_rows(row, len(header)):
            raise _QuoteError(line)
        if joined.strip() and row != header:
            yield line, row + [""] * (len(header) - len(row))


def _swallows_rows(row: list[str], width: int) -> bool:
    """Whether a cell of several lines holds whole rows, rather than a note."""
    inner = [line for cell in row for line in cell.split("\n")[1:] if line]
    return any(
        max(map(line.count, ",;\t|")) >= width - 1 and (width == 1 or re.search(r"\d", line))
        for line in inner
    )


def _refuse_ambiguous(sheet: Sheet, encoding: str, rivals: list[str], exact: Known) -> None:
    for cells in (each for i, each in sheet.columns.items() if rivals and exact(sheet.header[i])):
        for line, cell in zip(sheet.lines, cells, strict=True):
            if cell.isascii():
                continue
            readings = {cell: encoding}
            for rival in rivals:
                reading = cell.encode(encoding, "replace").decode(rival, "replace")
                readings.setdefault(_tidy(reading), rival)
            if len(readings) > 1:
                shown = " or ".join(f'"{text}" in {page}' for text, page in readings.items())
                raise QuestionError(
                    f"the file does not say how it is encoded, and line {line} could read {shown}. "
                    f"Name the encoding (--encoding {encoding}), or save the file as CSV UTF-8.",
                    {"encoding": encoding},
                )
