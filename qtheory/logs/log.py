"""A log that has been read, with its verdict and every way to show it."""

from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

from qtheory.logs import summary as summaries
from qtheory.logs.analysis import Analysis
from qtheory.logs.headline import headline
from qtheory.logs.verdict import obstacles, verdict

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["Log"]

_FORMAT = 1


class Log(Analysis):
    """What ``read_log`` returns. A measure that the log's columns do not give is None.

    Attributes
    ----------
    name, columns
        The file's name, and the name of the column that was used for each purpose.
    unused, cautions
        The names of the other columns; and by measure, how the rows left out could bias it.
    unit
        The unit of every time, or None if the file has plain numbers and names none.
    customers
        How many were served and have a sound row. Waits and services are theirs.
    arrivals, unserved
        How many rows have a readable arrival, and how many of them show no service.
    spells, watched
        The number of spells of watching, and their total length.
    arrival_rate
        One over the mean gap between arrivals, served or not, within spells.
    mean_service, service_sd, service_scv
        The mean, sd and squared coefficient of variation of the services.
    W, Wq, L, Lq
        Mean times in the system and in the line, and mean numbers there over the time watched.
    servers_seen, servers
        The most seen busy at once, and the number that explains the waiting or that you gave.
    arrival_times, waits, services, lines
        Read-only arrays, an entry for each customer in order of arrival. Times count from the
        first arrival and skip what was not watched.
    problems, suspects
        Rows that were left out, and rows that were kept but alone move a mean. Each has a
        ``line``, a ``reason`` and a ``sheet``.
    notes
        Sentences on how the file was read.
    """

    @cached_property
    def obstacles(self) -> list[str]:
        """The reasons why no steady model fits. Empty if none was found."""
        return obstacles(self)

    @property
    def verdict(self) -> str:
        """A few sentences on which model fits, or why none does."""
        return verdict(self)

    @property
    def headline(self) -> list[str]:
        """The measured wait, when it is worst, and what one more server would do, in words."""
        return headline(self)

    def plot(self, kind: str) -> "Figure":
        """A Matplotlib figure: "periods", "rate", "gaps", "service", "waits" or "servers"."""
        from qtheory.logs.plots import plot

        return plot(self, kind)

    def write_report(self, path: str | PathLike[str]) -> None:
        """Write one self-contained HTML page, with every table and plot."""
        from qtheory.logs.report import write_report

        write_report(self, path)

    def to_dict(self) -> dict[str, Any]:
        """Every result as plain values, as ``qtheory analyze --json`` prints them."""
        names = ["unit", *summaries.MEASURES, "Wq_interval", "servers", "verdict", "obstacles"]
        return {
            "format": _FORMAT,
            **{name: getattr(self, name) for name in names},
            "checks": {name: check._asdict() for name, check in self.checks.items()},
            "predictions": [{**each._asdict(), "caveat": each.caveat} for each in self.what_if],
            "headline": self.headline,
            "replay": self.replay and self.replay._asdict(),
            "target": self.target,
            "periods": [period._asdict() for period in self.periods],
            "columns": self.columns,
            "unused": self.unused,
            "cautions": self.cautions,
            "notes": self.notes,
            "suspects": [row._asdict() for row in self.suspects],
            "problems": [row._asdict() for row in self.problems],
        }

    def __repr__(self) -> str:
        return summaries.as_text(self)

    def _repr_html_(self) -> str:
        return summaries.as_html(self)
