"""Chapter 7's answers, from the chain solved as a matrix and from what an arrival finds in it."""

import itertools

import numpy as np
from scipy.optimize import brentq
from scipy.stats import gamma

from tests.book.second_route import confirms, stationary

N = np.arange(300)


def law(load, servers):
    return stationary(lambda n: load, lambda n: min(n, servers), len(N))


def wait(load, servers):
    """In mean service times. One who finds n waits for n - c + 1 departures, at rate c."""
    return law(load, servers) @ np.maximum(N - servers + 1, 0) / servers


@confirms("07-delivery-rooms")
def test_delivery_rooms(births, hours, rooms):
    load = births / 24 * hours
    fewest = next(c for c in itertools.count(1) if law(load, c).argmax() < N[-1])
    return [law(load, rooms) @ np.minimum(N, rooms), fewest]


@confirms("07-both-busy")
def test_both_busy(rho):
    return ["more wait" if law(2 * rho, 2)[2:].sum() > rho**2 + 1e-6 else "fewer wait"]


@confirms("07-tugs")
def test_tugs(rate, minutes):
    load = rate * minutes / 60
    return [law(load, 3)[3:].sum(), minutes * wait(load, 3)]


@confirms("07-passport-booths")
def test_passport_booths(rate, mu):
    p = law(rate / mu, 2)
    assert p[-1] < 1e-6, "step 1 is sound"
    death_rate_in_3 = rate * p[2] / p[3]
    return ["Step 3" if np.isclose(death_rate_in_3, 3 * mu) else "Step 2", p[0]]


@confirms("07-two-servers")
def test_two_servers():
    return [
        lambda at: law(at["lambda"] / at["mu"], 2) @ N,
        lambda at: brentq(lambda rho: 1 + wait(2 * rho, 2) - at["k"], 0.5, 0.96, xtol=1e-8),
    ]


@confirms("07-interpreters")
def test_interpreters(rate, minutes, hospitals):
    load = rate * minutes / 60
    return [minutes * wait(load, 1), minutes * wait(hospitals * load, hospitals)]


@confirms("07-breakdown-patrols")
def test_breakdown_patrols(rate, minutes, within):
    load = rate * minutes / 60

    def late(c):
        return law(load, c)[c:] @ gamma.sf(within, N[c:] - c + 1, scale=minutes / c)

    vans = next(c for c in itertools.count(1) if late(c) <= 0.05)
    return [vans, minutes * wait(load, vans) / law(load, vans)[vans:].sum()]


@confirms("07-fast-or-many")
def test_fast_or_many():
    cases = list(itertools.product([2, 3, 10], [0.1, 0.5, 0.9]))
    return [
        all(wait(c * rho, c) < wait(rho, 1) / c for c, rho in cases),
        all(wait(c * rho, c) + 1 > (wait(rho, 1) + 1) / c for c, rho in cases),
    ]
