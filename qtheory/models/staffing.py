"""How many servers a target calls for, and how many cost least.

Both searches take Poisson arrivals and exponential service. The line is that of ``MMc``, of
``ErlangA`` given an ``abandonment_rate``, or of ``MMcK`` given ``waiting_places``.
"""

import heapq
import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from qtheory.core import validation
from qtheory.core.arithmetic import Arithmetic, Number, precise
from qtheory.models.birth_death.chain import as_float
from qtheory.models.birth_death.waits import ExponentialWait
from qtheory.models.loads import overload
from qtheory.models.markov.erlang_a import ErlangA
from qtheory.models.markov.erlang_formulas import erlang_b, erlang_c
from qtheory.models.markov.impatience import ImpatientTime
from qtheory.models.markov.mmck import MMcK

#: A measure that misses its target by less than this share has met it, but for rounding.
_ROUNDING = 1e-13


def servers_needed(
    *,
    arrival_rate: Number,
    service_rate: Number,
    service_level: Number | None = None,
    within: Number | None = None,
    mean_wait: Number | None = None,
    prob_block: Number | None = None,
    prob_abandon: Number | None = None,
    abandonment_rate: Number = 0,
    waiting_places: int | None = None,
    lost_are_late: bool = True,
) -> int:
    """The fewest servers that meet every target given.

    Parameters
    ----------
    arrival_rate, service_rate
        Customers per unit of time. ``service_rate`` is one server's.
    service_level, within
        At least this share of all arrivals must start service within this time. Those who give up
        or are turned away are not on time.
    mean_wait
        The most that ``Wq`` may be. It leaves out those turned away, and counts those who give up
        until they do. Losing customers can meet it, so set a limit on the losses too.
    prob_block
        The largest share that may be turned away. As the only target it needs no
        ``waiting_places``, and then nobody can wait: Erlang B.
    prob_abandon
        The largest share that may give up. It needs an ``abandonment_rate``.
    abandonment_rate
        One over the mean patience.
    waiting_places
        The room in the line, not counting those in service. Unlimited by default.
    lost_are_late
        If false, the service level is ``wait.cdf(within)``: those turned away are left out, and
        one who gives up within the time is on time. Losing customers can meet that target too.

    Raises
    ------
    ValueError
        If no number of servers up to a million meets the targets.

    Examples
    --------
    >>> servers_needed(arrival_rate=2, service_rate=1 / 3, service_level=0.99, within=1 / 3)
    13
    >>> servers_needed(arrival_rate=2, service_rate=1 / 3, prob_block=0.01)
    13
    >>> hasty = {"arrival_rate": 10, "service_rate": 1, "abandonment_rate": 20}
    >>> servers_needed(**hasty, service_level=0.8, within=0.1)
    11
    >>> servers_needed(**hasty, service_level=0.8, within=0.1, lost_are_late=False)
    1
    """
    if lost_are_late not in (True, False):
        raise ValueError(f"lost_are_late must be True or False, not {lost_are_late!r}")
    limits = _limits(service_level, within, mean_wait, prob_block, prob_abandon)
    if prob_block is not None and waiting_places is None:
        if len(limits) > 1 or abandonment_rate != 0:
            raise ValueError("prob_block needs waiting_places here: an endless line blocks nobody")
        waiting_places = 0
    station = _Station.checked(arrival_rate, service_rate, abandonment_rate, waiting_places)
    if prob_abandon is not None and station.abandonment_rate == 0:
        raise ValueError("prob_abandon needs an abandonment_rate above 0")
    deadline = None if within is None else _number("within", within)

    def suffices(servers: int) -> bool:
        outcome = station.outcome(servers, deadline, lost_are_late=lost_are_late)
        return outcome is not None and all(
            getattr(outcome, name) <= limit * (1 + _ROUNDING) for name, limit in limits.items()
        )

    return _fewest(suffices, station)


def cheapest_servers(
    *,
    arrival_rate: Number,
    service_rate: Number,
    server_cost: Number,
    waiting_cost: Number = 0,
    loss_cost: Number = 0,
    abandonment_rate: Number = 0,
    waiting_places: int | None = None,
) -> int:
    """The number of servers, at least one, with the lowest cost per unit of time.

    The cost is ``server_cost * servers + waiting_cost * Lq + loss_cost * (the rate of losses)``.
    In a tie, the smaller number wins.

    Parameters
    ----------
    arrival_rate, service_rate, abandonment_rate, waiting_places
        As for :func:`servers_needed`.
    server_cost
        The cost of one server for a unit of time, busy or not.
    waiting_cost
        The cost of one customer in line for a unit of time, whether or not she is served later.
    loss_cost
        The cost of each customer who gives up or is turned away. At 0 losing a customer is free,
        and the cheapest plan may lose nearly all of them.

    Examples
    --------
    >>> cheapest_servers(arrival_rate=50, service_rate=5, server_cost=15, waiting_cost=10)
    12
    """
    station = _Station.checked(arrival_rate, service_rate, abandonment_rate, waiting_places)
    wage = _number("server_cost", server_cost, validation.positive)
    per_wait, per_loss = _number("waiting_cost", waiting_cost), _number("loss_cost", loss_cost)
    if per_loss and not station.abandonment_rate and waiting_places is None:
        raise ValueError("loss_cost needs an abandonment_rate or waiting_places, or nobody is lost")

    @cache
    def penalty(servers: int) -> float:
        if (outcome := station.outcome(servers)) is None:
            return math.inf
        lost = outcome.prob_block + outcome.prob_abandon
        waited = (1 - outcome.prob_block) * outcome.mean_wait
        return station.arrival_rate * (per_wait * waited + per_loss * lost)

    per_excess = per_loss + (per_wait / station.abandonment_rate if station.abandonment_rate else 0)

    def fluid_cost(servers: int) -> float:
        """The cost if only the arrivals beyond the servers' capacity were lost."""
        return wage * servers + per_excess * (station.arrival_rate - servers * station.service_rate)

    def least_cost(first: int, last: int) -> float:
        """A bound on a range, exact for one number. It is rounded, so that ties are ties."""
        bound = max(wage * first + penalty(last), min(fluid_cost(first), fluid_cost(last)))
        return float(f"{bound:.11e}")

    # The penalty never rises with the servers, so once it is below a wage no more can pay.
    most = _fewest(lambda servers: penalty(servers) <= wage, station)
    ranges = [(0.0, 1, most)]
    while True:
        _, low, high = heapq.heappop(ranges)
        if low == high:
            return low
        middle = (low + high) // 2
        for first, last in ((low, middle), (middle + 1, high)):
            heapq.heappush(ranges, (least_cost(first, last), first, last))


