"""The fast engine: NumPy's tables and random numbers, and the kernel compiled by Numba."""

import inspect
import os
from collections.abc import Sequence
from dataclasses import fields
from functools import cache
from operator import attrgetter
from typing import Any, TypeVar, get_args

import numba
import numpy as np
from numba.extending import overload, register_jitable

from qtheory.distributions import TimeLaw
from qtheory.simulation.engines import Engine, Feed, Loop, Sparse
from qtheory.simulation.kernel import counting, durations, events, express, heaps, origin, service
from qtheory.simulation.kernel.state import BINS_PER_OCTAVE, Tally, World
from qtheory.simulation.kernel_cache import cache_folder
from qtheory.simulation.uncompiled import CHUNK, numpy_feed

T = TypeVar("T")

_KERNEL = (heaps, durations, counting, service, origin, events, express)
# The kernel allocates nothing, so it needs no reference counts, which would take most of its time.
_OPTIONS = {"_nrt": False, "error_model": "numpy"}


class CompiledEngine(Engine):
    """Record arrays and a ``numpy.random.Generator`` for each stream, for one of the loops."""

    chunk = CHUNK

    def __init__(self, loop: Loop) -> None:
        self._loop = _compiled(loop)
        # Numba compiles on the first call, and a blank clock has nothing to run.
        kinds = [(*get_args(table), float)[0] for table in World.__annotations__.values()]
        self._loop(World._make(self.blank(kind, 1) for kind in kinds))

    def prepared(self, loop: Loop) -> Loop:
        return self._loop

    def feed(self, law: TimeLaw, key: tuple[int, ...]) -> Feed:
        return numpy_feed(law, key)

    def table(self, rows: Sequence[T]) -> Any:
        kind: type = type(rows[0])
        if kind is float:
            return np.array(rows)
        layout = _layout(kind)
        return np.array(list(map(attrgetter(*layout.names), rows)), layout)

    def blank(self, kind: type[T], size: int) -> Any:
        if kind in (int, float):
            return np.zeros(size, kind)
        return self.table([kind()]).repeat(size)

    def joined(self, first: Any, second: Any) -> Any:
        return np.concatenate([first.view(np.uint8), second.view(np.uint8)]).view(first.dtype)

    def histograms(self, size: int, old: Any = None) -> Any:
        new = np.zeros(size)
        if old is not None:
            new[: len(old)] = old
        return new

    def take_histograms(self, world: World) -> Sparse:
        used: Any = np.flatnonzero(world.histograms != 0)
        weights = world.histograms[used]
        world.histograms[used] = 0
        return used, weights

    def take_tallies(self, world: World) -> list[Tally]:
        table: Any = world.tallies
        taken = [Tally(*row) for row in table.tolist()]
        table.view(np.uint8)[:] = 0
        return taken

    def column(self, rows: Any, name: str) -> Any:
        return rows[name].copy()

    def columns(self, rows: Any, kind: type, scope: int) -> dict[str, Any]:
        chosen = rows["scope"] == scope
        return {field.name: rows[field.name][chosen] for field in fields(kind)}


@cache
def _layout(kind: type) -> Any:
    types = {int: np.int64, float: np.float64}
    columns = [(field.name, types[field.type]) for field in fields(kind)]  # type: ignore[index]
    return np.dtype((np.record, columns), align=True)


def _compiled(function: Loop) -> Loop:
    """A kernel function, compiled on its first call and then kept in the user's cache folder."""
    if numba.config.DISABLE_JIT:
        raise RuntimeError("NUMBA_DISABLE_JIT is set")
    _register_kernel()
    folder, usual = cache_folder(), numba.config.CACHE_DIR
    try:
        folder.mkdir(parents=True, exist_ok=True)
        keep = os.access(folder, os.W_OK)
    except OSError:
        keep = False  # Numba would fall back on the package's own folder.
    numba.config.CACHE_DIR = str(folder)
    try:
        compiled: Loop = numba.njit(function, cache=keep, nogil=True, **_OPTIONS)
    finally:
        numba.config.CACHE_DIR = usual
    return compiled


@cache
def _register_kernel() -> None:
    """Let compiled code call the kernel's functions."""
    by_bits = durations.steps_above_one
    overload(by_bits, jit_options={"forceinline": True, **_OPTIONS})(_steps_from_bits)
    for module in _KERNEL:
        for function in vars(module).values():
            own = inspect.isfunction(function) and function.__module__ == module.__name__
            if own and function is not by_bits:
                register_jitable(forceinline=module is not origin, **_OPTIONS)(function)


def _steps_from_bits(scaled):  # type: ignore[no-untyped-def]
    """A float's exponent and leading digits are its bin. Numba wants no annotations here."""
    dropped, one = 53 - BINS_PER_OCTAVE.bit_length(), 1023 * BINS_PER_OCTAVE
    return lambda scaled: (np.float64(scaled).view(np.int64) >> dropped) - one
