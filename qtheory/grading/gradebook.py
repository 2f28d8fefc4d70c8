"""Fill one column of a course system's gradebook, and leave every other byte as it is."""

import codecs
import re
from collections import Counter
from collections.abc import Collection, Mapping
from pathlib import Path

from qtheory.grading.assignment import read_points, shown
from qtheory.grading.console import listed, say
from qtheory.grading.exports import Row
from qtheory.grading.people import Directory, People, without_names
from qtheory.grading.roster import read_class
from qtheory.tables.decoding import possible_encodings
from qtheory.tables.table import name_key

#: How Canvas, Blackboard, Brightspace and Moodle head an assignment's column.
_HEADINGS = (
    r"(?P<title>.*) \(\d+\)",
    r"(?P<title>.*) \[[^\]\d]*(?P<most>[\d.,]+)[^\]]*\] ?\|\d+",
    r"(?P<title>.*) Points Grade(?: <.*MaxPoints:(?P<most>[\d.,]+).*>)?.*",
    r"[^:]+: (?P<title>.*) \(Real\)",
)
_FIELD = r'(?: *"(?:[^"]|"")*")?[^{}\r\n]*'
_NO_MARK = ("", "-")


class Gradebook:
    """An export, with its rows matched to the students of a round."""

    def __init__(
        self,
        path: Path,
        people: People,
        titles: Collection[str],
        *,
        column: str | None,
        encoding: str | None,
    ) -> None:
        self.name, self.data = path.name, path.read_bytes()
        if self.data.startswith(b"PK"):
            raise ValueError(f"{path.name} is a workbook. Export the gradebook as CSV.")
        try:
            self._export = read_class(path, None, encoding)
        except ValueError as error:  # Its advice is for a roster.
            raise ValueError(str(error).partition("\n")[0]) from None
        self._encoding = _exact_encoding(self.data, encoding)
        self._column, self._is_guess = self._find_column(titles, column)
        directory = Directory(people)
        meant = [
            (row, directory.candidates(without_names(row.aliases))) for row in self._export.rows
        ]
        claims = Counter(student for _, found in meant if len(found) == 1 for student in found)
        self._rows: dict[str, Row] = {
            min(found): row for row, found in meant if len(found) == 1 and claims[min(found)] == 1
        }
        if not self._rows:
            raise ValueError(
                f"No row of {path.name} matches a student of this round. Give it to qtheory assign "
                "as the roster, with --column naming the IDs that the round was issued to."
            )

    @property
    def people(self) -> People:
        """What this system calls the students."""
        return {student: row.aliases for student, row in self._rows.items()}

    @property
    def guessed_column(self) -> str:
        """The column's heading, if it was taken only for being the one there is, and empty."""
        return self._export.header[self._column] * self._is_guess

    def lateness(self, student: str) -> str:
        """What Moodle's worksheet says of it, as in "Submitted for grading - 2 hours late"."""
        row = self._rows.get(student)
        status = self._export.cell(row.cells, "status") if row else ""
        found = re.search(r"(?:^| - )([^-]*\d[^-]*) late\b", status)
        return f"late by {found[1]}" if found else ""

    def filled(self, scores: Mapping[str, float], held: Collection[str], out_of: float) -> bytes:
        """The export with these scores, and none for the ``held``. Anything of note is said."""
        cells: dict[int, str] = {}
        heading = self._export.header[self._column]
        kept, cleared, replaced = [], [], []
        scales = set()
        for student, row in self._rows.items():
            before, most = row.cells[self._column], self._most(row)
            if student not in scores:
                if before in _NO_MARK or read_points(before) >= 0:
                    cells[row.line] = ""
                    cleared += [f"{student} (was {before})"] * (before not in _NO_MARK)
                else:  # A note such as an exemption is no mark that could be out of date.
                    kept.append(student)
                continue
            score = scores[student]
            if read_points(most) > 0 and out_of and abs(read_points(most) - out_of) > 1e-4:
                score = round(score * read_points(most) / out_of, 2)
                scales.add(shown(read_points(most)))
            cells[row.line] = shown(score).replace(".", "," if "," in most else ".")
            is_same = read_points(before) == read_points(cells[row.line])
            replaced += [student] * (before not in _NO_MARK and not is_same)
        say(f"Marks put in the column {heading!r}: {len(scores.keys() & self._rows.keys())}")
        if scales:
            say(f"That column is out of {listed(scales)}, so they are scaled from {shown(out_of)}.")
        if not any(map(self._most, self._rows.values())):
            say(f"The export does not give its points. Check that it is out of {shown(out_of)}.")
        matched = {row.line for row in self._rows.values()}
        others = [row.student for row in self._export.rows if row.line not in matched]
        unplaced = [s for s in (*scores, *held) if s not in self._rows]
        for news, who in {
            "Left blank, until you have decided": [s for s in held if s not in (*kept, *unplaced)],
            "Their earlier mark in the gradebook is replaced": replaced,
            "No mark here, so their earlier one in the gradebook is blanked": cleared,
            "No mark here, and the gradebook's own note is left": kept,
            "Marked, but with no row in the gradebook": unplaced,
            "In the gradebook, but no one student of this round": others,
        }.items():
            if who:
                say(f"{news}: {listed(who)}")
        return self._with_cells(cells)

    def _find_column(self, titles: Collection[str], given: str | None) -> tuple[int, bool]:
        """The column, and whether it is a guess."""
        header = self._export.header
        wanted = [given] if given else ["Grade"] if self._export.is_worksheet else titles
        keys = set(map(name_key, wanted))
        found = [i for i, name in enumerate(header) if name == given] or [
            i for i, name in enumerate(header) if keys & {name_key(name), name_key(_title(name))}
        ]
        marked = [i for i, name in enumerate(header) if _title(name) != name]
        marked += [i for i, name in enumerate(header) if f"{name} - Max Points" in header]
        if (is_guess := not (found or given)) and len(marked) == 1:
            is_empty = all(row.cells[marked[0]] in _NO_MARK for row in self._export.rows)
            found = marked * is_empty
        if len(found) != 1:
            choices = listed([repr(header[i]) for i in found or marked or range(len(header))])
            raise ValueError(
                f"{self.name} has no one column for {' or '.join(map(repr, wanted))}. "
                f"Name it with --gradebook-column. It has {choices}."
            )
        return found[0], is_guess

    def _most(self, row: Row) -> str:
        """The points that the system has for this column, or "" if it does not say."""
        export, column = self._export, self._column
        heading = export.header[column]
        if export.is_worksheet:
            return "".join(row.cells[column + 1 : column + 2])
        stated = [
            _parsed(heading).get("most", ""),
            export.cell(row.cells, name_key(f"{heading} - Max Points")),
            *(cells[column] for cells in export.notes),
        ]
        return next((text for text in stated if read_points(text) >= 0), "")

    def _with_cells(self, cells: Mapping[int, str]) -> bytes:
        text = self.data.decode(self._encoding)
        starts = [0, *(found.end() for found in re.finditer(r"\r\n|\r|\n", text))]
        first = starts[self._export.rows[0].line - 1]
        separator = max(",;\t|", key=lambda each: len(_spans(text, first, each)))
        for line in sorted(cells, reverse=True):
            spans = _spans(text, starts[line - 1], separator)
            missing = max(0, self._column + 1 - len(spans))
            start, end = (spans[-1][1],) * 2 if missing else spans[self._column]
            quote = '"' * (text[start:end].startswith('"') or separator in cells[line])
            text = f"{text[:start]}{separator * missing}{quote}{cells[line]}{quote}{text[end:]}"
        return text.encode(self._encoding)


def _parsed(heading: str) -> dict[str, str]:
    found = next(filter(None, (re.fullmatch(form, heading) for form in _HEADINGS)), None)
    return found.groupdict("") if found else {}


def _title(heading: str) -> str:
    return _parsed(heading).get("title", heading)


def _spans(text: str, start: int, separator: str) -> list[tuple[int, int]]:
    """Where each field of the row at ``start`` lies, which the csv module does not tell."""
    field, spans = re.compile(_FIELD.format(separator)), []
    while found := field.match(text, start):
        spans.append(found.span())
        if not text.startswith(separator, found.end()):
            break
        start = found.end() + 1
    return spans


def _exact_encoding(data: bytes, stated: str | None) -> str:
    """An encoding that gives the same bytes back, a byte-order mark included."""
    encoding = codecs.lookup(possible_encodings(data, stated)[0]).name.removesuffix("-sig")
    if encoding in ("utf-16", "utf-32"):
        return f"{encoding}-{'le' if data.startswith(codecs.BOM_UTF16_LE) else 'be'}"
    return encoding
