"""Which column holds what: the reading on which names, contents and the other columns best agree.

Each column is a candidate for the roles that its name hints at and its contents allow. Of the ways
to fill the roles, those whose moments are out of order, or whose lengths are not the differences
of their moments, are struck out. The best named of the rest wins, and a tie is a question.
"""

import re
from functools import lru_cache
from heapq import nlargest
from itertools import combinations, product

import numpy as np

from qtheory.logs.cells import Floats, Mask, Parsed
from qtheory.logs.dates import calendars, on_a_dial
from qtheory.logs.names import NO, OBVIOUS, YES, hints, unit_in
from qtheory.logs.options import DAY, HOUR, LABELS, LENGTHS, MOMENTS, ROLES, UNITS, Options, best

# Between columns that say the same, moments go before lengths.
_PREFERENCE = {"arrival": 5, "start": 4, "end": 3, "service": 2, "wait": 1, "interarrival": 0}
#: Two moments and the lengths between them. One column of each group is spare.
_SUMS = (("arrival", "start", "wait"), ("start", "end", "service"), ("arrival", "end", *LENGTHS))
_SAMPLE_ROWS, _MOST_CANDIDATES, _MOST_OUTCOMES = 1000, 4, 12
# Contents alone add less merit than this, and do not decide between readings.
_TOO_CLOSE = 0.25
_NO_TIME = re.compile(r"(?:\b|_)(?:id|no|num|number|count|code)(?:\b|_)|q.*length|id$", re.I)


