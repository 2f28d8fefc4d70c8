"""Chapter 18's answers, from stepped backlogs, matrices, SciPy's intervals and SymPy."""

import numpy as np
import pytest
import sympy as sp
from scipy import integrate, linalg, optimize, stats

from tests.book.second_route import confirms, fifo_waits, stationary


def backlog(net_inflow):
    """A bath's level after each step."""
    walk = np.concatenate([[0], np.cumsum(net_inflow)])
    return walk - np.minimum.accumulate(walk)


def student_reach(values, point):
    """Half of SciPy's interval, with Student's point rounded as the exercise gives it."""
    exact = stats.t.ppf(0.975, len(values) - 1)
    assert round(exact, 3) == point
    low, high = stats.ttest_1samp(values, 0).confidence_interval()
    return (high - low) / 2 * point / exact


@confirms("18-border-post")
def test_border_post(rush, quiet, minutes):
    level = backlog((np.where(np.arange(2000) < minutes, rush, quiet) - 300) / 60)
    last = np.flatnonzero(level > 1e-9)[-1]
    return [level.max(), last + level[last] / (level[minutes] - level[minutes + 1]) - minutes]


@confirms("18-worst-moment")
def test_worst_moment():
    hours = np.linspace(4, 10, 601)
    level = backlog(np.exp(-((hours - 7) ** 2)) - np.exp(-1))
    return [{6: "about six", 7: "True", 8: "about eight"}[round(hours[level.argmax()])]]


@confirms("18-charger")
def test_charger(rate, charge, later):
    generator = np.array([[-rate / 60, rate / 60], [1 / charge, -1 / charge]])
    return [-1 / np.linalg.eigvals(generator).min(), linalg.expm(generator * later)[1, 0]]


@confirms("18-five-runs")
def test_five_runs(waits, target):
    runs = optimize.brentq(lambda k: 2 * stats.sem(waits) * np.sqrt(5 / k) - target, 1, 10_000)
    return [student_reach(waits, 2.776), runs]


@confirms("18-too-sure")
def test_too_sure(sd, batch_sd):
    rng = np.random.default_rng(18)
    waits = fifo_waits(rng.exponential(1 / 0.9, 250_000), rng.exponential(1, 250_000))
    means = waits.reshape(25, -1).mean(axis=1)
    step = "Step 3" if stats.sem(means) > 5 * stats.sem(waits) else "Step 4"
    return [step, student_reach(means * batch_sd / means.std(ddof=1), 2.064)]


@confirms("18-overnight-run")
def test_overnight_run(light, heavy, minutes):
    def customers(rho, error):
        # The asymptotic variance of any birth-death chain, as a sum over its cuts.
        states = np.arange(round(28 / (1 - rho)))
        law = stationary(lambda n: rho, lambda n: 1, len(states))
        mean = law @ states
        beyond = np.cumsum((law * (states - mean))[::-1])[::-1][1:]
        return rho * 2 * np.sum(beyond**2 / law[1:]) / (error * mean) ** 2

    return [minutes / 60 * customers(heavy / 100, 0.02) / customers(light / 100, 0.04)]


@confirms("18-car-park")
def test_car_park():
    lam, mu, n, t, s = sp.symbols("lambda mu n t s", positive=True)
    # Each car, original or arriving at time s, is still there if its stay is long enough.
    mean = n * sp.exp(-mu * t) + sp.integrate(lam * sp.exp(-mu * (t - s)), (s, 0, t))
    fading = sp.simplify(mean.diff(t, 2) / mean.diff(t))
    return [mean, "halves" if fading.has(lam) else "the same"]


@confirms("18-smooth-peak")
def test_smooth_peak():
    def jam(a, w):
        times = np.linspace(-w, 4 * w, 50_001)
        inflow = integrate.cumulative_trapezoid(a * (1 - times**2 / w**2), times, initial=0)
        level = np.maximum(inflow, 0)
        return level.max(), integrate.trapezoid(level, times)

    mild, usual, bad = (jam(a, a**0.5)[1] for a in (1, 2, 3))
    return [
        lambda point: jam(**point)[0],
        lambda point: jam(**point)[1],
        bool((mild + bad) / 2 / usual == pytest.approx(1 + 1 / 2**2)),
    ]
