"""One service station, described for the simulator."""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from qtheory.core import validation
from qtheory.core.arithmetic import Number
from qtheory.core.keywords import by_name
from qtheory.distributions import TimeLaw, as_time_law
from qtheory.simulation import checks
from qtheory.simulation.kernel import state

#: Each discipline's order of service, and whether a newcomer who goes first interrupts.
DISCIPLINES = {
    "fifo": (state.OLDEST, False),
    "lifo": (state.NEWEST, False),
    "lifo-preemptive": (state.NEWEST, True),
    "siro": (state.RANDOM, False),
    "ps": (state.SHARED, False),
    "spt": (state.SHORTEST, False),
    "srpt": (state.SHORTEST, True),
    "priority": (state.BY_CLASS, False),
    "priority-preemptive": (state.BY_CLASS, True),
}
_ARRIVALS = ("arrival_rate", "arrival_rates", "arrival_schedule", "interarrival", "arrival_times")
_SERVICES = ("service", "services", "service_times")
_FUNCTIONS = ("arrival_rate", "speed", "join_probability")


@by_name
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Station:
    """Servers and one line. Give one kind of service, and at most one kind of arrivals.

    Parameters
    ----------
    arrival_rate
        The rate of Poisson arrivals, or a function that gives it for n customers present.
    arrival_rates, services
        A Poisson rate and a time law for each class of customer, the highest priority first.
    arrival_schedule
        A Poisson rate that changes with time, as ``{from this time on: rate}``, starting at 0.
    interarrival
        The law of the times between arrivals.
    arrival_times, service_times
        Given times to replay, as plain numbers: one for each customer, in order of arrival.
    batch_size
        ``{size: probability}``: each arrival brings this many customers. They are admitted one by
        one, so at a nearly full station as many as fit come in, and the rest are turned away.
    service
        The law of the service time.
    servers
        A whole number, or ``math.inf`` for self-service.
    server_schedule
        In place of ``servers``: ``{from this time on: servers}``, starting at 0. A server who
        leaves finishes first, so when the number falls, the first to come free are those who go.
        It is refused with the disciplines that interrupt or share service.
    capacity
        The most that can be present, those in service included.
    discipline
        "fifo", "lifo", "lifo-preemptive", "siro", "ps", "spt", "srpt", "priority" or
        "priority-preemptive". Interrupted service resumes where it stopped. All who arrive at one
        instant are present before a server chooses. Under "ps", the wait is the time that
        sharing the servers costs.
    speed
        A function of the number present: how many times its usual speed each server works at.
    join_probability
        A function of the number present: the chance that an arrival from outside joins, or True
        or False. The rest balk.
    patience
        The law of how long a customer will wait for service to start, before giving up. It is
        refused with "ps" and "lifo-preemptive", under which service starts at once.

    Examples
    --------
    >>> from qtheory.distributions import Exponential
    >>> Station(arrival_rate=4, service=Exponential(mean=1), servers=5)
    Station(arrival_rate=4.0, service=Exponential(mean=1), servers=5)
    """

    arrival_rate: float | Callable[[int], Number] | None = None
    arrival_rates: Sequence[float] | None = None
    arrival_schedule: Mapping[float, float] | None = None
    interarrival: TimeLaw | None = None
    arrival_times: Sequence[float] | None = None
    batch_size: Mapping[int, float] | None = None
    service: TimeLaw | None = None
    services: Sequence[TimeLaw] | None = None
    service_times: Sequence[float] | None = None
    servers: float = 1
    capacity: int | None = None
    discipline: str = "fifo"
    speed: Callable[[int], Number] | None = None
    join_probability: Callable[[int], Number] | None = None
    patience: TimeLaw | None = None
    server_schedule: Mapping[float, int] | None = None

    def __post_init__(self) -> None:
        for name, check in _CHECKS.items():
            if (value := getattr(self, name)) is not None or name in ("servers", "discipline"):
                self.__dict__[name] = check(name, value)
        if len(arrivals := self._given(_ARRIVALS)) > 1:
            raise ValueError(f"Give one kind of arrivals, not {' and '.join(arrivals)}")
        if not (services := self._given(_SERVICES)):
            raise ValueError("Give a service, such as service=Exponential(mean=2)")
        if len(services) > 1:
            raise ValueError(f"Give one kind of service, not {' and '.join(services)}")
        if len(self.arrival_rates or ()) != len(self.services or ()):
            raise ValueError(
                "arrival_rates and services go together, with one entry for each class"
            )
        if self.patience is not None and self.discipline in ("ps", "lifo-preemptive"):
            raise ValueError(
                f'patience cannot be used with discipline "{self.discipline}": it is the wait for '
                "service to start, and under that discipline service starts at once"
            )
        if self.discipline.startswith("priority") and self.services is None:
            raise ValueError(f'discipline "{self.discipline}" needs arrival_rates and services')
        if self.batch_size is not None and arrivals in ([], ["arrival_times"]):
            raise ValueError("batch_size needs random arrivals. In arrival_times, repeat the time.")
        if self.server_schedule is not None:
            self._follow(self.server_schedule)
        if self.capacity is not None and self.capacity < self.servers < math.inf:
            raise ValueError(
                f"capacity counts those in service too, so it must be at least servers "
                f"({self.servers}), not {self.capacity}"
            )
        times, lengths = self.arrival_times, self.service_times
        if times is not None and lengths is not None and len(times) != len(lengths):
            raise ValueError(
                f"arrival_times has {len(times)} entries, but service_times has {len(lengths)}"
            )

    def __repr__(self) -> str:
        shown = [
            f"{field.name}={_brief(field.name, value)}"
            for field in fields(self)
            if (value := getattr(self, field.name)) is not None and value != field.default
        ]
        return f"Station({', '.join(shown)})"

    def _follow(self, schedule: Mapping[float, int]) -> None:
        """``servers`` is then the most that there ever are."""
        if self.servers not in (1, max(schedule.values())):
            raise ValueError("Give servers or server_schedule, not both")
        if self.discipline == "ps" or DISCIPLINES[self.discipline][1]:
            raise ValueError(
                f'server_schedule cannot be used with discipline "{self.discipline}": a server who '
                "leaves finishes with one customer, and under that discipline none keeps to one"
            )
        self.__dict__["servers"] = max(schedule.values())

    def _given(self, names: Sequence[str]) -> list[str]:
        return [name for name in names if getattr(self, name) is not None]

    @property
    def _has_arrivals(self) -> bool:
        return bool(self._given(_ARRIVALS))

    @property
    def _services(self) -> Sequence[TimeLaw]:
        """The service law of each class. A replay of ``service_times`` has none."""
        return self.services or ([] if self.service is None else [self.service])

    @property
    def _poisson_rates(self) -> Sequence[float]:
        """Each class's rate, each period's, or the rate with nobody present."""
        if callable(self.arrival_rate):
            return [checks.amount("arrival_rate(0)", self.arrival_rate(0))]
        if self.arrival_rate is not None:
            return [self.arrival_rate]
        return self.arrival_rates or list((self.arrival_schedule or {}).values())

    @property
    def _mean_batch(self) -> float:
        return math.fsum(size * chance for size, chance in (self.batch_size or {1: 1.0}).items())

    @cached_property
    def _lone_speed(self) -> float:
        return 1.0 if self.speed is None else checks.positive("speed(1)", self.speed(1))

    @property
    def _depends_on_number(self) -> bool:
        return any(callable(getattr(self, name)) for name in _FUNCTIONS)


