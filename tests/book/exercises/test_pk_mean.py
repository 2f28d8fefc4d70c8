"""Chapter 11's answers, from simulated queues and from the mean-value relations in SymPy."""

import math

import numpy as np
import sympy as sp

from tests.book.second_route import Simulated, confirms, fifo_waits, solved_wait

CUSTOMERS = 1_000_000


def waits(rate, draw):
    """Simulated waits, with services from ``draw(rng, size)``."""
    rng = np.random.default_rng(11)
    return fifo_waits(rng.exponential(1 / rate, CUSTOMERS), draw(rng, CUSTOMERS))


def gamma(mean, sd):
    return lambda rng, size: rng.gamma((mean / sd) ** 2, sd**2 / mean, size)


def constant(value):
    return lambda rng, size: np.full(size, value)


@confirms("11-scanner")
def test_scanner(rate, mean, sd):
    return [Simulated.mean_of(waits(rate / 60, gamma(mean, sd)))]


@confirms("11-clockwork")
def test_clockwork():
    machine, hand = waits(0.6, constant(1)), waits(0.6, gamma(1, 1))
    ratios = [round(np.mean(of(machine)) / np.mean(of(hand)), 1) for of in (np.sign, np.abs)]
    return ["just as many will wait, but for half as long" if ratios == [1, 0.5] else "True"]


@confirms("11-bunched-trams")
def test_bunched_trams(short, long):
    moments = (np.arange(100 * (short + long)) + 0.5) / 100
    next_tram = np.where(moments < short, short, short + long)
    return [np.mean(moments > short), np.mean(next_tram - moments)]


@confirms("11-kiln")
def test_kiln(rate, mean, sd):
    line = Simulated.mean_of(rate / 24 * waits(rate / 24, gamma(mean, sd)))
    by_the_notes = rate**2 * (1 + (sd / mean) ** 2) / (2 * (1 - rate * mean / 24))
    return ["Step 4" if math.isclose(by_the_notes, line.value, rel_tol=0.1) else "Step 3", line]


@confirms("11-tape-library")
def test_tape_library():
    lam, b, u, s = sp.symbols("lambda b u s", positive=True)
    mean = sp.integrate(s / b, (s, 0, b))
    # A service of length s is met in proportion to s, at a uniform point within it.
    density = sp.integrate(s / (b * mean) / s, (s, u, b))
    return [solved_wait(lam, mean, lam * mean * sp.integrate(u * density, (u, 0, b))), density]


@confirms("11-rare-reports")
def test_rare_reports(rate, quick, slow):
    def mixture(rng, size):
        return np.where(rng.random(size) < 0.01, slow, quick)

    mean = np.average([quick, slow], weights=[99, 1])
    triangles = np.average([quick**2 / 2, slow**2 / 2], weights=[99, 1])
    exact = solved_wait(rate / 1000, mean, rate / 1000 * triangles)
    simulated = Simulated.mean_of(waits(rate / 1000, mixture))
    assert abs(simulated.value - exact) < 4 * simulated.standard_error < 0.2 * exact
    return [exact, Simulated.mean_of(waits(0.99 * rate / 1000, constant(quick)))]


@confirms("11-robot-picker")
def test_robot_picker(rate, sd):
    lam, d = sp.Rational(rate, 3600), sp.Symbol("d", positive=True)
    person = solved_wait(lam, 60, lam * (60**2 + sd**2) / 2)
    (seconds,) = sp.solve(solved_wait(lam, d, lam * d**2 / 2) - person, d)
    robot = Simulated.mean_of(waits(float(lam), constant(float(seconds))))
    assert abs(robot.value - person) < 4 * robot.standard_error < 0.15 * person
    return [seconds]


@confirms("11-night-porter")
def test_night_porter():
    rng, free_at, waited = np.random.default_rng(11), 0.0, []
    arrivals = rng.exponential(2, 200_000).cumsum()
    for arrival, service in zip(
        arrivals.tolist(), rng.uniform(0, 2, 200_000).tolist(), strict=True
    ):
        if arrival > free_at:
            free_at += 3 * math.ceil((arrival - free_at) / 3)
        waited.append(free_at - arrival)
        free_at += service
    simulated = Simulated.mean_of(waited)

    lam, mean, second, v = (sp.Symbol(name) for name in ("lambda", "E[S]", "E[S^2]", "v"))
    rounds_per_time = (1 - lam * mean) / v
    wait = solved_wait(lam, mean, lam * second / 2 + rounds_per_time * v**2 / 2)
    predicted = float(wait.subs({lam: 0.5, mean: 1, second: 4 / 3, v: 3}))
    return [abs(simulated.value - predicted) < 4 * simulated.standard_error < 0.1, wait]
