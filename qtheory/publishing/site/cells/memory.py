"""The results of slow statements, so that a replay need not work them out again."""

from collections.abc import Mapping, Sequence
from numbers import Number
from typing import Any, NamedTuple

import sympy as sp

from qtheory.books.cells import changed_by
from qtheory.publishing.site.cells.plan import Step, steps_for

_SLOW_SECONDS = 0.05
_MOST_KEPT = 64
_IMMUTABLE = ("qtheory.distributions", "qtheory.models", "qtheory.simulation")


class Result(NamedTuple):
    """The names that a statement set or changed, and whether it ran a simulation."""

    values: dict[str, Any]
    simulated: bool


class _MayChangeError(Exception):
    """A value that could be changed by later statements, and that we cannot copy."""


class Memory:
    """A result is known by the text of its statement and of all that this rests on.

    Each method takes the steps of a run so far, and concerns the last of them.
    """

    def __init__(self) -> None:
        self._results: dict[tuple[str, ...], Result] = {}

    def recall(self, steps: Sequence[Step]) -> Result | None:
        """What the step gave before, if that is known."""
        if not any(key[-1] == steps[-1].statement.text for key in self._results):
            return None
        known = self._results.get(_key(steps))
        return known and known._replace(values=_copied(known.values))

    def keep(
        self, steps: Sequence[Step], names: Mapping[str, Any], *, seconds: float, simulated: bool
    ) -> None:
        """Remember what the step has just given, if it was slow and that is safe."""
        if seconds < _SLOW_SECONDS and not simulated:
            return
        *_, changed = changed_by([step.statement for step in steps])
        try:
            values = _copied({name: names[name] for name in changed})
        except (_MayChangeError, KeyError, RecursionError):
            return
        self._results[_key(steps)] = Result(values, simulated)
        if len(self._results) > _MOST_KEPT:
            del self._results[next(iter(self._results))]


def _key(steps: Sequence[Step]) -> tuple[str, ...]:
    *earlier, last = steps
    return tuple(step.statement.text for step in (*steps_for(earlier, [last.statement]), last))


def _copied(value: Any) -> Any:
    if type(value) in (list, tuple, set):
        return type(value)(map(_copied, value))
    if type(value) is dict:
        return {key: _copied(each) for key, each in value.items()}
    is_ours = type(value).__module__.startswith(_IMMUTABLE)
    if is_ours or value is None or isinstance(value, Number | str | range | sp.Basic):
        return value
    raise _MayChangeError
