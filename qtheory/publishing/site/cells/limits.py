"""Which cells a browser can run, and what to tell the reader of the others."""

import ast
import builtins
import re
import sys
from collections.abc import Iterator, Sequence

from qtheory.books.cells import Statement, statements_in
from qtheory.books.imports import libraries
from qtheory.publishing.site.cells.plan import steps_before

_FILES = "the book's files"
LIBRARIES = ("mpmath", "sympy")
#: The parts of qtheory that cells do without, and what they would need.
LEFT_OUT = {
    "logs": "pandas",
    "read_log": "pandas",
    "plotting.charts": "Matplotlib",
    "plotting.diagram_figure": "Matplotlib",
    "plotting.paths": "Matplotlib",
    **dict.fromkeys(["exercises", "explorers"], "Jupyter's widgets"),
    **dict.fromkeys(["_book", "cli", "grading", "publishing", "tables"], _FILES),
}
_NAMES = {"numpy": "NumPy", "scipy": "SciPy", "matplotlib": "Matplotlib"}
_FILE_MODULES = {"glob", "os", "pathlib", "shutil", "sqlite3", "subprocess"}


def lacking(sources: Sequence[str], cell: int) -> list[str]:
    """What this cell needs and a browser lacks, counting the statements that it rests on."""
    own, before = statements_in(sources[cell]), steps_before(sources, cell)
    if not own and re.search(r"^\s*[^#\s]", sources[cell], re.MULTILINE):
        return ["IPython's commands"]
    statements = [*own, *(step.statement for step in before)]
    lacks = {lack for each in statements for lack in _lacked_by(each)}
    # A cell with a line such as %time cannot be read, so what it sets is set by no statement.
    unread = " ".join(source for source in sources[:cell] if not statements_in(source))
    unset = {name for each in statements for name in each.reads}
    unset -= {name for each in statements for name in each.sets} | set(dir(builtins))
    if unset.intersection(re.findall(r"\w+", re.sub("#.*", "", unread))):
        lacks.add("IPython's commands")
    return sorted(lacks, key=str.lower)


def _lacked_by(statement: Statement) -> Iterator[str]:
    for name, _ in libraries(statement.text):
        top, _dot, rest = name.partition(".")
        if top == "qtheory":
            yield from (
                lack for part, lack in LEFT_OUT.items() if f"{rest}.".startswith(f"{part}.")
            )
        elif top in _FILE_MODULES:
            yield _FILES
        elif top not in (*LIBRARIES, *sys.stdlib_module_names):
            yield _NAMES.get(top, top)
    if "open" in statement.reads:
        yield _FILES
    for node in ast.walk(statement.node):
        if isinstance(node, ast.Attribute) and node.attr == "read_log":
            yield LEFT_OUT[node.attr]
