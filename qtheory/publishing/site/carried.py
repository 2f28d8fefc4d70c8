"""The explorers' and exercises' Python that a page carries for the browser.

A page has only the files that it uses, so a lecturer's other exercises are never published.
"""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from qtheory.books.book import Book, using
from qtheory.books.content import Content
from qtheory.books.imports import libraries, with_helpers
from qtheory.publishing.site.archives import LIBRARIES, NOT_IN_BROWSER

_RULE = "What runs on a web page may import only the standard library, mpmath and qtheory's models."


@dataclass
class Carried:
    """Collects a page's files as its outputs are rendered."""

    book: Book
    page: str
    _from_cells: dict[str, str] = field(default_factory=dict)
    _from_books: dict[Content, dict[str, str]] = field(default_factory=dict)

    @property
    def files(self) -> list[dict[str, str]]:
        """The argument of :func:`qtheory.books.carry`."""
        layers = [self._from_cells, *(self._from_books.get(each) for each in self.book.content)]
        return [layer for layer in layers if layer]

    def add(self, content: Content, file: str) -> None:
        """Carry a file of the book's, with those that it imports."""
        files = with_helpers(content, file)
        for name, source in files.items():
            for library, line in _missing(source):
                place = f"{content.location(name)}:{line}"
                raise ValueError(f"{place}: a browser has no {library}. {_RULE}")
        self._from_books.setdefault(content, {}).update(files)

    @contextmanager
    def from_cells(self, file: str, module: str | None) -> Iterator[None]:
        """Carry what the page's cells define as ``file``. Within the block it can be loaded."""
        source = self.book.source(self.page)
        advice = f"Define it in book/{file}, with any data written out there, and show it by name."
        if module is None:
            raise ValueError(f"{source}: show each explorer or exercise by a cell of its own.")
        if self._from_cells.setdefault(file, module) != module:
            raise ValueError(f"{source}: two explorers have one title, or two exercises one ID.")
        for library, _ in _missing(module):
            text = source.read_text("utf-8")
            found = re.search(rf"^\s*(import|from)\b.*\b{re.escape(library)}\b", text, re.MULTILINE)
            line = text.count("\n", 0, found.end()) + 1 if found else 1
            raise ValueError(f"{source}:{line}: a browser has no {library}. {_RULE}")
        try:
            with using(self.book.carrying({file: module})):
                yield
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"
            raise ValueError(
                f"{source}: what its cells define cannot run apart from them ({cause}). {advice}"
            ) from error


def _missing(source: str) -> Iterator[tuple[str, int]]:
    for name, line in libraries(source):
        top, part, *_ = [*name.split("."), ""]
        if top == "qtheory" and part in NOT_IN_BROWSER:
            yield f"{top}.{part}", line
        elif top not in ("qtheory", *LIBRARIES, *sys.stdlib_module_names):
            yield top, line
