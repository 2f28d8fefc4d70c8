"""Sphinx extension: run the pages that are out of date, side by side, before Sphinx reads them.

MyST-NB takes a page's outputs from jupyter-cache, which knows a notebook by its code alone. So the
cache is kept in a folder named for what all outputs depend on, and each page's record has a digest
of the book's files and the libraries that the page itself used.
"""

import hashlib
import importlib
import os
import shutil
import sys
import time
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import cache
from importlib.metadata import packages_distributions, version
from pathlib import Path
from typing import Any

from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from myst_nb.core.read import is_myst_markdown_notebook, read_myst_markdown_notebook
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import SphinxError

from qtheory.books.book import PACKAGE, SOURCE_VARIABLE, Book, book_in
from qtheory.publishing.running import Fault, Outcome, run_notebook

_CACHES = ".jupyter_cache"
# No page imports these parts of the package, so editing them runs nothing again.
_NOT_RUN_BY_PAGES = {"_book", "cli", "grading", "publishing"}
# Each kernel holds a few hundred megabytes.
_MOST_KERNELS = 4


class PageError(SphinxError):
    """Some page's code went wrong."""

    category = "Pages that failed to run"


def setup(app: Sphinx) -> dict[str, Any]:
    """Connect the extension to Sphinx."""
    app.add_config_value("qtheory_source", "", "env")
    app.connect("config-inited", _choose_cache)
    app.connect("env-get-outdated", _outdated_pages)
    app.connect("env-before-read-docs", _run_stale_pages)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def book_of(app: Sphinx) -> Book:
    """The book that is being built."""
    return book_in(Path(app.config.qtheory_source or app.srcdir))


def read_page(source: Path) -> NotebookNode | None:
    """The page as the notebook that the build runs, or None if it has no code."""
    text = source.read_text("utf-8")
    if not is_myst_markdown_notebook(text):
        return None
    notebook: NotebookNode = read_myst_markdown_notebook(text, path=source)
    return notebook if any(cell.cell_type == "code" for cell in notebook.cells) else None


def executed_page(source: Path, *, html: Path) -> NotebookNode:
    """The page's notebook, with the outputs that the build in ``html`` shows."""
    for folder in (html.parent / _CACHES).glob("*/"):
        notebook: NotebookNode
        try:
            # The cached cells' own captions and labels may be out of date.
            _, notebook = get_cache(folder).merge_match_into_notebook(
                read_page(source), cell_meta=()
            )
        except KeyError:
            break
        return notebook
    raise LookupError(f"{html} was not built from the present {source.name}: build it again")


def fingerprint(*, package: Path, book: Book) -> str:
    """A digest of the package, the book's data files and Python."""
    parts = {path: path.relative_to(package).parts for path in sorted(package.rglob("*"))}
    code = [
        path
        for path, names in parts.items()
        if names[0] not in _NOT_RUN_BY_PAGES
        and not any(name == "__pycache__" or name[0] == "." for name in names)
    ]
    return _digest([*code, *(book.root / file for file in book.data_files)], sys.version)


def _digest(files: Iterable[Path], *more: object) -> str:
    digest = hashlib.sha256(repr(more).encode())
    for file in files:
        content = file.read_bytes() if file.is_file() else b""
        digest.update(file.name.encode() + hashlib.sha256(content).digest())
    return digest.hexdigest()[:16]


def _inputs(book: Book, page: str, used: Mapping[str, list[str]]) -> str:
    """A digest of what this page's outputs depend on, beyond its code and the fingerprint."""
    files = list(map(Path, used.get("files", ())))
    # A course's file of the same name would be used instead.
    files += [book.root / "book" / Path(*file.parts[-2:]) for file in files]
    if _is_courses_own(book, page):
        files += [book.root / file for file in book.data_files]
    versions = [_versions().get(name) for name in used.get("libraries", ())]
    return _digest(files, versions, book.chapter_number(page))


