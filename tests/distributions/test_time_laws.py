"""The time laws, against scipy.stats and mpmath."""

import copy
import math
import pickle
import random
import subprocess
import sys
from fractions import Fraction

import mpmath as mp
import numpy as np
import pytest
import scipy.stats
import sympy as sp
from scipy import integrate, stats

import qtheory as qt
from qtheory import distributions
from qtheory.core.errors import NoFormulaError
from qtheory.distributions import (
    Deterministic,
    Empirical,
    Erlang,
    Exponential,
    Gamma,
    HyperExponential,
    LogNormal,
    Moments,
    Pareto,
    TruncatedNormal,
    Uniform,
    Weibull,
    as_time_law,
)

TWINS = [
    (Exponential(mean=2), stats.expon(scale=2)),
    (Exponential(rate=4), stats.expon(scale=0.25)),
    (Uniform(low=1, high=5), stats.uniform(1, 4)),
    (Gamma(mean=2, sd=4), stats.gamma(0.25, scale=8)),
    (Gamma(mean=100, sd=2), stats.gamma(2500, scale=0.04)),
    (Erlang(phases=3, mean=6), stats.gamma(3, scale=2)),
    (LogNormal(mean=2, sd=2), stats.lognorm(math.log(2) ** 0.5, scale=2**0.5)),
    (Weibull(shape=0.5, mean=6), stats.weibull_min(0.5, scale=3)),
    (Weibull(shape=2, mean=math.pi**0.5), stats.weibull_min(2, scale=2)),
    (TruncatedNormal(loc=1, scale=2), stats.truncnorm(-0.5, math.inf, 1, 2)),
    (TruncatedNormal(loc=-3, scale=1), stats.truncnorm(3, math.inf, -3, 1)),
    (Pareto(shape=5, mean=2.5), stats.pareto(5, scale=2)),
    (as_time_law("service", stats.rayleigh(scale=2)), stats.chi(2, scale=2)),
]
MIXED = HyperExponential(probabilities=[0.75, 0.25], means=[1, 5])
SAMPLED = [*(law for law, _ in TWINS), MIXED, Empirical([3, 0, 1, 3])]
ALL = [*SAMPLED, Deterministic(2), Moments(mean=1, sd=2), Erlang(phases=2, mean=Fraction(1, 3))]


def close(expected, rel=1e-9):
    return pytest.approx(expected, rel=rel, abs=0)


@pytest.mark.parametrize(("law", "twin"), TWINS, ids=lambda law: type(law).__name__)
def test_probabilities_and_moments_match_scipy(law, twin):
    levels = np.array([1e-4, 0.1, 0.5, 0.9, 1 - 1e-6])
    times = np.append(twin.ppf(levels), twin.isf(1e-12))
    assert law.ppf(levels) == close(times[:-1], 1e-8)
    for method in ("pdf", "cdf", "sf"):
        assert getattr(law, method)(times) == close(getattr(twin, method)(times), 1e-8)
    assert [law.moment(k) for k in range(4)] == close([twin.moment(k) for k in range(4)])
    assert (law.std(), law.scv()) == close((twin.std(), twin.var() / twin.mean() ** 2))
    assert law.cdf([-1, 0, 1e300, math.inf]) == [0, 0, 1, 1]
    assert law.pdf([-1, 1e300]) == [0, 0]


@pytest.mark.parametrize(("law", "twin"), TWINS, ids=lambda law: type(law).__name__)
def test_transform_is_the_mean_of_an_exponential(law, twin):
    s = 1.5 / twin.mean()
    expected = integrate.tanhsinh(lambda q: np.exp(-s * twin.ppf(q)), 0, 1).integral
    assert law.transform([0, s]) == close([1, expected], 1e-8)


def test_left_tails_keep_their_digits():
    with mp.workdps(50):
        below = (mp.ncdf(mp.mpf(1e-12) - 1) - mp.ncdf(-1)) / mp.ncdf(1)
    assert TruncatedNormal(loc=1, scale=1).cdf(1e-12) == close(float(below))
    assert Erlang(phases=9, mean=9).cdf(1e-3) == close(stats.gamma.cdf(1e-3, 9))
    assert Exponential(rate=1).cdf(1e-20) == close(1e-20)