class Column:
    """A sample of a column's cells, read both as moments and as lengths."""

    def __init__(self, index: int, name: str, cells: list[str], options: Options) -> None:
        self.index, self.name, self.hints = index, name, hints(name)
        self.cells = cells = cells[:: len(cells) // _SAMPLE_ROWS + 1]
        moment, length = (
            Parsed(cells or [""], lengths=lengths, bare_clocks=options.times == "clock")
            for lengths in (False, True)
        )
        labels = {cell.casefold() for cell in cells} - {""}
        is_flag = "flag" in self.hints and labels <= YES | NO
        is_status = "outcome" in self.hints and len(labels) <= _MOST_OUTCOMES
        self.is_outcome = bool(labels) and (is_flag or is_status)
        self.filled = not cells or any(cells)
        few = np.count_nonzero(~moment.blank) / 5
        self.is_moment = np.isfinite(np.fmax(moment.seconds, moment.number)).sum() >= few
        self.is_length = np.isfinite(np.fmax(length.seconds, length.number)).sum() >= few
        self.plain, self.dated = moment.is_plain, any(moment.date)
        self.timed = bool((moment.seconds > 0).any()) and not self.plain
        kinds = {"numbers": self.plain, "clock": self.timed, "days": self.dated}
        self.kind = next(filter(kinds.get, kinds), None)
        for _, rows in moment.either_mark:
            moment.number[rows] = np.nan
        number = moment.number * UNITS.get(unit_in(name) or options.unit or "", 1)
        self.length = number if self.plain else np.fmax(length.seconds, number)
        days = calendars(moment.date, options.date_order)[0][moment.date].to_numpy()
        at = number if self.plain else moment.seconds + (DAY * days if self.dated else 0)
        self.at = np.where(at > 0, at, np.nan)  # The rest may stand for "never".
        steps = np.diff(self.at[np.isfinite(self.at)])
        self.counts = len(steps) > 2 and bool((steps == 1).all())
        self.in_order = max((steps >= 0).sum(), (steps <= 0).sum()) >= 0.65 * len(steps)

    def score(self, role: str, *, blind: bool) -> float:
        """How well it suits a role. With ``blind``, contents alone are worth a little."""
        named = self.hints.get(role, 0)
        if self.is_outcome or not self.filled:
            return 0
        if role == "date":
            return named or 0.1 * (blind and self.kind == "days")
        if not (self.is_moment if role in MOMENTS else self.is_length):
            return 0
        if role in MOMENTS and self.kind == "days":
            return named / 4 * ("date" not in self.hints)
        if blind and role == "arrival" and self.hints.get("start") == OBVIOUS:
            return OBVIOUS  # It may be the start of the stay.
        if named and not (named < OBVIOUS and role in MOMENTS and self.counts):
            return named
        if not blind or self.counts or self.hints.keys() & LABELS or _NO_TIME.search(self.name):
            return 0
        if role in LENGTHS and ("service" in self.hints or OBVIOUS in self.hints.values()):
            return 0
        if len(set(self.cells)) < min(3, len(self.cells)) or np.isnan(self.at).all():
            return 0
        words = re.split(r"[\W_]|(?=[A-Z][a-z])", self.name)
        hinted = any(role in hints(word) for word in words if word.lower() != "time")
        if role in MOMENTS:
            by_day = self.timed and np.nanmedian(self.at) > HOUR
            return (0.3 + 0.3 * hinted + 0.2 * self.timed) * bool(self.in_order or by_day)
        # Many waits are nothing, and few services.
        return 0.1 + 0.3 * hinted + 0.05 * float(np.mean((self.length == 0) == (role == "wait")))


Roles = dict[str, Column]
#: The column that the user named for a role, or None for "no column".
Given = dict[str, Column | None]


def readings(columns: list[Column], given: Given, *, blind: bool = False) -> list[Roles]:
    """The best readings of the times and the date, with their spare columns."""

    def candidates(role: str, blind: bool, *taken: Column) -> dict[Column | None, float]:
        if role in given:
            return {given[role]: OBVIOUS}
        free = [column for column in columns if column not in {*given.values(), *taken}]
        scores = [(column, score) for column in free if (score := column.score(role, blind=blind))]
        return dict([*nlargest(_MOST_CANDIDATES, scores, key=lambda pair: pair[1]), (None, 0)])

    def merit(roles: Roles) -> float:
        total = sum(scores[role][roles[role]] + _PREFERENCE[role] / 1000 for role in roles)
        total += len(_sums(roles)) / 2
        if "start" not in roles and all(role in roles and role not in given for role in LENGTHS):
            total += 1 / 400  # Said is better than derived.
        return total - blind * sum(_disorders(roles, given))

    scores = {role: candidates(role, blind) for role in _PREFERENCE}
    every = (
        {role: column for role, column in zip(scores, choice, strict=True) if column}
        for choice in product(*scores.values())
    )
    whole = (roles for roles in every if _has_arrivals(roles, given, blind))
    names_a_date = any("date" in column.hints for column in columns)
    found = []
    for roles in best((each for each in whole if _agree(each, given)), merit, blind * _TOO_CLOSE):
        dates = candidates("date", blind and not names_a_date, *roles.values())
        found += [roles | {"date": day} if day else roles for day in best(dates, dates.__getitem__)]
    return found


def _has_arrivals(roles: Roles, given: Given, blind: bool) -> bool:
    if "interarrival" in roles:
        named = "interarrival" in given or "interarrival" in roles["interarrival"].hints
        moments = [roles[role] for role in MOMENTS if role in roles]
        return "arrival" not in roles and all(named and not each.timed for each in moments)
    if "arrival" not in roles:
        return roles.keys() >= {"start", "wait"}
    # A start is the arrival only if something else is the start of service.
    is_start = roles["arrival"].hints.get("start") == OBVIOUS
    return not is_start or blind or "start" in roles or "arrival" in given


def _agree(roles: Roles, given: Given) -> bool:
    """Whether the columns bear each other out. What the user named is not doubted."""
    guessed = {column for role, column in roles.items() if role not in given}
    moments = [roles[role] for role in MOMENTS if role in roles]
    lengths = [roles[role] for role in LENGTHS if roles.get(role) in guessed]
    return (
        len(set(roles.values())) == len(roles)
        and all(share <= 0.5 for share in _disorders(roles, given))
        and not any(_is_a_clock(length, moments[0]) for length in lengths if moments)
        and all(_adds_up(*group) for group in _sums(roles) if guessed.intersection(group))
    )


def _sums(roles: Roles) -> list[list[Column]]:
    return [[roles[role] for role in group] for group in _SUMS if roles.keys() >= set(group)]


def _disorders(roles: Roles, given: Given) -> list[float]:
    pairs = combinations([role for role in MOMENTS if role in roles], 2)
    return [_disorder(roles[a], roles[b]) for a, b in pairs if not given.keys() >= {a, b}]


@lru_cache
def _disorder(first: Column, second: Column) -> float:
    """The share of rows in which the second moment is before the first."""
    if len({first.kind, second.kind} - {None}) > 1:
        return 1
    rounding = 60 if first.timed else min(1, np.nanmax(first.at, initial=0) / 100)
    step = _between(first, second)
    return _share(step < -rounding, step)


@lru_cache
def _is_a_clock(length: Column, moment: Column) -> bool:
    """A moment may be spelt like a length, but keeps close to the row's other moments."""
    apart = np.abs(length.at - (moment.at % DAY if length.timed else moment.at))
    return (
        _share((apart < length.at / (4 if length.timed else 50)) & (length.at > HOUR), apart) > 0.75
    )


@lru_cache(maxsize=1024)
def _adds_up(first: Column, second: Column, *lengths: Column) -> bool:
    step, total = _between(first, second), sum(column.length for column in lengths)
    misses = [(np.abs(total * unit - step), unit) for unit in (1, 60, 1e-3, 1 / 60)]
    return any(_share(miss > 2 * unit + step / 50, miss) < 0.2 for miss, unit in misses)


def _between(first: Column, second: Column) -> Floats:
    step = second.at - first.at
    return step if first.plain or (first.dated and second.dated) else on_a_dial(step)


def are_spells(column: Column, lead: Column) -> bool:
    """Whether a pause comes with each new label. A web server's sessions are not spells."""
    changes = sum(map(str.__ne__, column.cells, column.cells[1:]))
    if "spell" not in column.hints or not 0 < changes <= len(column.cells) / 3:
        return False
    known = np.isfinite(lead.at)
    steps, cells = np.diff(lead.at[known]), np.array(column.cells)[known]
    new = cells[1:] != cells[:-1]
    pauses = steps[new] if lead.dated else np.abs(steps[new])
    return bool(0 < new.sum() < len(new) and pauses.min() > 3 * np.median(np.abs(steps[~new])))


def needed(roles: Roles, given: Given) -> Roles:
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
