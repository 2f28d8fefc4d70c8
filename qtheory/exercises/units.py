"""Read a number with its unit, and convert it to the unit that the question asks for.

>>> read_quantity("1 h 30 min", "hours").value
1.5
"""

import re
from dataclasses import dataclass
from decimal import Decimal

from qtheory.core.units import SECONDS_IN
from qtheory.exercises.notation import standardize
from qtheory.exercises.parser import NUMBER, parse
from qtheory.exercises.verdict import Refused, Unclear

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
_RATE = re.compile(
    rf"(.*?)(?:(?:/|\b(?:per|an?|each)\b) ?({_TIME})|(?<![a-z])({_TIME})\^\(?-1\)?)", re.IGNORECASE
)
_DURATION = re.compile(rf"(.*?)(?<![a-z])({_TIME})", re.IGNORECASE)
_SQUARED = re.compile(
    rf"(.*?)(?<![a-z])(?:square ({_TIME})|({_TIME})(?:\^\(?2\)?|²| squared))", re.IGNORECASE
)
_DURATION_PART = rf"(\d+(?:\.\d+)?) ?({_TIME})(?![a-z])[ ,]*(?:and )?"
_PERCENT = r"(?i) ?(?:per ?cent|%)"
# Otherwise the "an" of "half an hour" would be read as in "4 an hour".
_IN_WORDS = {
    "(?:a |one )?half(?: an?)?": "1/2",
    "(?:a |one )?quarter": "1/4",
    # Anywhere else, "a" is the offered load or an option's letter.
    f"an?(?= (?:{_TIME})$)|one": "1",
}
_HEADCOUNTS = ("customers", "people", "persons", "jobs", "servers")


@dataclass(frozen=True)
class Quantity:
    """What was typed, in the question's unit.

    ``digits`` counts the significant digits of a plain decimal, and ``last_place`` is the worth
    of the last of them. Both are 0 for a calculation, such as 2/3.
    """

    value: float
    digits: int = 0
    last_place: float = 0
    has_unit: bool = False


def read_quantity(text: str, unit: str) -> Quantity:
    """The quantity that ``text`` spells. A bare number is taken to be in ``unit``."""
    text = re.sub(_PERCENT, "" if re.fullmatch(_PERCENT, unit) else "%", standardize(text))
    text = re.sub(r"(?i) of an? ", " ", text)
    for words, number in _IN_WORDS.items():
        text = re.sub(rf"(?i)^(?:{words})\b", number, text)
    wanted_label, wanted_power, wanted_scale = _split(unit)
    if wanted_power == 1:
        if re.fullmatch(r"\d+(:\d\d)+", text):
            raise Unclear("Is that hours and minutes, or minutes and seconds? Write 1 h 30 min.")
        if re.fullmatch(rf"(?:{_DURATION_PART}){{2,}}", text, re.IGNORECASE):
            parts = re.findall(_DURATION_PART, text, re.IGNORECASE)
            seconds = sum(float(count) * _SECONDS_IN[name.lower()] for count, name in parts)
            return Quantity(seconds / wanted_scale, has_unit=True)
    number, power, scale = _split(text)
    if power and power != wanted_power:
        kinds = {2: "a squared time", 1: "a time", -1: "a rate", 0: "a plain number"}
        raise Refused(f"That is {kinds[power]}, and the question asks for {kinds[wanted_power]}.")
    if wanted_power == 1 and "%" in number:
        raise Refused("That is a percentage, and the question asks for a time.")
    factor = scale / wanted_scale if power else 1
    return _measured(_unlabelled(number, wanted_label), factor, has_unit=bool(power))


def other_units(unit: str) -> list[str]:
    """The units in which someone might have worked and forgotten to say so."""
    times = ("millisecond", "second", "minute", "hour", "day")
    spelling = {1: "{}s", -1: "per {}"}.get(_split(unit)[1])
    return [spelling.format(time) for time in times] if spelling else []


def _split(text: str) -> tuple[str, int, float]:
    """What precedes a unit of time, the power of time in that unit, and its size in seconds."""
    if rate := _RATE.fullmatch(text):
        return rate[1].strip(), -1, 1 / _SECONDS_IN[(rate[2] or rate[3]).lower()]
    if squared := _SQUARED.fullmatch(text):
        return squared[1].strip(), 2, _SECONDS_IN[(squared[2] or squared[3]).lower()] ** 2
    if duration := _DURATION.fullmatch(text):
        return duration[1].strip(), 1, _SECONDS_IN[duration[2].lower()]
    return text, 0, 1


def _unlabelled(number: str, label: str) -> str:
    """``number`` without the name of what is counted, which may be cut short: W for watts."""
    for name in (label, *_HEADCOUNTS):
        for length in range(len(name), 0, -1):
            if found := re.search(rf"(?i)(?<=[\d)]) ?{re.escape(name[:length])}$", number):
                return number[: found.start()]
    return number


def _measured(number: str, factor: float, *, has_unit: bool) -> Quantity:
    number = re.sub(r"^(\d+) (\d+/\d+)$", r"\1+\2", number)
    number = re.sub(r"^(\S+) in (\S+)$", r"\1/\2", number)
    value = parse(number)({}) * factor
    plain = re.sub(r" ?\* ?10\^\(?([-+]?\d+)\)?", r"e\1", number.removesuffix("%"))
    if value == 0 or not re.fullmatch(rf"[-+]?{NUMBER}", plain) or len(plain) > 20:
        return Quantity(value, has_unit=has_unit)
    digits = Decimal(plain).as_tuple().digits
    return Quantity(value, len(digits), abs(value) / int("".join(map(str, digits))), has_unit)
