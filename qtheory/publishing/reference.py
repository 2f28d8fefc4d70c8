"""Sphinx extension: the package's reference lists a new public name without being edited."""

import inspect
import re

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

import qtheory

_PLACE = ".. unlisted names\n"


def setup(app: Sphinx) -> ExtensionMetadata:
    """Connect the extension to Sphinx."""
    app.connect("source-read", _complete)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _complete(app: Sphinx, page: str, source: list[str]) -> None:
    source[0] = completed(source[0])


def completed(page: str) -> str:
    """The page, with an entry for each name that it lacks where it has ``.. unlisted names``."""
    if _PLACE not in page:
        return page
    listed = set(re.findall(r"^\.\. auto\w+:: (\w+)$", page, re.MULTILINE))
    entries = [
        f".. auto{'class' if inspect.isclass(getattr(qtheory, name)) else 'function'}:: {name}\n"
        for name in qtheory.__all__
        if name not in listed
    ]
    return page.replace(_PLACE, "".join(entries))
