"""``qtheory assign``: draw each student's numbers once, and write what is handed out."""

from collections.abc import Collection
from pathlib import Path

from qtheory.grading import changes, files, notebooks, upgrading
from qtheory.grading.assignment import Assignment, Task, parts_of
from qtheory.grading.assignment_file import read_assignment
from qtheory.grading.console import listed, say
from qtheory.grading.handout import handout_html
from qtheory.grading.people import Directory, People, identity, without_names, without_zeros
from qtheory.grading.rounds import RECORD, Round

HANDOUT = "handout.html"


def issue(source: Path, roster: People, folder: Path, *, accept: Collection[str] = ()) -> None:
    """Start a round of the assignment in ``source``, or bring the one in ``folder`` up to date."""
    assignment = read_assignment(source)
    # Every exercise is built before anything is written, so a faulty one leaves no trace.
    sample = assignment.tasks(assignment.draw(identity(next(iter(roster)))))
    round = _continued(assignment, folder) or _started(assignment, folder)
    new = _enrol(round, roster)
    for student in new:
        round.students[student] = assignment.draw(identity(student))
    papers = {student: assignment.tasks(round.students[student]) for student in new}
    _require_one_shape([*round.papers.values(), sample, *papers.values()], folder)
    changes.reconcile(round, assignment, accept, mend=True)
    round.assignment = assignment
    round.papers |= papers
    round.note_source(source)
    round.save()
    write_papers(round)
    say(f"{assignment.name} is issued. Students: {len(round.papers)}, of whom {len(new)} new.")
    say(f"Hand out {folder / HANDOUT} to all, or each notebook in {folder / 'release'} to its own.")
    say(f"Keep the rest of {folder} to yourself.")


def write_papers(round: Round) -> None:
    """Write the handout, and each student's notebook and worked key."""
    assignment, updated = round.assignment, 0
    page = handout_html(
        round_id=round.id,
        name=assignment.name,
        title=assignment.title,
        instructions=assignment.instructions,
        tasks_by_student=round.papers,
    )
    files.write(round.folder / HANDOUT, page)
    for student, tasks in round.papers.items():
        (round.folder / "submitted" / student).mkdir(parents=True, exist_ok=True)
        for kind in ("release", "solutions"):
            text = notebooks.build(
                assignment, student, tasks, key=kind == "solutions", round_id=round.id
            )
            path = round.folder / kind / student / f"{assignment.name}.ipynb"
            if not path.exists():
                files.write(path, text)
            elif not notebooks.is_as_issued(before := path.read_bytes()):
                say(f"{path} has been edited, so it is left as it is. Delete it for a fresh one.")
            elif before != text.encode():
                files.write(path, text)
                updated += 1
    if updated:
        say(f"Notebooks updated: {updated}")


def _started(assignment: Assignment, folder: Path) -> Round:
    for name in ("release", "solutions", "feedback", "marks.csv", HANDOUT):
        if (folder / name).exists():
            raise ValueError(f"{folder} has {name} but no {RECORD}. Choose another --out.")
    return Round(folder, assignment)


def _continued(assignment: Assignment, folder: Path) -> Round | None:
    if not (folder / RECORD).exists():
        return None
    round = Round.load(folder)
    if round.assignment.name != assignment.name:
        raise ValueError(
            f"{folder} holds the assignment {round.assignment.name!r}. Give {assignment.name!r} a "
            "folder of its own with --out."
        )
    if round.assignment.fingerprint != assignment.fingerprint:
        raise ValueError(
            f"{folder} was issued with other exercises or another seed, which students may hold. "
            "Choose another --out or, if nothing has been handed out, delete that folder."
        )
    return upgrading.upgraded(round)


def _require_one_shape(papers: list[list[Task]], folder: Path) -> None:
    first, *others = ({part.label for part in parts_of(paper)} for paper in papers)
    if odd := sorted({label for labels in others for label in labels ^ first}):
        raise ValueError(
            f"{', '.join(odd)} would differ between students of {folder}. An exercise must keep "
            "the same questions for every student, and once issued."
        )


def _enrol(round: Round, roster: People) -> list[str]:
    """Learn what the roster calls each student, and return those who are new."""
    known = {identity(student): student for student in round.students}
    present = set(map(identity, roster))
    absent = {s: round.people[s] for s in round.students if identity(s) not in present}
    directory, new, renamed = Directory(absent), [], []
    for student, aliases in roster.items():
        # Another export, or another column of the same one, may have other IDs for the same people.
        same = directory.candidates(without_names(aliases))
        earlier = known.get(identity(student)) or (min(same) if len(same) == 1 else "")
        if identity(student) not in known and earlier not in absent:
            _refuse_lost_zeros(student, absent)
            new.append(earlier := student)
        elif identity(student) not in known:
            renamed.append(f"{student} is {earlier}")
        absent.pop(earlier, None)
        round.people[earlier] = sorted({*round.people.get(earlier, []), *aliases})
    if renamed:
        say(f"These keep the ID that they were issued to: {listed(renamed)}")
    if absent:
        say(f"Not on this roster, but kept: {listed(absent)}")
    return new


def _refuse_lost_zeros(student: str, absent: Collection[str]) -> None:
    for earlier in absent:
        if without_zeros(earlier) == without_zeros(student):
            raise ValueError(
                f"The roster has {student} where it had {earlier}. A spreadsheet may have changed "
                "the leading zeros: format the column as text."
            )
