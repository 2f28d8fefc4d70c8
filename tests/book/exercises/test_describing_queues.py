"""Chapter 1's answers, by playing each story out."""

from itertools import permutations

import numpy as np

import qtheory as qt
from tests.book.second_route import Simulated, confirms, fifo_waits


def replay(arrivals, services, **rules):
    station = qt.Station(arrival_times=arrivals, service_times=services, **rules)
    return qt.simulate(station, record=True, engine="python")


@confirms("01-tyre-shop")
def test_tyre_shop(bays, spaces):
    # Cars that all come at once fill the shop. One place more would make a line too long.
    def line(capacity):
        run = replay([0] * 30, [20] * 30, servers=bays, capacity=capacity)
        return sum(start > 0 for start in run.customers.start)

    capacity = next(places for places in range(bays, 30) if line(places) == spaces)
    shop = qt.Station(arrival_rate=1, service=qt.Deterministic(20), servers=bays, capacity=capacity)
    cars = qt.simulate(shop, customers=1000, seed=1, record=True, engine="python").customers
    served = np.array(cars.outcome) == "served"
    laws = [
        "DM"[round(np.std(times) / np.mean(times))]
        for times in (np.diff(cars.arrival), np.array(cars.service)[served])
    ]
    return ["/".join([*laws, "$c$" if served.all() else "$c$/$K$"]), capacity]


@confirms("01-helpline")
def test_helpline(calls, engaged, put_off, gave_up):
    fates = ["blocked"] * engaged + ["balked"] * put_off + ["reneged"] * gave_up
    fates = np.array(fates + ["served"] * (calls - len(fates)))
    got_in = np.isin(fates, ["reneged", "served"])
    return [np.sum(fates == "reneged"), got_in.sum() / 8, np.mean(fates == "served")]


@confirms("01-time-to-spare")
def test_time_to_spare():
    def anyone_waits(short):
        return fifo_waits(np.tile([short, 10 - short], 20), np.full(40, 4)).any()

    found = [anyone_waits(short) for short in (1, 3.9, 4, 5)]
    return ["any gap is under 4" if found == [True, True, False, False] else "True"]


@confirms("01-ferry-booths")
def test_ferry_booths(gap, minutes, booths):
    cars = np.arange(600)
    run = replay(cars * gap / 60, [minutes] * len(cars), servers=booths)
    falls_behind = run.customers.wait[-1] > run.customers.wait[300] > 0
    work, staffed = len(cars) * minutes * 60, len(cars) * gap * booths
    return ["Step 2" if falls_behind else "Step 4", work / staffed]


@confirms("01-laser-cutter", seeds=(None, 1, 2, 3))
def test_laser_cutter(first, second, third, fourth):
    jobs = [first, second, third, fourth]
    return [replay(range(4), jobs, discipline=rule).Wq.value for rule in ("fifo", "lifo", "spt")]


@confirms("01-trays")
def test_trays():
    def five_trays(at):
        arrivals = np.repeat(at["g"] * np.arange(5), int(at["b"]))
        return replay(arrivals, [at["s"]] * len(arrivals))

    return [
        lambda at: sum(five_trays(at).customers.service) / (5 * at["g"]),
        lambda at: five_trays(at).Wq.value,
    ]


@confirms("01-late-start", seeds=(None, 1, 2))
def test_late_start(slot, spare, late):
    def waits(slot, spare, late):
        # The dentist's lateness is a job that comes just before the first patient.
        arrivals = [0, *(slot * np.arange(200))]
        return np.array(replay(arrivals, [late] + [slot - spare] * 200).customers.wait)

    today = waits(slot, spare, late)
    return [np.sum(today > 0), today.sum(), lambda at: waits(20, at["x"], at["d"]).sum()]


@confirms("01-shortest-first")
def test_shortest_first():
    rng = np.random.default_rng(1)
    jobs = rng.exponential(1, 6)
    best = min(permutations(jobs), key=lambda order: np.cumsum(order[:-1]).sum())

    arrivals, lengths = rng.exponential(1, 8000).cumsum(), rng.exponential(0.8, 8000)
    fifo, spt = (
        np.array(replay(arrivals, lengths, discipline=rule).customers.wait)
        for rule in ("fifo", "spt")
    )
    extra = Simulated.mean_of((spt - fifo)[lengths > 2.5])
    return [list(best) == sorted(jobs), extra.value > 4 * extra.standard_error]
