"""The Markov chain of an exponential system, written from the manual and solved by algebra."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from qtheory.simulation import Network


def steady_state(start, moves):
    """``moves(state)`` yields (next state, rate). Returns {state: probability}."""
    index, states, entries = {start: 0}, [start], []
    for state in states:
        for target, rate in moves(state):
            if rate > 0:
                if target not in index:
                    index[target] = len(states)
                    states.append(target)
                entries += [
                    (index[target], index[state], rate),
                    (index[state], index[state], -rate),
                ]
    last = len(states) - 1
    entries = [e for e in entries if e[0] != last] + [(last, i, 1) for i in range(last + 1)]
    rows, columns, rates = zip(*entries, strict=True)
    matrix = sparse.csc_matrix((rates, (rows, columns)), dtype=float)
    return dict(zip(states, spsolve(matrix, np.eye(1, last + 1, last)[0]), strict=True))


def changed(values, i, by):
    return (*values[:i], values[i] + by, *values[i + 1 :])


def joiners(station, present, size):
    """{how many of a batch come in: chance}"""
    chances = {0: 1.0}
    for _ in range(size):
        before, chances = chances, {}
        for count, chance in before.items():
            n = present + count
            joins = (n < station.capacity) * (station.join_probability or (lambda n: 1))(n)
            chances[count] = chances.get(count, 0) + chance * (1 - joins)
            chances[count + 1] = chances.get(count + 1, 0) + chance * joins
    return chances


def admissions(station, present, rate):
    for size, share in (station.batch_size or {1: 1}).items():
        for count, chance in joiners(station, present, size).items():
            yield count, rate * share * chance


def speed(station, n):
    return station.speed(n) if station.speed and n else 1


def network_means(system):
    """Each station's L, Lq and utilization. A state is the numbers, and who is held for whom."""
    stations = system.stations if isinstance(system, Network) else [system]
    routing = system.routing if isinstance(system, Network) else [[0]]
    population = getattr(system, "population", None)
    circulates = population and system.think_time is None

    def held_at(held, i):
        return sum(origin == i for origin, _ in held)

    def after_leaving(numbers, held, i):
        numbers = changed(numbers, i, -1)
        for place, (origin, target) in enumerate(held):
            if target == i:
                rest = held[:place] + held[place + 1 :]
                return after_leaving(changed(numbers, i, 1), rest, origin)
        return numbers, held

    def moves(state):
        numbers, held = state
        for i, (station, n) in enumerate(zip(stations, numbers, strict=True)):
            rate = station.arrival_rate or 0
            rate = rate(n) if callable(rate) else rate
            if i == 0 and population and not circulates:
                rate = (population - sum(numbers)) / system.think_time.mean()
            for count, flow in admissions(station, n, rate):
                yield (changed(numbers, i, count), held), flow
            if station.patience and n > station.servers:
                rate = (n - station.servers) / station.patience.mean()
                yield after_leaving(numbers, held, i), rate
            working = min(n, station.servers) - held_at(held, i)
            rate = working * speed(station, n) / station.service.mean()
            exits = (0 if circulates else None, 1 - sum(routing[i]))
            for j, chance in [*enumerate(routing[i]), exits] * (working > 0):
                if j is None:
                    yield after_leaving(numbers, held, i), rate * chance
                elif j != i and numbers[j] == stations[j].capacity:
                    yield (numbers, (*held, (i, j))), rate * chance
                elif j != i:
                    yield after_leaving(changed(numbers, j, 1), held, i), rate * chance

    start, left = [], population if circulates else 0
    for station in stations:
        start.append(min(left, station.capacity))
        left -= start[-1]
    law = steady_state((tuple(start), ()), moves).items()
    return [
        {
            "L": sum(p * numbers[i] for (numbers, _), p in law),
            "Lq": sum(p * max(numbers[i] - each.servers, 0) for (numbers, _), p in law),
            "utilization": sum(
                p * (min(numbers[i], each.servers) - held_at(held, i)) / each.servers
                for (numbers, held), p in law
            ),
        }
        for i, each in enumerate(stations)
    ]


def class_means(station):
    """The same for two classes. A state counts each one's served, interrupted and unstarted."""
    preempts = station.discipline == "priority-preemptive"

    def settled(state):
        # Only the low class is ever interrupted. It resumes before those behind it start.
        high, low, paused, high_line, low_line = state
        while high_line and (high + low < station.servers or (preempts and low)):
            if high + low == station.servers:
                low, paused = low - 1, paused + 1
            high, high_line = high + 1, high_line - 1
        while high + low < station.servers and paused + low_line:
            low, paused, low_line = low + 1, paused - (paused > 0), low_line - (paused == 0)
        return high, low, paused, high_line, low_line

    def moves(state):
        n = sum(state)
        for rank, (rate, law) in enumerate(
            zip(station.arrival_rates, station.services, strict=True)
        ):
            for count, flow in admissions(station, n, rate):
                yield settled(changed(state, 3 + rank, count)), flow
            if state[rank]:
                yield (
                    settled(changed(state, rank, -1)),
                    state[rank] * speed(station, n) / law.mean(),
                )
            if station.patience and state[3 + rank]:
                yield changed(state, 3 + rank, -1), state[3 + rank] / station.patience.mean()

    law = steady_state((0, 0, 0, 0, 0), moves).items()
    return [
        {
            "L": sum(p * sum(state[i] for i in (rank, *line)) for state, p in law),
            "Lq": sum(p * sum(state[i] for i in line) for state, p in law),
            "utilization": sum(p * state[rank] for state, p in law) / station.servers,
        }
        for rank, line in enumerate([[3], [2, 4]])
    ]
