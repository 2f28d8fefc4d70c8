"""Everything that downloads have brought, and what the lecturer has said about it."""

import re
from collections import defaultdict
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from qtheory.grading import downloads, files
from qtheory.grading.console import say
from qtheory.grading.downloads import Origin
from qtheory.grading.roster import unfit_for_folder

_RECORD = "records/inbox.json"


@dataclass
class Inbox:
    """Paths are relative to the round's folder.

    ``received`` has the origin of each kept file, and ``sent_as`` its path in the download.
    ``chosen`` has, by student, the ``file`` to mark and the files that it was chosen ``among``.
    ``downloads`` has the digest of each download, in the order in which they were first given.
    The other fields are options of ``qtheory grade`` that hold until they are given again.
    """

    received: dict[str, Origin] = field(default_factory=dict)
    sent_as: dict[str, str] = field(default_factory=dict)
    chosen: dict[str, dict[str, Any]] = field(default_factory=dict)
    downloads: list[str] = field(default_factory=list)
    due: str = ""
    runs_code: bool = True
    gradebook: str = ""
    gradebook_column: str | None = None
    gradebook_encoding: str | None = None

    @classmethod
    def load(cls, folder: Path) -> "Inbox":
        """The inbox of the round in ``folder``."""
        stored = files.read_json(folder / _RECORD)
        try:
            received = {path: Origin(**each) for path, each in stored.pop("received", {}).items()}
            return cls(received, **stored)
        except (AttributeError, TypeError):
            raise files.damaged(folder / _RECORD) from None

    def save(self, folder: Path) -> None:
        """Store it, once there is anything to store."""
        if self != Inbox() or (folder / _RECORD).exists():
            files.write_json(folder / _RECORD, asdict(self))

    def receive(self, download: Path, folder: Path) -> None:
        """Keep each attempt in a folder named by its content, so that none replaces another."""
        if folder.resolve().is_relative_to(download.resolve()):
            raise ValueError(f"{download} holds the round itself. Name the download alone.")
        before = len(self.received)
        with downloads.opened(download) as readers:
            origins = downloads.origins(readers)
            digests = {path: files.digest(readers[path]()) for path in origins}
            number = self._number(
                files.file_digest(download) if download.is_file() else files.digest(digests)
            )
            attempts = defaultdict(list)
            for path, origin in origins.items():
                attempts[origin.system, origin.account, origin.attempt].append(path)
            for key, paths in attempts.items():
                contents = [(origins[p].name, digests[p]) for p in paths]
                home = f"{_fit(key[1] or key[2])[:40]}-{files.digest([key, sorted(contents)])[:8]}"
                taken: set[str] = set()
                for path in sorted(paths):
                    name = "/".join(map(_fit, origins[path].name.split("/")))
                    while name.casefold() in taken:
                        name = f"another-{name}"
                    taken.add(name.casefold())
                    self._keep(
                        f"received/{home}/{name}", path, replace(origins[path], download=number)
                    )
                    files.write(folder / "received" / home / name, readers[path]())
        if not origins:
            raise ValueError(f"{download} has no submissions in it.")
        system = max(origin.system for origin in origins.values()) or "no course system"
        new = len(self.received) - before
        say(f"{download.name} is from {system}. Files: {len(origins)}, of which {new} new.")

    def _number(self, digest: str) -> int:
        """A download's place in the order, which reading it again does not change."""
        if digest not in self.downloads:
            self.downloads.append(digest)
        return self.downloads.index(digest) + 1

    def _keep(self, kept: str, path: str, origin: Origin) -> None:
        # The same file may be sent again, and an older download may be read after a newer one.
        known = self.received.get(kept, origin)
        if (known.order, known.download) <= (origin.order, origin.download):
            self.received[kept], self.sent_as[kept] = origin, path


def _fit(name: str) -> str:
    """A name that any file system takes, with the same ending."""
    if not unfit_for_folder(name):
        return name
    return "file-" + re.sub(r"[^\w.-]", "-", name, flags=re.ASCII)[-60:].rstrip(".")
