"""The records that the kernel works on, and the codes that their fields hold."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

NOBODY = -1
OUTSIDE = -1
#: The scope of the whole system. Each class of a station, or station of a network, has one too.
WHOLE = 0
#: No event takes more than this from a buffer.
MARGIN = 4
#: The stream of uniform numbers behind balking, routing and random order.
CHANCE = 0

# Who is served first.
OLDEST, NEWEST, RANDOM, SHORTEST, BY_CLASS, SHARED = range(6)
# What a source's stream holds: gaps, moments, gaps at unit rate, think times, or nothing.
GAPS, MOMENTS, UNIT_GAPS, THINKING, PRESENT = range(5)
# The heaps of a node: in line, in service, losing patience, and held up at other nodes.
LINE, SERVING, PATIENCE, HELD = range(4)
HEAPS = 4
#: A node's next event comes from one of its heaps, or else is a change in its servers.
SHIFT = HEAPS
# How a stay ends.
SERVED, TURNED_AWAY, ABANDONED = range(3)
# The histograms of a scope.
TIME_SPENT, FOUND, LEFT_BEHIND, WAIT, SOJOURN = range(5)
HISTOGRAMS = 5
# Durations are counted in bins of equal width within each doubling. Bin 0 is for exactly zero.
BINS_PER_OCTAVE = 64
#: From the clock's tolerance to the longest run that it can time, so no duration is clipped.
OCTAVES = 106
BINS = BINS_PER_OCTAVE * OCTAVES + 1
#: A bin keeps this many different durations exactly, and the ranges of those between them.
EXACT_PER_BIN = 16


@dataclass(slots=True)
class Clock:
    """Where the run is and where it stops, with the sizes of its tables.

    Every moment in the kernel counts from ``origin``, which moves up by a multiple of ``stride``
    whenever ``now`` passes ``horizon``. Moments within ``tolerance`` are one instant.
    """

    now: float = 0.0
    origin: float = 0.0
    stride: float = 1.0
    horizon: float = math.inf
    tolerance: float = 0.0
    stop_time: float = math.inf
    arrivals: int = 0
    stop_count: int = 0
    doors_open: int = 1
    timing: int = 1  # Whether the time averages are being kept.
    paused: int = 0
    customers: int = 0
    first_counted: int = 0  # The times of earlier customers are left out.
    has_shifts: int = 0
    tickets: int = 0
    jobs_made: int = 1  # Job 0 stands for whoever is thinking.
    free_job: int = NOBODY
    recording: int = 0
    stays: int = 0
    steps: int = 0
    thinkers: int = NOBODY  # The source that those who leave a closed network go back to.
    circulating: int = 0  # Whether a cycle can end only when there is room to start the next.
    bin_scale: float = 1.0
    refining: int = 0  # Whether durations can repeat exactly, so that bins are cut into pieces.
    pieces: int = 1  # Piece 0 stands for none.


@dataclass(slots=True)
class Stream:
    """The unread part of one sequence of random numbers, as a range of ``World.draws``."""

    next: int = 0
    end: int = 0


@dataclass(slots=True)
class Source:
    """One flow of arrivals. ``left`` counts those still to come from the present batch."""

    kind: int = GAPS
    node: int = 0
    rank: int = 0
    stream: int = NOBODY
    batch_stream: int = NOBODY
    left: int = 0
    due: float = math.inf
    rate: float = 0.0


@dataclass(slots=True)
class Node:
    """A station, with two clocks of its own.

    ``work_done`` runs at the speed of each customer's service. Under sharing, ``delay`` runs at
    the rate at which each is held back by the others.
    """

    servers: int = 1
    capacity: int = 0
    order: int = OLDEST
    preemptive: int = 0
    deliberates: int = 0  # Whether its choice has to wait for all who come at one instant.
    deciding: int = 0  # Whether they have all come.
    newcomers: int = 0  # How many in line may yet interrupt somebody.
    scope: int = WHOLE  # Each class has the next one, and likewise the next service stream.
    service_stream: int = NOBODY
    patience_stream: int = NOBODY
    shift_stream: int = NOBODY  # The servers from ``next_shift`` on, the moment after, and so on.
    next_shift: float = math.inf
    source: int = NOBODY  # The source whose rate depends on the number here.
    balks: int = 0
    number: int = 0
    held: int = 0
    pace: float = 1.0  # The time that a unit of work takes a lone customer.
    speed: float = 1.0  # Of each service, as a multiple of a lone customer's.
    work_done: float = 0.0
    speed_since: float = 0.0
    slowdown: float = 0.0  # The share of those in service who count as waiting, under sharing.
    delay: float = 0.0
    slowdown_since: float = 0.0
    due: float = math.inf
    turn: float = math.inf  # ``due``, put off by a few tolerances to order an instant's events.
    next_event: int = SERVING
    first_in_line: int = NOBODY  # For the express loop, whose line is a list.
    last_in_line: int = NOBODY


@dataclass(slots=True)
class Level:
    """What depends on the number at a node."""

    arrival_rate: float = 0.0
    speed: float = 1.0
    join_probability: float = 1.0


@dataclass(slots=True)
class Job:
    """A customer who is present. ``entered``, ``total_wait`` and ``whole_row`` span all visits."""

    customer: int = 0
    rank: int = 0
    node: int = 0
    target: int = OUTSIDE
    leaving: int = 0  # Whether the move to ``target`` ends the passage or the cycle.
    ticket: int = 0
    started: int = 0
    work: float = 0.0
    remaining: float = 0.0
    arrived: float = 0.0
    waiting_since: float = 0.0
    wait: float = 0.0
    entered: float = 0.0
    total_wait: float = 0.0
    row: int = 0
    whole_row: int = 0
    next_job: int = NOBODY  # Among the free jobs, or in the express loop's line.


@dataclass(slots=True)
class Entry:
    """A place in a heap, ordered by ``key`` and then ``tie``."""

    key: float = 0.0
    tie: int = 0
    item: int = 0


@dataclass(slots=True)
class Headcount:
    """Who is in a scope now."""

    node: int = 0
    number: int = 0
    waiting: int = 0
    held: int = 0


@dataclass(slots=True)
class Tally:
    """The sums of a scope over one slice of the run."""

    time: float = 0.0
    number_area: float = 0.0
    line_area: float = 0.0
    held_area: float = 0.0
    duty_area: float = 0.0  # Of the servers at work, if their number changes.
    work: float = 0.0
    arrived: float = 0.0
    turned_away: float = 0.0
    left: float = 0.0
    served: float = 0.0  # While time is kept.
    abandoned: float = 0.0
    waited: float = 0.0
    wait: float = 0.0
    sojourn: float = 0.0


@dataclass(slots=True)
class Piece:
    """Part of a bin, in a search tree: one duration, or a leaf that stretches over a range."""

    cell: int = 0  # The bin's place in ``World.histograms``.
    low: float = 0.0
    high: float = 0.0
    weight: float = 0.0  # Since the run began.
    stretches: int = 0
    shorter: int = 0
    longer: int = 0
    descendants: int = 0  # Counted at the root only.


@dataclass(slots=True)
class Stay:
    """One customer's times in one scope."""

    scope: int = 0
    customer: int = 0
    found: int = 0
    outcome: int = SERVED
    arrival: float = math.nan
    start: float = math.nan
    departure: float = math.nan
    service: float = 0.0
    wait: float = 0.0
    sojourn: float = 0.0


@dataclass(slots=True)
class Step:
    """A change in the number in a scope."""

    scope: int = 0
    number: int = 0
    time: float = 0.0


class World(NamedTuple):
    """Every table. Those with two indices vary the bounded one fastest, so they grow at the end."""

    clock: list[Clock]
    streams: list[Stream]
    draws: list[float]
    sources: list[Source]
    nodes: list[Node]
    routes: list[float]  # Cumulative, a row for each node and then one for entering.
    levels: list[Level]  # By number present, then node.
    jobs: list[Job]
    entries: list[Entry]  # By position, then heap.
    sizes: list[int]
    positions: list[int]  # By item: job j is item 2j, or 2j + 1 in a heap of patience.
    headcounts: list[Headcount]
    tallies: list[Tally]
    histograms: Any  # By bin, then scope, then histogram.
    roots: list[int]  # The first piece of each bin, in the same order.
    pieces: list[Piece]
    stays: list[Stay]
    steps: list[Step]
