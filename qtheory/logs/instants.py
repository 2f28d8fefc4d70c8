"""Put a log's rows on one axis of time: dates, midnights, and lengths that stand for moments."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from qtheory.logs.cells import Floats, Indices, Mask
from qtheory.logs.columns import Columns
from qtheory.logs.dates import Calendar, calendars
from qtheory.logs.options import DAY, HOUR, MOMENTS, Options, ambiguous
from qtheory.logs.outcomes import unserved, what_happened
from qtheory.logs.values import Values

_DECIMALS = 8  # Finer than any clock, and coarse enough that 0.1 + 0.2 ends as 0.3 starts.
_TICKS = (1.0, 0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6)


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
        Rows whose outcome says so, or whose start is blank or a zero that stands for "never".
    """

    date_order: str
    arrival: Floats
    wait: Floats | None
    service: Floats | None
    sojourn: Floats | None
    period: Indices
    unreadable: dict[str, Mask]
    never_served: Mask
    notes: list[str]


def readings(columns: Columns, values: Values, options: Options) -> Iterator[Instants]:
    """The rows under each sensible reading of the dates."""
    codes, labels = _labels(columns, "date")
    texts = [*labels, *(text for column in values.parsed.values() for text in column.dates)]
    seen = []
    for order, calendar in calendars(texts, options.date_order):
        first = min((day for day in calendar.values() if not np.isnan(day)), default=0)
        relative = {text: (day - first) * DAY for text, day in calendar.items()}
        if (key := repr(relative)) not in seen:
            seen.append(key)
            yield _place(columns, values, options, order, relative, (codes, labels))


def _labels(columns: Columns, role: str) -> tuple[Indices, list[str]]:
    """A date or spell that is written once holds for the rows below it, on the same sheet."""
    if role not in columns.cells:
        return np.full(len(columns.lines), -1), []
    cells = np.array(columns.cells[role], object)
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
    parsed, notes = values.parsed, list[str]()
    at, absent, at_once = what_happened(values)
    codes, labels = date_column
    spells = _labels(columns, "spell")[0] + 1
    days = pd.factorize(columns.sheets * (len(labels) + 1) + codes)[0]
    period = pd.factorize(days * (spells.max() + 1) + spells)[0]
    unreadable = {}
    if "interarrival" in at:  # After a gap that is not known, time begins again.
        period = period + np.cumsum(np.isnan(at["interarrival"])) * (period.max() + 1)
        first = absent["interarrival"] & ~np.all(list(absent.values()), axis=0)
        gaps = pd.Series(np.where(first, 0, at["interarrival"]))
        at["arrival"] = gaps.groupby(period).cumsum().to_numpy()
    lead, *later = (role for role in MOMENTS if role in at)
    own, dates = (parsed[lead].date, parsed[lead].dates) if lead in parsed else (codes * 0 - 1, [])
    midnight = np.where(
        (own >= 0) | (codes < 0),
        _midnights(_filled_down(own, columns), dates, calendar),
        _midnights(codes, labels, calendar),
    )
    if dated := not np.isnan(midnight).all():
        unreadable["date"] = np.isnan(midnight) & (own < 0) & ~np.isnan(at[lead])
        at[lead] = at[lead] + midnight * values.on_clock
    if values.on_clock and dated:
        period = spells
    elif values.on_clock:
        at[lead] = np.where(own >= 0, np.nan, at[lead])
        for rows in np.split(np.argsort(period, kind="stable"), np.cumsum(np.bincount(period))):
            rows = rows[~np.isnan(at[lead][rows])]
            at[lead][rows] = _across_days(at[lead][rows], rows, columns, lead, options.days)
    previous = at[lead]
    for role in later if values.on_clock else ():
        column = parsed[role]
        moments = at[role] + _midnights(column.date, column.dates, calendar)
        # A date is of no use if the arrivals have none.
        undated = (column.date < 0) | (~np.isnan(moments) & (not dated))
        moments[undated] = _next_after(previous[undated], at[role][undated])
        at[role], previous = moments, np.where(np.isnan(moments), previous, moments)
    for role, column in parsed.items():
        bad_date = (column.date >= 0) & np.isnan(at[role]) & ~np.isnan(previous)
        read = at[role] if role == lead else np.where(absent[role], np.nan, values.of[role])
        unreadable[role] = (np.isnan(read) | bad_date) & ~column.blank
    if at_once.any():
        at["arrival"][at_once] = at["start"][at_once]
        notes.append(f"Arrivals of 0:00:00, read as served at once: {at_once.sum():,}.")
    notes += _reconcile_clocks(at, on_clock=values.on_clock)
    arrival, wait, service, sojourn = _lengths(at)
    marker = next((role for role in ("start", "service", "end") if role in parsed), "")
    came = [~parsed[role].blank for role in ("arrival", "wait", "interarrival") if role in parsed]
    never = absent.get(marker, False) & np.any(came, axis=0)
    if "outcome" in columns.cells:
        took_none = never if service is None else ~(service > 0)
        said, note = unserved(
            columns.names["outcome"], columns.cells["outcome"], took_none, options
        )
        never, notes = never | said, [*notes, note]
    elif options.served:
        raise ValueError("--served needs a column of outcomes. Name it with --outcome.")
    if lead in parsed:
        unreadable[lead] &= ~(never & absent[lead])
    return Instants(order, arrival, wait, service, sojourn, period, unreadable, never, notes)


def _reconcile_clocks(at: dict[str, Floats], *, on_clock: bool) -> list[str]:
    """A start that is no more than one tick before its arrival is an arrival that did not wait."""
    if not at.keys() >= {"arrival", "start"} or not (at["start"] < at["arrival"]).any():
        return []
    fine, coarse = sorted(tick(at[role], on_clock=on_clock) for role in ("arrival", "start"))
    slack = max(min(coarse, 1) * 1.001, min(coarse, 60) * 0.999 * (fine < coarse))
    if not on_clock:  # A whole unit may be a long time.
        slack = min(slack, float(np.nanmax(at["start"]) - np.nanmin(at["start"])) / 100)
    by = np.round(at["arrival"] - at["start"], _DECIMALS)
    early = (by > 0) & (by <= slack)
    at["arrival"] = np.where(early, at["start"], at["arrival"])
    note = "Starts before their arrival by no more than the clocks' rounding, read as no wait"
    return [f"{note}: {early.sum():,}."] if early.any() else []


def tick(values: Floats, *, on_clock: bool) -> float:
    """What times seem to be rounded to, or 0."""
    sample = np.nan_to_num(values[:: len(values) // 10_000 + 1])
    for size in (300.0, 60.0, *_TICKS) if on_clock else _TICKS:
        whole = np.allclose(sample / size, np.round(sample / size), rtol=0, atol=1e-3)
        if whole and sample.max(initial=0) >= size / 2:
            return size
    return 0.0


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
