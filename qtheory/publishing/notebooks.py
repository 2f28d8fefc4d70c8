"""A page as the notebook that a reader downloads, or opens with ``qtheory book lab``.

JupyterLab sees one notebook at a time and knows nothing of the book. So what Sphinx would work out
is written into the text: the numbers of equations and figures, captions, and references.
"""

import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count

import jupytext
from nbformat import NotebookNode, v4

from qtheory.books.book import Book
from qtheory.publishing.course.borrowing import page_text
from qtheory.publishing.course.own_files import files_shown_by

_CHECK_COMMENT = "# The book's own checks, which may fail harmlessly once you change the example."
_CARRY_COMMENT = "# This course's own explorers and exercises."
_HOW_TO_RUN = (
    "> **Run this notebook to see its formulas, figures and explorers.** In JupyterLab, choose "
    "**Run ▸ Run All Cells** from the menu, or press **Shift+Enter** to run one cell at a time. "
    "The code needs the book's package, `qtheory`."
)
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_MADE_BY_SPHINX = re.compile(r"^```\{(?:formulas|eval-rst)\}.*?^```$", re.MULTILINE | re.DOTALL)
_NOT_IN_NOTEBOOK = "*This list is made when the book is built: see its web pages or its PDF.*"

# Listings are matched so as to be left alone. A fence with a {directive} holds ordinary text.
_LISTING = r"^```\w+\n.*?^```$|(?<!`)`[^`\n]+`(?!`)"
_EQUATION = r"(?<!\\)\$\$(?P<latex>.+?)\$\$(?:[ \t]*\((?P<label>[^)\s]+)\))?"
_ROLE = r"\{(?P<role>eq|numref|ref|doc)\}`(?:(?P<words>[^`<]*?)\s*<)?(?P<target>[^`>]+)>?`"
_WORDS = r"(?P<text>(?:[^\[\]]|\[[^\[\]]*\])*)"
_LINK = rf"\[{_WORDS}\]\((?=[^)])(?P<file>[^):#\s]+\.md)?(?:#(?P<anchor>[^)\s]+))?\)"
_TARGET = r"^\((?P<name>[^)\s]+)\)=\n+(?:#+ (?P<heading>[^\n]+))?"
_EQUATIONS, _REFERENCES, _TARGETS = (
    re.compile(f"{_LISTING}|{pattern}", re.MULTILINE | re.DOTALL)
    for pattern in (_EQUATION, f"{_ROLE}|{_LINK}", _TARGET)
)


#: A cell's type, source and tags.
_Cell = tuple[str, str, list[str]]


@dataclass
class _Page:
    """A page's cells, numbered, and what each of its labels is called in a sentence."""

    cells: list[_Cell] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)
    title: str = ""


def notebook_path(page: str) -> str:
    """Where the page's notebook lies among the others, as its links expect."""
    return f"{page.removeprefix('book/')}.ipynb"


def reader_notebook(book: Book, page: str) -> NotebookNode:
    """The page, named as in _toc.yml, as a notebook without outputs, which says how to get them."""
    written = _with_own_files(book, _load(book, page).cells)
    if any(kind == "code" for kind, _, _ in written):
        written = [("markdown", _HOW_TO_RUN, []), *written]
    cells = []
    for index, (kind, source, tags) in enumerate(written):
        if kind == "code":
            cell = _code_cell(source, tags)
        else:
            text = _REFERENCES.sub(lambda match: _reference(match, book, page), source)
            cell = v4.new_markdown_cell(text)
        # Random ids would make every conversion look like a new version.
        cell.id = f"cell-{index}"
        cells.append(cell)
    notebook: NotebookNode = v4.new_notebook(cells=cells, metadata={"kernelspec": _KERNEL})
    return notebook


def _with_own_files(book: Book, cells: list[_Cell]) -> list[_Cell]:
    """A course's notebook carries the files that it shows, as a student has only the textbook."""
    if book.base is None:
        return cells
    code = [place for place, (kind, _, _) in enumerate(cells) if kind == "code"]
    files = files_shown_by(book, (cells[place][1] for place in code))
    if not files:
        return cells
    carrier = f"{_CARRY_COMMENT}\nfrom qtheory.books import carry\n\ncarry([{files!r}])"
    return [*cells[: code[0]], ("code", carrier, ["hide-input"]), *cells[code[0] :]]


