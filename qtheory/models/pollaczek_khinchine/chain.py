"""The chain of the numbers that departing customers leave behind, solved without a subtraction.

Across the cut below n + 1, the chain steps down only when nobody arrives during a service:

    p(n + 1) P(A = 0) = p(0) P(A > n) + (the sum over 1 <= j <= n of p(j) P(A > n + 1 - j)).

The tail probabilities satisfy the same recursion from a different start. The terms are Decimals,
because an overloaded queue with finite room takes them beyond the range of floats.
"""

from decimal import Decimal
from operator import mul

from qtheory.core.arithmetic import precise, to_decimal
from qtheory.models.pollaczek_khinchine.arrivals import Arrivals, BatchArrivals, check_term_count


class CutRecursion:
    """A solution of the recursion, worked out as far as it is needed or until it is geometric.

    Term n is p(n + 1) / p(0). Given ``idle``, which is p(0), it is P(N > n) instead.
    """

    def __init__(self, arrivals: Arrivals | BatchArrivals, idle: float | None = None) -> None:
        self._arrivals, self._idle = arrivals, idle
        self._terms: list[Decimal] = []
        self._ratio: Decimal | None = None

    @precise()
    def __getitem__(self, n: int) -> Decimal:
        self._cover(n + 1)
        if self._ratio is None or n < len(self._terms):
            return self._terms[n]
        return self._terms[-1] * self._ratio ** (n + 1 - len(self._terms))

    @precise()
    def first(self, count: int) -> list[Decimal]:
        """The first ``count`` terms."""
        self._cover(count)
        terms = self._terms[:count]
        while self._ratio is not None and len(terms) < count:
            terms.append(terms[-1] * self._ratio)
        return terms

    def _cover(self, count: int) -> None:
        while self._ratio is None and len(self._terms) < count:
            self._extend(max(2 * len(self._terms), 16))
            self._ratio = self._settled_ratio()

    def _extend(self, count: int) -> None:
        check_term_count(count)
        more, surplus = ([*map(to_decimal, terms)] for terms in self._arrivals.tails(count))
        forcing = more
        if self._idle is not None:
            forcing = [a + to_decimal(self._idle) * b for a, b in zip(surplus, more, strict=True)]
        none, later = to_decimal(self._arrivals.none), more[1:]
        for n in range(len(self._terms), count):
            start = forcing[n] if n < len(forcing) else Decimal(0)
            self._terms.append(sum(map(mul, later, reversed(self._terms)), start) / none)

    def _settled_ratio(self) -> Decimal | None:
        """The ratio of successive terms, once it is constant and sure to stay so."""
        terms = self._terms
        if terms[-1] == 0 or (terms[-1] < Decimal("1e-330") and terms[-1] < terms[-2]):
            return terms[-1] and terms[-1] / terms[-2]
        start = 3 * len(terms) // 4
        ratios = [b / a for a, b in zip(terms[start:], terms[start + 1 :], strict=False)]
        if max(ratios) - min(ratios) > Decimal("1e-14") * ratios[-1]:
            return None
        # A rare long service could still take over, unless the ratio is a root for all of A.
        is_root = abs(self._arrivals.generating_function(float(1 / ratios[-1])) - 1) < 1e-11
        return ratios[-1] if is_root else None
