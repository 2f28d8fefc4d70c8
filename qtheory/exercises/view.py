"""An exercise as ipywidgets, for Jupyter."""

import secrets
from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from qtheory.books.cells import module_for_shown
from qtheory.exercises import catalogue, markup
from qtheory.exercises.questions import Choice, Question
from qtheory.exercises.spec import Exercise, Variant
from qtheory.exercises.verdict import Verdict

MIME_TYPE = "application/vnd.qtheory.exercise+json"

_COLOURS = {"correct": "success", "wrong": "error"}


class QuestionView:
    """A prompt and, unless the question is open, a place to answer it."""

    def __init__(self, question: Question, prompt: str, judge: Callable[[], Verdict]) -> None:
        self.question = question
        self._judge = judge
        self.widget = widgets.VBox([_text(markup.with_options(question, prompt))])
        if not question.is_self_checking:
            return
        if isinstance(question, Choice):
            self.answer = widgets.RadioButtons(
                options=list(question.lettered), value=None, orientation="horizontal"
            )
            self.answer.observe(self._clear, names="value")
        else:
            # Sent only on Enter or on leaving the box, and so checked then too.
            self.answer = widgets.Text(placeholder=question.instruction, continuous_update=False)
            self.answer.observe(self._check, names="value")
        self.answer.layout.width = "24em"
        self.check_button = widgets.Button(description="Check")
        self.check_button.on_click(self._check)
        self.feedback = widgets.HTML()
        self.widget.children += (widgets.HBox([self.answer, self.check_button]), self.feedback)

    @property
    def response(self) -> object:
        """What has been typed or chosen, if anything."""
        return self.answer.value if self.question.is_self_checking else None

    def _clear(self, _event: object) -> None:
        self.feedback.value = ""

    def _check(self, _event: object) -> None:
        verdict = self._judge()
        colour = f"var(--jp-{_COLOURS.get(verdict.status, 'warn')}-color1, grey)"
        self.feedback.value = (
            f'<div role="status" style="border-left: 4px solid {colour}; padding-left: 0.6em">'
            f"{escape(verdict.message)}</div>"
        )


class ExerciseView:
    """The story and its questions, with the hint and the solution folded."""

    def __init__(self, exercise: Exercise) -> None:
        self.exercise = exercise
        self.new_numbers_button = widgets.Button(description="New numbers")
        self.new_numbers_button.on_click(lambda _: self._show(self._another()))
        self.widget = widgets.VBox(layout={"max_width": "52em"})
        self.widget.add_class(f"qt-exercise-{exercise.id}")
        self._show(exercise.variant())

    def _another(self) -> Variant:
        return self.exercise._other_than(self.variant.parameters, secrets.token_hex(4))

    def _judge(self, part: int) -> Verdict:
        return self.variant.check([each.response for each in self.questions[: part + 1]])[-1]

    def _show(self, variant: Variant) -> None:
        self.variant = variant
        self.questions = [
            QuestionView(variant.questions[i], prompt, partial(self._judge, i))
            for i, prompt in enumerate(markup.prompts(variant))
        ]
        self.widget.children = [
            widgets.HTML(f"<strong>{escape(repr(self))}</strong>"),
            _text(variant.story),
            *(question.widget for question in self.questions),
            widgets.Accordion(
                [_text(variant.hint), _text(variant.solution)], titles=("Hint", "Solution")
            ),
            *([self.new_numbers_button] if self.exercise.vary else []),
        ]

    def __repr__(self) -> str:
        return markup.title(self.variant)

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        """The widget, and what stands in for it on a web page and in a notebook not running."""
        for_page: dict[str, Any] = {"id": self.exercise.id}
        if not catalogue.is_in_book(self.exercise):
            opening = [self.variant.story, self.variant.solution]
            for_page |= {"module": module_for_shown("exercise", "EXERCISE"), "opening": opening}
        return {
            **self.widget._repr_mimebundle_(**kwargs),
            MIME_TYPE: for_page,
            "text/markdown": markup.as_markdown(self.variant),
            "text/plain": repr(self),
        }


def _text(markdown: str) -> Any:
    # JupyterLab's class for rendered Markdown, so that this reads like the cells around it.
    html = markup.to_html(markdown)
    return widgets.HTMLMath(
        f'<div class="jp-RenderedHTMLCommon" style="line-height: 1.6">{html}</div>'
    )
