"""The cells of an XLSX workbook, as text."""

import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import date, time, timedelta
from importlib.util import find_spec
from io import BytesIO
from typing import Any

MAX_UNPACKED_BYTES = 400_000_000
_LARGE_BYTES = 2_000_000
_MOST_CELLS = 20_000_000
_DIMENSION = re.compile(rb'dimension ref="[A-Z]+\d+:([A-Z]{1,3})(\d{1,7})"')

Row = tuple[int, list[str]]


def worksheets(data: bytes) -> Iterator[tuple[str, Iterator[Row]]]:
    """Each sheet's name and its numbered rows. A damaged workbook raises a ValueError."""
    with _damage_reported(), zipfile.ZipFile(BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        extent = max(_extent(archive, name) for name in archive.namelist())
    if unpacked > MAX_UNPACKED_BYTES:
        raise ValueError(
            f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB. "
            "Save the sheet as CSV."
        )
    # Calamine is many times faster, but sees no number formats and holds a sheet's whole rectangle.
    quick = unpacked > _LARGE_BYTES and extent < _MOST_CELLS and find_spec("python_calamine")
    with _damage_reported():
        yield from _by_calamine(data) if quick else _by_openpyxl(data)


def _extent(archive: zipfile.ZipFile, name: str) -> int:
    """The cells in the rectangle that a sheet says it fills."""
    with archive.open(name) as member:
        match = _DIMENSION.search(member.read(2000))
    if match is None:
        return 0
    columns = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(match[1])))
    return int(columns * int(match[2]))


def _by_openpyxl(data: bytes) -> Iterator[tuple[str, Iterator[Row]]]:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # They concern styles, not values.
        book = openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some programs record a wrong size, which would hide rows.
        yield sheet.title, _numbered(sheet.iter_rows(), _shown)


def _by_calamine(data: bytes) -> Iterator[tuple[str, Iterator[Row]]]:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(BytesIO(data))
    for name in book.sheet_names:
        if (sheet := book.get_sheet_by_name(name)).height:
            yield name, _numbered(sheet.iter_rows(), _text)


def _numbered(rows: Iterable[Iterable[Any]], as_text: Callable[[Any], str]) -> Iterator[Row]:
    with _damage_reported():
        for line, cells in enumerate(rows, start=1):
            yield line, list(map(as_text, cells))


def _shown(cell: Any) -> str:
    """A number formatted as 00000 keeps the zeros that its author sees."""
    if type(cell.value) is int and set(cell.number_format or "") == {"0"}:
        return str(cell.value).zfill(len(cell.number_format))
    return _text(cell.value)


def _text(value: object) -> str:
    if isinstance(value, (date, time)):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        sign = "-" if value < timedelta(0) else ""
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:  # The libraries have no one class of exception for this.
        raise ValueError(
            f"this is not a readable XLSX workbook ({error}). Save it as XLSX or CSV."
        ) from error
