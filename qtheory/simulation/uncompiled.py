"""Without Numba, or before it pays to compile: the fast engine's results in plain Python."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from qtheory.distributions import TimeLaw
from qtheory.simulation.engines import Feed, PlainEngine

#: Some laws give other values if drawn in other amounts, so both NumPy engines use this one.
CHUNK = 32_768


def numpy_feed(law: TimeLaw, key: tuple[int, ...]) -> Callable[[int], Any]:
    """Arrays of values of ``law``, from a ``numpy.random.Generator`` of their own."""
    seed = np.random.SeedSequence(key[0], spawn_key=key[1:])
    return partial(law.sample, np.random.Generator(np.random.PCG64(seed)))


class UncompiledEngine(PlainEngine):
    """Lists for the kernel, and NumPy for the random numbers and the records."""

    chunk = CHUNK

    def feed(self, law: TimeLaw, key: tuple[int, ...]) -> Feed:
        sample = numpy_feed(law, key)
        return lambda size: sample(size).tolist()

    def columns(self, rows: list[Any], kind: type, scope: int) -> dict[str, Any]:
        columns = super().columns(rows, kind, scope)
        return {
            name: np.array(cells, kind.__annotations__[name]) for name, cells in columns.items()
        }
