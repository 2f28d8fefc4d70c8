"""An explorer: inputs, and a plain function from their values to numbers and chart data.

Nothing here draws. The Jupyter view and the web page both call :meth:`Explorer.run` and show the
:class:`Result`, so this module, like every example, needs only the standard library.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from qtheory.core import validation
from qtheory.core.charts import Chart
from qtheory.core.display import format_number
from qtheory.core.errors import UnstableQueueError, blaming
from qtheory.explorers.wording import quantity_text, share_text

_TYPED_NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE)
_MAYBE_THOUSANDS = re.compile(r"\+?[1-9]\d{0,2},\d{3}")


@dataclass(frozen=True, kw_only=True)
class _Input:
    name: str
    label: str
    #: The input is shown, and counts, only while each named Choice is on one of these options.
    shown_when: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def is_shown(self, values: Mapping[str, Any]) -> bool:
        return all(values[choice] in options for choice, options in self.shown_when.items())


@dataclass(frozen=True, kw_only=True)
class Entry(_Input):
    """A number to type, from ``low`` to ``high``. An int ``step`` admits only whole numbers.

    ``name`` is the argument of ``compute`` that gets it. The reader sees ``label`` and ``unit``.
    """

    low: float
    high: float
    default: float
    step: float | None = None
    unit: str = ""

    def __post_init__(self) -> None:
        if not self.low <= self.default <= self.high:
            raise ValueError(f"{self.label}: the default must be from {self.low} to {self.high}")
        if self.step is not None:
            validation.positive(f"{self.label}: step", self.step)
        self.accept(self.default)

    @property
    def is_whole(self) -> bool:
        return isinstance(self.step, int)

    def accept(self, value: Any) -> float:
        """A number, or its text, as the explorer's function takes it. Errors name the input."""
        if isinstance(value, str):
            value = self._parse(value)
        number = validation.real(self.label, value)
        if not self.low <= number <= self.high:
            low, high = format_number(self.low), format_number(self.high)
            raise ValueError(f"{self.label} must be from {low} to {high} {self.unit}".rstrip())
        if self.is_whole:
            return validation.whole(self.label, number, least=int(self.low), most=int(self.high))
        return float(number)

    def _parse(self, text: str) -> float:
        text = text.strip().replace("−", "-")
        if not _TYPED_NUMBER.fullmatch(text):
            raise ValueError(f"{self.label} must be a number, such as {self.default:g}")
        decimal, thousands = text.replace(",", "."), text.replace(",", "")
        if _MAYBE_THOUSANDS.fullmatch(text) and float(thousands) <= self.high:
            raise ValueError(f"{self.label}: write either {thousands} or {float(decimal):g}")
        return float(decimal)


@dataclass(frozen=True, kw_only=True)
class Slider(Entry):
    """A number to choose by dragging, in steps, or to type."""

    step: float = field()  # A bare annotation would inherit the default.


@dataclass(frozen=True, kw_only=True)
class Choice(_Input):
    """One of a few named options. With ``is_unit`` it stands beside the number before it."""

    options: Sequence[str]
    default: str
    is_unit: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.options, str) or not all(isinstance(x, str) for x in self.options):
            raise ValueError(f'{self.label}: options must be a list of texts, such as ["1", "2"]')
        self.accept(self.default)

    def accept(self, value: Any) -> str:
        """The option, or a ValueError that lists them."""
        if value not in self.options:
            raise ValueError(f"{self.label} must be one of: {', '.join(self.options)}")
        return str(value)


@dataclass(frozen=True)
class Reading:
    """One recomputed figure. With the unit "%", give the value as a share of 1."""

    label: str
    value: float | str
    unit: str = ""

    @property
    def text(self) -> str:
        """The value and its unit, as shown. A tiny time or share takes an everyday form."""
        if isinstance(self.value, str):
            return self.value
        number = self.value if isinstance(self.value, int) else float(self.value)
        return share_text(number) if self.unit == "%" else quantity_text(number, self.unit)


@dataclass(frozen=True)
class Result:
    """What an explorer shows. ``note`` is a plain sentence: a verdict, a caveat or an overload."""

    readings: Sequence[Reading] = ()
    chart: Chart | None = None
    note: str = ""

    def __post_init__(self) -> None:
        readings = self.readings
        if not isinstance(readings, Sequence) or not all(isinstance(x, Reading) for x in readings):
            raise TypeError('readings must be a list such as [Reading("Mean wait", 2.5, "min")]')
        if not isinstance(self.chart, Chart | None):
            raise TypeError(f"chart must be a Chart, not {type(self.chart).__name__}")


@dataclass(frozen=True, kw_only=True)
class Explorer:
    """A worked example. ``compute`` takes one keyword argument for each input.

    ``overloaded`` is shown, in the story's words, when ``compute`` meets an unstable queue.
    """

    title: str
    inputs: Sequence[Entry | Choice]
    compute: Callable[..., Result]
    overloaded: str = "Work arrives at least as fast as it can be done: the line grows without end."

    def __post_init__(self) -> None:
        names = [control.name for control in self.inputs]
        if len(set(names)) < len(names):
            raise ValueError(f"{self.title}: each input needs a name of its own, unlike {names}")

    @property
    def defaults(self) -> dict[str, Any]:
        """The worked example's own values."""
        return {control.name: control.default for control in self.inputs}

    @property
    def rows(self) -> list[list[Entry | Choice]]:
        """The inputs as they are laid out: one to a row, but a unit beside its number."""
        rows: list[list[Entry | Choice]] = []
        for control in self.inputs:
            if not (isinstance(control, Choice) and control.is_unit):
                rows.append([])
            rows[-1].append(control)
        return rows

    def run(self, values: Mapping[str, Any] | None = None) -> Result:
        """Check the values, take the defaults for those left out or not shown, and compute."""
        chosen = {**self.defaults, **(values or {})}
        if unknown := sorted(chosen.keys() - self.defaults.keys()):
            raise ValueError(f"{self.title} has no input called {', '.join(unknown)}")
        accepted = {
            each.name: each.accept(chosen[each.name] if each.is_shown(chosen) else each.default)
            for each in self.inputs
        }
        try:
            with blaming(self.compute):
                result = self.compute(**accepted)
                if not isinstance(result, Result):
                    raise TypeError(f"compute must return a Result, not {type(result).__name__}")
                return result
        except UnstableQueueError:
            return Result(note=self.overloaded)
