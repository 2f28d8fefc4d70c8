"""What an exercise on a web page asks of Python. Arguments and results are plain JSON."""

from dataclasses import asdict
from typing import Any

from qtheory.exercises.catalogue import load
from qtheory.exercises.markup import prompts, to_html
from qtheory.exercises.questions import Choice
from qtheory.exercises.spec import Variant


def texts(variant: Variant) -> dict[str, str]:
    """Everything that new numbers can change, as HTML, by its ``data-text`` name on the page."""
    found = {"story": variant.story, "hint": variant.hint, "solution": variant.solution}
    for i, (question, prompt) in enumerate(zip(variant.questions, prompts(variant), strict=True)):
        found[f"prompt-{i}"] = prompt
        if isinstance(question, Choice):
            found |= {f"option-{i}-{letter}": text for letter, text in question.lettered.items()}
    html = {name: to_html(markdown) for name, markdown in found.items()}
    for i, question in enumerate(variant.questions):
        html[f"instruction-{i}"] = to_html(question.instruction)
    return html


def check(id: str, parameters: dict[str, Any], responses: list[str]) -> dict[str, str]:
    """The verdict on the last of these answers, which start from the first part."""
    return asdict(load(id).with_parameters(parameters).check(responses)[-1])


def restore(id: str, parameters: dict[str, Any]) -> dict[str, Any]:
    """The variant that a reader was working on."""
    exercise = load(id)
    for name, value in parameters.items():
        # Stored numbers may be damaged, and a model could spend minutes on absurd ones.
        if value != exercise.defaults.get(name) and value not in exercise.vary.get(name, ()):
            raise ValueError(f"{id} never draws that value of {name}")
    return _shown(exercise.with_parameters(parameters))


def draw(id: str, parameters: dict[str, Any], seed: str) -> dict[str, Any]:
    """A variant other than the one with these parameters."""
    exercise = load(id)
    return _shown(exercise._other_than(exercise.defaults | parameters, seed))


def _shown(variant: Variant) -> dict[str, Any]:
    return {"parameters": variant.parameters, "texts": texts(variant)}
