"""The ``qtheory`` command.

Each subcommand has a module. Its ``add_parser(subparsers)`` registers a
parser and calls ``set_defaults(run=function)``. That function takes the parsed arguments, imports
what it needs, and returns an exit status or None. A ``ValueError`` or ``OSError`` that it raises
is shown as a message, not a traceback, as is the error of ``require_extra``.
"""

import argparse
import sys
from collections.abc import Sequence

from qtheory.cli import analyze, assign, book, grade
from qtheory.cli.extras import MissingExtraError

__all__ = ["main"]

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line ``argv`` (by default the process's own) and return its exit status."""
    arguments = _parser().parse_args(argv)
    try:
        return arguments.run(arguments) or 0
    except (MissingExtraError, OSError, ValueError) as error:
        print(f"qtheory: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="qtheory", description="Queueing theory, derived, computed and simulated."
    )
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in (analyze, assign, book, grade):
        command.add_parser(subparsers)
    return parser
