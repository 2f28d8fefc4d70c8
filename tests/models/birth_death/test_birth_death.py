import math
from fractions import Fraction

import pytest
import sympy as sp

import qtheory as qt
from tests.models.markov_reference import Reference, close, mp


def grocery(arrivals):
    return qt.BirthDeath(
        birth_rate=lambda n: arrivals, death_rate=lambda n: 5 * min((n + 2) // 3, 3)
    )


def test_grocery():
    exact = grocery(Fraction(10))
    assert [55 * p for p in exact.number.pmf(range(8))] == [1, 2, 4, 8, 8, 8, 8, Fraction(16, 3)]
    assert (exact.L, exact.W) == (Fraction(298, 55), Fraction(298, 550))
    assert close(grocery(10).L, mp.mpf(298) / 55)
    assert close(grocery(10).number.sf(1500), mp.mpf(16) / 55 * (mp.mpf(2) / 3) ** 1494)


def test_symbols_give_a_formula_once_the_rates_settle():
    lam = sp.Symbol("lambda", positive=True)
    assert grocery(lam).L.subs(lam, 10) == sp.Rational(298, 55)
    with pytest.raises(ValueError, match=r"qtheory\.symbolic"):
        qt.BirthDeath(birth_rate=lambda n: lam, death_rate=lambda n: n).measures()


@pytest.mark.parametrize("one", [1, Fraction(1)])
def test_discouraged_arrivals_are_poisson(one):
    model = qt.BirthDeath(birth_rate=lambda n: 3 * one / (n + 1), death_rate=lambda n: 1, servers=1)
    admitted = 1 - mp.exp(-3)
    assert close(model.L, 3)
    assert close(model.throughput, admitted)
    assert close(model.prob_wait, 1 - 3 * mp.exp(-3) / admitted)
    assert close(model.number.pmf(150), mp.exp(-3) * mp.mpf(3) ** 150 / mp.factorial(150))


def test_fractions_notice_a_late_change_of_rate():
    rates = {"birth_rate": lambda n: Fraction(99, 100) * (n < 300), "death_rate": lambda n: 1}
    assert close(qt.BirthDeath(**rates).L, Reference("0.99", 1, 1, 300).measures()["L"])


@pytest.mark.parametrize(("load", "servers"), [(0.01, 40), (Fraction(3, 2), 2), (99_700, 100_000)])
def test_agrees_with_mmc_far_into_the_tails(load, servers):
    model = qt.BirthDeath(
        birth_rate=lambda n: load, death_rate=lambda n: min(n, servers), servers=servers
    )
    reference = Reference(float(load), 1, servers)
    for name, want in reference.measures().items():
        assert close(float(getattr(model, name)), want), name
    if servers < 100:
        assert close(model.wait.sf(5), reference.wait_sf(5))
        assert close(model.sojourn.sf(300), reference.sojourn_sf(300))


def test_rates_may_come_from_a_list():
    births, deaths = [3, 2, 1], [None, 1, 2]
    model = qt.BirthDeath(birth_rate=births.__getitem__, death_rate=deaths.__getitem__, capacity=2)
    assert model.number.pmf([0, 1, 2]) == pytest.approx([1 / 7, 3 / 7, 3 / 7])
    assert model.prob_block == pytest.approx(3 / (3 + 6 + 3))


def test_a_chain_ends_where_births_stop():
    model = qt.BirthDeath(birth_rate=lambda n: 2 - n, death_rate=lambda n: n)
    assert model.number.pmf([0, 1, 2, 3]) == [0.25, 0.5, 0.25, 0]
    assert model.prob_block == 0


def test_what_theory_does_not_give_points_elsewhere():
    with pytest.raises(qt.NoFormulaError, match="servers"):
        _ = grocery(10).Lq
    impatient = qt.BirthDeath(birth_rate=lambda n: 1, death_rate=lambda n: 1 + n, servers=1)
    with pytest.raises(qt.NoFormulaError, match="simulate"):
        _ = impatient.wait


@pytest.mark.slow
@pytest.mark.parametrize("arrivals", [15, Fraction(16)])
def test_overload(arrivals):
    model = grocery(arrivals)
    assert not model.is_stable
    with pytest.raises(qt.UnstableQueueError, match="steady state needs"):
        _ = model.L


@pytest.mark.slow
def test_a_sum_that_does_not_settle_is_not_truncated():
    with pytest.raises(ValueError, match="300,000"):
        _ = qt.BirthDeath(birth_rate=lambda n: n + 1, death_rate=lambda n: n + 1).L


@pytest.mark.parametrize(
    ("birth", "death", "message"),
    [
        (2, lambda n: 3, "birth_rate must be a function"),
        (lambda n: 2.5 - n, lambda n: 3, r"birth_rate\(3\)"),
        (lambda n: 1, lambda n: 0, r"death_rate\(1\)"),
        (lambda n: 1, lambda n: math.nan if n == 4 else 2, r"death_rate\(4\)"),
    ],
)
def test_bad_rates_are_named(birth, death, message):
    with pytest.raises(ValueError, match=message):
        qt.BirthDeath(birth_rate=birth, death_rate=death).measures()


def chain(birth, death, **more):
    return qt.BirthDeath(birth_rate=birth, death_rate=death, **more)


def mean_by_summing(birth, death, states):
    weight, total, first = mp.mpf(1), mp.mpf(1), mp.mpf(0)
    for n in range(1, states):
        weight *= mp.mpf(birth(n - 1)) / death(n)
        total, first = total + weight, first + n * weight
    return first / total


@pytest.mark.parametrize("late", [150, 300, 5_000, 2_000_000])
def test_symbols_notice_a_late_change_of_rate(late):
    x = sp.Symbol("x", positive=True)
    for model in (
        chain(lambda n: x, lambda n: 1 if n < late else 2),
        chain(lambda n: x if n < late else 0, lambda n: 1),
        chain(lambda n: 1 if n < late else x, lambda n: 2),
    ):
        with pytest.raises(ValueError, match=r"symbols|SymPy"):
            _ = model.L


@pytest.mark.parametrize("one", [1.0, Fraction(1)])
@pytest.mark.parametrize(
    ("birth", "death"),
    [
        (lambda n: 1, lambda n: 0.25 if 400 <= n < 700 else 2),
        (lambda n: 1, lambda n: 0.125 if 3_000 <= n < 4_100 else 2),
        (lambda n: 3 * (n < 2_500), lambda n: 2),
        (lambda n: 2, lambda n: 1 if n % 2 else 8),
    ],
    ids=["a second peak", "a later one", "births stop late", "rates that alternate"],
)
def test_probability_far_out_is_found(one, birth, death):
    model = chain(lambda n: one * birth(n), lambda n: one * Fraction(death(n)))
    assert close(model.L, mean_by_summing(birth, death, 5_000))


@pytest.mark.parametrize("one", [1.0, Fraction(1)])
@pytest.mark.parametrize("late", [300, 50_000, 2_000_000])
def test_births_that_overtake_deaths_late_leave_no_steady_state(one, late):
    assert not chain(lambda n: one if n < late else 3 * one, lambda n: 2).is_stable


def test_a_steady_state_beyond_the_limit_is_not_called_unstable():
    for model in (chain(lambda n: 3 * (n < 10**6), lambda n: 2), chain(lambda n: 1e8, lambda n: n)):
        with pytest.raises(ValueError, match="300,000") as refusal:
            _ = model.L
        assert not isinstance(refusal.value, qt.UnstableQueueError)


def test_rates_need_not_be_computable_where_nobody_goes():
    assert close(chain(lambda n: 1, ([2] * 500).__getitem__).L, 1)
    for death in (math.factorial, math.exp):
        assert close(chain(lambda n: 1, death).L, mean_by_summing(lambda n: 1, death, 50))


def test_a_function_that_fails_is_named_with_its_state():
    with pytest.raises(ZeroDivisionError, match=r"birth_rate\(0\)"):
        chain(lambda n: 1 / n, lambda n: 2)


def test_a_load_just_below_one_has_its_steady_state():
    load = 1 - 2**-40
    assert close(chain(lambda n: load, lambda n: 1).L, 2**40 - 1)
