"""Seal each student's page under their ID. scripts/sealing.js opens it.

This keeps the roster out of sight, and no more: docs/handout.md says what it does not stop.
"""

import base64
import hashlib
import hmac
import json
import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping

_ITERATIONS = 10_000
_BLOCK_BYTES = 64


def forgiving(student: str) -> str:
    """An ID without its case, its spaces and any leading #.

    >>> forgiving(" #Ab 12")
    'ab12'
    """
    return "".join(unicodedata.normalize("NFKC", student).split()).lstrip("#").upper().lower()


def seal(pages: Mapping[str, str], *, round_id: str) -> dict[str, object]:
    """The students' pages, which are JSON, all of one length and in the order of their tags."""
    # The salt follows the content, so that two different pages never share a key.
    salt = hashlib.sha256(json.dumps([round_id, sorted(pages.items())]).encode()).hexdigest()[:32]
    plain = {
        password: (pages[student] if student is not None else "null").encode(errors="replace")
        for password, student in _passwords(pages).items()
    }
    length = max(map(len, plain.values()), default=0)
    sealed = (_sealed(password, page.ljust(length), salt) for password, page in plain.items())
    return {"salt": salt, "iterations": _ITERATIONS, "pages": dict(sorted(sealed))}


def _passwords(students: Collection[str]) -> dict[str, str | None]:
    """Whose page each password opens. None if it could be either of two students'."""
    uses = Counter(map(forgiving, students))
    passwords: dict[str, str | None] = {}
    for student in students:
        is_alone = uses[forgiving(student)] == 1
        passwords[f"loose:{forgiving(student)}"] = student if is_alone else None
        if not is_alone:
            exact = f"exact:{unicodedata.normalize('NFC', student).strip()}"
            if (other := passwords.setdefault(exact, student)) != student:
                raise ValueError(f"The IDs {other!r} and {student!r} are typed alike.")
    return passwords


def _sealed(password: str, page: bytes, salt: str) -> tuple[str, str]:
    key = hashlib.pbkdf2_hmac("sha256", password.encode(), salt.encode(), _ITERATIONS)
    counters = range(len(page) // _BLOCK_BYTES + 1)
    stream = b"".join(hmac.digest(key, str(n).encode(), "sha512") for n in counters)
    tag = hmac.digest(key, b"tag", "sha512")[:12]
    hidden = bytes(a ^ b for a, b in zip(page, stream, strict=False))
    return base64.b64encode(tag).decode(), base64.b64encode(hidden).decode()
