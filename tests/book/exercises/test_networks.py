"""Chapter 17's answers, from simulation, from solved chains and from convolution."""

import math

import numpy as np

import qtheory as qt
from tests.book.second_route import Simulated, confirms, fifo_waits, stationary


def departures(arrivals, services):
    return arrivals + fifo_waits(np.diff(arrivals, prepend=0), services) + services


@confirms("17-blood-donors")
def test_blood_donors(rate, rest):
    stations = [
        qt.Station(arrival_rate=rate / 60, service=qt.Exponential(mean=3)),
        qt.Station(service=qt.Exponential(mean=4)),
        *(qt.Station(service=qt.Exponential(mean=m), servers=math.inf) for m in (12, rest)),
    ]
    run = qt.simulate(qt.Network(stations=stations), customers=100_000, seed=17)
    return [Simulated.of(run.W), Simulated.of(run.L)]


@confirms("17-faster-check-in")
def test_faster_check_in():
    rng = np.random.default_rng(17)
    arrivals, desk, lane = rng.exponential(1, (3, 500_000))

    def wait_at_security(desk_time):
        leaving = departures(arrivals.cumsum(), desk_time * desk)
        return Simulated.mean_of(fifo_waits(np.diff(leaving, prepend=0), 0.5 * lane))

    slow, fast = wait_at_security(0.9), wait_at_security(0.1)
    band = 4 * math.hypot(slow.standard_error, fast.standard_error)
    return ["same Poisson" if abs(slow.value - fast.value) < band < 0.05 else "smooths"]


@confirms("17-phone-repairs")
def test_phone_repairs(rate, fail):
    diagnosis = qt.Station(arrival_rate=rate, service=qt.Exponential(rate=6))
    bench, test = (qt.Station(service=qt.Exponential(rate=each)) for each in (5, 10))
    routing = [[0, 0.75, 0], [0, 0, 1], [0, fail, 0]]
    workshop = qt.Network(stations=[diagnosis, bench, test], routing=routing)
    run = qt.simulate(workshop, customers=1_500_000, seed=17)
    return [Simulated.of(run.stations[1].throughput), Simulated.of(run.W, scale=60)]


@confirms("17-planning-office")
def test_planning_office(rate, back):
    # Only a decision changes the number on the desk.
    present = stationary(lambda n: rate, lambda n: 10 * (1 - back), 400) @ np.arange(400)
    per_review = present * (1 - back) / rate
    step_3_holds = np.isclose(per_review, 1 / (10 - rate / (1 - back)))
    return ["Step 4" if step_3_holds else "Step 3", present / rate]


@confirms("17-three-pallets")
def test_three_pallets(mill, drill):
    at_mill = stationary(lambda n: 1 / drill, lambda n: 1 / mill, 4)
    return [60 * (1 - at_mill[0]) / mill, at_mill @ np.arange(4)]


@confirms("17-load-test")
def test_load_test(reads, users):
    # The bounds are reached, to the last digit that is compared, so far past the corner.
    shop = qt.ClosedNetwork(
        population=users, service_rates=[50, 200], visits=[1, reads], think_time=5
    )
    return [shop.throughput, shop.W]


@confirms("17-no-room-between")
def test_no_room_between():
    def throughput(washer, dryer):
        # Both bays start together after each move, and the next move waits for the slower.
        return 1 / (1 / washer + 1 / dryer - 1 / (washer + dryer))

    is_symmetric = np.isclose(throughput(1, 3), throughput(3, 1))
    return [
        lambda at: throughput(at["mu_1"], at["mu_2"]),
        "no difference" if is_symmetric else "The fast one",
    ]


@confirms("17-not-poisson")
def test_not_poisson():
    def joins(at):
        busy = 1 - stationary(lambda n: at["lambda"], lambda n: at["mu"] * (1 - at["f"]), 400)[0]
        return at["lambda"] + busy * at["mu"] * at["f"]

    # Follow the chain, and count joins in windows. Poisson counts have variance equal to mean.
    rng = np.random.default_rng(17)
    clock, present, times = 0.0, 0, []
    for gap, coin in zip(rng.exponential(1 / 11, 100_000), 11 * rng.random(100_000), strict=True):
        clock += gap
        if coin < 1 or (present and coin < 6):
            times.append(clock)
        present += 1 if coin < 1 else -1 if present and coin >= 6 else 0
    counts = np.bincount((np.array(times) // 5).astype(int))[:-1]
    return [joins, counts.var() > 2 * counts.mean()]
