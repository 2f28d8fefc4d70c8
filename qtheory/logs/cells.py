"""Columns of text as times and numbers, quickly enough for millions of cells.

A cell's *shape* is its text with every digit made 0, so 9:05:30 has the shape 0:00:00. A column
has few shapes, however many spellings it mixes. Each shape is interpreted once, and its digits
are then read from all of its cells together.
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

_SHAPE = str.maketrans("123456789", "000000000")
_LONGEST_CELL = 64
_BLANKS = {"", "-", "--", "–", "—", "?", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "\\n"}
_BLANKS |= {"unknown"}
_AFTER_CLOCK = (
    r"\s*(?:(?P<half>[ap])\.? ?m\b\.?|h\b|hrs\b|uhr\b)?"
    r"\s*(?:z\b|utc|gmt)?(?:(?P<sign>[+-])(?P<zone>00):?(?P<zone_minutes>00)?$)?"
)
_SECONDS = r"(?P<second>00?)(?:[.,](?P<fraction>0+))?"
_CLOCK = re.compile(
    rf"(?<![0/])(?P<hour>0{{1,5}}):(?P<minute>00?)(?::{_SECONDS})?(?![0:]){_AFTER_CLOCK}"
)
_OTHER_CLOCKS = [
    re.compile(pattern)
    for pattern in (
        rf"(?<![0./-])(?P<hour>00?)\.(?P<minute>00)\.{_SECONDS}{_AFTER_CLOCK}$",
        rf"(?<=[0,] )(?P<hour>00?)\.(?P<minute>00){_AFTER_CLOCK}$",
        rf"(?<![0.])(?P<hour>00?)(?:\.(?P<minute>00))?(?= ?[ap]\.? ?m\b){_AFTER_CLOCK}$",
        r"(?<!0)(?P<hour>00?) ?h ?(?P<minute>00)$",
        rf"(?<=00t)(?P<hour>00)(?P<minute>00)(?:{_SECONDS})?{_AFTER_CLOCK}$",
    )
]
_BARE_CLOCK = re.compile(r"^(?P<hour>00?)[.,]?(?P<minute>00)(?P<second>00)?$")
_NUMBER = re.compile(
    r"[+-]?(?:0*|0{1,3}(?P<group>[.,' ’])000(?:(?P=group)000)*)"
    r"(?:(?!(?P=group))(?P<mark>[.,])0*)?(?:e[+-]?0+)?"
)
_EITHER_MARK = re.compile(r"[+-]?(0{1,3})[.,]000")
_DATE = re.compile(r"0+[./ -]+0+[./ -]+0+\.?|.*0.*[a-z]{3}.*0.*|[a-z]{3}.*0.*0.*")
_WORDED_LENGTH = re.compile(r"pt?0.*|(?:0+(?:[.,]0+)? ?[a-z]+,? ?)+(?:00:00:00(?:\.0+)?)?")


@dataclass
class Parsed:
    """One column. A cell that is neither blank, a time nor a number is unreadable.

    Attributes
    ----------
    seconds, number
        The value of each cell that is a time, or a plain number; otherwise NaN.
    date
        For a cell with a date, the index of its text in ``dates``; otherwise -1.
    two_part
        Lengths like 2:30, which were read as hours and minutes.
    either_mark
        Numbers like 1,234, which were read as decimals, by their mark.
    marks
        The decimal marks that other cells prove.
    bare_clock
        Numbers that would also pass for clock times, like 9.05 or 0905.
    """

    blank: Mask
    seconds: Floats
    number: Floats
    date: Indices
    two_part: Mask
    bare_clock: Mask
    dates: list[str] = field(default_factory=list)
    either_mark: list[tuple[str, Indices]] = field(default_factory=list)
    marks: set[str] = field(default_factory=set)

    @property
    def is_plain(self) -> bool:
        """Whether it is numbers. Zeros are no evidence: they also stand among clock times."""
        return bool((np.abs(self.number) > 0).sum() > np.isfinite(self.seconds).sum())


@dataclass(frozen=True)
class _Group:
    """The cells of one shape."""

    shape: str
    rows: Indices
    cells: list[str]
    characters: NDArray[np.uint8]
    offsets: Indices

    def texts(self) -> list[str]:
        return [self.cells[row] for row in self.rows.tolist()]

    def digits(self, positions: range | list[int]) -> Floats:
        value = np.zeros(len(self.rows))
        for position in positions:
            value *= 10
            value += self.characters[position:].take(self.offsets) - ord("0")
        return value

    def part(self, match: re.Match[str], name: str) -> Floats:
        return self.digits(range(*match.span(name)) if name in match.re.groupindex else [])


def parse_column(cells: list[str], *, lengths: bool, bare_clocks: bool) -> Parsed:
    """Read a column of moments or of ``lengths``. With ``bare_clocks``, 9.05 and 0905 are times."""
    size = len(cells)
    if not all(map(str.isascii, cells)):  # Full-width digits, narrow spaces and true minus signs.
        cells = [unicodedata.normalize("NFKC", cell).replace("−", "-") for cell in cells]
    parsed = Parsed(
        blank=np.zeros(size, bool),
        seconds=np.full(size, np.nan),
        number=np.full(size, np.nan),
        date=np.full(size, -1),
        two_part=np.zeros(size, bool),
        bare_clock=np.zeros(size, bool),
    )
    for group in _groups(cells):
        shape = group.shape
        bare = None if lengths else _BARE_CLOCK.match(shape)
        if shape in _BLANKS:
            parsed.blank[group.rows] = True
        elif "0" not in shape or len(shape) > _LONGEST_CELL:
            continue
        elif bare and bare_clocks:
            parsed.seconds[group.rows] = _clock(group, bare, most_hours=24)
        elif number := _NUMBER.fullmatch(shape):
            _read_numbers(parsed, group, number)
            if bare:
                parsed.bare_clock[group.rows] = ~np.isnan(_clock(group, bare, most_hours=23))
        elif lengths:
            _read_lengths(parsed, group)
        else:
            _read_moments(parsed, group)
    return parsed


def _groups(cells: list[str]) -> Iterator[_Group]:
    joined = "\n".join(cells)
    if joined.count("\n") >= len(cells):
        joined = "\n".join(cell.replace("\n", " ") for cell in cells)
    codes, shapes = _shapes(joined.translate(_SHAPE), len(cells))
    characters = np.frombuffer(joined.encode("ascii", "replace"), np.uint8)
    widths = np.array([len(shape) + 1 for shape in shapes])[codes]
    offsets = np.cumsum(widths) - widths
    by_shape = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    for shape, rows in zip(shapes, by_shape, strict=True):
        if len(lower := shape.lower()) == len(shape):
            yield _Group(lower, rows, cells, characters, offsets[rows])


def _shapes(lines: str, count: int) -> tuple[Indices, list[str]]:
    first = lines.partition("\n")[0]
    if len(lines) + 1 == (len(first) + 1) * count and lines.count(f"\n{first}") == count - 1:
        return np.zeros(count, np.intp), [first]  # The usual case, with nothing to split.
    codes, shapes = pd.factorize(np.array(lines.split("\n"), object))
    return codes, list(shapes)


def _read_numbers(parsed: Parsed, group: _Group, match: re.Match[str]) -> None:
    mark, grouping = match["mark"], match["group"]
    if either := _EITHER_MARK.fullmatch(group.shape):
        mark, grouping = group.shape[-4], None
        if group.digits([either.start(1)]).all():  # No thousands begin with a zero.
            parsed.either_mark.append((mark, group.rows))
        else:
            parsed.marks.add(mark)
    elif mark or grouping in (".", ","):
        parsed.marks.add(mark or ("," if grouping == "." else "."))
    text = "\n".join(group.texts()).replace(grouping or " ", "")
    try:
        values = np.array(text.replace(",", ".").split("\n"), float)
    except ValueError:  # Such as "e5", which has a digit but no number.
        return
    parsed.number[group.rows] = np.where(np.abs(values) < 1e30, values, np.nan)


def _read_lengths(parsed: Parsed, group: _Group) -> None:
    negative = group.shape.startswith("-")
    if match := _CLOCK.fullmatch(group.shape, int(negative)):
        if match["half"] is None:
            parsed.seconds[group.rows] = _clock(group, match, most_hours=np.inf) * (-1) ** negative
            parsed.two_part[group.rows] = match["second"] is None
    elif _WORDED_LENGTH.fullmatch(group.shape):
        codes, texts = pd.factorize(np.array(group.texts(), object))
        spelt = [text.upper() if text[0] in "pP" else _for_pandas(text) for text in texts]
        lengths = pd.to_timedelta(spelt, errors="coerce").total_seconds()
        parsed.seconds[group.rows] = lengths.to_numpy()[codes]


def _for_pandas(length: str) -> str:
    """It drops commas, and knows "sec" but not "secs"."""
    length = re.sub(r"(?<=\d),(?=\d)", ".", length.lower())
    return re.sub(r"(?<=sec|min)s|(?<=hr)s", "", length)


def _read_moments(parsed: Parsed, group: _Group) -> None:
    shape = group.shape
    matches = (pattern.search(shape) for pattern in (_CLOCK, *_OTHER_CLOCKS))
    match = next(filter(None, matches), None)
    begin, end = match.span() if match else (len(shape), len(shape))
    rest = (shape[:begin] + shape[end:]).strip()
    if rest and not (_DATE.fullmatch(rest.rstrip("t_, ")) or (match and "00" in rest)):
        return
    # A stopwatch may run past 24 hours, but a clock beside a date may not.
    most_hours = 24 if rest or (match and not match.groupdict().get("second")) else np.inf
    parsed.seconds[group.rows] = _clock(group, match, most_hours=most_hours) if match else 0
    if rest:
        places = [i for i, c in enumerate(shape) if c == "0" and not begin <= i < end]
        _, first, codes = np.unique(group.digits(places), return_index=True, return_inverse=True)
        parsed.date[group.rows] = len(parsed.dates) + codes
        for row in group.rows[first]:
            cell = group.cells[row]
            date = re.sub(r"(?<=\d)[Tt_:]$| at $", "", cell[:begin])
            parsed.dates.append(f"{date} {cell[end:]}".strip(" ,"))


def _clock(group: _Group, match: re.Match[str], *, most_hours: float) -> Floats:
    found = match.groupdict()
    hour, minute, second = (group.part(match, name) for name in ("hour", "minute", "second"))
    valid = (hour <= (12 if found.get("half") else most_hours)) & (minute < 60) & (second <= 60)
    if found.get("half"):
        hour = hour % 12 + 12 * (found["half"] == "p")
    second += group.part(match, "fraction") / 10.0 ** len(found.get("fraction") or "")
    zone = group.part(match, "zone") * 3600 + group.part(match, "zone_minutes") * 60
    seconds = hour * 3600 + minute * 60 + second + (zone if found.get("sign") == "-" else -zone)
    return np.where(valid, seconds, np.nan)
