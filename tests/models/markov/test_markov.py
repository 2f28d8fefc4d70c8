"""The interface of the M/M/c/K family: exact numbers, symbols, shapes and errors."""

import dataclasses
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

import qtheory as qt

lam, mu, t = sp.symbols("lambda mu t", positive=True)


def test_hair_shop_in_fractions():
    shop = qt.MM1(arrival_rate=Fraction(2), service_rate=3)
    assert shop.number.pmf([0, 1, 2]) == [Fraction(1, 3), Fraction(2, 9), Fraction(4, 27)]
    assert shop.number.sf(2) == Fraction(8, 27)
    assert (shop.L, shop.Lq, shop.W, shop.Wq) == (2, Fraction(4, 3), 1, Fraction(2, 3))
    assert (shop.number.var(), shop.wait.var(), shop.sojourn.var()) == (6, Fraction(8, 9), 1)
    assert all(isinstance(value, Fraction) for value in shop.measures().values())


def test_two_servers_in_fractions():
    desk = qt.MMc(arrival_rate=2, service_rate=Fraction(3, 2), servers=2)
    assert desk.number.pmf(0) == Fraction(1, 5)
    assert (desk.prob_wait, desk.L) == (Fraction(8, 15), Fraction(12, 5))


def test_finite_room_in_fractions():
    # An admitted customer finds 0, 1 or 2 present with odds 1 : 2 : 4.
    model = qt.MM1K(arrival_rate=Fraction(2), service_rate=1, capacity=3)
    assert model.Wq == model.wait.mean() == Fraction(10, 7)
    assert model.wait.var() == Fraction(2 * 2 + 4 * 6, 7) - Fraction(10, 7) ** 2
    assert model.prob_block == Fraction(8, 15)


def test_symbols_give_formulas():
    n, rho = sp.Symbol("n", integer=True, nonnegative=True), lam / mu
    model = qt.MM1(arrival_rate=lam, service_rate=mu)
    pair = qt.MMc(arrival_rate=lam, service_rate=mu, servers=2)
    one_place = qt.MM1K(arrival_rate=lam, service_rate=mu, capacity=2)
    for got, want in [
        (model.L, rho / (1 - rho)),
        (model.number.pmf(n), (1 - rho) * rho**n),
        (model.number.sf(n), rho ** (n + 1)),
        (model.wait.sf(t), rho * sp.exp(-(mu - lam) * t)),
        (model.sojourn.ppf(sp.Rational(1, 2)), sp.log(2) / (mu - lam)),
        (pair.W, 1 / (mu * (1 - (rho / 2) ** 2))),
        (one_place.wait.sf(t), rho / (1 + rho) * sp.exp(-mu * t)),
        (qt.MMInf(arrival_rate=lam, service_rate=mu).number.pmf(2), sp.exp(-rho) * rho**2 / 2),
        (qt.erlang_b(rho, 2), rho**2 / (2 + 2 * rho + rho**2)),
    ]:
        assert sp.simplify(got - want) == 0


@pytest.mark.parametrize("size", [{"servers": 3}, {"servers": 2, "capacity": 4}], ids=str)
def test_symbolic_sojourn_agrees_with_the_numerical_one(size):
    kind = qt.MMcK if "capacity" in size else qt.MMc
    formula = kind(arrival_rate=lam, service_rate=mu, **size).sojourn
    numeric = kind(arrival_rate=3, service_rate=2, **size).sojourn
    for method in ("sf", "cdf", "pdf"):
        value = getattr(formula, method)(t).subs({lam: 3, mu: 2, t: 0.7})
        assert float(value) == pytest.approx(getattr(numeric, method)(0.7), rel=1e-12)


