"""``qtheory grade``: what came in, the checker's marks, people's marks, and what goes out."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from qtheory.grading import attempts, changes, files, issuing, markers, pages, upgrading
from qtheory.grading.assignment_file import read_assignment
from qtheory.grading.attempts import Pile
from qtheory.grading.by_hand import BY_HAND, ByHand
from qtheory.grading.console import listed, say
from qtheory.grading.gradebook import Gradebook
from qtheory.grading.inbox import Inbox
from qtheory.grading.judging import Judge
from qtheory.grading.ledger import ADJUSTMENT, Entry, Ledger
from qtheory.grading.marking import Script
from qtheory.grading.marks_sheet import MARKS, MarksSheet
from qtheory.grading.people import Directory
from qtheory.grading.results import Limits
from qtheory.grading.rounds import RECORD, Round
from qtheory.grading.spreadsheets import as_cell, student_in

Scripts = Mapping[str, Script]


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of ``qtheory grade``, whose help describes them."""

    submissions: Sequence[Path]
    gradebook: Path | None
    gradebook_column: str | None
    due: str | None
    choose: Sequence[Path]
    accept: Sequence[str]
    solutions: bool
    withhold: Sequence[str]
    runs_code: bool | None
    rerun: bool
    timeout: int
    memory: int
    jobs: int
    encoding: str | None


def grade(folder: Path, options: Options) -> None:
    """Mark the round in ``folder``."""
    round = upgrading.upgraded(Round.load(folder))
    inbox, ledger = Inbox.load(folder), Ledger(folder)
    withheld = {student_in("--withhold", s, Directory(round.people)) for s in options.withhold}
    gradebook = _gradebook(round, inbox, options)
    pile = _take_in(round, inbox, options)
    if options.accept:
        _compare_with_today(round, options.accept)

    judge = Judge(round, inbox, Limits(options.timeout, options.memory), options.rerun)
    scripts = judge.scripts(pile, options.jobs)
    for student, script in scripts.items():
        if gradebook and (lateness := gradebook.lateness(student)):
            script.notes.append(lateness)

    marks_sheet = MarksSheet(folder, scripts)
    by_hand = ByHand(round, scripts, ledger, marks_sheet.last_shown)
    _merge(round, scripts, ledger, marks_sheet, by_hand, options.encoding)

    marks_sheet.write(ledger, pile.strays)
    by_hand.write()
    markers.write_page(round, scripts, ledger)
    done = {student for student, script in scripts.items() if script.has_own_work}
    pages.write(round, scripts.values(), solved=done - withheld if options.solutions else ())
    say(f"Wrote {folder / MARKS} and the pages in {folder / 'feedback'}")
    if options.solutions and (without := [s for s in scripts if s not in done - withheld]):
        say(f"Solutions are withheld from those who may yet hand in: {listed(without)}")
    _write_uploads(round, scripts, pile, gradebook)
    _say_what_is_left(folder, scripts, pile)
    if not options.accept:  # Last, so that it is read.
        _compare_with_today(round, ())
    if gradebook and gradebook.guessed_column:
        say(
            f"WARNING: the column {gradebook.guessed_column!r} is a GUESS, as {gradebook.name} has "
            f"none called {round.assignment.title!r}. Import it only if that is this assignment's. "
            "Name the column with --gradebook-column."
        )


def _gradebook(round: Round, inbox: Inbox, options: Options) -> Gradebook | None:
    """The export given now or earlier, so that the one in upload/ is never out of date."""
    kept = round.folder / "records" / "gradebook"
    path = options.gradebook or (kept / inbox.gradebook if inbox.gradebook else None)
    if path is None:
        return None
    if options.gradebook_column or (options.gradebook and path.name != inbox.gradebook):
        inbox.gradebook_column = options.gradebook_column
    inbox.gradebook_encoding = options.encoding if options.gradebook else inbox.gradebook_encoding
    gradebook = Gradebook(
        path,
        round.people,
        list(dict.fromkeys([round.assignment.title, round.assignment.name])),
        column=inbox.gradebook_column,
        encoding=inbox.gradebook_encoding,
    )
    files.write(kept / path.name, gradebook.data)
    if inbox.gradebook not in ("", path.name):
        say(f"upload/{inbox.gradebook} is not kept up to date from here on. Use {path.name}.")
    inbox.gradebook = path.name
    for student, aliases in gradebook.people.items():
        round.people[student] = sorted({*round.people[student], *aliases})
    return gradebook


def _take_in(round: Round, inbox: Inbox, options: Options) -> Pile:
    for download in options.submissions:
        inbox.receive(download, round.folder)
    inbox.due = options.due or inbox.due
    inbox.runs_code = inbox.runs_code if options.runs_code is None else options.runs_code
    pile = attempts.gather(round, inbox)
    owners = {
        (round.folder / attempt.place).resolve(): (student, attempt.place)
        for student, own in pile.attempts.items()
        for attempt in own
        if attempt.work
    }
    for path in options.choose:
        if not (found := owners.get((round.folder / path).resolve()) or owners.get(path.resolve())):
            raise ValueError(f"--choose: {path} is no student's file of answers in {round.folder}.")
        student, place = found
        inbox.chosen[student] = {"file": place, "among": [a.place for a in pile.attempts[student]]}
    inbox.save(round.folder)
    return pile


