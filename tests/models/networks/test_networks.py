import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

from qtheory import ClosedNetwork, FiniteSource, OpenNetwork, UnstableQueueError
from tests.models.systems_reference import close, expect, shifted, stationary

STORE = {
    "external_rates": [80, 0, 0],
    "service_rates": [4, 20, 90],
    "routing": [[0, 0.6, 0.4], [0, 0, 1], [0, 0, 0]],
    "servers": [25, 3, 1],
}


def services(counts, rates, servers, routing):
    for i, row in enumerate(routing):
        for j, share in [*enumerate(row), (None, round(1 - sum(row), 12))]:
            yield shifted(counts, i, j), min(counts[i], servers[i]) * rates[i] * share


def test_known_values():
    store = OpenNetwork(**STORE)
    assert [store.stations[1].Wq, store.stations[2].L] == close([0.05393258426966292, 8])
    assert (store.arrival_rates, store.bottleneck) == ((80, 48, 80), 2)
    loop = ClosedNetwork(population=2, service_rates=[1, 2], visits=[1, 1])
    assert loop.throughput == close(0.8571428571428571)


def test_an_open_network_against_its_full_chain():
    external, rates, servers, routing = [0.3, 0.2], [3, 1.5], [1, 2], [[0.1, 0.5], [0.4, 0]]

    def moves(counts):
        yield from services(counts, rates, servers, routing)
        for i, rate in enumerate(external):
            yield shifted(counts, up=i), rate * (sum(counts) < 24)

    law = stationary((0, 0), moves)
    net = OpenNetwork(
        external_rates=external, service_rates=rates, routing=routing, servers=servers
    )
    assert net.W == close(expect(law, sum) / 0.5)
    assert net.stations[1].Lq == close(expect(law, lambda counts: max(counts[1] - 2, 0)))


def test_feedback_in_symbols_and_fractions():
    def rework(arrival, service, share):
        return OpenNetwork(external_rates=[arrival], service_rates=[service], routing=[[share]])

    lam, mu, p = sympy.symbols("lambda mu p", positive=True)
    assert sympy.cancel(rework(lam, mu, p).W - 1 / (mu * (1 - p) - lam)) == 0
    assert rework(1, 5, Fraction(1, 3)).W == Fraction(3, 7)
    assert not rework(1, 1000, 0.999).is_stable


def test_an_overloaded_station_is_named():
    store = OpenNetwork(**{**STORE, "servers": [25, 2, 1]})
    assert (store.is_stable, store.bottleneck) == (False, 1)
    for name in ("W", "stations"):
        with pytest.raises(UnstableQueueError, match=r"station 1 .* 2\.4.* at least 3 servers"):
            getattr(store, name)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"routing": [[0, 1, 0], [0.5, 0, 0.6], [0, 0, 0]]}, r"station 1 .* 1\.1"),
        ({"routing": [[0, 1, 0], [0, 0, 1.5], [0, 0, 0]]}, "station 1"),
        ({"routing": [[0, 0.5, 0], [0, 0, 1], [0, 0, 1]]}, "traps customers at station 2"),
        ({"routing": [[0.7, 0.2, 0.1]] * 3}, "traps"),
        ({"routing": [[1 / 3] * 3] * 3}, "traps"),
        ({"routing": [[0, 1], [0, 0], [0, 0]]}, r"routing\[0\] must have 3"),
        ({"routing": [[0, -1, 0]] * 3}, r"routing\[0\]\[1\]"),
        ({"external_rates": [0, 0, 0]}, "external_rates"),
        ({"service_rates": [4, 0, 1]}, r"service_rates\[1\]"),
        ({"servers": 2}, "servers"),
    ],
)
def test_bad_open_networks(change, message):
    with pytest.raises(ValueError, match=message):
        OpenNetwork(**{**STORE, **change})


def test_a_closed_network_against_its_full_chain():
    rates, servers = [2, 0.7, 0.5, 0.4], [1, 2, math.inf, 3]
    routing = [[0, 0.5, 0.2, 0.3], [0.6, 0.1, 0.3, 0], [0.5, 0, 0, 0.5], [1, 0, 0, 0]]
    law = stationary((7, 0, 0, 0), lambda counts: services(counts, rates, servers, routing))
    net = ClosedNetwork(population=7, service_rates=rates, routing=routing, servers=servers)
    for i, station in enumerate(net.stations):
        present = expect(law, lambda counts, i=i: counts[i])
        flow = rates[i] * expect(law, lambda counts, i=i: min(counts[i], servers[i]))
        assert [station.L, station.number.mean()] == close([present, present])
        assert [station.throughput, station.sojourn.mean()] == close([flow, present / flow])
    assert [net.throughput, net.L] == close([net.stations[0].throughput, 7])


