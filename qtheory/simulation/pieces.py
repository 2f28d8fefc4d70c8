"""How the weight lies within the bins of a histogram whose atoms were kept."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from qtheory.simulation.replication import Replication


class Part(NamedTuple):
    """Weight that is spread evenly from ``low`` to ``high``, or lies at one point."""

    low: float
    high: float
    weight: float

    @property
    def middle(self) -> float:
        """Its mean."""
        return (self.low + self.high) / 2

    def above(self, x: float) -> float:
        """Its weight above x."""
        if not self.low <= x < self.high:
            return self.weight * (x < self.low)
        return self.weight * (self.high - x) / (self.high - self.low)


class Pieces:
    """The pieces of one histogram, whose cells start at ``first`` and are ``step`` apart."""

    def __init__(self, runs: Sequence[Replication], first: int, step: int) -> None:
        self._runs = runs
        self._by_bin: list[dict[int, list[int]]] = [defaultdict(list) for _ in runs]
        for run, by_bin in zip(runs, self._by_bin, strict=True):
            for piece, cell in enumerate(run.pieces["cell"]):
                if piece and cell % step == first:
                    by_bin[int(cell) // step].append(piece)

    def by_batch(self, number: int) -> list[list[Part]]:
        """The parts of a bin in each batch."""
        return [
            list(_parts(run, by_bin.get(number, []), before, after))
            for run, by_bin in zip(self._runs, self._by_bin, strict=True)
            for before, after in pairwise(run.piece_weights)
        ]

    def pooled(self, number: int) -> list[Part]:
        """The parts of a bin over all batches."""
        return [
            part
            for run, by_bin in zip(self._runs, self._by_bin, strict=True)
            for part in _parts(
                run, by_bin.get(number, []), run.piece_weights[0], run.piece_weights[-1]
            )
        ]


def _parts(
    run: Replication, pieces: Iterable[int], before: Sequence[float], after: Sequence[float]
) -> Iterable[Part]:
    for piece in pieces:
        start, end = (float(each[piece]) if piece < len(each) else 0.0 for each in (before, after))
        if end > start:
            low, high = (float(run.pieces[name][piece]) for name in ("low", "high"))
            yield Part(low, high, end - start)
