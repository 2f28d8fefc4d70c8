"""The refusal of a file that an option would make readable."""

from collections.abc import Mapping


class QuestionError(ValueError):
    """``answer`` is the options that would likeliest do. One that is None should be left out.

    ``rivals`` would do as well. ``undecided`` is an option whose value only the user can know.
    """

    def __init__(
        self,
        cause: str,
        answer: Mapping[str, str | None],
        *rivals: Mapping[str, str | None],
        undecided: str | None = None,
    ) -> None:
        super().__init__(cause)
        self.answer, self.rivals, self.undecided = dict(answer), rivals, undecided
