"""A reader's notebooks are kept up to date, but never at the cost of their work."""

import nbformat
import pytest

from qtheory.publishing.lab import update_copies
from tests.publishing.tiny_book import code, write_book


@pytest.fixture
def publish(tmp_path):
    """Issue an edition of a one-chapter book, update the copies, and return the remarks on them."""

    def publish(edition):
        book = write_book(
            tmp_path / "source", {"a": "# ρ\n\nText.\n" + code(f"edition = {edition}")}
        )
        return update_copies(book, tmp_path / "mine")[1:]

    return publish


@pytest.fixture
def copy(tmp_path, publish):
    assert publish(1) == []
    return tmp_path / "mine/a.ipynb"


def save(copy, change):
    """Change the notebook and save it as JupyterLab does."""
    notebook = nbformat.read(copy, as_version=4)
    change(notebook)
    nbformat.write(notebook, copy)


def test_a_copy_that_was_only_opened_is_refreshed(publish, copy):
    save(copy, lambda notebook: notebook.metadata.update(language_info={"name": "python"}))
    assert publish(1) == []
    assert publish(2) == ["Updated a.ipynb, which you had not changed."]
    assert "edition = 2" in copy.read_text("utf-8")


@pytest.mark.parametrize(
    "change",
    [
        lambda notebook: notebook.cells[-1].update(source="mine = 1"),
        lambda notebook: notebook.cells.append(nbformat.v4.new_markdown_cell("My note")),
        lambda notebook: notebook.cells[-1].outputs.append(nbformat.v4.new_output("stream")),
    ],
    ids=["edited", "added to", "run"],
)
def test_work_is_kept_and_a_newer_original_is_mentioned(publish, copy, change):
    save(copy, change)
    mine = copy.read_bytes()
    assert publish(1) == []
    [remark] = publish(2)
    assert "newer" in remark
    assert copy.read_bytes() == mine


@pytest.mark.parametrize(
    "content", [b"", b"\xff", b"[]", b'{"metadata": {"qtheory": {"format": 99}}, "cells": []}']
)
def test_a_file_that_is_not_ours_is_kept(publish, copy, content):
    copy.write_bytes(content)
    [remark] = publish(2)
    assert remark.startswith("Kept a.ipynb")
    assert copy.read_bytes() == content


def test_renaming_a_copy_brings_a_fresh_one(publish, copy):
    renamed = copy.rename(copy.with_name("old.ipynb"))
    publish(2)
    assert "edition = 1" in renamed.read_text("utf-8")
    assert "edition = 2" in copy.read_text("utf-8")
