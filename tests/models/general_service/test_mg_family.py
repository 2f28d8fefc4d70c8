"""M/G/1/K, M/G/inf, M/G/c/c and M/G/c."""

import math
from fractions import Fraction

import mpmath as mp
import numpy as np
import pytest
import sympy as sp
from scipy import stats

from qtheory import MG1, MG1K, MM1K, MGc, MGcc, MGInf, MMc
from qtheory.core.errors import NoFormulaError, UnstableQueueError
from qtheory.distributions import (
    Deterministic,
    Empirical,
    Erlang,
    Exponential,
    LogNormal,
    Moments,
    Pareto,
    Uniform,
    Weibull,
)
from tests.models import mg_reference as ref
from tests.models.mg_reference import close


@pytest.mark.parametrize("capacity", [1, 2, 40])
@pytest.mark.parametrize("rate", [0.05, 1, 30])
def test_finite_room_matches_the_chain_of_phases(rate, capacity):
    queue = MG1K(arrival_rate=rate, service=Erlang(phases=3, mean=1), capacity=capacity)
    law, _ = ref.erlang_queue(rate, 3, capacity)
    counts = np.arange(capacity + 1)
    assert queue.number.pmf(counts) == close(law, 1e-10)
    assert (queue.prob_block, queue.L) == close((law[-1], law @ counts), 1e-10)
    assert queue.Lq == close(law[1:] @ counts[:-1], 1e-10)
    assert queue.prob_wait == close(law[1:-1].sum() / law[:-1].sum(), 1e-10)


@pytest.mark.parametrize(
    ("service", "transform", "rate", "capacity"),
    [
        (Deterministic(1), lambda s: mp.exp(-s), 1.5, 4),
        (Deterministic(1), lambda s: mp.exp(-s), 0.25, 40),
        (Uniform(low=0, high=2), lambda s: -mp.expm1(-2 * s) / (2 * s), 0.25, 40),
        (Pareto(shape=1.5, mean=1), ref.pareto_transform(1.5), 0.5, 20),
        (Weibull(shape=0.5, mean=1), ref.weibull_transform, 3, 20),
    ],
)
@pytest.mark.slow
def test_blocking_is_not_lost_to_cancellation(service, transform, rate, capacity):
    masses = ref.coefficients(lambda z: transform(rate * (1 - z)), 100)
    with mp.workdps(150):
        expected = ref.blocking_by_subtraction(masses, rate, capacity)
    queue = MG1K(arrival_rate=rate, service=service, capacity=capacity)
    assert queue.prob_block == close(expected, 1e-9)


@pytest.mark.parametrize(
    ("service", "rate", "capacity"),
    [
        (Exponential(mean=1), 0.999, 20_000),
        (Exponential(mean=1), 1, 20_000),
        (Exponential(mean=1), 2000, 200),
        (Exponential(mean=1), 0, 5),
        (Weibull(shape=1, mean=1), 0.1, 200),
    ],
)
def test_finite_room_reduces_to_mm1k(service, rate, capacity):
    queue = MG1K(arrival_rate=rate, service=service, capacity=capacity)
    markov = MM1K(arrival_rate=rate, service_rate=1, capacity=capacity)
    assert queue.measures() == close(markov.measures(), 1e-8)


def test_finite_room_under_a_flood():
    queue = MG1K(arrival_rate=5000, service=Deterministic(1), capacity=50)
    assert (queue.throughput, queue.L) == close((1, 50 - 1 / 5000), 1e-10)


def test_self_service_in_time():
    park = MGInf(arrival_rate=3, service=Uniform(low=0, high=4))
    assert park.number_at(2).mean() == close(4.5, 1e-12)
    assert park.departures_by(2).pmf(1) == close(1.5 * math.exp(-1.5), 1e-12)
    assert park.departures_by(1e-9).mean() == close(3e-18 / 8)
    assert park.number_at(0).pmf(0) == 1
    assert park.number_at(99).pmf(4) == close(park.number.pmf(4), 1e-12)
    assert (park.L, park.Wq, park.sojourn.sf(1)) == (6, 0, 0.75)


@pytest.mark.parametrize(
    ("service", "t", "present"),
    [(Empirical([1, 5]), 3, 2), (Pareto(shape=1.5, mean=3), 1e8, 3 - 2e-4)],
)
def test_self_service_loses_nobody(service, t, present):
    park = MGInf(arrival_rate=1, service=service)
    assert park.number_at(t).mean() == close(present, 1e-10)
    assert park.departures_by(t).mean() == close(t - present, 1e-10)


def test_self_service_formula():
    rate, mu, t = sp.symbols("lambda mu t", positive=True)
    mean = MGInf(arrival_rate=rate, service=Exponential(rate=mu)).number_at(t).mean()
    assert sp.simplify(mean.diff(t) - (rate - mu * mean)) == 0
    assert mean.subs(t, 0) == 0


def test_self_service_with_an_infinite_mean_has_only_a_transient():
    park = MGInf(arrival_rate=1, service=stats.lomax(1))
    assert park.number_at(9).mean() == close(math.log(10))
    with pytest.raises(UnstableQueueError):
        _ = park.L


def test_loss_system_is_a_truncated_poisson_law():
    lines = MGcc(arrival_rate=4, service=LogNormal(mean=2, sd=5), servers=10)
    law = stats.poisson.pmf(range(11), 8) / stats.poisson.cdf(10, 8)
    assert lines.number.pmf(range(11)) == close(list(law), 1e-12)
    assert (lines.prob_block, lines.L, lines.W) == close((law[-1], law @ range(11), 2), 1e-12)
    assert lines.utilization == close(law @ range(11) / 10, 1e-12)
    exact = MGcc(arrival_rate=Fraction(1, 3), service=Moments(mean=3, sd=9), servers=2)
    assert exact.prob_block == Fraction(1, 5)


def test_many_servers_is_exact_in_its_special_cases():
    queue = MGc(arrival_rate=4, service=Exponential(rate=Fraction(3)), servers=2)
    markov = MMc(arrival_rate=4, service_rate=Fraction(3), servers=2)
    assert queue.measures() == markov.measures()
    assert queue.wait.sf(1) == markov.wait.sf(1)
    arguments = {"arrival_rate": 0.7, "service": Uniform(low=0, high=2)}
    assert MGc(**arguments, servers=1).measures() == close(MG1(**arguments).measures(), 1e-12)
    assert MGc(**arguments, servers=math.inf).number.pmf(0) == close(math.exp(-0.7))


def test_many_servers_says_that_it_approximates():
    queue = MGc(arrival_rate=2.7, service=Deterministic(1), servers=3)
    # Crommelin's series for M/D/c.
    exact = sum(
        stats.poisson.sf(3 * n - 1, 2.7 * n) - stats.poisson.sf(3 * n, 2.7 * n) / 0.9
        for n in range(1, 1500)
    )
    assert queue.Wq == close(exact, 0.02)
    assert "approximation" in queue._repr_html_()
    with pytest.raises(NoFormulaError, match="simulate"):
        _ = queue.wait
    with pytest.raises(UnstableQueueError, match="at least 4 servers"):
        _ = MGc(arrival_rate=3, service=Deterministic(1), servers=3).Wq


def test_spare_servers_may_tame_an_infinite_variance():
    service = Pareto(shape=1.8, mean=1)
    assert MGc(arrival_rate=2.5, service=service, servers=3).Wq == math.inf
    with pytest.raises(NoFormulaError):
        _ = MGc(arrival_rate=0.5, service=service, servers=3).Wq
