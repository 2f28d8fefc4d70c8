"""Read a course system's download of submissions, and tell from each file's name whose it is."""

import re
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

import yaml

from qtheory.grading import files
from qtheory.grading.people import alias

MAX_BYTES = 2_000_000_000
MAX_FILES = 20_000

_CANVAS = re.compile(
    r"(?:(?P<who>.*?)_)??(?P<late>LATE_)?(?P<user>\d+)_"
    r"(?:(?P<file>\d+)_|(?=(?:text|link)\.html$))(?P<rest>.+)"
)
_MOODLE = re.compile(r"(?P<who>[^_]*)_(?P<user>\d+)_assignsubmission_[a-z]+(?:_(?P<rest>.*))?")
_BLACKBOARD = re.compile(
    r"(?P<who>.+?)_[^\W\d_]+_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<rest>.+)|\.txt)"
)
_BRIGHTSPACE = re.compile(
    r"(?P<user>\d+)-\d+ - (?P<who>.+?) ?- (?P<time>[^-]*\d{4}[^-]*\d[^-]*?)(?: - (?P<rest>.+))?"
)
_BRIGHTSPACE_TIME = re.compile(r"(.*\d{4}) (\d\d?)[:_]?(\d\d)\s?([AP]M)?", re.IGNORECASE)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_GRADESCOPE = "submission_metadata.yml"

Readers = dict[str, Callable[[], bytes]]


@dataclass(frozen=True, kw_only=True)
class Origin:
    """What a download says of one file.

    ``account`` is the sender, in the system's terms, and ``attempt`` is the same for files sent
    together. Of two files from one system, that with the greater ``order`` is the later; 0 says
    nothing. ``name`` is the student's own for the file, and ``reply_to`` is where the system takes
    feedback. A file that ``is_text_box`` is the system's, and has whatever the student typed there.
    ``download`` counts, from 1, to the last download that had the file.
    """

    system: str = ""
    account: str = ""
    aliases: list[str] = field(default_factory=list)
    attempt: str = ""
    name: str
    order: float = 0
    time: str = ""
    is_late: bool = False
    reply_to: str = ""
    is_text_box: bool = False
    download: int = 0


@contextmanager
def opened(download: Path) -> Iterator[Readers]:
    """A way to read each file of a zip or a folder, by its path. Nothing is unpacked."""
    if download.is_dir():
        paths = files.visible_files(download)
        _limit(download, [path.stat().st_size for path in paths])
        yield {path.relative_to(download).as_posix(): path.read_bytes for path in paths}
        return
    try:
        with zipfile.ZipFile(download) as archive:
            _limit(download, [member.file_size for member in archive.infolist()])
            members = {_path(download, member): member for member in archive.infolist()}
            yield {
                path: partial(archive.read, member)
                for path, member in members.items()
                if path and not member.is_dir() and files.is_visible(path.split("/"))
            }
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
        raise ValueError(f"{download} is not a whole zip ({error}). Download it again.") from None


def _limit(download: Path, sizes: list[int]) -> None:
    if sum(sizes) > MAX_BYTES or len(sizes) > MAX_FILES:
        raise ValueError(
            f"{download} is too large: it holds {len(sizes):,} files of {sum(sizes) // 10**6:,} MB "
            f"in all, and the limits are {MAX_FILES:,} and {MAX_BYTES // 10**6:,} MB."
        )


def _path(download: Path, member: zipfile.ZipInfo) -> str:
    name = member.filename.replace("\\", "/")
    if not member.flag_bits & 0x800:  # Many programs write UTF-8 without setting its flag.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    is_link = stat.S_ISLNK(member.external_attr >> 16)
    if is_link or ".." in name.split("/") or re.match(r"/|[A-Za-z]:/", name):
        raise ValueError(f"{download} is refused, as {name!r} in it leads outside the zip.")
    if member.flag_bits & 1:
        raise ValueError(f"{download} has a password. Unpack it, and name the folder.")
    return "/".join(part for part in name.split("/") if part not in ("", "."))


def origins(readers: Readers) -> dict[str, Origin]:
    """The origin of each file, less those that are the system's own."""
    if indexes := [path for path in readers if path.rpartition("/")[2] == _GRADESCOPE]:
        index = min(indexes, key=len)
        return _gradescope(readers, index)
    # A download is from one system, so a student's name for a file cannot pass for another's.
    shapes = [
        {path: origin for path in readers if (origin := shape(path, readers))}
        for shape in (_moodle, _brightspace, _blackboard, _canvas)
    ]
    found = max(shapes, key=len)
    rest = [p for p in readers if p not in found and not (found and p.endswith("index.html"))]
    return {path: _plain(path) for path in rest} | {p: o for p, o in found.items() if o.name}


def _match(form: re.Pattern[str], path: str) -> tuple[dict[str, str], str] | None:
    """The fields of the first part of a path that has this form, and the name that follows."""
    parts = path.split("/")
    for position, part in enumerate(parts, 1):
        if found := form.fullmatch(part):
            name = "/".join(filter(None, [found["rest"], *parts[position:]]))
            return found.groupdict("") | {"part": part}, name
    return None


