"""The columns of a log in one unit, with the ambiguities of spelling settled or reported."""

import numpy as np

from qtheory.logs.cells import Floats, Parsed
from qtheory.logs.columns import Columns
from qtheory.logs.names import unit_in
from qtheory.logs.options import DAY, LABELS, MOMENTS, UNITS, ambiguous

_MARKS = {"point": ".", "comma": ","}
# Among this many different numbers, some would end in 60 to 99 if they were not clock times.
_TELLING_COUNT = 8


class Values:
    """Each column's numbers, NaN where there is none. Clock times lack their dates as yet.

    ``lead`` is the role that puts the rows in order, and ``on_clock`` says that it is a clock time.
    """

    def __init__(self, columns: Columns) -> None:
        options = columns.options
        self.parsed = parsed = {
            role: Parsed(cells, lengths=role not in MOMENTS, bare_clocks=options.times == "clock")
            for role, cells in columns.cells.items()
            if role not in LABELS
        }
        if options.times != "numbers":
            _read_spreadsheet_days(columns, parsed)
        plain = {role: column for role, column in parsed.items() if column.is_plain}
        timed = [r for r in parsed if r not in plain and np.isfinite(parsed[r].seconds).any()]
        moments = {role: plain[role] for role in MOMENTS if role in plain}
        if moments and options.times is None:
            _refuse_bare_clocks(columns, moments)
        if moments and timed and timed[0] in MOMENTS:
            number, clock = (_first(columns, r, parsed[r]) for r in (next(iter(moments)), timed[0]))
            raise ValueError(
                f"{number} is a plain number, but {clock} is a clock time. "
                "If the first is a length of time, name its column with --wait or --service."
            )
        _settle_marks(columns, plain)

        units = {role: unit_in(columns.names[role]) or options.unit for role in parsed}
        plain_units = {units[role] for role in plain}
        as_written = not timed and len(plain_units) <= 1
        self.unit = next(iter(plain_units), None) if as_written else "seconds"
        self.lead = "interarrival" if "interarrival" in parsed else next(iter(parsed))
        self.on_clock = not moments and self.lead in MOMENTS
        self.of = {
            role: column.number
            if as_written and role in plain
            else _in_seconds(columns, role, column, units[role])
            for role, column in parsed.items()
        }


def _read_spreadsheet_days(columns: Columns, parsed: dict[str, Parsed]) -> None:
    """A time that has lost its format is a number of days, and betrays itself by whole seconds."""
    unitless = [role for role in parsed if not unit_in(columns.names[role])]
    plain = {role: parsed[role] for role in unitless if parsed[role].is_plain}
    if plain.keys().isdisjoint(MOMENTS):
        return
    days = np.concatenate([np.unique(np.nan_to_num(column.number)) for column in plain.values()])
    whole_seconds = (np.abs(days * DAY - np.round(days * DAY)) < 0.05) & (days * DAY < 7e9)
    telling = ((days < 1) | (days > 20_000)) & (np.abs(days - np.round(days, 4)) > 1e-7)
    if whole_seconds.all() and telling.sum() >= _TELLING_COUNT // 2:
        for column in plain.values():
            column.seconds = np.fmax(column.seconds, np.round(column.number * DAY))
            column.number[:] = np.nan
        note = "The numbers were read as a spreadsheet's days."
        columns.notes.append(f"{note} If they are not, give --times numbers.")


def _first(columns: Columns, role: str, column: Parsed) -> str:
    values = column.number if column.is_plain else column.seconds
    return columns.cite(role, int(np.argmax(np.nan_to_num(values) != 0)))


def _in_seconds(columns: Columns, role: str, column: Parsed, unit: str | None) -> Floats:
    if column.is_plain:
        if unit is None:
            cause = f"{_first(columns, role, column)} has no unit, while other columns do"
            raise ambiguous(cause, "unit", "seconds", "minutes")
        return column.number * UNITS[unit]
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


def _settle_marks(columns: Columns, plain: dict[str, Parsed]) -> None:
    decimal = columns.options.decimal
    proved = set().union(*(column.marks for column in plain.values()))
    for role, column in plain.items():
        marks = {_MARKS[decimal]} if decimal else column.marks or proved
        for mark, rows in column.either_mark:
            if len(marks) != 1:
                cause = f"the mark in {columns.cite(role, rows[0])} could be decimal or thousands"
                raise ambiguous(cause, "decimal")
            if mark not in marks:
                column.number[rows] = np.round(column.number[rows] * 1000)
