"""Read a book's YAML files, and name the line of whatever is wrong in them."""

from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import yaml

_LISTS = ("parts", "chapters", "sections")
_KEYS = {*_LISTS, "format", "root", "file", "url", "title", "caption", "numbered"}
_KEYS |= {"options", "defaults", "meta", "maxdepth", "hidden", "titlesonly"}


class Entry(NamedTuple):
    """A page in the table of contents."""

    page: str
    number: int | None
    line: int
    #: The caption of the part that this page opens, if it opens one.
    opens: str | None


def read_text(path: Path) -> str:
    """A file's text, with or without the mark that Windows editors put at its start."""
    try:
        return path.read_text("utf-8-sig")
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        raise ValueError(f"{path}:{line}: the file must be saved as UTF-8") from None


def read_yaml(path: Path) -> dict[str, Any]:
    """A file of ``key: value`` lines."""
    node = _composed(path)
    data: dict[str, Any] = yaml.SafeLoader("").construct_document(node)
    return data


def read_contents(path: Path) -> list[Entry]:
    """The pages of a _toc.yml in reading order, numbered as Jupyter Book numbers them."""
    numbers, entries = count(1), dict[str, Entry]()

    def fields(node: yaml.Node) -> dict[str, Any]:
        if not isinstance(node, yaml.MappingNode):
            raise _fault(path, node, "write each page as `- file: book/NAME`")
        found = {}
        for key, value in node.value:
            if key.value not in _KEYS:
                raise _fault(path, key, f"{key.value!r} has no meaning here. Is it misspelt?")
            if key.value in found:
                raise _fault(path, key, f"{key.value} is given twice. Is a `- ` missing?")
            found[key.value] = value
        return found

    def is_numbered(given: dict[str, Any], usual: bool) -> bool:
        if "numbered" in given:
            return str(given["numbered"].value).lower() not in ("false", "no", "0")
        groups = [fields(given[key]) for key in ("options", "defaults") if key in given]
        return is_numbered(groups[0], usual) if groups else usual

    def walk(node: yaml.Node, numbered: bool, opens: str | None) -> Iterator[Entry]:
        given = fields(node)
        if name := given.get("root") or given.get("file"):
            page = str(name.value).replace("\\", "/").removeprefix("./").removesuffix(".md")
            yield Entry(page, next(numbers) if numbered else None, name.start_mark.line + 1, opens)
        for key in filter(given.__contains__, _LISTS):
            if not isinstance(given[key], yaml.SequenceNode):
                raise _fault(path, given[key], f"{key} needs a list, with at least one entry")
            inner = key != "sections" and is_numbered(given, numbered)
            for place, child in enumerate(given[key].value):
                caption = given["caption"].value if "caption" in given and not place else None
                yield from walk(child, inner, caption)

    top = _composed(path)
    if "root" not in fields(top):
        raise _fault(path, top, "name the front page, as in `root: book/index`")
    for entry in walk(top, False, None):
        if entries.setdefault(entry.page, entry) is not entry:
            raise ValueError(f"{path}:{entry.line}: {entry.page} is listed twice")
    return list(entries.values())


def _composed(path: Path) -> yaml.Node:
    try:
        node: yaml.Node | None = yaml.compose(read_text(path), yaml.SafeLoader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        raise ValueError(
            f"{path}:{mark.line + 1 if mark else 1}: {getattr(error, 'problem', error)}. Indent "
            "with spaces, line up the entries of a list, and put text with a colon in quotes."
        ) from None
    if not isinstance(node, yaml.MappingNode):
        raise ValueError(f"{path}:1: expected lines of `key: value`")
    return node


def _fault(path: Path, node: yaml.Node, message: str) -> ValueError:
    return ValueError(f"{path}:{node.start_mark.line + 1}: {message}")
