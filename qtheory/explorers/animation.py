"""What an animation shows: a simulated station, customer by customer. Nothing here draws."""

import math
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

from qtheory.core import validation
from qtheory.core.charts import Chart, Series
from qtheory.simulation import Station, simulate
from qtheory.simulation.conversion import describe

MOST_SERVERS = 8
MOST_CUSTOMERS = 20_000
_UNINTERRUPTED = ("fifo", "lifo", "siro", "spt", "priority")


class Visit(NamedTuple):
    """One admitted customer. Somebody who gives up has no desk, and leaves as the wait ends."""

    arrival: float
    end_of_wait: float
    departure: float
    desk: int | None


@dataclass(frozen=True, kw_only=True)
class Animation:
    """A run from empty. ``averages[k]`` is the mean wait of the first k + 1 to leave."""

    servers: int
    visits: list[Visit]
    refusals: list[float]
    averages: list[float]
    formula: float
    time_unit: str

    @property
    def chart(self) -> Chart:
        """The running average beside the formula's value."""
        served = len(self.averages)
        return Chart(
            description="The average wait so far swings at first, then settles near the formula's.",
            x_label="Customers who have left",
            y_label=f"Average wait ({self.time_unit})",
            series=[
                Series("Average so far", range(1, served + 1), self.averages),
                Series("Formula", [1, served], [self.formula] * 2),
            ],
        )


def simulate_animation(model: Any, *, customers: int, seed: int, time_unit: str) -> Animation:
    """Simulate a single station whose services are never interrupted."""
    station = describe(model)
    if station is model or not isinstance(station, Station):
        raise ValueError("model must be a model of one station, such as MM1 or MG1")
    if station.servers > MOST_SERVERS or station.discipline not in _UNINTERRUPTED:
        raise ValueError(
            f"An animation shows up to {MOST_SERVERS} servers, each finishing what it starts"
        )
    formula = float(model.Wq)
    customers = validation.whole("customers", customers, least=100, most=MOST_CUSTOMERS)
    # For a run this short, plain Python is done before Numba has loaded.
    run = simulate(model, customers=customers, seed=seed, warmup=0, record=True, engine="python")
    log = run.customers
    admitted = [i for i, outcome in enumerate(log.outcome) if outcome != "turned away"]
    desks = _assign_desks(log.start, log.departure, servers=int(station.servers))
    visits = [
        Visit(
            log.arrival[i],
            log.start[i] if i in desks else log.departure[i],
            log.departure[i],
            desks.get(i),
        )
        for i in admitted
    ]
    waits = (log.wait[i] for i in sorted(admitted, key=log.departure.__getitem__))
    return Animation(
        servers=int(station.servers),
        visits=visits,
        refusals=[
            t for t, end in zip(log.arrival, log.outcome, strict=True) if end == "turned away"
        ],
        averages=[total / count for count, total in enumerate(accumulate(waits), start=1)],
        formula=formula,
        time_unit=time_unit,
    )


def _assign_desks(starts: list[float], ends: list[float], *, servers: int) -> dict[int, int]:
    """The simulator does not tell its servers apart, so each takes the desk longest free."""
    free_from = [0.0] * servers
    desks = {}
    for _, end, i in sorted(
        (start, ends[i], i) for i, start in enumerate(starts) if not math.isnan(start)
    ):
        desks[i] = free_from.index(min(free_from))
        free_from[desks[i]] = end
    return desks
