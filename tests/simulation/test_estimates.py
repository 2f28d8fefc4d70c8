"""The intervals are honest, and say when they cannot be."""

import numpy as np
import pytest
from scipy import stats

from qtheory import MM1, MMc, MMcK
from qtheory.distributions import Exponential, Pareto
from qtheory.simulation import Network, Station, simulate
from qtheory.simulation.estimates import ratio, student_quantile

UNIT = Exponential(mean=1)
SHOP = MM1(arrival_rate=0.8, service_rate=1)


@pytest.mark.slow
def test_intervals_cover_the_true_wait():
    runs = [simulate(SHOP, customers=200_000, seed=seed) for seed in range(200)]
    assert 180 <= sum(run.Wq.low <= 4 <= run.Wq.high for run in runs) <= 198
    assert sum(bool(run.warning) for run in runs) <= 2


@pytest.mark.parametrize("freedom", [1, 2, 3, 4, 9, 31, 500])
def test_student_quantile(freedom):
    assert student_quantile(freedom) == pytest.approx(stats.t.ppf(0.975, freedom), rel=1e-9)


def test_with_equal_batches_the_interval_is_students():
    means = [4.1, 3.7, 4.6, 3.9, 4.4, 4.0]
    estimate = ratio([(10 * mean, 10) for mean in means])
    expected = stats.t.interval(0.95, 5, np.mean(means), stats.sem(means))
    assert (estimate.low, estimate.high) == pytest.approx(expected)
    assert estimate.batch_means == pytest.approx(means)
    assert estimate.agrees_with(np.mean(means) + 3.9 * stats.sem(means))
    assert not estimate.agrees_with(np.mean(means) - 4.1 * stats.sem(means))
    assert f"{estimate:.1f}" == "4.1"


def test_an_estimate_with_no_interval_agrees_with_nothing():
    assert not ratio([(1, 1)]).agrees_with(1)


def test_replications_make_the_interval_from_their_own_means():
    run = simulate(SHOP, customers=20_000, replications=6, seed=1)
    means = [each.Wq.value for each in run.replications]
    assert run.Wq.batch_means == pytest.approx(means)
    assert len(set(means)) == 6
    assert run.Wq.standard_error == pytest.approx(stats.sem(means), rel=0.01)


def test_the_warm_up_is_dropped():
    crowded = {"customers": 50_000, "initial": 500, "seed": 1}
    assert simulate(SHOP, warmup=0, **crowded).L.value > 10
    assert simulate(SHOP, **crowded).L.agrees_with(4)


@pytest.mark.parametrize(
    ("load", "customers"), [(0.5, 1), (0.5, 100), (0.9, 3000), (0.99, 100_000)]
)
def test_a_run_too_short_says_so(load, customers):
    for seed in range(5):
        run = simulate(MM1(arrival_rate=load, service_rate=1), customers=customers, seed=seed)
        assert all("too short" in text for text in (run.warning, repr(run), repr(run.Wq)))


def test_many_short_replications_do_not_pass_for_a_steady_state():
    busy = MM1(arrival_rate=0.9, service_rate=1)
    assert "too short" in simulate(busy, customers=50, replications=200, seed=1).warning


def test_a_closed_network_can_be_too_short_although_its_total_never_moves():
    loop = Network(stations=[Station(service=UNIT)] * 2, population=500)
    assert "too short" in simulate(loop, customers=10_000, seed=1).warning


def test_what_was_never_seen_is_not_called_impossible():
    centre = MMcK(arrival_rate=1700, service_rate=30, servers=75, capacity=130)
    assert "never seen" in repr(simulate(centre, customers=100_000, seed=1).prob_block)
    assert repr(simulate(SHOP, customers=100_000, seed=1).prob_block) == "0"


