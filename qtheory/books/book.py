"""Where a book's sources are, and which book is in use."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path

from qtheory.books.content import KINDS, Content

PACKAGE = Path(__file__).parent.parent.resolve()
#: Names the course to the kernels that a build or JupyterLab starts.
SOURCE_VARIABLE = "QTHEORY_SOURCE"


@dataclass(frozen=True)
class Book:
    """A folder that holds _config.yml, _toc.yml and book/. What it lacks comes from its ``base``.

    A page is named as in _toc.yml: by its path from that folder, without ".md".
    """

    root: Path
    base: "Book | None" = None
    #: Files that came with a page or a notebook. They go before those on disk.
    carried: tuple[Content, ...] = ()

    @property
    def content(self) -> tuple[Content, ...]:
        """Where explorers and exercises are looked for, in order."""
        return (*self.carried, _content_in(self.root), *(self.base.content if self.base else ()))

    @property
    def pages(self) -> list[str]:
        """The pages of the table of contents, in reading order."""
        return list(self._chapter_numbers)

    @property
    def assignments(self) -> dict[str, Path]:
        """The assignment files by name."""
        own = {path.stem: path for path in sorted(self.root.glob("book/assignments/*.yml"))}
        return (self.base.assignments if self.base else {}) | own

    @property
    def data_files(self) -> list[Path]:
        """The pictures, data and the like beside its own pages, as paths from its root."""
        paths = (path for path in sorted(self.root.glob("book/**/*")) if path.is_file())
        return [
            file
            for file in (path.relative_to(self.root) for path in paths)
            if file.suffix not in (".md", ".pyc")
            and file.parts[1] not in (*KINDS, "assignments")
            and not any(part.startswith(".") for part in file.parts)
        ]

    def chapter_number(self, page: str) -> int | None:
        """A page's place among the numbered chapters, if it is one."""
        return self._chapter_numbers.get(page)

    def source(self, page: str) -> Path:
        """The page's MyST Markdown file."""
        own = self.root / f"{page}.md"
        return (
            self.base.source(page) if self.borrows(page) and self.base and not own.exists() else own
        )

    def borrows(self, page: str) -> bool:
        """Whether a page is one of the base's, as it is or as an edited copy."""
        return self.base is not None and page in self.base.pages[1:]

    def matching(self, fragments: Sequence[str]) -> list[str]:
        """The pages, in the contents or not yet, whose path contains one of the fragments."""
        files = (file.relative_to(self.root).as_posix() for file in self.root.glob("book/**/*.md"))
        written = sorted({*files, *(f"{page}.md" for page in self.pages if self.borrows(page))})
        chosen: list[str] = []
        for fragment in fragments:
            found = [name for name in written if Path(fragment).as_posix() in name]
            if not found:
                names = ", ".join(Path(name).stem for name in written)
                raise ValueError(f"no page matches {fragment!r}. The pages are: {names}")
            chosen += found
        return [name.removesuffix(".md") for name in dict.fromkeys(chosen)]

    def page(self, name: str) -> str:
        """The one page that has this chapter number, or whose path contains ``name``."""
        if name.isdecimal():
            chapters = {number: page for page, number in self._chapter_numbers.items() if number}
            if int(name) not in chapters:
                raise ValueError(f"there is no chapter {name}: this book has {len(chapters)}")
            return chapters[int(name)]
        if len(found := self.matching([name])) > 1:
            raise ValueError(f"{name!r} matches several pages: {', '.join(found)}")
        return found[0]

    def carrying(self, *layers: Mapping[str, str]) -> "Book":
        """This book, with these sets of Python files before its own."""
        return replace(self, carried=(*map(Content, layers), *self.carried))

    @cached_property
    def _chapter_numbers(self) -> dict[str, int | None]:
        from qtheory.books.contents import read_contents  # Not at load: a browser has no PyYAML.

        return {entry.page: entry.number for entry in read_contents(self.root / "_toc.yml")}


@cache
def textbook() -> Book:
    """The copy that a wheel carries inside the package or, in a checkout, the one beside it."""
    inside = PACKAGE / "_book"
    return Book(inside if inside.is_dir() else PACKAGE.parent)


@cache
def book_in(folder: Path) -> Book:
    """The course in a folder, or the textbook if that is its folder."""
    root = folder.resolve()
    if not (root / "_toc.yml").is_file():
        raise ValueError(
            f"{root} holds no course, as it has no _toc.yml. `qtheory book init DIR` starts one."
        )
    return textbook() if root == textbook().root else Book(root, base=textbook())


def current_book() -> Book:
    """The book in which a name such as "hair_shop" is looked up."""
    if _in_use:
        return _in_use[-1]
    source = os.environ.get(SOURCE_VARIABLE)
    return book_in(Path(source)) if source else textbook()


@contextmanager
def using(book: Book) -> Iterator[None]:
    """Make a book the current one for a while."""
    _in_use.append(book)
    try:
        yield
    finally:
        _in_use.pop()


def carry(files: Sequence[Mapping[str, str]]) -> None:
    """Take in the explorers and exercises that came with a notebook or a web page.

    ``files`` has the text of each Python file, by name, for each book that they come from. They
    are ignored where the course itself is at hand, so that its author's edits show.
    """
    if not os.environ.get(SOURCE_VARIABLE):
        _in_use[:] = [textbook().carrying(*files)]


def files_used() -> list[str]:
    """The paths of the explorers' and exercises' files that this process has run."""
    return sorted(each.location(file) for each in current_book().content for file in each.used)


def outside_package(folder: Path, *, option: str) -> Path:
    """The absolute path of a folder to write to, which ``option`` chose."""
    folder = folder.resolve()
    if folder.is_relative_to(PACKAGE):
        raise ValueError(f"{folder} is inside the package. Choose another folder with {option}.")
    return folder


_in_use: list[Book] = []


@cache
def _content_in(root: Path) -> Content:
    return Content(root / "book")
