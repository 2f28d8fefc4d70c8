"""The mean-value argument for one server, first come first served."""

from typing import Any

import sympy as sp

from qtheory.core.errors import UnstableQueueError
from qtheory.models.loads import overload
from qtheory.symbolic.algebra import tidy
from qtheory.symbolic.printing import Equations

Lq, Wq = sp.symbols("L_q W_q", positive=True)


def mean_value_relations(*, arrival_rate: Any, mean_service: Any, residual_work: Any) -> Equations:
    """Two equations in the positive symbols ``L_q`` and ``W_q``.

    A Poisson arrival waits for the ``residual_work`` of whoever is in service and for one whole
    service for each customer in line. Little's law ties that line back to the wait.
    """
    return Equations(
        sp.Eq(Wq, residual_work + Lq * mean_service),
        sp.Eq(Lq, arrival_rate * Wq),
    )


def pollaczek_khinchine(*, arrival_rate: Any, mean_service: Any, second_moment: Any) -> Equations:
    """``W_q`` and ``L_q`` of M/G/1, by integrating the residual work and solving the relations.

    >>> pollaczek_khinchine(arrival_rate=sp.Rational(4, 5), mean_service=1, second_moment=1)
    W_q = 2
    L_q = 8/5
    """
    service, elapsed = sp.symbols("S u", positive=True, cls=sp.Dummy)
    tooth = sp.integrate(service - elapsed, (elapsed, 0, service))
    residual_work = arrival_rate * tooth.subs(service**2, second_moment)
    relations = mean_value_relations(
        arrival_rate=arrival_rate, mean_service=mean_service, residual_work=residual_work
    )
    if reason := overload(arrival_rate, 1, mean_service=mean_service):
        raise UnstableQueueError(reason)
    (solution,) = sp.linsolve(list(relations), Wq, Lq)
    return Equations(*(sp.Eq(*pair) for pair in zip((Wq, Lq), map(tidy, solution), strict=True)))
