"""What a simulation found."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from qtheory.core.display import Table, format_number
from qtheory.core.elementwise import elementwise
from qtheory.core.errors import UnstableQueueError
from qtheory.simulation import diagnosis, estimates, systems
from qtheory.simulation.comparison import comparison_table
from qtheory.simulation.estimates import Estimate
from qtheory.simulation.kernel import state
from qtheory.simulation.kernel.state import WHOLE, Tally
from qtheory.simulation.laws import ObservedCounts, ObservedDurations
from qtheory.simulation.network import Network
from qtheory.simulation.pieces import Pieces
from qtheory.simulation.records import Customers, SamplePath
from qtheory.simulation.replication import Plan, Replication, total
from qtheory.simulation.station import Station


def _measure(pair: Callable[[Tally, float], tuple[float, float]], meaning: str) -> Any:
    """A measure that is the ratio of two sums, given a tally and the number of servers."""

    def estimate(self: "Simulation") -> Estimate:
        return self._estimate(measure.attrname or "", pair)

    estimate.__doc__ = meaning
    measure = cached_property(estimate)
    return measure


def _of_duty(area: float, tally: Tally, servers: float) -> tuple[float, float]:
    """A share of the servers' time. Their number is NaN if it changes."""
    return (area, tally.duty_area) if math.isnan(servers) else (area / servers, tally.time)


