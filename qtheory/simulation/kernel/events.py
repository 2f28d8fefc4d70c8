"""The event loop: arrivals from outside, and moves from one node to the next.

Within one instant, shifts change first, then services end, then patience, then arrivals come, and
last the servers choose.
Each step is put off by two more tolerances, so that rounding cannot change the order.
"""

import math

from qtheory.simulation.kernel.counting import count_arrival, count_departure, pass_time
from qtheory.simulation.kernel.heaps import least_key, push, take
from qtheory.simulation.kernel.origin import move_origin, shift_schedule
from qtheory.simulation.kernel.service import delay_clock, draw, join, leave_line, settle
from qtheory.simulation.kernel.state import (
    ABANDONED,
    CHANCE,
    GAPS,
    HEAPS,
    HELD,
    LINE,
    MARGIN,
    MOMENTS,
    NOBODY,
    OUTSIDE,
    PATIENCE,
    PRESENT,
    SERVED,
    SERVING,
    SHARED,
    SHIFT,
    THINKING,
    UNIT_GAPS,
    WHOLE,
    Source,
    World,
)


def run(world: World) -> bool:
    """Go on to the clock's stop, or until nothing more can happen. False means paused before it."""
    clock, nodes, sources = world.clock[0], world.nodes, world.sources
    tolerance = clock.tolerance
    while clock.arrivals < clock.stop_count:
        if clock.paused:
            return False
        due, to_beat, index, source = math.inf, math.inf, NOBODY, NOBODY
        for candidate in range(len(nodes)):
            node = nodes[candidate]
            if node.turn < to_beat:
                due, to_beat, index = node.due, node.turn - tolerance, candidate
        if clock.doors_open:
            for candidate in range(len(sources)):
                moment = sources[candidate].due
                if moment + 2 * tolerance < to_beat:
                    due, to_beat, source = moment, moment + tolerance, candidate
        elif not world.headcounts[WHOLE].number:
            break
        stops = due > clock.stop_time + tolerance or due == math.inf
        moment = clock.stop_time if stops else due
        if clock.now + tolerance < moment < math.inf:
            pass_time(world, moment)
        if stops:
            break
        if clock.now >= clock.horizon:
            shift_schedule(world, move_origin(world, clock.now))

        if source != NOBODY:
            mover, target = arrive(world, sources[source])
        elif nodes[index].next_event == LINE:
            nodes[index].deciding = 1
            mover, target = NOBODY, index
        elif nodes[index].next_event == SHIFT:
            node = nodes[index]
            node.servers = int(draw(world, node.shift_stream))
            node.next_shift = draw(world, node.shift_stream) - clock.origin
            mover, target = NOBODY, index
        else:
            mover, index, target = move_on(world, index)
            settle(world, index)
        if mover != NOBODY:
            join(world, target, mover)
        if target != OUTSIDE:
            settle(world, target)
    return True


def arrive(world: World, source: Source) -> tuple[int, int]:
    """One customer comes from outside. Returns their job, if admitted, and the node they chose."""
    clock = world.clock[0]
    clock.arrivals += source.kind != PRESENT
    schedule_next(world, source)

    index = source.node
    if index == OUTSIDE:
        index = route(world, len(world.nodes))
        while clock.circulating and is_full(world, index):  # Only as the population first enters.
            index = (index + 1) % len(world.nodes)
    # Those whom ``initial`` puts at a node do not balk.
    placed = source.kind == PRESENT and source.node != OUTSIDE
    if index != OUTSIDE and (placed or lets_in(world, index)):
        job_number = new_job(world)
        world.jobs[job_number].rank = source.rank
        begin_passage(world, job_number)
        return job_number, index

    row = count_arrival(world, WHOLE, clock.customers, index == OUTSIDE)
    if index == OUTSIDE:  # A cycle of a closed network that visits no station.
        count_departure(world, WHOLE, clock.customers, row, clock.now, 0.0, SERVED)
    else:
        node = world.nodes[index]
        # Drawn all the same, so that the n-th service time belongs to the n-th arrival.
        work = draw(world, node.service_stream + source.rank)
        world.tallies[node.scope + source.rank].work += work
        if node.scope != WHOLE:
            count_arrival(world, node.scope + source.rank, clock.customers, False)
    clock.customers += 1
    go_and_think(world)
    return NOBODY, index


