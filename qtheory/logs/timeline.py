"""A log's customers in order of arrival, with the time that nobody watched cut out."""

from dataclasses import dataclass

import numpy as np

from qtheory.logs.cells import Floats, Indices, Mask
from qtheory.logs.columns import Columns
from qtheory.logs.instants import DAY, HOUR, Instants, readings
from qtheory.logs.options import UNITS, Options, ambiguous
from qtheory.logs.problems import Problem, sift, suspects
from qtheory.logs.values import Values, read_values

# A pause was not watched if it is this many mean gaps long. Poisson arrivals leave a pause of
# 20 mean gaps once in 500 million. Plain numbers give no other clue, so they need a longer one.
_GAPS_ON_CLOCK, _GAPS_OVERNIGHT, _GAPS_IN_NUMBERS = 20, 6, 100
_TICKS = (1.0, 0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6)
_CLOCK_TICKS = (300.0, 60.0, *_TICKS)


@dataclass(frozen=True, kw_only=True)
class Timeline:
    """What the measures are taken from.

    Attributes
    ----------
    arrival, wait, service, sojourn, spell, line
        For each served customer with a sound row. Each spell starts as the one before it ends.
    clock
        The same customers' arrivals in seconds from the first day's midnight, so that
        ``clock % DAY`` is the time of day. None if the moments are plain numbers.
    gaps
        The times between all readable arrivals, served or not, within spells.
    watched
        The sum over spells of the time from the first arrival to the last known moment.
    arrival_tick, service_tick
        What the times seem to be rounded to, or 0.
    """

    arrival: Floats
    wait: Floats | None
    service: Floats | None
    sojourn: Floats | None
    spell: Indices
    line: Indices
    clock: Floats | None
    gaps: Floats
    arrivals: int
    unserved: int
    spells: int
    watched: float
    arrival_tick: float
    service_tick: float
    unit: str | None
    columns: dict[str, str]
    problems: list[Problem]
    suspects: list[Problem]
    notes: list[str]


def build_timeline(columns: Columns, options: Options) -> Timeline:
    """Read the cells, and refuse dates whose readings give different results."""
    values = read_values(columns, options)
    each_reading = readings(columns, values, options)
    instants = next(each_reading)
    timeline = _timeline(columns, values, instants, options.gap)
    for other in each_reading:
        if not np.allclose(
            _totals(timeline), _totals(_timeline(columns, values, other, options.gap))
        ):
            role = "date" if "date" in columns.cells else next(iter(values.parsed))
            moved = np.nan_to_num(instants.arrival - other.arrival)
            cell = columns.cite(role, int(np.argmax(moved != 0)))
            cause = f"the date in {cell} can be read in two orders, with different results"
            orders = dict.fromkeys([instants.date_order, other.date_order])
            raise ambiguous(cause, "date_order", *orders)
    return timeline


def _totals(timeline: Timeline) -> list[float]:
    lengths = (timeline.gaps, timeline.wait, timeline.service, timeline.sojourn)
    sums = [float(each.sum()) for each in lengths if each is not None]
    return [timeline.watched, timeline.spells, len(timeline.arrival), *sums]


