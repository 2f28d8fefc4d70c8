"""Each customer's times and the sample path.

Columns are NumPy arrays, or lists from the plain-Python engine.
"""

import math
import sys
from bisect import bisect_right
from collections import namedtuple
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self, TypeAlias

from qtheory.core import validation
from qtheory.core.display import Table, format_number
from qtheory.core.elementwise import elementwise
from qtheory.simulation.kernel import state

Column: TypeAlias = Any

_OUTCOMES = {state.SERVED: "served", state.TURNED_AWAY: "turned away", state.ABANDONED: "gave up"}
_ROWS_SHOWN = 10


class _Columns:
    """Columns of one length, whose rows can be gone through as named tuples, as pandas does."""

    def __iter__(self) -> Iterator[Any]:
        columns = [
            each if isinstance(each, list) else each.tolist() for each in vars(self).values()
        ]
        row: Any = namedtuple("Row", list(vars(self)))  # type: ignore[misc]
        return map(row, *columns)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Customers(_Columns):
    """One entry for each arrival, in order of arrival, the warm-up included.

    ``pandas.DataFrame(customers)`` makes a data frame of them.

    Attributes
    ----------
    customer
        A number that follows the customer through a network, from 0.
    arrival, start, departure
        Moments. ``start`` is the first start of service, and NaN for those never served.
        Those turned away depart as they arrive.
    service, wait, sojourn
        Lengths of time. ``service`` is the work begun, timed at a ``speed`` of 1.
    found
        How many were present on arrival.
    outcome
        "served", "turned away" or "gave up".
    """

    customer: Column
    arrival: Column
    start: Column
    departure: Column
    service: Column
    wait: Column
    sojourn: Column
    found: Column
    outcome: Column

    @classmethod
    def _from_stays(cls, stays: dict[str, Column]) -> Self:
        columns = {name: column for name, column in stays.items() if name != "scope"}
        outcome = stays["outcome"]
        if isinstance(outcome, list):
            outcome = [_OUTCOMES[code] for code in outcome]
        else:
            outcome = outcome.choose(sys.modules["numpy"].array([*_OUTCOMES.values()], object))
        return cls(**{**columns, "outcome": outcome})

    def __len__(self) -> int:
        return len(self.arrival)

    def _table(self) -> Table:
        columns = [elementwise(_cell, column[:_ROWS_SHOWN]) for column in vars(self).values()]
        caption = f"The first {_ROWS_SHOWN} of {len(self):,} customers"
        rows = [list(map(str, row)) for row in zip(*columns, strict=True)]
        return Table(list(vars(self)), rows, caption if len(self) > _ROWS_SHOWN else "")

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return "-" if math.isnan(value) else format_number(value)
    return str(value)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SamplePath(_Columns):
    """The number present, as a step function: ``numbers[i]`` holds from ``times[i]`` on.

    It starts with 0 when the run does, and its last entry marks its end.
    """

    times: Column
    numbers: Column

    @classmethod
    def _from_steps(cls, steps: dict[str, Column], start: float, end: float | None) -> Self:
        kept = len(steps["time"]) if end is None else bisect_right(steps["time"], end)
        times, numbers = steps["time"][:kept], steps["number"][:kept]
        last = ([], []) if end is None else ([end], [numbers[-1] if kept else 0])
        if isinstance(times, list):
            return cls(times=[start, *times, *last[0]], numbers=[0, *numbers, *last[1]])
        join = sys.modules["numpy"].concatenate
        return cls(
            times=join([[start], times, last[0]]), numbers=join([[0], numbers, last[1]]).astype(int)
        )

    def at(self, t: Any) -> Any:
        """The number present at time t, after whatever happens at that moment."""

        def number(time: Any) -> int:
            time = float(validation.non_negative("t", time))
            rounding = 1e-12 * abs(time - self.times[0]) + 4 * math.ulp(time)
            if time - rounding > self.times[-1]:
                raise ValueError(f"t must be at most {self.times[-1]:g}, where the path ends")
            return int(self.numbers[max(bisect_right(self.times, time + rounding) - 1, 0)])

        return elementwise(number, t)

    def __repr__(self) -> str:
        start, end = (format_number(float(self.times[i])) for i in (0, -1))
        return f"<sample path from time {start} to {end}, with at most {max(self.numbers)} present>"
