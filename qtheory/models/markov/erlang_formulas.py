"""Erlang's two formulas, fast enough to search with."""

import math
from typing import Any

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, Result
from qtheory.core.elementwise import elementwise
from qtheory.core.errors import UnstableQueueError
from qtheory.models.birth_death.chain import check_state_count
from qtheory.models.loads import overload


def erlang_b(load: Any, servers: Any) -> Any:
    """The share of arrivals lost when ``servers`` are offered ``load`` and nobody can wait.

    Derived in the chapter "Loss, unlimited servers and finite sources"::

        w(n) = load**n / factorial(n)
        erlang_b(load, c) = w(c) / sum(w(n) for n in range(c + 1))

    Parameters
    ----------
    load
        The arrival rate times the mean service time: a scalar, a list or an array.
    servers
        Whole numbers from 0: a scalar, a list or an array.

    Examples
    --------
    >>> erlang_b(load=1, servers=[0, 1, 2])
    [1.0, 0.5, 0.2]
    """
    return elementwise(_erlang_b, load, servers)


def erlang_c(load: Any, servers: Any) -> Any:
    """The share of arrivals who wait in M/M/c. Takes the same arguments as :func:`erlang_b`.

    Derived in the chapter "Loss, unlimited servers and finite sources"::

        B = erlang_b(load, c)
        erlang_c(load, c) = c * B / (c - load * (1 - B))

    Raises
    ------
    UnstableQueueError
        If the load is not below the number of servers.

    Examples
    --------
    >>> from fractions import Fraction
    >>> erlang_c(load=Fraction(4, 3), servers=2)
    Fraction(8, 15)
    """
    return elementwise(_erlang_c, load, servers)


def _erlang_b(load: Number, servers: float) -> Result:
    """Sums 1/B = 1 + c/a + c(c - 1)/a^2 + ..., whose terms are all positive."""
    load = validation.non_negative("load", load)
    servers = validation.whole("servers", servers, least=0)
    arithmetic = Arithmetic.of(load)
    if load == 0 or servers == 0:
        return arithmetic.lower(int(servers == 0))
    if arithmetic is Arithmetic.FLOAT:
        return _erlang_b_in_floats(float(load), servers)
    check_state_count(servers, arithmetic)
    total = term = arithmetic.lift(1)
    for free in range(servers, 0, -1):
        term *= free / load
        total += term
    return arithmetic.lower(1 / total)


def _erlang_b_in_floats(load: float, servers: int) -> float:
    """The same sum, stopped once its terms no longer matter: after about sqrt(c) of them."""
    scale = 2.0**-80  # So that the sum overflows only when B is too small for any float.
    total = term = scale
    for top in range(servers, 0, -64):
        for free in range(top, max(top - 64, 0), -1):
            term *= free / load
            total += term
        if term < 1e-17 * total or total == math.inf:
            break
    return scale / total


def _erlang_c(load: Number, servers: float) -> Result:
    load, servers = validation.non_negative("load", load), validation.whole("servers", servers)
    if (reason := overload(load, servers)) is not None:
        raise UnstableQueueError(reason)
    lost = _erlang_b(load, servers)
    return Arithmetic.of(load).lower(servers * lost / (servers - load + load * lost))
