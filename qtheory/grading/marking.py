"""Judge one student's answers against the keys that were issued to that student."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from qtheory.exercises import Verdict
from qtheory.exercises.follow_through import check_parts
from qtheory.grading import files
from qtheory.grading.assignment import Part, Task, parts_of, shown
from qtheory.grading.ledger import ADJUSTMENT, Ledger, Standing, standing

DELETED = Verdict("refused", "The cell for this answer is not in the notebook.")
_BLANK = Verdict("blank", "No answer was given.")
_ONLY_WORKING = Verdict("unclear", "There is working, but nothing in the place for the answer.")


@dataclass(frozen=True)
class Response:
    """What a student gave for one question.

    ``value`` is what Python made of ``text``, if it was run. ``doubt`` takes the place of any
    verdict but "correct", where the text may not be what the student meant.
    """

    text: str = ""
    working: str = ""
    code: str = ""
    attachments: Mapping[str, Any] = field(default_factory=dict)
    value: str = ""
    doubt: Verdict | None = None


@dataclass
class Mark:
    """One question of one student. ``verdict`` is None if there was nothing to judge.

    ``revision`` counts the changes to the question or its key since it was issued.
    """

    part: Part
    revision: int = 0
    response: Response = field(default_factory=Response)
    verdict: Verdict | None = None
    given: Standing = field(default_factory=Standing)

    @property
    def digest(self) -> str:
        """What a person's mark is tied to: the answer, and the question's revision."""
        return self._revised(self._answer_digest)

    def _revised(self, digest: str) -> str:
        return f"{digest}_{self.revision}" if self.revision else digest

    def is_same_answer(self, digest: str) -> bool:
        """Whether a ``digest`` is of this answer, under any revision."""
        return digest.partition("_")[0] == self._answer_digest

    @property
    def _answer_digest(self) -> str:
        response = self.response
        code = "" if self.part.question.is_self_checking else response.code
        text = "\n\n".join(filter(None, [response.text or response.working, code]))
        return files.digest([text, response.attachments] if response.attachments else text)

    @property
    def changed_since_marked(self) -> bool:
        """Whether the person's mark was for another answer, question or key."""
        # Format 1 tied a mark to the value, and not to the text that gave it.
        value = self.response.value
        digests = {self.digest, self._revised(value and files.digest(value))}
        return bool(self.given.marks) and self.given.answers.isdisjoint(digests)

    @property
    def needs_a_person(self) -> bool:
        """Whether the answer is written, or could not be judged as it stands."""
        return self.verdict is not None and self.verdict.status in ("open", "unclear", "refused")

    @property
    def is_waiting(self) -> bool:
        """Whether a person has yet to decide."""
        return self.flag not in ("", "no answer")

    @property
    def by_machine(self) -> float | None:
        """The checker's mark, if it gave one."""
        if self.verdict is None or self.verdict.status == "open":
            return None
        return self.part.question.points * self.verdict.is_correct

    @property
    def score(self) -> float | None:
        """A person's mark, or else the checker's. None while there is neither, or two differ."""
        return self.given.mark if self.given.marks else self.by_machine

    @property
    def flag(self) -> str:
        """What the status should say of this question, if anything."""
        if len(self.given.marks) > 1:
            return "markers differ"
        if self.given.marks or self.verdict is None:
            return "changed since marked" * self.changed_since_marked
        if self.verdict is DELETED:
            return "cell deleted"
        flags = {"open": "to mark", "blank": "no answer", "correct": "", "wrong": ""}
        return flags.get(self.verdict.status, "to check")


