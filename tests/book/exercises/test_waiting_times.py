"""Chapter 6's answers, from Erlang mixtures, absorbing chains and simulation."""

import numpy as np
from scipy import stats
from scipy.optimize import brentq

from tests.book.second_route import Simulated, confirms, fifo_waits, stationary

N = np.arange(400)


def found(rho):
    return stationary(lambda n: rho, lambda n: 1, len(N))


def stay_tail(rho, services):
    """P(stay > so many mean services): fewer departures by then than she needs."""
    return found(rho) @ stats.poisson.cdf(N, services)


def wait_tail(rho, services):
    return found(rho) @ stats.poisson.cdf(N - 1, services)


@confirms("06-weighbridge")
def test_weighbridge(rate, minutes, limit):
    return [tail(rate * minutes / 60, limit / minutes) for tail in (stay_tail, wait_tail)]


@confirms("06-above-average")
def test_above_average():
    # A utilization of 0.75 and a mean service of 3 minutes give the mean of 12.
    median = 3 * brentq(lambda t: stay_tail(0.75, t) - 0.5, 0, 20)
    return ["well over half" if stay_tail(0.75, 4) < 0.4 else "True", median]


@confirms("06-latency-budget")
def test_latency_budget(service, budget):
    return [1000 / service * brentq(lambda rho: stay_tail(rho, budget / service) - 0.01, 0.1, 0.95)]


@confirms("06-runway")
def test_runway(rate, limit):
    return [
        "Step 3" if wait_tail(rate / 30, 0) < 0.99 else "Step 4",
        wait_tail(rate / 30, limit / 2),
    ]


@confirms("06-spread-of-the-wait")
def test_spread_of_the_wait():
    def square(at):
        return found(at["rho"]) @ (N * (N + 1)) / at["mu"] ** 2

    return [square, lambda at: square(at) - (found(at["rho"]) @ N / at["mu"]) ** 2]


@confirms("06-left-behind")
def test_left_behind():
    rng = np.random.default_rng(6)
    gaps, services = rng.exponential(2, 300_000), rng.exponential(1, 300_000)
    arrivals = np.cumsum(gaps)
    departures = arrivals + fifo_waits(gaps, services) + services
    behind = np.searchsorted(arrivals, departures) - np.arange(len(gaps)) - 1
    two = Simulated.mean_of(behind == 2)
    return [
        lambda at: found(at["rho"])[int(at["n"])],
        abs(two.value - 1 / 8) < 4 * two.standard_error < 0.01,
    ]


@confirms("06-last-in")
def test_last_in(rate, minutes):
    up, down = rate / 60, 1 / minutes
    # The mean time for the pile above yours, with the form in hand, to fall from 1 to 0.
    rates = np.diag([up] * 299, 1) + np.diag([down] * 299, -1) - (up + down) * np.eye(300)
    no_arrival = stats.expon(scale=minutes).expect(lambda t: np.exp(-up * t))
    return [no_arrival, np.linalg.solve(-rates, np.ones(300))[0]]
