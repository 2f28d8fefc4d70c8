"""Laws that hold for every combination of features."""

import math
from fractions import Fraction
from random import Random

import numpy as np
import pytest

from qtheory.simulation import Network, Station, simulate
from tests.simulation.exact_chains import class_means, network_means
from tests.simulation.random_systems import BY_SIZE, STARTS_AT_ONCE, Draw

SEEDS = range(250)
CUSTOMERS = 200


def run_of(seed, unit=1.0):
    system = Draw(seed, unit=unit).system(CUSTOMERS)
    length = {"customers": CUSTOMERS}
    if any(station.arrival_schedule or station.server_schedule for station in stations_of(system)):
        is_replay = any(station.service_times for station in stations_of(system))
        length = length if is_replay else {"until": 42 * unit}
    return system, simulate(system, seed=seed, warmup=0, batches=2, record=True, **length)


def stations_of(system):
    return system.stations if isinstance(system, Network) else [system]


def parts_of(run):
    return [each for each in (run, *run.stations, *run.classes) if len(each.customers)]


def time_within(path, starts, ends):
    return np.sum(np.minimum(ends, path.times[-1]) - np.minimum(starts, path.times[-1]))


@pytest.mark.parametrize("seed", SEEDS)
def test_littles_law_and_shares(seed):
    system, run = run_of(seed)
    length = run.path.times[-1]
    for part in parts_of(run):
        log = part.customers
        admitted = log.outcome != "turned away"
        assert part.L.value * length == pytest.approx(
            time_within(run.path, log.arrival, log.departure)
        )
        assert part.W.value * admitted.sum() == pytest.approx(np.sum(log.departure - log.arrival))
        assert part.Wq.value * admitted.sum() == pytest.approx(log.wait.sum())
        assert np.all((log.wait >= 0) & (log.wait <= log.sojourn + 1e-9))
        if run.customers.departure.max() <= length:
            assert part.Lq.value * length == pytest.approx(log.wait.sum())
        for name in ("utilization", "prob_wait", "prob_block", "prob_abandon", "prob_held"):
            assert -1e-9 <= getattr(part, name).value <= 1 + 1e-9, name
        assert part.utilization.value + part.prob_held.value <= 1 + 1e-9
    for station, part in zip(stations_of(system), run.stations or [run], strict=True):
        assert max(part.path.numbers) <= (station.capacity or math.inf)


@pytest.mark.parametrize("seed", SEEDS)
def test_work_is_conserved(seed):
    """The work done is what the servers can do while they have somebody to serve."""
    system, run = run_of(seed)
    for station, part in zip(stations_of(system), run.stations or [run], strict=True):
        log = part.customers
        stays = log.outcome != "turned away"
        times = np.concatenate([log.arrival[stays], log.departure[stays]])
        order = np.argsort(times, kind="stable")
        numbers = np.cumsum(np.repeat([1, -1], stays.sum())[order])[:-1]
        speeds = [station.speed(n) if station.speed else 1 for n in numbers]
        possible = np.diff(times[order]) @ (np.minimum(numbers, station.servers) * speeds)
        if station.server_schedule:
            assert log.service.sum() <= possible + 1e-9
        elif "prob_held" not in part.measures():
            assert log.service.sum() == pytest.approx(possible)
        elif station.speed is None and station.servers < math.inf:
            assert log.service.sum() <= possible + 1e-9
            if run.customers.departure.max() <= run.path.times[-1]:
                available = station.servers * run.path.times[-1]
                assert log.service.sum() == pytest.approx(part.utilization.value * available)
                assert possible - log.service.sum() == pytest.approx(
                    part.prob_held.value * available, abs=1e-9
                )