def test_hyperexponential_is_a_mixture():
    assert MIXED.sf(3) == close(0.75 * math.exp(-3) + 0.25 * math.exp(-0.6))
    assert MIXED.pdf(0) == close(0.75 + 0.05)
    assert MIXED.moment(2) == close(0.75 * 2 + 0.25 * 50)
    assert MIXED.cdf(MIXED.ppf(0.3)) == close(0.3)


def test_empirical_law_has_atoms():
    law = Empirical(np.array([3, 0, 1, 3]))
    assert law.cdf([0, 0.5, 1, 2.9, 3]) == [0.25, 0.25, 0.5, 0.5, 1]
    assert law.ppf([0, 0.25, 0.26, 0.5, 0.51, 1]) == [0, 0, 1, 1, 3, 3]
    assert law.var() == close(np.var([3, 0, 1, 3]))
    assert law.transform(1) == close(np.exp([-3, 0, -1, -3]).mean())
    assert Empirical([0.1] * 3).var() == Deterministic(0.1).scv() == Deterministic(0).scv() == 0


@pytest.mark.parametrize("law", SAMPLED, ids=repr)
def test_both_samplers_follow_the_law(law):
    rng = random.Random(1)
    drawn = np.array([law.draw(rng) for _ in range(2000)])
    sampled = law.sample(np.random.default_rng(1), 50_000)
    assert sampled.dtype == np.float64
    assert sampled.shape == (50_000,)
    for values in (drawn, sampled):
        for t in law.ppf([0.1, 0.5, 0.7]):
            p = law.cdf(t)
            assert abs(np.mean(values <= t) - p) <= 4 * math.sqrt(p * (1 - p) / len(values))


@pytest.mark.parametrize("law", ALL, ids=repr)
def test_laws_are_values(law):
    names = {**vars(distributions), "Fraction": Fraction, "scipy": scipy}
    rebuilt = as_time_law("law", eval(repr(law), names))
    for other in (rebuilt, pickle.loads(pickle.dumps(law)), copy.deepcopy(law)):
        assert other == law
        assert hash(other) == hash(law)
    assert sum(other == law for other in ALL) == 1
    with pytest.raises(AttributeError, match="cannot be changed"):
        law.shape = 2


def test_fractions_are_exact():
    third = Fraction(1, 3)
    assert Exponential(rate=Fraction(3)).moment(2) == Fraction(2, 9)
    assert Uniform(low=0, high=third).var() == Fraction(1, 108)
    assert Erlang(phases=2, mean=third).transform(6) == Fraction(1, 4)
    assert Pareto(shape=3, mean=Fraction(3, 2)).moment(2) == Fraction(3)
    assert Empirical([third, 1]).scv() == Fraction(1, 4)
    assert Gamma(mean=Fraction(1), sd=2).transform(Fraction(15, 4)) == close(0.5)


@pytest.mark.parametrize(
    "build",
    [
        lambda m: Exponential(mean=m),
        lambda m: Erlang(phases=3, mean=m),
        lambda m: Gamma(mean=m, sd=2 * m),
        lambda m: HyperExponential(probabilities=[Fraction(1, 4), Fraction(3, 4)], means=[m, 2]),
        lambda m: Deterministic(m),
        lambda m: Uniform(low=m, high=3 * m),
    ],
)
def test_symbolic_transform_generates_the_moments(build):
    m, s = sp.symbols("m s", positive=True)
    law = build(m)
    series = law.transform(s).series(s, 0, 3).removeO()
    assert sp.simplify(series - (1 - law.mean() * s + law.moment(2) * s**2 / 2)) == 0
    assert float(law.transform(s).subs({m: 2, s: 0.3})) == close(build(2.0).transform(0.3))


def test_symbolic_density_and_tail():
    mu, t = sp.symbols("mu t", positive=True)
    assert Exponential(rate=mu).sf(t) == sp.exp(-mu * t)
    law = Erlang(phases=2, mean=1 / mu)
    assert sp.simplify(law.cdf(t).diff(t) - law.pdf(t)) == 0
    assert Weibull(shape=sp.Rational(1, 2), mean=mu).var() == 5 * mu**2
    with pytest.raises(ValueError, match="needs numbers"):
        LogNormal(mean=1, sd=1).transform(t)


