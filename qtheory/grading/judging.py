"""From each student's attempts to the checker's marks, running only the notebooks that are new."""

import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field, replace

from qtheory.exercises import Verdict
from qtheory.grading.attempts import Attempt, Pile, choose, chosen_by_hand, passed_over
from qtheory.grading.console import say
from qtheory.grading.handout import AnswerFile
from qtheory.grading.inbox import Inbox
from qtheory.grading.marking import Script
from qtheory.grading.results import Limits, Run, StoredRun
from qtheory.grading.rounds import Round
from qtheory.grading.submission import Notebook, Unusable

_REWORDED = Verdict("unclear", "The question was worded otherwise when this was answered.")


@dataclass(frozen=True)
class Judge:
    """Marks a round by machine. With ``rerun``, no stored run is used."""

    round: Round
    inbox: Inbox
    limits: Limits
    rerun: bool
    _stop: threading.Event = field(default_factory=threading.Event)

    def scripts(self, pile: Pile, jobs: int) -> dict[str, Script]:
        """Every student's script, in the roster's order."""
        scripts = {
            student: Script(student, tasks, self.round.revisions.get(student, {}))
            for student, tasks in self.round.papers.items()
        }
        with ThreadPoolExecutor(jobs) as pool:
            try:
                futures = {
                    pool.submit(self._mark, script, pile.attempts[student]): script
                    for student, script in scripts.items()
                }
                for done, future in enumerate(as_completed(futures), 1):
                    script = futures[future]
                    # Whatever one submission causes, the others are marked.
                    if isinstance(error := future.exception(), Unusable):
                        script.notes.append(str(error))
                    elif error:
                        script.notes.append(f"not marked: {type(error).__name__}: {error}")
                    if script.remarks or future.result():
                        news = "; ".join(script.remarks) or "run"
                        say(f"[{done}/{len(scripts)}] {script.student}: {news}")
            finally:
                self._stop.set()
                pool.shutdown(cancel_futures=True)
        return scripts

    def _mark(self, script: Script, attempts: list[Attempt]) -> bool:
        """Return whether a notebook was run."""
        student, marked = script.student, self._select(script, attempts)
        run, is_fresh = Run({}, []), False
        if isinstance(marked.work, Notebook):
            run, is_fresh = self._run(script, marked.work)
        script.notes += run.incidents
        responses = marked.responses(script.tasks, run.answers)
        if isinstance(marked.work, AnswerFile) and not script.issued_to_another:
            for label in sorted(self.round.reworded(student, marked.work.shown)):
                if responses[label].text and script.marks[label].part.question.is_self_checking:
                    responses[label] = replace(responses[label], doubt=_REWORDED)
                elif responses[label].text:
                    script.notes.append(f"answered in another wording: {label}")
        script.judge(responses)
        return is_fresh

    def _select(self, script: Script, attempts: list[Attempt]) -> Attempt:
        """The file to mark. The script is told of the others."""
        student = script.student
        marked = choose(student, attempts, script.tasks, self.inbox)
        script.issued_to_another = marked.issued_to_another(student)
        rivals = [a for a in attempts if a is not marked and (a.work or a.fault)]
        if rivals:
            script.notes.append(f"several files: marked {marked.place}")
            script.notes += [attempt.fault for attempt in rivals if attempt.fault]
        is_chosen = chosen_by_hand(student, attempts, self.inbox)
        doubts = [] if is_chosen else passed_over(student, marked, attempts)
        script.passed_over = [each.place for each in doubts]
        script.notes += [f"perhaps later, but not marked: {each.described}" for each in doubts]
        others = {a.origin.name: a for a in attempts if not (a.work or a.fault or a in doubts)}
        script.notes += [f"also handed in: {each.described}" for each in others.values()]
        script.notes += filter(None, [marked.lateness(self.inbox.due)])
        return marked

    def _run(self, script: Script, notebook: Notebook) -> tuple[Run, bool]:
        stored = StoredRun(self.round.folder, script.student, notebook, self.limits)
        if not self.rerun and (run := stored.load()):
            return run, False
        if not self.inbox.runs_code:
            return Run({}, ["notebook not run"]), False
        from qtheory.grading import running  # Jupyter's client is slow to load.

        parts = [mark.part for mark in script.marks.values()]
        variables = [part.variable for part in parts if part.question.is_self_checking]
        run = running.run(notebook, variables, self.limits, self._stop)
        if not self._stop.is_set():  # Being interrupted is no fault of the student's.
            stored.save(run)
        return run, True
