"""The reader's own copies of the pages, and JupyterLab opened on them."""

import hashlib
import json
import os
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from qtheory.books.book import SOURCE_VARIABLE, Book, outside_package
from qtheory.publishing.course.contents_check import check_contents
from qtheory.publishing.course.own_files import data_named_by_pages
from qtheory.publishing.notebooks import notebook_path, reader_notebook
from qtheory.publishing.serving import LOOPBACK

# A copy's metadata holds {"qtheory": {"format": 1, "original": digest of its cells as made}}.
_FORMAT = 1


def update_copies(book: Book, folder: Path) -> list[str]:
    """Give ``folder`` a notebook of every page, and return what the reader should be told.

    A copy is replaced by a newer original only if it has been neither edited nor run and saved.
    """
    folder = outside_package(folder, option="--dir")
    if folder.is_relative_to(book.root / "book"):
        raise ValueError(f"{folder} is among the book's sources. Choose another with --dir.")
    check_contents(book)
    remarks = [f"Your notebooks are in {folder}"]
    for page in book.pages:
        notebook = reader_notebook(book, page)
        latest = _digest(notebook)
        notebook["metadata"]["qtheory"] = {"format": _FORMAT, "original": latest}
        name = notebook_path(page)
        copy = folder / name
        if not os.path.lexists(copy):
            _write(notebook, copy)
            continue
        original, present = _history(copy)
        if original == latest:
            continue
        if original is None:
            remarks.append(f"Kept {name}, which was not made here. Rename it to get the book's.")
        elif original == present:
            _write(notebook, copy)
            remarks.append(f"Updated {name}, which you had not changed.")
        else:
            remarks.append(f"Kept your {name}. The book has a newer one: rename yours to get it.")
    for file in data_named_by_pages(book) if book.base else ():
        if not os.path.lexists(copy := folder / file.relative_to("book")):
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(book.root / file, copy)
    return remarks


def open_lab(book: Book, folder: Path, options: Sequence[str] = ()) -> None:
    """Run JupyterLab on the copies, at the front page, until it is stopped."""
    from jupyterlab.labapp import LabApp

    if book.base:
        os.environ[SOURCE_VARIABLE] = str(book.root)
    LabApp.launch_instance(  # type: ignore[no-untyped-call]
        [
            f"--ip={LOOPBACK}",
            f"--ServerApp.root_dir={folder.resolve()}",
            f"--LabApp.default_url=/lab/tree/{notebook_path(book.pages[0])}",
            # Neither news nor the list of extensions should be fetched for someone reading a book.
            "--LabApp.news_url=None",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            "--LabApp.extension_manager=readonly",
            *options,
        ]
    )


def _history(copy: Path) -> tuple[str | None, str | None]:
    """The digests of a copy as it was made and as it is, or Nones if it is not one of ours."""
    try:
        notebook = json.loads(copy.read_bytes())
        record = notebook["metadata"]["qtheory"]
        if record["format"] == _FORMAT:
            return record["original"], _digest(notebook)
    except (OSError, ValueError, KeyError, TypeError):
        pass
    return None, None


def _digest(notebook: dict[str, Any]) -> str:
    """What a reader could lose. Metadata is left out, as JupyterLab changes it on opening."""
    # A saved notebook has each source as a list of lines, which join() makes one string again.
    cells = [
        (cell["cell_type"], "".join(cell["source"]), cell.get("outputs", []))
        for cell in notebook["cells"]
    ]
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()


def _write(notebook: dict[str, Any], copy: Path) -> None:
    copy.parent.mkdir(parents=True, exist_ok=True)
    # A copy cut short by an interruption would be kept for ever, as if the reader had edited it.
    partial = copy.with_name(f".{copy.name}.partial")
    partial.write_text(json.dumps(notebook, indent=1, ensure_ascii=False) + "\n", "utf-8")
    partial.replace(copy)
