"""Columns of text as times and numbers, quickly enough for millions of cells.

A cell's *shape* is its text in lower case with every digit made 0, so 9:05:30 has the shape
0:00:00. A column has few shapes, however many spellings it mixes. Each shape is interpreted once,
and its digits are then read from all of its cells together.
"""

import re
import string
import unicodedata
from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
Texts: TypeAlias = NDArray[np.object_]

_SHAPE = str.maketrans(string.digits + string.ascii_uppercase, "0" * 10 + string.ascii_lowercase)
_LONGEST_CELL = 64
_BLANKS = {"", "-", "--", "–", "—", "?", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "\\n"}
_BLANKS |= {"unknown"}
_AFTER_CLOCK = (
    r"\s*(?:(?P<half>[ap])\.? ?m\b\.?|h\b|hrs\b|uhr\b)?"
    r"\s*(?:z\b|utc|gmt)?(?:(?P<sign>[+-])(?P<zone>00):?(?P<zone_minutes>00)?$)?"
)
_SECONDS = r"(?P<second>00?)(?:[.,](?P<fraction>0+))?"
_CLOCKS = [
    re.compile(pattern)
    for pattern in (
        rf"(?<![0/])(?P<hour>0{{1,5}}):(?P<minute>00?)(?::{_SECONDS})?(?![0:]){_AFTER_CLOCK}",
        rf"(?<![0./-])(?P<hour>00?)\.(?P<minute>00)\.{_SECONDS}{_AFTER_CLOCK}$",
        rf"(?<=[0,] )(?P<hour>00?)\.(?P<minute>00){_AFTER_CLOCK}$",
        rf"(?<![0.])(?P<hour>00?)(?:\.(?P<minute>00))?(?= ?[ap]\.? ?m\b){_AFTER_CLOCK}$",
        r"(?<!0)(?P<hour>00?) ?h ?(?P<minute>00)$",
        rf"(?<=00t)(?P<hour>00)(?P<minute>00)(?:{_SECONDS})?{_AFTER_CLOCK}$",
    )
]
_BEFORE_CLOCK = re.compile(r"(?<=\d)[Tt_:]$| at $")
_BARE_CLOCK = re.compile(r"^(?P<hour>00?)[.,]?(?P<minute>00)(?P<second>00)?$")
_NUMBER = re.compile(
    r"[+-]?(?=[.,]?0)(?:0*|0{1,3}(?P<group>[.,' ’])000(?:(?P=group)000)*)"
    r"(?:(?!(?P=group))(?P<mark>[.,])0*)?(?:e[+-]?0+)?"
)
_EITHER_MARK = re.compile(r"[+-]?(0{1,3})[.,]000")
_DATE = re.compile(r"0+[./ -]+0+[./ -]+0+\.?|.*0.*[a-z]{3}.*0.*|[a-z]{3}.*0.*0.*")
_WORDED_LENGTH = re.compile(r"pt?0.*|(?:0+(?:[.,]0+)? ?[a-z]+,? ?)+(?:00:00:00(?:\.0+)?)?")


class _Group:
    """The cells of one shape, and their rows."""

    def __init__(self, shape: str, rows: Indices, cells: Texts) -> None:
        self.shape, self.rows, self.cells = shape, rows, cells[rows]
        characters = np.frombuffer("".join(self.cells).encode("ascii", "replace"), np.uint8)
        self._digits = characters.reshape(len(rows), len(shape)) - ord("0")

    def number(self, positions: Iterable[int]) -> Floats:
        """For each cell, the number that its digits in these positions make."""
        value = np.zeros(len(self.rows))
        for position in positions:
            value = value * 10 + self._digits[:, position]
        return value

    def part(self, match: re.Match[str], name: str) -> Floats:
        return self.number(range(*match.span(name)) if name in match.re.groupindex else [])