@pytest.mark.parametrize("seed", SEEDS)
def test_the_unit_of_time_changes_nothing(seed):
    unit = Random(seed).choice([10, 1 / 60, 3600, 1e-7, 7e11])
    (_, usual), (_, other) = run_of(seed), run_of(seed, unit)
    powers = {"W": 1, "Wq": 1, "throughput": -1}
    for first, second in zip(parts_of(usual), parts_of(other), strict=True):
        assert list(first.customers.outcome) == list(second.customers.outcome)
        assert first.customers.departure == pytest.approx(second.customers.departure / unit)
        for name, estimate in first.measures().items():
            scaled = getattr(second, name) / unit ** powers.get(name, 0)
            assert estimate.value == pytest.approx(scaled.value, abs=1e-9), name
        points = np.array([0, 0.2, 0.3, 0.6, 1.2])
        assert first.wait.sf(points) == pytest.approx(second.wait.sf(points * unit))
        assert first.sojourn.sf(points) == pytest.approx(second.sojourn.sf(points * unit))
        assert first.sojourn.ppf(0.8) == pytest.approx(second.sojourn.ppf(0.8) / unit)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(80))
def test_a_markov_system_agrees_with_its_chain(seed):
    system = Draw(seed, markov=True).system()
    has_classes = isinstance(system, Station) and system.services
    run = simulate(system, customers=150_000, seed=seed)
    exact = class_means(system) if has_classes else network_means(system)
    for part, means in zip(run.stations or run.classes or [run], exact, strict=True):
        for name, value in means.items():
            estimate = getattr(part, name)
            assert abs(estimate.value - value) <= 4 * estimate.standard_error + 1e-9, name
            assert estimate.standard_error <= 0.02 * value + 1e-3, name


def by_hand(arrivals, works, discipline, servers, capacity):
    """Departures in exact arithmetic, an instant at a time. None for those turned away."""
    left, departures, serving = {}, [None] * len(works), []
    ranks = {"fifo": lambda i: i, "lifo": lambda i: -i, "spt": lambda i: (left[i], i)}
    rank = ranks[
        {"lifo-preemptive": "lifo", "srpt": "spt", "ps": "fifo"}.get(discipline, discipline)
    ]
    now, coming = Fraction(0), list(range(len(works)))
    while coming or left:
        while coming and arrivals[coming[0]] == now:
            newcomer = coming.pop(0)
            if len(left) < capacity:
                left[newcomer] = works[newcomer]
        if discipline in (*STARTS_AT_ONCE, "srpt"):
            serving = []
        line = sorted(set(left) - set(serving), key=rank)
        serving += line if discipline == "ps" else line[: servers - len(serving)]
        rate = min(Fraction(servers, max(len(serving), 1)), 1)
        step = min([left[i] / rate for i in serving] + [arrivals[i] - now for i in coming[:1]])
        now += step
        for i in list(serving):
            left[i] -= step * rate
            if left[i] == 0:
                departures[i] = now
                del left[i]
                serving.remove(i)
    return departures


@pytest.mark.parametrize("start", [0, 1_700_000_000])
@pytest.mark.parametrize("discipline", ["fifo", "lifo", *STARTS_AT_ONCE, *BY_SIZE])
@pytest.mark.parametrize("seed", range(6))
def test_a_replay_in_decimals_is_the_one_in_exact_arithmetic(seed, discipline, start):
    rng = Random(seed)
    servers = rng.choice([1, 2, 3])
    capacity = servers + rng.choice([0, 2, 30])
    arrivals = np.cumsum([Fraction(rng.choice([0, 0, 1, 2, 7]), 10) for _ in range(60)])
    works = [Fraction(rng.choice([1, 2, 3]) * servers, 10) for _ in arrivals]
    log = Station(
        arrival_times=[float(start + each) for each in arrivals],
        service_times=list(map(float, works)),
        discipline=discipline,
        servers=servers,
        capacity=capacity,
    )
    found = simulate(log, record=True).customers
    expected = by_hand(arrivals, works, discipline, servers, capacity)
    assert list(found.outcome == "served") == [each is not None for each in expected]
    stays = [float(b - a) for a, b in zip(arrivals, expected, strict=True) if b is not None]
    assert found.sojourn[found.outcome == "served"] == pytest.approx(stays, abs=1e-4)
