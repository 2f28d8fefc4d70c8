"""A reveal.js deck for each page that has slide cells, and a link to it from the page.

A slide is a Markdown cell tagged ``slide``. In it, a line ``![](#NAME)`` shows a figure, an
explorer, a labelled equation or a labelled cell's output from the same page.
"""

import base64
import mimetypes
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape, unescape
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from docutils import nodes
from myst_nb.core.read import read_myst_markdown_notebook
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.errors import SphinxError
from sphinx.util.osutil import relative_uri

from qtheory.exercises.markup import to_html
from qtheory.explorers.view import MIME_TYPE as EXPLORER
from qtheory.publishing.course.borrowing import credit
from qtheory.publishing.execution import book_of, executed_page, read_page
from qtheory.publishing.site.assets import FOLDER
from qtheory.publishing.site.carried import Carried
from qtheory.publishing.site.pages import MATHJAX, STYLESHEETS
from qtheory.publishing.site.rendering import Output, Renderer, fill, html, render, renderers

#: Where the decks go, under the site's root.
DECKS = "slides"

# A Markdown cell lasts until the next cell of either kind.
_SLIDE_CELL = re.compile(
    r'^\+\+\+ [^\n]*"slide".*?(?=^\+\+\+|^```\{code-cell\}|\Z)', re.MULTILINE | re.DOTALL
)
_REUSE = re.compile(r"^!\[\]\(#(\S+)\)$", re.MULTILINE)
_LABELLED_EQUATION = re.compile(r"(\$\$[^$]+\$\$)[ \t]*\((\S+)\)")
_NAMED_FIGURE = re.compile(r"\{figure\} (?P<file>.+)\n(?::.*\n)*?:name: (?P<name>\S+)")
_LOCAL_ADDRESS = re.compile(r'(?P<kind>src|href)="(?!\w+:)(?P<address>[^"#]+)')
_HAS_SLIDES = "qtheory_slides"


class SlideError(SphinxError):
    """A slide asks for something that its page lacks."""

    category = "Slides that could not be made"


def connect(app: Sphinx) -> None:
    """Connect this module's handlers."""
    app.connect("source-read", _take_out_slides)
    app.connect("doctree-resolved", _link_to_deck)
    app.connect("build-finished", _write_decks)


def _deck_path(page: str) -> str:
    return f"{DECKS}/{Path(page).name}.html"


def _take_out_slides(app: Sphinx, page: str, source: list[str]) -> None:
    source[0], slides = _SLIDE_CELL.subn(lambda cell: "\n" * cell[0].count("\n"), source[0])
    app.env.metadata[page][_HAS_SLIDES] = bool(slides)


