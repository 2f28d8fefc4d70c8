"""Inside one node: the line, the servers and their speed.

Every discipline is an order on the line and a choice of whether to preempt. Sharing serves
everybody at once, more slowly.
"""

import math

from qtheory.simulation.kernel.counting import count_arrival, record_start
from qtheory.simulation.kernel.heaps import entry_at, precedes, push, take
from qtheory.simulation.kernel.state import (
    BY_CLASS,
    CHANCE,
    HEAPS,
    HELD,
    LINE,
    MARGIN,
    NEWEST,
    NOBODY,
    PATIENCE,
    RANDOM,
    SERVING,
    SHARED,
    SHIFT,
    SHORTEST,
    WHOLE,
    Job,
    Node,
    World,
)

#: More tickets than any run gives out, so that a class outranks every ticket of the next.
_TICKETS_PER_CLASS = 2**50


def draw(world: World, stream_number: int) -> float:
    stream = world.streams[stream_number]
    position = stream.next
    stream.next = position + 1
    if position + MARGIN >= stream.end:
        world.clock[0].paused = 1
    return world.draws[position]


def work_clock(node: Node, now: float) -> float:
    return node.work_done + (now - node.speed_since) * node.speed


def delay_clock(node: Node, now: float) -> float:
    return node.delay + (now - node.slowdown_since) * node.slowdown


def precedence(node: Node, job: Job) -> tuple[float, int]:
    if node.order == SHORTEST:
        return job.remaining, job.ticket
    if node.order == BY_CLASS:
        return 0.0, job.rank * _TICKETS_PER_CLASS + job.ticket
    return 0.0, -job.ticket if node.order == NEWEST else job.ticket


def has_free_server(world: World, index: int) -> bool:
    node = world.nodes[index]
    return world.sizes[index * HEAPS + SERVING] + node.held < node.servers


def join(world: World, index: int, job_number: int) -> None:
    """Bring a job into a node. :func:`settle` has to follow."""
    clock, node, job = world.clock[0], world.nodes[index], world.jobs[job_number]
    work = draw(world, node.service_stream + job.rank)
    node.number += 1
    clock.tickets += 1
    job.node, job.ticket, job.arrived = index, clock.tickets, clock.now
    job.work, job.remaining, job.wait, job.started = work, work * node.pace, 0.0, 0
    world.tallies[node.scope + job.rank].work += work
    job.row = job.whole_row
    if node.scope != WHOLE:
        job.row = count_arrival(world, node.scope + job.rank, job.customer, True)
    if node.order == SHARED:
        job.wait = -delay_clock(node, clock.now)
    waits = node.order != SHARED and (node.deliberates or not has_free_server(world, index))
    if node.patience_stream != NOBODY:
        deadline = clock.now + draw(world, node.patience_stream)
        if waits:
            push(world, index * HEAPS + PATIENCE, deadline, job.ticket, 2 * job_number + 1)
    if waits:
        line_up(world, index, job_number)
        node.newcomers += node.preemptive
    else:
        start(world, index, job_number)


def line_up(world: World, index: int, job_number: int) -> None:
    node, job = world.nodes[index], world.jobs[job_number]
    job.waiting_since = world.clock[0].now
    world.headcounts[node.scope + job.rank].waiting += 1
    key, tie = precedence(node, job)
    push(world, index * HEAPS + LINE, key, tie, 2 * job_number)


def leave_line(world: World, index: int, position: int) -> int:
    job_number = take(world, index * HEAPS + LINE, position) >> 1
    job = world.jobs[job_number]
    job.wait += world.clock[0].now - job.waiting_since
    world.headcounts[world.nodes[index].scope + job.rank].waiting -= 1
    return job_number


def start(world: World, index: int, job_number: int) -> None:
    clock, node, job = world.clock[0], world.nodes[index], world.jobs[job_number]
    finish = work_clock(node, clock.now) + job.remaining
    push(world, index * HEAPS + SERVING, finish, job.ticket, 2 * job_number)
    if clock.recording and not job.started:
        record_start(world, job.row, clock.origin + clock.now, job.work)
        if job.whole_row != job.row:
            record_start(world, job.whole_row, clock.origin + clock.now, job.work)
    job.started = 1


