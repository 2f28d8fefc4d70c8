"""Chapter 3's answers, by counting heads on a path and from chains solved as matrices."""

import numpy as np
from scipy.optimize import brentq

import qtheory as qt
from tests.book.second_route import Simulated, confirms, stationary


def heads(ins, outs, moments):
    """How many have come in and not gone out, at each moment."""
    came, went = (np.searchsorted(np.sort(times), moments, "right") for times in (ins, outs))
    return came - went


def mean_present(gap, stay):
    """With evenly spaced arrivals and one length of stay: the head count, averaged over a gap."""
    ages = gap * np.arange(1000)
    return np.clip(stay - ages, 0, gap).sum() / gap


@confirms("03-ward")
def test_ward(weekly, beds):
    stay = brentq(lambda stay: mean_present(7 / weekly, stay) - beds, 0, 30)
    return [stay, mean_present(7 / weekly, stay - 0.5)]


@confirms("03-cranes")
def test_cranes(rate, minutes, cranes):
    def law(servers):
        return stationary(lambda n: rate, lambda n: min(n, servers) * 60 / minutes, 400)

    busy = law(cranes) @ np.minimum(np.arange(400), cranes)
    return [busy, busy / cranes, next(c for c in range(1, 20) if law(c)[-1] < 1e-4)]


@confirms("03-cheese-cellar")
def test_cheese_cellar():
    ins = np.repeat(np.arange(5000), 50)
    stays = np.random.default_rng(3).choice([10, 110], len(ins), p=[0.9, 0.1])
    stock = Simulated.mean_of(heads(ins, ins + stays, np.arange(110, 5000)))
    return ["True" if abs(stock.value - 1000) < 4 * stock.standard_error < 30 else "Poisson"]


@confirms("03-loading-bay", seeds=(None, 1, 2))
def test_loading_bay(second, third, first_job, second_job):
    bay = qt.Station(
        arrival_times=[0, second, third, 50], service_times=[first_job, second_job, 8, 10]
    )
    run = qt.simulate(bay, engine="python")
    return [run.W.value, run.L.value, run.utilization.value, 45 * run.Lq.value]


@confirms("03-help-desk")
def test_help_desk(rate, present, minutes):
    # Any desk with these averages will do. In this one, every request is held for the same time.
    held = brentq(lambda held: mean_present(60 / rate, held + minutes) - present, 0, 100)
    waiting = mean_present(60 / rate, held)
    return ["Step 4" if np.isclose(waiting, present - 1) else "Step 3", held, waiting]


@confirms("03-morning-rush")
def test_morning_rush(peak, calm, hours):
    seconds = np.arange(20 * 3600)
    inflow = np.where(seconds < 3600 * hours, peak, calm)
    walk = np.cumsum(np.append(0, inflow - 4 * 150))
    line = (walk - np.minimum.accumulate(walk)) / 3600
    gone = np.flatnonzero(line)[-1] + 1
    return [line.max(), gone / 3600 - hours, 10 * line.sum() / 3600]


@confirms("03-load-test")
def test_load_test():
    def response(users, pause, service):
        """The throughput, and the mean response from the number that a request finds."""
        n = np.arange(int(users) + 1)
        requests = stationary(lambda k: (users - k) / pause, lambda k: 1 / service, len(n))
        requests *= (users - n) / pause
        return requests.sum(), np.average((n + 1) * service, weights=requests)

    def at_that_throughput(at):
        service = brentq(lambda s: response(at["m"], at["z"], s)[0] - at["x"], 0.01, 1)
        return response(at["m"], at["z"], service)[1]

    def in_the_limit(at):
        # Far into saturation the bound is met, and each user fewer takes off one service.
        return response(200, at["z"], at["s"])[1] - (200 - at["m"]) * at["s"]

    return [at_that_throughput, in_the_limit]


@confirms("03-one-ambulance")
def test_one_ambulance():
    def passed_on(gaps):
        village = qt.Station(interarrival=gaps, service=qt.Deterministic(0.5), capacity=1)
        return qt.simulate(village, customers=20_000, seed=3, engine="python").prob_block

    random, regular = passed_on(qt.Exponential(mean=1)), passed_on(qt.Deterministic(1))
    return [
        lambda at: stationary(lambda n: at["lambda"], lambda n: at["mu"], 2)[1],
        random.agrees_with(1 / 3) and not random.agrees_with(1 / 2) and regular.value == 0,
    ]
