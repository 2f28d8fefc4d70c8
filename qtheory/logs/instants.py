"""Put a log's rows on one axis of time: dates, midnights, and lengths that stand for moments."""

from itertools import permutations

import numpy as np
import pandas as pd

from qtheory.logs.cells import Floats, Indices, Mask, Texts
from qtheory.logs.columns import Columns
from qtheory.logs.dates import Calendar
from qtheory.logs.options import DAY, HOUR, LENGTHS, MOMENTS, ambiguous
from qtheory.logs.outcomes import unserved, what_happened
from qtheory.logs.values import Values

_DECIMALS = 8  # Finer than any clock, and coarse enough that 0.1 + 0.2 ends as 0.3 starts.
_TICKS = (1.0, 0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6)


class Instants:
    """One reading of every row, in the file's order. What is not known is NaN.

    Attributes
    ----------
    lengths
        The wait, service and sojourn, as far as the log's columns give them.
    period
        Rows of different periods, such as undated sheets, share no axis of time.
    unreadable
        By role, the cells that are neither blank nor understood.
    unserved
        Rows whose outcome says so, or whose start is blank or a zero that stands for "never".
    """

    def __init__(self, columns: Columns, values: Values, calendar: Calendar) -> None:
        parsed = values.parsed
        at, absent, at_once = what_happened(values)
        self.period, undatable = _place(at, columns, values, calendar)
        self.unreadable = {"date": undatable}
        self.unreadable |= {role: np.isnan(at[role]) & ~parsed[role].blank for role in parsed}
        self.notes = []
        if len(at_once):
            at["arrival"][at_once] = at["start"][at_once]
            self.notes.append(f"Arrivals of 0:00:00, read as served at once: {len(at_once):,}.")
        self.notes += _reconcile_clocks(at, on_clock=values.on_clock)
        self.arrival, self.lengths = _lengths(at)
        self.unserved, notes = unserved(columns, values, absent, self.lengths.get("service"))
        self.notes += notes
        self.unreadable[values.lead] &= ~(self.unserved & absent[values.lead])


def _filled_down(labels: list[str] | Texts | None, columns: Columns) -> Texts:
    """A date or spell that is written once holds for the rows below it, on the same sheet."""
    texts = np.full(len(columns.lines), "", object) if labels is None else np.array(labels, object)
    written = (texts != "") | (np.diff(columns.sheets, prepend=-1) != 0)
    return texts[np.maximum.accumulate(np.where(written, np.arange(len(texts)), 0))]


def _midnights(dates: Texts, calendar: Calendar) -> Floats:
    """In seconds from the first one."""
    return np.asarray(calendar[dates] - calendar.min(), float) * DAY


def _place(
    at: dict[str, Floats], columns: Columns, values: Values, calendar: Calendar
) -> tuple[Indices, Mask]:
    """Give the moments in ``at`` their days. Returns the periods, and the rows that lack a date."""
    days = _filled_down(columns.cells.get("date"), columns)
    spells = pd.factorize(_filled_down(columns.cells.get("spell"), columns))[0]
    keys = pd.DataFrame({"sheet": columns.sheets, "day": pd.factorize(days)[0], "spell": spells})
    period = keys.groupby(list(keys), sort=False).ngroup().to_numpy()
    if "interarrival" in at:  # After a gap that is not known, time begins again.
        period = period + np.cumsum(np.isnan(at["interarrival"])) * (period.max() + 1)
        empty = np.all([column.blank for column in values.parsed.values()], axis=0)
        first = values.parsed["interarrival"].blank & ~empty
        gaps = pd.Series(np.where(first, 0, at["interarrival"]))
        at["arrival"] = gaps.groupby(period).cumsum().to_numpy()
    lead, *later = (role for role in MOMENTS if role in at)
    own = values.parsed[lead].date if lead in values.parsed else np.full_like(days, "")
    has_own = own != ""
    dates = np.where(has_own | (days == ""), _filled_down(own, columns), days)
    midnight = _midnights(dates, calendar)
    dated = not np.isnan(midnight).all()
    undatable = dated & np.isnan(midnight) & ~has_own & ~np.isnan(at[lead])
    if dated:
        at[lead] = at[lead] + midnight * values.on_clock
    if not values.on_clock:
        return period, undatable
    if not dated:
        at[lead] = np.where(has_own, np.nan, at[lead])
        for rows in pd.Series(period).groupby(period).indices.values():
            known = rows[~np.isnan(at[lead][rows])]
            at[lead][known] = _across_days(at[lead][known], known, columns, lead)
    previous = at[lead]
    for role in later:
        dates = values.parsed[role].date
        moments = at[role] + _midnights(dates, calendar)
        # A date is of no use if the arrivals have none.
        undated = (dates == "") | (~np.isnan(moments) & (not dated))
        moments[undated] = _next_after(previous[undated], at[role][undated])
        at[role], previous = moments, np.where(np.isnan(moments), previous, moments)
    return spells if dated else period, undatable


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


def _across_days(clock: Floats, rows: Indices, columns: Columns, role: str) -> Floats:
    """Undated clock times, with a day added wherever midnight has passed."""
    if len(clock) < 2 or clock.max() > DAY:
        return clock
    ordered = np.sort(clock)
    pauses = np.diff(ordered)
    one_day = clock
    if pauses.max() > max(DAY - np.ptp(clock), DAY / 2):  # A night shift.
        one_day = clock + DAY * (clock <= ordered[pauses.argmax()])
    restarts = _restarts(one_day)
    if not restarts.any() or columns.options.days == "one":
        return one_day
    many_days: Floats = one_day + DAY * np.cumsum(restarts)
    within_a_day = np.ptp(many_days) < DAY and np.diff(many_days).max() < DAY / 4
    if columns.options.days is None and not within_a_day:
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


def _lengths(at: dict[str, Floats]) -> tuple[Floats, dict[str, Floats]]:
    """The arrival, and its wait, service and sojourn, from whichever columns there are."""
    arrival = at["arrival"] if "arrival" in at else at["start"] - at["wait"]
    known = {role: at[role] for role in LENGTHS if role in at}
    if "start" in at:
        known["wait"] = at["start"] - arrival
    if len(known) == 2:
        known["sojourn"] = known["wait"] + known["service"]
    elif "end" in at:
        sojourn = at["end"] - arrival
        known |= {
            rest: sojourn - known[part] for part, rest in permutations(LENGTHS) if part in known
        }
        known["sojourn"] = sojourn
    # Large moments, such as seconds since 1970, carry fewer decimals.
    largest = np.nanmax(np.abs(arrival), initial=1.0)
    decimals = max(0, min(_DECIMALS, 14 - int(np.log10(largest)) - 1))
    return arrival, {name: np.round(each, decimals) + 0.0 for name, each in known.items()}
