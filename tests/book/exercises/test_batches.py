"""Chapter 14's answers, from simulated batches and from chains solved as matrices."""

import numpy as np

import qtheory as qt
from tests.book.second_route import Simulated, confirms, fifo_waits, solved, stationary

BATCHES = 200_000


def batches(rate, sizes, service, *, exponential=False):
    """Each customer's wait and service, and who is last in a batch. Sizes are equally likely."""
    rng = np.random.default_rng(14)
    drawn = rng.choice(sizes, BATCHES)
    lasts = drawn.cumsum() - 1
    gaps = np.zeros(drawn.sum())
    gaps[lasts - drawn + 1] = rng.exponential(1 / rate, BATCHES)
    services = rng.exponential(service, len(gaps)) if exponential else np.full(len(gaps), service)
    return fifo_waits(gaps, services), services, lasts


@confirms("14-sample-racks")
def test_sample_racks(rate, size, minutes):
    return [Simulated.mean_of(batches(rate / 60, [size], minutes)[0])]


@confirms("14-same-average")
def test_same_average():
    friday, saturday = (batches(0.2, sizes, 1)[0].mean() for sizes in ([3], [1, 5]))
    return ["longer on Saturday" if saturday > 1.2 * friday else "True"]


@confirms("14-border-booths")
def test_border_booths(booths, rate, sd):
    law = stationary(lambda n: rate / 3600, lambda n: min(n, booths) / 60, 150)
    markov = law @ np.maximum(np.arange(150) - booths, 0) / (rate / 3600)
    estimate = markov * (60**2 + sd**2) / (2 * 60**2)
    hall = qt.Station(arrival_rate=rate / 3600, service=qt.Gamma(mean=60, sd=sd), servers=booths)
    true = qt.simulate(hall, customers=1_000_000, seed=14).Wq
    return [estimate, "A little longer" if estimate < true.low < 1.2 * estimate else "Exactly"]


@confirms("14-empty-bench")
def test_empty_bench(rate, large, minutes):
    waits, _, lasts = batches(rate / 60, [2, large], minutes)
    idle = 1 - rate / 60 * np.mean([2, large]) * minutes
    boxes_see_time = abs(np.mean(waits[lasts[:-1] + 1] == 0) - idle) < 0.01
    # A pair leaves the bench clear exactly when the next one does not wait.
    return ["Step 4" if boxes_see_time else "Step 3", Simulated.mean_of(waits[1:] == 0)]


@confirms("14-packet-trains")
def test_packet_trains():
    def sizes(m, most):
        counts = np.arange(1, most)
        return counts, (1 - 1 / m) ** (counts - 1) / m

    def ahead(point):
        counts, chances = sizes(point["m"], 300)
        return chances @ [sum(range(count)) for count in counts] / point["m"]

    def stay(point):
        # Cuts: the flow down from n + 1 equals that of the bursts that jump over it.
        m, mu, rho = point["m"], point["mu"], point["rho"]
        weights, jumping = [1.0], 0.0
        for _ in range(3000):
            jumping = jumping * (1 - 1 / m) + weights[-1]
            weights.append(rho / m * jumping)
        return np.average(range(len(weights)), weights=weights) / (rho * mu)

    return [ahead, stay]


@confirms("14-bursty-log")
def test_bursty_log(mean, ratio, seconds):
    # Batches of one fixed size give counts with that ratio of variance to mean.
    return [Simulated.mean_of(batches(mean / 60 / ratio, [ratio], seconds)[0])]


@confirms("14-whole-orders")
def test_whole_orders(rate, large, mean):
    waits, services, lasts = batches(rate / 60, [1, large], mean, exponential=True)
    return [Simulated.mean_of((waits + services)[lasts])]


@confirms("14-cable-car")
def test_cable_car():
    def law(a, states=600):
        rates = a * np.eye(states, k=1) + np.eye(states, k=-2)
        rates[1, 0] = 1
        return solved(rates)

    waiting = law(1.2)
    ratios = waiting[1:20] / waiting[:19]
    return [bool(np.allclose(ratios, ratios[0])), lambda point: 1 - law(point["a"])[0]]
