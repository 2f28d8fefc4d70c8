"""``read_log``, which loads the heavy libraries only when it is called."""

from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from qtheory.logs.options import PLACEHOLDER, Options
from qtheory.tables.question import QuestionError

if TYPE_CHECKING:
    from qtheory.logs.log import Log
    from qtheory.logs.timeline import Timeline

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
    options = Options(locals())
    if not all(map(find_spec, ("pandas", "openpyxl", "charset_normalizer"))):
        raise ImportError(
            'read_log needs the "logs" extra. '
            'In a copy of the project, run: python -m pip install ".[logs]"'
        )
    from qtheory.logs.log import Log

    return Log(Path(path).name, _read_or_refuse(options), options.servers)


def _read_or_refuse(options: Options) -> "Timeline":
    """Each question is answered on trial, so that one refusal can ask them all."""
    from qtheory.logs.timeline import read_timeline

    path, trial = Path(options.path), options
    causes: list[str] = []
    undecided: list[str] = []
    readings: list[Mapping[str, str | None]] = [{}]
    while not causes or (len(causes) < _MOST_QUESTIONS and path.is_file()):  # A pipe is read once.
        try:
            timeline = read_timeline(trial)
            if not causes:
                return timeline
            break
        except ValueError as error:
            causes.append(str(error).removeprefix(f"{path.name}: "))
            question = error if isinstance(error, QuestionError) else QuestionError("", {})
        answer = question.answer
        if not any(answer.values()) or answer.items() <= trial.given.items():
            break
        trial = trial.updated(answer)
        undecided += [question.undecided] if question.undecided else []
        if question.rivals and len(readings) == 1:
            readings = [answer, *question.rivals]
    lines = [f"{path.name}: " + "\nAlso, ".join(causes)]
    if trial is not options:
        task = f"Put your answer in place of {PLACEHOLDER}" if undecided else "Check these choices"
        common = trial.updated(dict.fromkeys(readings[0]))
        lines += [f"{task}, and try:", *common.offers(readings, undecided)]
    raise ValueError("\n".join(lines))
