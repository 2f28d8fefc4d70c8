"""Whose each file is, and which of a student's files is the one to mark."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

from qtheory.grading import contents, files
from qtheory.grading.assignment import Task, parts_of
from qtheory.grading.downloads import Origin
from qtheory.grading.handout import AnswerFile, read_answer_file
from qtheory.grading.inbox import Inbox
from qtheory.grading.marking import Response
from qtheory.grading.people import Directory, identity
from qtheory.grading.rounds import Round
from qtheory.grading.submission import MAX_BYTES, Notebook, Unusable, read_notebook

_EMPTY_BOX = "an attempt with no file"


@dataclass(frozen=True)
class Attempt:
    """A file that was handed in. It has ``work``, or a ``fault``, or is of no kind to mark.

    ``place`` is its path in the round's folder. ``kind`` may say what a file with neither is.
    """

    place: str
    origin: Origin
    work: Notebook | AnswerFile | None = None
    fault: str = ""
    kind: str = ""

    @property
    def described(self) -> str:
        """Where the marker will find it, and what it is."""
        return f"{self.place} ({self.kind})" if self.kind else self.place

    @property
    def batch(self) -> tuple[str, ...]:
        """What is the same for files that were handed in together."""
        return (*self.place.split("/")[:2], "late" * self.origin.is_late)

    @property
    def stamps(self) -> list[str]:
        """The IDs to which the file says it was issued."""
        if isinstance(self.work, Notebook):
            return self.work.students
        return [self.work.student] if self.work else []

    def issued_to_another(self, student: str) -> str:
        """Whom the file names, if not this student."""
        return next((who for who in self.stamps if identity(who) != identity(student)), "")

    def responses(self, tasks: list[Task], values: dict[str, str | None]) -> dict[str, Response]:
        """The answers by label. ``values`` are those that running a notebook gave."""
        if not isinstance(saved := self.work, AnswerFile):
            return saved.responses(tasks, values) if saved else {}
        return {
            label: Response(saved.answers.get(label, "").strip(), saved.working.get(label, ""))
            for label in (part.label for part in parts_of(tasks))
        }

    def lateness(self, due: str) -> str:
        """How late the system says that this was, or ""."""
        if not (due and self.origin.time):
            return "late" * self.origin.is_late
        sent, deadline = map(datetime.fromisoformat, (self.origin.time, due))
        if not (sent.tzinfo and deadline.tzinfo):  # Then both are by one clock.
            sent, deadline = sent.replace(tzinfo=None), deadline.replace(tzinfo=None)
        hours, minutes = divmod(-int((deadline - sent).total_seconds() // 60), 60)
        return f"late by {f'{hours} h ' * (hours > 0)}{minutes} min" * (sent > deadline)


@dataclass
class Pile:
    """Every file of a round, sorted. ``strays`` has a status for each name that is nobody's."""

    attempts: dict[str, list[Attempt]] = field(default_factory=lambda: defaultdict(list))
    strays: dict[str, str] = field(default_factory=dict)


def gather(round: Round, inbox: Inbox) -> Pile:
    """Sort what is in submitted/ by its folder, and what downloads brought by its sender."""
    pile, directory = Pile(), Directory(round.people)
    students = {identity(student): student for student in round.students}
    placed = set()
    for path in files.visible_files(round.folder / "submitted"):
        home, *rest = path.relative_to(round.folder / "submitted").parts
        if rest and (student := students.get(identity(home))):
            pile.attempts[student].append(_read(path, Origin(name="/".join(rest)), round))
            placed.add(files.file_digest(path))
        else:
            pile.strays[home] = "not on the roster" if rest else "in no student's folder"
    senders: dict[tuple[str, str], list[Attempt]] = defaultdict(list)
    for place, origin in inbox.received.items():
        # Of files that no system has named, only those in a student's folder belong together.
        folder = origin.attempt * bool(directory.candidates(origin.aliases))
        sender = origin.system, origin.account or folder or place
        senders[sender].append(_read(round.folder / place, origin, round))
    senders = {sender: _without_empty_boxes(sent) for sender, sent in senders.items()}
    owners = {sender: _owners(sent, directory) for sender, sent in senders.items()}
    claims = [(system, *found) for (system, _), found in owners.items() if system]
    for sender, sent in senders.items():
        found = owners[sender]
        if len(found) == 1 and claims.count((sender[0], *found)) <= 1:
            pile.attempts[found[0]] += sent
            continue
        for attempt in [each for each in sent if each.work] or sent:
            path = round.folder / attempt.place
            if not (path.is_file() and files.file_digest(path) in placed):
                pile.strays[inbox.sent_as[attempt.place]] = _why_stray(attempt, found)
    return pile


def _without_empty_boxes(sent: list[Attempt]) -> list[Attempt]:
    """An empty text box matters only where it is all that an attempt has."""
    filled = {each.batch for each in sent if each.kind != _EMPTY_BOX}
    return [each for each in sent if each.kind != _EMPTY_BOX or each.batch not in filled]


def _owners(sent: list[Attempt], directory: Directory) -> list[str]:
    """Who could have sent these. The ID inside only tells apart those whom the name fits."""
    named = directory.candidates({alias for each in sent for alias in each.origin.aliases})
    stamped = {s for each in sent for stamp in each.stamps if (s := directory.with_id(stamp))}
    if not named and not sent[0].origin.system:
        return sorted(stamped)
    return sorted(named & stamped or named)


