"""What running each notebook gave, kept so that nothing is run twice."""

from dataclasses import asdict, dataclass
from pathlib import Path

from qtheory.grading import files
from qtheory.grading.files import visible_files
from qtheory.grading.submission import Notebook


@dataclass(frozen=True)
class Limits:
    """The time for one cell, and the memory for one notebook."""

    seconds: int
    megabytes: int


@dataclass(frozen=True)
class Run:
    """Each answer variable's last value (None if it cannot be an answer), and what went wrong."""

    answers: dict[str, str | None]
    incidents: list[str]


class StoredRun:
    """The place where the run of one student's notebook is kept."""

    def __init__(self, folder: Path, student: str, notebook: Notebook, limits: Limits) -> None:
        self._path = folder / "records" / "runs" / f"{student}.json"
        self._limits = asdict(limits)
        home = notebook.path.parent
        # By content, since the files' times change when the folder is copied.
        others = {p.relative_to(home).as_posix(): files.file_digest(p) for p in visible_files(home)}
        self._submission = files.digest([notebook.path.name, others])

    def load(self) -> Run | None:
        """The stored run, unless the files have changed, or it hit trouble under other limits."""
        try:
            stored = files.read_json(self._path)
            run = Run(stored["answers"], stored["incidents"])
            same_limits = stored["limits"] == self._limits or not run.incidents
            return run if stored["submission"] == self._submission and same_limits else None
        except (KeyError, ValueError):
            return None

    def save(self, run: Run) -> None:
        """Keep ``run``."""
        context = {"submission": self._submission, "limits": self._limits}
        files.write_json(self._path, context | asdict(run))
