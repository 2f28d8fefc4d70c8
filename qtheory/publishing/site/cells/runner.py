"""Run one cell of a page, in the browser. static/cell-worker.js calls this.

Every run starts with no names, and replays what the cell rests on. So its output depends on the
text of the page alone, and not on what was run before.
"""

import ast
import json
import time
from collections.abc import Callable, Sequence
from typing import Any

from qtheory.books.cells import statements_in
from qtheory.publishing.site.cells.memory import Memory
from qtheory.publishing.site.cells.outputs import Outputs, file_name
from qtheory.publishing.site.cells.plan import Step, rests_on, steps_before
from qtheory.simulation import progress

#: What a scratch cell starts with.
SCRATCH = """\
import math
from fractions import Fraction
import sympy as sp
import qtheory as qt
from qtheory import plotting, symbolic
from qtheory.symbolic import Chain, Equations, n, p, same, tidy, total
symbolic.use_book_printing()"""

_BROKEN_CHECK = """\
The book's check no longer holds:
    {}
Your edit has changed one side of it. The other side still has the book's
own model or numbers, and so has any result that is worked out from it.
"""

_MEMORY = Memory()


def answer(request: str, report: Callable[[float], None]) -> str:
    """The same as :func:`run`, in JSON. A request may be just the text of a ``scratch`` cell."""
    asked = json.loads(request)
    if "scratch" in asked:
        sources = [SCRATCH, asked["scratch"]]
        asked = {"book": sources, "sources": sources, "cell": 1}
    outcome = run(**asked, report=report)
    return json.dumps({**outcome, "restsOn": rests_on(asked["sources"])})


def run(
    book: Sequence[str],
    sources: Sequence[str],
    cell: int,
    report: Callable[[float], None] = lambda share: None,
) -> dict[str, Any]:
    """The cell's outputs, given the page's code as the book has it and as the reader has it.

    ``report`` is told what share of a simulation is done.
    """
    outputs = Outputs(book_printing=any("use_book_printing" in source for source in sources))
    replay, is_stopped = _Replay(outputs, report), False
    progress.listeners.append(replay.on_simulation)
    in_book = {cell, *(step.cell for step in steps_before(book, cell))}
    edited = any(sources[each] != book[each] for each in in_book)
    try:
        with outputs.collecting():
            # A cell that does not parse has no statements, and would be passed over in silence.
            for each in sorted(in_book):
                compile(sources[each], file_name(each), "exec", dont_inherit=True)
            replay.run(sources, cell, book[cell] if edited else "")
    except KeyboardInterrupt:
        is_stopped = True
    except BaseException as error:  # The reader's code may raise anything, even SystemExit.
        outputs.add_error(error, sources, cell)
    finally:
        progress.listeners.remove(replay.on_simulation)
    return {
        "outputs": outputs.shown,
        "edited": edited,
        "brokenChecks": replay.broken_checks,
        "simulated": replay.simulations > 0,
        "stopped": is_stopped,
    }


class _Replay:
    def __init__(self, outputs: Outputs, report: Callable[[float], None]) -> None:
        self.simulations = self.broken_checks = 0
        self._outputs, self._report = outputs, report
        self._names: dict[str, Any] = {"__name__": "__main__", "display": outputs.display}

    def on_simulation(self, share: float) -> None:
        self.simulations += 1
        self._report(share)

    def run(self, sources: Sequence[str], cell: int, original: str) -> None:
        """Run a cell. If an assertion that ``original`` has too fails, say so and go on."""
        steps = steps_before(sources, cell)
        with self._outputs.muted():
            for place in range(len(steps)):
                if known := _MEMORY.recall(steps[: place + 1]):
                    self._names.update(known.values)
                    self.simulations += known.simulated
                else:
                    self._execute(steps[: place + 1])
        own = list(statements_in(sources[cell]))
        last = own.pop().node if own and _shows_its_value(sources[cell], own[-1].node) else None
        for statement in own:
            steps.append(Step(cell, statement))
            try:
                self._execute(steps)
            except AssertionError:
                in_book = any(each.text == statement.text for each in statements_in(original))
                if not (in_book and isinstance(statement.node, ast.Assert)):
                    raise
                self.broken_checks += 1
                self._outputs.add("stderr", _BROKEN_CHECK.format(statement.text))
        if isinstance(last, ast.Expr):
            value = eval(compile(ast.Expression(last.value), file_name(cell), "eval"), self._names)
            if value is not None:
                self._outputs.display(value)

    def _execute(self, steps: Sequence[Step]) -> None:
        """Execute the last of these steps."""
        cell, statement = steps[-1]
        start, simulations = time.monotonic(), self.simulations
        exec(compile(ast.Module([statement.node], []), file_name(cell), "exec"), self._names)
        seconds = time.monotonic() - start
        _MEMORY.keep(steps, self._names, seconds=seconds, simulated=self.simulations > simulations)


def _shows_its_value(source: str, last: ast.stmt) -> bool:
    """As in Jupyter, a cell shows its last expression unless a semicolon follows it."""
    line = source.split("\n")[(last.end_lineno or 1) - 1].encode()
    return isinstance(last, ast.Expr) and not line[last.end_col_offset :].lstrip().startswith(b";")
