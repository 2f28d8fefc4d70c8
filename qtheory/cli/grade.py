"""``qtheory grade``: mark what the students have handed in."""

import argparse
import os
import signal
from pathlib import Path
from typing import Any

from qtheory.cli.extras import require_extra

_MAX_USUAL_JOBS = 4


def add_parser(subparsers: Any) -> None:
    """Register ``grade``."""
    parser = subparsers.add_parser(
        "grade",
        help="mark the submitted notebooks, and write marks and feedback",
        description="Mark DIR/submitted/STUDENT/*.ipynb, and write DIR/marks.csv and DIR/feedback. "
        "This runs the students' code with your rights. It is not a sandbox.",
    )
    parser.add_argument("folder", type=Path, metavar="DIR", help="the --out of qtheory assign")
    parser.add_argument(
        "--solutions", action="store_true", help="put answers and worked solutions in the feedback"
    )
    parser.add_argument("--rerun", action="store_true", help="run even the unchanged notebooks")
    for name, unit, usual, meaning in (
        ("--timeout", "SECONDS", 30, "the time for one cell"),
        ("--memory", "MB", 2048, "the memory for one notebook"),
        ("--jobs", "N", min(os.cpu_count() or 1, _MAX_USUAL_JOBS), "notebooks to run at once"),
    ):
        help = f"{meaning} (default: {usual})"
        parser.add_argument(name, type=_positive, default=usual, metavar=unit, help=help)
    parser.add_argument("--encoding", help="the encoding of by-hand.csv, if it is ambiguous")
    parser.set_defaults(run=_grade)


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number above 0, not {text!r}")
    return int(text)


def _grade(arguments: argparse.Namespace) -> None:
    require_extra("grading")
    from qtheory.grading.collecting import grade
    from qtheory.grading.results import Limits

    # Being told to stop is handled like Ctrl-C, which ends the kernels and their children.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        grade(
            arguments.folder,
            limits=Limits(arguments.timeout, arguments.memory),
            jobs=arguments.jobs,
            rerun=arguments.rerun,
            solutions=arguments.solutions,
            encoding=arguments.encoding,
        )
    finally:
        signal.signal(signal.SIGTERM, before)