class Parsed:
    """A column of moments or of ``lengths``. With ``bare_clocks``, 9.05 and 0905 are times.

    A cell that is neither blank, a time nor a number is unreadable.

    Attributes
    ----------
    seconds, number
        The value of each cell that is a time, or a plain number; otherwise NaN.
    date
        The text of each cell's date, or "".
    two_part
        Lengths like 2:30, which were read as hours and minutes.
    either_mark
        Numbers like 1,234, which were read as decimals, by their mark.
    marks
        The decimal marks that other cells prove.
    bare_clock
        Numbers that would also pass for clock times, like 9.05 or 0905.
    """

    def __init__(self, cells: list[str], *, lengths: bool, bare_clocks: bool) -> None:
        self.blank, self.two_part, self.bare_clock = np.zeros((3, len(cells)), bool)
        self.seconds, self.number = np.full((2, len(cells)), np.nan)
        self.date: Texts = np.full(len(cells), "", object)
        self.either_mark: list[tuple[str, Indices]] = []
        self.marks: set[str] = set()
        for group in _groups(cells):
            bare = None if lengths else _BARE_CLOCK.match(group.shape)
            if group.shape in _BLANKS:
                self.blank[group.rows] = True
            elif "0" not in group.shape or len(group.shape) > _LONGEST_CELL:
                continue
            elif bare and bare_clocks:
                self.seconds[group.rows] = _clock(group, bare, most_hours=24)
            elif number := _NUMBER.fullmatch(group.shape):
                self._read_numbers(group, number)
                if bare:
                    self.bare_clock[group.rows] = ~np.isnan(_clock(group, bare, most_hours=23))
            elif lengths:
                self._read_lengths(group)
            else:
                self._read_moments(group)

    @property
    def is_plain(self) -> bool:
        """Whether it is numbers. Zeros are no evidence: they also stand among clock times."""
        return bool((np.abs(self.number) > 0).sum() > np.isfinite(self.seconds).sum())

    def _read_numbers(self, group: _Group, match: re.Match[str]) -> None:
        mark, grouping = match["mark"], match["group"]
        if either := _EITHER_MARK.fullmatch(group.shape):
            mark, grouping = group.shape[-4], None
        if either and group.number([either.start(1)]).all():  # No thousands begin with a zero.
            self.either_mark.append((mark, group.rows))
        elif mark or grouping in (".", ","):
            self.marks.add(mark or ("," if grouping == "." else "."))
        text = "\n".join(group.cells).replace(grouping or " ", "").replace(",", ".")
        values = np.array(text.split("\n"), float)
        self.number[group.rows] = np.where(np.abs(values) < 1e30, values, np.nan)

    def _read_lengths(self, group: _Group) -> None:
        negative = group.shape.startswith("-")
        if match := _CLOCKS[0].fullmatch(group.shape, int(negative)):
            if match["half"] is None:
                self.seconds[group.rows] = _clock(group, match) * (-1) ** negative
                self.two_part[group.rows] = match["second"] is None
        elif _WORDED_LENGTH.fullmatch(group.shape):
            codes, texts = pd.factorize(group.cells)
            lengths = pd.to_timedelta(list(map(_for_pandas, texts)), errors="coerce")
            self.seconds[group.rows] = lengths.total_seconds().to_numpy()[codes]

    def _read_moments(self, group: _Group) -> None:
        shape = group.shape
        match = next(filter(None, (pattern.search(shape) for pattern in _CLOCKS)), None)
        begin, end = match.span() if match else (len(shape), len(shape))
        rest = (shape[:begin] + shape[end:]).strip()
        if rest and not (_DATE.fullmatch(rest.rstrip("t_, ")) or (match and "00" in rest)):
            return
        # A stopwatch may run past 24 hours, but a clock beside a date may not.
        most_hours = 24 if rest or (match and not match.groupdict().get("second")) else np.inf
        self.seconds[group.rows] = _clock(group, match, most_hours) if match else 0
        if rest:
            digits = (i for i, c in enumerate(shape) if c == "0" and not begin <= i < end)
            _, first, codes = np.unique(
                group.number(digits), return_index=True, return_inverse=True
            )
            dates = [f"{_BEFORE_CLOCK.sub('', c[:begin])} {c[end:]}" for c in group.cells[first]]
            self.date[group.rows] = np.array([date.strip(" ,") for date in dates], object)[codes]


def _groups(cells: list[str]) -> Iterator[_Group]:
    if not all(map(str.isascii, cells)):  # Full-width digits, narrow spaces and true minus signs.
        cells = [unicodedata.normalize("NFKC", cell).replace("−", "-") for cell in cells]
    texts = np.array([cell.replace("\n", " ") for cell in cells], object)
    shapes = pd.Series("\n".join(texts).translate(_SHAPE).split("\n"), dtype=object)
    for shape, rows in shapes.groupby(shapes, sort=False).indices.items():
        yield _Group(shape, rows, texts)


def _for_pandas(length: str) -> str:
    """It wants ISO lengths in capitals, drops commas, and knows "sec" but not "secs"."""
    if length[0] in "pP":
        return length.upper()
    length = re.sub(r"(?<=\d),(?=\d)", ".", length.lower())
    return re.sub(r"(?<=sec|min)s|(?<=hr)s", "", length)


def _clock(group: _Group, match: re.Match[str], most_hours: float = np.inf) -> Floats:
    found = match.groupdict()
    hour, minute, second = (group.part(match, name) for name in ("hour", "minute", "second"))
    valid = (hour <= (12 if found.get("half") else most_hours)) & (minute < 60) & (second <= 60)
    if found.get("half"):
        hour = hour % 12 + 12 * (found["half"] == "p")
    second += group.part(match, "fraction") / 10.0 ** len(found.get("fraction") or "")
    zone = group.part(match, "zone") * 3600 + group.part(match, "zone_minutes") * 60
    seconds = hour * 3600 + minute * 60 + second + (zone if found.get("sign") == "-" else -zone)
    return np.where(valid, seconds, np.nan)
