"""Chapter 12's answers, from simulated queues, direct integrals and a chain of phases."""

import numpy as np
from scipy import integrate, linalg, optimize, stats

from tests.book.second_route import Simulated, confirms, fifo_waits

CUSTOMERS = 600_000


def waits(rate, services):
    return fifo_waits(np.random.default_rng(12).exponential(1 / rate, len(services)), services)


def sd_of(observations):
    variance = Simulated.mean_of((observations - observations.mean()) ** 2)
    sd = variance.value**0.5
    return Simulated(sd, variance.standard_error / (2 * sd))


@confirms("12-quiet-service")
def test_quiet_service(rate, minutes):
    def nobody_within(length):
        return stats.poisson.pmf(0, rate * length / 60)

    return [nobody_within(minutes), stats.expon(scale=minutes).expect(nobody_within)]


@confirms("12-twin-presses")
def test_twin_presses():
    rng = np.random.default_rng(1)
    first, second = (
        waits(0.3, services)
        for services in (rng.choice([0.0, 2.0], CUSTOMERS), rng.exponential(1, CUSTOMERS))
    )
    same_mean = abs(second.mean() / first.mean() - 1) < 0.03
    wider = second.std() > 1.1 * first.std()
    return ["needs the third moment" if same_mean and wider else "True"]


@confirms("12-spread-at-the-lock")
def test_spread_at_the_lock(rate, minutes):
    return [sd_of(waits(rate / 60, np.full(CUSTOMERS, float(minutes))))]


@confirms("12-head-count")
def test_head_count(rate, mean, variance):
    # The Poisson arrivals during a gamma stay are negative binomial. Match that to the counts.
    stay = 60 * mean / rate

    def left_behind(sd):
        return stats.nbinom((stay / sd) ** 2, 1 / (1 + rate / 60 * sd**2 / stay))

    sd = optimize.brentq(lambda sd: left_behind(sd).var() - variance, 0.1, 10 * stay)
    by_the_student = (rate / 60) ** 2 * (sd**2 + stay**2)
    return ["Step 4" if np.isclose(left_behind(sd).moment(2), by_the_student) else "Step 3", sd]


@confirms("12-radio-silence")
def test_radio_silence(rate, mean, sd):
    services = np.random.default_rng(1).gamma((mean / sd) ** 2, sd**2 / mean, CUSTOMERS)
    periods = np.add.reduceat(services, np.flatnonzero(waits(rate / 60, services) == 0))
    return [Simulated.mean_of(periods), sd_of(periods)]


@confirms("12-two-kinds-of-claim")
def test_two_kinds_of_claim(rate, slow, limit):
    # The wait is phase-type: a geometric number of residuals, each of one kind or the other.
    shares, means = np.array([0.8, 0.2]), np.array([1, slow])
    start = rate * shares * means
    generator = np.diag(-1 / means) + np.outer(1 / means, start)
    late = (start @ linalg.expm(generator * limit)).sum()
    rng = np.random.default_rng(1)
    services = rng.exponential(rng.choice(means, CUSTOMERS, p=shares))
    simulated = Simulated.mean_of(waits(rate, services) > limit)
    assert abs(simulated.value - late) < 4 * simulated.standard_error < 0.15 * late
    return [-linalg.eigvals(generator).real.max(), late]


@confirms("12-one-lay-by")
def test_one_lay_by():
    def waved_on(point):
        # For each lorry inspected, all but the first of those who come meanwhile are lost.
        lost = stats.poisson(point["rho"]).expect(lambda count: np.maximum(count - 1, 0))
        return lost / (1 + lost)

    return [lambda point: stats.poisson.pmf(0, point["rho"]), waved_on]


@confirms("12-residual-sum")
def test_residual_sum():
    def transform(point):
        return integrate.quad(lambda u: np.exp(-point["s"] * u) / point["d"], 0, point["d"])[0]

    rng = np.random.default_rng(1)
    terms = rng.geometric(1 - 0.6, CUSTOMERS) - 1
    owners = np.repeat(np.arange(CUSTOMERS), terms)
    sums = np.bincount(owners, rng.uniform(0, 1, len(owners)), CUSTOMERS)
    real = waits(0.6, np.ones(CUSTOMERS))
    return [transform, all(abs(np.mean(sums > t) - np.mean(real > t)) < 0.005 for t in (0, 1, 2))]
