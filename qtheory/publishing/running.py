"""Run a notebook in a fresh kernel, and find every fault that it shows."""

import json
import os
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4

from qtheory.books.book import PACKAGE

_WIDGET_STATE = "application/vnd.jupyter.widget-state+json"
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
# How IPython's tracebacks, and the notes of ``blaming``, name a line of a file or of a cell.
_IN_FILE = re.compile(r"^\s*File (.+\.py):(\d+)", re.MULTILINE)
_IN_NOTE = re.compile(r"^In the function at (.+\.py):(\d+)", re.MULTILINE)
_IN_CELL = re.compile(r"Cell In\[(\d+)\], line (\d+)")
_LIST_USED = """\
import json, sys, qtheory.books.book
libraries = {name.partition(".")[0] for name in list(sys.modules)} - sys.stdlib_module_names
print(json.dumps({"files": qtheory.books.book.files_used(), "libraries": sorted(libraries)}))"""


class Fault(NamedTuple):
    """What went wrong, and where if that is known: a cell's index, and a line in it from 1."""

    message: str
    cell: int | None = None
    line: int = 1


class Outcome(NamedTuple):
    """A run's faults, and the book's Python ``files`` and the ``libraries`` that it used."""

    faults: list[Fault]
    used: dict[str, list[str]]


def run_notebook(
    notebook: NotebookNode,
    *,
    timeout: int,
    folder: Path | None = None,
    environment: Mapping[str, str] | None = None,
) -> Outcome:
    """Fill in the notebook's outputs, working in ``folder`` or else in an empty one.

    A fault is an exception, a cell that outlasts ``timeout`` seconds, or anything on stderr.
    """
    started: list[int] = []
    notebook.cells.append(v4.new_code_cell(_LIST_USED))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty:
        client = NotebookClient(
            notebook,
            timeout=timeout,
            kernel_name="python3",
            record_timing=False,
            resources={"metadata": {"path": str(folder or empty)}},
            extra_arguments=["--log-level=ERROR"],
            on_cell_execute=lambda cell, cell_index: started.append(cell_index),
        )
        try:
            client.execute(env={**os.environ, **(environment or {})})
        except CellExecutionError:
            pass  # It is among the cell's outputs.
        except CellTimeoutError:
            return Outcome([Fault(f"the cell ran for more than {timeout} s", started[-1])], {})
        except DeadKernelError:
            return Outcome([Fault("the cell made Python crash", started[-1])], {})
        finally:
            listing = notebook.cells.pop()
    if faults := list(_shown_faults(notebook, started)):
        return Outcome(faults, {})
    return Outcome([], json.loads("".join(output.text for output in listing.outputs)))


def _shown_faults(notebook: NotebookNode, started: list[int]) -> Iterator[Fault]:
    """Some stop no cell: ipywidgets catches a callback's exception and displays it."""
    for index, cell in enumerate(notebook.cells):
        if "raises-exception" not in cell.metadata.get("tags", ()):
            yield from _faults_among(cell.get("outputs", ()), index, started)
    widgets = notebook.metadata.get("widgets", {}).get(_WIDGET_STATE, {}).get("state", {})
    for widget in widgets.values():
        yield from _faults_among(widget["state"].get("outputs", ()), None, started)


def _faults_among(
    outputs: Iterable[NotebookNode], cell: int | None, started: list[int]
) -> Iterator[Fault]:
    for output in outputs:
        if output["output_type"] == "error":
            yield _exception(output, cell, started)
        elif output.get("name") == "stderr":
            yield Fault(f"the cell wrote to stderr: {output['text'].strip()}", cell)


def _exception(output: NotebookNode, cell: int | None, started: list[int]) -> Fault:
    """The cause, with the last line of the author's own that led to it."""
    traceback = _COLOUR_CODE.sub("", "\n".join(output["traceback"]))
    message = ": ".join(filter(None, [output["ename"], output["evalue"]]))
    found = _IN_NOTE.findall(traceback) + _IN_FILE.findall(traceback)
    places = [(Path(file).expanduser(), line) for file, line in found]
    own = [f"{file}:{line}" for file, line in places if _is_authors(file)]
    message = f"{own[-1]}: {message}" if own else message
    for count, line in reversed(_IN_CELL.findall(traceback)):
        if int(count) <= len(started):
            return Fault(message, started[int(count) - 1], int(line))
    return Fault(message, cell)


def _is_authors(file: Path) -> bool:
    in_library = "site-packages" in file.parts or file.is_relative_to(Path(os.__file__).parent)
    return file.is_file() and not (in_library or file.is_relative_to(PACKAGE))
