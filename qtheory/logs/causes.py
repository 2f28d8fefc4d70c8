"""Why a replay may have missed a log's measured waits. Each cause comes with its evidence."""

import numpy as np

from qtheory.logs import natural
from qtheory.logs.cells import Floats, Indices
from qtheory.logs.timeline import Timeline

_NOTABLE_SHARE = 0.05
_NOTABLE_PAUSE = 0.01
_COARSE_TICK = 0.1


def likely_causes(
    timeline: Timeline, waits: Floats, services: Floats, on_duty: Indices, *, too_low: bool
) -> list[str]:
    """``on_duty`` is the number of servers as each customer starts."""
    found = []
    order = np.argsort(timeline.arrival + waits, kind="stable")
    arrival = timeline.arrival[order]
    overtaken = np.mean(arrival < np.maximum.accumulate(arrival) - timeline.arrival_tick)
    if overtaken > _NOTABLE_SHARE:
        found.append(
            f"{overtaken:.0%} of customers were overtaken by a later arrival, as with priorities, "
            "appointments or separate queues. The replay has one queue, served in order."
        )
    if too_low:
        found += _idle_servers(timeline, arrival, waits[order], services[order], on_duty[order])
    faulty = len(timeline.problems) - timeline.unserved
    if too_low and faulty > _NOTABLE_PAUSE * len(waits):
        found.append(f"The replay lacks the work of the rows that were left out ({faulty:,}).")
    if timeline.suspects:
        found.append('A row under "Kept, but check" may be mistyped.')
    if (tick := max(timeline.arrival_tick, timeline.service_tick)) > _COARSE_TICK * services.mean():
        rounded = natural.length(tick, timeline.unit)
        found.append(f"Times are rounded to {rounded}, which is coarse beside a service.")
    return found or [
        "The servers may change more often than the log can show, or serve several at once."
    ]


def _idle_servers(
    timeline: Timeline, arrival: Floats, waits: Floats, services: Floats, on_duty: Indices
) -> list[str]:
    """With c servers, the nth start can follow at once on the (n - c)th end. Did it?"""
    start, unit = arrival + waits, timeline.unit
    freed_by = np.arange(len(start)) - on_duty
    free_at = np.where(freed_by < 0, -np.inf, np.sort(start + services)[np.maximum(freed_by, 0)])
    queued = arrival < free_at
    pause = float(np.median((start - free_at)[queued])) if queued.any() else 0.0
    delay = 0.0 if queued.all() else float(np.median(waits[~queued]))
    found = []
    if delay > _NOTABLE_SHARE * waits.mean():
        found.append(
            f"Even those who found a server free typically waited {natural.length(delay, unit)}. "
            "The wait may include something besides queueing, such as ringing, a menu or a walk, "
            "or the servers may have work that is not in the log."
        )
    if pause > max(_NOTABLE_PAUSE * services.mean(), 1.5 * delay):
        found.append(
            f"With somebody waiting, a server typically took {natural.length(pause, unit)} to "
            "start the next service. Wrap-up work that the log omits looks like that: if so, add "
            "it to the service times."
        )
    return found or [
        "Servers stood free at times while customers waited, as with breaks or other duties."
    ]
