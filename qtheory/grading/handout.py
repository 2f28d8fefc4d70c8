"""One page for a whole class to answer in, and the file that each student saves from it.

docs/handout.md describes both.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from qtheory.exercises import Choice
from qtheory.grading import files, sealing, standalone
from qtheory.grading.assignment import Part, Task
from qtheory.grading.saved_files import Fields
from qtheory.grading.typesetting import typeset

_KIND = "qtheory-answers"
_FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class AnswerFile:
    """What a student saved, as NAME-STUDENT.txt. They can edit it, so each field is their word.

    Attributes
    ----------
    round_id, name
        As given to :func:`handout_html`.
    student
        The ID as ``tasks_by_student`` spelt it, however it was typed.
    saved_at
        In UTC, by the student's clock.
    answers
        The text for each label, exactly as typed, and "" if there is none. A choice is its
        letter, and a written answer is Markdown with LaTeX.
    working
        Markdown with LaTeX, for the labels that have any.
    shown
        For each label, the :func:`wording_digest` of the question when it was last answered.
    """

    round_id: str
    name: str
    student: str
    saved_at: datetime
    answers: dict[str, str]
    working: dict[str, str]
    shown: dict[str, str]


def handout_html(
    *,
    round_id: str,
    name: str,
    title: str,
    instructions: str,
    tasks_by_student: Mapping[str, Sequence[Task]],
) -> str:
    """The page, to be written as UTF-8. The same arguments, in any order, give the same text.

    Browsers keep work under ``round_id``, so it must differ between rounds, and stay the same when
    a round's handout is written again. Students can read it. ``instructions`` is Markdown.
    """
    shapes = standalone.Shapes()
    pages = {}
    # The order of the shapes must owe nothing to the roster's.
    for student in sorted(tasks_by_student, key=lambda id: files.digest([round_id, id])):
        tasks = tasks_by_student[student]
        blocks = [shapes.pack(standalone.compact(b)) for task in tasks for b in _blocks(task)]
        digests = [wording_digest(task, part) for task in tasks for part in task.parts]
        pages[student] = standalone.compact([student, blocks, digests])
    data = {
        "stamp": {"kind": _KIND, "format": _FORMAT, "round_id": round_id, "name": name},
        "shapes": shapes.table,
        "sealed": sealing.seal(pages, round_id=round_id),
    }
    return standalone.render("handout", data, title=title, instructions=typeset(instructions))


def wording_digest(task: Task, part: Part) -> str:
    """A fingerprint of what was asked: the story, the prompt and any options, with their numbers.

    Points, hints, headings and keys can change without changing it. Saved files hold it, so it
    must be the same in every release.
    """
    return files.digest([task.story, part.question.prompt, list(_options(part).values())])


def read_answer_file(data: bytes) -> AnswerFile | None:
    """The file that a student saved, or None if these bytes are some other kind of file.

    Raises ValueError if it is damaged or from a later release. The message is a sentence that
    does not name the file.
    """
    fields = Fields.of_file(data, kind=_KIND, newest_format=_FORMAT)
    if fields is None:
        return None
    return AnswerFile(
        round_id=fields.text("round_id"),
        name=fields.text("name"),
        student=fields.text("student"),
        saved_at=fields.time("saved_at"),
        answers=fields.texts("answers"),
        working=fields.texts("working"),
        shown=fields.texts("shown"),
    )


def _blocks(task: Task) -> Iterator[dict[str, object]]:
    """All that the page learns of a task."""
    yield {"heading": task.heading, "story": typeset(task.story), "hint": typeset(task.hint)}
    for part in task.parts:
        question = part.question
        yield {
            "label": part.label,
            "points": question.points,
            "prompt": typeset(question.prompt),
            "instruction": question.instruction,
            "isWritten": not question.is_self_checking,
            "options": [[letter, typeset(text)] for letter, text in _options(part).items()],
        }


def _options(part: Part) -> dict[str, str]:
    return part.question.lettered if isinstance(part.question, Choice) else {}
