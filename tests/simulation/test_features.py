"""What no model covers, each against a hand calculation or a result from the literature."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.linalg import expm

from qtheory.distributions import Deterministic, Exponential, Gamma, Uniform
from qtheory.simulation import Network, Station, simulate
from tests.simulation.agreement import assert_confirms

UNIT = Exponential(mean=1)


def test_the_twenty_minute_path():
    log = Station(arrival_times=[0, 3, 5, 7, 16], service_times=[2, 5, 2, 4, 4])
    run = simulate(log, record=True)
    found = {name: run.measures()[name].value for name in ("L", "Lq", "W", "utilization")}
    assert found == pytest.approx({"L": 1.15, "Lq": 0.3, "W": 4.6, "utilization": 17 / 20})
    assert run.Wq.low == run.Wq.high
    assert run.warning == ""
    assert list(run.customers.start) == [0, 3, 8, 10, 16]
    assert list(run.customers.found) == [0, 0, 1, 2, 0]
    assert run.path.at([0, 2.5, 7, 9, 20]) == [1, 0, 3, 2, 0]
    assert run.number.pmf([0, 1, 2, 3]) == pytest.approx([3 / 20, 12 / 20, 4 / 20, 1 / 20])
    assert run.wait.cdf(0) == pytest.approx(3 / 5)


@pytest.mark.parametrize("engine", ["fast", "python"])
@pytest.mark.parametrize(
    ("discipline", "servers", "departures"),
    [
        ("fifo", 1, [6, 10, 11, 13]),
        ("lifo", 1, [6, 13, 9, 8]),
        ("lifo-preemptive", 1, [13, 8, 3, 6]),
        ("spt", 1, [6, 13, 7, 9]),
        ("srpt", 1, [13, 6, 3, 8]),
        ("srpt", 2, [8, 5, 3, 6]),
        ("ps", 1, [13, 12, 16 / 3, 31 / 3]),
    ],
)
def test_disciplines_by_hand(discipline, servers, departures, engine):
    log = Station(
        arrival_times=[0, 1, 2, 4],
        service_times=[6, 4, 1, 2],
        discipline=discipline,
        servers=servers,
    )
    customers = simulate(log, record=True, engine=engine).customers
    assert list(customers.departure) == pytest.approx(departures)
    assert list(customers.wait) == pytest.approx(np.subtract(customers.sojourn, [6, 4, 1, 2]))


@pytest.mark.parametrize("discipline", ["fifo", "lifo"])
def test_a_departure_goes_before_an_arrival_at_the_same_moment(discipline):
    log = Station(
        arrival_times=[0, 1, 2], service_times=[1, 1, 1], capacity=1, discipline=discipline
    )
    assert simulate(log).prob_block.value == 0


def test_random_order_has_its_own_second_moment_of_the_wait():
    # Takács: the second moment is that of FIFO over 1 - rho / 2. A random rank given on arrival,
    # the usual mistake, makes it larger.
    shop = Station(arrival_rate=0.6, service=UNIT, discipline="siro")
    waits = simulate(shop, customers=400_000, seed=1, record=True).customers.wait
    batches = (waits**2).reshape(40, -1).mean(axis=1)
    expected = 2 * 0.6 / 0.4**2 / (1 - 0.3)
    assert abs(batches.mean() - expected) < 4 * stats.sem(batches) < 0.15 * expected


def test_discouraged_arrivals_leave_a_poisson_number():
    shop = Station(arrival_rate=2, service=UNIT, join_probability=lambda n: 1 / (n + 1))
    run = simulate(shop, customers=200_000, seed=1)
    assert_confirms(run.L, 2)
    assert_confirms(run.prob_block, 1 - (1 - math.exp(-2)) / 2)
    assert_confirms(run.number.estimate_pmf(1), stats.poisson.pmf(1, 2))


def test_regular_arrivals_do_not_see_time_averages():
    shop = Station(interarrival=Deterministic(1), service=Uniform(low=0.5, high=0.9))
    run = simulate(shop, customers=20_000, seed=1)
    assert run.number_at_arrivals.pmf(0) == run.number_at_departures.pmf(0) == 1
    assert_confirms(run.number.estimate_pmf(0), 0.3)


def test_classes_that_share_a_server_are_slowed_alike():
    laws = [Deterministic(0.5), Gamma(mean=2, sd=3)]
    shop = Station(arrival_rates=[0.4, 0.2], services=laws, discipline="ps")
    run = simulate(shop, customers=600_000, seed=1)
    for part, rate, mean in zip(run.classes, [0.4, 0.2], [0.5, 2], strict=True):
        assert_confirms(part.W, mean / 0.4)
        assert_confirms(part.Lq, rate * mean * 0.6 / 0.4)
        assert_confirms(part.utilization, rate * mean)


def test_a_rush_hour_at_a_self_service_station():
    rush = Station(arrival_schedule={0: 5, 2: 0, 3: 20, 4: 0}, service=UNIT, servers=math.inf)
    run = simulate(rush, until=6, replications=600, seed=1, record=True, engine="python")
    at_two = 5 * (1 - math.exp(-2))
    at_four = at_two * math.exp(-2) + 20 * (1 - math.exp(-1))
    for t, mean in {2: at_two, 3: at_two / math.e, 4: at_four, 5: at_four / math.e}.items():
        assert_confirms(run.mean_number_at(t), mean, within=0.15)
    assert_confirms(run.W, 1)  # Those still present at the end count too.
    assert run.warning == ""


def test_the_transient_from_a_given_start():
    generator = np.diag([1.0] * 4, 1) + np.diag([2.0] * 4, -1)
    generator -= np.diag(generator.sum(axis=1))
    law = expm(1.5 * generator)[3]
    shop = Station(arrival_rate=1, service=Exponential(rate=2), capacity=4)
    run = simulate(
        shop, until=2, initial=3, replications=2000, seed=1, record=True, engine="python"
    )
    assert run.mean_number_at(0).value == 3
    assert_confirms(run.mean_number_at(1.5), law @ range(5))
    assert_confirms(run.number_at(1.5).estimate_pmf(0), law[0], within=0.25)


def test_a_run_to_a_time_serves_no_faster_than_its_server():
    shop = Station(arrival_rate=0.1, service=Deterministic(1))
    run = simulate(shop, until=10.5, initial=50, seed=1, record=True)
    assert run.throughput.value == pytest.approx(10 / 10.5)
    assert run.utilization.value == pytest.approx(1)
    assert run.path.times[-1] == 10.5


@pytest.mark.parametrize("buffer", [0, 2])
def test_two_machines_that_block(buffer):
    # With equal rates, the chain's buffer + 3 states are equally likely.
    stations = [Station(service=UNIT), Station(service=UNIT, capacity=buffer + 1)]
    run = simulate(Network(stations=stations, population=10), customers=100_000, seed=1)
    assert_confirms(run.throughput, (buffer + 2) / (buffer + 3))
    assert_confirms(run.stations[0].prob_held, 1 / (buffer + 3))
    assert_confirms(run.stations[0].utilization, (buffer + 2) / (buffer + 3))


@pytest.mark.parametrize(("population", "states"), [(1, 2), (2, 3), (3, 4), (4, 4)])
def test_a_closed_loop_of_finite_buffers(population, states):
    # Counting a held customer at the station they wait for, the equal rates make a flat law. In
    # each of its two end states one machine is idle or held up.
    stations = [Station(service=UNIT, capacity=2), Station(service=UNIT, capacity=3)]
    run = simulate(Network(stations=stations, population=population), customers=50_000, seed=1)
    assert_confirms(run.throughput, (states - 1) / states)
    assert run.L.value == pytest.approx(population)


def test_a_closed_loop_with_no_free_place_locks_up():
    stations = [Station(service=UNIT, capacity=2)] * 2
    with pytest.raises(ValueError, match="locked up"):
        simulate(Network(stations=stations, population=4), seed=1)


def test_as_many_of_a_batch_come_in_as_fit():
    shop = Station(
        interarrival=Deterministic(1), batch_size={3: 1}, service=Deterministic(5), capacity=4
    )
    outcomes = simulate(shop, customers=6, warmup=0, record=True).customers.outcome
    assert list(outcomes) == ["served"] * 4 + ["turned away"] * 2


@pytest.mark.parametrize("joins", [lambda n: n < 3, lambda n: np.less(n, 3)], ids=["bool", "NumPy"])
def test_joining_can_be_true_or_false(joins):
    shop = Station(arrival_rate=0.5, service=UNIT, join_probability=joins)
    assert_confirms(
        simulate(shop, customers=500_000, seed=1).prob_block, (1 / 8) / (1 + 1 / 2 + 1 / 4 + 1 / 8)
    )


def test_an_urgent_arrival_at_the_same_instant_keeps_the_other_from_starting():
    log = Station(
        arrival_times=[0, 0], service_times=[5, 1], discipline="srpt", patience=Deterministic(0.5)
    )
    assert list(simulate(log, record=True).customers.outcome) == ["gave up", "served"]


@pytest.mark.parametrize("engine", ["fast", "python"])
def test_the_records_make_data_frames(engine):
    log = Station(arrival_times=[0, 3, 5], service_times=[4, 5, 2])
    run = simulate(log, record=True, engine=engine)
    frame = pd.DataFrame(run.customers)
    assert list(frame.wait) == [0, 1, 4]
    pd.testing.assert_frame_equal(frame, pd.DataFrame(vars(run.customers)))
    assert list(pd.DataFrame(run.path).numbers) == [0, 1, 2, 1, 2, 1, 0]


def test_machine_repair_does_not_depend_on_the_law_of_the_running_time():
    repairers = Station(service=Exponential(mean=5), servers=2)
    shop = Network(stations=[repairers], population=10, think_time=Deterministic(20))
    weights = np.cumprod([1] + [(10 - n) / 4 / min(n + 1, 2) for n in range(10)])
    run = simulate(shop, customers=200_000, seed=1)
    assert_confirms(run.L, weights @ range(11) / weights.sum())


def test_a_customer_who_comes_round_again_joins_the_back_of_the_line():
    station = Station(arrival_rate=0.3, service=UNIT)
    run = simulate(Network(stations=[station], routing=[[0.6]]), customers=500, seed=1, record=True)
    visits = run.stations[0].customers
    assert len(visits) > 1000
    assert np.all(np.diff(visits.start) > 0)
    assert visits.service.sum() == pytest.approx(run.customers.service.sum())


def test_a_network_that_locks_up_says_so():
    stations = [
        Station(arrival_rate=1, service=UNIT, capacity=1),
        Station(service=UNIT, capacity=1),
    ]
    with pytest.raises(ValueError, match=r"locked up.*stations 0, 1"):
        simulate(Network(stations=stations, routing=[[0, 1], [0.5, 0]]), customers=1000, seed=1)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_the_law_of_the_wait_holds_in_any_unit_of_time(unit):
    shop = Station(arrival_rate=0.5 / unit, service=Exponential(mean=unit))
    run = simulate(shop, customers=3000, seed=1, warmup=0, record=True)
    waits = run.customers.wait
    assert run.wait.cdf(0) == pytest.approx(np.mean(waits == 0))
    assert run.wait.mean() == pytest.approx(waits.mean())
    assert run.wait.var() == pytest.approx(waits.var(), rel=0.005)
    assert run.wait.ppf(0.9) == pytest.approx(np.quantile(waits, 0.9), rel=0.016)
    grid, sojourns = np.linspace(unit, 3 * unit, 2000), run.customers.sojourn
    share = np.mean((unit < sojourns) & (sojourns < 3 * unit))
    assert np.trapezoid(run.sojourn.pdf(grid), grid) == pytest.approx(share, rel=0.02)


def test_a_station_that_nobody_comes_to():
    run = simulate(Station(arrival_rate=0, service=UNIT), until=10, seed=1)
    assert run.L.value == 0
    assert "too short" in run.W.caveat
    assert "nan" not in repr(run)


def test_a_replays_warm_up_drops_the_first_customers_and_no_others():
    log = Station(arrival_times=range(100), service_times=[2] * 100)
    assert simulate(log, warmup=0.1).Wq.value == np.mean(range(10, 100))


@pytest.mark.parametrize("start", [0, 1_700_000_000])
def test_servers_come_and_go_and_finish_first(start):
    times = [0, 0, 1, 1, 1, 6, 6.5, 9]
    shifts = {2: 1, 6: 0, 8: 3, 500: 1}
    log = Station(
        arrival_times=[start + time for time in times],
        service_times=[3, 4, 2, 1, 1, 1, 1, 1],
        server_schedule={0: 2, **{start + time: count for time, count in shifts.items()}},
    )
    run = simulate(log, record=True)
    assert list(run.customers.start - start) == [0, 0, 4, 8, 8, 8, 9, 9]
    # Two are on duty until the first finishes at 3, one until 6, and three from 8 to 10.
    assert run.utilization.value == pytest.approx(14 / (2 * 3 + 3 + 3 * 2))


def test_a_change_of_shift_agrees_with_its_chain():
    # With more servers coming, nobody is left finishing, so the number present is Markov.
    def generator(servers):
        rates = np.diag([2.0] * 6, 1) + np.diag(np.minimum(range(1, 7), servers), -1)
        return rates - np.diag(rates.sum(axis=1))

    law = (expm(generator(0)) @ expm(2 * generator(1)) @ expm(generator(3)))[0]
    shop = Station(arrival_rate=2, service=UNIT, capacity=6, server_schedule={0: 0, 1: 1, 3: 3})
    run = simulate(shop, until=4, replications=2000, seed=1, record=True, engine="python")
    assert_confirms(run.mean_number_at(4), law @ range(7))
