"""A log's customers in order of arrival, with the time that nobody watched cut out."""

from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

import numpy as np
import pandas as pd

from qtheory.logs.cells import Floats, Indices, Mask
from qtheory.logs.columns import Columns, read_columns
from qtheory.logs.dates import calendars
from qtheory.logs.instants import Instants, tick
from qtheory.logs.options import DAY, HOUR, UNITS, Options, ambiguous
from qtheory.logs.problems import Problem, Sifted, cautions, listed, steps, suspects
from qtheory.logs.values import Values

# A pause was not watched if it is this many mean gaps long. Poisson arrivals leave a pause of
# 20 mean gaps once in 500 million. Plain numbers give no other clue, so they need a longer one.
_GAPS_ON_CLOCK, _GAPS_OVERNIGHT, _GAPS_IN_NUMBERS = 20, 6, 100


class Comers(NamedTuple):
    """Every readable arrival. ``moment`` is on the clock if there is one, or within its spell."""

    moment: Floats
    spell: Indices
    kept: Mask
    unserved: Mask


@dataclass(frozen=True, kw_only=True)
class Timeline:
    """What the measures are taken from.

    Attributes
    ----------
    arrival, wait, service, sojourn, spell, line, row
        For each served customer with a sound row. Each spell starts as the one before it ends.
    clock
        The same customers' arrivals in seconds from the first day's midnight, so that
        ``clock % DAY`` is the time of day. None if the moments are plain numbers.
    gaps
        The times between all readable arrivals, served or not, within spells.
    arrival_rate
        One over the mean gap, raised to count the unserved whose arrival is not known.
    watched
        The sum over spells of the time from the first arrival to the last known moment.
    arrival_tick, service_tick
        What the times seem to be rounded to, or 0.
    steps
        How many rows seem to be steps of another row's job.
    whole
        The log at all hours, if only some were chosen.
    """

    arrival: Floats
    wait: Floats | None
    service: Floats | None
    sojourn: Floats | None
    spell: Indices
    line: Indices
    row: Indices
    comers: Comers
    clock: Floats | None
    gaps: Floats
    arrival_rate: float | None
    arrivals: int
    unserved: int
    spells: int
    watched: float
    arrival_tick: float
    service_tick: float
    unit: str | None
    columns: dict[str, str]
    unused: list[str]
    cautions: dict[str, str]
    problems: list[Problem]
    suspects: list[Problem]
    notes: list[str]
    steps: int
    whole: "Timeline | None" = None


def read_timeline(options: Options) -> Timeline:
    """Read the file, and refuse dates whose readings give different results."""
    columns = read_columns(options)
    values = Values(columns)
    dates = chain(columns.cells.get("date", ()), *(each.date for each in values.parsed.values()))
    calendar, *rivals = calendars(dates, options.date_order)
    instants = Instants(columns, values, calendar)
    timeline = _timeline(columns, values, instants, options)
    for rival in rivals:
        if (rival - rival.min()).equals(calendar - calendar.min()):
            continue
        other = Instants(columns, values, rival)
        if not np.allclose(_totals(timeline), _totals(_timeline(columns, values, other, options))):
            role = "date" if "date" in columns.cells else values.lead
            moved = np.nan_to_num(instants.arrival - other.arrival)
            cell = columns.cite(role, int(np.argmax(moved != 0)))
            cause = f"the date in {cell} can be read in two orders, with different results"
            orders = dict.fromkeys([str(calendar.name), str(rival.name)])
            raise ambiguous(cause, "date_order", *orders)
    if options.hours:
        whole = _timeline(columns, values, instants, options.updated({"hours": None}))
        return replace(timeline, whole=whole)
    return timeline


def _totals(timeline: Timeline) -> list[float]:
    lengths = (timeline.gaps, timeline.wait, timeline.service, timeline.sojourn)
    sums = [float(each.sum()) for each in lengths if each is not None]
    return [timeline.watched, timeline.spells, len(timeline.arrival), *sums]


