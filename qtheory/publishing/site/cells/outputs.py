"""What a cell prints, shows and raises, as data for static/cell-output.js."""

import io
import pprint
import traceback
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any

import sympy as sp

from qtheory.plotting import diagrams
from qtheory.plotting.diagram_layout import Layout
from qtheory.publishing.site.cells.diagram import diagram_html
from qtheory.symbolic.printing import latex

#: More than this would only freeze the page.
MOST_CHARACTERS, MOST_OUTPUTS = 50_000, 100
_TOO_MUCH = {"kind": "stderr", "text": "There is more output than a page can show."}
_MOST_FRAMES = 8


def file_name(cell: int) -> str:
    """What Python is told to call a cell."""
    return f"<cell {cell}>"


class Outputs:
    """Each has a ``text``, and a ``kind``: stdout, stderr, plain, latex, html or error."""

    def __init__(self, *, book_printing: bool) -> None:
        self.shown: list[dict[str, str]] = []
        self._book_printing = book_printing
        self._is_muted = False
        self._room = MOST_CHARACTERS

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Take what is printed, warned of and drawn."""
        with (
            redirect_stdout(_Stream(self, "stdout")),
            redirect_stderr(_Stream(self, "stderr")),
            warnings.catch_warnings(),
        ):
            warnings.showwarning = self._warn
            diagrams.other_painter = self._paint
            try:
                yield
            finally:
                diagrams.other_painter = None

    @contextmanager
    def muted(self) -> Iterator[None]:
        """Drop what earlier cells show as they are replayed."""
        self._is_muted = True
        try:
            yield
        finally:
            self._is_muted = False

    def display(self, *values: Any) -> None:
        """Show values, each in the richest form that it has."""
        for value in () if self._is_muted else values:
            self.add(*self._richest(value))

    def add(self, kind: str, text: str) -> None:
        """Add an output, or carry on a stream's."""
        if self._is_muted or self._room < 0 or not text:
            return
        room, self._room = self._room, self._room - len(text)
        if kind.startswith("std") and self.shown and self.shown[-1]["kind"] == kind:
            self.shown[-1]["text"] += text[:room]
        elif len(self.shown) == MOST_OUTPUTS:
            self._room = -1
        elif len(text) <= room or kind not in ("latex", "html"):
            self.shown.append({"kind": kind, "text": text[:room]})
        if self._room < 0:
            self.shown.append(_TOO_MUCH)

    def add_error(self, error: BaseException, sources: Sequence[str], cell: int) -> None:
        """Add a traceback, with the lines of the page's cells and none of the libraries'."""
        cells = {file_name(each): each for each in range(len(sources))}
        frames = traceback.walk_tb(error.__traceback__)
        places = [(frame.f_code.co_filename, line) for frame, line in frames]
        message = list(traceback.TracebackException.from_exception(error).format_exception_only())
        if isinstance(error, SyntaxError) and error.filename in cells:
            places.append((error.filename, error.lineno or 1))
            message = [f"{type(error).__name__}: {error.msg}\n"]
        if isinstance(error, ModuleNotFoundError):
            message.append("A browser has SymPy, mpmath, qtheory and the standard library only.")
        own = list(dict.fromkeys((cells[file], line) for file, line in places if file in cells))
        lines = [
            f"{'This cell' if each == cell else 'An earlier cell'}, line {line}\n"
            f"    {''.join(sources[each].split(chr(10))[line - 1 : line]).strip()}\n"
            for each, line in own[-_MOST_FRAMES:]
        ]
        text = "".join([*lines, *message]).rstrip()
        self.shown.append({"kind": "error", "text": text[:MOST_CHARACTERS]})

    def _richest(self, value: Any) -> tuple[str, str]:
        if self._book_printing and isinstance(value, sp.Basic | sp.MatrixBase):
            return "latex", rf"\displaystyle {latex(value)}"
        for kind in () if isinstance(value, type) else ("html", "latex"):
            method = getattr(value, f"_repr_{kind}_", None)
            if callable(method) and isinstance(text := method(), str):
                return kind, text.strip("$") if kind == "latex" else text
        if type(value) in (list, tuple, set, dict):
            return "plain", pprint.pformat(value, width=79, sort_dicts=False)
        return "plain", repr(value)

    def _warn(self, message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
        self.add("stderr", f"{category.__name__}: {message}\n")

    def _paint(self, layout: Layout) -> None:
        self.add("html", diagram_html(layout))


class _Stream(io.TextIOBase):
    def __init__(self, outputs: Outputs, kind: str) -> None:
        self._outputs, self._kind = outputs, kind

    def write(self, text: str) -> int:
        self._outputs.add(self._kind, text)
        return len(text)
