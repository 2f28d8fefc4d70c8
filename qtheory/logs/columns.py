"""The sheets of a file joined into one log, or a question about which columns are meant."""

from itertools import chain, combinations, permutations, product

import numpy as np

from qtheory.logs.cells import Indices, Mask
from qtheory.logs.names import OBVIOUS, hints, same_name, unit_in
from qtheory.logs.options import LABELS, ROLES, Options, flag, listing, quoted
from qtheory.logs.roles import Column, Given, Roles, are_spells, needed, readings
from qtheory.tables import table
from qtheory.tables.question import QuestionError
from qtheory.tables.table import Sheet

_Found = list[tuple[Sheet, Roles]]
_MOST_SUGGESTIONS = 6
_STAND_INS = {"start": "wait", "wait": "start", "end": "service", "service": "end"}


class Columns:
    """The cells of every sheet, end to end, by role. ``notes`` gathers how they were read."""

    def __init__(self, found: _Found, options: Options, notes: list[str]) -> None:
        self.options, self.notes = options, notes
        first, roles = found[0]
        roles = {role: roles[role] for role in ROLES if all(role in each for _, each in found)}
        used = {column.index for column in roles.values()}
        self.names = {role: column.name for role, column in roles.items()}
        self.unused = [name for i, name in enumerate(first.header) if name and i not in used]
        self.cells = {
            role: list(chain.from_iterable(s.columns[each[role].index] for s, each in found))
            for role in roles
        }
        self.lines: Indices = np.concatenate([np.asarray(s.lines, np.intp) for s, _ in found])
        self.sheets: Indices = np.repeat(np.arange(len(found)), [len(s.lines) for s, _ in found])
        self.sheet_names = [sheet.name if len(found) > 1 else "" for sheet, _ in found]
        # Only a text file has such rows, and it is one sheet.
        self.overfull: Mask = np.isin(np.arange(len(self.lines)), first.overfull)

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


def read_columns(options: Options) -> Columns:
    """Read the file, and join the sheets that hold the log."""
    found: _Found = []
    notes: list[str] = []
    errors = []
    for sheet in _chosen_sheets(options):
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
    if not any(sheet.lines for sheet, _ in found):
        raise ValueError("there are no rows under the header.")
    if len(found) > 1:
        _refuse_misfits(found, options)
        notes.append(f"Sheets read: {listing(s.name for s, _ in found)}. Choose with --sheet.")
    notes += [
        f"Line {line}, above the header, was not read: {quoted(' '.join(cells).strip())}."
        for sheet, roles in found
        for line, cells in sheet.above
        if sum(any(map(str.isdigit, cell)) for cell in cells) >= len(roles) > 1
    ]
    columns = Columns(found, options, list(dict.fromkeys(notes)))
    if len(columns.names.keys() - LABELS) < 3:
        used = {role: name for role, name in columns.names.items() if role not in LABELS}
        additions = [
            {role: name for role, name in guess.items() if name in columns.unused}
            for guess in _suggestions(found[0][0], options.updated(used))
        ]
        if additions := [each for each in additions if each.keys() - LABELS]:
            offer = "Unused columns could hold the missing times. If so, try:"
            columns.notes[:0] = [offer, *options.offers(additions)]
    return columns


def _chosen_sheets(options: Options) -> list[Sheet]:
    def known(cell: str) -> bool:
        return bool(hints(cell)) or any(same_name(cell, name) for name in options.names.values())

    def exact(name: str) -> bool:  # Labels are only told apart, so any code page will do.
        return not hints(name).keys() & {"outcome", "spell"}

    encoding = options.given.get("encoding")
    sheets = table.read_table(options.path, known=known, encoding=encoding, exact=exact)
    for name in options.sheet:
        if not any(same_name(name, sheet.name) for sheet in sheets):
            there = listing(sheet.name for sheet in sheets) or "none"
            raise ValueError(f"no sheet is called {quoted(name)}. Its sheets are: {there}.")
    return [s for s in sheets if any(same_name(name, s.name) for name in options.sheet)] or sheets


def _refuse_misfits(found: _Found, options: Options) -> None:
    units, arrivals = set(), {}
    for sheet, roles in found:
        units.add(tuple(unit_in(roles[role].name) for role in roles if role not in LABELS))
        keys = [column for role, column in roles.items() if role in (next(iter(roles)), "date")]
        first_rows = zip(*(sheet.columns[key.index][:100] for key in keys), strict=True)
        arrivals[sheet.name] = set(enumerate(first_rows))
    if len(units) > 1:
        raise QuestionError("its sheets differ in their units.", {"sheet": found[0][0].name})
    for (name, rows), (other, others) in combinations(arrivals.items(), 2):
        if len(rows & others) > max(2, min(len(rows), len(others)) / 2) and not options.sheet:
            cause = f"sheet {quoted(other)} has the arrivals of {quoted(name)}, and may be a copy."
            cause += " Give --sheet for each one to read."
            raise QuestionError(cause, {"sheet": name}, undecided="sheet")