def _canvas(path: str, _: Readers) -> Origin | None:
    name = path.rpartition("/")[2]
    if not (found := _CANVAS.fullmatch(name)):
        return None
    return Origin(
        system="Canvas",
        account=found["user"],
        aliases=[alias("canvas", found["user"]), alias("name", found["who"] or "")],
        name=found["rest"],
        order=int(found["file"] or 0),
        is_late=bool(found["late"]) or found["who"] == "LATE",
        # Canvas reads the two numbers in the name, and the student's computer reads its ending.
        reply_to=f"{name}.html" if found["file"] else "",
    )


def _moodle(path: str, _: Readers) -> Origin | None:
    if not (found := _match(_MOODLE, path)):
        return None
    fields, name = found
    start = fields["part"].removesuffix(fields["rest"]) if fields["rest"] else f"{fields['part']}/"
    return Origin(
        system="Moodle",
        account=fields["user"],
        aliases=[alias("moodle", fields["user"]), alias("name", fields["who"])],
        name=name,
        reply_to=f"{start}feedback.html",
        is_text_box="_assignsubmission_onlinetext" in fields["part"] and name.endswith(".html"),
    )


def _blackboard(path: str, readers: Readers) -> Origin | None:
    if not (found := _BLACKBOARD.fullmatch(path.rpartition("/")[2])):
        return None
    # A title and a username may both have underscores. The attempt's note says where one ends.
    words = found["who"].split("_")
    usernames = ["_".join(words[start:]) for start in range(1, len(words))]
    note_path = path.removesuffix(f"_{found['rest']}") + ".txt" if found["rest"] else path
    if note := readers.get(note_path):
        heading = note().decode(errors="replace").partition("\n")[0].strip()
        usernames = [each for each in usernames if heading.endswith(f"({each})")] or usernames
    return Origin(
        system="Blackboard",
        account=found["who"],
        aliases=[alias("id", username) for username in usernames],
        attempt=found["time"],
        name=found["rest"] or "attempt-note.txt",
        is_text_box=not found["rest"],
        **_sent(lambda: datetime.strptime(found["time"], "%Y-%m-%d-%H-%M-%S")),
    )


def _brightspace(path: str, _: Readers) -> Origin | None:
    if not (found := _match(_BRIGHTSPACE, path)):
        return None
    fields, name = found
    names = fields["who"].split(" - ")  # Some sites put the student's number first.
    return Origin(
        system="Brightspace",
        account=fields["user"],
        aliases=[alias("name", names[-1]), *(alias("id", each) for each in names[:-1])],
        attempt=fields["time"],
        name=name,
        **_sent(lambda: _brightspace_time(fields["time"])),
    )


def _brightspace_time(text: str) -> datetime:
    """As in "Sep 24, 2024 926 PM" or "24 September 2024 2126"."""
    if not (found := _BRIGHTSPACE_TIME.fullmatch(text)):
        raise ValueError(text)
    day, year = map(int, re.findall(r"\d+", found[1]))
    [month] = re.findall(r"[a-z]+", found[1].lower())
    hour = int(found[2]) % 12 + 12 * (found[4].upper() == "PM") if found[4] else int(found[2])
    return datetime(year, _MONTHS.index(month[:3]) + 1, day, hour, int(found[3]))


def _gradescope(readers: Readers, index: str) -> dict[str, Origin]:
    root, found = index.removesuffix(_GRADESCOPE), {}
    try:
        # Every value stays text, or 0071234 would be read as an octal number.
        submissions = dict(yaml.load(readers[index](), yaml.BaseLoader))
        for path in [path for path in readers if path != index]:
            folder, _, name = path.removeprefix(root).partition("/")
            about = submissions.get(folder)
            found[path] = _submission(about, folder, name or folder) if about else _plain(path)
    except (yaml.YAMLError, AttributeError, LookupError, TypeError, ValueError):
        raise ValueError(f"{index} is damaged. Export the submissions again.") from None
    return found


def _submission(about: dict[str, Any], folder: str, name: str) -> Origin:
    senders = about[":submitters"]
    kinds = {":sid": "id", ":email": "id", ":name": "name"}
    time = re.sub(r" (?=[-+Z])", "", about.get(":created_at", ""))
    return Origin(
        system="Gradescope",
        account=" ".join(each.get(":email") or each.get(":name", "") for each in senders),
        aliases=[alias(kinds[k], each[k]) for each in senders for k in kinds if each.get(k)],
        attempt=folder,
        name=name,
        **_sent(lambda: datetime.fromisoformat(time)),
    )


def _plain(path: str) -> Origin:
    """A file that no system has named. A folder may bear its student's ID."""
    *folders, name = path.split("/")
    aliases = [alias("id", folder) for folder in folders]
    return Origin(aliases=aliases, attempt="/".join(folders) or name, name=name)


def _sent(read: Callable[[], datetime]) -> dict[str, Any]:
    """The fields for a time. One that cannot be read gives no order, and so is never guessed."""
    try:
        time = read()
        return {"time": time.isoformat(), "order": time.timestamp()}
    except (OverflowError, OSError, ValueError):
        return {}
