"""The marking page as a way to add to the ledger: what it is given, and what it gives back."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from pathlib import Path

from qtheory.exercises.markup import with_options
from qtheory.grading import files, marking_page
from qtheory.grading.assignment import shown
from qtheory.grading.ledger import ADJUSTMENT, Entry, Ledger, Standing
from qtheory.grading.marking import Mark, Script
from qtheory.grading.rounds import Round

TO_MARK = "to-mark.html"

_HOW_TO_MERGE = "Put the saved file beside `marks.csv`, and run `qtheory grade` again."


def write_page(round: Round, scripts: Mapping[str, Script], ledger: Ledger) -> None:
    """Write the page, with every answer that was handed in."""
    students = [
        marking_page.Student(
            id=student,
            note="; ".join(script.remarks),
            adjustment=_so_far(script.adjustment, ledger.history(student, ADJUSTMENT)),
        )
        for student, script in scripts.items()
    ]
    page = marking_page.marking_html(
        round_id=round.id,
        name=round.assignment.name,
        title=round.assignment.title,
        items=[item for script in scripts.values() for item in _items(script, ledger)],
        students=students,
        how_to_merge=_HOW_TO_MERGE,
    )
    files.write(round.folder / TO_MARK, page.encode(errors="replace"))


def _items(script: Script, ledger: Ledger) -> Iterator[marking_page.Item]:
    for task in script.tasks:
        for part in task.parts:
            mark, question = script.marks[part.label], part.question
            if mark.verdict is None and not mark.given.marks:
                continue
            yield marking_page.Item(
                student=script.student,
                label=part.label,
                heading=task.heading,
                story=task.story,
                prompt=with_options(question, question.prompt),
                points=question.points,
                key=question.key,
                solution=task.solution,
                answer=mark.response.text,
                is_written=not question.is_self_checking,
                working=mark.response.working,
                code=mark.response.code,
                attachments=mark.response.attachments,
                digest=mark.digest,
                machine_mark=mark.by_machine,
                verdict=mark.verdict.message if mark.verdict and question.is_self_checking else "",
                needs_person=_why(mark),
                so_far=_so_far(mark.given, ledger.history(script.student, part.label)),
                stands=not mark.is_waiting,
            )


def _why(mark: Mark) -> str:
    if len(mark.given.marks) > 1:
        return f"Markers differ: {' and '.join(map(shown, mark.given.marks))}."
    if mark.changed_since_marked:
        if any(map(mark.is_same_answer, mark.given.answers)):
            return "The question or its key has changed since this was marked."
        return "The answer has changed since it was marked."
    if not mark.needs_a_person:
        return ""
    is_written = not mark.part.question.is_self_checking
    return "This is a written answer." if is_written else "The checker could not judge this."


def _so_far(given: Standing, history: list[Entry]) -> marking_page.Mark | None:
    if not history:
        return None
    time = datetime.fromisoformat(history[-1].time)
    return marking_page.Mark(
        mark=given.mark, comment=given.comment, marker=history[-1].marker, time=time
    )


def edits(
    path: Path, round: Round, scripts: Mapping[str, Script], ledger: Ledger
) -> list[Entry] | None:
    """What a saved file has that the ledger has not, or None if it is no file of marks."""
    try:
        saved = marking_page.read_marks_file(path.read_bytes())
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None
    if saved is None:
        return None
    if saved.round_id != round.id:
        raise ValueError(f"{path.name} has the marks of another assignment. Move it elsewhere.")
    entries = []
    for edit in saved.entries:
        label, script = edit.label or ADJUSTMENT, scripts.get(edit.student)
        if script is None or label not in (*script.marks, ADJUSTMENT):
            raise ValueError(f"{path.name}: this round has no {label} of {edit.student!r}.")
        history = ledger.history(edit.student, label)
        words = [(entry.marker, datetime.fromisoformat(entry.time)) for entry in history]
        if any(marker == edit.marker and time >= edit.time for marker, time in words):
            continue
        replaced = edit.replaces and (edit.replaces.marker, edit.replaces.time)
        entry = Entry(
            student=edit.student,
            question=label,
            mark=edit.mark,
            out_of=edit.out_of or 0,
            comment=edit.comment,
            answer=edit.digest if edit.label else script.situation,
            seen=max((n for n, word in enumerate(words, 1) if word == replaced), default=0),
            marker=edit.marker,
            time=edit.time.isoformat(),
        )
        entries.append(entry)
    return entries
