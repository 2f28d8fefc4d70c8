"""Checks on the simulator's arguments. Each returns floats, which is all that the kernel takes."""

import math
import operator
from array import array
from collections.abc import Mapping, Sequence
from typing import Any

from qtheory.core import containers, validation


def amount(name: str, value: Any) -> float:
    """A finite number, zero or above, and no symbol."""
    number = validation.non_negative(name, value)
    if getattr(number, "free_symbols", None):
        raise ValueError(f"A simulation needs numbers, but {name} is {number}")
    return float(number)


def positive(name: str, value: Any) -> float:
    """An amount above zero."""
    return amount(name, validation.positive(name, value))


def chance(name: str, value: Any) -> float:
    """An amount from 0 to 1."""
    return amount(name, validation.probability(name, value))


def truth_or_chance(name: str, value: Any) -> float:
    """A chance, or True or False for 1 or 0."""
    value = containers.plain(name, value)
    return float(value) if isinstance(value, bool) else chance(name, value)


def durations(name: str, values: Any) -> Sequence[float]:
    """A private copy of a list of amounts, made quickly enough for a log of millions."""
    found = containers.entries(name, values)
    if found and set(map(type, found)) <= {int, float}:
        copy = array("d", found)
        if min(found) >= 0 and math.isfinite(sum(found)):
            return copy
    return array("d", validation.listed(name, found, amount))  # This names the entry at fault.


def moments(name: str, values: Any) -> Sequence[float]:
    """Amounts that never go down."""
    times = durations(name, values)
    if any(map(operator.gt, times, times[1:])):
        i = next(i for i in range(1, len(times)) if times[i] < times[i - 1])
        raise ValueError(f"{name} must be in order, but {name}[{i}] is before the one ahead of it")
    return times


def schedule(name: str, value: Any) -> dict[float, float]:
    """Rates by the time from which each holds, in order of time."""
    if not isinstance(value, Mapping) or 0 not in value:
        raise ValueError(f"{name} must give the rate from each time on, like {{0: 2, 60: 5}}")
    pairs = [(amount(f"a time in {name}", t), amount(f"{name}[{t}]", r)) for t, r in value.items()]
    return dict(sorted(pairs))


def shifts(name: str, value: Any) -> dict[float, int]:
    """Numbers of servers by the time from which each holds, in order of time."""
    if not isinstance(value, Mapping) or 0 not in value:
        raise ValueError(f"{name} must give the servers from each time on, like {{0: 2, 60: 5}}")
    pairs = sorted(
        (amount(f"a time in {name}", t), validation.whole(f"{name}[{t}]", servers, least=0))
        for t, servers in value.items()
    )
    if pairs[-1][1] == 0:
        raise ValueError(
            f"{name} must not end with 0 servers, or whoever is still in line would wait for ever. "
            "To close the doors, give simulate a time to run until."
        )
    return dict(pairs)


def batch_law(name: str, value: Any) -> dict[int, float]:
    """Probabilities by size."""
    if not isinstance(value, Mapping):
        raise ValueError(f"{name} must be {{size: probability}}, like {{1: 0.5, 3: 0.5}}")
    sizes = [validation.whole(f"each size in {name}", size) for size in value]
    chances = validation.shares(f"the probabilities in {name}", value.values())
    return {size: amount(name, share) for size, share in zip(sizes, chances, strict=True) if share}
