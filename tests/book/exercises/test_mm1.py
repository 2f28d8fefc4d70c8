"""Chapter 5's answers, from the chain solved as a matrix, from simulation and from search."""

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from tests.book.second_route import Simulated, confirms, fifo_waits, stationary

N = np.arange(400)


def law(arrival_rate, service_rate):
    return stationary(lambda n: arrival_rate, lambda n: service_rate, len(N))


def sojourn(arrival_rate, service_rate):
    """An arrival stays for one service for each customer it finds, and its own."""
    return law(arrival_rate, service_rate) @ (N + 1) / service_rate


@confirms("05-tool-crib")
def test_tool_crib(rate, minutes):
    p = law(rate, 60 / minutes)
    rng = np.random.default_rng(5)
    gaps, services = (rng.exponential(mean, 2_000_000) for mean in (60 / rate, minutes))
    return [1 - p[0], p @ N, Simulated.mean_of(fifo_waits(gaps, services))]


@confirms("05-twice-as-fast")
def test_twice_as_fast():
    factor = brentq(lambda factor: sojourn(4, 3 * factor) - sojourn(2, 3), 1.4, 3)
    return ["less will do" if 2**0.5 < factor < 1.99 else "True"]


@confirms("05-line-when-there-is-one")
def test_line_when_there_is_one():
    def with_a_line(at):
        return law(at["lambda"], at["mu"])[2:]

    return [
        lambda at: with_a_line(at).sum(),
        lambda at: np.average(N[2:] - 1, weights=with_a_line(at)),
    ]


@confirms("05-sample-rack")
def test_sample_rack(rate, places):
    p = law(rate, 20)
    tail_is_as_claimed = np.isclose(p[N > 3].sum(), (rate / 20) ** 3)
    return ["Step 4" if tail_is_as_claimed else "Step 3", p[places < N - 1].sum()]


@confirms("05-headroom")
def test_headroom(service, now, limit):
    def rate_at(milliseconds):
        mu = 1000 / service
        return brentq(lambda rate: 1000 * sojourn(rate, mu) - milliseconds, 0, mu, rtol=1e-9)

    today = rate_at(now)
    return [today, rate_at(limit) / today - 1]


@confirms("05-telescope-buffer")
def test_telescope_buffer(rho, nines):
    weights = np.cumprod(np.full(len(N), rho))
    spills = [weights[n + 1 :].sum() / weights.sum() for n in N]
    frames = next(n for n in N if spills[n] <= 10.0**-nines)
    return [frames, spills[frames]]


@confirms("05-best-speed")
def test_best_speed():
    def cheapest(at):
        def cost(mu):
            return at["k"] * mu + at["h"] * np.average(N, weights=(at["lambda"] / mu) ** N)

        return minimize_scalar(cost, bounds=(1.05 * at["lambda"], 50), options={"xatol": 1e-9})

    return [lambda at: cheapest(at).x, lambda at: cheapest(at).fun]


@confirms("05-rework")
def test_rework():
    # Redone at once, a board's service is a geometric number of passes.
    rng = np.random.default_rng(5)
    services = rng.gamma(rng.geometric(1 - 0.25, 500_000), 1 / 4)
    stays = Simulated.mean_of(fifo_waits(rng.exponential(1 / 2, 500_000), services) + services)
    return [
        abs(stays.value - sojourn(2, 3)) < 4 * stays.standard_error < 0.1,
        lambda at: sojourn(at["lambda"], at["mu"] * (1 - at["q"])),
    ]
