"""Chapter 9's answers, from chains solved as matrices, with each server in the state if need be."""

import itertools

import numpy as np
import pytest
from scipy.optimize import brentq

from tests.book.second_route import confirms, solved, stationary


def loss_law(load, servers):
    return stationary(lambda n: load, lambda n: n, servers + 1)


def source_law(sources, call_rate, service_rate, servers=1, room=None):
    """The law over time, and the law that arrivals find."""
    states = (room or sources) + 1
    p = stationary(
        lambda n: (sources - n) * call_rate, lambda n: min(n, servers) * service_rate, states
    )
    calls = p * (sources - np.arange(states))
    return p, calls / calls.sum()


def hunting_law(load, servers):
    """The chance of each pattern of busy servers, when an arrival takes the first that is free."""
    patterns = list(itertools.product((0, 1), repeat=servers))
    rates = np.zeros((len(patterns), len(patterns)))
    for row, busy in enumerate(patterns):
        for k in range(servers):
            flipped = patterns.index((*busy[:k], 1 - busy[k], *busy[k + 1 :]))
            rates[row, flipped] = 1 if busy[k] else load * all(busy[:k])
    return dict(zip(patterns, solved(rates), strict=True))


@confirms("09-sculpture-park")
def test_sculpture_park(rate, minutes):
    p, n = loss_law(rate * minutes / 60, 60), np.arange(61)
    return [np.sqrt(p @ n**2 - (p @ n) ** 2), p[3:].sum()]


@confirms("09-licence-seats")
def test_licence_seats(rate, minutes, percent):
    load = rate * minutes / 60
    needed = next(c for c in itertools.count(1) if loss_law(load, c)[-1] <= percent / 100)
    return [loss_law(load, 3)[-1], needed]


@confirms("09-half-the-time")
def test_half_the_time():
    rate = brentq(lambda rate: source_law(2, rate, 1)[0][0] - 0.5, 0.01, 10)
    waits = 1 - source_law(2, rate, 1)[1][0]
    assert waits == pytest.approx(2 - 3**0.5)
    return ["less often" if waits < 0.5 else "more often"]


@confirms("09-haul-trucks")
def test_haul_trucks(trucks, loading, away):
    p, found = source_law(trucks, 1 / away, 1 / loading)
    n = np.arange(trucks + 1)
    return [60 * p @ (trucks - n) / away, loading * found @ n]


@confirms("09-last-locker")
def test_last_locker(rate, hours, size):
    return [sum(p for busy, p in hunting_law(rate * hours, size).items() if busy[-1])]


@confirms("09-radio-channels")
def test_radio_channels(crews, quiet):
    p, found = source_law(crews, 1 / quiet, 1 / 2, servers=2, room=2)
    return ["Step 3" if np.isclose(p[2], found[2]) else "Step 4", found[2]]


@confirms("09-one-technician")
def test_one_technician():
    def laws(at):
        return source_law(int(at["M"]), at["nu"], at["mu"])

    def stay(at):
        return (laws(at)[1] @ np.arange(at["M"] + 1) + 1) / at["mu"]

    return [lambda at: laws(at)[0] @ np.arange(at["M"], -1, -1), stay]


@confirms("09-back-up-ambulance")
def test_back_up_ambulance():
    p = hunting_law(1, 2)
    passed_on = p[1, 0] + p[1, 1]
    planned = passed_on * loss_law(passed_on, 1)[-1]
    return [np.allclose([planned, p[1, 1]], [1 / 6, 1 / 5])]
