"""Lengths of time and rates in the units that a person would choose.

>>> length(5400, "seconds"), rate(2.09e-4, "seconds"), length(0.25, None)
('90 minutes', '18.1 per day', '0.25 time units')
"""

import math

from qtheory.core.display import format_number
from qtheory.logs.options import DAY, HOUR, UNITS

_UNKNOWN = "time units"
# A unit is used from this many seconds on.
_USED_FROM = {
    "days": 2 * DAY,
    "hours": 2 * HOUR,
    "minutes": 120,
    "seconds": 1,
    "milliseconds": 1e-5,
    "microseconds": 0,
}
# Each divides a day, so that periods of these lengths start at the same times every day.
_ROUND_SECONDS = [
    *(count * unit for unit in (1, 60) for count in (1, 2, 5, 10, 15, 30)),
    *(count * HOUR for count in (1, 2, 3, 4, 6, 12, 24)),
]


def length_unit(value: float, unit: str | None) -> tuple[float, str]:
    """The unit that suits a length: what to multiply by, and its name."""
    if unit is None or not value:
        return 1.0, unit or _UNKNOWN
    name = next(name for name, least in _USED_FROM.items() if abs(value) * UNITS[unit] >= least)
    return UNITS[unit] / UNITS[name], name


def rate_unit(value: float, unit: str | None) -> tuple[float, str]:
    """The same for a rate."""
    if unit is None:
        return 1.0, "per time unit"
    name = next(
        (each for each in ("seconds", "hours") if value * UNITS[each] >= UNITS[unit]), "days"
    )
    return UNITS[name] / UNITS[unit], f"per {name.removesuffix('s')}"


def figure(value: float) -> str:
    """Three digits, as many as a log can bear."""
    return format_number(value, 3)


def length(value: float, unit: str | None) -> str:
    """A length of time, with its unit."""
    factor, name = length_unit(value, unit)
    number = figure(value * factor)
    return f"{number} {name.removesuffix('s') if number == '1' else name}"


def between(low: float, high: float, unit: str | None) -> str:
    """Two lengths in one unit."""
    factor, name = length_unit(high, unit)
    return f"{figure(low * factor)} to {figure(high * factor)} {name}"


def rate(value: float, unit: str | None) -> str:
    """A rate, with its unit."""
    factor, name = rate_unit(value, unit)
    return f"{figure(value * factor)} {name}"


def round_length(least: float, unit: str | None) -> float:
    """The shortest round length from ``least`` on, such as 15 minutes or 200 milliseconds."""
    seconds = UNITS[unit] if unit else 1.0
    wanted = least * seconds * (1 - 1e-9)
    if unit and 1 <= wanted <= DAY:
        return next(each for each in _ROUND_SECONDS if each >= wanted) / seconds
    base = DAY if unit and wanted > DAY else 1.0
    power = base * 10.0 ** math.floor(math.log10(wanted / base))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= wanted) / seconds


def time_of_day(seconds: float, step: float) -> str:
    """A clock time, as finely as moments ``step`` apart need.

    >>> time_of_day(DAY + 9.5 * HOUR, 60), time_of_day(61.5, 0.5)
    ('09:30', '00:01:01.500')
    """
    minutes, rest = divmod(round(seconds, 3) % DAY, 60)
    text = f"{minutes // 60:02.0f}:{minutes % 60:02.0f}"
    return text if step >= 60 else f"{text}:{int(rest):02}" if step >= 1 else f"{text}:{rest:06.3f}"


def servers(count: int) -> str:
    """A number of servers."""
    return f"{count:,} server{'s' * (count != 1)}"
