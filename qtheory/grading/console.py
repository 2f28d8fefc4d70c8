"""Progress and remarks for the terminal."""

import sys
from collections.abc import Iterable


def say(line: str) -> None:
    """Print a line that may quote a student, without control codes or an encoding error."""
    line = "".join(character if character.isprintable() else " " for character in line)
    encoding = sys.stdout.encoding or "utf-8"
    print(line.encode(encoding, "replace").decode(encoding), flush=True)


def listed(names: Iterable[str], most: int = 12) -> str:
    """Names for a message, cut short if there are many."""
    names = list(names)
    return ", ".join(names[:most]) + f" and {len(names) - most} more" * (len(names) > most)
