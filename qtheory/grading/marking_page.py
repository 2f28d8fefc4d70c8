"""The page on which people mark, and the file of marks that it saves.

docs/handout.md describes both.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime

from qtheory.grading import standalone
from qtheory.grading.saved_files import Fields
from qtheory.grading.typesetting import Attachments, typeset, written

_KIND = "qtheory-marks"
_FORMAT = 1
_PICTURE_BYTES = re.compile(r"(?<=;base64,)[A-Za-z0-9+/=]{100,}")


@dataclass(frozen=True, kw_only=True)
class Mark:
    """A person's latest word on an answer, or a student's adjustment, as already recorded.

    Pass one that was withdrawn too, with ``mark`` None, so that the page knows that it was merged.
    For an adjustment, ``comment`` is the reason. ``time`` is None if it is not known.
    """

    mark: float | None
    comment: str = ""
    marker: str = ""
    time: datetime | None = None


@dataclass(frozen=True, kw_only=True)
class Item:
    """One student's answer to one question. Pass every answer, so that any can be overruled.

    Attributes
    ----------
    label, heading
        Such as "Q2b" and its task's heading. Questions are listed in the order first met.
    story, prompt, solution
        Markdown, with this student's numbers. ``prompt`` includes any options
        (``markup.with_options``).
    key
        The right answer, as plain text.
    answer, is_written
        A written answer is rendered as Markdown with LaTeX. Any other is shown as typed.
    working, code
        What else the student wrote here: Markdown with LaTeX, and code, which is shown as typed.
    attachments
        The pictures that ``answer`` and ``working`` name, as a notebook's cell holds them.
    digest
        Any fingerprint of the answer. It comes back in :class:`Entry`, and an edit that a browser
        has kept is applied only while it and ``points`` are the same.
    machine_mark, verdict
        The checker's points, or None if it gave none, and its message.
    needs_person
        Why a person must look, as a sentence, or "". Such an item counts as still to mark until
        it has a mark that stands. Keep the sentence after that, and it stays in the short list.
    so_far, stands
        The recorded mark. With ``stands`` false (the answer or the points have changed, or two
        markers disagree) it is only quoted, and typing it again is an edit that confirms it.
    """

    student: str
    label: str
    heading: str = ""
    story: str = ""
    prompt: str
    points: float
    key: str = ""
    solution: str = ""
    answer: str
    is_written: bool = False
    working: str = ""
    code: str = ""
    attachments: Attachments = field(default_factory=dict)
    digest: str
    machine_mark: float | None = None
    verdict: str = ""
    needs_person: str = ""
    so_far: Mark | None = None
    stands: bool = True


@dataclass(frozen=True, kw_only=True)
class Student:
    """A student, in the order of marking. ``note`` is plain text, such as "2 hours late".

    A student has one adjustment, which a later one replaces, so that two markers who both enter
    a late penalty do not double it.
    """

    id: str
    name: str = ""
    note: str = ""
    adjustment: Mark | None = None


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One real edit. A marker's later files repeat it unchanged, so merge equal entries once.

    Attributes
    ----------
    label
        The question, or None for the student's adjustment.
    mark
        From 0 to ``out_of``; for an adjustment, the points to add, which may be negative. None
        means no mark by hand: it withdraws any earlier one, and there may still be a comment.
    out_of, digest
        The item's ``points`` and ``digest`` as the marker saw them. None and "" for an adjustment.
    comment
        For the student. An adjustment that has a mark always has one, which is its reason.
    marker, time
        Who made the edit (never blank), and when: in UTC, by their clock.
    replaces
        The recorded mark that the page showed. If the record has another marker's since, the
        two did not see each other's.
    """

    student: str
    label: str | None
    mark: float | None
    out_of: float | None
    comment: str
    marker: str
    time: datetime
    digest: str
    replaces: Mark | None = None


@dataclass(frozen=True, kw_only=True)
class MarksFile:
    """What a marker saved, as NAME-marks-MARKER-TIME.json. Check ``round_id`` before merging."""

    round_id: str
    saved_at: datetime
    entries: list[Entry]


