"""``qtheory assign``: give each student their own numbers."""

import argparse
from pathlib import Path
from typing import Any

from qtheory.cli.extras import require_extra


def add_parser(subparsers: Any) -> None:
    """Register ``assign``."""
    parser = subparsers.add_parser(
        "assign",
        help="issue an assignment, with each student's own numbers",
        description="Write DIR/handout.html for the whole class, a notebook for each student in "
        "DIR/release, and its worked key in DIR/solutions. "
        "Run it again to add students: those already there keep their numbers.",
    )
    parser.add_argument(
        "file",
        type=Path,
        metavar="FILE.yml",
        help="your assignment, or the name of one of the book's, such as markov-queues",
    )
    parser.add_argument(
        "--roster",
        type=Path,
        required=True,
        help="the class: a course system's export, or any CSV or XLSX",
    )
    parser.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="a folder for this assignment alone"
    )
    parser.add_argument(
        "--column",
        default="student",
        help="the roster's column of IDs (default: student, or a course system's own)",
    )
    parser.add_argument("--encoding", help="the roster's encoding, if it is ambiguous")
    add_accept(parser)
    parser.set_defaults(run=_assign)


def add_accept(parser: argparse.ArgumentParser) -> None:
    """Register the option that ``assign`` and ``grade`` share."""
    parser.add_argument(
        "--accept",
        action="append",
        default=[],
        metavar="QUESTION",
        help="mark by an exercise as it is today, and not as it was issued: Q2, or all",
    )


def _assign(arguments: argparse.Namespace) -> None:
    require_extra("grading")
    from qtheory.books.book import outside_package
    from qtheory.grading.assignment_file import find
    from qtheory.grading.issuing import issue
    from qtheory.grading.roster import read_roster

    outside_package(arguments.out, option="--out")
    source = find(arguments.file)
    column = None if arguments.column == "student" else arguments.column
    roster = read_roster(arguments.roster, column=column, encoding=arguments.encoding)
    issue(source, roster, arguments.out, accept=arguments.accept)
