"""Chapter 15's answers, from simulation, from search and from quadrature."""

import heapq
import math
from functools import cache
from itertools import permutations

import numpy as np
from scipy import special, stats
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

import qtheory as qt
from tests.book.second_route import Simulated, confirms, fifo_waits

CUSTOMERS = 120_000


def ranked_waits(gaps, services, ranks):
    """Each customer's wait at one server that takes the lowest rank next, and never interrupts."""
    arrivals, services, ranks = (
        [*gaps.cumsum().tolist(), math.inf],
        services.tolist(),
        ranks.tolist(),
    )
    waits, line, clock, coming = [0] * len(services), [], 0, 0
    for _ in services:
        if not line:
            clock = max(clock, arrivals[coming])
        while arrivals[coming] <= clock:
            heapq.heappush(line, (ranks[coming], coming))
            coming += 1
        _, served = heapq.heappop(line)
        waits[served] = clock - arrivals[served]
        clock += services[served]
    return np.array(waits)


def class_waits(rates, services, customers=500_000):
    station = qt.Station(arrival_rates=rates, services=services, discipline="priority")
    run = qt.simulate(station, customers=customers, seed=15)
    return [Simulated.of(each.Wq) for each in run.classes]


@confirms("15-eye-casualty")
def test_eye_casualty(urgent, routine):
    laws = [qt.Gamma(mean=12, sd=6), qt.Gamma(mean=10, sd=5)]
    return class_waits([urgent / 60, routine / 60], laws)


@confirms("15-gold-cards")
def test_gold_cards():
    rng = np.random.default_rng(15)
    gaps, plain = rng.exponential(1 / 0.7, CUSTOMERS), rng.random(CUSTOMERS) < 0.5

    def is_unchanged(scv):
        services = rng.gamma(1 / scv, scv, CUSTOMERS)
        gains = fifo_waits(gaps, services) - ranked_waits(gaps, services, plain)
        overall = Simulated.mean_of(gains)
        return abs(overall.value) < 4 * overall.standard_error < 0.1 * gains[~plain].mean()

    return ["unchanged" if is_unchanged(0.1) and is_unchanged(3) else "rises"]


@confirms("15-morning-backlog")
def test_morning_backlog(longest, shortest):
    def mean_stay(sizes):
        return qt.simulate(qt.Station(arrival_times=[0] * 4, service_times=sizes)).W.value

    sizes = (longest, 15, 30, shortest)
    return [mean_stay(sizes), min(map(mean_stay, permutations(sizes)))]


@confirms("15-voice-packets")
def test_voice_packets(voice, data):
    wait, _ = class_waits([voice, data / 12], [qt.Deterministic(1), qt.Deterministic(12)])
    gaps = np.random.default_rng(15).exponential(1 / voice, CUSTOMERS)
    alone = fifo_waits(gaps, np.ones(CUSTOMERS)).mean()
    return ["Step 3" if wait.value > 2 * alone else "Step 4", wait]


@confirms("15-customs-lanes")
def test_customs_lanes(before, after):
    # One rule that fits the story: strict priority in some busy periods, and FIFO in the rest.
    # Both classes then move by the same share of what strict priority does to them.
    rng = np.random.default_rng(15)

    def waits_now():
        gaps, is_lorry = rng.exponential(60 / 9, 5_000), rng.random(5_000) < 3 / 9
        services = rng.gamma(4, np.where(is_lorry, 12, 2) / 4)
        change = ranked_waits(gaps, services, is_lorry) - fifo_waits(gaps, services)
        share = (after - before) / change[~is_lorry].mean()
        return before + share * change[is_lorry].mean(), before + share * change.mean()

    return [Simulated.mean_of(each) for each in np.transpose([waits_now() for _ in range(30)])]


