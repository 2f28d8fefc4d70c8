"""The means of M/G/1 under each discipline."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from qtheory import MG1, MM1
from qtheory.core.errors import NoFormulaError, UnstableQueueError
from qtheory.distributions import (
    Deterministic,
    Empirical,
    Erlang,
    Exponential,
    Gamma,
    LogNormal,
    Moments,
    Pareto,
    TruncatedNormal,
    Uniform,
    Weibull,
)
from qtheory.models.general_service.mg1 import DISCIPLINES
from tests.models.mg_reference import close, erlang_queue


def test_able_or_baker():
    able = MG1(arrival_rate=Fraction(1, 30), service=Moments(mean=24, sd=20))
    baker = MG1(arrival_rate=1 / 30, service=Moments(mean=25, sd=2))
    assert able.Lq == Fraction(122, 45)
    assert baker.Lq == close(629 / 300, 1e-12)
    assert able.wait.mean() == able.Wq
    with pytest.raises(NoFormulaError, match="mean values only"):
        able.wait.sf(1)


@pytest.mark.parametrize(
    ("discipline", "present"),
    [("fifo", 2.4), ("lifo", 2.4), ("siro", 2.4), ("spt", 2.4), ("srpt", 2.4)]
    + [(name, 4) for name in ("ps", "lifo-preemptive")],
)
def test_constant_service(discipline, present):
    queue = MG1(arrival_rate=0.8, service=Deterministic(1), discipline=discipline)
    assert (queue.L, queue.Wq, queue.W_given(1)) == close(
        (present, present / 0.8 - 1, present / 0.8)
    )


def test_means_and_variance_match_the_chain_of_phases():
    queue = MG1(arrival_rate=0.6, service=Erlang(phases=3, mean=1))
    law, _ = erlang_queue(0.6, 3, 60)
    chain = stats.rv_discrete(values=(range(61), law))
    assert (queue.L, queue.number.mean()) == close((chain.mean(), chain.mean()), 1e-10)
    assert (queue.number.var(), queue.prob_wait) == close((chain.var(), 1 - law[0]), 1e-10)


def test_symbols_give_formulas():
    rate, mu, sd, t = sp.symbols("lambda mu sigma t", positive=True)
    general = MG1(arrival_rate=rate, service=Moments(mean=1 / mu, sd=sd))
    markov = MM1(arrival_rate=rate, service_rate=mu)
    assert sp.simplify(general.L.subs(sd, 1 / mu) - markov.L) == 0
    queue = MG1(arrival_rate=rate, service=Exponential(rate=mu))
    assert sp.simplify(queue.sojourn.sf(t) - sp.exp((rate - mu) * t)) == 0
    phase = MG1(arrival_rate=rate, service=Erlang(phases=1, mean=1 / mu))
    for law in ("number", "wait", "sojourn"):
        assert sp.simplify(getattr(phase, law).var() - getattr(markov, law).var()) == 0


def test_heavy_tails():
    def queue(discipline, shape=1.5):
        return MG1(arrival_rate=0.5, service=Pareto(shape=shape, mean=1), discipline=discipline)

    fifo = queue("fifo")
    assert fifo.Wq == fifo.L == fifo.number.mean() == fifo.busy_period.var() == math.inf
    assert queue("spt").W == queue("fifo", 2.5).sojourn.var() == math.inf
    assert 1 < queue("srpt").W < queue("ps").W == 2
    assert queue("ps").number.pmf(3) == 1 / 16


@pytest.mark.parametrize(
    ("service", "twin"),
    [
        (Exponential(mean=1), stats.expon()),
        (Uniform(low=0.5, high=1.5), stats.uniform(0.5)),
        (LogNormal(mean=1, sd=1), stats.lognorm(math.log(2) ** 0.5, scale=0.5**0.5)),
        (Weibull(shape=0.5, mean=1), stats.weibull_min(0.5, scale=0.5)),
        (Pareto(shape=4, mean=1), stats.pareto(4, scale=0.75)),
        (TruncatedNormal(loc=0, scale=1), stats.halfnorm()),
        (stats.gamma(2, scale=0.5), stats.gamma(2, scale=0.5)),
    ],
    ids=lambda law: type(law).__name__,
)
def test_size_based_disciplines_against_a_fine_grid(service, twin):
    rate, start = 0.7, twin.support()[0]
    u = np.linspace(-36, math.log(twin.isf(1e-16) - start), 20_001)
    x, density = start + np.exp(u), twin.pdf(start + np.exp(u))

    def running(values):
        return integrate.cumulative_simpson(values * np.exp(u), x=u, initial=0)

    spare = 1 - rate * running(x * density)
    spt = x + rate * twin.moment(2) / (2 * spare**2)
    squares = running(x**2 * density) + x**2 * twin.sf(x)
    srpt = rate * squares / (2 * spare**2) + start + running(1 / spare)
    middle = x.searchsorted(twin.median())
    for discipline, given_size in (("spt", spt), ("srpt", srpt)):
        queue = MG1(arrival_rate=rate, service=service, discipline=discipline)
        assert queue.W == close(running(given_size * density)[-1])
        assert queue.W_given(x[middle]) == close(given_size[middle])


def test_two_sizes_are_two_priority_classes():
    def given_size(discipline):
        queue = MG1(arrival_rate=0.4, service=Empirical([1, 3]), discipline=discipline)
        assert queue.W == close(np.mean(queue.W_given([1, 3])), 1e-12)
        return queue.W_given([1, 3])

    # Loads 0.2 and 0.6. Under SRPT a long job is safe from short ones in its last unit of work.
    assert given_size("spt") == close([1 + 1 / 0.8, 3 + 1 / (0.8 * 0.2)], 1e-12)
    assert given_size("srpt") == close([1 + 0.2 / 0.8, 1 / (0.8 * 0.2) + 2 / 0.8 + 1], 1e-12)


@settings(derandomize=True, max_examples=15, deadline=None, database=None)
@given(load=st.floats(0.01, 0.95), sd=st.floats(0.2, 2), unit=st.sampled_from([1e-9, 1, 1e9]))
def test_disciplines_are_ordered_and_laws_agree_with_means(load, sd, unit):
    service = Gamma(mean=unit, sd=sd * unit)
    queues = {d: MG1(arrival_rate=load / unit, service=service, discipline=d) for d in DISCIPLINES}
    assert min(queues, key=lambda d: queues[d].W) == "srpt"
    fifo = queues["fifo"]
    assert queues["spt"].W < fifo.W
    counts = np.arange(fifo.number.ppf(1 - 1e-12) + 2)
    masses = fifo.number.pmf(counts)
    assert (masses.sum(), masses @ counts) == close((1, fifo.L))
    assert fifo.sojourn.cdf(fifo.W) + fifo.sojourn.sf(fifo.W) == close(1)


@pytest.mark.parametrize("discipline", DISCIPLINES)
def test_no_arrivals(discipline):
    service = Pareto(shape=1.5, mean=2)
    queue = MG1(arrival_rate=0, service=service, discipline=discipline)
    assert (queue.L, queue.W, queue.W_given(3)) == (0, 2, 3)
    assert (queue.number.pmf(0), queue.wait.sf(0), queue.sojourn) == (1, 0, service)


@pytest.mark.parametrize(
    ("rate", "service"),
    [
        (1.2, Exponential(mean=1)),
        (3, Exponential(rate=3)),
        (10, Deterministic(0.1)),
        (0.1, Exponential(rate=0.1)),
        (0.1, stats.pareto(0.9)),
    ],
)
def test_overload(rate, service):
    queue = MG1(arrival_rate=rate, service=service)
    assert not queue.is_stable
    for measure in ("W", "wait", "busy_period"):
        with pytest.raises(UnstableQueueError):
            getattr(queue, measure)


@pytest.mark.parametrize(
    ("discipline", "law"),
    [("siro", "wait"), ("ps", "sojourn"), ("srpt", "number"), ("lifo", "wait")],
)
def test_missing_laws_point_to_simulation(discipline, law):
    queue = MG1(arrival_rate=0.5, service=Deterministic(1), discipline=discipline)
    with pytest.raises(NoFormulaError, match="simulate"):
        getattr(queue, law).sf(1)


def test_bad_arguments():
    with pytest.raises(ValueError, match="discipline must be one of 'fifo'"):
        MG1(arrival_rate=1, service=Deterministic(0.5), discipline="FCFS")
    with pytest.raises(ValueError, match="service must be a time law"):
        MG1(arrival_rate=1, service=0.5)


@pytest.mark.parametrize("service", [Deterministic(1), Gamma(mean=1, sd=2), Uniform(low=0, high=2)])
def test_a_used_model_can_be_pickled(service):
    queue = MG1(arrival_rate=0.5, service=service)
    values = queue.sojourn.sf(2), queue.number.sf(2)
    copy = pickle.loads(pickle.dumps(queue))
    assert copy == queue
    assert (copy.sojourn.sf(2), copy.number.sf(2)) == values