def _code_cell(source: str, tags: list[str]) -> NotebookNode:
    cell: NotebookNode = v4.new_code_cell(source)
    if "remove-cell" in tags:
        # A folded cell shows its first line, and this tag lets "Run All" carry on past a failure.
        cell.source = f"{_CHECK_COMMENT}\n{source}"
        tags = ["raises-exception"]
        cell.metadata.jupyter = {"source_hidden": True}
    elif {"hide-input", "hide-cell", "remove-input"}.intersection(tags):
        cell.metadata.jupyter = {"source_hidden": True}
    if "raises-exception" in tags:
        cell.metadata.tags = ["raises-exception"]
    return cell


def _load(book: Book, page: str) -> _Page:
    chapter = book.chapter_number(page)
    text = _MADE_BY_SPHINX.sub(_NOT_IN_NOTEBOOK, page_text(book, page))
    return _parse(text, f"{chapter}." if chapter else "")


@lru_cache(maxsize=64)
def _parse(text: str, prefix: str) -> _Page:
    page = _Page()
    equations, figures = count(1), count(1)

    def number_equation(match: re.Match[str]) -> str:
        if match["latex"] is None:
            return match[0]
        tag = ""
        if match["label"]:
            number = f"{prefix}{next(equations)}"
            page.names[match["label"]] = f"({number})"
            tag = rf"\tag{{{number}}}"
        # The star stops jupyterlab-myst from giving every equation a number of its own.
        return rf"$$\begin{{equation*}}{match['latex']}{tag}\end{{equation*}}$$"

    for cell in jupytext.reads(text, fmt="md:myst").cells:
        tags = cell.metadata.get("tags", [])
        if "slide" in tags:
            continue
        if cell.cell_type == "code":
            page.cells.append(("code", cell.source, tags))
            if title := cell.metadata.get("formula"):
                page.cells.append(("markdown", f"**Eq. ({prefix}{next(equations)})** {title}", []))
            figure = cell.metadata.get("mystnb", {}).get("figure", {})
            if caption := figure.get("caption"):
                name = page.names[figure.get("name", "")] = f"Fig. {prefix}{next(figures)}"
                page.cells.append(("markdown", f"**{name}** {caption.strip()}", []))
        elif cell.cell_type == "markdown" and "remove-cell" not in tags:
            page.cells.append(("markdown", _EQUATIONS.sub(number_equation, cell.source), tags))
            for target in _TARGETS.finditer(cell.source):
                if target["name"]:
                    page.names[target["name"]] = target["heading"] or target["name"]
            if not page.title and (title := re.search(r"^# (.+)", cell.source, re.MULTILINE)):
                page.title = title[1]
    return page


def _reference(match: re.Match[str], book: Book, page: str) -> str:
    """Plain Markdown for a role or a link, or the same text if it leads nowhere in the book."""
    words = match["words"] or match["text"]
    if path := match["file"] or (match["role"] == "doc" and match["target"]):
        linked = posixpath.normpath(posixpath.join(posixpath.dirname(page), path)).lstrip("/")
        for other, content in _readable(book, [linked.removesuffix(".md")]):
            return _link(words or content.title, source=page, target=other)
    elif label := match["target"] or match["anchor"]:
        for other, content in _readable(book, [page, *book.pages]):
            if label in content.names:
                words = words or content.names[label]
                return words if other == page else _link(words, source=page, target=other)
    return match[0]


def _readable(book: Book, pages: list[str]) -> Iterator[tuple[str, _Page]]:
    """Pass over pages that are missing or malformed, so that they cannot spoil a draft."""
    for page in pages:
        with suppress(OSError, ValueError, jupytext.myst.MystMetadataParsingError):
            yield page, _load(book, page)


def _link(words: str, *, source: str, target: str) -> str:
    folder = posixpath.dirname(f"/{notebook_path(source)}")
    return f"[{words}]({posixpath.relpath(f'/{notebook_path(target)}', folder)})"
