"""What has to run before a cell. The build and the browser both go by this."""

from collections.abc import Sequence
from typing import NamedTuple

from qtheory.books.cells import Statement, needed, read_by_all, statements_in


class Step(NamedTuple):
    """A statement, and the number of its cell."""

    cell: int
    statement: Statement


def steps_before(sources: Sequence[str], cell: int) -> list[Step]:
    """The statements of earlier cells that this one rests on, in the page's order."""
    earlier = [Step(i, each) for i in range(cell) for each in statements_in(sources[i])]
    return steps_for(earlier, statements_in(sources[cell]))


def steps_for(earlier: Sequence[Step], statements: Sequence[Statement]) -> list[Step]:
    """Those of the ``earlier`` steps that these statements rest on."""
    places = needed([step.statement for step in earlier], read_by_all(statements))
    return [earlier[place] for place in places]


def rests_on(sources: Sequence[str]) -> list[list[int]]:
    """For each cell, the cells whose text can change what it gives."""
    return [sorted({step.cell for step in steps_before(sources, i)}) for i in range(len(sources))]
