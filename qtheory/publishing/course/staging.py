"""Join a course and what it borrows in one folder, which is all that Sphinx can read."""

import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml
from sphinx.util import texescape

from qtheory.books.book import Book
from qtheory.books.contents import read_text, read_yaml
from qtheory.publishing.course.borrowing import page_text
from qtheory.publishing.course.contents_check import check_contents
from qtheory.publishing.course.page_check import check_page

_FOLDER = ".source"


def staged(book: Book, out: Path, pages: Sequence[str] = ()) -> Path:
    """The folder to build these pages from, or all of them. Files that are current are left."""
    if book.base is None:
        return book.root
    if out.is_relative_to(book.root / "book"):
        raise ValueError(f"{out} is among the course's sources. Choose another with --out.")
    check_contents(book)
    settings = _merged(*(read_yaml(each.root / "_config.yml") for each in _with_settings(book)))
    texescape.init()  # Jupyter Book gives TeX the title as it is.
    printed = settings["latex"]["latex_documents"]
    printed.setdefault("title", texescape.escape(str(settings["title"]), "xelatex"))
    texts = {
        "_config.yml": yaml.safe_dump(settings, allow_unicode=True),
        "_toc.yml": read_text(book.root / "_toc.yml"),
    }
    for page in pages or book.pages:
        check_page(book.source(page))
        texts[f"{page}.md"] = page_text(book, page)

    folder = out / _FOLDER
    wanted = {folder / name: text.encode() for name, text in texts.items()}
    wanted |= {folder / file: (book.root / file).read_bytes() for file in book.data_files}
    for path in [path for path in folder.rglob("*") if path not in wanted and path.is_file()]:
        path.unlink()
    for path, content in wanted.items():
        if not path.is_file() or path.read_bytes() != content:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    _unpublish_others(book, out)
    return folder


def _unpublish_others(book: Book, out: Path) -> None:
    """Sphinx never deletes a page, so one that was taken off the list would stay on the site."""
    html = out / "html"
    built = {
        page.relative_to(html).with_suffix("").as_posix() for page in html.glob("book/**/*.html")
    }
    if built - set(book.pages):
        for folder in (html, out / ".doctrees"):
            shutil.rmtree(folder, ignore_errors=True)


def _with_settings(book: Book) -> list[Book]:
    """The books that have a _config.yml, the base first."""
    own = [book] if (book.root / "_config.yml").is_file() else []
    return [*(_with_settings(book.base) if book.base else []), *own]


def _merged(usual: dict[str, Any], given: dict[str, Any] | None = None) -> dict[str, Any]:
    merged = dict(usual)
    for key, value in (given or {}).items():
        if isinstance(value, dict) and isinstance(usual.get(key), dict):
            value = _merged(usual[key], value)
        elif isinstance(value, list) and isinstance(usual.get(key), list):
            value = [*usual[key], *(each for each in value if each not in usual[key])]
        merged[key] = value
    return merged
