"""Arrange the pages as a book has them: preface, parts, numbered chapters and appendices."""

from collections.abc import Iterator
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms.post_transforms import SphinxPostTransform

from qtheory.books.contents import read_contents
from qtheory.publishing.execution import book_of
from qtheory.publishing.pdf.markup import command, latex


class ArrangePages(SphinxPostTransform):
    """Sphinx takes the outermost section for the title page, and those in it for chapters."""

    default_priority = 300
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        first = self.document.next_node(nodes.section)
        assert first is not None
        others = list(self.document.findall(addnodes.start_of_file))
        for page in others:
            page.parent.remove(page)
        self.document.remove(first)
        content = self._book(first, others) if others else self._handout(first)
        self.document += nodes.section("", nodes.title(text=self.config.project), *content)

    def _handout(self, chapter: nodes.section) -> Iterator[nodes.Node]:
        if number := book_of(self.app).chapter_number(self.config.root_doc):
            yield latex(rf"\setcounter{{chapter}}{{{number - 1}}}")
        else:
            yield latex(r"\qtunnumbered")
        yield chapter

    def _book(
        self, preface: nodes.section, pages: list[addnodes.start_of_file]
    ) -> Iterator[nodes.Node]:
        preface[0] = nodes.title(text="Preface")
        yield from (latex(r"\qtunnumbered"), preface, latex(r"\qtnumbered"))
        entries = {each.page: each for each in read_contents(book_of(self.app).root / "_toc.yml")}
        for page in pages:
            if (entry := entries[page["docname"]]).opens:
                yield command("part" if entry.number else "qtappendices", entry.opens)
            yield page
