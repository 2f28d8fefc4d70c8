import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from scipy import linalg, stats

from qtheory import ErlangA, MMc, UnstableQueueError
from qtheory.distributions import AccuracyError
from tests.models.systems_reference import close


def centre(arrival, servers, patience, service=1):
    return ErlangA(
        arrival_rate=arrival, service_rate=service, servers=servers, abandonment_rate=patience
    )


def summed(arrival, servers, patience, states):
    """The probabilities of the first ``states`` states, by the cut equations in mpmath."""
    weights = [mpmath.mpf(1)]
    for n in range(1, states):
        leaving = min(n, servers) + max(n - servers, 0) * mpmath.mpf(patience)
        weights.append(weights[-1] * arrival / leaving)
    assert weights[-1] < 1e-25 * weights[servers + 1] or weights[-1] < 1e-200 * max(weights)
    total = mpmath.fsum(weights)
    return [weight / total for weight in weights]


def test_six_hundred_agents():
    assert centre(600, 600, 0.5).prob_abandon == close(0.013491065275449368)


@pytest.mark.parametrize(
    ("arrival", "servers", "patience", "states"),
    [
        (0.5, 1, 2, 60),
        (10, 100, 0.3, 200),
        (5000, 5000, 0.5, 6500),
        (3000, 1000, 0.5, 8500),
        (9, 10, 1e-12, 900),
        (20, 5, 1e9, 30),
        (1e-6, 2, 1, 20),
    ],
)
@mpmath.workdps(30)
def test_against_the_cut_equations(arrival, servers, patience, states):
    p, queue = summed(arrival, servers, patience, states), centre(arrival, servers, patience)
    in_line = float(mpmath.fdot(enumerate(p[servers:])))
    present = float(mpmath.fdot(enumerate(p)))
    assert [queue.Lq, queue.L, queue.number.mean()] == close([in_line, present, present], 1e-11)
    assert queue.prob_abandon == close(patience * in_line / arrival, 1e-11)
    assert queue.utilization == close((present - in_line) / servers, 1e-11)
    assert queue.prob_wait == close(float(mpmath.fsum(p[servers:])), 1e-11)
    assert queue.wait.cdf(0) == close(float(mpmath.fsum(p[:servers])), 1e-11)
    assert queue.number.sf(servers + 5) == close(float(mpmath.fsum(p[servers + 6 :])), 1e-11)


@pytest.mark.parametrize("kind", ["wait", "sojourn"])
@pytest.mark.parametrize(
    ("arrival", "servers", "patience"), [(2.5, 3, 0.4), (9, 2, 0.5), (0.7, 1, 0.1), (4, 2, 30)]
)
def test_times_against_the_chain_of_one_customers_place_in_line(kind, arrival, servers, patience):
    p = np.array(summed(arrival, servers, patience, 120 + servers), dtype=float)
    # State 0 is service, and state k the k-th place in line.
    start = np.array([p[:servers].sum(), *p[servers:]])
    advance = servers + patience * np.arange(120)
    moves = np.diag(advance, -1) - np.diag([1, *(advance + patience)])
    if kind == "wait":
        start, moves = start[1:], moves[1:, 1:]
    law = getattr(centre(arrival, servers, patience), kind)
    for t in (0.001, 0.3, 2):
        remaining = start @ linalg.expm(moves * t)
        assert [law.sf(t), law.cdf(t)] == close([remaining.sum(), 1 - remaining.sum()])
        assert law.pdf(t) == close(-(remaining @ moves).sum())
    times = np.linalg.inv(-moves)
    mean = (start @ times).sum()
    assert [law.mean(), law.var()] == close([mean, 2 * (start @ times @ times).sum() - mean**2])
    assert law.sf(law.ppf(0.95)) == close(0.05)


@pytest.mark.parametrize(("arrival", "servers"), [(3, 2), (20_000, 19_900), (1e5, 10)])
def test_patience_as_long_as_service_makes_it_self_service(arrival, servers):
    queue = centre(arrival, servers, 1)
    assert [queue.L, queue.number.var()] == close([arrival, arrival])
    assert queue.number.cdf(arrival) == close(stats.poisson(arrival).cdf(arrival))
    assert queue.sojourn.sf([0.5, 30]) == close([math.exp(-0.5), math.exp(-30)])
    assert queue.sojourn.cdf(1e-12) == close(1e-12)


@pytest.mark.parametrize(("arrival", "patience"), [(1e4, 1e-2), (200, 1e-12), (1e15, 1)])
def test_deep_overload_is_a_fluid(arrival, patience):
    queue = centre(arrival, 100, patience)
    assert [queue.throughput, queue.Lq] == close([100, (arrival - 100) / patience])
    assert 1 - 1e-12 < queue.utilization <= 1
    assert queue.wait.sf(0.1 / patience) == close(math.exp(-0.1))


def test_a_law_too_wide_to_list_is_refused():
    with pytest.raises(AccuracyError, match="millions of states"):
        centre(200, 100, 1e-12).number.pmf(0)


def test_early_departures_in_deep_overload_have_all_given_up():
    assert centre(4e6, 2, 2e-4, service=2e-3).sojourn.cdf(5) == close(-math.expm1(-1e-3))


def test_rates_too_far_apart_are_refused():
    with pytest.raises(AccuracyError, match="apart"):
        _ = centre(2, 1, 1e-200).L


def test_endless_patience_is_erlang_c():
    patient = centre(Fraction(2), 2, 0, service=Fraction(3, 2))
    assert (patient.prob_wait, patient.prob_abandon) == (Fraction(8, 15), 0)
    assert patient.wait.sf(1) == MMc(arrival_rate=2, service_rate=1.5, servers=2).wait.sf(1)
    with pytest.raises(UnstableQueueError):
        _ = centre(3, 2, 0).L


def test_nobody_gives_up_without_a_line():
    assert (centre(0, 2, 1.0).L, centre(0, 2, 1.0).W, centre(0, 2, 1.0).prob_abandon) == (0, 1, 0)
    assert centre(Fraction(3), math.inf, 0.5).L == 3


@pytest.mark.parametrize("servers", [1, 3])
def test_symbols_give_formulas(servers):
    lam, theta = sympy.symbols("lambda theta", positive=True)
    formulas = centre(lam, servers, theta).measures()
    for name, value in centre(Fraction(5, 2), servers, Fraction(2, 5)).measures().items():
        assert float(formulas[name].subs({lam: 2.5, theta: 0.4})) == close(value)
    with pytest.raises(ValueError, match="give the symbols values"):
        centre(lam, servers, theta).wait.sf(1)


def test_a_negative_abandonment_rate_is_named():
    with pytest.raises(ValueError, match="abandonment_rate"):
        centre(1, 1, -1)