def _timeline(columns: Columns, values: Values, instants: Instants, options: Options) -> Timeline:
    sifted = Sifted(columns, values, instants)
    sound, arrived, unserved = sifted.sound, sifted.arrived, sifted.unserved
    if not sound.any():
        first_few = "; ".join(map(str, listed(columns, sifted.reasons.items())[:3]))
        raise ValueError(f"none of its {len(sound):,} rows can be used ({first_few}).")
    notes = [*columns.notes, *instants.notes]
    period, chosen = instants.period, np.ones_like(sound)
    if options.hours:
        if not values.on_clock:
            raise ValueError("--hours needs clock times, and its moments are plain numbers.")
        # A row with no arrival goes with the one before it.
        known = pd.Series(instants.arrival).ffill().bfill().to_numpy()
        day, second = np.divmod(known - options.hours[0], DAY)
        period, chosen = period + day * (period.max() + 1), second < options.hours[1]
        if not (sound & chosen).any():
            raise ValueError("nobody who was served arrived in those --hours.")
        notes.append(f"Rows outside the hours asked for, and not counted: {(~chosen).sum():,}.")
    stays = [instants.lengths[name] for name in ("sojourn", "wait") if name in instants.lengths]
    rows = np.lexsort([instants.arrival, period])  # Ties keep the file's order.
    rows = rows[(arrived & chosen)[rows]]
    arrival, kept = instants.arrival[rows], sound[rows]
    stay = np.where(kept, stays[0][rows], 0) if stays else np.zeros(len(rows))
    new_period = np.diff(period[rows], prepend=np.inf) != 0
    first = new_period | _after_pause(arrival, stay, new_period, values, options.gap)
    spell = np.cumsum(first) - 1
    within = arrival - arrival[first][spell]
    spans = np.maximum.reduceat(within + stay, np.flatnonzero(first))
    served = rows[kept]
    lengths = {name: each[served] for name, each in instants.lengths.items()}
    gaps = np.diff(within)[~first[1:]]
    arrivals = int(((arrived | unserved) & chosen).sum())
    if arrivals > len(rows):
        notes.append(f"Unserved with no arrival, counted in its rate: {arrivals - len(rows):,}.")
    notes += _spell_notes(columns, rows[first], int(new_period.sum()))
    if "sojourn" in lengths:
        notes += _repeat_notes(columns, served, [arrival[kept], *(stay[served] for stay in stays)])
    in_steps = steps(arrival[kept], lengths)
    return Timeline(
        arrival=(within + (np.cumsum(spans) - spans)[spell])[kept],
        wait=lengths.get("wait"),
        service=lengths.get("service"),
        sojourn=lengths.get("sojourn"),
        spell=spell[kept],
        line=columns.lines[served],
        row=served,
        comers=Comers(arrival if values.on_clock else within, spell, kept, unserved[rows]),
        clock=arrival[kept] if values.on_clock else None,
        gaps=gaps,
        arrival_rate=arrivals / len(rows) / float(gaps.mean()) if gaps.any() else None,
        arrivals=arrivals,
        unserved=int((unserved & chosen).sum()),
        spells=len(spans),
        watched=float(spans.sum()),
        arrival_tick=tick(gaps, on_clock=values.on_clock),
        service_tick=tick(lengths.get("service", np.zeros(0)), on_clock=values.on_clock),
        unit=values.unit,
        columns=columns.names,
        unused=columns.unused,
        cautions=cautions(sifted, instants, chosen, in_steps),
        problems=listed(columns, (item for item in sifted.reasons.items() if chosen[item[0]])),
        suspects=listed(columns, suspects(instants, sound & chosen)),
        notes=notes,
        steps=in_steps,
    )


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


def _spell_notes(columns: Columns, first_rows: Indices, periods: int) -> list[str]:
    if len(first_rows) == 1:
        return []
    shown = ", ".join(map(columns.place, first_rows[:5])) + (", …" if len(first_rows) > 5 else "")
    note = f"The log is {len(first_rows):,} spells of watching, which begin at {shown}. "
    note += "The time between them is not counted."
    if len(first_rows) > periods:
        note += " If it was watched, give a longer --gap."
    if periods > 1:
        note += " Labelled spells, ranges of hours, and undated sheets or days are never joined."
    return [note]


def _repeat_notes(columns: Columns, rows: Indices, keys: list[Floats]) -> list[str]:
    tied = (np.diff(keys[0], prepend=np.nan) == 0) | (np.diff(keys[0], append=np.nan) == 0)
    repeats = rows[tied][pd.DataFrame(np.transpose([key[tied] for key in keys])).duplicated()]
    if not len(repeats):
        return []
    return [
        f"Rows with the very same times as another: {len(repeats):,}, such as "
        f"{columns.place(repeats[0])}. They are counted; remove any that were entered twice."
    ]
