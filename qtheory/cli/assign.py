"""``qtheory assign``: give each student a notebook with their own numbers."""

import argparse
from pathlib import Path
from typing import Any

from qtheory.cli.extras import require_extra


def add_parser(subparsers: Any) -> None:
    """Register ``assign``."""
    parser = subparsers.add_parser(
        "assign",
        help="issue an assignment, with each student's own numbers",
        description="Write DIR/release/STUDENT/NAME.ipynb, and its worked key in DIR/solutions. "
        "Run it again to add students: those already there keep their numbers.",
    )
    parser.add_argument(
        "file",
        type=Path,
        metavar="FILE.yml",
        help="your assignment, or the name of one of the book's, such as markov-queues",
    )
    parser.add_argument("--roster", type=Path, required=True, help="the class, as CSV or XLSX")
    parser.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="a folder for this assignment alone"
    )
    parser.add_argument(
        "--column", default="student", help="the roster's column of IDs (default: student)"
    )
    parser.add_argument("--encoding", help="the roster's encoding, if it is ambiguous")
    parser.set_defaults(run=_assign)


def _assign(arguments: argparse.Namespace) -> None:
    require_extra("grading")
    from qtheory.books.book import outside_package
    from qtheory.grading.assignment_file import find, read_assignment
    from qtheory.grading.roster import read_roster

    outside_package(arguments.out, option="--out")
    assignment = read_assignment(find(arguments.file))
    roster = read_roster(arguments.roster, column=arguments.column, encoding=arguments.encoding)

    # Only now, so that a slip in either file is reported before nbgrader has loaded.
    from qtheory.grading.issuing import issue

    issue(assignment, roster, arguments.out)
