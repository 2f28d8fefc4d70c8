"""From what the reader asks to the part that answers it, with the caveats that apply."""

import warnings
from typing import Any

from qtheory import AccuracyError, AccuracyWarning, NoFormulaError
from qtheory.explorers import Result

from . import questions, staffing
from .report import Report, averages
from .stations import KINDS, Figures

#: The options of "Find". Links store these names, so a name may be added but never changed.
AVERAGES, NUMBER, LONG_WAITS, PERCENTILE, SERVERS = QUESTIONS = (
    "the averages",
    "the chance of n present",
    "the share who wait over a time",
    "a percentile",
    "the servers needed for a target",
)
_OF_A_MODEL = {
    AVERAGES: averages,
    NUMBER: questions.number_present,
    LONG_WAITS: questions.long_waits,
    PERCENTILE: questions.percentile,
}
_OVERLOADED = "The offered load is not below the number of servers: the line grows without end."
_APPROXIMATE = "This model is an approximation: check its waits and line lengths by simulation."


def compute(**entered: Any) -> Result:
    """The result for the values of ``inputs.INPUTS``."""
    report, question = Report(KINDS[entered["model"]], Figures(entered)), entered["find"]
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always", AccuracyWarning)
        try:
            result = _answer(report, question)
        except NoFormulaError:
            return Result(note=_no_formula(question, entered["target"]))
        except AccuracyError as error:
            return Result(note=str(error))
    notes = [result.note, *dict.fromkeys(str(doubt.message) for doubt in doubts)]
    if result.chart:
        notes[:0] = [_APPROXIMATE if report.kind.model.is_approximation else "", report.kind.note]
    return Result(result.readings, result.chart, " ".join(filter(None, notes)))


def _answer(report: Report, question: str) -> Result:
    if question == SERVERS:
        return staffing.servers(report)
    model = report.kind.build(report.figures)
    if not model.is_stable:
        return Result([report.reading("offered_load", model.offered_load)], note=_OVERLOADED)
    return _OF_A_MODEL[question](report, model)


def _no_formula(question: str, target: str) -> str:
    what, instead = (target, staffing.MEAN_WAIT) if question == SERVERS else (question, AVERAGES)
    return (
        f"With these choices, this model has no formula for {what}. "
        f"Choose “{instead}”, or estimate it with qtheory.simulate."
    )
