"""Which column holds what: the reading on which names, contents and the other columns best agree.

Each column is a candidate for the roles that its name hints at and its contents allow. Of the ways
to fill the roles, those whose moments are out of order, or whose lengths are not the differences
of their moments, are struck out. The best named of the rest wins, and a tie is a question.
"""

import re
from functools import cache
from itertools import combinations, product

import numpy as np

from qtheory.logs.cells import Floats, Mask, parse_column
from qtheory.logs.dates import calendars
from qtheory.logs.names import NO, OBVIOUS, POSSIBLE, YES, hints, unit_in
from qtheory.logs.options import DAY, HOUR, LABELS, LENGTHS, MOMENTS, ROLES, UNITS, Options

# Between columns that say the same, moments go before lengths.
_PREFERENCE = {"arrival": 5, "start": 4, "end": 3, "service": 2, "wait": 1, "interarrival": 0}
#: Two moments and the lengths between them. One column of each group is spare.
_SUMS = (("arrival", "start", "wait"), ("start", "end", "service"), ("arrival", "end", *LENGTHS))
_MOST_CANDIDATES, _MOST_OUTCOMES = 4, 12
_NO_TIME = re.compile(r"(?:\b|_)(?:id|no|num|number|count|code)(?:\b|_)|q.*length|id$", re.I)

#: The position of the column that the user named for a role, or None for "no column".
Given = dict[str, int | None]


class Column:
    """A sample of a column's cells, read both as moments and as lengths."""

    def __init__(self, name: str, cells: list[str], options: Options) -> None:
        self.name, self.cells, self.hints, self.options = name, cells, hints(name), options
        moment, length = (
            parse_column(cells or [""], lengths=lengths, bare_clocks=options.times == "clock")
            for lengths in (False, True)
        )
        self.filled = not cells or any(cells)
        few = np.count_nonzero(~moment.blank) / 5
        self.is_moment = np.isfinite(np.fmax(moment.seconds, moment.number)).sum() >= few
        self.is_length = np.isfinite(np.fmax(length.seconds, length.number)).sum() >= few
        self.plain, self.dated = moment.is_plain, bool(moment.dates)
        self.timed = bool((moment.seconds > 0).any()) and not self.plain
        kinds = {"numbers": self.plain, "clock": self.timed, "days": self.dated}
        self.kind = next(filter(kinds.get, kinds), None)
        for _, rows in moment.either_mark:
            moment.number[rows] = np.nan
        number = moment.number * UNITS.get(unit_in(name) or options.unit or "", 1)
        self.length = number if self.plain else np.fmax(length.seconds, number)
        calendar = calendars(moment.dates, options.date_order)[0][1]
        day = np.array([*map(calendar.__getitem__, moment.dates), np.nan if self.dated else 0])
        at = number if self.plain else moment.seconds + DAY * day[moment.date]
        self.at = np.where(at > 0, at, np.nan)  # The rest may stand for "never".
        steps = np.diff(self.at[np.isfinite(self.at)])
        self.counts = len(steps) > 2 and bool((steps == 1).all())
        self.in_order = max((steps >= 0).sum(), (steps <= 0).sum()) >= 0.65 * len(steps)

    def score(self, role: str, *, blind: bool) -> float:
        """How well it suits a role. With ``blind``, contents alone are worth a little."""
        named = self.hints.get(role, 0)
        if not (self.filled and (self.is_moment if role in MOMENTS else self.is_length)):
            return 0
        if role in MOMENTS and self.kind == "days":
            return named / 4 * ("date" not in self.hints)
        if named and not (named < OBVIOUS and role in MOMENTS and self.counts):
            return named
        if not blind or self.counts or self.hints.keys() & LABELS or _NO_TIME.search(self.name):
            return 0
        if role in LENGTHS and "service" in self.hints:
            return 0
        if len(set(self.cells)) < min(3, len(self.cells)) or np.isnan(self.at).all():
            return 0
        hinted = any(role in hints(word) for word in re.split(r"[\W_]|(?=[A-Z][a-z])", self.name))
        if role in MOMENTS:
            by_day = self.timed and np.nanmedian(self.at) > HOUR
            return (0.3 + 0.3 * hinted + 0.2 * self.timed) * bool(self.in_order or by_day)
        # Many waits are nothing, and few services.
        return 0.1 + 0.3 * hinted + 0.05 * float(np.mean((self.length == 0) == (role == "wait")))


def label_roles(columns: dict[int, Column], given: Given) -> dict[str, int]:
    """The outcome and the spell, as far as their names and contents agree."""
    found = {}
    for index, column in reversed(columns.items()):
        labels = {cell.casefold() for cell in column.cells} - {""}
        is_flag = "flag" in column.hints and labels <= YES | NO
        if labels and (is_flag or ("outcome" in column.hints and len(labels) <= _MOST_OUTCOMES)):
            found["outcome"] = index
        changes = sum(map(str.__ne__, column.cells, column.cells[1:]))
        if "spell" in column.hints and 0 < changes <= len(column.cells) / 3:
            found["spell"] = index
    return {role: i for role, i in found.items() if role not in given and i not in given.values()}


