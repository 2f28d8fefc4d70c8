"""Keeps the kernel running: tops up its random numbers, and enlarges its tables."""

import math
from collections.abc import Callable
from typing import Any

from qtheory.simulation.engines import Engine, Loop
from qtheory.simulation.kernel import state
from qtheory.simulation.kernel.state import (
    MARGIN,
    Clock,
    Entry,
    Job,
    Level,
    Piece,
    Stay,
    Step,
    World,
)
from qtheory.simulation.layout import Layout
from qtheory.simulation.time_scale import TimeScale

_FIRST_SIZE = 16
#: This many cycles at one instant will never end.
_ENDLESS = 10_000


class KernelDriver:
    """One replication under way. ``on_pause`` is called every few milliseconds, with the clock."""

    def __init__(
        self,
        layout: Layout,
        loop: Loop,
        engine: Engine,
        scale: TimeScale,
        *,
        record: bool,
        on_pause: Callable[[Clock], None],
    ) -> None:
        self._layout, self._engine, self._scale, self._on_pause = layout, engine, scale, on_pause
        self._loop = engine.prepared(loop)
        self._span = engine.chunk + MARGIN  # Of each stream, in World.draws.
        self._chunks = [min(64, engine.chunk // 16)] * len(layout.feeds)
        clock = Clock(
            now=scale.opening,
            recording=int(record),
            thinkers=layout.thinkers,
            has_shifts=int(any(station.server_schedule for station in layout.stations)),
            circulating=int(layout.circulates),
        )
        cells = state.BINS * len(layout.headcounts) * state.HISTOGRAMS
        ends = range(self._span, self._span * len(layout.feeds) + 1, self._span)
        self.world = World(
            clock=engine.table([clock]),
            streams=engine.table([state.Stream(next=end, end=end) for end in ends]),
            draws=engine.blank(float, ends[-1]),
            sources=engine.table(layout.sources),
            nodes=engine.table(layout.nodes),
            routes=engine.table(layout.routes),
            levels=engine.blank(Level, 0),
            jobs=engine.blank(Job, 0),
            entries=engine.blank(Entry, 0),
            sizes=engine.blank(int, len(layout.nodes) * state.HEAPS + 1),
            positions=engine.blank(int, 0),
            headcounts=engine.table(layout.headcounts),
            tallies=engine.blank(state.Tally, len(layout.headcounts)),
            histograms=None,
            roots=engine.blank(int, cells if scale.has_atoms else 0),
            pieces=engine.blank(Piece, 0),
            stays=engine.blank(Stay, 0),
            steps=engine.blank(Step, 0),
        )
        self.clock = self.world.clock[0]
        # Thinkers have no job, but need room in a heap.
        present = sum(source.left for source in layout.sources)
        self._add_jobs(_FIRST_SIZE + present)
        self._last_moved = (math.nan, math.nan), 0
        self._resupply()

    def run(self, *, count: int = 2**62, time: float = math.inf) -> None:
        """Go on until this many have arrived, until this time, or until nothing more happens."""
        self.clock.stop_count, self.clock.stop_time = count, time - self.clock.origin
        while not self._loop(self.world):
            self._resupply()
            self._require_time_to_pass()
            self._on_pause(self.clock)
        self._require_time_to_pass()
        self._scale.require_within_reach(self.clock)

    def _require_time_to_pass(self) -> None:
        clock = self.clock
        moment, arrivals = self._last_moved
        if moment != (clock.origin, clock.now):
            self._last_moved = (clock.origin, clock.now), clock.arrivals
        elif clock.thinkers != state.NOBODY and clock.arrivals - arrivals > _ENDLESS:
            raise ValueError(
                "A customer can go round this closed network again and again in no time at all, "
                "so the clock stands still. Give it a think_time above 0."
            )

    def _resupply(self) -> None:
        world, clock = self.world, self.clock
        clock.paused = 0
        for number, stream in enumerate(world.streams):
            start, end = stream.next, stream.end
            if end - start < MARGIN:
                # Short runs draw little; long ones soon reach the full chunk.
                size = self._chunks[number] = min(2 * self._chunks[number], self._engine.chunk)
                world.draws[start - size : end - size] = world.draws[start:end]
                world.draws[end - size : end] = self._layout.feeds[number](size)
                stream.next = start - size
        if clock.jobs_made + MARGIN > len(world.jobs):
            self._add_jobs(len(world.jobs))
        if clock.refining and clock.pieces + MARGIN > len(world.pieces):
            self._extend(pieces=self._engine.blank(Piece, len(world.pieces) + _FIRST_SIZE))
        if clock.recording:
            if clock.stays + MARGIN > len(world.stays):
                self._extend(stays=self._engine.blank(Stay, len(world.stays) + _FIRST_SIZE))
            if clock.steps + MARGIN > len(world.steps):
                self._extend(steps=self._engine.blank(Step, len(world.steps) + _FIRST_SIZE))

    def _add_jobs(self, more: int) -> None:
        world, engine, layout = self.world, self._engine, self._layout
        size = len(world.jobs) + more
        if any(station._depends_on_number for station in layout.stations):
            levels = engine.table(layout.levels(range(len(world.jobs), size)))
        else:
            levels = engine.blank(Level, more * len(world.nodes))
        self._extend(
            levels=levels,
            jobs=engine.blank(Job, more),
            entries=engine.blank(Entry, more * len(world.sizes)),
            positions=engine.blank(int, 2 * more),
        )
        self._scale.tune(self.clock, size)
        bins = max(size, state.BINS) * len(world.tallies) * state.HISTOGRAMS
        self.world = self.world._replace(histograms=engine.histograms(bins, world.histograms))

    def _extend(self, **more: list[Any]) -> None:
        longer = {
            name: self._engine.joined(getattr(self.world, name), rows)
            for name, rows in more.items()
        }
        self.world = self.world._replace(**longer)