def test_scalars_lists_and_arrays():
    number = qt.MM1(arrival_rate=1, service_rate=2).number
    assert number.pmf([-1, 0, 0.5, 1, math.inf]) == [0, 0.5, 0, 0.25, 0]
    assert number.cdf([-1, 1.5, math.inf]) == [0, 0.75, 1]
    assert number.ppf([0, 0.5, 0.51, 1]) == [0, 0, 1, math.inf]
    assert number.sf(np.arange(4).reshape(2, 2)).tolist() == [[0.5, 0.25], [0.125, 0.0625]]
    assert number.sf(10**18) == 0
    assert qt.erlang_b(np.array([[1], [2]]), [1, 2]) == pytest.approx(
        np.array([[1 / 2, 1 / 5], [2 / 3, 2 / 5]])
    )
    assert qt.MM1K(arrival_rate=1, service_rate=2, capacity=4).number.ppf(1) == 4


@pytest.mark.parametrize("room", [{}, {"capacity": 5}], ids=str)
def test_extreme_times_give_zero_or_one(room):
    model = (qt.MMcK if room else qt.MMc)(arrival_rate=3, service_rate=2, servers=2, **room)
    for law in (model.wait, model.sojourn):
        assert (law.sf(1e308), law.pdf(1e308)) == (0, 0)
        assert law.cdf(1e308) == pytest.approx(1, rel=1e-15)


def test_no_arrivals_and_no_line():
    idle = qt.MMcK(arrival_rate=0, service_rate=4, servers=2, capacity=3)
    assert (idle.L, idle.W, idle.Wq, idle.prob_block, idle.wait.sf(0)) == (0, 0.25, 0, 0, 0)
    pool = qt.MMc(arrival_rate=6, service_rate=2, servers=math.inf)
    assert (pool.L, pool.Wq, pool.utilization, pool.wait.ppf(1)) == (3, 0, 0, 0)
    assert pool.sojourn.sf(1) == pytest.approx(math.exp(-2))


@pytest.mark.parametrize(
    ("argument", "value"),
    [
        *(("arrival_rate", bad) for bad in (-1, math.nan, math.inf, "2", None, True, 1j, [2])),
        *(("service_rate", bad) for bad in (0, -sp.Symbol("x", positive=True), sp.I)),
        *(("servers", bad) for bad in (0, 14.01, 10**7, sp.Symbol("c"))),
        *(("capacity", bad) for bad in (1, 4.5, math.inf, 10**12)),
    ],
    ids=str,
)
def test_bad_parameters_are_named(argument, value):
    good = {"arrival_rate": 2, "service_rate": 1, "servers": 2, "capacity": 5}
    with pytest.raises(ValueError, match=argument):
        qt.MMcK(**{**good, argument: value})


def test_exact_arithmetic_has_its_own_limit():
    with pytest.raises(ValueError, match="limited to 2,000"):
        qt.MM1K(arrival_rate=Fraction(1, 3), service_rate=1, capacity=100_000).measures()


@pytest.mark.parametrize("measure", ["L", "Wq", "utilization", "prob_block", "number", "sojourn"])
def test_overload_gives_the_load_and_a_remedy(measure):
    model = qt.MMc(arrival_rate=15.9, service_rate=1, servers=14)
    assert not model.is_stable
    assert model.offered_load == 15.9
    with pytest.raises(qt.UnstableQueueError, match=r"15\.9.*at least 16 servers.*below 14"):
        getattr(model, measure)


def test_a_load_that_is_one_as_written_is_unstable():
    assert not qt.MMc(arrival_rate=0.3, service_rate=0.1, servers=3).is_stable
    assert not qt.MM1(arrival_rate=lam, service_rate=lam).is_stable
    with pytest.raises(qt.UnstableQueueError):
        qt.erlang_c(load=5, servers=5)


def test_a_notebook_shows_a_table_or_the_overload():
    assert "<td>Lq</td><td>1.333</td>" in qt.MM1(arrival_rate=2, service_rate=3)._repr_html_()
    assert "no steady state" in qt.MM1(arrival_rate=4, service_rate=3)._repr_html_()


def test_models_are_immutable_values():
    model = qt.MMc(arrival_rate=np.float64(2), service_rate=3, servers=np.int64(2))
    assert model.wait.sf(0) > 0
    assert repr(model) == "MMc(arrival_rate=2.0, service_rate=3, servers=2)"
    assert pickle.loads(pickle.dumps(model)) == model
    with pytest.raises(dataclasses.FrozenInstanceError):
        model.servers = 3
