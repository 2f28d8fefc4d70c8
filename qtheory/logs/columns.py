"""Which column of a log holds what."""

import re
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from qtheory.logs.options import ROLES, flag, quoted
from qtheory.tables.table import Known, Sheet, name_key

# The obvious names, then those that count only if there is no obvious one.
_NAMES = {
    "arrival": (
        "arrival arrivals arrive arrives arrived arriving arr called joined join enqueued queued "
        "submitted submit checkin entered ankunft arrivee llegada chegada arrivo aankomst",
        "in entry enter created received requested call timestamp time",
    ),
    "start": (
        "start starts started begin begins began answered answer servicestart startservice "
        "startofservice servicebegin servicebegins servicestarted serstart attill atcounter "
        "atdesk dequeued beginn anfang debut inicio inizio",
        "served seen",
    ),
    "end": (
        "end ends ended finish finishes finished departure depart departs departed completed "
        "completion done serviceend serviceends endservice endofservice serviceended serexit "
        "ende fin fim fine einde salida",
        "out exit left leave stop closed checkout",
    ),
    "wait": (
        "wait waits waited waiting queue queueing queuing inqueue queuewait wq q wartezeit "
        "attente espera attesa",
        "delay",
    ),
    "service": (
        "service ser svc handle handling processing talk inservice bedienzeit servicio",
        "duration length",
    ),
    "date": ("date arrivaldate datum fecha", "day tag jour dia data"),
}
_RANKED = {
    name: (role, rank)
    for role, ranks in _NAMES.items()
    for rank, names in enumerate(ranks)
    for name in names.split()
}
_FILLER = re.compile(r"^(?:timeof|time|t(?=arr|start|end))|(?:datetime|timestamp|time|at|ts|utc)$")
_LENGTH = re.compile(r"(?<=.)(?:duration|length)$")
_UNIT_WORDS = {
    "microseconds": "us|µs|μs|microseconds?",
    "milliseconds": "ms|msecs?|millis|milliseconds?",
    "seconds": "s|secs?|seconds?",
    "minutes": "mins?|minutes?|mm?:ss",
    "hours": "h|hrs?|hours?|hh?:mm",
    "days": "days",
}
_UNIT = re.compile(
    r"(?:[\s_.(\[/,-]+(?:in[\s_])?|(?-i:(?<=[a-z])(?=[A-Z])))(?:"
    + "|".join(f"(?P<{unit}>{words})" for unit, words in _UNIT_WORDS.items())
    + r")\.?[)\]]?$",
    re.IGNORECASE,
)
_REMARK = re.compile(r"[(\[].*")
_LONGEST_NAME = 200


@dataclass(frozen=True)
class Columns:
    """The cells of every sheet of a log, end to end, by role."""

    cells: dict[str, list[str]]
    names: dict[str, str]
    lines: NDArray[np.int64]
    sheets: NDArray[np.intp]
    sheet_names: list[str]
    overfull: list[int]
    notes: list[str]

    def place(self, row: int) -> str:
        """Where a row is, in words."""
        sheet = self.sheet_names[self.sheets[row]]
        return f"line {self.lines[row]}" + (f" of sheet {quoted(sheet)}" if sheet else "")

    def cite(self, role: str, row: int) -> str:
        """A cell, with its column and line."""
        cell, name = quoted(self.cells[role][row]), quoted(self.names[role])
        return f"{cell} (column {name}, {self.place(row)})"


def unit_in(name: str) -> str | None:
    """The unit that a column's name ends with.

    >>> unit_in("Wait (min)"), unit_in("start_ms"), unit_in("arrivals")
    ('minutes', 'milliseconds', None)
    """
    match = _UNIT.search(name[-_LONGEST_NAME:])
    return match.lastgroup if match else None


def recognizer(given: dict[str, str]) -> Known:
    """A test for whether a cell could name one of the log's columns."""
    keys = set(map(_key, given.values()))
    return lambda name: _key(name) in keys or _guess(name) is not None