@pytest.mark.parametrize(
    "law", [Pareto(shape=2, mean=1), stats.pareto(1.5), stats.lomax(2), stats.fisk(1.5)]
)
def test_heavy_tails_have_infinite_moments(law):
    law = as_time_law("service", law)
    assert law.mean() < law.var() == law.scv() == law.moment(3) == math.inf


def test_moments_gives_mean_values_only():
    law = Moments(mean=24, sd=12)
    assert (law.mean(), law.std(), law.scv()) == (24, 12, 0.25)
    for method, argument in [("cdf", 1), ("ppf", 0.5), ("transform", 1), ("moment", 3)]:
        with pytest.raises(NoFormulaError, match=r"mean values only.*Gamma\(mean=24, sd=12\)"):
            getattr(law, method)(argument)
    with pytest.raises(NoFormulaError, match="cannot be sampled"):
        law.sample(np.random.default_rng(1), 3)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Exponential(2), "mean or a rate"),
        (lambda: Exponential(mean=1, rate=1), "mean or a rate"),
        (lambda: Exponential(rate=0), "rate must be above 0"),
        (lambda: Deterministic(-1), "value must be 0 or more"),
        (lambda: Uniform(low=2, high=2), "high must be above low"),
        (lambda: Gamma(mean=1, sd=1e-9), "Deterministic"),
        (lambda: Erlang(phases=2.5, mean=1), "phases must be a whole"),
        (lambda: HyperExponential(probabilities=[0.5, 0.4], means=[1, 2]), "add up to 1"),
        (lambda: HyperExponential(probabilities=[1], means=[1, 2]), "same length"),
        (lambda: Pareto(shape=1, mean=1), "shape must be above 1"),
        (lambda: TruncatedNormal(loc=-50, scale=1), "loc must be"),
        (lambda: Empirical([]), "at least one"),
        (lambda: Empirical("123"), "must be a list"),
        (lambda: Empirical([1, math.nan]), r"samples\[1\]"),
        (lambda: as_time_law("service", 3), "service .* could be a rate or a mean"),
        (lambda: as_time_law("service", stats.norm(5)), "never be negative"),
        (lambda: as_time_law("service", stats.gamma(-1)), "valid parameters"),
        (lambda: as_time_law("service", stats.poisson(3)), "frozen continuous"),
        (lambda: as_time_law("service", stats.expon), "frozen continuous"),
    ],
)
def test_bad_arguments_are_named(build, message):
    with pytest.raises(ValueError, match=message):
        build()


def test_laws_and_their_queues_need_only_the_standard_library():
    code = """
import random, sys
from qtheory.distributions import *
from qtheory import MG1
for law in (Deterministic(1), Gamma(mean=1, sd=2), Pareto(shape=3, mean=1)):
    law.draw(random.Random(1))
    queue = MG1(arrival_rate=0.5, service=law)
    queue.wait.sf(2), queue.number.sf(2), MG1(arrival_rate=0.5, service=law, discipline="srpt").W
print(sorted({"numpy", "scipy", "sympy", "mpmath"} & set(sys.modules)))
"""
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert run.stdout.strip() == "[]"


def test_an_infinite_mean_that_scipy_gives_as_finite():
    # The tail falls as t**-0.4.
    assert qt.MG1(arrival_rate=1e-9, service=stats.invweibull(0.4)).offered_load == math.inf


def test_a_nearly_constant_weibull_keeps_its_variance():
    # The logarithm is a Gumbel variable over the shape, and Gumbel's variance is pi**2 / 6.
    assert qt.Weibull(shape=1e9, mean=1).var() * 1e18 == pytest.approx(math.pi**2 / 6)


def test_a_lognormal_spread_beyond_the_floats_is_refused():
    with pytest.raises(ValueError, match="times the mean"):
        qt.LogNormal(mean=1, sd=1e-200).sf(1)
