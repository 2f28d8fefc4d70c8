"""``read_log``, which loads the heavy libraries only when it is called."""

from collections.abc import Sequence
from importlib.util import find_spec
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qtheory.core import validation
from qtheory.logs.options import Options, QuestionError, commands

if TYPE_CHECKING:
    from qtheory.logs.log import Log

_MOST_QUESTIONS = 6


def read_log(
    path: str | PathLike[str],
    *,
    arrival: str | None = None,
    start: str | None = None,
    end: str | None = None,
    wait: str | None = None,
    service: str | None = None,
    interarrival: str | None = None,
    date: str | None = None,
    outcome: str | None = None,
    spell: str | None = None,
    served: str | Sequence[str] | None = None,
    sheet: str | Sequence[str] | None = None,
    hours: str | None = None,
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

    Clock times give results in seconds, and plain numbers in their own unit.

    Parameters
    ----------
    arrival, start, end, wait, service, interarrival, date, outcome, spell
        The names of columns, where they are not obvious, or "" for none. The lengths ``wait``,
        ``service`` and ``interarrival`` can stand in for ``start``, ``end`` and ``arrival``.
    served, sheet
        The outcomes that mean "served", and the sheets to read: one name or several.
    hours
        Keep only the arrivals in these hours of each day, such as "9-12" or "22:30-6".
    servers
        How many servers to predict for. By default it is worked out from the log.
    gap
        A pause in arrivals longer than this, with nobody present, was not watched. By default it
        is chosen from the data; ``math.inf`` counts every pause.
    unit, date_order, decimal, times, days, encoding
        Needed only when an error asks for one; it lists the values. ``unit``, such as "minutes",
        is that of plain numbers whose column's name gives none.

    Raises
    ------
    ValueError
        If the file has no usable row, or could be read in ways that give different results.
    """
    given = {name: value for name, value in locals().items() if value is not None}
    del given["path"]
    if not all(map(find_spec, ("pandas", "openpyxl", "charset_normalizer"))):
        raise ImportError(
            'read_log needs the "logs" extra. '
            'In a copy of the project, run: python -m pip install ".[logs]"'
        )
    # Each question is answered on trial, so that one refusal can ask them all.
    causes: list[str] = []
    while len(causes) < _MOST_QUESTIONS and (not causes or Path(path).is_file()):
        try:
            log = _read(path, given)
        except QuestionError as error:
            causes.append(str(error))
            if not any(error.answer.values()) or error.answer.items() <= given.items():
                raise ValueError(f"{Path(path).name}: " + "\nAlso, ".join(causes)) from None
            given = {k: value for k, value in (given | error.answer).items() if value is not None}
        except ValueError:
            if not causes:
                raise
            break
        else:
            if not causes:
                return log
            break
    asked = "\nAlso, ".join(causes)
    raise ValueError(
        f"{Path(path).name}: {asked}\nCheck these choices, and try:\n{commands(path, given)}"
    )


def _read(path: str | PathLike[str], given: dict[str, Any]) -> "Log":
    from qtheory.logs.columns import find_columns
    from qtheory.logs.log import Log
    from qtheory.logs.names import hints, same_name
    from qtheory.logs.timeline import build_timeline
    from qtheory.tables.table import read_table

    def known(cell: str) -> bool:
        return bool(hints(cell)) or any(same_name(cell, name) for name in options.names.values())

    def exact(name: str) -> bool:  # Labels are only told apart, so any code page will do.
        return not hints(name).keys() & {"outcome", "spell"}

    options = Options(given)
    servers = validation.whole("servers", given["servers"]) if "servers" in given else None
    sheets = read_table(path, known=known, encoding=given.get("encoding"), exact=exact)
    try:
        columns = find_columns(sheets, options)
        if columns.could_be:
            lines = commands(path, given | columns.could_be).split("\n")
            columns.notes[:0] = ["Unused columns could hold the missing times. If so, try:", *lines]
        timeline = build_timeline(columns, options)
    except QuestionError:
        raise
    except ValueError as error:
        raise ValueError(f"{Path(path).name}: {error}") from None
    del columns  # The text is most of the memory.
    return Log(Path(path).name, timeline, servers)
