"""A feedback page for each student.

A page is one file with no script, so that it can be emailed. Its mathematics is MathML.
"""

import re
from collections.abc import Collection, Iterable
from functools import cache
from pathlib import Path

import jinja2

from qtheory.exercises import markup
from qtheory.grading import files
from qtheory.grading.assignment import shown
from qtheory.grading.marking import Script
from qtheory.grading.rounds import Round
from qtheory.grading.typesetting import typeset, written


def write(round: Round, scripts: Iterable[Script], *, solved: Collection[str]) -> None:
    """Write every page. Only those of the students in ``solved`` have the right answers."""
    assignment, template = round.assignment, _environment().get_template("feedback.html")
    for script in scripts:
        page = template.render(
            format=files.FORMAT,
            title=assignment.title,
            script=script,
            solutions=script.student in solved,
        )
        path = round.folder / "feedback" / script.student / f"{assignment.name}.html"
        files.write(path, page.encode(errors="replace"))


def _for_student(note: str) -> str:
    """A note of the status as a sentence, without the round's folders and the command's options."""
    if note == "missing":
        return "Nothing was received."
    text = re.sub(r"(?<= )(?:(?:received|submitted)/[^/]+/|--choose )", "", note)
    return f"{text[0].upper()}{text[1:]}."


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"typeset": typeset, "points": shown, "asked": markup.with_options}
    environment.filters |= {"written": written, "for_student": _for_student}
    return environment
