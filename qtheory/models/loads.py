"""The one rule for whether a load fills its servers, and the message when it does.

Integers, Fractions and symbols are compared exactly. A load that has been through floats counts
as full when it is short only by rounding: 60 calls an hour of 180 seconds fill three agents,
although ``(60 / 3600) / (1 / 180)`` is a hair below 3.

>>> fills((60 / 3600) / (1 / 180), 3), fills(1 - 1e-12, 1)
(True, False)
"""

import math
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any

from qtheory.core.arithmetic import Formula, Number, Point, has_symbols, is_infinite, is_symbolic
from qtheory.core.display import format_number

#: 32 steps between floats. Each conversion of units, product or sum costs at most half of one.
ROUNDING = Fraction(1, 2**47)


def fills(load: Number, servers: float) -> bool:
    """Whether a load is provably at least the servers, or short of them only by rounding."""
    if is_infinite(servers):
        return False
    if is_infinite(load):
        return True
    return _reaches(_exact(load), int(servers), rounded=_is_rounded(load))


def overload(
    arrival_rate: Number, servers: float, *, service_rate: Number = 1, mean_service: Number = 1
) -> str | None:
    """The message for a station that cannot keep up, or None. Give a service rate or a mean.

    The arguments may be any kind of number, working values included.
    """
    if is_infinite(servers) or arrival_rate == 0:
        return None
    if is_infinite(mean_service):
        return "The mean service time is infinite, so no number of servers can keep up."
    inputs, servers = (arrival_rate, mean_service, service_rate), int(servers)
    rounded = any(map(_is_rounded, inputs))
    rate, mean, speed = map(_exact, inputs)
    load = rate * mean / speed
    # Multiplied out, a comparison of symbols need not know that the service rate is positive.
    forms = [(load, servers), (rate * mean, servers * speed)]
    if not any(_reaches(work, limit, rounded=rounded) for work, limit in forms):
        return None
    if is_symbolic(load) and (load := load.factor()).free_symbols:
        return (
            f"The offered load {load} is never below {servers}, the number of servers, "
            "so the line grows without end."
        )
    enough = math.floor(load / (1 - ROUNDING) if rounded else load) + 1
    remedy = f"at least {_shown(max(enough, servers + 1), digits=9)} servers"
    if not has_symbols(rate):
        remedy += f", or an arrival rate below {_shown(rate * servers / load)}"
    return (
        f"The offered load is {_shown(load)}, and {servers} server{'s' * (servers != 1)} can carry "
        f"only less than {servers}, so the line grows without end. A steady state needs {remedy}."
    )


def _reaches(work: Point, limit: Point, *, rounded: bool) -> bool:
    gaps = [work - limit, *([work - limit * (1 - ROUNDING)] if rounded else [])]
    return any(
        gap.is_nonnegative or gap.factor().is_nonnegative if is_symbolic(gap) else gap >= 0
        for gap in gaps
    )


def _is_rounded(value: Number) -> bool:
    if is_symbolic(value):
        return bool(value.has(sys.modules["sympy"].Float))
    return isinstance(value, float | Decimal)


def _exact(value: Any) -> Fraction | Formula:
    """The same number as a Fraction, or the same formula with no floats in it."""
    if not is_symbolic(value):
        return Fraction(value)
    sympy = sys.modules["sympy"]
    return value.xreplace({x: sympy.Rational(repr(float(x))) for x in value.atoms(sympy.Float)})


def _shown(value: Number, digits: int = 4) -> str:
    return format_number(float(min(value, 10**308)), digits)
