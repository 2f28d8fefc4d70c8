"""A feedback page for each student, and a page of the answers that the lecturer has to mark.

A page is one file with no script, so that it can be emailed. Its mathematics is MathML.
"""

import operator
from functools import cache
from pathlib import Path

import jinja2

from qtheory.exercises import markup
from qtheory.grading import files
from qtheory.grading.assignment import shown
from qtheory.grading.marking import Script
from qtheory.grading.rounds import Round
from qtheory.grading.typesetting import typeset, written

TO_MARK = "to-mark.html"


def write(round: Round, scripts: list[Script], *, solutions: bool) -> None:
    """Write every page. Feedback has the right answers only with ``solutions``."""
    assignment = round.assignment
    for script in scripts:
        path = round.folder / "feedback" / script.student / f"{assignment.name}.html"
        _render("feedback.html", path, title=assignment.title, script=script, solutions=solutions)
    _render(TO_MARK, round.folder / TO_MARK, title=assignment.title, scripts=scripts, round=round)


def _render(template: str, path: Path, **context: object) -> None:
    page = _environment().get_template(template).render(format=files.FORMAT, **context)
    files.write(path, page.encode(errors="replace"))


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
    environment.filters["written"] = written
    environment.tests["holds"] = operator.contains
    return environment
