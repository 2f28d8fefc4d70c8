"""Relative error of at most 1e-9 against mpmath, where float formulas break down."""

import math

import pytest

import qtheory as qt
from tests.models.markov_reference import Reference, close, mp

JUST_BELOW_1, JUST_ABOVE_1 = math.nextafter(1, 0), math.nextafter(1, 2)


def build(arrival, service, servers, capacity=None):
    rates = {"arrival_rate": arrival, "service_rate": service, "servers": servers}
    return qt.MMc(**rates) if capacity is None else qt.MMcK(**rates, capacity=capacity)


@pytest.mark.parametrize(
    "case",
    [
        (2, 3, 1),
        (1e-200, 1, 1),
        (1e-9, 1, 20),
        (1 - 1e-14, 1, 1),
        (0.7 * (1 - 1e-13), 0.1, 7),
        (143, 1, 144),
        (1e150, 3e149, 5),
        (99_700, 1, 100_000),
        (100_000 - 1e-9, 1, 100_000),
        (90_000, 1, 100_000),
        (1, 1, 1, 10),
        (JUST_BELOW_1, 1, 1, 100_000),
        (JUST_ABOVE_1, 1, 1, 100_000),
        (1.000000001, 1, 1, 10),
        (2, 1, 1, 100_000),
        (1e12, 1, 3, 8),
        (4, 2, 2, 5),
        (1700, 30, 75, 100),
        (190, 1, 200, 250),
        (900, 1, 1000, 1000),
        (50_500, 1, 50_000, 100_000),
    ],
    ids=str,
)
def test_measures_and_number(case):
    model, reference = build(*case), Reference(*case)
    for name, want in reference.measures().items():
        assert close(getattr(model, name), want), name
    servers, last = reference.c, reference.K or reference.c + 5_000
    for n in (0, servers - 1, servers, (servers + last) // 2, last):
        assert close(model.number.pmf(n), reference.pmf(n)), n
        if servers - 1 <= n < last:
            assert close(model.number.sf(n), reference.sf(n)), n


@pytest.mark.parametrize(
    ("case", "times"),
    [
        ((2, 1.5, 2), [0, 1e-12, 1, 400]),
        ((1, 1, 2), [1e-30, 0.5, 600]),  # The wait decays at exactly the service rate.
        ((1 + 1e-15, 1, 2), [0.5, 600]),
        ((99_700, 1, 100_000), [1e-4, 0.01, 2, 500]),
        ((4, 2, 2, 5), [0, 1e-20, 0.3, 10, 150, 330]),
        ((1700, 30, 75, 100), [0.001, 0.05, 0.3, 20]),
        ((30, 1, 3, 60), [0.01, 1, 19, 200]),
        ((99_900, 1, 100_000, 100_040), [1e-4, 0.004, 3, 600]),
    ],
    ids=str,
)
def test_wait_and_sojourn(case, times):
    model, reference = build(*case), Reference(*case)
    for law, sf in ((model.wait, reference.wait_sf), (model.sojourn, reference.sojourn_sf)):
        for t in times:
            tail, step = sf(mp.mpf(t)), mp.mpf(t) * 1e-20
            assert close(law.sf(t), tail), t
            if t > 0:
                assert close(law.cdf(t), 1 - tail), t
                assert close(law.pdf(t), (tail - sf(t + step)) / step), t


def test_wait_in_a_long_overloaded_line():
    # Admitted customers find j places free with probability 2^-j.
    wait = qt.MM1K(arrival_rate=2, service_rate=1, capacity=100_000).wait
    for t in (100_000, 103_000):
        terms = (mp.gammainc(100_000 - j, t, regularized=True) / 2**j for j in range(1, 45))
        assert close(wait.sf(t), mp.fsum(terms))


@pytest.mark.parametrize("load", [1e-30, 3, 100_000])
def test_self_service_is_poisson(load):
    number = qt.MMInf(arrival_rate=load, service_rate=1).number
    spread = math.sqrt(load)
    for n in (0, int(load), int(load + 30 * spread) + 5, max(int(load - 30 * spread), 1)):
        assert close(number.pmf(n), mp.exp(-load) * mp.mpf(load) ** n / mp.factorial(n))
        terms = mp.hyp1f1(1, n + 2, load, maxterms=10**6)
        assert close(
            number.sf(n), mp.exp(-load) * mp.mpf(load) ** (n + 1) / mp.factorial(n + 1) * terms
        )


@pytest.mark.parametrize(
    ("load", "servers"),
    [
        (1, 150),
        (1, 5000),
        (77, 80),
        (900, 1000),
        (99_700, 100_000),
        (1e5, 1e5),
        (1e9, 3),
        (1e-9, 2),
    ],
)
def test_erlang_formulas(load, servers):
    blocked = Reference(load, 1, int(servers), int(servers)).measures()["prob_block"]
    assert close(qt.erlang_b(load, servers), blocked)
    if load < servers:
        assert close(qt.erlang_c(load, servers), Reference(load, 1, servers).sf(servers - 1))


@pytest.mark.parametrize("q", [1e-200, 1e-12, 0.3, 0.95, 1 - 1e-15])
def test_mm1_sojourn_quantiles(q):
    assert close(qt.MM1(arrival_rate=2, service_rate=3).sojourn.ppf(q), -mp.log1p(-mp.mpf(q)))


@pytest.mark.parametrize("case", [(2, 1.5, 2), (4, 2, 2, 5)], ids=str)
@pytest.mark.parametrize("q", [0.8, 1 - 1e-12])
def test_quantiles_invert_the_tails(case, q):
    model, reference = build(*case), Reference(*case)
    assert close(1 - q, reference.wait_sf(model.wait.ppf(q)))
    assert close(1 - q, reference.sojourn_sf(model.sojourn.ppf(q)))
    assert model.wait.ppf(0.1) == 0


def test_variance_of_an_almost_always_full_system():
    model = qt.MM1K(arrival_rate=1e70, service_rate=1, capacity=5)
    assert close(model.number.var(), 1e-70)
