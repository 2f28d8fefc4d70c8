"""One run of a system from its start: warm up, measure in slices, and let everybody leave."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from operator import attrgetter
from typing import Any

from qtheory.simulation.engine_choice import engine_for
from qtheory.simulation.engines import Sparse
from qtheory.simulation.kernel.state import WHOLE, Clock, Stay, Step, Tally
from qtheory.simulation.kernel_driver import KernelDriver
from qtheory.simulation.layout import Layout, loop_for
from qtheory.simulation.network import Network
from qtheory.simulation.station import Station
from qtheory.simulation.systems import is_closed
from qtheory.simulation.time_scale import TimeScale

#: Each batch is measured in this many slices, whose likeness shows whether batches are too short.
SLICES = 4


@dataclass(frozen=True, kw_only=True)
class Plan:
    """What to run. One of ``customers`` and ``until`` is None."""

    system: Station | Network
    customers: int | None
    until: float | None
    warmup: float
    steady: bool  # Whether it estimates a steady state, and not a period from start to end.
    batches: int
    replications: int
    initial: Sequence[int]
    seed: int
    record: bool
    engine: str
    scale: TimeScale
    size: float  # Of one replication, in customers of the usual cost.

    @property
    def slices_per_batch(self) -> int:
        """A few replications are each cut finely enough to show whether they have settled."""
        return 8 * SLICES if self.steady and 1 < self.replications < 100 else SLICES


@dataclass(frozen=True, kw_only=True)
class Replication:
    """What one run left behind. The records, if kept, are columns by scope."""

    slices: list[list[Tally]]  # By slice, then scope.
    histograms: list[Sparse]  # By batch.
    pieces: dict[str, Sequence[Any]]  # Their cell, low and high.
    piece_weights: list[Sequence[float]]  # So far: after the warm-up, then after each batch.
    present: list[list[int]]  # At the end of each slice, by node.
    closing_time: float
    stays: list[dict[str, Any]]
    steps: list[dict[str, Any]]


def replicate(
    plan: Plan, number: int, report: Callable[[float], None] = lambda share: None
) -> Replication:
    """Run replication ``number``, and ``report`` now and then what share of it is done."""
    loop = loop_for(plan.system, plan.initial, skips=bool(plan.warmup) and not plan.steady)
    engine = engine_for(plan.engine, loop, customers=plan.size, replications=plan.replications)
    layout = Layout(plan.system, plan.initial, engine, (plan.seed, number))
    opening = plan.scale.opening
    length = plan.customers or (plan.until or 0) - opening

    def on_pause(clock: Clock) -> None:
        done = clock.arrivals if plan.customers else clock.origin + clock.now - opening
        report(min(float(done / length), 1.0))

    def run_to(share: float) -> None:
        if plan.customers is not None:
            driver.run(count=round(share * length))
        else:
            driver.run(time=opening + share * length)

    def of_pieces(name: str) -> Sequence[Any]:
        return engine.column(driver.world.pieces[: clock.pieces], name)

    driver = KernelDriver(layout, loop, engine, plan.scale, record=plan.record, on_pause=on_pause)
    clock = driver.clock
    if plan.warmup:
        run_to(plan.warmup)
        engine.take_tallies(driver.world)
        engine.take_histograms(driver.world)
        clock.first_counted = 0 if plan.steady else clock.customers

    slices, histograms, present, piece_weights = [], [], [], [of_pieces("weight")]
    count = plan.batches * plan.slices_per_batch
    for done in range(1, count + 1):
        run_to(1 - (1 - plan.warmup) * (count - done) / count)
        slices.append(engine.take_tallies(driver.world))
        present.append([int(node.number) for node in driver.world.nodes])
        if done % plan.slices_per_batch == 0 and (done < count or plan.steady):
            histograms.append(engine.take_histograms(driver.world))
            piece_weights.append(of_pieces("weight"))

    closing_time = max(float(clock.origin + clock.now), plan.until or 0)
    clock.doors_open, clock.timing = 0, int(plan.until is None and not is_closed(plan.system))
    driver.run()
    world = driver.world
    _require_no_deadlock(world.nodes)
    if not plan.steady:  # It is measured down to its last customer.
        slices[-1] = list(map(total, zip(slices[-1], engine.take_tallies(world), strict=True)))
        histograms.append(engine.take_histograms(world))
        piece_weights.append(of_pieces("weight"))

    scopes = range(len(world.tallies) if plan.record else WHOLE)
    stays, steps = world.stays[: clock.stays], world.steps[: clock.steps]
    return Replication(
        slices=slices,
        histograms=histograms,
        pieces={name: of_pieces(name) for name in ("cell", "low", "high")},
        piece_weights=piece_weights,
        present=present,
        closing_time=closing_time,
        stays=[engine.columns(stays, Stay, scope) for scope in scopes],
        steps=[engine.columns(steps, Step, scope) for scope in scopes],
    )


_SUMS = attrgetter(*(field.name for field in fields(Tally)))


def total(tallies: Sequence[Tally]) -> Tally:
    """Tallies added field by field."""
    return Tally(*map(math.fsum, zip(*map(_SUMS, tallies), strict=True)))


def _require_no_deadlock(nodes: Sequence[Any]) -> None:
    if stuck := [str(index) for index, node in enumerate(nodes) if node.held]:
        raise ValueError(
            f"The network locked up: customers at stations {', '.join(stuck)} wait for ever for "
            "room that only they could free. Give their loop more room than it can ever fill."
        )
