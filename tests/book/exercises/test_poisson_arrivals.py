"""Chapter 2's answers, from SciPy's laws, from quadrature and from simulation."""

import numpy as np
from scipy import stats
from scipy.integrate import quad

from tests.book.second_route import Simulated, confirms, fifo_waits


@confirms("02-meteors")
def test_meteors(rate, minutes, seen):
    def kth_has_come(k):
        return stats.gamma.cdf(minutes / 60, k, scale=1 / rate)

    gap = 60 * stats.expon.mean(scale=1 / rate)
    return [gap, kth_has_come(seen) - kth_has_come(seen + 1), 1 - kth_has_come(1)]


@confirms("02-overdue")
def test_overdue():
    gaps = np.random.default_rng(2).exponential(6, 200_000)
    left = Simulated.mean_of(gaps[gaps > 5] - 5)
    return ["still 6" if abs(left.value - 6) < 4 * left.standard_error < 0.2 else "True"]


@confirms("02-two-tellers")
def test_two_tellers(quick, slow):
    rng = np.random.default_rng(2)
    left, own = rng.exponential([quick, slow], (2, 1_000_000, 2))
    is_quick = left[:, 0] < left[:, 1]
    stays = left.min(axis=1) + np.where(is_quick, own[:, 0], own[:, 1])
    return list(map(Simulated.mean_of, (left.min(axis=1), is_quick, stays)))


@confirms("02-login-alarm")
def test_login_alarm(rate, minutes):
    k = np.arange(1, 1000)
    at_least = stats.gamma.cdf(minutes, k, scale=1 / rate)
    mean = at_least.sum()
    sd = np.sqrt((2 * k - 1) @ at_least - mean**2)
    return ["Step 4" if np.isclose(sd, mean) else "Step 3", 3 * sd]


@confirms("02-toll-bridge")
def test_toll_bridge(north, south, share, counted):
    rng = np.random.default_rng(2)
    halves = rng.poisson(north / 12, (1_000_000, 2)) + rng.poisson(south / 12, (1_000_000, 2))
    lorries = rng.binomial(halves, share)
    as_told = lorries.sum(axis=1) == counted
    cars = (halves - lorries).sum(axis=1)
    seen = lorries[:, 0] == 0, cars[as_told], lorries[as_told, 1] == 0
    return list(map(Simulated.mean_of, seen))


@confirms("02-during-a-service")
def test_during_a_service():
    def over_the_reply(at, given_its_length):
        def weighted(t):
            return given_its_length(at["lambda"] * t) * at["mu"] * np.exp(-at["mu"] * t)

        return quad(weighted, 0, 40)[0]

    return [
        lambda at: over_the_reply(at, lambda mean: stats.poisson.pmf(at["n"], mean)),
        lambda at: over_the_reply(at, lambda mean: mean),
    ]


@confirms("02-shuttle")
def test_shuttle():
    def gaps(at, count):
        return stats.gamma(count, scale=1 / at["lambda"])

    def by_the_clock(at):
        # The total wait is the area under the mean number who have come so far.
        return quad(lambda t: at["lambda"] * t, 0, at["k"] / at["lambda"])[0] / at["k"]

    return [
        lambda at: gaps(at, np.arange(1, at["k"])).mean().sum() / at["k"],
        by_the_clock,
        lambda at: gaps(at, at["k"]).std(),
    ]


@confirms("02-taking-turns")
def test_taking_turns():
    rng = np.random.default_rng(2)
    requests = rng.exponential(1, 600_000).cumsum()
    by_lot, in_turn = np.diff(requests[rng.random(len(requests)) < 0.5]), np.diff(requests[::2])
    half, third = (
        Simulated.mean_of(fifo_waits(gaps, np.ones(len(gaps))) > 0) for gaps in (by_lot, in_turn)
    )
    as_claimed = abs(half.value - 0.5) < 4 * half.standard_error and 0.3 < third.value < 0.36
    return [Simulated.mean_of(by_lot < 1), Simulated.mean_of(in_turn < 1), as_claimed]