@dataclass
class Script:
    """One student's work, as marked.

    ``notes`` say what happened to the files or in their run. ``passed_over`` are files that may
    be later than the one marked. ``revisions`` are those of the questions, by label.
    """

    student: str
    tasks: list[Task]
    revisions: Mapping[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    issued_to_another: str = ""
    passed_over: list[str] = field(default_factory=list)
    adjustment: Standing = field(default_factory=Standing)

    def __post_init__(self) -> None:
        self.marks = {
            part.label: Mark(part, self.revisions.get(part.label, 0))
            for part in parts_of(self.tasks)
        }

    def judge(self, responses: Mapping[str, Response]) -> None:
        """Mark every question, an exercise at a time, since a part may follow from another."""
        verdicts = {}
        for task in self.tasks:
            texts = [responses[part.label].text for part in task.parts]
            checked = check_parts([part.question for part in task.parts], texts)
            for part, verdict in zip(task.parts, checked, strict=True):
                verdicts[part.label] = _weighed(part, responses[part.label], verdict)
        for label, mark in self.marks.items():
            mark.response, mark.verdict = responses[label], verdicts[label]

    def take_marks_from(self, ledger: Ledger) -> None:
        """Lay people's marks over the checker's."""
        for label, mark in self.marks.items():
            mark.given = standing(ledger.history(self.student, label), mark.part.question.points)
        self.adjustment = standing(ledger.history(self.student, ADJUSTMENT), 0)

    @property
    def has_own_work(self) -> bool:
        """Whether answers to this student's own numbers have been marked."""
        return not self.issued_to_another and any(mark.verdict for mark in self.marks.values())

    @property
    def score(self) -> float | None:
        """The marks so far, adjusted. None, and never 0, if nothing could be marked."""
        scores = [*(mark.score for mark in self.marks.values()), self.adjustment.mark]
        given = [score for score in scores if score is not None]
        return max(0, sum(given)) if given else None

    @property
    def final_score(self) -> float | None:
        """The score, once nothing about it is left to decide."""
        marks = self.marks.values()
        if any(mark.is_waiting for mark in marks) or len(self.adjustment.marks) > 1:
            return None
        has_gaps = any(mark.score is None for mark in marks) and not self._is_vouched_for
        return None if self.is_doubtful or has_gaps else self.score

    @property
    def is_held(self) -> bool:
        """Whether there is a score, but something about it is left to decide."""
        return self.score is not None and self.final_score is None

    @property
    def situation(self) -> str:
        """The fingerprint of what is amiss with the files, which an adjustment is tied to."""
        faults = [] if any(mark.verdict for mark in self.marks.values()) else self.notes
        return files.digest([self.issued_to_another, self.passed_over, faults])

    @property
    def is_doubtful(self) -> bool:
        """Whether the file marked may not be the one that should count."""
        return bool(self.issued_to_another or self.passed_over) and not self._is_vouched_for

    @property
    def _is_vouched_for(self) -> bool:
        """An adjustment, even of 0, shows that a person has seen what is amiss."""
        return bool(self.adjustment.marks) and self.situation in self.adjustment.answers

    @property
    def max_score(self) -> float:
        """The points of the whole assignment."""
        return sum(mark.part.question.points for mark in self.marks.values())

    @property
    def remarks(self) -> list[str]:
        """What the lecturer should know of the files."""
        return [f"issued to someone else: {s}" for s in [self.issued_to_another] if s] + self.notes

    @property
    def status(self) -> str:
        """Everything that the lecturer should know, or "ok"."""
        flagged: dict[str, list[str]] = {}
        for label, mark in self.marks.items():
            if mark.flag:
                flagged.setdefault(mark.flag, []).append(label)
        if len(self.adjustment.marks) > 1:
            flagged.setdefault("markers differ", []).append(ADJUSTMENT)
        elif self.adjustment.mark is not None:
            flagged[f"adjusted by {shown(self.adjustment.mark)}"] = [self.adjustment.comment]
        questions = [f"{flag}: {' '.join(labels)}" for flag, labels in flagged.items()]
        return "; ".join([*self.remarks, *questions]) or "ok"


def _weighed(part: Part, response: Response, verdict: Verdict) -> Verdict:
    if response.doubt and not verdict.is_correct:
        return response.doubt
    if verdict.status != "blank":
        return verdict
    if not part.question.is_self_checking and (response.working or response.code):
        return part.question.check(response.working or response.code)
    return _ONLY_WORKING if response.working else _BLANK