def share_late(queue: ErlangA | MMcK, within: float) -> float:
    """The share of all arrivals whose service does not start within this time, or at all."""
    if isinstance(wait := queue.wait, ImpatientTime):
        return wait.unserved_by(within)
    return float(queue.prob_block + (1 - queue.prob_block) * wait.sf(within))


class _Outcome(NamedTuple):
    """What customers suffer. None of it rises when a server is added.

    An added server makes the wait V of an arrival who never gives up stochastically smaller (V is
    infinite if she is turned away), and the chance of being late rises with V.
    """

    late: float = 0.0
    mean_wait: float = 0.0
    prob_block: float = 0.0
    prob_abandon: float = 0.0


@dataclass(frozen=True)
class _Station:
    """A station whose number of servers is still to be chosen."""

    arrival_rate: float
    service_rate: float
    abandonment_rate: float
    waiting_places: int | None

    @classmethod
    def checked(
        cls, arrival: Number, service: Number, patience: Number, places: int | None
    ) -> "_Station":
        patience = _number("abandonment_rate", patience)
        if places is not None:
            places = validation.whole("waiting_places", places, least=0)
            if patience:
                raise ValueError("Give abandonment_rate or waiting_places, and not both")
        service = _number("service_rate", service, validation.positive)
        return cls(_number("arrival_rate", arrival), service, patience, places)

    @property
    def load(self) -> float:
        return self.arrival_rate / self.service_rate

    @precise()
    def outcome(
        self, servers: int, deadline: float | None = None, *, lost_are_late: bool = True
    ) -> _Outcome | None:
        """None if there is no steady state. Erlang's formulas stand in for the slower models."""
        arrival, service = self.arrival_rate, self.service_rate
        if self.waiting_places == 0:
            blocked = erlang_b(self.load, servers)
            return _Outcome(late=blocked if lost_are_late else 0, prob_block=blocked)
        station: dict[str, Number] = {"arrival_rate": arrival, "service_rate": service}
        queue: ErlangA | MMcK | None = None
        if self.waiting_places:
            queue = MMcK(**station, servers=servers, capacity=servers + self.waiting_places)
            wait, lost = queue.wait, _Outcome(prob_block=queue.prob_block)
        elif self.abandonment_rate:
            queue = ErlangA(**station, servers=servers, abandonment_rate=self.abandonment_rate)
            wait, lost = queue.wait, _Outcome(prob_abandon=queue.prob_abandon)
        elif self.load >= servers or overload(arrival, servers, service_rate=service):
            return None
        else:
            lift = Arithmetic.FLOAT.lift
            waits, decay = (
                lift(erlang_c(self.load, servers)),
                servers * lift(service) - lift(arrival),
            )
            wait, lost = ExponentialWait(waits, decay, Arithmetic.FLOAT), _Outcome()
        if deadline is None:
            late = 0.0
        elif lost_are_late and queue is not None:
            late = share_late(queue, deadline)
        else:
            late = wait.sf(deadline)
        return lost._replace(late=late, mean_wait=wait.mean())


def _number(
    name: str, value: Number, check: Callable[[str, Number], Number] = validation.non_negative
) -> float:
    return as_float(name, check(name, value))


def _limits(
    level: Number | None,
    within: Number | None,
    mean_wait: Number | None,
    prob_block: Number | None,
    prob_abandon: Number | None,
) -> dict[str, float]:
    """The most that each measure of an outcome may be, for those that have a target."""
    if (level is None) != (within is None):
        raise ValueError("service_level and within go together: give both or neither")
    limits = {}
    if level is not None:
        limits["late"] = 1 - _number("service_level", level, validation.probability)
        if limits["late"] == 0:
            raise ValueError("service_level must be below 1: with any number of servers, some wait")
    for name, value, check in (
        ("mean_wait", mean_wait, validation.non_negative),
        ("prob_block", prob_block, validation.probability),
        ("prob_abandon", prob_abandon, validation.probability),
    ):
        if value is not None:
            limits[name] = _number(name, value, check)
            if limits[name] == 0:
                raise ValueError(f"{name} must be above 0: no number of servers brings it to 0")
    if not limits:
        raise ValueError(
            "Give a target: service_level with within, mean_wait, prob_block or prob_abandon"
        )
    return limits


def _fewest(suffices: Callable[[int], bool], station: _Station) -> int:
    """The first number that suffices, by strides that double from the load and then bisection."""
    most = validation.MAX_SIZE - (station.waiting_places or 0)
    low, high = 0, int(min(station.load + 1, most))
    stride = math.isqrt(high)
    while not suffices(high):
        if high == most:
            raise ValueError(f"This target needs more than {most:,} servers, the limit")
        low, high, stride = high, min(high + stride, most), 2 * stride
    return low + 1 + bisect_left(range(low + 1, high), True, key=suffices)
