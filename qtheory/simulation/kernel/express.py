"""A shorter loop for the commonest case: one FIFO station with a few servers and nothing special.

It does what :mod:`events` does, on the same records, with its sums in local variables. The line is
a linked list of jobs. Those in service fill ``World.entries``, the first to finish last.
"""

import math

from qtheory.simulation.kernel.counting import (
    record_arrival,
    record_departure,
    record_start,
    record_step,
)
from qtheory.simulation.kernel.durations import bin_of, refine
from qtheory.simulation.kernel.events import new_job
from qtheory.simulation.kernel.origin import move_origin
from qtheory.simulation.kernel.state import (
    FOUND,
    GAPS,
    HISTOGRAMS,
    LEFT_BEHIND,
    NOBODY,
    SERVED,
    SOJOURN,
    TIME_SPENT,
    WAIT,
    WHOLE,
    World,
)

#: Beyond this many servers, the general loop's heap beats a sorted list.
MOST_SERVERS = 64


def run(world: World) -> bool:
    """Go on to the clock's stop, or until nothing more can happen. False means paused before it."""
    clock, node, source, tally = world.clock[0], world.nodes[0], world.sources[0], world.tallies[0]
    jobs, serving, draws, histograms = world.jobs, world.entries, world.draws, world.histograms
    gaps, works = world.streams[source.stream], world.streams[node.service_stream]
    servers, capacity, scale = node.servers, node.capacity, clock.bin_scale
    recording, timing, stop_time = clock.recording, clock.timing, clock.stop_time
    origin, horizon, tolerance, refining = (
        clock.origin,
        clock.horizon,
        clock.tolerance,
        clock.refining,
    )
    now, number, busy = clock.now, node.number, min(node.number, node.servers)
    next_arrival = source.due if clock.doors_open else math.inf
    next_departure = serving[busy - 1].key if busy else math.inf
    wanted = clock.stop_count - clock.arrivals
    limit = min(wanted, gaps.end - gaps.next, works.end - works.next)
    elapsed = number_area = line_area = offered = total_wait = total_sojourn = 0.0
    arrived = turned_away = left = waited = 0
    stopped = False

    while arrived < limit and not clock.paused:
        leaving = next_departure <= next_arrival + 3 * tolerance
        moment = next_departure if leaving else next_arrival
        if moment > stop_time + tolerance or moment == math.inf:
            stopped, moment = True, stop_time if stop_time < math.inf else now
        if moment > now + tolerance:
            span = (moment - now) * timing
            now = moment
            elapsed += span
            number_area += span * number
            line_area += span * (number - busy)
            histograms[number * HISTOGRAMS + TIME_SPENT] += span
        if stopped:
            break
        if now >= horizon:
            shift = move_origin(world, now)
            origin, now, stop_time = clock.origin, clock.now, clock.stop_time
            next_arrival -= shift
            for place in range(busy):
                serving[place].key -= shift

        starter = NOBODY
        if leaving:
            number, busy, left = number - 1, busy - 1, left + 1
            job_number = serving[busy].item
            job = jobs[job_number]
            wait, sojourn = job.wait, now - job.arrived
            waited += wait > 0
            total_wait += wait
            total_sojourn += sojourn
            histograms[number * HISTOGRAMS + LEFT_BEHIND] += 1.0
            wait_cell = bin_of(wait * scale) * HISTOGRAMS + WAIT
            sojourn_cell = bin_of(sojourn * scale) * HISTOGRAMS + SOJOURN
            histograms[wait_cell] += 1.0
            histograms[sojourn_cell] += 1.0
            if refining:
                refine(world, wait_cell, wait)
                refine(world, sojourn_cell, sojourn)
            if recording:
                record_departure(world, job.row, origin + now, wait, sojourn, SERVED)
                record_step(world, WHOLE, origin + now, number)
            job.next_job, clock.free_job = clock.free_job, job_number
            if number > busy:
                starter = node.first_in_line
                node.first_in_line = jobs[starter].next_job
        else:
            gap, work = draws[gaps.next + arrived], draws[works.next + arrived]
            next_arrival = now + gap if source.kind == GAPS else gap - origin
            offered += work
            histograms[number * HISTOGRAMS + FOUND] += 1.0
            row, admitted = 0, number < capacity
            if recording:
                customer = clock.arrivals + arrived
                row = record_arrival(world, WHOLE, customer, origin + now, number, admitted)
            arrived += 1
            if admitted:
                job_number = new_job(world)
                job = jobs[job_number]
                job.arrived, job.work, job.row = now, work, row
                if number < servers:
                    starter = job_number
                elif number == servers:
                    node.first_in_line = node.last_in_line = job_number
                else:
                    jobs[node.last_in_line].next_job = job_number
                    node.last_in_line = job_number
                number += 1
            else:
                turned_away += 1

        if starter != NOBODY:
            job = jobs[starter]
            job.wait, finish = now - job.arrived, now + job.work
            if recording:
                record_start(world, job.row, origin + now, job.work)
            place = busy
            while place and serving[place - 1].key <= finish:
                entry, sooner = serving[place], serving[place - 1]
                entry.key, entry.item = sooner.key, sooner.item
                place -= 1
            entry = serving[place]
            entry.key, entry.item = finish, starter
            busy += 1
        next_departure = serving[busy - 1].key if busy else math.inf

    tally.time += elapsed
    tally.number_area += number_area
    tally.line_area += line_area
    tally.work += offered
    tally.arrived += arrived
    tally.turned_away += turned_away
    tally.left += left
    tally.served += left * timing
    tally.waited += waited
    tally.wait += total_wait
    tally.sojourn += total_sojourn
    gaps.next += arrived
    works.next += arrived
    clock.arrivals += arrived
    clock.now, node.number, source.due = now, number, next_arrival
    return stopped or arrived == wanted
