"""Figures and tables in the book's style. Matplotlib is imported only to draw."""

from qtheory.core.display import Table
from qtheory.plotting.diagrams import transition_diagram
from qtheory.plotting.style import BLUE, GREEN, GREY, ORANGE, PURPLE, use_book_style

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "ORANGE",
    "PURPLE",
    "Table",
    "transition_diagram",
    "use_book_style",
]