def _busy_area(tally: Tally) -> float:
    return tally.number_area - tally.line_area - tally.held_area


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    """The result of :func:`simulate`, or its part for one class, station or replication.

    Its measures have the models' names, and each is an :class:`Estimate`.
    """

    _plan: Plan
    _runs: Sequence[Replication]
    _model: Any
    _overload: str | None
    _scope: int = WHOLE

    offered_load = _measure(lambda t, c: (t.work, t.time), "Work offered, in servers.")
    utilization = _measure(
        lambda t, c: _of_duty(_busy_area(t), t, c), "The share of time that a server is serving."
    )
    throughput = _measure(lambda t, c: (t.served, t.time), "Customers served per unit of time.")
    L = _measure(lambda t, c: (t.number_area, t.time), "The mean number present.")
    Lq = _measure(lambda t, c: (t.line_area, t.time), "The mean number in line.")
    W = _measure(lambda t, c: (t.sojourn, t.left), "An admitted customer's mean time present.")
    Wq = _measure(lambda t, c: (t.wait, t.left), "An admitted customer's mean time in line.")
    prob_wait = _measure(lambda t, c: (t.waited, t.left), "The share of those admitted who wait.")
    prob_block = _measure(
        lambda t, c: (t.turned_away, t.arrived), "The share of arrivals who are refused or balk."
    )
    prob_abandon = _measure(
        lambda t, c: (t.abandoned, t.left), "The share of those admitted who give up."
    )
    prob_held = _measure(
        lambda t, c: _of_duty(t.held_area, t, c),
        "The share of time that a server is held up because the next station is full.",
    )

    @property
    def is_stable(self) -> bool:
        """False if the system is overloaded. Only a limited period has estimates then."""
        return self._overload is None

    @property
    def seed(self) -> int:
        """The seed, which repeats this run even if none was given."""
        return self._plan.seed

    @cached_property
    def warning(self) -> str:
        """Why the estimates are missing or should not be trusted, or ""."""
        if not self._has_estimates:
            return (
                f"{self._overload} There is a sample path, but no steady state to estimate. "
                "To measure a limited period from its start, give until, with no warmup."
            )
        return " ".join(self._doubts())

    def _doubts(self) -> Iterator[str]:
        scale, tails = self._plan.scale, set(self._tail_caveats.values())
        if self._overload is not None:
            yield f"{self._overload} With no steady state, these figures hold for this period only."
        if self._caveat:
            advice = "simulate for longer" if self._plan.steady else "add replications"
            yield f"This run is too short to trust its intervals: {advice}."
        if diagnosis.INFINITE_MEAN in tails:
            yield "Service has so heavy a tail that the mean wait may be infinite, as no run shows."
        elif tails:
            yield "Some times have so heavy a tail that no run gives the means honest intervals."
        if scale.opening:
            yield "arrival_times look like timestamps, so the run starts at the first and not at 0."
        if scale.is_coarse:
            yield (
                f"arrival_times are so large that moments {format_number(scale.grain, 1)} apart "
                "count as one: measure them from the first arrival."
            )

    @cached_property
    def number(self) -> ObservedCounts:
        """The law of the number present, over time."""
        return ObservedCounts(self._histograms(state.TIME_SPENT), self._caveat)

    @cached_property
    def number_at_arrivals(self) -> ObservedCounts:
        """The law of the number that arrivals find, those turned away included."""
        return ObservedCounts(self._histograms(state.FOUND), self._caveat)

    @cached_property
    def number_at_departures(self) -> ObservedCounts:
        """The law of the number that departing customers leave behind."""
        return ObservedCounts(self._histograms(state.LEFT_BEHIND), self._caveat)

    @cached_property
    def wait(self) -> ObservedDurations:
        """The law of an admitted customer's time in line."""
        return self._durations(state.WAIT, self.Wq)

    @cached_property
    def sojourn(self) -> ObservedDurations:
        """The law of an admitted customer's time present."""
        return self._durations(state.SOJOURN, self.W)

    @cached_property
    def customers(self) -> Customers:
        """Each customer's times, in the first replication. It needs ``record=True``."""
        return Customers._from_stays(self._recorded.stays[self._scope])

    @cached_property
    def path(self) -> SamplePath:
        """The number present over time, in the first replication. It needs ``record=True``."""
        run = self._recorded
        cut = (
            systems.is_closed(self._plan.system)
            or self._plan.until is not None
            or not self._has_estimates
        )
        end = run.closing_time if cut else None
        return SamplePath._from_steps(run.steps[self._scope], self._plan.scale.opening, end)

    def number_at(self, t: float) -> ObservedCounts:
        """The law of the number present at time t, over the replications."""
        return ObservedCounts([{run.path.at(t): 1.0} for run in self.replications], "")

    def mean_number_at(self, t: Any) -> Any:
        """An ``Estimate`` of the mean number present at time t, over the replications."""
        paths = [run.path for run in self.replications]
        return elementwise(lambda x: estimates.ratio([(path.at(x), 1) for path in paths]), t)

    @cached_property
    def replications(self) -> list["Simulation"]:
        """Each replication by itself."""
        return [replace(self, _runs=[run]) for run in self._runs]

    @cached_property
    def stations(self) -> list["Simulation"]:
        """Each station of a network, with measures per visit. Otherwise it is empty."""
        return self._parts("stations") if isinstance(self._plan.system, Network) else []

    @cached_property
    def classes(self) -> list["Simulation"]:
        """Each class of customer at a station that has classes. Otherwise it is empty."""
        return self._parts("classes") if isinstance(self._plan.system, Station) else []

    def measures(self) -> dict[str, Estimate]:
        """The measures that apply to this system, by name."""
        return {name: getattr(self, name) for name, used in self._applicable.items() if used}

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()

    def _table(self) -> Table:
        if not self._has_estimates:
            return Table(["No steady state"], [[self.warning]])
        plan = self._plan
        length = f"{plan.customers:,} customers" if plan.customers else f"until time {plan.until:g}"
        times = f", {len(self._runs):,} times" if len(self._runs) > 1 else ""
        replayed = self._is_exact and systems.stations_in(plan.system)[0].arrival_times is not None
        caption = f"{'Replayed' if replayed else 'Simulated'}: {length}{times}"
        caption += f". {self.warning}" if self.warning else ""
        return comparison_table(self.measures(), self._model, caption, steady=plan.steady)

    def _parts(self, name: str) -> list["Simulation"]:
        count = len(self._runs[0].slices[0]) - 1 if self._scope == WHOLE else 0
        has_formulas = count and self.is_stable and self._model is not self._plan.system
        models = getattr(self._model, name) if has_formulas else [None] * count
        return [replace(self, _scope=i + 1, _model=models[i]) for i in range(count)]

    @cached_property
    def _applicable(self) -> dict[str, bool]:
        return systems.applicable_measures(self._plan.system, self._scope)

    @property
    def _has_estimates(self) -> bool:
        return self.is_stable or not self._plan.steady

    @cached_property
    def _is_exact(self) -> bool:
        """Whether nothing is random, and nothing is asked beyond this very run."""
        replayed = systems.stations_in(self._plan.system)[0].service_times is not None
        return (replayed or not self._plan.steady) and systems.is_certain(self._plan.system)

    @cached_property
    def _caveat(self) -> str:
        short = not self._is_exact and diagnosis.is_too_short(self._plan, self._runs, self._scope)
        return estimates.TOO_SHORT if short else ""

    @cached_property
    def _tail_caveats(self) -> dict[str, str]:
        return diagnosis.tail_caveats(self._plan.system, self._scope, steady=self._plan.steady)

    @property
    def _recorded(self) -> Replication:
        if not self._plan.record:
            raise ValueError("Customers' times and the path are kept only with record=True")
        return self._runs[0]

    def _require_estimates(self) -> None:
        if not self._has_estimates:
            raise UnstableQueueError(self.warning)

    @cached_property
    def _batches(self) -> list[Tally]:
        """The scope's sums over each batch, or over each replication."""
        slices = [tallies for run in self._runs for tallies in run.slices]
        size = self._plan.slices_per_batch
        return [self._sum(slices[start : start + size]) for start in range(0, len(slices), size)]

    def _sum(self, slices: Sequence[Sequence[Tally]]) -> Tally:
        tally = total([tallies[self._scope] for tallies in slices])
        if self._scope == WHOLE and len(slices[0]) > 1:  # The kernel counts these by part only.
            parts = total([part for tallies in slices for part in tallies[1:]])
            tally.line_area, tally.held_area = parts.line_area, parts.held_area
            tally.work = parts.work
            if isinstance(self._plan.system, Network):
                tally.duty_area = parts.duty_area
        return tally

    def _estimate(self, name: str, pair: Callable[[Tally, float], tuple[float, float]]) -> Estimate:
        self._require_estimates()
        stations = systems.stations_in(self._plan.system, self._scope)
        servers = sum(math.nan if each.server_schedule else each.servers for each in stations)
        most = 1.0 if name.startswith(("prob", "utilization")) else math.inf
        pairs = [pair(batch, servers) for batch in self._batches]
        found = estimates.ratio(pairs, most=most, caveat=self._tail_caveats.get(name, self._caveat))
        certain = self._is_exact or not (found.value or self._applicable[name])
        return estimates.exact(found.value) if certain else found

    def _durations(self, histogram: int, mean: Estimate) -> ObservedDurations:
        batches = self._histograms(histogram)
        scale = self._plan.scale
        pieces = Pieces(self._runs, *self._cells(histogram)) if scale.has_atoms else None
        return ObservedDurations(batches, self._caveat, scale, mean.value, pieces)

    def _cells(self, histogram: int) -> tuple[int, int]:
        """Where one of this scope's histograms starts among them all, and its step."""
        scope_count = len(self._runs[0].slices[0])
        return self._scope * state.HISTOGRAMS + histogram, scope_count * state.HISTOGRAMS

    def _histograms(self, histogram: int) -> list[dict[int, float]]:
        self._require_estimates()
        own, stride = self._cells(histogram)
        return [
            {int(i) // stride: float(w) for i, w in zip(*batch, strict=True) if i % stride == own}
            for run in self._runs
            for batch in run.histograms
        ]
