"""``simulate``: checks what was asked for, and runs the replications."""

import os
import pickle
import warnings
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from qtheory.core import validation
from qtheory.simulation import checks, stability
from qtheory.simulation.conversion import describe, scope_of
from qtheory.simulation.engine_choice import ENGINES
from qtheory.simulation.network import Network
from qtheory.simulation.progress import Progress
from qtheory.simulation.replication import Plan, Replication, replicate
from qtheory.simulation.results import Simulation
from qtheory.simulation.run_size import run_size
from qtheory.simulation.station import Station
from qtheory.simulation.systems import is_closed, laws_in, stations_in
from qtheory.simulation.time_scale import TimeScale

if TYPE_CHECKING:
    from concurrent.futures import Executor

_DEFAULT_CUSTOMERS = 100_000
_DEFAULT_WARMUP = 0.1
_MOST_IN_OVERLOAD = 1_000_000
_SCHEDULES = ("arrival_schedule", "server_schedule")


def simulate(
    model: Any,
    *,
    customers: int | None = None,
    until: float | None = None,
    seed: int | None = None,
    warmup: float | None = None,
    batches: int = 32,
    replications: int = 1,
    initial: int | Sequence[int] = 0,
    record: bool = False,
    executor: "Executor | None" = None,
    engine: str = "fast",
) -> Simulation:
    """Simulate a model, a :class:`Station` or a :class:`Network`.

    Parameters
    ----------
    customers, until
        Arrivals stop after this many (cycles, in a closed network), or at this time. Give one.
        The default is 100,000 customers, or all those of a replay.
    seed
        A whole number. One seed gives one result; with none, each run is different.
    warmup
        The share of the run that is dropped at its start. It is 0.1 by default, but 0 for a run
        ``until`` a time, a replay or a schedule. With 0, everybody counts, to the last to leave,
        and the measures are those of this run, which an overloaded system has too. In a replay or
        a schedule, everybody counts who arrives after the warm-up.
    batches
        A single run is cut into this many batches, whose means give the intervals.
    replications
        With more than one, the intervals come from these independent runs instead.
    initial
        How many arrive together at time 0. For an open network, a number for each station.
    record
        Whether to keep each customer's times and the sample path.
    executor
        Any ``concurrent.futures`` executor, to run replications on. It never changes the result.
    engine
        "fast" uses NumPy, and Numba if it is installed. "python" needs only the standard library,
        so it runs in a browser; it draws other random numbers.

    Examples
    --------
    >>> log = Station(arrival_times=[0, 3, 5, 7, 16], service_times=[2, 5, 2, 4, 4])
    >>> run = simulate(log, engine="python")
    >>> run.L, run.W, run.utilization
    (1.15, 4.6, 0.85)
    """
    system = describe(model)
    stations = stations_in(system)
    replications = validation.whole("replications", replications)
    batches = validation.whole("batches", batches, least=2, most=10_000)
    _require_time_between_arrivals(system)
    customers, until = _length(system, customers, until)
    unsteady = any(each._given(["arrival_times", *_SCHEDULES]) for each in stations)
    if warmup is None:
        warmup = 0 if unsteady or until is not None else _DEFAULT_WARMUP
    if checks.chance("warmup", warmup) == 1:
        raise ValueError("warmup is the share of the run to drop, so it must be below 1")
    if engine not in ENGINES:
        raise ValueError(f'engine must be "fast" or "python", not {engine!r}')
    initial = _initial(system, initial)
    scale = TimeScale.of(system)
    if until is not None and until <= scale.opening:
        raise ValueError(
            f"until is {until:g}, before the first of arrival_times at {scale.opening:.10g}. "
            "It is a moment on the same clock as theirs, and not a length of time."
        )
    if seed is None:
        seed = int.from_bytes(os.urandom(8))
    plan = Plan(
        system=system,
        customers=customers,
        until=until,
        warmup=float(warmup),
        steady=bool(warmup) and not unsteady,
        batches=batches if replications == 1 else 1,
        replications=replications,
        initial=initial,
        seed=validation.whole("seed", seed, least=0, most=2**128),
        record=bool(record),
        engine=engine,
        scale=scale,
        size=run_size(system, customers, until),
    )
    overload = stability.known_overload(system) if system is model else model._overload()
    if overload is None or record:
        runs = _run_all(plan, executor)
        if overload is None and system is model and not unsteady:
            overload = stability.seen_overload(system, runs)
        if overload is None or record:
            return Simulation(plan, runs, model, overload, scope_of(model))
    # Its path shows the overload, but a line that grows for ever would fill the memory.
    if plan.steady:
        plan = replace(plan, customers=customers and min(customers, _MOST_IN_OVERLOAD))
    plan = replace(plan, record=(plan.customers or 0) <= _MOST_IN_OVERLOAD)
    result = Simulation(plan, _run_all(plan, executor), model, overload, scope_of(model))
    if plan.steady:
        warnings.warn(result.warning, RuntimeWarning, stacklevel=2)
    return result