def marking_html(
    *,
    round_id: str,
    title: str,
    items: Sequence[Item],
    students: Sequence[Student],
    name: str = "",
    how_to_merge: str = "Give the saved file to `qtheory grade`.",
) -> str:
    """The page, to be written as UTF-8. It holds keys and IDs, so it is for markers only.

    Browsers keep edits under ``round_id``. ``name`` starts the saved file's name, and
    ``how_to_merge`` is Markdown that tells the marker what to do with that file.
    """
    if strangers := {item.student for item in items} - {student.id for student in students}:
        raise ValueError(f"{min(strangers)!r} has an answer, but is not among the students.")
    if len({(item.student, item.label) for item in items}) < len(items):
        raise ValueError("A student has two answers to one question.")
    shapes = standalone.Shapes()
    data = {
        "stamp": {"kind": _KIND, "format": _FORMAT, "round_id": round_id},
        "name": name,
        "students": [
            {"id": s.id, "name": s.name, "note": s.note, "soFar": _mark_data(s.adjustment)}
            for s in students
        ],
        "items": [_item_data(item, shapes) for item in items],
        "shapes": shapes.table,
    }
    return standalone.render("marking", data, title=title, how_to_merge=typeset(how_to_merge))


def read_marks_file(data: bytes) -> MarksFile | None:
    """The file that a marker saved, or None if these bytes are some other kind of file.

    Raises ValueError if it is damaged or from a later release. The message is a sentence that
    does not name the file. Whether its students and labels exist is for the caller to check.
    """
    fields = Fields.of_file(data, kind=_KIND, newest_format=_FORMAT)
    if fields is None:
        return None
    return MarksFile(
        round_id=fields.text("round_id"),
        saved_at=fields.time("saved_at"),
        entries=[_entry(row) for row in fields.rows("entries")],
    )


def _item_data(item: Item, shapes: standalone.Shapes) -> dict[str, object]:
    def prose(text: str) -> dict[str, str] | None:
        typed = _PICTURE_BYTES.sub("…", text)
        return {"typed": typed, "html": written(text, item.attachments)} if text.strip() else None

    return {
        "student": item.student,
        "label": item.label,
        "heading": shapes.pack(item.heading),
        "story": shapes.pack(typeset(item.story)),
        "prompt": shapes.pack(typeset(item.prompt)),
        "solution": shapes.pack(typeset(item.solution)),
        "points": item.points,
        "key": item.key,
        "answer": prose(item.answer) if item.is_written else {"typed": item.answer},
        "working": prose(item.working),
        "code": item.code,
        "digest": item.digest,
        "machineMark": item.machine_mark,
        "verdict": item.verdict,
        "needsPerson": item.needs_person,
        "soFar": _mark_data(item.so_far),
        "stands": item.stands,
    }


def _mark_data(mark: Mark | None) -> dict[str, object] | None:
    if mark is None:
        return None
    time = mark.time and mark.time.astimezone(UTC).isoformat()
    return {"mark": mark.mark, "comment": mark.comment, "marker": mark.marker, "time": time}


def _entry(row: Fields) -> Entry:
    label = None if row.is_null("label") else row.text("label")
    mark = None if row.is_null("mark") else row.number("mark")
    out_of = None if label is None else row.number("out_of")
    if mark is not None and out_of is not None and not 0 <= mark <= out_of:
        raise row.fault("mark", f"is {mark:g}, which is not from 0 to {out_of:g}")
    return Entry(
        student=row.text("student"),
        label=label,
        mark=mark,
        out_of=out_of,
        comment=row.text("comment", may_be_blank=label is not None or mark is None),
        marker=row.text("marker"),
        time=row.time("time"),
        digest=row.text("digest", may_be_blank=True),
        replaces=None if row.is_null("replaces") else _mark(row.inner("replaces")),
    )


def _mark(fields: Fields) -> Mark:
    return Mark(
        mark=None if fields.is_null("mark") else fields.number("mark"),
        comment=fields.text("comment", may_be_blank=True),
        marker=fields.text("marker", may_be_blank=True),
        time=None if fields.is_null("time") else fields.time("time"),
    )