def _compare_with_today(round: Round, accepted: Sequence[str]) -> None:
    """Report how the exercises have changed, in the lecturer's files or in the package."""
    today = round.assignment
    try:
        if round.source is None:
            raise ValueError("it was not found. Run qtheory assign again to say where it is.")
        if (found := read_assignment(round.source)).fingerprint != today.fingerprint:
            raise ValueError(f"{round.source} has another name, seed or list of exercises.")
        today = found
    except (OSError, ValueError) as error:
        say(f"Changes to the assignment's file cannot be seen: {error}")
    if changes.reconcile(round, today, accepted, mend=False):
        round.assignment = today
        files.back_up(round.folder / RECORD)
        round.save()
        issuing.write_papers(round)


def _merge(
    round: Round,
    scripts: Scripts,
    ledger: Ledger,
    marks_sheet: MarksSheet,
    by_hand: ByHand,
    encoding: str | None,
) -> None:
    """Add what people have marked to the ledger: all of it or, if a file has a fault, none."""
    for path in round.folder.glob("by-hand*.xlsx"):
        say(f"{path} is not read. Save it as CSV.")
    # Every sheet is compared with the same ledger, since none of them has seen another's edits.
    sheets = {MARKS: marks_sheet.edits(ledger, Directory(round.people), encoding)}
    for path in sorted(round.folder.glob("by-hand*.csv")):
        sheets[path.name] = by_hand.edits(path, encoding)
    for name, entries in sheets.items():
        _add(entries, name, ledger)
    for path in sorted(round.folder.glob("*.json")):
        if path.name != RECORD:
            _add(markers.edits(path, round, scripts, ledger) or [], path.name, ledger)
    ledger.save()
    for script in scripts.values():
        script.take_marks_from(ledger)


def _add(entries: list[Entry], source: str, ledger: Ledger) -> None:
    if entries:
        say(f"Marks and comments read from {source}: {len(entries)}")
    for entry in entries:
        earlier = ledger.history(entry.student, entry.question)[: entry.seen][-1:]
        if earlier and earlier[0].mark not in (None, entry.mark):
            change = f"{as_cell(earlier[0].mark)} to {as_cell(entry.mark) or 'no mark'}"
            say(f"  {entry.question} of {entry.student} goes from {change}")
        ledger.add(entry)


def _write_uploads(round: Round, scripts: Scripts, pile: Pile, gradebook: Gradebook | None) -> None:
    upload, name = round.folder / "upload", round.assignment.name
    held = [student for student, script in scripts.items() if script.is_held]
    if gradebook:
        final = {s: score for s in scripts if (score := scripts[s].final_score) is not None}
        out_of = next(iter(scripts.values())).max_score
        files.write(upload / gradebook.name, gradebook.filled(final, held, out_of))
        say(f"Wrote {upload / gradebook.name}, to import as the gradebook.")
    replies, left_out = {}, []
    for student, own in pile.attempts.items():
        if origins := [attempt.origin for attempt in own if attempt.origin.reply_to]:
            if student in held:
                left_out.append(student)
                continue
            latest = max(origins, key=lambda origin: (origin.order, origin.download))
            replies[latest.reply_to] = round.folder / "feedback" / student / f"{name}.html"
    if replies:
        with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
            for place, page in sorted(replies.items()):
                archive.writestr(zipfile.ZipInfo(place), page.read_bytes(), zipfile.ZIP_DEFLATED)
        files.write(upload / "feedback.zip", data.getvalue())
        say(f"Wrote {upload / 'feedback.zip'}, to upload as feedback.")
    else:
        (upload / "feedback.zip").unlink(missing_ok=True)
    if left_out:
        say(f"No feedback to upload while the score is held: {listed(left_out)}")


def _say_what_is_left(folder: Path, scripts: Scripts, pile: Pile) -> None:
    for name, status in pile.strays.items():
        say(f"Not marked: {name} ({status})")
    if pile.strays:
        say(f"To have such a file marked, copy it to {folder / 'submitted' / 'STUDENT'}")
    if remarked := sum(script.status != "ok" for script in scripts.values()) + len(pile.strays):
        say(f"Rows with a status to read: {remarked}")
    if doubtful := [student for student, script in scripts.items() if script.is_doubtful]:
        say(
            f"The file marked may not be the one to count, for {listed(doubtful)}. "
            f"Name one with --choose, or give an {ADJUSTMENT}, even of 0."
        )
    if waiting := sum(m.is_waiting for script in scripts.values() for m in script.marks.values()):
        say(
            f"Answers waiting for you: {waiting}. Mark them in {folder / markers.TO_MARK} or "
            f"{folder / BY_HAND}, and run this again."
        )
