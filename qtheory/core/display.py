"""Numbers and tables as a reader wants to see them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from html import escape
from typing import Any

from qtheory.core.arithmetic import Number, is_symbolic

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def format_number(value: Number, digits: int = 4) -> str:
    """A number to ``digits`` significant digits. Fractions and formulas stay exact.

    >>> [format_number(x) for x in (2 / 3, 2.0, 12345.6, 1.0486e-4, math.inf)]
    ['0.6667', '2', '12346', '1.049 × 10⁻⁴', '∞']
    """
    if is_symbolic(value) or isinstance(value, Fraction | int):
        return str(value)
    size = abs(float(value))
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value != 0 and not 1e-3 <= size < 1e9:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{float(mantissa):g} × 10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    return f"{value:.0f}" if size >= 10 ** (digits - 1) else f"{value + 0:.{digits}g}"


@dataclass(frozen=True)
class Table:
    """Rows of text and numbers that show as a table in a notebook and in a terminal.

    >>> Table(["Servers", "Wq"], [[1, 2 / 3], [2, 1 / 24]])
    Servers  Wq
    1        0.6667
    2        0.04167
    """

    header: Sequence[str]
    rows: Sequence[Sequence[Any]]
    caption: str = ""

    def cells(self) -> list[list[str]]:
        """The rows as text."""
        return [
            [cell if isinstance(cell, str) else format_number(cell) for cell in row]
            for row in self.rows
        ]

    def __repr__(self) -> str:
        rows = [list(self.header), *self.cells()]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join([self.caption, *lines] if self.caption else lines)

    def _repr_html_(self) -> str:
        caption = f"<caption>{escape(self.caption)}</caption>" if self.caption else ""
        body = "".join(_html_row("td", row) for row in self.cells())
        return (
            f'<table class="qt-table">{caption}<thead>{_html_row("th", self.header)}</thead>'
            f"<tbody>{body}</tbody></table>"
        )


def _html_row(tag: str, cells: Iterable[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"
