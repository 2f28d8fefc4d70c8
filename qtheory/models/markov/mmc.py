"""The M/M/c queue, and its limit M/M/inf."""

import math
from dataclasses import dataclass, field

from qtheory.core.arithmetic import Number
from qtheory.core.keywords import by_name
from qtheory.models.markov.base import UnlimitedQueue


@by_name
@dataclass(frozen=True, kw_only=True)
class MMc(UnlimitedQueue):
    """Several servers fed by one line, with unlimited room: the Erlang C model.

    Parameters
    ----------
    arrival_rate, service_rate
        Customers per unit of time. ``service_rate`` is one server's.
    servers
        A whole number, or ``math.inf``. A steady state needs more than the offered load.
    """

    servers: Number


@by_name
@dataclass(frozen=True, kw_only=True)
class MMInf(UnlimitedQueue):
    """Self-service: nobody waits, and the number present is Poisson with the offered load as mean.

    Parameters
    ----------
    arrival_rate, service_rate
        Customers per unit of time. ``service_rate`` is one over the mean stay.
    """

    servers: float = field(default=math.inf, init=False, repr=False)