def serve_next(world: World, index: int) -> None:
    """Start somebody from the line, if a server is free or should be interrupted for them."""
    node, heaps = world.nodes[index], index * HEAPS
    if not (has_free_server(world, index) or (node.newcomers and interrupt(world, index))):
        node.newcomers = 0
        return
    node.newcomers -= node.newcomers > 0
    position = int(draw(world, CHANCE) * world.sizes[heaps + LINE]) if node.order == RANDOM else 0
    job_number = leave_line(world, index, position)
    if node.patience_stream != NOBODY and not world.jobs[job_number].started:
        take(world, heaps + PATIENCE, world.positions[2 * job_number + 1])
    start(world, index, job_number)


def interrupt(world: World, index: int) -> bool:
    """Send back to the line whoever in service ranks last, if its head goes before them."""
    clock, node, heap = world.clock[0], world.nodes[index], index * HEAPS + SERVING
    done, head = work_clock(node, clock.now), entry_at(world, index * HEAPS + LINE, 0)
    last, last_key, last_tie = NOBODY, head.key, head.tie
    for position in range(world.sizes[heap]):
        entry = entry_at(world, heap, position)
        job = world.jobs[entry.item >> 1]
        job.remaining = max(entry.key - done, 0.0)
        key, tie = precedence(node, job)
        if precedes(key - last_key, last_tie, tie, clock.tolerance):
            last, last_key, last_tie = position, key, tie
    if last != NOBODY:
        line_up(world, index, take(world, heap, last) >> 1)
    return last != NOBODY


def settle(world: World, index: int) -> None:
    """After a change at a node: fill its servers, set its rates, and find its next event."""
    clock, node, heaps, sizes = world.clock[0], world.nodes[index], index * HEAPS, world.sizes
    now = clock.now
    if sizes[heaps + LINE] and (node.deciding or not node.deliberates):
        serve_next(world, index)
    node.deciding = 0

    level = world.levels[node.number * len(world.nodes) + index]
    speed = level.speed
    if node.order == SHARED:
        # Whoever is held up keeps a whole server, as under any other discipline.
        usable, sharers = node.servers - node.held, node.number - node.held
        share = 1.0 if sharers <= usable else usable / sharers
        node.delay, node.slowdown_since = delay_clock(node, now), now
        speed, node.slowdown = speed * share, 1 - share
    if speed != node.speed:
        node.work_done = work_clock(node, now) if sizes[heaps + SERVING] else 0.0
        node.speed, node.speed_since = speed, now
    if node.source != NOBODY:
        # Poisson arrivals have no memory, so the next one can be drawn again at the new rate.
        source = world.sources[node.source]
        if source.left == 0 and level.arrival_rate != source.rate:
            source.rate = level.arrival_rate
            gap = draw(world, source.stream)
            source.due = now + gap / source.rate if source.rate > 0 else math.inf

    due, event, lag = math.inf, SERVING, 0
    if sizes[heaps + SERVING] and speed > 0:
        due = node.speed_since + (world.entries[heaps + SERVING].key - node.work_done) / speed
    if sizes[heaps + HELD] and node.number < node.capacity:
        due, event = now, HELD
    elif (
        node.deliberates
        and sizes[heaps + LINE]
        and (node.newcomers or has_free_server(world, index))
    ):
        if due > now + clock.tolerance:
            due, event, lag = now, LINE, 4
    elif sizes[heaps + PATIENCE]:
        deadline = world.entries[heaps + PATIENCE].key
        if deadline + 3 * clock.tolerance < due:
            due, event, lag = deadline, PATIENCE, 2
    if node.next_shift < due + 3 * clock.tolerance:
        due, event, lag = node.next_shift, SHIFT, -2
    node.due, node.turn, node.next_event = due, due + lag * clock.tolerance, event