def _link_to_deck(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if app.builder.format == "html" and app.env.metadata[page].get(_HAS_SLIDES):
        title = next(doctree.findall(nodes.title))
        link = html("slides-link.html", address=relative_uri(page, _deck_path(page)))
        title.parent.insert(title.parent.index(title) + 1, link)


def _write_decks(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.format != "html":
        return
    for page in app.env.found_docs:
        if app.env.metadata[page].get(_HAS_SLIDES):
            source = Path(app.env.doc2path(page))
            if read_page(source):
                notebook = executed_page(source, html=Path(app.outdir))
            else:
                notebook = read_myst_markdown_notebook(source.read_text("utf-8"))
            path = Path(app.outdir, _deck_path(page))
            path.parent.mkdir(exist_ok=True)
            path.write_text(
                _Deck(app, page, notebook, Carried(book_of(app), page)).as_html(), "utf-8"
            )


@dataclass
class _Deck:
    app: Sphinx
    page: str
    notebook: NotebookNode
    carried: Carried
    live: list[Renderer] = field(default_factory=list)

    def as_html(self) -> str:
        cells = self.notebook.cells
        slides = [self._slide(c.source) for c in cells if "slide" in c.metadata.get("tags", ())]
        return fill(
            "deck.html",
            book=self.app.config.html_title,
            title=self.app.env.titles[self.page].astext(),
            chapter=self.carried.book.chapter_number(self.page),
            credit=to_html(credit(self.carried.book, self.page)),
            files=self.carried.files,
            page=f"../{self.page}.html",
            slides=slides,
            assets=f"../_static/{FOLDER}",
            mathjax=MATHJAX,
            stylesheets=[*STYLESHEETS, *sorted({s for r in self.live for s in r.stylesheets})],
            scripts=sorted({script for each in self.live for script in each.scripts}),
        )

    def _slide(self, markdown: str) -> str:
        # Splitting on a pattern with one group gives text, name, text, name and so on.
        pieces = enumerate(_REUSE.split(markdown))
        return "".join(self._reused(piece) if i % 2 else self._prose(piece) for i, piece in pieces)

    def _prose(self, markdown: str) -> str:
        return _LOCAL_ADDRESS.sub(self._from_deck, to_html(markdown))

    def _from_deck(self, match: re.Match[str]) -> str:
        """An address on the page, as a deck has to write it. A picture goes into the deck."""
        address = unquote(unescape(match["address"]))
        path = posixpath.normpath(posixpath.join(posixpath.dirname(self.page), address))
        if match["kind"] == "href":
            return f'href="../{quote(path[:-3])}.html' if path.endswith(".md") else match[0]
        if not (file := Path(self.app.srcdir, path.lstrip("/"))).is_file():
            raise self._fault(address, f"there is no picture {address}")
        content = base64.b64encode(file.read_bytes()).decode()
        return f'src="data:{mimetypes.guess_type(file)[0]};base64,{content}'

    def _fault(self, text: str, message: str) -> SlideError:
        source = self.carried.book.source(self.page)
        line = source.read_text("utf-8").partition(text)[0].count("\n") + 1
        return SlideError(f"{source}:{line}: {message}")

    def _reused(self, name: str) -> str:
        for cell in self.notebook.cells:
            if cell.cell_type == "code" and name in _names(cell):
                alt = cell.metadata.get("mystnb", {}).get("image", {}).get("alt", "")
                return "".join(self._shown(output, alt) for output in cell.outputs)
            for equation, label in _LABELLED_EQUATION.findall(cell.source):
                if label == name:
                    return to_html(equation)
            for figure in _NAMED_FIGURE.finditer(cell.source):
                if figure["name"] == name:
                    return self._prose(f"![](<{figure['file']}>)")
        known = sorted(
            filter(None, {each for cell in self.notebook.cells for each in _names(cell)})
        )
        message = f"no figure, explorer, equation or cell is named {name}."
        raise self._fault(
            f"![](#{name})", f"{message} The cells have: {', '.join(known) or 'none'}"
        )

    def _shown(self, output: NotebookNode, alt: str) -> str:
        data: dict[str, Any] = output.get("data") or {"text/plain": output["text"]}
        picture = f"data:image/png;base64,{data['image/png']}" if "image/png" in data else None
        for mime_type, renderer in renderers().items():
            if mime_type in data:
                self.live.append(renderer)
                live = Output(
                    data=data[mime_type],
                    format="html",
                    picture=picture,
                    app=self.app,
                    carried=self.carried,
                )
                return "".join(node.astext() for node in render(mime_type, live))
        if picture:
            return f'<figure><img src="{picture}" alt="{escape(alt)}"></figure>'
        if "text/latex" in data:
            return to_html(f"$${data['text/latex'].strip('$')}$$")
        return str(data.get("text/html") or f"<pre>{escape(data['text/plain'])}</pre>")


def _names(cell: NotebookNode) -> Iterator[str | None]:
    yield cell.metadata.get("label")
    yield cell.metadata.get("mystnb", {}).get("figure", {}).get("name")
    for output in cell.get("outputs", ()):
        if explorer := output.get("data", {}).get(EXPLORER):
            yield f"explorer-{explorer['name']}"
