"""Write files so that a kill at any moment leaves the old one or the new one, whole."""

import hashlib
import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

#: The version of every stored format but the round's own. docs/grading.md describes them.
FORMAT = 1


def write(path: Path, content: str | bytes) -> None:
    """Replace ``path`` in one step, unless it has this content already."""
    data = content.encode() if isinstance(content, str) else content
    if path.is_file() and path.read_bytes() == data:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.unfinished")
    with draft.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    try:
        draft.replace(path)
    except PermissionError:
        draft.unlink()
        raise PermissionError(
            f"{path} cannot be replaced. If it is open in a spreadsheet, close it and run again."
        ) from None


def write_json(path: Path, content: dict[str, Any], version: int = FORMAT) -> None:
    """Store ``content`` with the format version."""
    write(path, json.dumps({"format": version, **content}, indent=1) + "\n")


def read_json(path: Path, newest: int = FORMAT) -> dict[str, Any]:
    """What :func:`write_json` stored, or nothing if there is no such file."""
    try:
        content = dict(json.loads(path.read_bytes()))
        version = int(content.pop("format"))
    except FileNotFoundError:
        return {}
    except (KeyError, TypeError, ValueError):
        raise damaged(path) from None
    require_known_format(version, path, newest)
    return content


def damaged(path: Path) -> ValueError:
    """The error for a record that cannot be read."""
    return ValueError(f"{path} is damaged. Restore it from a backup.")


def require_known_format(version: int, file: Path | str, newest: int = FORMAT) -> None:
    """Refuse a file from a later release, which this one might misread or overwrite."""
    if version > newest:
        raise ValueError(f"{file} has format {version}, which needs a newer qtheory.")


def digest(content: object) -> str:
    """A short fingerprint of bytes, or of anything that JSON can hold."""
    data = content if isinstance(content, bytes) else json.dumps(content, sort_keys=True).encode()
    return hashlib.sha256(data).hexdigest()[:16]


def back_up(path: Path) -> Path:
    """Keep a copy of a file that the lecturer has edited, in backups/ beside it."""
    data = path.read_bytes()
    copy = path.parent / "backups" / f"{path.stem}-{digest(data)[:8]}{path.suffix}"
    write(copy, data)
    return copy


def file_digest(path: Path) -> str:
    """The fingerprint of a file of any size."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def visible_files(folder: Path) -> list[Path]:
    """The files at any depth, less links, checkpoints and what an operating system leaves."""
    return [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file() and not path.is_symlink() and is_visible(path.relative_to(folder).parts)
    ]


def is_visible(parts: Iterable[str]) -> bool:
    """Whether a path with these parts is anything that a student meant to hand in."""
    return not any(part.startswith((".", "__")) for part in parts)
