"""A book of a few lines, with the real book's settings, for testing the machinery."""

import yaml

from qtheory.books.book import Book, textbook

HEADER = """\
---
jupytext:
  text_representation: {extension: .md, format_name: myst}
kernelspec: {name: python3, display_name: Python 3, language: python}
---
"""


def code(source, **metadata):
    """A code cell in MyST Markdown."""
    options = f"---\n{yaml.safe_dump(metadata)}---\n" if metadata else ""
    return f"\n```{{code-cell}} ipython3\n{options}{source}\n```\n\n"


def write_book(root, chapters):
    """A book with a front page and `chapters`, a dict from path under book/ to text."""
    config = yaml.safe_load((textbook().root / "_config.yml").read_text("utf-8"))
    config["sphinx"]["extra_extensions"] = [
        name for name in config["sphinx"]["extra_extensions"] if name != "qtheory.publishing.site"
    ]
    contents = {
        "format": "jb-book",
        "root": "book/index",
        "options": {"numbered": True},
        "chapters": [{"file": f"book/{name}"} for name in chapters],
    }
    files = {
        "_config.yml": yaml.safe_dump(config),
        "_toc.yml": yaml.safe_dump(contents),
        "book/index.md": "# Front page\n",
        **{f"book/{name}.md": HEADER + text for name, text in chapters.items()},
    }
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, "utf-8")
    return Book(root)
