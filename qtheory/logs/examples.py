"""The measured logs that come with the book."""

from pathlib import Path

from qtheory.books.book import textbook


def example_path(name: str) -> Path:
    """The CSV file of a measured log: "one_worker", "one_worker_busy" or "two_workers".

    The record of its run is beside it, with the suffix ``.json``.
    """
    logs = {file.stem: file for file in sorted(textbook().root.glob("book/data/*.csv"))}
    if name not in logs:
        raise ValueError(f"name must be one of {', '.join(logs)}; not {name!r}")
    return logs[name]
