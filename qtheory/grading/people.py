"""Tell who is meant, when a roster, a course system and a student each use another name.

An alias is "KIND:VALUE". Its kind is "id" for a student number, a login or an email address, "name"
for a name, and "canvas" or "moodle" for that system's own number.
"""

import unicodedata
from collections import defaultdict
from collections.abc import Collection

from qtheory.tables.table import name_key

#: Each student's ID, with that student's aliases.
People = dict[str, list[str]]


def identity(name: str) -> str:
    """What is the same for two names that some file system would take for one."""
    return unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", name).casefold()).strip()


def without_zeros(student: str) -> str:
    """The ID as it is once a spreadsheet has taken it for a number."""
    return student.lstrip("0") or "0" if student.isdecimal() else identity(student)


def alias(kind: str, value: str) -> str:
    """An alias, in the one spelling that is compared."""
    return f"{kind}:{name_key(value) if kind == 'name' else identity(value)}"


def without_names(aliases: Collection[str]) -> list[str]:
    """The aliases that no two people share."""
    return [each for each in aliases if _kind(each) != "name"]


class Directory:
    """Finds the students of a round by any of their aliases."""

    def __init__(self, people: People) -> None:
        self._ids = {identity(student): student for student in people}
        self._kinds = {student: set(map(_kind, aliases)) for student, aliases in people.items()}
        self._holders: dict[str, set[str]] = defaultdict(set)
        for student, aliases in people.items():
            for each in (alias("id", student), *aliases):
                self._holders[each].add(student)

    def with_id(self, text: str) -> str | None:
        """The student with this ID, in any letter case, or who alone has it but for zeros."""
        if student := self._ids.get(identity(text)):
            return student
        found = [s for s in self._ids.values() if without_zeros(s) == without_zeros(text)]
        return found[0] if len(found) == 1 else None

    def candidates(self, aliases: Collection[str]) -> set[str]:
        """Everyone whom these aliases could mean. A name counts only if nothing better does."""
        for kinds in (("canvas", "moodle"), ("id",)):
            if found := self._holding([each for each in aliases if _kind(each) in kinds]):
                return found
        # Somebody who has another number in the same system is only a namesake.
        systems = set(map(_kind, aliases)) - {"name", "id"}
        return {student for student in self._holding(aliases) if not systems & self._kinds[student]}

    def _holding(self, aliases: Collection[str]) -> set[str]:
        return {student for each in aliases for student in self._holders.get(each, ())}


def _kind(alias: str) -> str:
    return alias.partition(":")[0]
