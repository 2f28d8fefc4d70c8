"""Checks on arguments. Each returns the value in a standard form or raises a ValueError naming it.

>>> positive("service_rate", -1)
Traceback (most recent call last):
ValueError: service_rate must be above 0, not -1
"""

import math
import numbers
import reprlib
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from qtheory.core import containers
from qtheory.core.arithmetic import Number, Working, has_symbols, is_infinite, is_symbolic, surely

T = TypeVar("T")

#: The most servers, places or states that any model takes.
MAX_SIZE = 1_000_000
#: How far probabilities may miss a sum of 1, as three thirds typed to nine places do.
SUM_TOLERANCE = 1e-9


def real(name: str, value: Any, *, infinite: bool = False) -> Number:
    """An int, float, Fraction or SymPy expression, finite unless ``infinite`` is set."""
    if type(value) is int or (type(value) is float and math.isfinite(value)):
        return value
    number: float | None = None
    containers.refuse_clock_values(name, value)
    if getattr(value, "ndim", None) == 0:
        value = containers.plain(name, value)
    if isinstance(value, bool) or getattr(value, "is_Matrix", False):
        pass
    elif is_symbolic(value):
        formula: Working = value
        if has_symbols(value) and hasattr(value, "as_coeff_Mul"):
            return formula
        if value.is_real or (infinite and value.is_extended_real):
            return formula
    elif isinstance(value, numbers.Integral):
        return int(value)
    elif isinstance(value, Fraction):
        return value
    elif isinstance(value, numbers.Real | Decimal):
        number = float(value)
    if number is None or math.isnan(number) or (math.isinf(number) and not infinite):
        kind = "a number" if infinite else "a finite number"
        if number is None and hasattr(value, "standard_error"):
            raise ValueError(f"{name} must be a plain number: add .value to this estimate")
        raise ValueError(f"{name} must be {kind}, not {reprlib.repr(value)}")
    return number


def positive(name: str, value: Any) -> Number:
    """A finite number above zero."""
    number = real(name, value)
    if surely(number <= 0):
        raise ValueError(f"{name} must be above 0, not {number}")
    return number


def non_negative(name: str, value: Any) -> Number:
    """A finite number, zero or above."""
    number = real(name, value)
    if surely(number < 0):
        raise ValueError(f"{name} must be 0 or more, not {number}")
    return number


def probability(name: str, value: Any) -> Number:
    """A number from 0 to 1."""
    number = real(name, value)
    if surely(number < 0) or surely(number > 1):
        raise ValueError(f"{name} must be between 0 and 1, not {number}")
    return number


def whole(name: str, value: Any, *, least: int = 1, most: int = MAX_SIZE) -> int:
    """A whole number from ``least`` to ``most``. 3.0 counts as one, 3.01 does not."""
    if value is None or (isinstance(value, float) and math.isinf(value)):
        raise ValueError(f"{name} must be a finite whole number, not {value}")
    number = real(name, value)
    if has_symbols(number):
        raise ValueError(f"{name} must be a whole number, not a symbol: give {number} a value")
    if surely(number > int(number)) or surely(number < int(number)):
        raise ValueError(f"{name} must be a whole number, not {number}")
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    if number > most:
        raise ValueError(f"{name} is limited to {most:,}")
    return int(number)


def server_count(name: str, value: Any) -> float:
    """A whole number of servers, or ``math.inf`` for self-service."""
    return math.inf if is_infinite(real(name, value, infinite=True)) else whole(name, value)


def listed(
    name: str,
    values: Any,
    check: Callable[[str, Any], T],
    *,
    count: int | None = None,
    one_for: str = "",
) -> tuple[T, ...]:
    """One or more entries, in order, that each pass ``check``.

    If there have to be ``count`` of them, ``one_for`` gives the reason, such as "each station".
    Any container with an order will do: a list, a generator, an array, a Series, or a table or
    matrix of one column.
    """
    found = containers.entries(name, values)
    if count is not None and len(found) != count:
        wanted = f"{count} {'entry' if count == 1 else 'entries'}"
        reason = f": one for {one_for}" if one_for else ""
        raise ValueError(f"{name} must have {wanted}, not {len(found)}{reason}")
    if not found:
        raise ValueError(f"{name} must hold at least one entry")
    return tuple(check(f"{name}[{i}]", value) for i, value in enumerate(found))


def nearly_one(total: Number) -> bool:
    """Whether a sum of probabilities is known to be within ``SUM_TOLERANCE`` of 1."""
    # A sum that is off by just the tolerance is in, whichever way its own rounding fell.
    reach = SUM_TOLERANCE + 1e-15
    return surely(total - 1 <= reach) and surely(1 - total <= reach)


def shares(name: str, values: Any) -> tuple[Number, ...]:
    """Probabilities that add up to 1, but for rounding."""
    checked = listed(name, values, probability)
    total = sum(checked)
    if not has_symbols(total) and not nearly_one(total):
        raise ValueError(f"{name} must add up to 1, not {total}")
    return checked
