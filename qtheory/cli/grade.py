"""``qtheory grade``: mark what the students have handed in."""

import argparse
import os
import signal
from contextlib import suppress
from dataclasses import fields
from datetime import datetime
from pathlib import Path
from typing import Any

from qtheory.cli.assign import add_accept
from qtheory.cli.extras import require_extra

_MAX_USUAL_JOBS = 4


def add_parser(subparsers: Any) -> None:
    """Register ``grade``."""
    parser = subparsers.add_parser(
        "grade",
        help="mark what was handed in, and write marks and feedback",
        description="Mark the answer files and notebooks of a download, and those in "
        "DIR/submitted/STUDENT. Write DIR/marks.csv, DIR/feedback and DIR/to-mark.html. A notebook "
        "is run with your rights, and in no sandbox.",
        epilog="--submissions, --gradebook, --due, --choose and --no-run are remembered.",
    )
    parser.add_argument("folder", type=Path, metavar="DIR", help="the --out of qtheory assign")
    several: dict[str, Any] = {"action": "append", "default": []}
    parser.add_argument(
        "--submissions",
        type=Path,
        metavar="ZIP_OR_FOLDER",
        help="a download from Canvas, Moodle, Blackboard, Brightspace or Gradescope",
        **several,
    )
    parser.add_argument(
        "--gradebook",
        type=Path,
        metavar="FILE",
        help="the system's export, which is written to DIR/upload with the marks filled in",
    )
    parser.add_argument(
        "--gradebook-column", metavar="NAME", help="its column, if not the assignment's title"
    )
    parser.add_argument(
        "--due", type=_deadline, metavar="TIME", help='report what came after "2026-10-05 17:00"'
    )
    parser.add_argument(
        "--choose", type=Path, metavar="FILE", help="mark this one of a student's files", **several
    )
    add_accept(parser)
    parser.add_argument(
        "--solutions",
        action="store_true",
        help="put answers and worked solutions in the feedback of those who have handed in",
    )
    parser.add_argument(
        "--withhold", metavar="STUDENT", help="with --solutions, give this student none", **several
    )
    parser.add_argument(
        "--run",
        dest="runs_code",
        action=argparse.BooleanOptionalAction,
        help="whether to run notebooks, or only read them (at first: run)",
    )
    parser.add_argument("--rerun", action="store_true", help="run even the unchanged notebooks")
    for name, unit, usual, meaning in (
        ("--timeout", "SECONDS", 30, "the time for one cell"),
        ("--memory", "MB", 2048, "the memory for one notebook"),
        ("--jobs", "N", min(os.cpu_count() or 1, _MAX_USUAL_JOBS), "notebooks to run at once"),
    ):
        help = f"{meaning} (default: {usual})"
        parser.add_argument(name, type=_positive, default=usual, metavar=unit, help=help)
    parser.add_argument(
        "--encoding", help="the encoding of by-hand.csv or the gradebook, if it is ambiguous"
    )
    parser.set_defaults(run=_grade)


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number above 0, not {text!r}")
    return int(text)


def _deadline(text: str) -> str:
    # A day alone could mean its start or its end.
    with suppress(ValueError):
        if ":" in text:
            return datetime.fromisoformat(text).isoformat()
    raise argparse.ArgumentTypeError(f'must be like "2026-10-05 17:00", not {text!r}')


def _grade(arguments: argparse.Namespace) -> None:
    require_extra("grading")
    from qtheory.grading.collecting import Options, grade

    # Being told to stop is handled like Ctrl-C, which ends the kernels and their children.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        given = {field.name: getattr(arguments, field.name) for field in fields(Options)}
        grade(arguments.folder, Options(**given))
    finally:
        signal.signal(signal.SIGTERM, before)
