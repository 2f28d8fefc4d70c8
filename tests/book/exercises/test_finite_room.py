"""Chapter 8's answers, from the chain solved as a matrix."""

import itertools

import numpy as np

from tests.book.second_route import confirms, stationary


def law(arrival_rate, service_rate, capacity, servers=1):
    return stationary(
        lambda n: arrival_rate, lambda n: service_rate * min(n, servers), int(capacity) + 1
    )


def stay(p, service_rate):
    """One service for each customer found, and one's own."""
    return np.average(np.arange(1, len(p)), weights=p[:-1]) / service_rate


@confirms("08-drive-through")
def test_drive_through(rate, minutes, spaces):
    p = law(rate, 60 / minutes, spaces + 1)
    return [p[-1], (1 - p[0]) * 60 / minutes]


@confirms("08-bigger-yard")
def test_bigger_yard(rate):
    loss = law(rate, 10, 200)[-1]
    return ["sets a floor" if 0.05 < loss < law(rate, 10, 5)[-1] else "geometrically", loss]


@confirms("08-walk-in-clinic")
def test_walk_in_clinic(rate, seats):
    p = law(rate, 4, seats + 1)
    reported = p @ np.arange(len(p)) / rate
    return ["Step 3" if np.isclose(reported, stay(p, 4)) else "Step 4", 60 * stay(p, 4)]


@confirms("08-event-buffer")
def test_event_buffer(rho, nines):
    return [next(k for k in itertools.count(1) if law(rho, 1, k)[-1] <= 10.0**-nines)]


@confirms("08-chargers")
def test_chargers(rate, minutes):
    return [law(rate, 60 / minutes, 4, servers=2)[-1], law(rate, 60 / minutes, 3, servers=3)[-1]]


@confirms("08-in-balance")
def test_in_balance():
    return [
        lambda at: at["mu"] * (1 - law(1, 1, at["K"])[0]),
        lambda at: stay(law(1, 1, at["K"]), at["mu"]),
    ]


@confirms("08-admitted-see")
def test_admitted_see():
    p, smaller = law(3, 2, 6), law(3, 2, 5)
    by_little = p @ np.arange(7) / (3 * (1 - p[-1]))
    return [np.isclose(by_little, (smaller @ np.arange(6) + 1) / 2)]
