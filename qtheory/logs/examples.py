"""The measured logs that come with the book."""

from pathlib import Path

from qtheory.books.book import textbook


def example_path(name: str) -> Path:
    """The CSV file of a measured log.

    "lookup_one_worker" and "lookup_two_workers" were measured on an idle machine, and "one_worker",
    "one_worker_busy" and "two_workers" on a crowded one.

    The record of its run is beside it, with the suffix ``.json``.
    """
    logs = {file.stem: file for file in sorted(textbook().root.glob("book/data/*.csv"))}
    if name not in logs:
        raise ValueError(f"name must be one of {', '.join(logs)}; not {name!r}")
    return logs[name]
