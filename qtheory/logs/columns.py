"""The sheets of a file joined into one log, or a question about which columns are meant."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, combinations, permutations

import numpy as np

from qtheory.logs.cells import Indices
from qtheory.logs.names import OBVIOUS, same_name, unit_in
from qtheory.logs.options import LABELS, ROLES, Options, QuestionError, flag, listing, quoted
from qtheory.logs.roles import Column, Given, are_spells, label_roles, needed, time_roles
from qtheory.tables.table import Sheet

_SAMPLE_ROWS = 1000
_STAGES = ({"start", "wait"}, {"end", "service"})


@dataclass(frozen=True)
class Columns:
    """The cells of every sheet, end to end, by role. ``could_be`` is roles for unused columns."""

    cells: dict[str, list[str]]
    names: dict[str, str]
    unused: list[str]
    could_be: dict[str, str]
    lines: Indices
    sheets: Indices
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


class _MissingError(QuestionError):
    """A sheet lacks a column, and so may be no part of the log."""


def find_columns(sheets: list[Sheet], options: Options) -> Columns:
    """Join the sheets that hold the log. ``sheets`` is emptied, so that its memory can be freed."""
    for name in options.sheet:
        if not any(same_name(name, sheet.name) for sheet in sheets):
            there = listing(sheet.name for sheet in sheets) or "none"
            raise ValueError(f"no sheet is called {quoted(name)}. Its sheets are: {there}.")
    found: list[tuple[Sheet, dict[str, int]]] = []
    notes: list[str] = []
    errors = []
    for sheet in sheets:
        if options.sheet and not any(same_name(name, sheet.name) for name in options.sheet):
            continue
        try:
            roles = _roles(sheet, options, notes)
            if found and (roles.keys() ^ found[0][1].keys()) - {"outcome", "spell"}:
                raise _MissingError(f"its columns are not those of {quoted(found[0][0].name)}.", {})
            found.append((sheet, roles))
        except _MissingError as error:
            errors.append(error)
            notes.append(f"Sheet {quoted(sheet.name)} was not read: {error}")
    if not found:
        raise max(errors, key=lambda error: len(error.answer))
    sheets.clear()
    first, roles = found[0]
    roles = {role: i for role, i in roles.items() if all(role in at for _, at in found)}
    _refuse_misfits(found, list(roles), options)
    sizes = [len(sheet.lines) for sheet, _ in found]
    if not sum(sizes):
        raise ValueError("there are no rows under the header.")
    if len(found) > 1:
        notes.append(f"Sheets read: {listing(s.name for s, _ in found)}. Choose with --sheet.")
    notes += [
        f"Line {line}, above the header, was not read: {quoted(' '.join(cells).strip())}."
        for sheet, _ in found
        for line, cells in sheet.above
        if sum(any(map(str.isdigit, cell)) for cell in cells) >= len(roles) > 1
    ]
    names = {role: first.header[index] for role, index in roles.items()}
    unused = [name for i, name in enumerate(first.header) if name and i not in roles.values()]
    complete = sum(role not in LABELS for role in roles) > 2
    guess = {} if complete else _suggestion(first, options, options.names)
    guess = guess if set(guess.values()) & set(unused) else {}
    offsets = np.cumsum([0, *sizes])
    return Columns(
        cells={
            role: list(chain.from_iterable(sheet.columns[at[role]] for sheet, at in found))
            for role in roles
        },
        names=names,
        unused=unused,
        could_be={role: name for role, name in guess.items() if name != names.get(role)},
        lines=np.concatenate([np.asarray(sheet.lines, np.intp) for sheet, _ in found]),
        sheets=np.repeat(np.arange(len(found)), sizes),
        sheet_names=[sheet.name if len(found) > 1 else "" for sheet, _ in found],
        overfull=[
            at + row for (s, _), at in zip(found, offsets, strict=False) for row in s.overfull
        ],
        notes=list(dict.fromkeys(notes)),
    )


def _refuse_misfits(
    found: list[tuple[Sheet, dict[str, int]]], roles: list[str], options: Options
) -> None:
    if len({tuple(unit_in(s.header[at[role]]) for role in roles) for s, at in found}) > 1:
        raise QuestionError("its sheets differ in their units.", {"sheet": found[0][0].name})
    keys = [role for role in roles if role in (roles[0], "date")]
    arrivals = {
        s.name: set(enumerate(zip(*(s.columns[at[key]][:100] for key in keys), strict=True)))
        for s, at in found
    }
    for (name, rows), (other, others) in combinations(arrivals.items(), 2):
        if len(rows & others) > max(2, min(len(rows), len(others)) / 2) and not options.sheet:
            cause = f"sheet {quoted(other)} has the arrivals of {quoted(name)}, and may be a copy."
            raise QuestionError(f"{cause} Give --sheet for each one to read.", {"sheet": name})


def _positions(header: list[str], names: dict[str, str]) -> dict[str, list[int]]:
    return {
        role: [i for i, cell in enumerate(header) if cell == name.strip()]
        or [i for i, cell in enumerate(header) if same_name(cell, name)]
        for role, name in names.items()
        if name
    }


def _roles(sheet: Sheet, options: Options, notes: list[str]) -> dict[str, int]:
    """The position of each column that is needed."""

    def question(cause: str, **answer: str | None) -> QuestionError:
        named = {role: name for role, name in options.names.items() if role not in answer}
        cause += f" The header seems to be: {listing(_head(sheet)[0], 30)}."
        kind = QuestionError if any(answer.values()) else _MissingError
        declined = {role: name for role, name in answer.items() if name}
        return kind(cause, answer | _suggestion(sheet, options, named | declined))

    given: Given = dict.fromkeys(options.names)
    positions = _positions(sheet.header, options.names)
    if lacking := [role for role, indices in positions.items() if not indices]:
        cause = f"no column is called {listing(options.names[role] for role in lacking)}."
        raise question(cause, **dict.fromkeys(lacking))
    for role, (index, *others) in positions.items():
        if others or index in given.values():
            fault = "names two columns. Rename one" if others else "is named for two purposes"
            raise ValueError(f"{quoted(options.names[role])} {fault}.")
        given[role] = index
    columns = {i: Column(sheet.header[i], _sample(c), options) for i, c in sheet.columns.items()}
    notes += _join_dates(sheet, columns, given)
    labels = label_roles(columns, given)
    readings = time_roles(columns, {**given, **labels})
    if not readings:
        raise question("no column is both named and filled like arrivals. Name it with --arrival.")
    roles = needed(readings[0], given)
    free = {i: each for i, each in columns.items() if i not in {*roles.values(), *given.values()}}
    dates = {i: each.hints["date"] for i, each in free.items() if "date" in each.hints}
    dates = {i: score for i, score in dates.items() if free[i].filled and "date" not in given}
    rivals = [needed(reading, given) for reading in readings[1:]]
    rivals += [{"date": i} for i, score in dates.items() if score == max(dates.values())]
    for role, index in chain.from_iterable(map(dict.items, rivals)):
        if roles.setdefault(role, index) != index:
            one, other = sheet.header[roles[role]], sheet.header[index]
            cause = f"{quoted(one)} and {quoted(other)} could each be {ROLES[role]}."
            raise question(f"{cause} Choose with {flag(role)}.", **{role: one})
    for (index, column), stage in ((pair, stage) for pair in free.items() for stage in _STAGES):
        for role in stage - given.keys():
            if index not in readings[0].values() and column.score(role, blind=False) == OBVIOUS:
                cause = f"{quoted(column.name)} is named like {ROLES[role]}, but"
                if stage.isdisjoint(roles) and index not in labels.values():
                    guess = _suggestion(sheet, options, options.names)
                    cause += " does not agree with the other columns."
                    raise QuestionError(cause, {role: ""} | guess)
                notes.append(f"{cause} the columns that were used say otherwise.")
    lead = columns[next(iter(roles.values()))]
    if "spell" in labels and not are_spells(columns[labels["spell"]], lead):
        del labels["spell"]
    roles |= labels | {r: i for r, i in given.items() if i is not None and r in LABELS}
    return {role: roles[role] for role in ROLES if role in roles}


def _join_dates(sheet: Sheet, columns: dict[int, Column], given: Given) -> Iterator[str]:
    """Make one column of a pair such as "End date" and "End time"."""
    for (i, time), (j, day) in permutations(list(columns.items()), 2):
        paired = time.timed and not time.dated and day.kind == "days" and j not in given.values()
        if paired and time.hints == day.hints != {} and j in columns:
            cells = zip(sheet.columns.pop(j), sheet.columns[i], strict=True)
            sheet.columns[i] = [f"{date} {clock}" if clock else "" for date, clock in cells]
            columns[i] = Column(time.name, _sample(sheet.columns[i]), time.options)
            sheet.header[j] = ""
            del columns[j]
            yield f"{quoted(time.name)} takes its dates from {quoted(day.name)}."


def _sample(cells: list[str]) -> list[str]:
    return cells[:: len(cells) // _SAMPLE_ROWS + 1]


def _head(sheet: Sheet) -> list[list[str]]:
    """The header and the first rows. A known word among numbers is in a row of data."""
    rows = [sheet.header, *sheet.below]
    if 3 * sum(cell[:1].isdigit() for cell in sheet.header) < len(sheet.header):
        return rows
    rows = [[cell.strip() for cell in cells] for _, cells in sheet.above] + rows
    return rows[rows.index(max(rows, key=lambda row: sum(map(bool, row)))) :]


def _suggestion(sheet: Sheet, options: Options, names: dict[str, str]) -> dict[str, str]:
    """The likeliest reading of all the columns, whatever they are called."""
    header, *rows = _head(sheet)
    columns = {
        i: Column(name, [row[i].strip() if i < len(row) else "" for row in rows], options)
        for i, name in enumerate(header)
    }
    given: Given = dict.fromkeys(names)
    given |= {role: indices[0] for role, indices in _positions(header, names).items() if indices}
    readings = time_roles(columns, {**given, **label_roles(columns, given)}, blind=True)
    roles = needed(readings[0], given) if readings else {}
    if "date" not in given and not any("date" in column.hints for column in columns.values()):
        days = [i for i, column in columns.items() if column.kind == "days"]
        if roles and days and days[0] not in roles.values():
            roles["date"] = days[0]
    return {role: header[i] for role, i in roles.items() if header[i]}
