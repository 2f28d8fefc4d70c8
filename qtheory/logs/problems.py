"""Rows that cannot be used, and rows that can but deserve a second look."""

from collections.abc import Iterable, Iterator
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
_MANY_STEPS, _ROWS_FOR_STEPS = 0.1, 20_000
_UNSERVED = "no service: left unserved, or had yet to be served"
_OVERFULL = "more cells than the header has, so they may be in the wrong columns"
_IF_NEGATIVE = {
    "wait": "service starts before the arrival",
    "service": "service ends before it starts",
    "sojourn": "service ends before the arrival",
}


class Problem(NamedTuple):
    """A row's line in the file, what is the matter with it, and its sheet if there are several."""

    line: int
    reason: str
    sheet: str = ""

    def __str__(self) -> str:
        sheet = f"sheet {quoted(self.sheet)}, " if self.sheet else ""
        return f"{sheet}line {self.line}: {self.reason}"


class Sifted:
    """Which rows are sound, which are arrivals at least, and the first reason against the rest."""

    def __init__(self, columns: Columns, values: Values, instants: Instants) -> None:
        self.sound = np.ones(len(columns.lines), bool)
        self.reasons: dict[int, str] = {}

        def reject(rows: Mask, reason: str, cells: list[str] | None = None) -> Mask:
            rows = rows & self.sound
            self.sound[rows] = False
            for row in np.flatnonzero(rows).tolist():
                self.reasons[row] = f"{reason}: {quoted(cells[row])}" if cells else reason
            return rows

        def reject_unreadable(role: str) -> None:
            reject(instants.unreadable[role], f"cannot read the {role}", columns.cells.get(role))

        reject(columns.overfull, _OVERFULL)
        reject(_totals(columns, values), "a row of totals")
        self.arrived = self.sound & ~np.isnan(instants.arrival)
        reject_unreadable("date")
        reject_unreadable(values.lead)
        self.unserved = reject(instants.unserved, _UNSERVED)
        for role, column in values.parsed.items():
            reject_unreadable(role)
            reject(column.blank & (role != "interarrival"), f"no {role}")
        reject(np.isnan(instants.arrival), "no arrival")
        for name, reason in _IF_NEGATIVE.items():
            if name in instants.lengths:
                reject(instants.lengths[name] < 0, reason)


def listed(columns: Columns, reasons: Iterable[tuple[int, str]]) -> list[Problem]:
    """Rows and the reasons against them, in the file's order."""
    return [
        Problem(int(columns.lines[row]), reason, columns.sheet_names[columns.sheets[row]])
        for row, reason in sorted(reasons)
    ]


def _totals(columns: Columns, values: Values) -> Mask:
    """Each sheet's last row, if every column of it is the sum of those above."""
    totals = np.zeros(len(columns.lines), bool)
    for rows in np.split(np.arange(len(totals)), np.flatnonzero(np.diff(columns.sheets)) + 1):
        if len(rows) > 3 and len(values.of) > 1:
            last = [column[rows[-1]] for column in values.of.values()]
            sums = np.array([np.nansum(column[rows[:-1]]) for column in values.of.values()])
            totals[rows[-1]] = np.allclose(last, sums, rtol=1e-9, atol=0)
    return totals


def steps(arrival: Floats, lengths: dict[str, Floats]) -> int:
    """How many rows arrive just as another starts and end with it, if many and not by chance."""
    if not lengths.keys() >= {"wait", "service"}:
        return 0
    start, at_once = arrival + lengths["wait"], lengths["wait"] == 0

    def count(service: Floats, rows: slice) -> int:
        _, job = np.unique(np.round(start[rows] + 1j * service[rows], 6), return_inverse=True)
        return int(np.minimum(np.bincount(job, at_once[rows]), np.bincount(job) - 1).sum())

    service, sample = lengths["service"], slice(_ROWS_FOR_STEPS)
    found, size = count(service, sample), len(service[sample])
    # Coarse times and equal services coincide as often when the services are dealt out anew.
    by_chance = count(np.random.default_rng(0).permutation(service[sample]), sample)
    return count(service, slice(None)) if found > max(_MANY_STEPS * size, 3 * by_chance) else 0


def cautions(sifted: Sifted, instants: Instants, rows: Mask, in_steps: int) -> dict[str, str]:
    """For each mean that the rows left out of ``rows`` could bias, a few words that say how."""

    def counted(which: Mask, words: str) -> list[str]:
        share = (which & rows).sum() / rows.sum()
        return [words.format(f"{(which & rows).sum():,} ({share:.0%})")] * bool(share >= _BIASING)

    faulty = counted(~sifted.sound & ~sifted.unserved, "omits {} with faulty rows")
    stays = counted(sifted.unserved, "omits {} unserved") + faulty
    stays += [f"counts {in_steps:,} that may be steps of another row's job"] * bool(in_steps)
    took_none = sifted.sound & (instants.lengths.get("service") == 0)
    found = dict.fromkeys(("Wq", "W", "Lq", "L"), stays) | {
        "mean_service": faulty + counted(took_none, "{} took no time; unserved? See --outcome"),
        "arrival_rate": counted(~sifted.arrived & ~sifted.unserved, "omits {} with no arrival"),
    }
    return {name: "; ".join(words) for name, words in found.items() if words}


def suspects(instants: Instants, sound: Mask) -> Iterator[tuple[int, str]]:
    """Sound rows that alone move a mean, as a mistyped hour does."""
    rows = np.flatnonzero(sound)
    lengths = {name: each[rows] for name, each in instants.lengths.items()}
    # Where few wait at all, a wait as long as a usual service is no surprise.
    usual = float(np.median(lengths.get("service", 0)))
    if (sojourn := lengths.pop("sojourn", None)) is not None and "wait" not in lengths:
        lengths["time in the system"] = sojourn
    for name, values in lengths.items():
        for index in _standing_out(values, usual):
            mean, without = values.mean(), np.delete(values, index).mean()
            if mean > _RAISES_MEAN * without:
                value, low, high = map(format_number, (values[index], without, mean))
                effect = f"alone raises the mean from {low} to {high}"
                yield rows[index], f"a {name} of {value} {effect}. Mistyped?"


def _standing_out(values: Floats, usual: float) -> Indices:
    """The few largest values, if they are far above all the others."""
    count = min(_MOST_SUSPECTS, len(values) // 3) + 1
    top = np.argsort(-values)[:count]
    apart = values[top[:-1]] > _STANDS_OUT * np.maximum(values[top[1:]], usual)
    return top[: np.flatnonzero(apart).max(initial=-1) + 1]
