"""One formula, three kinds of number.

A formula is written once, with ordinary operators. Its inputs are *lifted* into a working type,
and its result is *lowered* into the type that the caller used:

=========  ==========================  ==================
Inputs     Working type                Result
=========  ==========================  ==================
floats     Decimal, 60 digits          float
Fractions  Fraction                    Fraction
SymPy      SymPy                       SymPy expression
=========  ==========================  ==================

Decimals have room for 100000! and digits to spare for ``1 - rho``, so the textbook form of a
formula is also an accurate one. They need the context that :func:`precise` sets up.

>>> arithmetic = Arithmetic.of(Fraction(2), 3)
>>> arithmetic.lower(arithmetic.lift(2) / arithmetic.lift(3))
Fraction(2, 3)
"""

import decimal
import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from typing import Any, TypeAlias

# A float, a Fraction or a SymPy expression; between lift and lower, also a Decimal.
Number: TypeAlias = Any

_CONTEXT = decimal.Context(prec=60, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
_SERIES_BELOW = Decimal("1e-20")


@contextmanager
def precise() -> Iterator[None]:
    """Run a block, or a decorated function, at the working precision of lifted floats."""
    with decimal.localcontext(_CONTEXT):
        yield


def is_symbolic(value: object) -> bool:
    """Whether ``value`` belongs to SymPy, found out without importing it."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def has_symbols(value: object) -> bool:
    """Whether ``value`` is a formula with an unknown in it, and so no float can stand for it."""
    return bool(getattr(value, "free_symbols", None))


def to_float(value: Number) -> float:
    """A number for a method that has no formula to offer."""
    if has_symbols(value):
        names = ", ".join(sorted(map(str, value.free_symbols)))
        raise ValueError(
            f"This has no formula and needs numbers: give the symbols values ({names})"
        )
    return float(value)


def surely(comparison: Any) -> bool:
    """Whether a comparison is known to hold. One that SymPy cannot decide is not."""
    try:
        return bool(comparison)
    except TypeError:
        return False


def is_infinite(value: Number) -> bool:
    """Whether ``value`` is positive infinity, in any of the kinds of number."""
    return bool(value == math.inf)


class Arithmetic(Enum):
    """The kind of number that a calculation is carried out in."""

    FLOAT = "floats"
    EXACT = "Fractions"
    SYMBOLIC = "SymPy expressions"

    @classmethod
    def of(cls, *values: Number) -> "Arithmetic":
        """The arithmetic that these inputs ask for. Integers go along with the others."""
        if any(map(is_symbolic, values)):
            return cls.SYMBOLIC
        rounded = any(isinstance(value, float) for value in values)
        if not rounded and any(isinstance(value, Fraction) for value in values):
            return cls.EXACT
        return cls.FLOAT

    def lift(self, value: Number) -> Number:
        """Turn an input, or a working value of a narrower arithmetic, into a working value."""
        if self is Arithmetic.SYMBOLIC:
            import sympy

            return sympy.sympify(float(value) if isinstance(value, Decimal) else value, strict=True)
        if self is Arithmetic.EXACT:
            return value if is_infinite(value) else Fraction(value)
        if isinstance(value, Fraction):
            return _CONTEXT.divide(value.numerator, value.denominator)
        return _CONTEXT.create_decimal(to_float(value) if is_symbolic(value) else value)

    def lower(self, value: Number) -> Number:
        """Turn a working value into a result."""
        if self is Arithmetic.SYMBOLIC:
            formula = self.lift(value)
            return formula.factor() if formula.is_rational_function() else formula
        return self.lift(value) if self is Arithmetic.EXACT else float(value)

    @property
    def transcendental(self) -> "Arithmetic":
        """The arithmetic for formulas with an exponential, which no Fraction can hold."""
        return Arithmetic.FLOAT if self is Arithmetic.EXACT else self


def exp(x: Number) -> Number:
    """The exponential of a Decimal or a SymPy expression."""
    return sys.modules["sympy"].exp(x) if is_symbolic(x) else x.exp()


def log(x: Number) -> Number:
    """The natural logarithm of a Decimal or a SymPy expression."""
    return sys.modules["sympy"].log(x) if is_symbolic(x) else x.ln()


def expm1(x: Number) -> Number:
    """``exp(x) - 1`` of a Decimal or a SymPy expression, accurate however small ``x`` is."""
    if not is_symbolic(x) and abs(x) < _SERIES_BELOW:
        return x + x * x / 2
    return exp(x) - 1
