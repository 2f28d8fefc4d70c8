"""A filled question as plain JSON, to be judged years later without its exercise's code.

This is a stored format, described in docs/writing-exercises.md. Whatever has an order is a list,
so that a tool which sorts keys changes nothing.

>>> issued = to_json(Numeric("How long?", 2 / 3, unit="hours"))
>>> from_json(issued).check("40 min").status
'correct'
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from qtheory.exercises.markup import with_options
from qtheory.exercises.numeric import Count, Numeric, Probability
from qtheory.exercises.questions import CORRECT, Choice, Formula, Open, Question
from qtheory.exercises.verdict import Verdict

FORMAT = 1

_NUMBERS: dict[str, type[Numeric]] = {
    "numeric": Numeric,
    "probability": Probability,
    "count": Count,
}
_KINDS: dict[type[Question], str] = {
    **{cls: kind for kind, cls in _NUMBERS.items()},
    Formula: "formula",
    Choice: "choice",
    Open: "open",
}


@dataclass(frozen=True, kw_only=True)
class Custom(Question):
    """What can be kept of a lecturer's own subclass. Its rule is code, so a person has to judge."""

    class_name: str
    issued_key: str
    issued_instruction: str

    is_self_checking = False

    @property
    def key(self) -> str:
        return self.issued_key

    @property
    def instruction(self) -> str:
        return self.issued_instruction

    def _judge(self, text: str) -> Verdict:
        return Verdict("open", "This answer has to be marked by a person.")


def to_json(question: Question) -> dict[str, Any]:
    """All that showing and judging a question of a :class:`Variant` takes, its key included."""
    kind = _KINDS.get(type(question), "custom")
    points = question.points if isinstance(question.points, int) else float(question.points)
    data = {"format": FORMAT, "kind": kind, "prompt": question.prompt, "points": points}
    if kind == "custom":
        name = question.class_name if isinstance(question, Custom) else type(question).__name__
        return data | {
            "prompt": with_options(question, question.prompt),
            "class": name,
            "key": str(question.key),
            "instruction": str(question.instruction),
        }
    if isinstance(question, Numeric):
        return data | {
            "answer": float(question.answer),
            "tolerance": float(question.tolerance),
            "unit": question.unit,
            "slips": [{"message": why, "answer": float(x)} for why, x in question.slips.items()],
            "follows": list(question.follows),
        }
    if isinstance(question, Formula):
        return data | {
            "answer": question.answer,
            "tolerance": float(question.tolerance),
            "symbols": [
                {"name": name, **_domain_to_json(x)} for name, x in question.symbols.items()
            ],
            "slips": [{"message": why, "answer": x} for why, x in question.slips.items()],
        }
    if isinstance(question, Choice):
        options = [
            {"text": text, "correct": why == CORRECT, "message": "" if why == CORRECT else why}
            for text, why in question.options.items()
        ]
        return data | {"options": options}
    return data


def from_json(data: object) -> Question:
    """The question that :func:`to_json` stored. Raises ValueError if the record is damaged."""
    try:
        if (version := _field(data, "format", int)) == FORMAT:
            return _question(data)
    except (ValueError, TypeError, OverflowError) as error:
        raise ValueError(f"This stored question is damaged: {error}") from None
    raise ValueError(f"This question is stored in format {version}. Upgrade qtheory to read it.")


def _question(data: object) -> Question:
    kind, prompt = _field(data, "kind", str), _field(data, "prompt", str)
    points = _field(data, "points", int, float)
    if kind in _NUMBERS:
        return _NUMBERS[kind](
            prompt,
            _field(data, "answer", int, float),
            points=points,
            tolerance=_field(data, "tolerance", int, float),
            unit=_field(data, "unit", str),
            slips=_slips(data, int, float),
            follows=tuple(_field(data, "follows", list)),
        )
    if kind == "formula":
        symbols = _field(data, "symbols", list)
        formula = Formula(
            prompt,
            _field(data, "answer", str),
            points=points,
            tolerance=_field(data, "tolerance", int, float),
            symbols={_field(each, "name", str): _domain_from_json(each) for each in symbols},
            slips=_slips(data, str),
        )
        formula._require_readable()
        return formula
    if kind == "choice":
        options = {
            _field(each, "text", str): (
                CORRECT if _field(each, "correct", bool) else _field(each, "message", str)
            )
            for each in _field(data, "options", list)
        }
        return Choice(prompt, options, points=points)
    if kind == "open":
        return Open(prompt, points=points)
    if kind == "custom":
        return Custom(
            prompt,
            points=points,
            class_name=_field(data, "class", str),
            issued_key=_field(data, "key", str),
            issued_instruction=_field(data, "instruction", str),
        )
    raise ValueError(f"there is no kind {kind!r}")


def _field(record: object, name: str, *types: type) -> Any:
    if not isinstance(record, Mapping) or type(record.get(name)) not in types:
        raise ValueError(f"“{name}” is missing or of the wrong type")
    return record[name]


def _slips(data: object, *types: type) -> dict[str, Any]:
    slips = _field(data, "slips", list)
    return {_field(each, "message", str): _field(each, "answer", *types) for each in slips}


def _domain_to_json(domain: Any) -> dict[str, Any]:
    if isinstance(domain, str):
        return {"formula": domain}
    if isinstance(domain, range):
        return {"start": domain.start, "stop": domain.stop, "step": domain.step}
    low, high = domain
    return {"low": float(low), "high": float(high)}


def _domain_from_json(symbol: Mapping[str, Any]) -> Any:
    if "formula" in symbol:
        return _field(symbol, "formula", str)
    if "start" not in symbol:
        return _field(symbol, "low", int, float), _field(symbol, "high", int, float)
    if values := range(*(_field(symbol, name, int) for name in ("start", "stop", "step"))):
        return values
    raise ValueError(f"{symbol['name']} has no values")