def find_columns(sheets: list[Sheet], given: dict[str, str]) -> Columns:
    """Join the sheets that hold the log. ``sheets`` is emptied, so that its memory can be freed."""
    found: list[tuple[Sheet, dict[str, int]]] = []
    notes, errors = [], []
    for sheet in sheets:
        try:
            roles = _roles(sheet, given)
            if found and roles.keys() != found[0][1].keys():
                raise _MissingError(f"its columns are not those of {quoted(found[0][0].name)}.")
            if found and _units(sheet, roles) != _units(*found[0]):
                raise ValueError(f"sheet {quoted(sheet.name)} changes units. Use one throughout.")
            found.append((sheet, roles))
        except _MissingError as error:
            errors.append(error)
            notes.append(f"Sheet {quoted(sheet.name)} was not read: {error}")
    if not found:
        raise errors[0]
    sheets.clear()
    first, roles = found[0]
    sizes = [len(sheet.lines) for sheet, _ in found]
    if not sum(sizes):
        raise ValueError("there are no rows under the header.")
    notes += [
        f"Line {line}, above the header, was not read: {quoted(' '.join(cells).strip())}."
        for sheet, _ in found
        for line, cells in sheet.above
        if sum(any(map(str.isdigit, cell)) for cell in cells) >= len(roles) > 1
    ]
    offsets = np.cumsum([0, *sizes])
    return Columns(
        cells={
            role: list(chain.from_iterable(sheet.columns[at[role]] for sheet, at in found))
            for role in roles
        },
        names={role: first.header[index] for role, index in roles.items()},
        lines=np.concatenate([np.asarray(sheet.lines, np.int64) for sheet, _ in found]),
        sheets=np.repeat(np.arange(len(found)), sizes),
        sheet_names=[sheet.name if len(found) > 1 else "" for sheet, _ in found],
        overfull=[
            at + row for (s, _), at in zip(found, offsets, strict=False) for row in s.overfull
        ],
        notes=notes,
    )


class _MissingError(ValueError):
    """A sheet lacks a column, and so may be no part of the log."""


def _key(name: str) -> str:
    return name_key(name) or name.strip()


def _guess(name: str) -> tuple[str, int] | None:
    if len(name) > _LONGEST_NAME:
        return None
    key = name_key(_REMARK.sub("", _UNIT.sub("", name)))
    if guess := _RANKED.get(key) or _RANKED.get(_FILLER.sub("", key)):
        return guess
    guess = _RANKED.get(_LENGTH.sub("", key))
    # "Queue length" counts people.
    return guess if guess and guess[0] in ("wait", "service") and key[0] != "q" else None


def _units(sheet: Sheet, roles: dict[str, int]) -> dict[str, str | None]:
    return {role: unit_in(sheet.header[index]) for role, index in roles.items()}


def _roles(sheet: Sheet, given: dict[str, str]) -> dict[str, int]:
    """The position of each column that is needed. Named ones go first, then moments."""
    matches: dict[str, list[int]] = {}
    for role, name in given.items():
        exact = [i for i in sheet.columns if sheet.header[i] == name.strip()]
        matches[role] = exact or [i for i in sheet.columns if _key(sheet.header[i]) == _key(name)]
        if not matches[role]:
            raise _MissingError(f"no column is called {quoted(name)}. {_contents(sheet)}")
    taken = list(chain.from_iterable(matches.values()))
    if len(set(map(tuple, matches.values()))) < len(matches):
        raise ValueError("one column is named for two purposes.")
    free = {i: cells for i, cells in sheet.columns.items() if i not in taken}
    guesses = {i: _guess(sheet.header[i]) for i, cells in free.items() if any(cells) or not cells}
    for role in ROLES:
        for rank in (0, 1):
            if indices := [i for i, guess in guesses.items() if guess == (role, rank)]:
                matches.setdefault(role, indices)
    needed = _needed(list(matches), given)
    if "arrival" not in needed and not {"start", "wait"} <= needed:
        raise _MissingError(
            f"no column of arrivals was found. Name it with --arrival. {_contents(sheet)}"
        )
    for role in needed:
        if len(matches[role]) > 1:
            names = " and ".join(quoted(sheet.header[i]) for i in matches[role])
            raise ValueError(
                f"{names} could each be {ROLES[role]}. Rename one, or choose with {flag(role)}."
            )
    return {role: matches[role][0] for role in ROLES if role in needed}


def _needed(roles: list[str], given: dict[str, str]) -> set[str]:
    """Leave out the guessed columns that follow from the others."""
    needed = set(roles)
    for trio in (("wait", "start", "arrival"), ("service", "end", "start")):
        if needed.issuperset(trio):
            needed.remove(next((role for role in trio if role not in given), trio[0]))
    if needed >= {"arrival", "wait", "service", "end"}:
        needed.remove("service" if "end" in given else "end")
    return needed


def _contents(sheet: Sheet) -> str:
    names = sheet.header or max((cells for _, cells in sheet.above), key=len)
    return f"The header seems to be: {', '.join(quoted(name) for name in names[:30] if name)}."