def _require_time_between_arrivals(system: Station | Network) -> None:
    stations = stations_in(system)
    for station in stations:
        if station.interarrival is not None and station.interarrival.mean() == 0:
            raise ValueError("interarrival must have a mean above 0")
    if not is_closed(system) and not any(station._has_arrivals for station in stations):
        raise ValueError("Nobody arrives: give a station arrivals, or a Network a population")
    if is_closed(system) and all(law.mean() == 0 for law, _ in laws_in(system, patience=False)):
        raise ValueError(
            "A cycle of this closed network takes no time at all, so the clock would stand still. "
            "Give it a service or a think_time above 0."
        )


def _length(
    system: Station | Network, customers: Any, until: Any
) -> tuple[int | None, float | None]:
    if customers is not None and until is not None:
        raise ValueError("Give customers or until, not both")
    stations = stations_in(system)
    station = stations[0]
    logs = [each.arrival_times for each in stations if each._has_arrivals]
    given = len(station.service_times or ()) or (all(logs) and sum(len(log or ()) for log in logs))
    if until is not None:
        if station.service_times is not None and station.arrival_times is None:
            raise ValueError("service_times may run out before that time: give customers instead")
        return None, checks.positive("until", until)
    if not given and (scheduled := [name for each in stations for name in each._given(_SCHEDULES)]):
        raise ValueError(f"With {scheduled[0]}, a run lasts until a time: give until")
    if customers is None:
        return given or _DEFAULT_CUSTOMERS, None
    return validation.whole("customers", customers, most=given or 10**15), None


def _initial(system: Station | Network, initial: Any) -> Sequence[int]:
    stations = stations_in(system)
    count = partial(validation.whole, least=0)
    if isinstance(system, Station):
        numbers: Sequence[int] = [count("initial", initial)]
    elif isinstance(initial, int) and initial == 0:
        numbers = [0] * len(stations)
    elif system.population is not None:
        raise ValueError("A closed network takes no initial: its whole population enters at time 0")
    else:
        numbers = validation.listed("initial", initial, count)
    if len(numbers) != len(stations):
        raise ValueError(f"initial needs a number for each of the {len(stations)} stations")
    for station, number in zip(stations, numbers, strict=True):
        if number > (station.capacity or number):
            raise ValueError(
                f"initial must fit the capacity of {station.capacity}, not be {number}"
            )
        if number and station.service_times is not None:
            raise ValueError("initial customers have no service_times: let them arrive at time 0")
    return numbers


def _run_all(plan: Plan, executor: "Executor | None") -> list[Replication]:
    runs: list[Replication] = []
    count = plan.replications
    with closing(Progress()) as progress:
        if executor is None:
            results = (
                replicate(plan, number, lambda share: progress.show((len(runs) + share) / count))
                for number in range(count)
            )
        else:
            # Unlike pickle, it can send a lambda to another process.
            import cloudpickle  # type: ignore[import-untyped]

            send = partial(_replicate_pickled, cloudpickle.dumps(plan))
            results = (run for run in executor.map(send, range(count)))
        with closing(results):  # On Ctrl-C, this cancels those not yet started.
            for run in results:
                runs.append(run)
                progress.show(len(runs) / count)
    return runs


def _replicate_pickled(plan: bytes, number: int) -> Replication:
    return replicate(pickle.loads(plan), number)
