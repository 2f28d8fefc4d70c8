"""Rates and mean times in everyday units, converted exactly."""

from fractions import Fraction

from qtheory.core.units import SECONDS_IN

_OFFERED = ("second", "minute", "hour", "day")
TIME_UNITS = [f"{unit}s" for unit in _OFFERED]
RATE_UNITS = [f"per {unit}" for unit in _OFFERED]


def mean_seconds(value: float, unit: str) -> Fraction:
    """The mean time that a rate or a time stands for, reading the number as it was typed.

    >>> mean_seconds(3, "per hour"), mean_seconds(0.1, "minutes apart")
    (Fraction(1200, 1), Fraction(6, 1))
    """
    number = Fraction(str(value))
    if unit in RATE_UNITS:
        return SECONDS_IN[unit.removeprefix("per ")] / number
    return SECONDS_IN[unit.split()[0].removesuffix("s")] * number
