"""Which of a course's own files its notebooks take with them. The rest may be private."""

import ast
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from qtheory.books.book import Book
from qtheory.books.contents import read_text
from qtheory.books.imports import with_helpers

_DEFINED = re.compile(r"""define\(\s*["']([\w-]+)["']""")


def files_shown_by(book: Book, cells: Iterable[str]) -> dict[str, str]:
    """The text of each file whose explorer or exercise these cells show by name."""
    shown = {call for cell in cells for call in _calls(cell)}
    content, files = book.content[0], dict[str, str]()
    for name, file in content.modules("explorers").items():
        if ("explore", name) in shown:
            files |= with_helpers(content, file)
    for file in content.modules("exercises").values():
        if any(("exercise", id) in shown for id in _DEFINED.findall(content.source(file))):
            files |= with_helpers(content, file)
    return files


def data_named_by_pages(book: Book) -> list[Path]:
    """The pictures, data and modules beside the pages that some page or such module names."""
    text = "".join(read_text(book.source(page)) for page in book.pages)
    named: list[Path] = []
    while more := [file for file in book.data_files if file not in named and _names(text, file)]:
        named += more
        text = "".join(read_text(book.root / file) for file in more if file.suffix == ".py")
    return named


def _names(text: str, file: Path) -> bool:
    imported = rf"^\s*(import|from)\b.*\b{re.escape(file.stem)}\b"
    return file.name in text or (file.suffix == ".py" and bool(re.search(imported, text, re.M)))


def _calls(cell: str) -> Iterator[tuple[str, object]]:
    """The function and the first argument of each call that has a constant there."""
    try:
        tree = ast.parse(re.sub(r"^[%!].*", "", cell, flags=re.MULTILINE))
    except SyntaxError:
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant):
            yield ast.unparse(node.func).split(".")[-1], node.args[0].value
