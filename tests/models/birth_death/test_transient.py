import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from scipy import linalg, stats

from qtheory import MM1, MM1K, AccuracyError, BirthDeath, ErlangA, FiniteSource, MMc, MMcK, MMInf
from qtheory.models.birth_death import transient
from tests.models.systems_reference import close, generator


def propagator(birth, death, last, t):
    def moves(n):
        return [(n + 1, birth(n) * (n < last)), (n - 1, death(n) * (n > 0))]

    return linalg.expm(generator(0, moves)[1] * t)


def test_a_known_value():
    queue = MMcK(arrival_rate=3, service_rate=2, servers=2, capacity=6)
    assert queue.number_at(0.7, initial=4).pmf(2) == close(0.16238889712683874)


@pytest.mark.parametrize(
    ("queue", "birth", "death", "last"),
    [
        (MM1K(arrival_rate=Fraction(3), service_rate=2, capacity=7), lambda n: 3, lambda n: 2, 7),
        (MMc(arrival_rate=5, service_rate=1, servers=3), lambda n: 5, lambda n: min(n, 3), 180),
        (
            ErlangA(arrival_rate=9, service_rate=1, servers=4, abandonment_rate=0.25),
            lambda n: 9,
            lambda n: min(n, 4) + max(n - 4, 0) / 4,
            130,
        ),
        (
            FiniteSource(arrival_rate=0.5, service_rate=2, servers=2, population=9),
            lambda n: (9 - n) / 2,
            lambda n: 2 * min(n, 2),
            9,
        ),
        (
            BirthDeath(birth_rate=lambda n: 8 - n, death_rate=lambda n: n * n),
            lambda n: 8 - n,
            lambda n: n * n,
            8,
        ),
    ],
)
def test_against_the_matrix_exponential(queue, birth, death, last):
    for t, law in zip((12, 0.4), queue.number_at([12, 0.4], initial=5), strict=True):
        row, states = propagator(birth, death, last, t)[5], np.arange(last + 1)
        assert law.pmf(states[row > 1e-5]) == close(row[row > 1e-5])
        assert [law.mean(), law.var()] == close([row @ states, row @ (states - row @ states) ** 2])
        assert law.ppf(0.9) == np.searchsorted(row.cumsum(), 0.9)


@pytest.mark.parametrize(
    ("arrival", "t", "n"), [(0.9, 200, 0), (1, 50, 30), (3, 100, 200), (3, 100, 0), (0.5, 1, 90)]
)
def test_mm1_against_its_bessel_series(arrival, t, n):
    rho, start = mpmath.mpf(arrival), 2

    def term(k):
        return mpmath.besseli(k, 2 * t * mpmath.sqrt(rho)) * mpmath.exp(-(1 + rho) * t)

    with mpmath.workdps(30):
        tail = mpmath.fsum(rho ** (-k / 2) * term(k) for k in range(n + start + 2, n + 260))
        exact = rho ** ((n - start) / 2) * (term(n - start) + term(n + start + 1) / rho**0.5)
        exact += (1 - rho) * rho**n * tail
    law = MM1(arrival_rate=arrival, service_rate=1).number_at(t, initial=start)
    assert law.pmf(n) == close(float(exact), 1e-11)


def test_self_service_fills_as_a_poisson_count():
    law = MMInf(arrival_rate=100, service_rate=1).number_at(1)
    poisson = stats.poisson(-100 * math.expm1(-1))
    assert [law.mean(), law.sf(160), law.cdf(2)] == close(
        [poisson.mean(), poisson.sf(160), poisson.cdf(2)]
    )


def test_a_population_that_can_die_out():
    cells = BirthDeath(birth_rate=lambda n: n, death_rate=lambda n: 0.5 * n)
    law, growth = cells.number_at(1, initial=3), math.exp(0.5)
    assert [law.mean(), law.pmf(0)] == close([3 * growth, ((growth - 1) / (2 * growth - 1)) ** 3])


def test_a_rush_hour_is_a_chain_of_laws():
    calm, rush = (MM1(arrival_rate=rate, service_rate=10) for rate in (5, 15))
    peak = rush.number_at(2, initial=calm.number)
    states = np.arange(151)
    row = 0.5 ** (states + 1) @ propagator(lambda n: 15, lambda n: 10, 150, 2)
    assert peak.mean() == close(row @ states)
    row = row @ propagator(lambda n: 5, lambda n: 10, 150, 1)
    assert calm.number_at(1, initial=peak).mean() == close(row @ states)


def test_two_steps_make_one_even_far_in_the_tail():
    queue = MM1(arrival_rate=2, service_rate=1)
    twice = queue.number_at(2, initial=queue.number_at(1))
    assert twice.sf([3, 100]) == close(queue.number_at(3).sf([3, 100]))


def test_the_first_instant():
    queue = MM1(arrival_rate=2, service_rate=3)
    start = queue.number_at(0, initial=4)
    assert (start.pmf(4), start.mean(), start.var(), start.ppf(1)) == (1, 4, 0, 4)
    assert queue.number_at(1e-40).mean() == close(2e-40)
    assert queue.number_at(1).ppf(1) == math.inf
    assert MM1(arrival_rate=0, service_rate=1).number_at(5).sf(0) == 0


@pytest.mark.parametrize("t", [2000, 1e9, 1e308])
def test_the_long_run_is_the_steady_state(t):
    law = MM1(arrival_rate=1, service_rate=2).number_at(t, initial=20)
    assert [law.mean(), law.sf(30)] == close([1, 0.5**31])
    full = MM1K(arrival_rate=1, service_rate=1, capacity=3).number_at(t)
    assert [full.pmf(3), full.sf(3), full.ppf(1)] == close([0.25, 0, 3])


def test_the_far_tail_in_the_long_run():
    assert MM1(arrival_rate=1, service_rate=2).number_at(1e9).sf(900) == close(0.5**901)


@pytest.mark.slow
def test_too_much_work_is_refused_and_not_truncated(monkeypatch):
    with pytest.raises(AccuracyError, match="simulate"):
        MM1(arrival_rate=2, service_rate=1).number_at(1e9).mean()
    monkeypatch.setattr(transient, "MAX_UPDATES", 100_000)
    explosive = BirthDeath(birth_rate=lambda n: (n + 1) ** 2, death_rate=lambda n: 1)
    with pytest.raises(AccuracyError):
        explosive.number_at(5).mean()


def test_a_model_is_unchanged_by_the_work_it_remembers():
    queue = MM1(arrival_rate=2, service_rate=3)
    mean = queue.number_at(1).mean()
    assert queue.number_at(1, initial=9).mean() > mean == queue.number_at(1).mean()
    assert pickle.loads(pickle.dumps(queue)) == MM1(arrival_rate=2, service_rate=3)


@pytest.mark.parametrize(
    ("t", "initial", "message"),
    [
        (-1, 0, "t must"),
        (sympy.Symbol("t"), 0, "t must"),
        (1, 1.5, "initial"),
        (1, 4, "initial"),
        (1, MM1(arrival_rate=1, service_rate=2).number, "initial"),
    ],
)
def test_bad_arguments_are_named(t, initial, message):
    with pytest.raises(ValueError, match=message):
        MM1K(arrival_rate=1, service_rate=1, capacity=3).number_at(t, initial=initial)
