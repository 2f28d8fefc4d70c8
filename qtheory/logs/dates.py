"""The ways in which the dates of a file can be read."""

import re
import warnings
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from itertools import islice, product
from math import nan
from typing import TypeAlias

import pandas as pd

from qtheory.logs.cells import Floats
from qtheory.logs.options import CHOICES, DAY, best

#: The day number of each date's text, or NaN.
Calendar: TypeAlias = "pd.Series[float]"

_CLOCK = re.compile(r"[T ]+\d{1,2}:\d\d.*")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +(?=\d+[./-]\d)", re.IGNORECASE)
_NUMERIC = re.compile(r"(\d{1,4})([./ 年-]) ?(\d\d?)[./ 月-] ?(\d{1,4})[.日]?")
_PACKED = re.compile(r"((?:19|20)\d\d(?=[01]\d[0-3])|\d\d)()(\d\d)(\d\d|\d{4})")
_YEARLESS = re.compile(r"(\d\d?)([./])(\d\d?)\.?()")
_EXCEL_DAY = re.compile(r"[2-6]\d{4}")
_EXCEL_ZERO = date(1899, 12, 30).toordinal()
_MOST_READINGS = 9


def on_a_dial(step: Floats) -> Floats:
    """The step between undated clock times, taken the shorter way round."""
    return (step + DAY / 2) % DAY - DAY / 2


def calendars(texts: Iterable[str], order: str | None) -> list[Calendar]:
    """The sensible readings of the dates, each named for its order of day, month and year.

    A column may mix spellings, each with an order of its own. The most compact reading is first.
    """
    certain = {"": nan}
    spellings: dict[str, dict[str, tuple[str, ...]]] = defaultdict(dict)
    for text in dict.fromkeys(texts):
        bare = _WEEKDAY.sub("", _CLOCK.sub("", text))
        match = _NUMERIC.fullmatch(bare) or _PACKED.fullmatch(bare) or _YEARLESS.fullmatch(bare)
        if match is None:
            certain[text] = _worded_day(bare)
        elif len(match[1]) == 4:
            certain[text] = _day(match.group(1, 3, 4), "ymd")
        else:
            spellings[match[2]][text] = match.group(1, 3, 4)
    choices = product(*(_readings(dates, order) for dates in spellings.values()))
    found = [
        pd.concat([pd.Series(certain), *choice]).rename(choice[0].name if choice else "ymd")
        for choice in islice(choices, _MOST_READINGS)
    ]
    # Two spellings that can mean the same day do.
    fewest_days = best(found, lambda days: -days.nunique())
    return sorted(fewest_days, key=lambda days: days.max() - days.min())


def _readings(dates: dict[str, tuple[str, ...]], order: str | None) -> list[Calendar]:
    """The orders that read the most dates, and of those any that has two days in some year."""

    def merit(days: Calendar) -> float:
        years = {date.fromordinal(int(day)).year for day in days.dropna()}
        return float(2 * days.count() - (len(years) == days.nunique() > 1))

    found = [
        pd.Series({text: _day(parts, each) for text, parts in dates.items()}, name=each)
        for each in ([order] if order else CHOICES["date_order"][0])
    ]
    return best(found, merit)


def _day(parts: tuple[str, ...], order: str) -> float:
    field = dict(zip(order, parts, strict=True))
    year = int(field["y"] or 0)
    try:
        year += 0 if year > 99 else 1900 if year > 68 else 2000
        return date(year, int(field["m"]), int(field["d"])).toordinal()
    except ValueError:
        return nan


def _worded_day(text: str) -> float:
    if _EXCEL_DAY.fullmatch(text):
        return _EXCEL_ZERO + int(text)
    if not (re.search(r"\d", text) and re.search(r"[A-Za-z]{3}", text)):
        return nan
    try:
        with warnings.catch_warnings(action="ignore"):
            return float(pd.Timestamp(text).toordinal())
    except (ValueError, OverflowError, NotImplementedError):
        return nan
