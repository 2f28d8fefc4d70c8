"""Put a log's rows on one axis of time: dates, midnights, and lengths that stand for moments."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from qtheory.logs.cells import Floats, Indices, Mask
from qtheory.logs.columns import Columns
from qtheory.logs.dates import Calendar, calendars
from qtheory.logs.options import UNITS, Options, ambiguous
from qtheory.logs.values import MOMENTS, Values

HOUR, DAY = UNITS["hours"], UNITS["days"]
_DECIMALS = 8  # Finer than any clock, and coarse enough that 0.1 + 0.2 ends as 0.3 starts.
# A lone 0:00:00 is not midnight if it makes a length over 5 minutes and 3 times the long ones.
_ALWAYS_MIDNIGHT, _TOO_LONG = 300.0, 3


@dataclass(frozen=True)
class Instants:
    """One reading of every row, in the file's order. What is not known is NaN.

    Attributes
    ----------
    wait, service, sojourn
        None if the log has no columns that give it.
    period
        Rows of different periods, such as undated sheets, share no axis of time.
    unreadable
        By role, the cells that are neither blank nor understood.
    never_served
        Rows whose start of service is blank, or a zero that stands for "never".
    """

    date_order: str
    arrival: Floats
    wait: Floats | None
    service: Floats | None
    sojourn: Floats | None
    period: Indices
    unreadable: dict[str, Mask]
    never_served: Mask


def readings(columns: Columns, values: Values, options: Options) -> Iterator[Instants]:
    """The rows under each sensible reading of the dates."""
    codes, labels = _date_column(columns)
    texts = [*labels, *(text for column in values.parsed.values() for text in column.dates)]
    seen = []
    for order, calendar in calendars(texts, options.date_order):
        first = min((day for day in calendar.values() if not np.isnan(day)), default=0)
        relative = {text: (day - first) * DAY for text, day in calendar.items()}
        if (key := repr(relative)) not in seen:
            seen.append(key)
            yield _place(columns, values, options, order, relative, (codes, labels))


def _date_column(columns: Columns) -> tuple[Indices, list[str]]:
    """A date that is written once holds for the rows below it, on the same sheet."""
    if "date" not in columns.cells:
        return np.full(len(columns.lines), -1), []
    cells = np.array(columns.cells["date"], object)
    cells[cells == ""] = None
    codes, labels = pd.factorize(cells)
    return _filled_down(codes, columns), list(labels)


def _filled_down(codes: Indices, columns: Columns) -> Indices:
    written = (codes >= 0) | (np.diff(columns.sheets, prepend=-1) != 0)
    return codes[np.maximum.accumulate(np.where(written, np.arange(len(codes)), 0))]


def _midnights(codes: Indices, texts: list[str], calendar: Calendar) -> Floats:
    return np.array([*(calendar[text] for text in texts), np.nan])[codes]


def _place(
    columns: Columns,
    values: Values,
    options: Options,
    order: str,
    calendar: Calendar,
    date_column: tuple[Indices, list[str]],
) -> Instants:
    at, parsed = dict(values.of), values.parsed
    lead, *later = (role for role in MOMENTS if role in at)
    marker = next((role for role in ("start", "service", "end") if role in at), lead)
    never_served = _never_served(values, lead, marker)
    codes, labels = date_column
    own = parsed[lead].date
    midnight = np.where(
        (own >= 0) | (codes < 0),
        _midnights(_filled_down(own, columns), parsed[lead].dates, calendar),
        _midnights(codes, labels, calendar),
    )
    unreadable = {}
    if values.on_clock and not np.isnan(midnight).all():
        period = np.zeros(len(codes), np.intp)
        unreadable["date"] = np.isnan(midnight) & (own < 0) & ~np.isnan(at[lead])
        at[lead] = at[lead] + midnight
    else:
        if not np.isnan(midnight).all():
            unreadable["date"] = np.isnan(midnight)
            at[lead] = np.where(unreadable["date"], np.nan, at[lead])
        period = pd.factorize(columns.sheets * (len(labels) + 1) + codes)[0]
        if values.on_clock:
            at[lead] = np.where(own >= 0, np.nan, at[lead])
            for rows in np.split(np.argsort(period, kind="stable"), np.cumsum(np.bincount(period))):
                rows = rows[~np.isnan(at[lead][rows])]
                at[lead][rows] = _across_days(at[lead][rows], rows, columns, lead, options.days)
    previous, placeholders = at[lead], {}
    for role in later if values.on_clock else ():
        column = parsed[role]
        dated = at[role] + _midnights(column.date, column.dates, calendar)
        # A date is of no use if the arrivals have none.
        undated = (column.date < 0) | (np.isnan(midnight).all() & ~np.isnan(dated))
        dated[undated] = _next_after(previous[undated], at[role][undated])
        zero = (at[role] == 0) & (column.date < 0)
        missing = _stands_for_nothing(zero, np.where(never_served, np.nan, dated - previous))
        if role == marker:
            never_served |= missing
        else:
            placeholders[role] = missing
        at[role] = dated
        previous = np.where(np.isnan(at[role]), previous, at[role])
    for role, column in parsed.items():
        read = at[role] if role == lead else values.of[role]
        bad_date = (column.date >= 0) & np.isnan(at[role])
        unreadable[role] = (np.isnan(read) | bad_date) & ~column.blank | placeholders.get(
            role, False
        )
    return Instants(order, *_lengths(at), period, unreadable, never_served)


def _never_served(values: Values, lead: str, marker: str) -> Mask:
    at, parsed = values.of, values.parsed
    never = parsed[marker].blank & (marker != lead)
    if lead == "arrival" and marker in MOMENTS[1:]:
        zeros = [(at[role] == 0) & (parsed[role].date < 0) for role in MOMENTS[1:] if role in at]
        if len(zeros) == 2 or not values.on_clock:  # One zero on a clock may be midnight.
            never |= np.all(zeros, axis=0) & (at[lead] > 0)
    return never


def _stands_for_nothing(zero: Mask, lengths: Floats) -> Mask:
    """The zeros on a clock that are too far from the moment before them to be midnight."""
    if not zero.any():
        return zero
    others = lengths[~zero & (lengths >= 0)]
    long = float(np.quantile(others, 0.95)) if len(others) else 0.0
    return zero & (np.abs(lengths) > max(_TOO_LONG * long, _ALWAYS_MIDNIGHT))


def _next_after(previous: Floats, clock: Floats) -> Floats:
    """An undated time is on the day before it, unless the clock fell back by over 12 hours."""
    step = clock - previous % DAY
    step += DAY * (step < -DAY / 2) - DAY * ((step > DAY - HOUR) & (clock < DAY))
    return np.where(
        clock >= DAY, np.where(previous >= DAY, clock, previous + step), previous + step
    )


def _across_days(
    clock: Floats, rows: Indices, columns: Columns, role: str, days: str | None
) -> Floats:
    """Undated clock times, with a day added wherever midnight has passed."""
    if len(clock) < 2 or clock.max() > DAY:
        return clock
    ordered = np.sort(clock)
    pauses = np.diff(ordered)
    one_day = clock
    if pauses.max() > max(DAY - np.ptp(clock), DAY / 2):  # A night shift.
        one_day = clock + DAY * (clock <= ordered[pauses.argmax()])
    restarts = _restarts(one_day)
    if not restarts.any() or days == "one":
        return one_day
    many_days: Floats = one_day + DAY * np.cumsum(restarts)
    within_a_day = np.ptp(many_days) < DAY and np.diff(many_days).max() < DAY / 4
    if days is None and not within_a_day:
        cause = (
            f"the clock starts again at {columns.cite(role, rows[restarts.argmax()])}, with no "
            "date to tell a new day from rows sorted by something else"
        )
        raise ambiguous(cause, "days", "many", "one")
    return many_days


def _restarts(clock: Floats) -> Mask:
    """Where rows that are in order fall far back and stay back, as a single slip does not."""
    steps = np.diff(clock, prepend=clock[0])
    if np.mean(steps < -np.ptp(clock) / 20) > 0.2:
        return np.zeros(len(clock), bool)
    far = max(HOUR / 2, np.ptp(np.quantile(clock, [0.05, 0.95])) / 3)
    padded = np.pad(clock, 2, mode="reflect")
    before, after = np.minimum(padded[:-4], padded[1:-3]), np.maximum(clock, padded[3:-1])
    restarts: Mask = (steps < -far) & (after < before)
    return restarts


def _lengths(at: dict[str, Floats]) -> tuple[Floats, Floats | None, Floats | None, Floats | None]:
    """Arrival, wait, service and sojourn, from whichever columns there are."""
    arrival = at["arrival"] if "arrival" in at else at["start"] - at["wait"]
    wait = at["start"] - arrival if "start" in at else at.get("wait")
    service = at.get("service")
    sojourn = at["end"] - arrival if "end" in at else None
    if wait is not None and service is not None:
        sojourn = wait + service
    elif sojourn is not None and wait is not None:
        service = sojourn - wait
    elif sojourn is not None and service is not None:
        wait = sojourn - service
    # Large moments, such as seconds since 1970, carry fewer decimals.
    largest = np.nanmax(np.abs(arrival), initial=1.0)
    decimals = max(0, min(_DECIMALS, 14 - int(np.log10(largest)) - 1))
    wait, service, sojourn = (
        None if each is None else np.round(each, decimals) + 0.0
        for each in (wait, service, sojourn)
    )
    return arrival, wait, service, sojourn
