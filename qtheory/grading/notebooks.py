"""The notebook that a student gets, and its worked key."""

import json
import re
from collections.abc import Iterator
from typing import Any

import nbformat
from nbformat import NotebookNode, v4

from qtheory.exercises import Choice, Formula, Numeric, Question
from qtheory.exercises.markup import with_options
from qtheory.grading import files
from qtheory.grading.assignment import Assignment, Part, Task, parts_of, shown

ESSAY_STUB = "*Write your answer here.*"

_HOW_TO_ANSWER = """\
Run the next cell. Then, under each question, put your answer in place of `...` and run that cell.
It shows your answer, but not whether it is right.

| For | Write, for example |
|---|---|
| a number | `0.667`, `2/3` or a variable of yours; or, in quotes, `"66.7%"` or `"40 min"` |
| a formula | in quotes, `"lambda^2 / (2 mu)"`; or a SymPy expression |
| a choice | in quotes, `"B"` |
| a written answer | text and LaTeX in its Markdown cell (double-click it) |

Give three or more significant digits. Add as many cells of working as you like. The notebook will
be run from the top, so before you hand it in, choose *Restart Kernel and Run All Cells* and save.\
"""
_SETUP = """\
try:
    import qtheory as qt
    from qtheory.grading import read_back
except ImportError:  # Nothing here needs qtheory. Without it, an answer is only repeated.

    def read_back(answer, **form):
        print("No answer yet." if answer is ... else f"Your answer: {answer!r}")\
"""


def build(
    assignment: Assignment, student: str, tasks: list[Task], *, key: bool, round_id: str
) -> str:
    """The text of a notebook. Without ``key``, no answer or parameter ever enters it."""
    total = sum(part.question.points for part in parts_of(tasks))
    heading = f"# {assignment.title}" + ": worked key" * key
    owner = f"For **{_literal(student)}**, whose numbers these are. {_points(total)} in all."
    # The comment says whose notebook this is even after its metadata has been stripped.
    stamp = json.dumps([assignment.name, student], ensure_ascii=False)
    cells = [
        _text("title", heading, owner, assignment.instructions),
        _text("how-to-answer", _HOW_TO_ANSWER),
        _named(v4.new_code_cell(f"# Issued as {stamp}\n{_SETUP}"), "setup", editable=False),
    ]
    for position, task in enumerate(tasks, 1):
        cells += _task_cells(position, task, key)
    notebook = v4.new_notebook(cells=cells)
    notebook.metadata.update(
        kernelspec={"name": "python3", "display_name": "Python 3", "language": "python"},
        qtheory={
            "format": files.FORMAT,
            "assignment": assignment.name,
            "round": round_id,
            "student": student,
            "digest": files.digest([cell.source for cell in cells]),
        },
    )
    return str(nbformat.writes(notebook)) + "\n"


def is_as_issued(data: bytes) -> bool:
    """Whether nobody has changed the text of this notebook's cells."""
    try:
        notebook = json.loads(data)
        sources = ["".join(cell["source"]) for cell in notebook["cells"]]
        return bool(notebook["metadata"]["qtheory"]["digest"] == files.digest(sources))
    except (LookupError, TypeError, ValueError):
        return False


def opening(task: Task) -> str:
    """The text of an exercise's first cell."""
    return _joined(f"## {task.heading}", task.story, task.hint and f"*Hint.* {task.hint}")


def asking(part: Part) -> str:
    """The text of the cell that asks a question."""
    question = part.question
    label = f"**{part.label}** ({_points(question.points)})"
    return _joined(label, with_options(question, question.prompt))


def _task_cells(position: int, task: Task, key: bool) -> Iterator[NotebookNode]:
    yield _text(f"exercise-{position}", opening(task))
    for part in task.parts:
        yield _text(f"prompt-{part.label}", asking(part))
        if part.question.is_self_checking:
            cell = v4.new_code_cell(_answer_code(part, key))
        else:
            cell = v4.new_markdown_cell("See the worked solution below." if key else ESSAY_STUB)
        yield _named(cell, part.label, editable=True)
    if key:
        solution = task.solution or "None was given."
        yield _text(f"solution-{position}", "### Worked solution", solution)


def _answer_code(part: Part, key: bool) -> str:
    question = part.question
    form = "".join(f", {name}={_code(value)}" for name, value in _form(question).items())
    return (
        f"# {question.instruction}\n"
        f"{part.variable} = {_code(question.key) if key else '...'}\n"
        f"read_back({part.variable}{form})"
    )


def _form(question: Question) -> dict[str, Any]:
    if isinstance(question, Choice):
        return {"letters": "".join(question.lettered)}
    if isinstance(question, Formula):
        return {"symbols": list(question.symbols)}
    return {"unit": question.unit} if isinstance(question, Numeric) and question.unit else {}


def _code(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _text(id: str, *paragraphs: str) -> NotebookNode:
    return _named(v4.new_markdown_cell(_joined(*paragraphs)), id, editable=False)


def _joined(*paragraphs: str) -> str:
    return "\n\n".join(filter(None, paragraphs))


def _named(cell: NotebookNode, id: str, *, editable: bool) -> NotebookNode:
    cell.id = id
    cell.metadata.update(deletable=False, editable=editable)
    return cell


def _points(points: float) -> str:
    return f"{shown(points)} point{'s' * (points != 1)}"


def _literal(text: str) -> str:
    return re.sub(r"[_`\[\]$&~]", r"\\\g<0>", text)
