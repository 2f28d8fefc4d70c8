"""Read the JSON files that the handout and the marking page save, trusting nothing in them."""

import json
import math
import re
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Self

_HEAD_BYTES = 4000


@dataclass(frozen=True)
class Fields:
    """A JSON object. Each method gives one field, or a ValueError that names it."""

    values: dict[str, Any]
    place: str = ""

    @classmethod
    def of_file(cls, data: bytes, *, kind: str, newest_format: int) -> Self | None:
        """The file's fields, or None if it does not claim to be of this kind."""
        encoding = json.detect_encoding(data)
        try:
            values = json.loads(data.decode(encoding).strip(), object_pairs_hook=_without_repeats)
        except (RecursionError, ValueError) as error:
            head = data[:_HEAD_BYTES].decode(encoding, errors="replace")
            if re.search(rf'["“”]kind["“”]\s*:\s*["“”]{kind}', head):
                raise _damaged(f"it was cut short or edited ({error})") from None
            return None
        if not isinstance(values, dict) or values.get("kind") != kind:
            return None
        version = values.get("format")
        if type(version) is not int or version < 1:
            raise _damaged("it does not say which format it has")
        if version > newest_format:
            raise ValueError(f"The file has format {version}, which needs a newer qtheory.")
        return cls(values)

    def is_null(self, name: str) -> bool:
        """Whether the field is there, and null."""
        return self.values.get(name, "") is None

    def text(self, name: str, *, may_be_blank: bool = False) -> str:
        """Text that can be written as UTF-8."""
        value = self.values.get(name)
        if not isinstance(value, str):
            raise self.fault(name, "is missing, or is not text")
        if not (may_be_blank or value.strip()):
            raise self.fault(name, "is blank")
        return _well_formed(value)

    def texts(self, name: str) -> dict[str, str]:
        """An object whose values are all text."""
        inner = self.inner(name)
        return {_well_formed(key): inner.text(key, may_be_blank=True) for key in inner.values}

    def number(self, name: str) -> float:
        """A finite number."""
        value: Any = self.values.get(name)
        if type(value) not in (int, float) or abs(value) > 1e15 or math.isnan(value):
            raise self.fault(name, "is missing, or is not a number")
        return float(value)

    def time(self, name: str) -> datetime:
        """A moment, in UTC."""
        text = self.text(name)
        try:
            if (moment := datetime.fromisoformat(text)).tzinfo:
                return moment.astimezone(UTC)
        except (OverflowError, ValueError):
            pass
        raise self.fault(name, "is not a time with its zone, such as 2026-01-31T09:30:00Z")

    def inner(self, name: str) -> "Fields":
        """An object."""
        if not isinstance(value := self.values.get(name), dict):
            raise self.fault(name, "is missing, or is not an object")
        return Fields(value, f" in {name!r}{self.place}")

    def rows(self, name: str) -> list["Fields"]:
        """A list of objects."""
        rows = self.values.get(name)
        if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
            raise self.fault(name, "is missing, or is not a list of objects")
        return [Fields(row, f" in number {n} of {name!r}") for n, row in enumerate(rows, 1)]

    def fault(self, name: str, what: str) -> ValueError:
        """The error for a field that is not as the page wrote it."""
        return _damaged(f"{name[:40]!r}{self.place} {what}")


def _damaged(cause: str) -> ValueError:
    return ValueError(f"The file is damaged: {cause}. Save it again from the page.")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(values := dict(pairs)) < len(pairs):
        raise ValueError("a name appears twice")
    return values


def _well_formed(text: str) -> str:
    return text.encode(errors="replace").decode()
