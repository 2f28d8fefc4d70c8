"""The table that sets a model's formulas beside its simulation."""

from collections.abc import Mapping
from typing import Any

from qtheory.core.display import Table, format_number
from qtheory.simulation.estimates import TOO_SHORT, Estimate

#: What an approximate model only approximates. Its flows are exact.
_APPROXIMATED = ("L", "Lq", "W", "Wq", "prob_wait")


def comparison_table(
    estimates: Mapping[str, Estimate], model: Any, caption: str, *, steady: bool
) -> Table:
    """A row for each estimate. This is the only place where a simulation consults a formula."""
    formulas = model.measures() if hasattr(model, "measures") and model.is_stable else {}
    approximate = getattr(model, "is_approximation", False)
    columns: dict[str, list[object]] = {
        "Measure": list(estimates),
        "Formula" if steady else "Steady-state formula": [
            _formula(formulas.get(name), approximate and name in _APPROXIMATED)
            for name in estimates
        ],
        "Simulation": [each.value for each in estimates.values()],
        "95% interval": [each._interval for each in estimates.values()],
        "Note": ["" if each.caveat == TOO_SHORT else each.caveat for each in estimates.values()],
    }
    shown = {name: cells for name, cells in columns.items() if any(c != "" for c in cells)}
    return Table(list(shown), list(zip(*shown.values(), strict=True)), caption)


def _formula(value: Any, approximate: bool) -> str:
    if value is None:
        return ""
    return format_number(float(value)) + (" (approximation)" if approximate else "")