@cache
def machines_waiting(order, breakdowns):
    """Columns that average to the cranes, forklifts and pumps in line, always on the same jobs."""
    rng = np.random.default_rng(15)
    kinds = rng.choice(3, breakdowns, p=[1 / 7, 2 / 7, 4 / 7])
    gaps, repairs = rng.exponential(16 / 7, breakdowns), rng.exponential(np.array([4, 2, 1])[kinds])
    waits = ranked_waits(gaps, repairs, np.argsort(order)[kinds])
    return 7 / 16 * waits[:, None] * (kinds[:, None] == range(3))


@confirms("15-repair-order")
def test_repair_order(crane):
    def costs(order, breakdowns=CUSTOMERS):
        return (machines_waiting(order, breakdowns) * [crane, 80, 100]).sum(axis=1)

    best = min(permutations(range(3)), key=lambda order: costs(order).mean())
    names = ", ".join(("cranes", "forklifts", "pumps")[kind] for kind in best)
    return [names.capitalize(), Simulated.mean_of(costs(best, 4 * CUSTOMERS))]


@confirms("15-laser-cutter")
def test_laser_cutter():
    @cache
    def waits(rate):
        # A job waits for the residual work, for smaller jobs in line and for those that overtake.
        # Their work in line, and their load, are built up size by size.
        residual = rate * stats.uniform.moment(2) / 2

        def wait(in_line, load):
            return (residual + in_line) / (1 - load)

        def growth(size, smaller):
            return [rate * size * wait(*smaller), rate * size]

        up_to = solve_ivp(growth, (0, 1), [0, 0], rtol=1e-10, atol=1e-12, dense_output=True).sol
        # In order of arrival a job waits for all the work present, which no order changes.
        return lambda size: wait(*up_to(size)), residual + up_to(1)[0]

    def break_even(at):
        shortest_first, fifo = waits(at["lambda"])
        return brentq(lambda size: shortest_first(size) - fifo, 0.1, 1)

    rng = np.random.default_rng(15)
    gaps, sizes = rng.exponential(1 / 1.2, CUSTOMERS), rng.random(CUSTOMERS)
    ratios = ranked_waits(gaps, sizes, sizes) / waits(1.2)[0](sizes)
    for jobs in (sizes < 0.5, sizes > 0.8):
        ratio = Simulated.mean_of(ratios[jobs])
        assert abs(ratio.value - 1) < 4 * ratio.standard_error < 0.1
    return [lambda at: waits(at["lambda"])[0](at["x"]), break_even]


@confirms("15-who-likes-sharing")
def test_who_likes_sharing():
    def mean_residual(at):
        scale = at["sigma"] ** 2 / at["m"]
        return (
            quad(lambda x: x * special.gammaincc(at["m"] / scale, x / scale), 0, np.inf)[0]
            / at["m"]
        )

    # Send the same files both ways. Sharing helps those well below that size, ties near it,
    # and hurts those well above.
    rng = np.random.default_rng(15)
    gaps, sizes = rng.exponential(2, CUSTOMERS), rng.gamma(1 / 4, 4, CUSTOMERS)
    server = qt.Station(arrival_times=gaps.cumsum(), service_times=sizes, discipline="ps")
    gains = fifo_waits(gaps, sizes) + sizes - qt.simulate(server, record=True).customers.sojourn
    relative = sizes / mean_residual({"m": 1, "sigma": 2})
    below, near, above = (Simulated.mean_of(gains[abs(relative - x) < 0.1]) for x in (0.5, 1, 2))
    assert abs(near.value) < 4 * near.standard_error < min(below.value, -above.value)

    # Each further decade of small files adds as much again to the mean slowdown.
    sizes = rng.exponential(1, CUSTOMERS)
    slowdowns = 1 + fifo_waits(gaps, sizes) / sizes
    decades = [slowdowns[np.floor(np.log10(sizes)) == -k].sum() for k in (2, 3, 4)]
    return [mean_residual, min(decades) > 0.5 * max(decades)]
