"""A load that fills the servers but for rounding has no steady state, in every model."""

from fractions import Fraction
from itertools import product

import pytest
import sympy as sp

import qtheory as qt

#: Calls an hour, seconds a call and agents, where whole-number arithmetic says the load is full.
FULL = [
    (calls, seconds, calls * seconds // 3600)
    for calls, seconds in product(range(5, 605, 5), range(10, 610, 10))
    if calls * seconds % 3600 == 0
]


def stations(rate, mean, servers):
    """Every model with several servers, at this load."""
    markov = {"arrival_rate": rate, "service_rate": 1 / mean, "servers": servers}
    yield qt.MMc(**markov)
    yield qt.ErlangA(**markov, abandonment_rate=0)
    yield qt.MGc(arrival_rate=rate, service=qt.Uniform(low=0, high=2 * mean), servers=servers)
    gaps = qt.Deterministic(1 / rate)
    yield qt.GGc(interarrival=gaps, service=qt.Exponential(rate=1 / mean), servers=servers)
    yield qt.OpenNetwork(
        external_rates=[rate * 3 / 10],
        service_rates=[1 / mean],
        routing=[[Fraction(7, 10)]],
        servers=[servers],
    )


def single_servers(rate, mean):
    """Every model with one server, at this load."""
    service = qt.Deterministic(mean)
    yield qt.MM1(arrival_rate=rate, service_rate=1 / mean)
    yield qt.MG1(arrival_rate=rate, service=service)
    yield qt.MG1(arrival_rate=rate, service=qt.Empirical([mean / 3, mean * 5 / 3]), discipline="ps")
    yield qt.GM1(interarrival=qt.Exponential(mean=1 / rate), service_rate=1 / mean)
    sizes = {1: Fraction(1, 3), 4: Fraction(2, 3)}
    yield qt.BatchMG1(arrival_rate=rate / 3, batch_size=sizes, service=service)
    yield qt.PriorityMG1(arrival_rates=[rate / 7] * 7, services=[service] * 7)


def models(rate, mean, servers):
    return [*stations(rate, mean, servers), *single_servers(rate, mean / servers)]


@pytest.mark.parametrize(
    "convert",
    [
        lambda calls, seconds: (calls / 3600, float(seconds)),
        lambda calls, seconds: (calls / 60, seconds / 60),
        lambda calls, seconds: (
            calls * 24 * 7 / 7 / 24 / 60 / 60 / 1000,
            seconds / 60 / 60 * 3.6e6,
        ),
    ],
    ids=["seconds", "minutes", "by way of weeks"],
)
def test_ordinary_full_loads_are_unstable_and_a_hair_less_is_stable(convert):
    assert len(FULL) > 400
    for calls, seconds, agents in FULL:
        rate, mean = convert(calls, seconds)
        assert [each for each in models(rate, mean, agents) if each.is_stable] == []
        assert all(each.is_stable for each in models(rate * (1 - 1e-12), mean, agents))
        with pytest.raises(qt.UnstableQueueError, match=f"at least {agents + 1} servers"):
            qt.erlang_c(rate * mean, agents)


def test_the_servers_that_the_message_asks_for_are_enough():
    with pytest.raises(qt.UnstableQueueError, match="at least 4 servers"):
        qt.erlang_c(0.3 / 0.1, 2)


def test_staffing_never_settles_for_a_full_load():
    for calls, seconds, agents in FULL[::5]:
        rates = {"arrival_rate": calls / 3600, "service_rate": 1 / seconds}
        assert qt.servers_needed(**rates, mean_wait=1e30) == agents + 1


def test_feedback_does_not_magnify_rounding_into_a_steady_state():
    for visits in range(2, 3000, 7):
        loop = {"service_rates": [1], "routing": [[1 - 1 / visits]]}
        assert not qt.OpenNetwork(external_rates=[1 / visits], **loop).is_stable
        assert qt.OpenNetwork(external_rates=[(1 - 1e-11) / visits], **loop).is_stable


def test_fractions_are_exact():
    third = Fraction(1, 3)
    assert not any(each.is_stable for each in models(third, Fraction(9), 3))
    assert all(each.is_stable for each in models(third - Fraction(1, 10**30), Fraction(9), 3))


a, b = sp.symbols("a b", positive=True)


@pytest.mark.parametrize("rate", [a + b, b, 1.0 * b, (a**2 + b**2) / (2 * a), b * (1 + a) ** 2])
def test_a_symbolic_load_that_is_provably_full_is_unstable(rate):
    for model in models(2 * rate, 1 / b, 2):
        with pytest.raises(qt.UnstableQueueError):
            model.L  # noqa: B018


@pytest.mark.parametrize("rate", [a, b - a, a * b / (a + b)])
def test_any_other_symbolic_load_is_taken_to_be_stable(rate):
    assert all(each.is_stable for each in models(2 * rate, 1 / b, 2))


def test_floats_among_symbols_are_allowed_their_rounding():
    assert not qt.MMc(arrival_rate=60 / 3600 * a, service_rate=a / 180, servers=3).is_stable
    assert not qt.MG1(arrival_rate=a * (1 / 3), service=qt.Deterministic(3 / a)).is_stable


def test_a_service_rate_is_positive_without_being_declared_so():
    mu = sp.Symbol("mu")
    assert not qt.MM1(arrival_rate=mu + 1, service_rate=mu).is_stable


def test_birth_death_follows_the_same_rule():
    def centre(calls, seconds, agents):
        return qt.BirthDeath(
            birth_rate=lambda n: calls / 3600, death_rate=lambda n: min(n, agents) * (1 / seconds)
        )

    assert not any(centre(*case).is_stable for case in [*FULL[::3], (3700, 180, 185)])
    assert not qt.BirthDeath(birth_rate=lambda n: a + b, death_rate=lambda n: b).is_stable


def test_clockwork_at_full_load_is_not_said_to_build_a_line():
    line = {"interarrival": qt.Deterministic(0.1), "service": qt.Deterministic(0.3)}
    full = qt.GGc(**line, servers=3)
    assert (full.Wq, full.L, full.utilization) == (0, pytest.approx(3), pytest.approx(1))
    with pytest.raises(qt.UnstableQueueError, match="at least 4 servers"):
        _ = qt.GGc(**line, servers=2).Wq