@pytest.mark.parametrize("replications", [2, 3, 5, 9])
def test_a_few_short_replications_do_not_pass_either(replications):
    centre = MMc(arrival_rate=1000, service_rate=1, servers=1020)
    for seed in range(3):
        options = {"replications": replications, "seed": seed}
        assert "too short" in simulate(centre, customers=2000, **options).warning
        assert simulate(SHOP, customers=50_000, **options).warning == ""


@pytest.mark.parametrize(
    ("shape", "features", "caveat"),
    [
        (1.9, {}, "may be infinite"),
        (1.9, {"discipline": "spt"}, "may be infinite"),
        (1.9, {"discipline": "ps"}, "too heavy"),
        (1.9, {"capacity": 3}, "too heavy"),
        (3.5, {}, "too heavy"),
        (3.5, {"discipline": "ps"}, ""),
        (4.5, {}, ""),
    ],
)
def test_a_heavy_tail_is_owned_up_to(shape, features, caveat):
    shop = Station(arrival_rate=0.3, service=Pareto(shape=shape, mean=1), **features)
    run = simulate(shop, customers=20_000, seed=1)
    assert caveat in repr(run.W)
    assert bool(run.W.caveat) == ("heavy a tail" in run.warning) == bool(caveat)


def test_a_change_of_unit_carries_the_interval_along():
    means = np.array([4.1, 3.7, 4.6, 3.9, 4.4, 4.0])
    hours = ratio([(mean, 1) for mean in means])
    for change in (lambda x: x * 60, lambda x: np.float64(60) * x, lambda x: 10 - x / 2 + 1):
        found, values = change(hours), change(means)
        expected = stats.t.interval(0.95, 5, values.mean(), stats.sem(values))
        assert (found.low, found.high) == pytest.approx(expected)
        assert found.standard_error == pytest.approx(stats.sem(values))
        assert found.batch_means == pytest.approx(values)


def test_estimates_combine_batch_by_batch():
    runs = [simulate(SHOP, customers=200_000, seed=seed) for seed in range(40)]
    for formula, truth in [
        (lambda run: 10 * run.Lq + 5 * run.L + 15 * run.utilization, 32 + 20 + 12),
        (lambda run: run.W - run.Wq, 1),
        (lambda run: sum([run.Wq / run.W, 1 / run.throughput, run.utilization**2]), 2.69),
    ]:
        found = list(map(formula, runs))
        assert sum(each.low <= truth <= each.high for each in found) >= 34
        spread = np.std([each.value for each in found], ddof=1)
        assert 0.7 < np.mean([each.standard_error for each in found]) / spread < 1.4


def test_estimates_with_other_batches_add_their_errors():
    first, second = ratio([(3, 1), (5, 1)]), ratio([(1, 1), (2, 1), (3, 1)], caveat="rough")
    gap = first - second
    assert (gap.value, gap.caveat) == (2, "rough")
    assert gap.standard_error == pytest.approx(1 + stats.sem([1, 2, 3]))
    assert 3 < first <= 4
    assert (min(first, second), round(first, 1)) == (second, 4)


@pytest.mark.parametrize("discipline", ["lifo", "lifo-preemptive", "spt", "srpt"])
def test_customers_stuck_at_the_back_are_owned_up_to(discipline):
    crowded = Station(arrival_rate=2, service=UNIT, capacity=30, discipline=discipline)
    for seed in range(3):
        stay = simulate(crowded, customers=200_000, seed=seed).W
        assert stay.caveat or stay.agrees_with(29)


def test_a_run_that_missed_the_rare_long_jobs_says_so():
    shop = Station(arrival_rates=[0.5, 1e-5], services=[UNIT, Exponential(mean=1e4)])
    assert all(simulate(shop, customers=20_000, seed=seed).Wq.caveat for seed in range(5))


def test_a_heavy_tail_spoils_only_the_stations_after_it():
    stations = [Station(arrival_rate=0.3, service=UNIT), Station(service=Pareto(shape=1.5, mean=1))]
    before, at = simulate(Network(stations=stations), customers=20_000, seed=1).stations
    assert (before.W.caveat, "infinite" in at.W.caveat) == ("", True)