def are_spells(labels: Column, lead: Column) -> bool:
    """Whether a pause comes with each new label. A web server's sessions are not spells."""
    known = np.isfinite(lead.at)
    steps, cells = np.diff(lead.at[known]), np.array(labels.cells)[known]
    new = cells[1:] != cells[:-1]
    pauses = steps[new] if lead.dated else np.abs(steps[new])
    return bool(0 < new.sum() < len(new) and pauses.min() > 3 * np.median(np.abs(steps[~new])))


def time_roles(
    columns: dict[int, Column], given: Given, *, blind: bool = False
) -> list[dict[str, int]]:
    """The best readings, with their spare columns."""

    def candidates(role: str) -> list[tuple[int | None, float]]:
        if role in given:
            return [(given[role], OBVIOUS)]
        free = (i for i in columns if i not in given.values())
        scores = [(i, score) for i in free if (score := columns[i].score(role, blind=blind))]
        return [*sorted(scores, key=lambda pair: -pair[1])[:_MOST_CANDIDATES], (None, 0)]

    @cache
    def between(earlier: int, later: int) -> Floats:
        first, second = columns[earlier], columns[later]
        step = second.at - first.at
        on_a_dial = not (first.plain or (first.dated and second.dated))
        return (step + DAY / 2) % DAY - DAY / 2 if on_a_dial else step

    @cache
    def disorder(earlier: int, later: int) -> float:
        first, second = columns[earlier], columns[later]
        if len({first.kind, second.kind} - {None}) > 1:
            return 1
        rounding = 60 if first.timed else min(1, np.nanmax(first.at, initial=0) / 100)
        return _share(between(earlier, later) < -rounding, between(earlier, later))

    @cache
    def is_a_clock(length: int, moment: int) -> bool:
        """A moment may be spelt like a length, but keeps close to the row's other moments."""
        at, other, timed = columns[length].at, columns[moment].at, columns[length].timed
        apart = np.abs(at - (other % DAY if timed else other))
        return _share((apart < at / (4 if timed else 50)) & (at > HOUR), apart) > 0.75

    @cache
    def adds_up(earlier: int, later: int, *lengths: int) -> bool:
        step, total = between(earlier, later), sum(columns[i].length for i in lengths)
        misses = [(np.abs(total * unit - step), unit) for unit in (1, 60, 1e-3, 1 / 60)]
        return any(_share(miss > 2 * unit + step / 50, miss) < 0.2 for miss, unit in misses)

    def merit(roles: dict[str, int], scores: dict[str, float]) -> float:
        moments = [roles[role] for role in MOMENTS if role in roles]
        chosen = {i for i in roles.values() if i not in given.values()}
        faults = [disorder(*pair) for pair in combinations(moments, 2) if chosen & set(pair)]
        if "interarrival" in roles:
            guessed = scores["interarrival"] < POSSIBLE
            if "arrival" in roles or any(guessed or columns[i].timed for i in moments):
                return 0
        elif not ("arrival" in roles or {"start", "wait"} <= roles.keys()):
            return 0
        # A start is the arrival only if something else is the start of service.
        stands_in = "arrival" in roles and columns[roles["arrival"]].hints.get("start") == OBVIOUS
        if stands_in and not (blind or "start" in roles or "arrival" in given):
            return 0
        lengths = [roles[role] for role in LENGTHS if roles.get(role) in chosen]
        if moments and any(is_a_clock(i, moments[0]) for i in lengths):
            return 0
        groups = [[roles[role] for role in each] for each in _SUMS if roles.keys() >= set(each)]
        if any(chosen & set(group) and not adds_up(*group) for group in groups):
            return 0
        total = sum(scores[role] + _PREFERENCE[role] / 1000 for role in roles) + len(groups) / 2
        total += (len(lengths) == 2 and "start" not in roles) / 400  # Said is better than derived.
        return 0 if max(faults, default=0) > 0.5 else total - blind * sum(faults)

    found = []
    for choice in product(*map(candidates, _PREFERENCE)):
        picks = dict(zip(_PREFERENCE, choice, strict=True))
        roles = {role: i for role, (i, _) in picks.items() if i is not None}
        if len(set(roles.values())) == len(roles):
            found.append((merit(roles, {role: picks[role][1] for role in roles}), roles))
    best = max((score for score, _ in found), default=0)
    return [roles for score, roles in found if score > max(best - 1e-9, 0)]


def needed(roles: dict[str, int], given: Given) -> dict[str, int]:
    """Leave out the guessed columns that follow from the others."""
    kept = set(roles)
    for spare in (("wait", "start", "arrival"), ("service", "end", "start")):
        if kept.issuperset(spare):
            kept.remove(next((role for role in spare if role not in given), spare[0]))
    if kept >= {"arrival", "end", *LENGTHS}:
        kept.remove("service" if "end" in given else "end")
    return {role: roles[role] for role in ROLES if role in kept}


def _share(chosen: Mask, among: Floats) -> float:
    return int(chosen.sum()) / max(1, int(np.isfinite(among).sum()))
