"""Quick checks and full builds at one server: priorities, with and without preemption."""

from fractions import Fraction

from qtheory import MG1, Exponential, HyperExponential, PriorityMG1
from qtheory.explorers import Chart, Choice, Explorer, Reading, Result, Series, Slider
from qtheory.models.base import Model

from ._charts import grid

MINUTES = {"Checks": 2, "Builds": 20}
FIFO, BUILDS_FIRST, INTERRUPT = "In order of arrival", "Builds first", "Checks interrupt"
RULES = (FIFO, BUILDS_FIRST, "Checks first", INTERRUPT)


def _mean_waits(checks: int, builds: float, rule: str) -> dict[str, float]:
    """In minutes, for each class that has a steady state."""
    # Exact, so that rounding does not decide whether a load of 1 is stable.
    rates = {"Checks": Fraction(checks, 60), "Builds": Fraction(str(builds)) / 60}
    models: dict[str, Model]
    if rule == FIFO:
        total = sum(rates.values())
        shares = [rate / total for rate in rates.values()]
        any_job = HyperExponential(probabilities=shares, means=list(MINUTES.values()))
        models = dict.fromkeys(rates, MG1(arrival_rate=total, service=any_job))
    else:
        order = ["Builds", "Checks"] if rule == BUILDS_FIRST else ["Checks", "Builds"]
        server = PriorityMG1(
            arrival_rates=[rates[name] for name in order],
            services=[Exponential(mean=MINUTES[name]) for name in order],
            preemptive=rule == INTERRUPT,
        )
        models = dict(zip(order, server.classes, strict=True))
    return {name: float(models[name].Wq) for name in rates if models[name].is_stable}


def compute(checks: int, builds: float, rule: str) -> Result:
    load = (checks * MINUTES["Checks"] + builds * MINUTES["Builds"]) / 60
    waits = _mean_waits(checks, builds, rule)
    if not waits:
        return Result(note="The server is overloaded, and both kinds of job pile up without end.")
    readings = [Reading("Load, ρ", load, "%")]
    readings += [
        Reading(f"{name}: mean wait", waits.get(name, "no limit"), "min") for name in MINUTES
    ]
    note = ""
    if len(waits) == len(MINUTES):
        overall = (checks * waits["Checks"] + builds * waits["Builds"]) / (checks + builds)
        readings.append(Reading("All jobs: mean wait", overall, "min"))
    else:
        note = f"The server is overloaded. Only the {next(iter(waits)).lower()} keep up."
    return Result(readings, _chart(checks, builds, rule, waits), note)


def _chart(checks: int, builds: float, rule: str, waits: dict[str, float]) -> Chart:
    full = (60 - checks * MINUTES["Checks"]) / MINUTES["Builds"]
    rates = grid(0.05, 0.98 * full, points=24)
    curves = [_mean_waits(checks, rate, rule) for rate in rates]
    return Chart(
        description="The mean wait of each class as builds become more frequent, up to full load.",
        x_label="Builds per hour",
        y_label="Mean wait (min)",
        series=[
            *(Series(name, rates, [point[name] for point in curves]) for name in MINUTES),
            Series("As set", [builds] * len(waits), list(waits.values()), "points"),
        ],
        log_y=True,
    )


EXPLORER = Explorer(
    title="The build server",
    inputs=[
        Slider(
            name="checks",
            label="Two-minute checks",
            unit="per hour",
            low=1,
            high=24,
            step=1,
            default=12,
        ),
        Slider(
            name="builds",
            label="Twenty-minute builds",
            unit="per hour",
            low=0.1,
            high=2.5,
            step=0.1,
            default=1.2,
        ),
        Choice(name="rule", label="Rule", options=RULES, default="Checks first"),
    ],
    compute=compute,
)
