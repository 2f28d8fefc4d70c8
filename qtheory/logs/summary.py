"""A log's results as tables, for a terminal, a notebook and the report."""

import math
import textwrap
from collections.abc import Callable
from html import escape

import numpy as np

from qtheory.core.display import Table
from qtheory.logs import natural
from qtheory.logs.analysis import Analysis
from qtheory.logs.headline import headline
from qtheory.logs.options import listing, quoted
from qtheory.logs.problems import Problem
from qtheory.logs.verdict import obstacles, verdict

#: Each measure's attribute, its label, and how its unit is chosen.
MEASURES = {
    "customers": ("Customers served, with a sound row", None),
    "arrivals": ("Arrivals", None),
    "unserved": ("Not served", None),
    "spells": ("Spells of watching", None),
    "watched": ("Time watched", natural.length_unit),
    "arrival_rate": ("Arrival rate", natural.rate_unit),
    "mean_service": ("Mean service", natural.length_unit),
    "service_sd": ("Standard deviation of service", natural.length_unit),
    "service_scv": ("Variability of service (scv)", None),
    "Wq": ("Mean wait, Wq", natural.length_unit),
    "W": ("Mean time in the system, W", natural.length_unit),
    "Lq": ("Mean number waiting, Lq", None),
    "L": ("Mean number present, L", None),
    "servers_seen": ("Most servers seen busy at once", None),
}
_FORMULAS = {
    "MMc": "M/M/c",
    "MGc": "M/G/c (general service)",
    "GGc": "G/G/c (general arrivals too)",
}
_ROWS_SHOWN = 20
_WIDTH = 100


def measures(log: Analysis) -> Table:
    """What was measured."""
    rows = []
    for name, (label, choose_unit) in MEASURES.items():
        if (value := getattr(log, name)) is not None:
            factor, unit = choose_unit(value, log.unit) if choose_unit else (1, "")
            rows.append([label, value * factor, unit, log.cautions.get(name, "")])
    header = ["Measure", "Value", "Unit", "Caution"][: 3 + any(row[3] for row in rows)]
    return Table(header, [row[: len(header)] for row in rows])


def by_period(log: Analysis) -> Table | None:
    """The load and the waits of each period, and the servers that it needs."""
    periods = log.periods
    if len(periods) < 2:
        return None
    per, rate_unit = natural.rate_unit(max(each.rate or 0 for each in periods), log.unit)
    longest = max(each.Wq or each.one_more or 0 for each in periods)
    factor, unit = natural.length_unit(longest, log.unit)
    decimals = max(0, 2 - math.floor(math.log10(longest * factor))) if longest else 0

    def length(value: float) -> str:
        return f"{value * factor:.{decimals}f}"

    columns: dict[str, tuple[str, Callable[[float], str]]] = {
        "rate": (f"Arrivals {rate_unit}", lambda value: natural.figure(value * per)),
        "unserved": ("Unserved", "{:.0%}".format),
        "load": ("Load", "{:.1f}".format),
        "servers": ("Servers", str),
        "Wq": ("Mean wait", length),
        "one_more": ("With one more", length),
        "needed": ("Needed", str),
        "Wq_needed": ("Wait then", length),
    }
    cells = [
        each._asdict() | {"unserved": (each.unserved or 0) / each.arrivals} for each in periods
    ]
    if not any(each.unserved for each in periods):
        del columns["unserved"]
    shown = [name for name in columns if any(row[name] is not None for row in cells)]
    rows = [
        [row["label"], *("-" if row[n] is None else columns[n][1](row[n]) for n in shown)]
        for row in cells
    ]
    caption = f"Waits are in {unit}." if longest else ""
    return Table(["Arrived", *(columns[name][0] for name in shown)], rows, caption)


