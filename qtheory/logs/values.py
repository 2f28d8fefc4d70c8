"""The columns of a log in one unit, with the ambiguities of spelling settled or reported."""

from dataclasses import dataclass

import numpy as np

from qtheory.logs.cells import Floats, Mask, Parsed, parse_column
from qtheory.logs.columns import Columns
from qtheory.logs.names import unit_in
from qtheory.logs.options import LABELS, MOMENTS, UNITS, Options, ambiguous

_MARKS = {"point": ".", "comma": ","}
# Among this many different numbers, some would end in 60 to 99 if they were not clock times.
_TELLING_COUNT = 8


@dataclass(frozen=True)
class Values:
    """Each column's numbers, NaN where there is none. Clock times lack their dates as yet."""

    of: dict[str, Floats]
    parsed: dict[str, Parsed]
    unit: str | None
    on_clock: bool
    notes: list[str]


def read_values(columns: Columns, options: Options) -> Values:
    """Parse every column of times."""
    bare_clocks = options.times == "clock"
    parsed = {
        role: parse_column(cells, lengths=role not in MOMENTS, bare_clocks=bare_clocks)
        for role, cells in columns.cells.items()
        if role not in LABELS
    }
    notes = _read_spreadsheet_days(columns, parsed) if options.times != "numbers" else []
    plain = [role for role, column in parsed.items() if column.is_plain]
    timed = [role for role in parsed if role not in plain and _has(parsed[role].seconds).any()]
    moments = [role for role in MOMENTS if role in plain]
    if moments and options.times is None:
        _refuse_bare_clocks(columns, {role: parsed[role] for role in moments})
    if moments and (clocks := [role for role in MOMENTS if role in timed]):
        number, clock = _first(columns, moments[0], parsed), _first(columns, clocks[0], parsed)
        raise ValueError(
            f"{number} is a plain number, but {clock} is a clock time. "
            "If the first is a length of time, name its column with --wait or --service."
        )
    _settle_marks(columns, {role: parsed[role] for role in plain}, options.decimal)

    units = {role: unit_in(columns.names[role]) or options.unit for role in parsed}
    plain_units = {units[role] for role in plain}
    as_written = not timed and len(plain_units) <= 1
    values = {}
    for role, column in parsed.items():
        if role not in plain:
            values[role] = _in_seconds(columns, role, column, units[role])
        elif as_written:
            values[role] = column.number
        elif unit := units[role]:
            values[role] = column.number * UNITS[unit]
        else:
            cause = f"{_first(columns, role, parsed)} has no unit, while other columns do"
            raise ambiguous(cause, "unit", "seconds", "minutes")
    unit = next(iter(plain_units), None) if as_written else "seconds"
    return Values(
        values, parsed, unit, on_clock=not moments and "interarrival" not in parsed, notes=notes
    )


def _read_spreadsheet_days(columns: Columns, parsed: dict[str, Parsed]) -> list[str]:
    """A time that has lost its format is a number of days, and betrays itself by whole seconds."""
    plain = [role for role in parsed if parsed[role].is_plain and not unit_in(columns.names[role])]
    if not plain or plain[0] not in MOMENTS:
        return []

    def are_days(role: str) -> bool:
        numbers = parsed[role].number
        seconds = numbers[_has(numbers)] * UNITS["days"]
        return bool(np.all((np.abs(seconds - np.round(seconds)) < 0.05) & (seconds < 7e9)))

    def telling(role: str) -> int:
        numbers = np.unique(np.nan_to_num(parsed[role].number))
        in_range = (numbers < 1) | (numbers > 20_000)
        return int(np.sum(in_range & (np.abs(numbers - np.round(numbers, 4)) > 1e-7)))

    if not all(map(are_days, plain)) or sum(map(telling, plain)) < _TELLING_COUNT // 2:
        return []
    for column in map(parsed.__getitem__, plain):
        days = _has(column.number)
        column.seconds[days] = np.round(column.number[days] * UNITS["days"])
        column.number[days] = np.nan
    return ["The numbers were read as a spreadsheet's days. If they are not, give --times numbers."]


def _has(values: Floats) -> Mask:
    return ~np.isnan(values)


def _first(columns: Columns, role: str, parsed: dict[str, Parsed]) -> str:
    column = parsed[role]
    values = column.number if column.is_plain else column.seconds
    return columns.cite(role, int(np.argmax(np.nan_to_num(values) != 0)))


def _in_seconds(columns: Columns, role: str, column: Parsed, unit: str | None) -> Floats:
    seconds = np.where(column.number == 0, 0.0, column.seconds)
    if (two_part := column.two_part & (seconds > 0)).any():
        if unit is None:
            cell = columns.cite(role, int(np.argmax(two_part)))
            cause = f"{cell} could be minutes and seconds, or hours and minutes"
            raise ambiguous(cause, "unit", "minutes", "hours")
        if UNITS[unit] < UNITS["hours"]:
            seconds[two_part] /= 60
    return seconds


def _refuse_bare_clocks(columns: Columns, moments: dict[str, Parsed]) -> None:
    if any(unit_in(columns.names[role]) in ("seconds", "milliseconds") for role in moments):
        return
    numbers = np.concatenate([column.number for column in moments.values()])
    clocks = np.concatenate([column.bare_clock for column in moments.values()])
    if clocks.sum() < 0.98 * np.count_nonzero(np.nan_to_num(numbers)):
        return
    role, column = next(iter(moments.items()))
    row = int(np.argmax(column.bare_clock))
    padded = columns.cells[role][row].startswith("0") and column.number[row] >= 1
    if padded or len(np.unique(numbers[clocks])) >= _TELLING_COUNT:
        raise ambiguous(f"{columns.cite(role, row)} could be a clock time or a number", "times")


def _settle_marks(columns: Columns, plain: dict[str, Parsed], decimal: str | None) -> None:
    proved = set().union(*(column.marks for column in plain.values()))
    for role, column in plain.items():
        marks = {_MARKS[decimal]} if decimal else column.marks or proved
        for mark, rows in column.either_mark:
            if len(marks) != 1:
                cause = f"the mark in {columns.cite(role, rows[0])} could be decimal or thousands"
                raise ambiguous(cause, "decimal")
            if mark not in marks:
                column.number[rows] = np.round(column.number[rows] * 1000)
