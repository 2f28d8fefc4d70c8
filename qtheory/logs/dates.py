"""The ways in which the dates of a file can be read."""

import re
import warnings
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from itertools import islice, product
from math import isnan, nan

import pandas as pd

from qtheory.logs.options import CHOICES

#: The day number of each date's text, or NaN.
Calendar = dict[str, float]

_CLOCK = re.compile(r"[T ]+\d{1,2}:\d\d.*")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +(?=\d+[./-]\d)", re.IGNORECASE)
_NUMERIC = re.compile(r"(\d{1,4})([./ 年-]) ?(\d\d?)[./ 月-] ?(\d{1,4})[.日]?")
_PACKED = re.compile(r"((?:19|20)\d\d(?=[01]\d[0-3])|\d\d)()(\d\d)(\d\d|\d{4})")
_YEARLESS = re.compile(r"(\d\d?)([./])(\d\d?)\.?()")
_EXCEL_DAY = re.compile(r"[2-6]\d{4}")
_EXCEL_ZERO = date(1899, 12, 30).toordinal()
_MOST_READINGS = 9


def calendars(texts: Iterable[str], order: str | None) -> list[tuple[str, Calendar]]:
    """The sensible readings of the dates, each with its order of day, month and year.

    A column may mix spellings, each with an order of its own. The most compact reading is first.
    """
    certain: Calendar = {}
    spellings: dict[str, dict[str, tuple[str, str, str]]] = defaultdict(dict)
    for text in dict.fromkeys(texts):
        bare = _WEEKDAY.sub("", _CLOCK.sub("", text))
        match = _NUMERIC.fullmatch(bare) or _PACKED.fullmatch(bare) or _YEARLESS.fullmatch(bare)
        if match is None:
            certain[text] = _worded_day(bare)
        elif len(match[1]) == 4:
            certain[text] = _day((match[1], match[3], match[4]), "ymd")
        else:
            spellings[match[2]][text] = match[1], match[3], match[4]
    choices = [_readings(dates, order) for dates in spellings.values()]
    found = [
        (
            next((each for each, _ in choice), "ymd"),
            certain | {text: day for _, days in choice for text, day in days.items()},
        )
        for choice in islice(product(*choices), _MOST_READINGS)
    ]
    # Two spellings that can mean the same day do.
    fewest = min(len(_known(calendar)) for _, calendar in found)
    kept = [reading for reading in found if len(_known(reading[1])) == fewest]
    return sorted(kept, key=lambda reading: _span(reading[1]))


def _readings(
    dates: dict[str, tuple[str, str, str]], order: str | None
) -> list[tuple[str, Calendar]]:
    orders = [order] if order else CHOICES["date_order"][0]
    found = [(each, {text: _day(parts, each) for text, parts in dates.items()}) for each in orders]

    def faults(calendar: Calendar) -> tuple[int, bool]:
        days = _known(calendar)
        yearly = len({date.fromordinal(int(day)).year for day in days}) == len(days) > 1
        return sum(map(isnan, calendar.values())), yearly

    fewest = min(faults(calendar) for _, calendar in found)
    return [reading for reading in found if faults(reading[1]) == fewest]


def _day(parts: tuple[str, str, str], order: str) -> float:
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


def _known(calendar: Calendar) -> set[float]:
    return {day for day in calendar.values() if not isnan(day)}


def _span(calendar: Calendar) -> float:
    days = _known(calendar) or {0}
    return max(days) - min(days)
