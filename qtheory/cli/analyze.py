"""``qtheory analyze``: measure a queue from its log."""

import argparse
import inspect
import io
import json
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from qtheory.cli.extras import require_extra
from qtheory.logs import read_log
from qtheory.logs.options import CHOICES, ROLES, flag


def add_parser(subparsers: Any) -> None:
    """Register ``analyze``."""
    parser = subparsers.add_parser(
        "analyze",
        help="measure a queue from its log, check the models and predict waits",
        description="Measure a queue from its log. Obvious column names need no options.",
    )
    parser.add_argument("file", type=Path, help="a CSV, TSV or XLSX file, a row for each customer")
    parser.add_argument("--json", action="store_true", help="print JSON instead of the summary")
    parser.add_argument(
        "--report", type=Path, metavar="FILE.html", help="also write a page with the plots"
    )
    parser.add_argument(
        "--servers", type=int, metavar="N", help="how many there are (default: inferred)"
    )
    parser.add_argument(
        "--target",
        type=float,
        metavar="TIME",
        help="the mean wait to find the servers for (seconds, or the file's own unit)",
    )
    parser.add_argument(
        "--gap",
        type=float,
        metavar="TIME",
        help="a longer pause was not watched (seconds, or the file's own unit; inf for none)",
    )
    rows = parser.add_argument_group("rows")
    rows.add_argument("--hours", metavar="9-12", help="keep the arrivals in these hours of the day")
    for option, meaning in (("--sheet", "a sheet to read"), ("--served", "an outcome of service")):
        rows.add_argument(option, action="append", metavar="NAME", help=f"{meaning}; repeatable")
    columns = parser.add_argument_group("columns", 'Each takes the name of one, or "" for none.')
    for role, meaning in ROLES.items():
        columns.add_argument(flag(role), metavar="COL", help=meaning)
    doubts = parser.add_argument_group("for files that can be read in several ways")
    for option, (values, meaning) in CHOICES.items():
        doubts.add_argument(flag(option), choices=values, help=meaning)
    doubts.add_argument("--encoding", help="the text encoding, such as cp1252")
    parser.set_defaults(run=_within_memory)


def _within_memory(arguments: argparse.Namespace) -> None:
    with suppress(MemoryError):  # Leaving the block frees what was read.
        return _analyze(arguments)
    raise ValueError(
        f"{arguments.file.name}: there is not enough memory. Close other programs, or split the "
        "file into shorter periods."
    )


def _analyze(arguments: argparse.Namespace) -> None:
    require_extra("logs")
    report = arguments.report
    if report and report.exists() and report.samefile(arguments.file):
        raise ValueError("the report would overwrite the log. Give it another name.")
    _, *options = inspect.signature(read_log).parameters
    log = read_log(arguments.file, **{name: getattr(arguments, name) for name in options})
    if arguments.target is not None:
        log.target = arguments.target
    if report:
        import matplotlib as mpl

        from qtheory.plotting.style import STYLE

        with mpl.rc_context(STYLE):
            log.write_report(report)
        print(f"Wrote {report}", file=sys.stderr)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A pipe on Windows is not UTF-8.
    print(json.dumps(log.to_dict(), allow_nan=False) if arguments.json else log)
