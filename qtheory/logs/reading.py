"""``read_log``, which loads the heavy libraries only when it is called."""

from importlib.util import find_spec
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from qtheory.core import validation
from qtheory.logs.options import ROLES, Options

if TYPE_CHECKING:
    from qtheory.logs.log import Log


def read_log(
    path: str | PathLike[str],
    *,
    arrival: str | None = None,
    start: str | None = None,
    end: str | None = None,
    wait: str | None = None,
    service: str | None = None,
    date: str | None = None,
    servers: int | None = None,
    gap: float | None = None,
    unit: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    times: str | None = None,
    days: str | None = None,
    encoding: str | None = None,
) -> "Log":
    """Read a CSV, TSV or XLSX file with a row for each customer, and measure the queue.

    Clock times give results in seconds, and plain numbers in their own unit. The options from
    ``unit`` on are needed only when an error asks for one.

    Parameters
    ----------
    arrival, start, end, wait, service, date
        The names of columns, where they are not obvious. The lengths ``wait`` and ``service``
        can stand in for the moments ``start`` and ``end``.
    servers
        How many servers to predict for. By default, the most seen busy at once.
    gap
        A pause in arrivals longer than this, with nobody present, was not watched. By default it
        is chosen from the data; ``math.inf`` counts every pause.
    unit
        The unit of plain numbers, such as "minutes", where their column's name gives none.
    date_order
        "dmy", "mdy" or "ymd".
    decimal
        "point" or "comma".
    times
        "clock" or "numbers": what 9.05 and 0905 are.
    days
        "one" or "many": what it means when undated clock times start again.
    encoding
        The text encoding, such as "cp1252".

    Raises
    ------
    ValueError
        If the file has no usable row, or could be read in ways that give different results.
    """
    if not all(map(find_spec, ("pandas", "openpyxl", "charset_normalizer"))):
        raise ImportError(
            'read_log needs the "logs" extra. '
            'In a copy of the project, run: python -m pip install ".[logs]"'
        )
    from qtheory.logs.columns import find_columns, recognizer
    from qtheory.logs.log import Log
    from qtheory.logs.timeline import build_timeline
    from qtheory.tables.table import read_table

    named = zip(ROLES, (arrival, start, end, wait, service, date), strict=True)
    options = Options(
        names={role: name for role, name in named if name is not None},
        unit=unit,
        date_order=date_order,
        decimal=decimal,
        times=times,
        days=days,
        gap=gap,
    )
    if servers is not None:
        servers = validation.whole("servers", servers)
    sheets = read_table(path, known=recognizer(options.names), encoding=encoding)
    try:
        timeline = build_timeline(find_columns(sheets, options.names), options)
    except ValueError as error:
        raise ValueError(f"{Path(path).name}: {error}") from None
    return Log(Path(path).name, timeline, servers)
