"""Find the pages that a table of contents names by mistake."""

import difflib
from pathlib import Path

from qtheory.books.book import Book
from qtheory.books.contents import Entry, read_contents


def check_contents(book: Book) -> None:
    """Refuse a table of contents that names a page which is not there."""
    contents = book.root / "_toc.yml"
    for entry in read_contents(contents):
        if fault := _fault_in(entry, book):
            raise ValueError(f"{contents}:{entry.line}: {fault}")


def _fault_in(entry: Entry, book: Book) -> str | None:
    page = entry.page
    if not page.startswith("book/") or ".." in page.split("/"):
        return f"pages belong in the folder book, as in `file: book/{Path(page).name}`"
    if book.source(page).is_file():
        return None
    if (notebook := book.root / f"{page.removesuffix('.ipynb')}.ipynb").is_file():
        return (
            f"pages are Markdown. Convert this one with `jupytext --to md:myst {notebook}`, "
            f"and list it as {page.removesuffix('.ipynb')}"
        )
    own = (file.relative_to(book.root).as_posix()[:-3] for file in book.root.glob("book/**/*.md"))
    near = difflib.get_close_matches(page, [*own, *(book.base.pages if book.base else ())], 1)
    return f"there is no page {page}.md." + "".join(f" Did you mean {each}?" for each in near)
