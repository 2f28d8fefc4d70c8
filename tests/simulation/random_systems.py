"""Seeded draws of stations and networks, with every feature in every combination."""

import math
from random import Random

from qtheory.distributions import Deterministic, Empirical, Exponential, Gamma, Uniform
from qtheory.simulation import Network, Station

BLIND = ["fifo", "lifo", "siro", "lifo-preemptive", "ps"]
BY_SIZE = ["spt", "srpt"]
BY_CLASS = ["priority", "priority-preemptive"]
STARTS_AT_ONCE = ["lifo-preemptive", "ps"]
UNINTERRUPTED = ["fifo", "lifo", "siro", "spt", "priority"]
SPEEDS = [lambda n: 2, lambda n: 1 + n / 4, lambda n: 0.5 if n < 3 else 3]
BALKING = [lambda n: 1 / (1 + n / 3), lambda n: n < 3]


class Draw:
    """One seed gives one system, in whatever ``unit`` of time.

    A Markov one has exponential times and a finite number of states.
    """

    def __init__(self, seed, *, unit=1.0, markov=False):
        self.rng, self.unit, self.markov = Random(seed), unit, markov
        # Times on a common grid meet at one instant again and again.
        self.on_grid = not markov and self.rng.random() < 0.6

    def maybe(self, chance, value):
        return value if self.rng.random() < chance else None

    def law(self, mean):
        mean *= self.unit
        if self.markov:
            return Exponential(mean=mean)
        laws = [Deterministic(mean), Empirical([0, mean, 2 * mean]), Empirical([mean, 3 * mean])]
        if not self.on_grid:
            laws += [Exponential(mean=mean), Gamma(mean=mean, sd=mean), Uniform(low=0, high=mean)]
        return self.rng.choice(laws)

    def times(self, count):
        return [self.rng.choice([0, 1, 1, 2, 3, 7]) for _ in range(count)]

    def arrivals(self, customers):
        rng, unit = self.rng, self.unit
        rate = rng.choice([1, 2, 4]) / unit
        kinds = [{"arrival_rate": rate}, {"arrival_rate": lambda n: 2 * rate / (n + 1)}]
        if not self.markov:
            steps = self.times(customers)
            kinds += [
                {"interarrival": self.law(rng.choice([0.1, 0.3, 0.7]))},
                {"arrival_schedule": {0: rate, 10 * unit: 3 * rate, 20 * unit: 0, 30 * unit: rate}},
                {"arrival_times": [sum(steps[:i]) * 0.1 * unit for i in range(1, customers + 1)]},
            ]
        chosen = rng.choice(kinds)
        if "arrival_times" not in chosen:
            chosen["batch_size"] = self.maybe(0.3, rng.choice([{2: 1}, {1: 0.5, 3: 0.5}]))
        return chosen

    def features(self, disciplines, *, entrance, patient=False):
        rng = self.rng
        servers = rng.choice([1, 1, 2, 3] if self.markov else [1, 1, 2, 3, math.inf])
        discipline = rng.choice(disciplines)
        room = min(servers, 3) + rng.choice([0, 1, 2])
        patience = self.maybe(0.4, self.law(rng.choice([0.2, 0.6])))
        staff = {"servers": servers}
        if not self.markov and discipline in UNINTERRUPTED and servers < 4 and rng.random() < 0.25:
            shifts = {0: servers, 2.1: 0, 3: 1, 6.3: servers, 9: 1, 12: servers}
            staff = {"server_schedule": {time * self.unit: n for time, n in shifts.items()}}
        return {
            **staff,
            "capacity": self.maybe(1 if self.markov else 0.5, room),
            "discipline": discipline,
            "speed": self.maybe(0.3, rng.choice(SPEEDS)),
            "join_probability": self.maybe(0.3 * entrance, rng.choice(BALKING)),
            "patience": None if patient or discipline in STARTS_AT_ONCE else patience,
        }

    def service(self):
        return self.law(self.rng.choice([0.2, 0.3, 0.6]))

    def station(self, customers=200):
        rng, orders = self.rng, BLIND if self.markov else BLIND + BY_SIZE
        if rng.random() < 0.3:
            return Station(
                arrival_rates=[rng.choice([0.5, 1.5]) / self.unit for _ in range(2)],
                services=[self.service(), self.service()],
                batch_size=self.maybe(0.3, {1: 0.5, 2: 0.5}),
                **self.features(BY_CLASS if self.markov else orders + BY_CLASS * 2, entrance=True),
            )
        arrivals, service = self.arrivals(customers), {"service": self.service()}
        if "arrival_times" in arrivals and rng.random() < 0.7:
            service = {"service_times": [0.1 * self.unit * x for x in self.times(customers)]}
        return Station(**arrivals, **service, **self.features(orders, entrance=True))

    def network(self, customers=200):
        """Routes lead forwards or to the same station, so it never locks up."""
        rng, orders = self.rng, BLIND if self.markov else BLIND + BY_SIZE
        size, closed = rng.choice([2, 2, 3]), rng.random() < 0.4
        think_time = self.maybe(0.5, self.law(0.9)) if closed else None
        circulates = closed and think_time is None
        stations = []
        for i in range(size):
            is_open = not closed and (i == 0 or rng.random() < 0.3)
            entrance = is_open or (i == 0 and think_time is not None)
            stations.append(
                Station(
                    service=self.service(),
                    **(self.arrivals(customers) if is_open else {}),
                    **self.features(orders, entrance=entrance, patient=circulates),
                )
            )
        routing = [[0.0] * size for _ in stations]
        for i, row in enumerate(routing):
            row[i] = rng.choice([0, 0, 0.25])
            if i + 1 < size:
                row[i + 1] = rng.choice([1 - row[i], 0.5])
                row[-1] += rng.choice([0, 1 - sum(row)])
        if not closed:
            return Network(stations=stations, routing=routing)
        first, *others = (min(each.capacity or 4, 4) for each in stations)
        population = rng.randint(1, first + min(others) - 1) if circulates else rng.randint(2, 6)
        return Network(
            stations=stations, routing=routing, population=population, think_time=think_time
        )

    def system(self, customers=200):
        return self.station(customers) if self.rng.random() < 0.5 else self.network(customers)
