"""Streams of numbers that are more than independent values of a time law."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, islice

from qtheory.simulation.engines import Feed


def replayed(values: Sequence[float], then: float) -> Feed:
    """The given values in order, and ``then`` for ever after."""
    used = 0

    def feed(size: int) -> Sequence[float]:
        nonlocal used
        part = values[used : used + size]
        used += size
        return part if len(part) == size else [*part, *[then] * (size - len(part))]

    return feed


def batch_sizes(law: Mapping[int, float], uniform: Feed) -> Feed:
    """Sizes with the given probabilities."""
    sizes, edges = list(law), list(accumulate(law.values()))[:-1]
    return lambda size: [sizes[bisect_right(edges, chance)] for chance in uniform(size)]


def scheduled(schedule: Mapping[float, float], unit_gaps: Feed) -> Feed:
    """The moments of Poisson arrivals at a changing rate: a stream of rate 1, with time warped."""

    def gaps() -> Iterator[float]:
        while True:
            yield from map(float, unit_gaps(256))

    def moments() -> Iterator[float]:
        source, starts = gaps(), list(schedule)
        expected = next(source)  # How many arrivals are expected before the next one comes.
        for now, end in zip(starts, [*starts[1:], math.inf], strict=True):
            if (rate := schedule[now]) > 0:
                while now + expected / rate < end:
                    now += expected / rate
                    yield now
                    expected = next(source)
                expected = max(expected - (end - now) * rate, 0.0)
        while True:
            yield math.inf

    stream = moments()
    return lambda size: list(islice(stream, size))