def _why_stray(attempt: Attempt, owners: list[str]) -> str:
    why = "not on the roster"
    if owners:
        why = f"could be {' or '.join(owners)}" + ", but so could another sender" * (not owners[1:])
    inside = f"; the ID inside is {attempt.stamps[0]}" if attempt.stamps else ""
    return f"{why}{inside}; kept as {attempt.place}"


def _read(path: Path, origin: Origin, round: Round) -> Attempt:
    attempt, name = Attempt(path.relative_to(round.folder).as_posix(), origin), path.name
    is_notebook = ".ipynb" in name.lower()
    try:
        if path.stat().st_size > MAX_BYTES:
            fault = f"unreadable: {name} is over {MAX_BYTES // 10**6} MB" * is_notebook
            return replace(attempt, fault=fault)
        if is_notebook and not name.lower().endswith((".pdf", ".html", ".zip")):
            return replace(attempt, work=read_notebook(path, round.assignment.name, round.id))
        data = path.read_bytes()
        if origin.is_text_box:
            data = contents.typed_text(data).encode()
            attempt = replace(attempt, kind="typed into the text box" if data else _EMPTY_BOX)
        elif (kind := contents.kind_of(name, data)) or contents.is_packed(data):
            return replace(attempt, kind=kind)
        if (saved := read_answer_file(data)) and saved.round_id != round.id:
            raise Unusable(f"wrong assignment: {name} is from another handout, {saved.name[:100]}")
        return replace(attempt, work=saved)
    except OSError as error:
        return replace(attempt, fault=f"unreadable: {name} ({error.strerror})")
    except ValueError as error:
        return replace(attempt, fault=f"unreadable: {name} ({error})")
    except Unusable as fault:
        return replace(attempt, fault=str(fault))


def choose(student: str, attempts: list[Attempt], tasks: list[Task], inbox: Inbox) -> Attempt:
    """The file that the lecturer chose, or else the latest. Raises Unusable if there is none."""
    if not (usable := [attempt for attempt in attempts if attempt.work]):
        others = ", ".join(attempt.described for attempt in attempts[:3])
        faults = "; ".join(attempt.fault for attempt in attempts if attempt.fault)
        raise Unusable(faults or (f"missing: no answers, only {others}" if others else "missing"))
    if chosen := chosen_by_hand(student, attempts, inbox):
        return chosen
    own = [attempt for attempt in usable if not attempt.issued_to_another(student)] or usable
    latest = [a for a in own if not any(is_later(b, a) for b in own)] or own
    for attempt in sorted(latest, key=lambda each: -each.origin.download):
        if all(_covers(attempt, other, tasks) for other in latest if other is not attempt):
            return attempt
    places = " or ".join(attempt.place for attempt in latest)
    raise Unusable(f"several files, and none is known to be the latest: --choose {places}")


def chosen_by_hand(student: str, attempts: list[Attempt], inbox: Inbox) -> Attempt | None:
    """The lecturer's choice, which lapses when another file comes."""
    choice = inbox.chosen.get(student)
    if not choice or not {attempt.place for attempt in attempts} <= set(choice["among"]):
        return None
    return next((each for each in attempts if each.work and each.place == choice["file"]), None)


def is_later(a: Attempt, b: Attempt) -> bool:
    """Whether ``a`` is known to be later: by the system's word, or else by the student's clock."""
    if _are_ordered(a.origin, b.origin):
        return a.origin.order > b.origin.order
    if isinstance(a.work, AnswerFile) and isinstance(b.work, AnswerFile):
        return a.work.saved_at > b.work.saved_at
    return False


def passed_over(student: str, marked: Attempt, attempts: list[Attempt]) -> list[Attempt]:
    """The files that may be the student's last word, although ``marked`` is marked."""
    with_work = {each.batch for each in attempts if each.work}

    def may_be_last(each: Attempt) -> bool:
        if (each.fault or each.issued_to_another(student)) and not is_later(marked, each):
            return True
        if each.batch == marked.batch:
            return False
        if each.work:
            return is_later(each, marked) or _came_later(each.origin, marked.origin)
        # Beside a file of answers it is working, and that file's order is what counts.
        return each.batch not in with_work and not _came_later(marked.origin, each.origin)

    return [each for each in attempts if each is not marked and may_be_last(each)]


def _are_ordered(a: Origin, b: Origin) -> bool:
    return a.system == b.system and 0 not in (a.order, b.order) and a.order != b.order


def _came_later(a: Origin, b: Origin) -> bool:
    """By the system's word, or else by the order of the downloads."""
    if _are_ordered(a, b):
        return a.order > b.order
    return a.system == b.system and a.download > b.download > 0


def _covers(a: Attempt, b: Attempt, tasks: list[Task]) -> bool:
    """Whether nothing that is in ``b`` would be lost by marking ``a``."""
    ours, theirs = a.responses(tasks, {}), b.responses(tasks, {})
    given = {label: each for label, each in theirs.items() if each.text or each.working}
    if given and isinstance(b.work, Notebook):  # The same line may give another value.
        code = {cell.source for cell in a.work.cells} if isinstance(a.work, Notebook) else set()
        working = [c.source for c in b.work.cells if c.is_code and "answer_" not in c.source]
        if not code.issuperset(source for source in working if source.strip()):
            return False
    return all(
        each.text in ("", ours[label].text) and each.working in ("", ours[label].working)
        for label, each in given.items()
    )
