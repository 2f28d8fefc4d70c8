"""Find exercises: a book's by ID, and a lecturer's in a file."""

import re
import runpy
from collections.abc import Mapping
from os import PathLike, fspath
from typing import Any

from qtheory.books.book import current_book
from qtheory.books.content import Content
from qtheory.core.errors import blaming
from qtheory.exercises.spec import Exercise

_SHOWN = re.compile(r"""^exercise\(["']([\w-]+)["']\)""", re.MULTILINE)


def by_subject() -> dict[str, dict[str, Exercise]]:
    """All the exercises by ID, in order, for each file in book/exercises."""
    return {
        subject: defined_in(content, file)
        for content in reversed(current_book().content)
        for subject, file in content.modules("exercises").items()
    }


def locate(id: str) -> tuple[Content, str]:
    """Where an exercise is, and its file. Files that do not spell out its ID are run last."""
    if found := _search(id, spelt_out=True) or _search(id, spelt_out=False):
        return found
    import difflib  # Not at load: a page would wait for it.

    known = [each for exercises in by_subject().values() for each in exercises]
    near = " or ".join(map(repr, difflib.get_close_matches(id, known, cutoff=0.4)))
    raise ValueError(f"There is no exercise {id!r}." + (f" Did you mean {near}?" if near else ""))


def load(id: str) -> Exercise:
    """The book's exercise with this ID, such as "05-tool-crib"."""
    return defined_in(*locate(id))[id]


def is_in_book(exercise: Exercise) -> bool:
    """Whether :func:`load` gives this very exercise."""
    found = _search(exercise.id, spelt_out=True)
    return found is not None and defined_in(*found)[exercise.id] is exercise


def shown_on(page: str) -> list[str]:
    """The IDs that a page shows, in order."""
    source = current_book().source(page)
    return _SHOWN.findall(source.read_text("utf-8")) if source.is_file() else []


def heading(exercise: Exercise) -> str:
    """Such as "Exercise 5.1. The tool crib". One that no chapter shows has only its title."""
    book = current_book()
    for page in filter(book.chapter_number, book.pages if is_in_book(exercise) else []):
        if exercise.id in (ids := shown_on(page)):
            number = f"{book.chapter_number(page)}.{ids.index(exercise.id) + 1}"
            return f"Exercise {number}. {exercise.title}"
    return exercise.title


def load_file(path: str | PathLike[str]) -> dict[str, Exercise]:
    """Run a Python file of your own, and return the exercises that it defines by ID, in order."""
    found = _collect(runpy.run_path(fspath(path)))
    if not found:
        raise ValueError(f"{fspath(path)} defines no exercises. Each needs @define(...) above it.")
    return found


def files_naming(content: Content, id: str) -> list[str]:
    """The files of exercises in which an ID stands in quotes."""
    quoted = re.compile(f"""["']{re.escape(id)}["']""")
    files = content.modules("exercises").values()
    return [file for file in files if quoted.search(content.source(file))]


def defined_in(content: Content, file: str) -> dict[str, Exercise]:
    """Run a file, and return its exercises by ID, in order."""
    return _collect(vars(content.run(file)))


def _search(id: str, *, spelt_out: bool) -> tuple[Content, str] | None:
    for content in current_book().content:
        files = files_naming(content, id) if spelt_out else content.modules("exercises").values()
        found = [file for file in files if id in defined_in(content, file)]
        if len({defined_in(content, file)[id].build for file in found}) > 1:
            places = " and ".join(map(content.location, found))
            raise ValueError(f"Two exercises have the ID {id!r}, in {places}")
        if found:
            return content, found[0]
    return None


def _collect(namespace: Mapping[str, Any]) -> dict[str, Exercise]:
    found: dict[str, Exercise] = {}
    for value in namespace.values():
        if isinstance(value, Exercise) and found.setdefault(value.id, value) is not value:
            with blaming(value.build):
                raise ValueError(f"Two exercises have the ID {value.id!r}")
    return found
