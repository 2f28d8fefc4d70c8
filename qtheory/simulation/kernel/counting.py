"""What the kernel writes down: sums, histograms and, on request, every stay and step."""

import math

from qtheory.simulation.kernel.durations import bin_of, refine
from qtheory.simulation.kernel.state import (
    ABANDONED,
    FOUND,
    HEAPS,
    HISTOGRAMS,
    LEFT_BEHIND,
    MARGIN,
    SERVING,
    SOJOURN,
    TIME_SPENT,
    TURNED_AWAY,
    WAIT,
    World,
)


def pass_time(world: World, until: float) -> None:
    clock, scopes = world.clock[0], len(world.tallies)
    span = (until - clock.now) * clock.timing
    clock.now = until
    for scope in range(scopes):
        count, tally = world.headcounts[scope], world.tallies[scope]
        number, slowdown = count.number, world.nodes[count.node].slowdown
        tally.time += span
        tally.number_area += span * number
        tally.line_area += span * (count.waiting + (number - count.held) * slowdown)
        tally.held_area += span * count.held
        world.histograms[(number * scopes + scope) * HISTOGRAMS + TIME_SPENT] += span
    if clock.has_shifts:
        for scope in range(scopes):
            index = world.headcounts[scope].node
            occupied = world.sizes[index * HEAPS + SERVING] + world.nodes[index].held
            world.tallies[scope].duty_area += span * max(world.nodes[index].servers, occupied)


def count_arrival(world: World, scope: int, customer: int, admitted: bool) -> int:
    """Count someone in, and return the row that records their stay."""
    clock, count, tally = world.clock[0], world.headcounts[scope], world.tallies[scope]
    found = count.number
    tally.arrived += 1
    world.histograms[(found * len(world.tallies) + scope) * HISTOGRAMS + FOUND] += 1.0
    if admitted:
        count.number = found + 1
    else:
        tally.turned_away += 1
    if not clock.recording:
        return 0
    return record_arrival(world, scope, customer, clock.origin + clock.now, found, admitted)


def count_departure(
    world: World, scope: int, customer: int, row: int, arrived: float, wait: float, outcome: int
) -> None:
    clock, count, tally = world.clock[0], world.headcounts[scope], world.tallies[scope]
    sojourn = clock.now - arrived
    count.number -= 1
    if outcome != ABANDONED:
        tally.served += clock.timing
    if clock.recording:
        record_departure(world, row, clock.origin + clock.now, wait, sojourn, outcome)
        record_step(world, scope, clock.origin + clock.now, count.number)
    if customer < clock.first_counted:
        return
    tally.left += 1
    tally.abandoned += outcome == ABANDONED
    tally.waited += wait > 0
    tally.wait += wait
    tally.sojourn += sojourn
    step, first = len(world.tallies) * HISTOGRAMS, scope * HISTOGRAMS
    wait_cell = bin_of(wait * clock.bin_scale) * step + first + WAIT
    sojourn_cell = bin_of(sojourn * clock.bin_scale) * step + first + SOJOURN
    world.histograms[count.number * step + first + LEFT_BEHIND] += 1.0
    world.histograms[wait_cell] += 1.0
    world.histograms[sojourn_cell] += 1.0
    if clock.refining:
        refine(world, wait_cell, wait)
        refine(world, sojourn_cell, sojourn)


def record_arrival(
    world: World, scope: int, customer: int, time: float, found: int, admitted: bool
) -> int:
    clock = world.clock[0]
    row = clock.stays
    stay = world.stays[row]
    stay.scope, stay.customer, stay.found, stay.arrival = scope, customer, found, time
    clock.stays = row + 1
    if clock.stays + MARGIN > len(world.stays):
        clock.paused = 1
    if admitted:
        record_step(world, scope, time, found + 1)
    else:
        stay.outcome, stay.departure = TURNED_AWAY, time
    return row


def record_start(world: World, row: int, time: float, work: float) -> None:
    stay = world.stays[row]
    stay.service += work
    if math.isnan(stay.start):
        stay.start = time


def record_departure(
    world: World, row: int, time: float, wait: float, sojourn: float, outcome: int
) -> None:
    stay = world.stays[row]
    stay.outcome, stay.departure, stay.wait, stay.sojourn = outcome, time, wait, sojourn


def record_step(world: World, scope: int, time: float, number: int) -> None:
    clock = world.clock[0]
    step = world.steps[clock.steps]
    step.scope, step.number, step.time = scope, number, time
    clock.steps += 1
    if clock.steps + MARGIN > len(world.steps):
        clock.paused = 1