@cache
def _versions() -> dict[str, list[str]]:
    """The versions of what provides each top-level module."""
    providers = packages_distributions().items()
    return {module: sorted(set(map(version, names))) for module, names in providers}


def _is_courses_own(book: Book, page: str) -> bool:
    return book.base is not None and book.source(page).is_relative_to(book.root / "book")


def _choose_cache(app: Sphinx, config: Config) -> None:
    book, caches = book_of(app), Path(app.outdir).parent / _CACHES
    current = caches / fingerprint(package=PACKAGE, book=book.base or book)
    for folder in caches.glob("*/"):
        if folder != current:
            shutil.rmtree(folder)
    # Sphinx reads every page again when this setting changes.
    config.nb_execution_cache_path = str(current)


def _stale(app: Sphinx, pages: Iterable[str]) -> dict[str, NotebookNode]:
    book, outputs = book_of(app), get_cache(app.config.nb_execution_cache_path)

    def is_current(page: str, notebook: NotebookNode) -> bool:
        try:
            record = outputs.match_cache_notebook(notebook).data
        except KeyError:
            return False
        return bool(record.get("inputs") == _inputs(book, page, record.get("used", {})))

    notebooks = {page: read_page(Path(app.env.doc2path(page))) for page in pages}
    return {page: each for page, each in notebooks.items() if each and not is_current(page, each)}


def _outdated_pages(app: Sphinx, env: Any, added: set[str], changed: set[str], _: Any) -> list[str]:
    return list(_stale(app, env.found_docs - added - changed))


def _run_stale_pages(app: Sphinx, env: Any, pages: list[str]) -> None:
    book, stale, failures = book_of(app), _stale(app, pages), []
    outputs = get_cache(app.config.nb_execution_cache_path)
    for done, (page, outcome, seconds) in enumerate(_run_side_by_side(app, stale), start=1):
        verdict = "FAILED" if outcome.faults else "ran"
        print(f"[{done}/{len(stale)}] {page} {verdict} in {seconds:.0f} s", flush=True)
        failures += [_located(each, book.source(page), stale[page]) for each in outcome.faults]
        if not outcome.faults:
            record = {"used": outcome.used, "inputs": _inputs(book, page, outcome.used)}
            bundle = CacheBundleIn(stale[page], page, data={"execution_seconds": seconds, **record})
            outputs.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
    if failures:
        raise PageError("\n".join(failures))


def _located(fault: Fault, source: Path, notebook: NotebookNode) -> str:
    if fault.cell is None:
        return f"{source}: in a widget: {fault.message}"
    text, end = source.read_text("utf-8"), 0
    for cell in notebook.cells[: fault.cell + 1]:
        if cell.cell_type == "code":
            opening = text.find("{code-cell}", end)
            start = max(text.find(cell.source, text.find("\n", opening)), opening)
            end = start + len(cell.source)
    return f"{source}:{text.count(chr(10), 0, start) + fault.line}: {fault.message}"


def _run_side_by_side(
    app: Sphinx, notebooks: dict[str, NotebookNode]
) -> Iterator[tuple[str, Outcome, float]]:
    """Each page's name, outcome and running time, as it finishes."""
    if not notebooks:
        return
    # On a new machine Matplotlib indexes the fonts and says so on stderr, which would fail a page.
    importlib.import_module("matplotlib.font_manager")
    book = book_of(app)

    def run(page: str) -> tuple[str, Outcome, float]:
        start = time.perf_counter()
        outcome = run_notebook(
            notebooks[page],
            timeout=app.config.nb_execution_timeout,
            folder=Path(app.env.doc2path(page)).parent if _is_courses_own(book, page) else None,
            environment={SOURCE_VARIABLE: str(book.root)},
        )
        return page, outcome, time.perf_counter() - start

    # Threads are enough, as each only waits for its own kernel process.
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_KERNELS))
    try:
        for future in as_completed([pool.submit(run, page) for page in notebooks]):
            yield future.result()
    finally:
        pool.shutdown(cancel_futures=True)
