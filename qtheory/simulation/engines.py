"""The ways of holding the kernel's tables and drawing its random numbers."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import fields, make_dataclass
from operator import attrgetter
from random import Random
from typing import Any, TypeAlias, TypeVar

from qtheory.distributions import TimeLaw
from qtheory.simulation.kernel.state import Tally, World

T = TypeVar("T")

Loop: TypeAlias = Callable[[World], bool]
#: Gives the next so many values of a stream.
Feed: TypeAlias = Callable[[int], Sequence[float]]
#: The bins of ``World.histograms`` that are in use, and their weights.
Sparse: TypeAlias = tuple[Sequence[int], Sequence[float]]
# Python reads a slot faster than a field of the named tuple that Numba needs.
_SlottedWorld = make_dataclass("World", World._fields, slots=True)


class Engine(ABC):
    """What differs between compiled and plain Python."""

    #: The most values drawn from a stream at once.
    chunk: int

    @abstractmethod
    def prepared(self, loop: Loop) -> Loop:
        """One of the kernel's loops, ready to run on this engine's tables."""

    @abstractmethod
    def feed(self, law: TimeLaw, key: tuple[int, ...]) -> Feed:
        """Values of ``law`` from the random stream that ``key`` names."""

    @abstractmethod
    def table(self, rows: Sequence[T]) -> list[T]:
        """A table that holds these records."""

    @abstractmethod
    def blank(self, kind: type[T], size: int) -> list[T]:
        """A table of ``size`` default records, or of zeros if ``kind`` is int or float."""

    @abstractmethod
    def joined(self, first: list[T], second: list[T]) -> list[T]:
        """One table after another."""

    @abstractmethod
    def histograms(self, size: int, old: Any = None) -> Any:
        """Room for ``size`` weights, which keeps those of ``old``."""

    @abstractmethod
    def take_histograms(self, world: World) -> Sparse:
        """Hand over the histograms, and start them afresh."""

    @abstractmethod
    def take_tallies(self, world: World) -> list[Tally]:
        """Hand over the tallies, and start them afresh."""

    @abstractmethod
    def column(self, rows: list[Any], name: str) -> Sequence[Any]:
        """A copy of one field of every record."""

    @abstractmethod
    def columns(self, rows: list[Any], kind: type, scope: int) -> dict[str, Any]:
        """The fields of those records that belong to ``scope``."""


class PlainEngine(Engine):
    """Lists and ``random.Random``: it needs nothing installed, so it runs in a browser."""

    chunk = 256

    def prepared(self, loop: Loop) -> Loop:
        return lambda world: loop(_SlottedWorld(*world))

    def feed(self, law: TimeLaw, key: tuple[int, ...]) -> Feed:
        rng, draw = Random(repr(key)), law.draw
        return lambda size: [draw(rng) for _ in range(size)]

    def table(self, rows: Sequence[T]) -> list[T]:
        return list(rows)

    def blank(self, kind: type[T], size: int) -> list[T]:
        return [kind()] * size if kind in (int, float) else [kind() for _ in range(size)]

    def joined(self, first: list[T], second: list[T]) -> list[T]:
        return first + second

    def histograms(self, size: int, old: Any = None) -> Any:
        return defaultdict(float) if old is None else old

    def take_histograms(self, world: World) -> Sparse:
        taken = list(world.histograms), list(world.histograms.values())
        world.histograms.clear()
        return taken

    def take_tallies(self, world: World) -> list[Tally]:
        taken = world.tallies.copy()
        world.tallies[:] = [Tally() for _ in taken]
        return taken

    def column(self, rows: list[Any], name: str) -> Sequence[Any]:
        return list(map(attrgetter(name), rows))

    def columns(self, rows: list[Any], kind: type, scope: int) -> dict[str, Any]:
        chosen = [row for row in rows if row.scope == scope]
        return {field.name: self.column(chosen, field.name) for field in fields(kind)}
