"""Times keep their digits, their ties and their atoms."""

import math

import numpy as np
import pytest

from qtheory.distributions import Deterministic, Empirical, Exponential, Uniform
from qtheory.simulation import Network, Station, simulate
from tests.simulation.agreement import assert_confirms

UNIT = Exponential(mean=1)
ORDERS = pytest.mark.parametrize("discipline", ["fifo", "lifo"], ids=["express", "general"])


@ORDERS
@pytest.mark.parametrize(("gap", "servers"), [(0.1, 3), (1 / 7, 7), (0.001, 60), (1e-3, 5000)])
def test_ties_outlast_a_long_run(gap, servers, discipline):
    loss = Station(
        interarrival=Deterministic(gap),
        service=Deterministic(gap * servers),
        servers=servers,
        capacity=servers,
        discipline=discipline,
    )
    assert simulate(loss, customers=500_000).prob_block.value == 0


@ORDERS
def test_a_near_miss_is_not_a_tie(discipline):
    log = Station(
        arrival_times=[0, 1 - 1e-8], service_times=[1, 1], capacity=1, discipline=discipline
    )
    assert simulate(log).prob_block.value == 0.5


def test_a_path_is_read_after_what_happens_at_a_decimal_moment():
    shop = Station(interarrival=Deterministic(0.1), service=Deterministic(9), servers=math.inf)
    run = simulate(shop, until=0.7, record=True)
    assert run.path.at([0.1, 0.2, 0.3, 0.6, 0.7]) == [1, 2, 3, 6, 7]


@ORDERS
def test_rare_arrivals_do_not_blunt_the_clock(discipline):
    quiet = Station(arrival_rate=1e-14, service=UNIT, discipline=discipline)
    run = simulate(quiet, customers=20_000, seed=1, record=True)
    assert_confirms(run.W, 1)
    assert run.customers.sojourn == pytest.approx(run.customers.service, abs=1e-8)


def test_a_run_too_long_for_any_clock_is_refused():
    with pytest.raises(ValueError, match="one unit"):
        simulate(Station(arrival_rate=1e-30, service=UNIT), customers=100, seed=1)


def test_each_station_is_timed_on_its_own_scale():
    quick = Station(arrival_rate=0.5, service=Exponential(mean=1e-9))
    run = simulate(Network(stations=[quick, Station(service=UNIT)]), customers=500_000, seed=1)
    assert_confirms(run.sojourn.estimate_sf(2 * math.log(10)), 0.1)
    assert_confirms(run.stations[0].sojourn.estimate_sf(1e-9), math.exp(-1))


@ORDERS
def test_a_replay_of_timestamps_starts_at_the_first(discipline):
    times = 1_700_000_000 + np.array([0, 3, 5, 7, 16])
    log = Station(arrival_times=times, service_times=[2, 5, 2, 4, 4], discipline=discipline)
    run = simulate(log, record=True)
    assert run.utilization.value == pytest.approx(17 / 20)
    assert "timestamps" in repr(run)
    assert list(run.customers.arrival) == list(times)
    assert run.path.at(times[3]) == 3
    assert simulate(log, until=times[0] + 10).utilization.value == pytest.approx(9 / 10)
    with pytest.raises(ValueError, match="same clock"):
        simulate(log, until=20)


def test_a_replay_that_merely_starts_late_counts_from_zero():
    run = simulate(Station(arrival_times=[30, 33], service_times=[2, 2]))
    assert (run.utilization.value, run.warning) == (pytest.approx(4 / 35), "")


def test_timestamps_too_coarse_for_their_services_are_flagged():
    log = Station(arrival_times=[1.7e9, 1.7e9 + 1], service_times=[1e-5, 1e-5])
    assert "count as one" in simulate(log).warning


@pytest.mark.parametrize("servers", [1, 400])
def test_nobody_waits_longer_than_a_fixed_patience(servers):
    line = Station(
        arrival_rate=2 * servers, service=UNIT, servers=servers, patience=Deterministic(0.3)
    )
    run = simulate(line, customers=50_000, seed=1)
    assert run.wait.sf(0.3) == run.wait.estimate_sf(0.3).value == 0
    assert run.wait.sf(0.3 - 1e-9) == pytest.approx(run.prob_abandon.value, rel=1e-3)
    assert run.wait.ppf([0.9, 1]) == [0.3, 0.3]


@ORDERS
def test_a_fixed_service_is_the_shortest_stay(discipline):
    shop = Station(arrival_rate=0.1, service=Deterministic(5), discipline=discipline)
    run = simulate(shop, customers=50_000, seed=1)
    assert run.sojourn.cdf(5 - 1e-8) == 0
    assert run.sojourn.sf(5) == pytest.approx(run.prob_wait.value)
    assert_confirms(run.sojourn.estimate_sf(5), 0.5)
    assert run.sojourn.ppf([0, 0.3]) == [5, 5]


def test_a_constant_stay_has_no_spread_and_no_density():
    park = Station(arrival_rate=3, service=Deterministic(0.7), servers=math.inf)
    stay = simulate(park, customers=5000, seed=1).sojourn
    assert (stay.var(), stay.pdf(0.7)) == (0, 0)


@pytest.mark.parametrize("replications", [1, 3])
def test_the_atoms_of_sums_are_kept_too(replications):
    shop = Station(interarrival=Deterministic(0.3), service=Empirical([0.1, 0.2, 0.2, 0.6]))
    run = simulate(shop, customers=20_000, warmup=0, replications=replications, record=True, seed=1)
    tenths = np.rint(np.concatenate([each.customers.wait for each in run.replications]) * 10)
    for k in range(0, 150, 7):
        assert run.wait.sf(k / 10) == pytest.approx(np.mean(tenths > k))
        assert run.wait.estimate_sf(k / 10).value == pytest.approx(np.mean(tenths > k))
    assert run.wait.ppf(0.9) == np.quantile(tenths, 0.9, method="inverted_cdf") / 10
    assert run.wait.var() == pytest.approx(tenths.var() / 100)


def test_a_law_narrower_than_a_bin_is_not_smeared_across_it():
    shop = Station(arrival_rate=0.001, service=Uniform(low=99.9, high=100.1))
    stay = simulate(shop, customers=20_000, seed=1).sojourn
    assert stay.cdf(99.89) == 0
    assert_confirms(stay.estimate_sf(100), 1 - 0.9 / 2)