def begin_passage(world: World, job_number: int) -> None:
    clock, job = world.clock[0], world.jobs[job_number]
    job.customer, job.entered, job.total_wait = clock.customers, clock.now, 0.0
    job.whole_row = count_arrival(world, WHOLE, clock.customers, True)
    clock.customers += 1


def schedule_next(world: World, source: Source) -> None:
    if source.left == 0:
        source.left = 1 if source.batch_stream == NOBODY else int(draw(world, source.batch_stream))
    source.left -= 1
    if source.left:
        return
    if source.kind == GAPS:
        source.due = world.clock[0].now + draw(world, source.stream)
    elif source.kind == MOMENTS:
        source.due = draw(world, source.stream) - world.clock[0].origin
    elif source.kind == THINKING:
        take(world, len(world.nodes) * HEAPS, 0)
        source.due = least_key(world, len(world.nodes) * HEAPS)
    else:
        source.due = math.inf
        if source.kind == UNIT_GAPS:
            source.rate = 0.0  # So that settling the node draws the next gap.


def lets_in(world: World, index: int) -> bool:
    node = world.nodes[index]
    if node.number >= node.capacity:
        return False
    if not node.balks:
        return True
    level = world.levels[node.number * len(world.nodes) + index]
    return draw(world, CHANCE) < level.join_probability


def new_job(world: World) -> int:
    clock = world.clock[0]
    job_number = clock.free_job
    if job_number != NOBODY:
        clock.free_job = world.jobs[job_number].next_job
        return job_number
    clock.jobs_made += 1
    if clock.jobs_made + MARGIN > len(world.jobs):
        clock.paused = 1
    return clock.jobs_made - 1


def route(world: World, row: int) -> int:
    nodes = len(world.nodes)
    if world.routes[row * nodes + nodes - 1] == 0:
        return OUTSIDE
    chance = draw(world, CHANCE)
    for target in range(nodes):
        if chance < world.routes[row * nodes + target]:
            return target
    return OUTSIDE


def move_on(world: World, index: int) -> tuple[int, int, int]:
    """A node's next event. Returns the job that goes on, if any, and the nodes at either end."""
    clock, node = world.clock[0], world.nodes[index]
    event, outcome = node.next_event, SERVED
    job_number = take(world, index * HEAPS + event, 0) >> 1
    job = world.jobs[job_number]
    if event == SERVING:
        if node.order == SHARED:
            job.wait += delay_clock(node, clock.now)
        job.target = route(world, index)
        job.leaving = int(job.target == OUTSIDE)
        if job.leaving and clock.circulating and clock.doors_open:
            job.target = route(world, len(world.nodes))
        if job.target != OUTSIDE and job.target != index and is_full(world, job.target):
            clock.tickets += 1
            push(world, job.target * HEAPS + HELD, 0.0, clock.tickets, 2 * job_number)
            node.held += 1
            world.headcounts[node.scope].held += 1
            return NOBODY, index, OUTSIDE
    elif event == PATIENCE:
        leave_line(world, index, world.positions[2 * job_number])
        job.target, job.leaving, outcome = OUTSIDE, 1, ABANDONED
    else:  # Room has come free here for a job that was held at another node.
        index = job.node
        node = world.nodes[index]
        node.held -= 1
        world.headcounts[node.scope].held -= 1

    node.number -= 1
    job.total_wait += job.wait
    if node.scope != WHOLE:
        scope = node.scope + job.rank
        count_departure(world, scope, job.customer, job.row, job.arrived, job.wait, outcome)
    if not job.leaving:
        return job_number, index, job.target
    count_departure(world, WHOLE, job.customer, job.whole_row, job.entered, job.total_wait, outcome)
    if clock.circulating and clock.doors_open:
        clock.arrivals += 1
        begin_passage(world, job_number)
        return job_number, index, job.target
    job.next_job, clock.free_job = clock.free_job, job_number
    go_and_think(world)
    return NOBODY, index, job.target


def is_full(world: World, index: int) -> bool:
    node = world.nodes[index]
    return node.number >= node.capacity or world.sizes[index * HEAPS + HELD] > 0


def go_and_think(world: World) -> None:
    """In a closed network, whoever leaves will be back."""
    clock = world.clock[0]
    if clock.thinkers != NOBODY:
        source, heap = world.sources[clock.thinkers], len(world.nodes) * HEAPS
        push(world, heap, clock.now + draw(world, source.stream), 0, 0)
        source.due = least_key(world, heap)