def mean_value_analysis(population, demands, servers, think):
    """The textbook recursion, whose cancellation only hundreds of digits can survive."""
    present, chances = [0] * len(demands), [[1] + [0] * (c - 1) for c in servers]
    for n in range(1, population + 1):
        times = [
            d / c * (1 + q + sum((c - 1 - j) * p for j, p in enumerate(ps)))
            for d, c, q, ps in zip(demands, servers, present, chances, strict=True)
        ]
        rate = n / (think + sum(times))
        present = [rate * time for time in times]
        for d, c, ps in zip(demands, servers, chances, strict=True):
            ps[1:] = [rate * d / j * ps[j - 1] for j in range(1, c)]
            ps[0] = 1 - (rate * d + sum((c - j) * ps[j] for j in range(1, c))) / c
    return [float(x) for x in (rate, *present)]


@mpmath.workdps(1000)
def test_a_thousand_customers_at_multi_server_stations():
    rates, visits, servers = [1, 4, 16, 0.5], [1, 2, 1.5, 0.5], [10, 5, 1, 16]
    net = ClosedNetwork(
        population=1000, service_rates=rates, visits=visits, servers=servers, think_time=80
    )
    demands = [mpmath.mpf(v) / rate for v, rate in zip(visits, rates, strict=True)]
    exact = mean_value_analysis(1000, demands, servers, 80)
    assert [net.throughput, *(each.L for each in net.stations)] == close(exact, 1e-14)
    assert net.W == close(1000 / net.throughput - 80)


def test_one_station_with_think_time_is_machine_repair():
    net = ClosedNetwork(population=10, service_rates=[0.2], visits=[1], servers=[2], think_time=20)
    shop = FiniteSource(arrival_rate=0.05, service_rate=0.2, servers=2, population=10)
    station = net.stations[0]
    assert [net.L, station.prob_wait, station.wait.sf(3), station.sojourn.cdf(3)] == close(
        [shop.L, shop.prob_wait, shop.wait.sf(3), shop.sojourn.cdf(3)]
    )


def test_everyone_at_one_station():
    net = ClosedNetwork(population=5, service_rates=[2, 1], visits=[1, 0], servers=[2, 1])
    busy, unvisited = net.stations
    assert (net.throughput, busy.number.pmf(5), busy.number.var(), busy.Lq) == (4, 1, 0, 3)
    assert busy.wait.sf(1) == close(math.exp(-4) * (1 + 4 + 8))
    assert (unvisited.L, unvisited.W) == (0, 1)


def test_a_closed_network_in_symbols():
    a, b = sympy.symbols("a b", positive=True)
    loop = ClosedNetwork(population=2, service_rates=[a, b], routing=[[0, 1], [1, 0]])
    assert sympy.cancel(loop.throughput - a * b * (a + b) / (a**2 + a * b + b**2)) == 0


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({}, "either visits or routing"),
        ({"visits": [1, 1], "routing": [[0, 1], [1, 0]]}, "either visits or routing"),
        ({"routing": [[0, 1], [0.9, 0]]}, r"station 1 .* 0\.9"),
        ({"routing": [[0, 1], [0, 1]]}, "traps customers at station 1"),
        ({"visits": [0, 0]}, "visits"),
        ({"visits": [1, 1], "population": 0}, "population"),
        ({"visits": [1, 1], "think_time": -1}, "think_time"),
    ],
)
def test_bad_closed_networks(change, message):
    with pytest.raises(ValueError, match=message):
        ClosedNetwork(**{"population": 3, "service_rates": [1, 2], **change})


def test_arrays_are_copied_into_an_immutable_model():
    assert {OpenNetwork(**{name: np.array(x) for name, x in STORE.items()})} == {
        OpenNetwork(**STORE)
    }


def test_networks_show_a_table_of_stations():
    loop = ClosedNetwork(population=2, service_rates=[1, 2], visits=[1, 1])
    assert loop._table().cells()[0][:4] == ["0", "0.8571", "0.8571", "1.429"]
    assert OpenNetwork(**STORE)._repr_html_().count("<tr>") == 5
