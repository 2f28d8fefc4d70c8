"""Build the book's web pages or its PDF with Jupyter Book, treating every warning as an error."""

import io
import re
import shutil
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr
from pathlib import Path
from typing import Any

import yaml
from jupyter_book.sphinx import build_sphinx

from qtheory.books.book import Book, outside_package
from qtheory.publishing.course.staging import staged
from qtheory.publishing.pdf.tex import require_tex, typeset

# A draft lacks the other pages, so it cannot tell a broken reference from one to them.
_DRAFT_IGNORES = ["myst.domains", "myst.xref_missing", "ref"]
# A handout starts with its chapter.
_HANDOUT_ELEMENTS = {"maketitle": "", "tableofcontents": "", "makeindex": "", "printindex": ""}


class BuildError(ValueError):
    """The book has faults, which have been printed."""


class _Renaming(io.TextIOBase):
    """Standard error, with the author's files named in place of the copies that Sphinx reads."""

    def __init__(self, copy: str, original: str) -> None:
        self._copy, self._original, self._stream = copy, original, sys.stderr

    def write(self, text: str) -> int:
        self._stream.write(text.replace(self._copy, self._original))
        self._stream.flush()
        return len(text)


def build_html(book: Book, *, out: Path, only: Sequence[str] = ()) -> Path:
    """Build into ``out``, redoing only what has changed, and return the folder of web pages.

    With ``only``, build a draft of the matching pages, without even reading the others.
    """
    out = outside_package(out, option="--out")
    pages = book.matching(only)
    _run_sphinx(book, out / "html", builder="html", doctrees=out / ".doctrees", pages=pages)
    return out / "html"


def build_pdf(
    book: Book, *, out: Path, chapter: str | None = None, solutions: bool = False
) -> Path:
    """Typeset the book, or the one page that matches ``chapter``, and return the PDF's path."""
    out = outside_package(out, option="--out")
    pages = [] if chapter is None else [book.page(chapter)]
    whole = re.sub(r"[^\w-]+", "-", book.root.name) if book.base else "queueing-theory"
    name = Path(pages[0]).name if pages else whole
    require_tex()
    if solutions:
        name += "-solutions"
    # Beside the web pages, so that the two share their cache of outputs.
    folder = out / "latex"
    shutil.rmtree(folder, ignore_errors=True)
    tags = ["solutions"] if solutions else []
    _run_sphinx(
        book, folder, builder="latex", doctrees=folder / ".doctrees", pages=pages, tags=tags
    )
    typeset_pdf = typeset(folder / "book.tex")
    (out / "pdf").mkdir(exist_ok=True)
    return typeset_pdf.replace(out / "pdf" / f"{name}.pdf")


def _run_sphinx(
    book: Book,
    folder: Path,
    *,
    builder: str,
    doctrees: Path,
    pages: Sequence[str],
    tags: Sequence[str] = (),
) -> None:
    print(f"Building the book in {folder.parent}", flush=True)
    source = staged(book, folder.parent, pages)
    settings = {
        # Plain `jupyter-book build` gives this path in full. The difference makes Sphinx read
        # every page again after such a build, which may have let warnings pass.
        "external_toc_path": "_toc.yml",
        "latex_individualpages": False,
        "qtheory_source": str(book.root),
        **(_draft_settings(pages, folder.parent) if pages else {}),
        **({"latex_elements": _HANDOUT_ELEMENTS} if pages and builder == "latex" else {}),
    }
    with redirect_stderr(_Renaming(str(source), str(book.root))):
        outcome = build_sphinx(
            source,
            folder,
            builder=builder,
            doctreedir=doctrees,
            tags=list(tags),
            noconfig=True,
            path_config=source / "_config.yml",
            confoverrides=settings,
            # Writing every page finds the references that an edit to another page has broken.
            force_all=True,
            warningiserror=True,
            keep_going=True,
            quiet=True,
        )
    if outcome:
        # Sphinx warns only as it reads a page, so a second build would pass unless it forgets.
        (doctrees / "environment.pickle").unlink(missing_ok=True)
        if isinstance(outcome, KeyboardInterrupt):
            raise outcome
        raise BuildError("the build failed, for the reasons above")


def _draft_settings(pages: Sequence[str], out: Path) -> dict[str, Any]:
    first, *others = pages
    contents: dict[str, Any] = {"format": "jb-book", "root": first}
    if others:
        contents["chapters"] = [{"file": page} for page in others]
    out.mkdir(parents=True, exist_ok=True)
    path = out / "draft_toc.yml"
    path.write_text(yaml.safe_dump(contents), "utf-8")
    return {"external_toc_path": path.as_posix(), "suppress_warnings": _DRAFT_IGNORES}
