"""What the calculator asks. Each input is shown only for the models that need it."""

from collections.abc import Sequence
from dataclasses import replace

from qtheory.explorers import Choice, Entry

from .._units import RATE_UNITS, TIME_UNITS
from .answer import AVERAGES, LONG_WAITS, NUMBER, PERCENTILE, QUESTIONS, SERVERS
from .report import CHARTS
from .staffing import LOSSES, MEAN_WAIT, SERVICE_LEVEL, TARGETS
from .stations import (
    DISCIPLINES,
    KINDS,
    LAWS,
    LAWS_WITH_SPREAD,
    MOST,
    PREEMPTION,
)

_GAPS = [*RATE_UNITS, *(f"{unit} apart" for unit in TIME_UNITS)]
_DURATIONS = [*(f"{unit} each" for unit in TIME_UNITS), *RATE_UNITS]
_GIVEN_SERVERS = [question for question in QUESTIONS if question != SERVERS]
_WITH_A_LINE = [name for name, kind in KINDS.items() if {"servers", "capacity"} <= {*kind.needs}]


def _when(need: str | None) -> dict[str, Sequence[str]]:
    if need is None:
        return {}
    return {"model": [name for name, kind in KINDS.items() if need in kind.needs]}


def _menu(name: str, label: str, options: Sequence[str], need: str | None = None) -> Choice:
    return Choice(
        name=name, label=label, options=options, default=options[0], shown_when=_when(need)
    )


def _count(name: str, label: str, default: int, most: int = MOST) -> Entry:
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


def _only(inputs: Sequence[Entry | Choice], **when: Sequence[str]) -> list[Entry | Choice]:
    return [replace(each, shown_when={**each.shown_when, **when}) for each in inputs]


def _time(name: str, label: str, default: float, least: float = 0) -> list[Entry | Choice]:
    return [
        Entry(name=name, label=label, low=least, high=1e9, default=default),
        Choice(
            name=f"{name}_unit",
            label=f"{label}: unit",
            options=TIME_UNITS,
            default="minutes",
            is_unit=True,
        ),
    ]


def _percent(name: str, label: str, default: float) -> Entry:
    return Entry(name=name, label=label, unit="%", low=0.01, high=99.99, default=default)


INPUTS = [
    _menu("model", "Model", list(KINDS)),
    _menu("find", "Find", QUESTIONS),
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
    *_only(
        [_count("servers", "Servers", 2), _count("capacity", "Places, in service or in line", 5)],
        find=_GIVEN_SERVERS,
    ),
    *_only(
        [Entry(name="line", label="Places in line", low=0, high=MOST, step=1, default=3)],
        find=[SERVERS],
        model=_WITH_A_LINE,
    ),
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
    *_only(
        [Entry(name="count", label="Number present, n", low=0, high=MOST, step=1, default=3)],
        find=[NUMBER],
    ),
    *_only(_time("over", "Waits over", 10), find=[LONG_WAITS]),
    *_only([_percent("percentile", "Percentile", 90)], find=[PERCENTILE]),
    *_only([_menu("target", "Target", TARGETS)], find=[SERVERS]),
    *_only(
        [
            _percent("level", "Share of all arrivals", 80),
            *_time("within", "Start service within", 1),
        ],
        find=[SERVERS],
        target=[SERVICE_LEVEL],
    ),
    *_only(
        _time("mean_wait", "Mean wait at most", 1, least=1e-6), find=[SERVERS], target=[MEAN_WAIT]
    ),
    *_only([_percent("lost", "Share lost at most", 1)], find=[SERVERS], target=[LOSSES]),
    Choice(name="time_unit", label="Show times in", options=TIME_UNITS, default="minutes"),
    *_only([_menu("chart", "Chart", list(CHARTS))], find=[AVERAGES]),
]
