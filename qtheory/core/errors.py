"""The package's own exceptions."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


class UnstableQueueError(ValueError):
    """A steady-state measure was asked of a queue whose line grows without end."""


class NoFormulaError(NotImplementedError):
    """Theory does not give this measure for this model, so it has to be simulated."""

    @classmethod
    def about(cls, what: str) -> "NoFormulaError":
        """The error for ``what``, a phrase such as "the law of the wait in MGc"."""
        return cls(f"There is no formula for {what}. Estimate it with qtheory.simulate(model).")


@contextmanager
def blaming(function: Callable[..., Any]) -> Iterator[None]:
    """Note where a user's function is on an error in what it gave, which its traceback omits."""
    try:
        yield
    except Exception as error:
        if code := getattr(function, "__code__", None):
            error.add_note(f"In the function at {code.co_filename}:{code.co_firstlineno}")
        raise
