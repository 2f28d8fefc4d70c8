"""The units of time, each with its exact length.

>>> SECONDS_IN["day"] / SECONDS_IN["minute"]
Fraction(1440, 1)
"""

from fractions import Fraction

_DAY = Fraction(86_400)

#: A year has 365 days, and a month is a twelfth of it.
SECONDS_IN = {
    "microsecond": Fraction(1, 1_000_000),
    "millisecond": Fraction(1, 1000),
    "second": Fraction(1),
    "minute": Fraction(60),
    "hour": Fraction(3600),
    "day": _DAY,
    "week": 7 * _DAY,
    "month": 365 * _DAY / 12,
    "year": 365 * _DAY,
}