def _brief(name: str, value: Any) -> str:
    if name.endswith("_times"):
        return f"<{len(value):,} times>"
    return "<function of n>" if name in _FUNCTIONS and callable(value) else repr(value)


def _discipline(name: str, value: Any) -> str:
    if not isinstance(value, str) or value not in DISCIPLINES:
        raise ValueError(f"{name} must be one of {', '.join(DISCIPLINES)}; not {value!r}")
    return value


def _function(name: str, value: Any) -> Any:
    if not inspect.isroutine(value) and (not callable(value) or hasattr(value, "free_symbols")):
        raise ValueError(f"{name} must be a function of the number present, such as lambda n: 1")
    return value


def _rate_or_function(name: str, value: Any) -> Any:
    if not callable(value) or hasattr(value, "free_symbols"):
        return checks.amount(name, value)
    if inspect.isfunction(value) and list(inspect.signature(value).parameters) in (["t"], ["time"]):
        raise ValueError(
            f"A function given as {name} is asked about the number present, not the time. "
            "For a rate that changes with time, give arrival_schedule={0: rate, ...}."
        )
    return value


_CHECKS: dict[str, Callable[[str, Any], Any]] = {
    "arrival_rate": _rate_or_function,
    "arrival_rates": lambda name, value: validation.listed(name, value, checks.amount),
    "arrival_schedule": checks.schedule,
    "interarrival": as_time_law,
    "arrival_times": checks.moments,
    "batch_size": checks.batch_law,
    "service": as_time_law,
    "services": lambda name, value: validation.listed(name, value, as_time_law),
    "service_times": checks.durations,
    "servers": validation.server_count,
    "server_schedule": checks.shifts,
    "capacity": validation.whole,
    "discipline": _discipline,
    "speed": _function,
    "join_probability": _function,
    "patience": as_time_law,
}
