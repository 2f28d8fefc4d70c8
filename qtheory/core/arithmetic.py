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

For mypy, an input is a ``Number``, a lifted value is ``Working`` and a lowered one is a ``Result``.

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
from typing import Any, Protocol, SupportsFloat, TypeAlias, TypeGuard, TypeVar


class Working(Protocol):
    """What a formula may do with a lifted value, whichever of the three kinds it is."""

    def __add__(self, other: "Number | Decimal", /) -> "Working": ...
    def __radd__(self, other: "Number | Decimal", /) -> "Working": ...
    def __sub__(self, other: "Number | Decimal", /) -> "Working": ...
    def __rsub__(self, other: "Number | Decimal", /) -> "Working": ...
    def __mul__(self, other: "Number | Decimal", /) -> "Working": ...
    def __rmul__(self, other: "Number | Decimal", /) -> "Working": ...
    def __truediv__(self, other: "Number | Decimal", /) -> "Working": ...
    def __rtruediv__(self, other: "Number | Decimal", /) -> "Working": ...
    def __pow__(self, other: "Number | Decimal", /) -> "Working": ...
    def __rpow__(self, other: "Number | Decimal", /) -> "Working": ...
    def __lt__(self, other: "Number | Decimal", /) -> bool: ...
    def __le__(self, other: "Number | Decimal", /) -> bool: ...
    def __gt__(self, other: "Number | Decimal", /) -> bool: ...
    def __ge__(self, other: "Number | Decimal", /) -> bool: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __neg__(self) -> "Working": ...
    def __abs__(self) -> "Working": ...
    def __float__(self) -> float: ...
    def __int__(self) -> int: ...


#: A SymPy expression. SymPy ships no types, so this is where checking stops.
Formula: TypeAlias = Any
#: What a user passes in, or a working value. A SymPy expression counts as the latter.
Number: TypeAlias = float | Fraction | Working
#: What a user gets back: a float, unless exact inputs made it a Fraction or a formula.
Result: TypeAlias = float | Formula
#: Where a distribution is evaluated, once the argument has been checked.
Point: TypeAlias = float | Formula
Count: TypeAlias = int | Formula

W = TypeVar("W", Working, Decimal)

_CONTEXT = decimal.Context(prec=60, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
_SERIES_BELOW = Decimal("1e-20")


@contextmanager
def precise() -> Iterator[None]:
    """Run a block, or a decorated function, at the working precision of lifted floats."""
    with decimal.localcontext(_CONTEXT):
        yield


def is_symbolic(value: object) -> TypeGuard[Formula]:
    """Whether ``value`` belongs to SymPy, found out without importing it."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def has_symbols(value: object) -> TypeGuard[Formula]:
    """Whether ``value`` is a formula with an unknown in it, and so no float can stand for it."""
    return bool(getattr(value, "free_symbols", None))


def to_float(value: SupportsFloat) -> float:
    """A number for a method that has no formula to offer."""
    if has_symbols(value):
        names = ", ".join(sorted(map(str, value.free_symbols)))
        raise ValueError(
            f"This has no formula and needs numbers: give the symbols values ({names})"
        )
    return float(value)


def to_decimal(value: Any) -> Decimal:
    """A number, or its digits, at working precision: for a method that needs Decimal's own."""
    if isinstance(value, Fraction):
        return _CONTEXT.divide(value.numerator, value.denominator)
    return _CONTEXT.create_decimal(to_float(value) if is_symbolic(value) else value)


def surely(comparison: object) -> bool:
    """Whether a comparison is known to hold. One that SymPy cannot decide is not."""
    try:
        return bool(comparison)
    except TypeError:
        return False


def is_infinite(value: SupportsFloat) -> bool:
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

    def lift(self, value: Number | Decimal) -> Working:
        """Turn an input, or a working value of a narrower arithmetic, into a working value."""
        lifted: Working = self._lifted(value)
        return lifted

    def _lifted(self, value: Any) -> Any:
        """Untyped, as each kind takes part only in arithmetic with its own kind and integers."""
        if self is Arithmetic.SYMBOLIC:
            import sympy

            return sympy.sympify(float(value) if isinstance(value, Decimal) else value, strict=True)
        if self is Arithmetic.EXACT:
            return value if is_infinite(value) else Fraction(value)
        return to_decimal(value)

    def lower(self, value: Number | Decimal) -> Result:
        """Turn a working value into a result."""
        if self is Arithmetic.SYMBOLIC:
            formula = self._lifted(value)
            return formula.factor() if formula.is_rational_function() else formula
        return self._lifted(value) if self is Arithmetic.EXACT else float(value)

    @property
    def transcendental(self) -> "Arithmetic":
        """The arithmetic for formulas with an exponential, which no Fraction can hold."""
        return Arithmetic.FLOAT if self is Arithmetic.EXACT else self


def exp(x: W) -> W:
    """The exponential of a Decimal or a SymPy expression."""
    if isinstance(x, Decimal):
        return x.exp()
    formula: W = sys.modules["sympy"].exp(x)
    return formula


def log(x: W) -> W:
    """The natural logarithm of a Decimal or a SymPy expression."""
    if isinstance(x, Decimal):
        return x.ln()
    formula: W = sys.modules["sympy"].log(x)
    return formula


def expm1(x: W) -> W:
    """``exp(x) - 1`` of a Decimal or a SymPy expression, accurate however small ``x`` is."""
    if not is_symbolic(x) and abs(x) < _SERIES_BELOW:
        return x + x * x / 2
    return exp(x) - 1
