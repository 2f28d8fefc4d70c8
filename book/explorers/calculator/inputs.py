"""What the calculator asks. Each input is shown only for the models that need it."""

from collections.abc import Sequence

from qtheory.explorers import Choice, Entry

from .._units import RATE_UNITS, TIME_UNITS
from .report import CHARTS
from .stations import (
    DISCIPLINES,
    KINDS,
    LAWS,
    LAWS_WITH_SPREAD,
    PREEMPTION,
)

_GAPS = [*RATE_UNITS, *(f"{unit} apart" for unit in TIME_UNITS)]
_DURATIONS = [*(f"{unit} each" for unit in TIME_UNITS), *RATE_UNITS]
# A chart solves the model two dozen times, and must still follow the reader's typing.
_MOST = 10_000


def _when(need: str | None) -> dict[str, Sequence[str]]:
    if need is None:
        return {}
    return {"model": [name for name, kind in KINDS.items() if need in kind.needs]}


def _menu(name: str, label: str, options: Sequence[str], need: str | None = None) -> Choice:
    return Choice(
        name=name, label=label, options=options, default=options[0], shown_when=_when(need)
    )


def _count(name: str, label: str, default: int, most: int = _MOST) -> Entry:
    return Entry(
        name=name, label=label, low=1, high=most, step=1, default=default, shown_when=_when(name)
    )


def _rate_or_time(
    name: str, label: str, default: tuple[float, str], need: str | None = None
) -> list[Entry | Choice]:
    value, unit = default
    return [
        Entry(name=name, label=label, low=1e-6, high=1e9, default=value, shown_when=_when(need)),
        Choice(
            name=f"{name}_unit",
            label=f"{label}: unit",
            options=_GAPS if unit in _GAPS else _DURATIONS,
            default=unit,
            is_unit=True,
            shown_when=_when(need),
        ),
    ]


def _law(name: str, of: str) -> list[Entry | Choice]:
    law = f"{name}_law"
    return [
        _menu(law, f"Law of {of}", LAWS, need=law),
        Entry(
            name=f"{name}_cv",
            label=f"Variability of {of}",
            unit="standard deviation ÷ mean",
            low=0,
            high=10,
            default=0.5,
            shown_when={**_when(law), law: list(LAWS_WITH_SPREAD)},
        ),
    ]


INPUTS = [
    _menu("model", "Model", list(KINDS)),
    *_rate_or_time("arrivals", "Arrivals", (2, "per hour")),
    *_law("arrivals", "the gaps"),
    _count("batch", "Customers in a batch", 1, most=100),
    *_rate_or_time("service", "Service", (20, "minutes each")),
    *_law("service", "service"),
    *_rate_or_time("urgent", "Urgent arrivals", (1, "per hour"), need="urgent"),
    *_rate_or_time("urgent_service", "Urgent service", (10, "minutes each"), need="urgent"),
    _menu("preemption", "An urgent arrival", list(PREEMPTION), need="urgent"),
    *_rate_or_time("patience", "Mean patience", (15, "minutes each"), need="patience"),
    _count("population", "Sources", 5),
    _count("servers", "Servers", 2),
    _count("capacity", "Places, in service or in line", 5),
    Entry(
        name="joining",
        label="Chance of joining",
        unit="multiplies for each place in line",
        low=0,
        high=1,
        default=0.8,
        shown_when=_when("joining"),
    ),
    _menu("discipline", "Order of service", list(DISCIPLINES), need="discipline"),
    Choice(name="time_unit", label="Show times in", options=TIME_UNITS, default="minutes"),
    _menu("chart", "Chart", list(CHARTS)),
]
