"""What a reader can say about a log, and how to ask for it when a file has several readings."""

import os
import re
import shlex
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from qtheory.core import validation
from qtheory.core.units import SECONDS_IN
from qtheory.tables.question import QuestionError

#: What each kind of column holds.
ROLES = {
    "arrival": "the moment of arrival",
    "start": "the moment that service starts",
    "end": "the moment that service ends",
    "wait": "the length of the wait",
    "service": "the length of service",
    "interarrival": "the gap since the arrival before",
    "date": "the date, if it has a column of its own",
    "outcome": "whether the customer was served",
    "spell": "a label for each spell of watching",
}
MOMENTS, LENGTHS = ("arrival", "start", "end"), ("wait", "service")
LABELS = ("date", "outcome", "spell")
#: Seconds in each unit that a log may be in.
UNITS = {
    f"{unit}s": float(SECONDS_IN[unit])
    for unit in ("microsecond", "millisecond", "second", "minute", "hour", "day")
}
HOUR, DAY = UNITS["hours"], UNITS["days"]
#: The options that settle an ambiguity: their values, and what they say.
CHOICES = {
    "unit": (tuple(UNITS), "the unit of plain numbers, and of the 2 in a length like 2:30"),
    "date_order": (("dmy", "mdy", "ymd"), "how to read a date like 01/02/03"),
    "decimal": (("point", "comma"), "the decimal mark, for numbers like 1,234"),
    "times": (("clock", "numbers"), "whether 9.05 and 0905 are clock times"),
    "days": (("one", "many"), "whether undated clock times that start again are a new day"),
}
#: In a suggested command, a value that fails until the user replaces it.
PLACEHOLDER = "CHOOSE"
_Reading = TypeVar("_Reading")
_HOURS = re.compile(r"(\d\d?)(?::([0-5]\d))? ?[-–] ?(\d\d?)(?::([0-5]\d))?")


class Options:
    """The arguments of ``read_log``, checked. ``given`` is those that are not None."""

    def __init__(self, arguments: Mapping[str, Any]) -> None:
        self.given = given = {name: value for name, value in arguments.items() if value is not None}
        self.path: str = os.fspath(given.pop("path"))
        self.names: dict[str, str] = {role: given[role] for role in ROLES if role in given}
        for role, name in self.names.items():
            if not isinstance(name, str):
                raise ValueError(f"{role} must be the name of a column, not {name!r}")
        for option, (values, _) in CHOICES.items():
            if (value := given.get(option)) is not None and value not in values:
                raise ValueError(f"{option} must be one of {', '.join(values)}; not {value!r}")
        self.unit, self.date_order, self.decimal, self.times, self.days = map(given.get, CHOICES)
        self.sheet, self.served = (_several(given.get(name, ())) for name in ("sheet", "served"))
        self.gap: float | None = given.get("gap")
        if self.gap is not None and validation.real("gap", self.gap, infinite=True) <= 0:
            raise ValueError(f"gap must be above 0, not {self.gap}")
        self.hours = _hours(given["hours"]) if "hours" in given else None
        self.servers = validation.whole("servers", given["servers"]) if "servers" in given else None

    def updated(self, answer: Mapping[str, str | None]) -> "Options":
        """These options with the answer to a question."""
        return Options({"path": self.path, **self.given, **answer})

    def offers(
        self, readings: Sequence[Mapping[str, str | None]], undecided: Iterable[str] = ()
    ) -> list[str]:
        """The commands for each reading of the columns, under its meaning if there are several."""
        lines = []
        for reading in readings:
            if len(readings) > 1:
                held = (f"{quoted(name)} is {ROLES[r]}" for r, name in reading.items() if name)
                lines.append(f"If {', and '.join(held)}:")
            lines += self.updated(reading)._commands(undecided)
        return lines

    def _commands(self, undecided: Iterable[str]) -> list[str]:
        """The command and the call that read the file with these options, each safe to paste."""
        given = self.given | dict.fromkeys(undecided, PLACEHOLDER)
        words = ["qtheory", "analyze", f"./{self.path}" if self.path.startswith("-") else self.path]
        for name, values in given.items():
            for value in _several(values):
                # Names match whatever their punctuation, so a space can stand for a control code.
                text = "".join(c if c.isprintable() else " " for c in value)
                words += [f"{flag(name)}={text}"] if text.startswith("-") else [flag(name), text]
        arguments = "".join(f", {name}={value!r}" for name, value in given.items())
        call = f"qt.read_log({self.path!r}{arguments})".replace("gap=inf", 'gap=float("inf")')
        return [f"  {shlex.join(words)}", f"  {call}"]


def _several(value: object) -> list[str]:
    return list(map(str, value if isinstance(value, (list, tuple)) else [value]))


def _hours(text: object) -> tuple[float, float]:
    """The second of the day at which a range begins, and its length."""
    if match := _HOURS.fullmatch(str(text).strip()):
        begin, end = (int(match[i]) * HOUR + int(match[i + 1] or 0) * 60 for i in (1, 3))
        if begin != end and max(begin, end) <= DAY:
            return begin, (end - begin) % DAY or DAY
    raise ValueError(f'hours must be a range such as "9-12" or "22:30-6", not {text!r}')


def flag(option: str) -> str:
    """An argument of ``read_log`` as the command spells it."""
    return "--" + option.replace("_", "-")


def best(
    readings: Iterable[_Reading], merit: Callable[[_Reading], float], margin: float = 0
) -> list[_Reading]:
    """All the readings within a margin of the highest merit, the best first."""
    rated = sorted(((round(merit(each), 9), each) for each in readings), key=lambda pair: -pair[0])
    return [reading for rating, reading in rated if rating >= rated[0][0] - margin]


def ambiguous(cause: str, option: str, *values: str) -> QuestionError:
    """The error for a file that can be read in several ways, naming the option that settles it."""
    values = values or CHOICES[option][0]
    spelt = " or ".join(f"{flag(option)} {value}" for value in values)
    return QuestionError(f"{cause}. Settle it with {spelt}.", {option: values[0]}, undecided=option)


def listing(texts: Iterable[str], most: int = 12) -> str:
    """Some texts from a file, quoted."""
    shown = [quoted(text) for text in texts if text]
    return ", ".join(shown[:most]) + (", …" if len(shown) > most else "")


def quoted(text: str) -> str:
    """Text from a file, made short and safe to print in a terminal."""
    shown = "".join(c if c.isprintable() else "\ufffd" for c in text[:60])
    return f'"{shown}{"…" if len(text) > 60 else ""}"'
