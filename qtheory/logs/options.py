"""What a reader can say about a log. Both ``read_log`` and the command go by these tables."""

from dataclasses import dataclass

from qtheory.core import validation
from qtheory.core.units import SECONDS_IN

#: What each kind of column holds.
ROLES = {
    "arrival": "the moment of arrival",
    "start": "the moment that service starts",
    "end": "the moment that service ends",
    "wait": "the length of the wait",
    "service": "the length of service",
    "date": "the date, if it has a column of its own",
}
#: Seconds in each unit that a log may be in.
UNITS = {
    f"{unit}s": float(SECONDS_IN[unit])
    for unit in ("microsecond", "millisecond", "second", "minute", "hour", "day")
}
#: The options that settle an ambiguity: their values, and what they say.
CHOICES = {
    "unit": (
        tuple(UNITS),
        "the unit of plain numbers, and of the first part of a length like 2:30",
    ),
    "date_order": (("dmy", "mdy", "ymd"), "how to read a date like 01/02/03"),
    "decimal": (("point", "comma"), "the decimal mark, for numbers like 1,234"),
    "times": (("clock", "numbers"), "whether 9.05 and 0905 are clock times"),
    "days": (("one", "many"), "whether undated clock times that start again are a new day"),
}


@dataclass(frozen=True, kw_only=True)
class Options:
    """The arguments of ``read_log`` that say how to read the cells, checked."""

    names: dict[str, str]
    unit: str | None
    date_order: str | None
    decimal: str | None
    times: str | None
    days: str | None
    gap: float | None

    def __post_init__(self) -> None:
        for role, name in self.names.items():
            if not isinstance(name, str) or not name.strip():
                raise ValueError(f"{role} must be the name of a column, not {name!r}")
        for option, (values, _) in CHOICES.items():
            if (value := getattr(self, option)) is not None and value not in values:
                raise ValueError(f"{option} must be one of {', '.join(values)}; not {value!r}")
        if self.gap is not None and validation.real("gap", self.gap, infinite=True) <= 0:
            raise ValueError(f"gap must be above 0, not {self.gap}")


def flag(option: str) -> str:
    """An argument of ``read_log`` as the command spells it."""
    return "--" + option.replace("_", "-")


def ambiguous(cause: str, option: str, *values: str) -> ValueError:
    """The error for a file that can be read in several ways, naming the option that settles it."""
    values = values or CHOICES[option][0]
    spelt = " or ".join(f"{flag(option)} {value}" for value in values)
    return ValueError(f'{cause}. Settle it with {spelt} (in Python, {option}="{values[0]}").')


def quoted(text: str) -> str:
    """Text from a file, made short and safe to print in a terminal."""
    shown = "".join(c if c.isprintable() else "\ufffd" for c in text[:60])
    return f'"{shown}{"…" if len(text) > 60 else ""}"'
