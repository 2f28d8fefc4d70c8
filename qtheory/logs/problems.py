"""Rows that cannot be used, and rows that can but deserve a second look."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qtheory.core.display import format_number
from qtheory.logs.cells import Floats, Indices, Mask
from qtheory.logs.columns import Columns
from qtheory.logs.instants import Instants
from qtheory.logs.options import quoted
from qtheory.logs.values import Values

_MOST_SUSPECTS = 5
_STANDS_OUT = 3
_RAISES_MEAN = 1.2
_BIASING = 0.01


class Problem(NamedTuple):
    """A row's line in the file, what is the matter with it, and its sheet if there are several."""

    line: int
    reason: str
    sheet: str = ""

    def __str__(self) -> str:
        sheet = f"sheet {quoted(self.sheet)}, " if self.sheet else ""
        return f"{sheet}line {self.line}: {self.reason}"


class Sifted(NamedTuple):
    """Which rows are sound, which are arrivals at least, and why the rest were left out."""

    sound: Mask
    arrived: Mask
    unserved: Mask
    problems: list[Problem]


def sift(columns: Columns, values: Values, instants: Instants) -> Sifted:
    """Give each unsound row the first reason that applies to it."""
    sound = np.ones(len(columns.lines), bool)
    reasons: dict[int, str] = {}

    def reject(rows: Mask, reason: str, role: str | None = None) -> Mask:
        rows = rows & sound
        sound[rows] = False
        cells = columns.cells.get(role or "")
        for row in np.flatnonzero(rows).tolist():
            reasons[row] = f"{reason}: {quoted(cells[row])}" if cells else reason
        return rows

    overfull = np.zeros_like(sound)
    overfull[columns.overfull] = True
    reject(overfull, "more cells than the header has, so they may be in the wrong columns")
    totals = reject(_totals(columns, values), "a row of totals")
    lead = "interarrival" if "interarrival" in values.parsed else next(iter(values.parsed))
    for role in ("date", lead):
        reject(instants.unreadable.get(role, totals), f"cannot read the {role}", role)
    unserved = reject(instants.never_served, "no service: left unserved, or had yet to be served")
    for role, column in values.parsed.items():
        reject(instants.unreadable[role], f"cannot read the {role}", role)
        reject(column.blank & (role != "interarrival"), f"no {role}")
    reject(np.isnan(instants.arrival), "no arrival")
    for lengths, reason in (
        (instants.wait, "service starts before the arrival"),
        (instants.service, "service ends before it starts"),
        (instants.sojourn, "service ends before the arrival"),
    ):
        if lengths is not None:
            reject(lengths < 0, reason)
    left_out = np.flatnonzero(~sound)
    problems = _listed(columns, left_out, [reasons[row] for row in left_out.tolist()])
    return Sifted(sound, ~np.isnan(instants.arrival) & ~overfull & ~totals, unserved, problems)


def _totals(columns: Columns, values: Values) -> Mask:
    """Each sheet's last row, if every column of it is the sum of those above."""
    totals = np.zeros(len(columns.lines), bool)
    for rows in np.split(np.arange(len(totals)), np.flatnonzero(np.diff(columns.sheets)) + 1):
        if len(rows) > 3 and len(values.of) > 1:
            last = [column[rows[-1]] for column in values.of.values()]
            sums = np.array([np.nansum(column[rows[:-1]]) for column in values.of.values()])
            totals[rows[-1]] = np.allclose(last, sums, rtol=1e-9, atol=0)
    return totals


def cautions(sifted: Sifted, instants: Instants, rows: Mask) -> dict[str, str]:
    """For each mean that the rows left out of ``rows`` could bias, a few words that say how."""

    def counted(which: Mask, words: str) -> list[str]:
        share = (which & rows).sum() / rows.sum()
        return [words.format(f"{(which & rows).sum():,} ({share:.0%})")] * bool(share >= _BIASING)

    faulty = counted(~sifted.sound & ~sifted.unserved, "omits {} with faulty rows")
    stays = counted(sifted.unserved, "omits {} unserved") + faulty
    took_none = sifted.sound & (instants.service == 0)
    found = dict.fromkeys(("Wq", "W", "Lq", "L"), stays) | {
        "mean_service": faulty + counted(took_none, "{} took no time; unserved? See --outcome"),
        "arrival_rate": counted(~sifted.arrived & ~sifted.unserved, "omits {} with no arrival"),
    }
    return {name: "; ".join(words) for name, words in found.items() if words}


def suspects(columns: Columns, instants: Instants, sound: Mask) -> list[Problem]:
    """Sound rows that alone move a mean, as a mistyped hour does."""
    rows = np.flatnonzero(sound)
    lengths = {"wait": instants.wait, "service": instants.service}
    if instants.wait is None:
        lengths["time in the system"] = instants.sojourn
    # Where few wait at all, a wait as long as a usual service is no surprise.
    usual = 0.0 if instants.service is None else float(np.median(instants.service[rows]))
    found = [
        (rows[index], reason)
        for name, values in lengths.items()
        if values is not None
        for index, reason in _outliers(name, values[rows], usual)
    ]
    found.sort()
    return _listed(columns, np.array([row for row, _ in found], np.intp), [r for _, r in found])


def _outliers(name: str, values: Floats, usual: float) -> Iterator[tuple[int, str]]:
    count = min(_MOST_SUSPECTS, len(values) // 3) + 1
    top = np.argpartition(values, -count)[-count:]
    top = top[np.argsort(-values[top])]
    apart = values[top[:-1]] > _STANDS_OUT * np.maximum(values[top[1:]], usual)
    mean = values.mean()
    for index in top[: np.flatnonzero(apart).max(initial=-1) + 1]:
        without = np.delete(values, index).mean()
        if mean > _RAISES_MEAN * without:
            value, low, high = map(format_number, (values[index], without, mean))
            yield (
                index,
                f"a {name} of {value} alone raises the mean from {low} to {high}. Mistyped?",
            )


def _listed(columns: Columns, rows: Indices, reasons: list[str]) -> list[Problem]:
    sheets = [columns.sheet_names[sheet] for sheet in columns.sheets[rows].tolist()]
    return list(map(Problem, columns.lines[rows].tolist(), reasons, sheets))
