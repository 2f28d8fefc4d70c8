"""A log's results as tables, for a terminal, a notebook and the report."""

import textwrap
from html import escape

from qtheory.core.display import Table, format_number
from qtheory.logs.analysis import Analysis
from qtheory.logs.options import listing, quoted
from qtheory.logs.problems import Problem
from qtheory.logs.verdict import verdict

#: Each measure's attribute, its label, and its unit in terms of the log's unit of time.
MEASURES = {
    "customers": ("Customers served, with a sound row", ""),
    "arrivals": ("Arrivals", ""),
    "unserved": ("Not served", ""),
    "spells": ("Spells of watching", ""),
    "watched": ("Time watched", "{}s"),
    "arrival_rate": ("Arrival rate", "per {}"),
    "mean_service": ("Mean service", "{}s"),
    "service_sd": ("Standard deviation of service", "{}s"),
    "service_scv": ("Variability of service (scv)", ""),
    "Wq": ("Mean wait, Wq", "{}s"),
    "W": ("Mean time in the system, W", "{}s"),
    "Lq": ("Mean number waiting, Lq", ""),
    "L": ("Mean number present, L", ""),
    "servers_seen": ("Most servers seen busy at once", ""),
}
_ROWS_SHOWN = 20
_WIDTH = 100


def unit_of(log: Analysis) -> str:
    """The unit of time, in the singular."""
    return (log.unit or "time units").removesuffix("s")


def measures(log: Analysis) -> Table:
    """What was measured."""
    rows = [
        [label, value, unit.format(unit_of(log)), log.cautions.get(name, "")]
        for name, (label, unit) in MEASURES.items()
        if (value := getattr(log, name)) is not None
    ]
    header = ["Measure", "Value", "Unit", "Caution"][: 3 + any(row[3] for row in rows)]
    return Table(header, [row[: len(header)] for row in rows])


def waits(log: Analysis) -> Table | None:
    """The predicted waits beside the measured one, with a column for each number of servers."""
    if not (predictions := log.what_if):
        return None
    measured = "-" if log.Wq is None else format_number(log.Wq)
    if log.Wq_interval:
        measured += " (95%: {} to {})".format(*(format_number(x, 3) for x in log.Wq_interval))
    labels = {
        "replay": "Replay of the log",
        "MMc": "M/M/c",
        "MGc": "M/G/c (general service)",
        "GGc": "G/G/c (general arrivals too)",
    }
    rows: list[list[object]] = [
        ["Measured", *(measured if each.servers == log.servers else "-" for each in predictions)]
    ]
    for name, label in labels.items():
        rows.append([label])
        for each in predictions:
            missing = "overloaded" if each.utilization else "-"
            rows[-1].append(missing if getattr(each, name) is None else getattr(each, name))
    loads = (f"{each.utilization:.0%}" if each.utilization else "-" for each in predictions)
    header = [
        f"{each.servers} server{'s' * (each.servers > 1)}{' (now)' * (each.servers == log.servers)}"
        for each in predictions
    ]
    return Table([f"Mean wait, in {unit_of(log)}s", *header], [*rows, ["Utilization", *loads]])


def checks(log: Analysis) -> Table:
    """The assumptions, with their answers."""
    return Table(["Check", "Answer", "Evidence"], list(log.checks.values()))


def listed(problems: list[Problem]) -> Table:
    """Rows of the file, with their sheets if it has several."""
    if any(problem.sheet for problem in problems):
        return Table(["Sheet", "Line", "Reason"], [(p.sheet, p.line, p.reason) for p in problems])
    return Table(["Line", "Reason"], [problem[:2] for problem in problems])


def reading_notes(log: Analysis) -> list[str]:
    """How the file was read."""
    used = ", ".join(f"{role} = {quoted(name)}" for role, name in log.columns.items())
    return [f"Columns: {used}. Unused: {listing(log.unused, 40) or 'none'}.", *log.notes]


def _row_lists(log: Analysis) -> dict[str, list[str]]:
    lists = {}
    for title, rows in (("Kept, but check", log.suspects), ("Left out", log.problems)):
        if rows:
            lists[title] = [str(row) for row in rows[:_ROWS_SHOWN]]
        if (more := len(rows) - _ROWS_SHOWN) > 0:
            lists[title].append(f"and {more:,} more: see --json, --report or log.problems")
    return lists


def _wrapped(text: str, indent: str = "") -> str:
    if text.startswith("  "):  # A command, to be pasted.
        return text
    return textwrap.fill(text, _WIDTH, initial_indent=indent, subsequent_indent=indent)


def as_text(log: Analysis) -> str:
    """The summary that the command prints."""
    answers = [
        f"{check.question} {check.answer.capitalize()}.\n{_wrapped(check.evidence, '    ')}"
        for check in log.checks.values()
    ]
    parts = [
        "\n".join(map(_wrapped, reading_notes(log))),
        repr(measures(log)),
        "\n".join(answers),
        *([repr(table)] if (table := waits(log)) else []),
        _wrapped(verdict(log)),
        *("\n  ".join([f"{title}:", *rows]) for title, rows in _row_lists(log).items()),
    ]
    return "\n\n".join(parts)


def paragraphs(sentences: list[str]) -> str:
    """Text as HTML. MathJax leaves it alone, whatever dollar signs the file had."""
    return "".join(
        f'<p class="tex2jax_ignore mathjax_ignore">{escape(text)}</p>' for text in sentences
    )


def as_html(log: Analysis) -> str:
    """The summary that a notebook shows."""
    tables = filter(None, [measures(log), checks(log), waits(log)])
    rows = [f"{title}: {'; '.join(rows)}" for title, rows in _row_lists(log).items()]
    remarks = paragraphs([verdict(log), *rows])
    return paragraphs(reading_notes(log)) + "".join(t._repr_html_() for t in tables) + remarks
