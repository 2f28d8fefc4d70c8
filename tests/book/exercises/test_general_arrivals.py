"""Chapter 16's answers, from replays, from simulation and from the chain at arrivals."""

import numpy as np
from scipy import stats
from scipy.optimize import brentq
from scipy.sparse import csc_array
from scipy.sparse.linalg import spsolve

import qtheory as qt
from tests.book.second_route import Simulated, confirms, fifo_waits, stationary

N = np.arange(250)


def found_by_arrivals(completions):
    """The chain at arrivals, solved as a matrix. It needs the law of services ended in a gap."""
    moves = completions.pmf(N[:, None] + 1 - N)
    equations = moves.T - np.eye(len(N))
    equations[0] = 1  # The equation for an empty queue follows from the others.
    return spsolve(csc_array(equations), (N == 0).astype(float))


def in_gamma_gap(shape, load):
    return stats.nbinom(shape, shape * load / (shape * load + 1))


@confirms("16-ultrasound-list")
def test_ultrasound_list(first, fourth):
    scans = [first, 17, 6, fourth, 1]
    day = qt.Station(arrival_times=[0, 20, 40, 60, 80], service_times=scans)
    patients = qt.simulate(day, record=True).customers
    return [patients.wait[4], patients.start[4] - sum(scans[:4])]


@confirms("16-stamping-press")
def test_stamping_press(minutes, gap_sd):
    def estimate(presses):
        states = np.arange(600)
        p = stationary(lambda n: presses / 10, lambda n: min(n, presses) / minutes, len(states))
        markov = p @ np.maximum(states - presses, 0) * 10 / presses
        laws = qt.Gamma(mean=10, sd=gap_sd), qt.Gamma(mean=minutes, sd=3)
        return markov * np.mean([law.scv() for law in laws])

    return [estimate(1), estimate(2)]


@confirms("16-busy-on-arrival")
def test_busy_on_arrival():
    waiting = 1 - found_by_arrivals(in_gamma_gap(1 / 4, 0.6))[0]
    assert round(waiting, 2) == 0.82
    return ["more wait" if waiting > 0.6 else "fewer wait"]


@confirms("16-weather-images")
def test_weather_images(seconds):
    found = found_by_arrivals(stats.poisson(60 / seconds))
    still_waiting = stats.gamma.sf(60, N[1:], scale=seconds)
    return [1 - found[0], seconds * found @ N, found[1:] @ still_waiting]


@confirms("16-paint-booth")
def test_paint_booth(minutes):
    rng = np.random.default_rng(16)
    gaps, services = rng.gamma(4, 10 / 4, 1_000_000), rng.exponential(minutes, 1_000_000)
    waits = fifo_waits(gaps, services)
    over_time = (waits + services).sum() / gaps.sum()
    found = found_by_arrivals(in_gamma_gap(4, minutes / 10)) @ N
    return ["Step 3" if found < 0.95 * over_time else "Step 4", Simulated.mean_of(waits)]


@confirms("16-berth-schedule")
def test_berth_schedule(sd, limit):
    gap = brentq(lambda d: sd**2 / d / (2 * (1 - 20 / d)) - limit, 20.001, 100)
    services = np.random.default_rng(16).permutation([20 - sd, 20 + sd] * 50_000)
    assert fifo_waits(np.full(len(services), gap), services).mean() < limit
    return [gap, services.sum() / (len(services) * gap)]


@confirms("16-taking-turns")
def test_taking_turns():
    def found(rho):
        return found_by_arrivals(in_gamma_gap(2, rho))

    assert (round(1 - found(0.8)[0], 2), round(found(0.8) @ N, 1)) == (0.74, 2.8)
    return [lambda at: 1 - found(at["rho"])[0]]


@confirms("16-clockwork-is-best")
def test_clockwork_is_best():
    timetable = found_by_arrivals(stats.poisson(1 / 0.6)) @ N
    return [all(found_by_arrivals(in_gamma_gap(k, 0.6)) @ N > timetable for k in (0.5, 3, 100))]