def period_notes(log: Analysis) -> list[str]:
    """How to read ``by_period``."""
    notes = []
    if log.services is not None:
        notes.append("The load is the number of servers that serving all who came would keep busy.")
    if log.replay and log.replay.reproduces and log.replay.shifts:
        notes.append("The servers are those seen at work; any who stood idle are not counted.")
    if log._adviser and log._adviser.closed.any():
        closed = ", ".join(np.array(log._periods.labels)[log._adviser.closed])
        notes.append(f"Nobody was serving from {closed}.")
    if not log._knows_all_arrivals:
        notes.append(
            "The table lacks the unserved whose arrival is not known, so it plans no staff."
        )
    if log.unserved and log.replay and log.replay.one_more is not None:
        notes.append('"With one more" leaves out the unserved, so it is a best case.')
    if log.target and log.periods[0].needed:
        notes.append(
            f'"Needed" is for a mean wait of at most {natural.length(log.target, log.unit)} (set '
            "another with --target), and counts servers at work, so add cover for breaks."
        )
        if log.unserved:
            notes.append("It provides for all who came, had they stayed for a usual service.")
    if len(days := log._periods.days) > 1:
        quiet, busy = np.quantile(days, [0.1, 0.9], method="nearest")
        if busy - quiet > max(quiet / 2, 4 * math.sqrt(busy + quiet)):
            notes.append(
                f"The days differ much: a quiet one had {quiet:,} arrivals and a busy one "
                f"{busy:,}. The table pools them, and may suit neither. Analyze each kind of day, "
                "such as weekdays and weekends, from a file of its own."
            )
    return [" ".join(notes)] if notes else []


def waits(log: Analysis) -> Table | None:
    """The what-if, if the replay has earned it; with the formulas, if a steady model fits."""
    if (replay := log.replay) is None or replay.one_more is None or log.servers is None:
        return None

    def length(value: float | None) -> str:
        return "-" if value is None else natural.length(value, log.unit)

    if replay.shifts:
        rows = [
            ["Measured", length(log.Wq), "-"],
            ["Replay", length(replay.Wq), length(replay.one_more)],
        ]
        return Table(["Mean wait", "Shifts as seen (now)", "One more server"], rows)
    predictions, is_steady = log.what_if, not obstacles(log)
    measured = length(log.Wq)
    if log.Wq_interval and is_steady:
        measured += f" (95%: {natural.between(*log.Wq_interval, log.unit)})"
    rows = [
        ["Measured", *(measured if each.servers == log.servers else "-" for each in predictions)],
        ["Replay", *(length(each.replay) for each in predictions)],
    ]
    for name, label in _FORMULAS.items() if is_steady else ():
        found = (getattr(each, name) for each in predictions)
        rows.append([label, *("overloaded" if wait is None else length(wait) for wait in found)])
    shares = (each.utilization for each in predictions)
    loads = ("-" if not share else "over 100%" if share > 1 else f"{share:.0%}" for share in shares)
    header = [
        natural.servers(each.servers) + " (now)" * (each.servers == log.servers)
        for each in predictions
    ]
    return Table(["Mean wait", *header], [*rows, ["Utilization", *loads]])


def causes(log: Analysis) -> list[str]:
    """Why there is no what-if."""
    return log.replay.causes if log.replay else []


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
    reasons = [textwrap.fill(f"- {cause}", _WIDTH, subsequent_indent="  ") for cause in causes(log)]
    parts = [
        "\n".join(map(_wrapped, reading_notes(log))),
        "\n".join(map(_wrapped, headline(log))),
        *(["\n".join(["Likely causes:", *reasons])] if reasons else []),
        *([repr(table)] if (table := waits(log)) else []),
        *(
            ["\n".join([repr(table), *map(_wrapped, period_notes(log))])]
            if log._varies and (table := by_period(log))
            else []
        ),
        repr(measures(log)),
        "\n".join(answers),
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
    periods = by_period(log) if log._varies else None
    rows = [f"{title}: {'; '.join(rows)}" for title, rows in _row_lists(log).items()]
    return "".join(
        [
            paragraphs([*reading_notes(log), *headline(log), *causes(log)]),
            *(table._repr_html_() for table in (waits(log), periods) if table),
            paragraphs(period_notes(log) if periods else []),
            *(table._repr_html_() for table in (measures(log), checks(log))),
            paragraphs([verdict(log), *rows]),
        ]
    )