def _called(name: str, columns: list[Column]) -> list[Column]:
    exactly = [column for column in columns if column.name == name.strip()]
    return (exactly or [each for each in columns if same_name(each.name, name)]) if name else []


def _given(columns: list[Column], options: Options) -> Given:
    return {role: next(iter(_called(name, columns)), None) for role, name in options.names.items()}


def _roles(sheet: Sheet, options: Options, notes: list[str]) -> Roles:
    """The column for each role that is needed."""

    def question(cause: str, **answer: str | None) -> QuestionError:
        cause += f" The header seems to be: {listing(_head(sheet)[0], 30)}."
        kind = QuestionError if any(answer.values()) else _MissingError
        guesses = ({**answer, **guess} for guess in _suggestions(sheet, options.updated(answer)))
        return kind(cause, *guesses, undecided=next(filter(answer.get, answer), None))

    columns = _joined_columns(sheet, options, notes)
    given = _given(columns, options)
    if lacking := {role: name for role, name in options.names.items() if name and not given[role]}:
        cause = f"no column is called {listing(lacking.values())}."
        raise question(cause, **dict.fromkeys(lacking))
    for role, name in options.names.items():
        if len(_called(name, columns)) > 1:
            raise ValueError(f"{quoted(name)} names two columns. Rename one.")
        if name and list(given.values()).count(given[role]) > 1:
            raise ValueError(f"{quoted(name)} is named for two purposes.")
    if not (found := readings(columns, given)):
        raise question("no column is both named and filled like arrivals. Name it with --arrival.")
    roles, *rivals = (needed(reading, given) for reading in found)
    for role, other in chain.from_iterable(rival.items() for rival in rivals):
        if (one := roles.setdefault(role, other)) is not other:
            cause = f"{quoted(one.name)} and {quoted(other.name)} could each be {ROLES[role]}."
            raise question(f"{cause} Choose with {flag(role)}.", **{role: one.name})
    free = [column for column in columns if column not in {*found[0].values(), *given.values()}]
    for column, (role, stand_in) in product(free, _STAND_INS.items()):
        if role not in given and column.score(role, blind=False) == OBVIOUS:
            cause = f"{quoted(column.name)} is named like {ROLES[role]}, but"
            if role not in roles and stand_in not in roles:
                guesses = ({role: ""} | guess for guess in _suggestions(sheet, options))
                raise QuestionError(f"{cause} does not agree with the other columns.", *guesses)
            notes.append(f"{cause} the columns that were used say otherwise.")
    lead = next(iter(roles.values()))
    labels = {
        "outcome": next((column for column in free if column.is_outcome), None),
        "spell": next((column for column in free if are_spells(column, lead)), None),
    }
    return roles | {role: each for role in labels if (each := given.get(role, labels[role]))}


def _joined_columns(sheet: Sheet, options: Options, notes: list[str]) -> list[Column]:
    """The sheet's columns, with one made of each pair such as "End date" and "End time"."""
    columns = {i: Column(i, sheet.header[i], cells, options) for i, cells in sheet.columns.items()}
    named = _given(list(columns.values()), options).values()
    for (i, time), (j, day) in permutations(columns.items(), 2):
        paired = time.timed and not time.dated and day.kind == "days" and day not in named
        if paired and time.hints == day.hints != {} and j in columns:
            cells = zip(sheet.columns.pop(j), sheet.columns[i], strict=True)
            sheet.columns[i] = [f"{date} {clock}" if clock else "" for date, clock in cells]
            columns[i] = Column(i, time.name, sheet.columns[i], options)
            sheet.header[j] = ""
            del columns[j]
            notes.append(f"{quoted(time.name)} takes its dates from {quoted(day.name)}.")
    return list(columns.values())


def _head(sheet: Sheet) -> list[list[str]]:
    """The header and the first rows. A known word among numbers is in a row of data."""
    rows = [sheet.header, *sheet.below]
    if 3 * sum(cell[:1].isdigit() for cell in sheet.header) < len(sheet.header):
        return rows
    rows = [[cell.strip() for cell in cells] for _, cells in sheet.above] + rows
    return rows[rows.index(max(rows, key=lambda row: sum(map(bool, row)))) :]


def _suggestions(sheet: Sheet, options: Options) -> list[dict[str, str]]:
    """The readings that the contents allow, the likeliest first. An empty one if there is none."""
    header, *rows = _head(sheet)
    columns = [
        Column(i, name, [row[i].strip() if i < len(row) else "" for row in rows], options)
        for i, name in enumerate(header)
    ]
    given = _given(columns, options)
    found = [needed(reading, given) for reading in readings(columns, given, blind=True)] or [{}]
    fullest = (roles for roles in found if len(roles) >= len(found[0]))
    names = (tuple((r, each.name) for r, each in roles.items() if each.name) for roles in fullest)
    return [dict(each) for each in dict.fromkeys(names)][:_MOST_SUGGESTIONS]
