"""A book supplies pages, explorers, exercises and assignments. The package itself has none.

The textbook is one book. A lecturer's course is another, which borrows from it what it lacks.
"""

from qtheory.books.book import carry

__all__ = ["carry"]
