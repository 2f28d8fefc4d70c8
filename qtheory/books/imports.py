"""What an explorer's or an exercise's file imports, read from its text."""

import ast
import posixpath
from collections.abc import Iterator

from qtheory.books.content import Content


def with_helpers(content: Content, file: str) -> dict[str, str]:
    """The text of a file, and of every file beside it that it imports, by name."""
    found, pending = {}, [file]
    while pending:
        if (each := pending.pop()) not in found:
            found[each] = content.source(each)
            pending += filter(None, map(content.file_of, _neighbours(each, found[each])))
    return found


def libraries(source: str) -> Iterator[tuple[str, int]]:
    """The dotted name of everything imported from elsewhere, with its line."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from ((alias.name, node.lineno) for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield from ((f"{node.module}.{alias.name}", node.lineno) for alias in node.names)


def _neighbours(file: str, source: str) -> Iterator[str]:
    yield posixpath.dirname(file)
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom) and node.level:
            path = file.split("/")[: -node.level] + (node.module.split(".") if node.module else [])
            yield "/".join(path)
            yield from ("/".join([*path, alias.name]) for alias in node.names)
