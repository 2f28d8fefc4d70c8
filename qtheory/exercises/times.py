"""How units of time are written: durations, their squares and rates.

>>> unit_in("calls per minute").power, unit_in("of an hour").seconds
(-1, 3600.0)
"""

import re
from dataclasses import dataclass
from decimal import Decimal

from qtheory.core.units import SECONDS_IN

_ABBREVIATIONS = {
    "microsecond": "mus us",
    "millisecond": "msec ms",
    "second": "secs sec s",
    "minute": "mins min m",
    "hour": "hrs hr h",
    "day": "d",
    "week": "wks wk",
    "year": "yrs yr",
}
_SECONDS_IN = {
    spelling: float(seconds)
    for unit, seconds in SECONDS_IN.items()
    for spelling in (f"{unit}s", unit, *_ABBREVIATIONS.get(unit, "").split())
}
_TIME = "|".join(_SECONDS_IN)
_EVERY = {"hourly": "hour", "daily": "day", "weekly": "week", "monthly": "month", "yearly": "year"}
#: How a unit is written, by the power of time in it. The first that fits is the one.
_UNITS = {
    -1: rf"(?:/|\b(?:per|each|every|(?<!of )(?:in )?an?) ) ?({_TIME})|({_TIME})\^\(?-1\)?",
    2: rf"square ({_TIME})|({_TIME})(?:\^\(?2\)?|²| squared)",
    1: rf"(?:^(?:(?!of |the )[a-z]+[ -])*?|\bin |\bof an? )({_TIME})",
}
KINDS = {2: "a squared time", 1: "a time", -1: "a rate", 0: "a plain number"}
NAMES_A_UNIT = re.compile(rf"(?i)(?:\b(?:in|in an?|per) |[a-z]{{3}}/)(?:{_TIME})\b")
_DURATION = rf"(\d+(?:\.\d+)?) ?({_TIME})(?![a-z])"


@dataclass(frozen=True)
class Unit:
    """The power of time in a unit, its size in seconds, and the words that are left."""

    power: int
    seconds: float
    rest: str


def other_units(unit: str) -> list[str]:
    """The units in which someone might have worked and forgotten to say so."""
    times = ("millisecond", "second", "minute", "hour", "day")
    spelling = {1: "{}s", -1: "per {}"}.get(unit_in(unit).power)
    return [spelling.format(time) for time in times] if spelling else []


def with_plain_times(text: str) -> str:
    """``text`` with each time or rate as one number and one unit."""
    text = re.sub(rf"(?i)^an? (?=(?:{_TIME})$)", "1 ", text)
    text = re.sub(rf"(?i)(\d/\d+) an? (?=(?:{_TIME})\b)", r"\1 ", text)  # Half an hour is no rate.
    return _in_one_unit(re.sub(rf"(?i)(?<=\d) 1(?=/(?:{_TIME})\b)", "", text))


def _in_one_unit(text: str) -> str:
    """With "1 h 30 min" as "90 min". In "0.5 h, 30 min" the second says the first again."""

    def joined(match: re.Match[str]) -> str:
        large, small = (_SECONDS_IN[match[i].lower()] for i in (2, 4))
        if "." in match[1] or float(match[3]) * small >= large or large == small:
            return match[0]
        return (
            f"{Decimal(match[1]) * Decimal(f'{large / small:.12g}') + Decimal(match[3])} {match[4]}"
        )

    pair = re.compile(rf"(?i)(?<![\d./^*-]){_DURATION},? ?(?:and )?{_DURATION}")
    while (shorter := pair.sub(joined, text, count=1)) != text:
        text = shorter
    return text


def unit_in(words: str) -> Unit:
    """The unit of time among some words, which has the power 0 if there is none."""
    for adverb, time in _EVERY.items():
        words = re.sub(rf"(?i)\b{adverb}\b", f"per {time}", words)
    for power, spelling in _UNITS.items():
        if found := re.search(rf"(?i)(?:(?<![a-z'])|(?=/))(?:{spelling})(?![a-z])", words):
            group = found.lastindex or 0
            seconds = _SECONDS_IN[found[group].lower()] ** power
            start = found.start(group) if power == 1 else found.start()
            return Unit(power, seconds, f"{words[:start]} {words[found.end() :]}".strip())
    return Unit(0, 1, words)
