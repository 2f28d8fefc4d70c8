"""A system is called overloaded when it is, and only then."""

import math
from fractions import Fraction

import numpy as np
import pytest

from qtheory import MM1, BirthDeath, GGc, UnstableQueueError
from qtheory.distributions import Deterministic, Exponential
from qtheory.simulation import Network, Station, simulate
from tests.simulation.agreement import assert_confirms

UNIT = Exponential(mean=1)


@pytest.mark.parametrize(
    "system",
    [
        MM1(arrival_rate=1, service_rate=1),
        BirthDeath(birth_rate=lambda n: Fraction(3), death_rate=lambda n: 2),
        Station(arrival_rate=0.4, batch_size={3: 1}, service=UNIT),
        Station(interarrival=Deterministic(0.3), service=UNIT, servers=3),
        Station(arrival_rates=[0.2, 0.3], services=[UNIT, Deterministic(3)]),
        Station(arrival_rate=60 / 3600, service=Exponential(rate=1 / 180), servers=3),
        Station(interarrival=Deterministic(1), service=Deterministic(1.001)),
        Station(arrival_rate=1, service=Deterministic(1)),
        Network(
            stations=[Station(arrival_rate=1, service=UNIT), Station(service=UNIT, patience=UNIT)]
        ),
        Station(arrival_rate=lambda n: 0.5 + 0.01 * n, service=UNIT),
        Station(arrival_rate=0.5, service=UNIT, speed=lambda n: 1 / (1 + 0.02 * n)),
        Station(arrival_rate=lambda n: 1.5, service=UNIT),
        Network(stations=[Station(arrival_rate=0.51, service=UNIT)], routing=[[0.5]]),
        # Each machine could cope alone, but blocking holds the pair to a rate of 2/3.
        Network(
            stations=[Station(arrival_rate=0.9, service=UNIT), Station(service=UNIT, capacity=1)]
        ),
    ],
)
def test_an_overloaded_system_gives_its_path_and_no_estimates(system):
    with pytest.warns(RuntimeWarning, match="no steady state"):
        run = simulate(system, customers=10_000, seed=1)
    assert not run.is_stable
    assert run.path.numbers[-1] > 0
    assert repr(run).startswith("No steady state")
    for name in ("L", "Wq", "utilization", "number", "wait"):
        with pytest.raises(UnstableQueueError):
            getattr(run, name)


@pytest.mark.filterwarnings("error")
def test_an_overloaded_line_grows_at_the_excess_rate():
    run = simulate(MM1(arrival_rate=3, service_rate=2), until=10_000, seed=1, record=True)
    assert abs(run.path.at(10_000) - 10_000) < 4 * math.sqrt(5 * 10_000)
    assert "no steady state" in run.warning


@pytest.mark.parametrize("relief", [{"capacity": 2000}, {"patience": Exponential(mean=500)}])
def test_a_station_that_sheds_load_is_not_overloaded(relief):
    assert simulate(Station(arrival_rate=2, service=UNIT, **relief), customers=3000).is_stable


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "system",
    [
        Station(interarrival=Deterministic(1), service=Deterministic(1)),
        Station(interarrival=Deterministic(0.1), service=Deterministic(0.3), servers=3),
        GGc(interarrival=Deterministic(1 / 3), service=Deterministic(1), servers=3),
        Network(
            stations=[
                Station(interarrival=Deterministic(0.7), service=Deterministic(0.7)),
                Station(service=Deterministic(0.7)),
            ]
        ),
    ],
)
def test_clockwork_keeps_up_at_full_load(system):
    run = simulate(system, customers=5000, seed=1)
    assert run.is_stable
    assert run.Wq.value == 0
    assert run.utilization.value == pytest.approx(1)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "system",
    [
        Station(arrival_rate=20, service=Exponential(mean=120), servers=2500),
        Station(arrival_rate=20, service=Exponential(mean=120), speed=lambda n: n),
        Station(arrival_rate=lambda n: max(20 - n / 500, 0), service=UNIT),
        Station(arrival_rate=0.0009, batch_size={1000: 1}, service=UNIT),
    ],
    ids=["many servers", "speeding up", "finite source", "huge batches"],
)
def test_a_system_that_is_only_filling_is_not_overloaded(system):
    run = simulate(system, customers=3000, seed=1)
    assert run.is_stable
    assert "too short" in run.warning


@pytest.mark.filterwarnings("error")
def test_a_finite_day_in_overload_has_its_means():
    rush = MM1(arrival_rate=1.2, service_rate=1)
    run = simulate(rush, until=100, replications=400, seed=1)
    times = np.linspace(0, 100, 101)
    mean_number = np.trapezoid([law.mean() for law in rush.number_at(times)], times) / 100
    assert_confirms(run.L, mean_number, within=0.12)
    assert_confirms(run.Wq, mean_number, within=0.15)  # Each customer found costs a mean service.
    assert not run.is_stable
    assert "this period only" in repr(run)


@pytest.mark.parametrize("length", [{"until": 10}, {"customers": 50_000}])
@pytest.mark.parametrize(
    "stations",
    [
        [Station(service=Deterministic(0))],
        [Station(service=UNIT, patience=Deterministic(0))],
        [Station(service=Deterministic(0)), Station(service=UNIT, patience=Deterministic(0))],
    ],
    ids=["no service", "no patience", "neither"],
)
def test_a_cycle_of_no_length_is_refused(stations, length):
    with pytest.raises(ValueError, match="no time at all"):
        simulate(Network(stations=stations, population=2), seed=1, **length)


@pytest.mark.parametrize(
    "rate", [lambda n: (n - 5) ** 2, lambda n: 1 / math.factorial(n), lambda n: 2.0 * (n < 20)]
)
def test_arrivals_that_stop_or_die_away_overload_nothing(rate):
    assert simulate(Station(arrival_rate=rate, service=UNIT), customers=3000, seed=1).is_stable
