"""Routing tables: their checks, and the traffic equations."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, TypeAlias

from qtheory.core import containers, validation
from qtheory.core.arithmetic import Arithmetic, Number, Working, precise, surely

Routing: TypeAlias = Sequence[Sequence[Number]]
Check: TypeAlias = Callable[[str, Any], Number]

#: The most that storing a row of chances as floats takes from their sum.
_STORAGE_ERROR = Decimal(2) ** -52


def station_name(index: int) -> str:
    """How messages refer to a station."""
    return f"station {index} (counting from 0)"


def routing_table(routing: Any, stations: int, check: Check = validation.non_negative) -> Routing:
    """A square table whose entries pass ``check``, and whose rows add up to at most 1."""
    given = containers.rows("routing", routing)
    if len(given) != stations:
        raise ValueError(f"routing must have a row for each station: {stations}, not {len(given)}")
    rows = tuple(
        validation.listed(f"routing[{i}]", row, check, count=stations, one_for="each station")
        for i, row in enumerate(given)
    )
    for i, row in enumerate(rows):
        if not _is_full(row) and surely(sum(row) > 1):
            raise _wrong_sum(i, row, "at most 1")
    return rows


def lets_out(row: Sequence[Number]) -> bool:
    """Whether a row of chances falls short of 1, and with floats by more than the tolerance."""
    return not _is_full(row) and not surely(sum(row) > 1)


def require_way_out(routing: Routing, fate: str = "leave the network") -> None:
    """Refuse a table in which some station leads to no row that lets customers out."""
    _require_way_to({i for i, row in enumerate(routing) if lets_out(row)}, routing, fate)


def checked_routing(routing: Any, stations: int, *, closed: bool) -> Routing:
    """A routing table with no trap.

    In an open network every station must lead to the exit. In a closed one nobody may leave, and
    every station must lead to station 0.
    """
    rows = routing_table(routing, stations)
    if not closed:
        require_way_out(rows)
        return rows
    for i, row in enumerate(rows):
        if lets_out(row) and surely(sum(row) < 1):
            raise _wrong_sum(i, row, "exactly 1 in a closed network")
    _require_way_to({0}, rows, "return to station 0")
    return rows


@precise()
def solve_traffic(
    external: Sequence[Number], routing: Routing, arithmetic: Arithmetic
) -> list[Number]:
    """The flow through each station: what enters from outside, plus what the stations send it."""
    return _solved(external, [_working_row(row, arithmetic) for row in routing], arithmetic)


@precise()
def solve_cycle(routing: Routing, arithmetic: Arithmetic) -> list[Number]:
    """The visits to each station of a closed network, for each visit to station 0."""
    # One cycle is an open network, which is entered and left at station 0.
    first, *others = (_working_row(row, arithmetic) for row in routing)
    return _solved(first, [[arithmetic.lift(0)] * len(first), *others], arithmetic)


@precise()
def greatest_traffic(external: Sequence[Number], routing: Routing) -> list[Number]:
    """The most that the flows can be, given that floats round the chances. Judge loads by these.

    Feedback magnifies that rounding by the number of visits, past what ``loads`` allows for.
    """
    rows = [_working_row(row, Arithmetic.FLOAT) for row in routing]
    for row, given in zip(rows, routing, strict=True):
        if lets_out(given) and any(isinstance(share, float) for share in given):
            row[:] = [share * (1 + _STORAGE_ERROR) for share in row]
    return _solved(external, rows, Arithmetic.FLOAT)


def _solved(external: Sequence[Number], shares: Routing, arithmetic: Arithmetic) -> list[Number]:
    """Stations are eliminated one by one. With no trap the pivots are positive: none is sought."""
    size = len(external)
    equations: list[list[Number]] = [
        [*(int(i == j) - shares[i][j] for i in range(size)), _as_written(external[j], arithmetic)]
        for j in range(size)
    ]
    for i in range(size):
        pivot = equations[i] = [_tidy(x / equations[i][i]) for x in equations[i]]
        for j, row in enumerate(equations):
            if j != i and row[i] != 0:
                equations[j] = [x - row[i] * y for x, y in zip(row, pivot, strict=True)]
    return [_tidy(row[-1]) for row in equations]


def _tidy(value: Number) -> Number:
    return value.cancel() if hasattr(value, "cancel") else value


def _as_written(value: Number, arithmetic: Arithmetic) -> Working:
    """Floats are read as typed, since feedback of 0.999 would magnify the error in storing it."""
    written = isinstance(value, float) and arithmetic is Arithmetic.FLOAT
    return arithmetic.lift(Decimal(str(value)) if written else value)


def _working_row(row: Sequence[Number], arithmetic: Arithmetic) -> list[Working]:
    shares = [_as_written(share, arithmetic) for share in row]
    total = sum(shares) if _is_full(row) else 1
    return [share / total for share in shares]


def _is_full(row: Sequence[Number]) -> bool:
    total = _tidy(sum(row))
    rounded = isinstance(total, float) or getattr(total, "is_Float", False)
    return validation.nearly_one(total) if rounded else bool(total == 1)


def _wrong_sum(station: int, row: Sequence[Number], rule: str) -> ValueError:
    total = f"{sum(row):.15g}" if isinstance(sum(row), float) else sum(row)
    return ValueError(f"routing from {station_name(station)} adds up to {total}, not {rule}")


def _require_way_to(targets: set[int], routing: Routing, fate: str) -> None:
    """Name a station in a loop that leads to none of the targets, if there is one."""
    stuck, frontier = set(range(len(routing))) - targets, list(targets)
    while frontier:
        target = frontier.pop()
        leading = {i for i in stuck if routing[i][target] != 0}
        stuck -= leading
        frontier += leading
    if not stuck:
        return
    station, passed = min(stuck), set()
    while station not in passed:
        passed.add(station)
        station = next(j for j, share in enumerate(routing[station]) if share != 0)
    raise ValueError(f"routing traps customers at {station_name(station)}: they can never {fate}")
