"""The refusal of a file that an option would make readable."""

from collections.abc import Mapping


class QuestionError(ValueError):
    """``answer`` is the options that would likeliest do. One that is None should be left out."""

    def __init__(self, cause: str, answer: Mapping[str, str | None]) -> None:
        super().__init__(cause)
        self.answer = dict(answer)