def _timeline(columns: Columns, values: Values, instants: Instants, gap: float | None) -> Timeline:
    sound, arrived, unserved, problems = sift(columns, values, instants)
    if not sound.any():
        listed = "; ".join(map(str, problems[:3]))
        raise ValueError(f"none of its {len(problems):,} rows can be used ({listed}).")
    keys = [key for key in (instants.sojourn, instants.wait) if key is not None]
    rows = _in_order(instants, keys)
    rows = rows[arrived[rows]]
    arrival, kept = instants.arrival[rows], sound[rows]
    stay = np.where(kept, keys[0][rows], 0) if keys else np.zeros(len(rows))
    new_period = np.diff(instants.period[rows], prepend=-1) != 0
    first = new_period | _after_pause(arrival, stay, new_period, values, gap)
    spell = np.cumsum(first) - 1
    within = arrival - arrival[first][spell]
    lengths = np.maximum.reduceat(within + stay, np.flatnonzero(first))
    served = rows[kept]
    wait, service, sojourn = (
        None if each is None else each[served]
        for each in (instants.wait, instants.service, instants.sojourn)
    )
    gaps = np.diff(within)[~first[1:]]
    ticks = _CLOCK_TICKS if values.on_clock else _TICKS
    notes = [
        *columns.notes,
        *values.notes,
        *_spell_notes(columns, rows[first], int(new_period.sum())),
    ]
    if sojourn is not None:
        notes += _repeat_notes(columns, served, [arrival[kept], *(key[served] for key in keys)])
    return Timeline(
        arrival=(within + (np.cumsum(lengths) - lengths)[spell])[kept],
        wait=wait,
        service=service,
        sojourn=sojourn,
        spell=spell[kept],
        line=columns.lines[served],
        clock=arrival[kept] if values.on_clock else None,
        gaps=gaps,
        arrivals=len(rows),
        unserved=int(unserved.sum()),
        spells=len(lengths),
        watched=float(lengths.sum()),
        arrival_tick=_tick(gaps, ticks),
        service_tick=0.0 if service is None else _tick(service, ticks),
        unit=values.unit,
        columns=columns.names,
        problems=problems,
        suspects=suspects(columns, instants, sound),
        notes=notes,
    )


def _in_order(instants: Instants, keys: list[Floats]) -> Indices:
    """Rows by arrival. Ties go by ``keys``, the last first, whatever the order of the rows."""
    rows = np.lexsort([instants.arrival, instants.period])
    tie = np.diff(instants.arrival[rows]) == 0
    tied = np.append(tie, False) | np.append(False, tie)
    order = np.lexsort([key[rows[tied]] for key in (*keys, instants.arrival, instants.period)])
    rows[tied] = rows[tied][order]
    return rows


def _after_pause(
    arrival: Floats, stay: Floats, new_period: Mask, values: Values, gap: float | None
) -> Mask:
    """Which arrivals find nobody present, after a pause too long to have been watched."""
    pauses = np.where(new_period, 0, np.diff(arrival, prepend=0))
    elapsed = np.cumsum(pauses + new_period * stay.max())
    empty = elapsed > np.append(0, np.maximum.accumulate(elapsed + stay)[:-1])
    if gap is not None:
        return empty & (pauses > gap)
    if not pauses.any():
        return np.zeros_like(empty)
    # The upper quartile of exponential gaps is their mean times ln 4, and long pauses leave it be.
    usual = np.quantile(pauses[pauses > 0], 0.75, method="lower") / np.log(4)
    half_hour = HOUR / 2 / UNITS[values.unit] if values.unit else 0
    long: Mask = pauses > max(half_hour, usual * _GAPS_IN_NUMBERS)
    if values.on_clock:
        overnight = (np.diff(arrival // DAY, prepend=0) > 0) & (pauses > 4 * HOUR)
        long = pauses > max(half_hour, usual * _GAPS_ON_CLOCK)
        long |= overnight & (pauses > usual * _GAPS_OVERNIGHT)
    return empty & long


def _tick(values: Floats, ticks: tuple[float, ...]) -> float:
    sample = values[:: len(values) // 10_000 + 1]
    for tick in ticks:
        if np.allclose(sample / tick, np.round(sample / tick), rtol=0, atol=1e-3) and (
            sample.max(initial=0) >= tick / 2
        ):
            return tick
    return 0.0


def _spell_notes(columns: Columns, first_rows: Indices, periods: int) -> list[str]:
    if len(first_rows) == 1:
        return []
    shown = ", ".join(map(columns.place, first_rows[:5])) + (", …" if len(first_rows) > 5 else "")
    note = f"The log is {len(first_rows):,} spells of watching, which begin at {shown}. "
    note += "The time between them is not counted."
    if len(first_rows) > periods:
        note += " If it was watched, give a longer --gap."
    if periods > 1:
        note += " Each sheet or day without a full date is taken to be a spell of its own."
    return [note]


def _repeat_notes(columns: Columns, rows: Indices, keys: list[Floats]) -> list[str]:
    repeats = rows[1:][np.all([np.diff(key) == 0 for key in keys], axis=0)]
    if not len(repeats):
        return []
    return [
        f"Rows with the very same times as another: {len(repeats):,}, such as "
        f"{columns.place(repeats[0])}. They are counted; remove any that were entered twice."
    ]
