"""Mark a page's cells as runnable or not, and write its code where static/cells.js finds it."""

import hashlib
import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from docutils import nodes
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

from qtheory.publishing.execution import read_page
from qtheory.publishing.site.assets import FOLDER
from qtheory.publishing.site.cells.limits import lacking
from qtheory.publishing.site.cells.plan import rests_on
from qtheory.publishing.site.rendering import fill, html

#: Where each page's code goes, under the site's root. Only a reader who edits or runs fetches it.
CODE = "_cells"

_LIVE_PART = re.compile(r"\b(explore|animate|exercise)\(")
_HAS_CELLS = "qtheory_cells"


def connect(app: Sphinx) -> None:
    """Connect this module's handlers."""
    app.connect("doctree-resolved", _mark_cells)
    app.connect("html-page-context", _add_script)


def code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    """The cells that the build runs. Each one's place here is its execution count, less one."""
    return [
        cell
        for cell in notebook.cells
        if cell.cell_type == "code" and cell.source.strip()
        if "skip-execution" not in cell.metadata.get("tags", ())
    ]


def _mark_cells(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if app.builder.format != "html":
        return
    shown = [node for node in doctree.findall(nodes.container) if node.get("exec_count")]
    notebook = read_page(Path(app.env.doc2path(page))) if shown else None
    if notebook is None:
        return
    sources = [cell.source for cell in code_cells(notebook)]
    for node in shown:
        _mark(node, sources, node["exec_count"] - 1)
    code = json.dumps({"sources": sources, "ids": [*_ids(sources)], "restsOn": rests_on(sources)})
    path = Path(app.outdir, CODE, f"{page}.json")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(code, "utf-8")
    address = relative_uri(app.builder.get_target_uri(page), f"{CODE}/{page}.json")
    doctree += html("cell-code.html", address=f"{address}?v={_digest(code)}")
    doctree[_HAS_CELLS] = True


def _mark(node: nodes.Element, sources: Sequence[str], cell: int) -> None:
    parts = node.findall(nodes.container)
    code = next((each for each in parts if each.get("nb_element") == "cell_code_source"), None)
    if code is None and _LIVE_PART.search(sources[cell]):
        return
    is_runnable = False
    if code is not None:
        lacks, reason = lacking(sources, cell), node["cell_metadata"].get("not-runnable")
        is_runnable = not (lacks or reason)
        if not is_runnable:
            code += html("cell-limit.html", lacks=lacks, reason=reason)
    # Docutils writes no attributes of ours, so the root is a wrapper.
    opening = f'<div class="qt-cell" data-cell="{cell}"{" data-runnable" * is_runnable}>'
    before, after = (nodes.raw("", text, format="html") for text in (opening, "</div>"))
    place = node.parent.index(node)
    node.parent.insert(place + 1, after)
    node.parent.insert(place, before)


def _ids(sources: Sequence[str]) -> Iterator[str]:
    """A cell is known by its text, so that a stored edit stays with it when others come and go."""
    seen = Counter[str]()
    for source in sources:
        seen[source] += 1
        yield f"{_digest(source)}-{seen[source]}"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def _add_script(app: Sphinx, page: str, template: str, context: Any, doctree: Any) -> None:
    if doctree and doctree.get(_HAS_CELLS):
        app.add_js_file(f"{FOLDER}/cells.js", type="module")
        if not doctree.get("qtheory_types"):  # Otherwise the page has it already.
            app.add_js_file(None, body=fill("watchdog.js"), priority=0)
