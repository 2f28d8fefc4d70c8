"""Moving the clock's origin up to the present, so that a long run loses no digits."""

from qtheory.simulation.kernel.heaps import entry_at, lower_keys
from qtheory.simulation.kernel.service import delay_clock, work_clock
from qtheory.simulation.kernel.state import HEAPS, PATIENCE, SERVING, SHARED, World


def move_origin(world: World, now: float) -> float:
    """Shift the moments that both loops keep, and return by how much."""
    clock = world.clock[0]
    # The stride is a power of two, so no subtraction is rounded, and the origin stays exact.
    shift = (clock.origin + (now - now % clock.stride)) - clock.origin
    clock.origin += shift
    clock.now = now - shift
    clock.stop_time -= shift
    for number in range(clock.jobs_made):
        job = world.jobs[number]
        job.arrived -= shift
        job.waiting_since -= shift
        job.entered -= shift
    return shift


def shift_schedule(world: World, shift: float) -> None:
    """Shift what the general loop has planned, and start each node's own clocks afresh."""
    for number in range(len(world.sources)):
        world.sources[number].due -= shift
    lower_keys(world, len(world.nodes) * HEAPS, shift)
    for index in range(len(world.nodes)):
        node, serving = world.nodes[index], index * HEAPS + SERVING
        lower_keys(world, index * HEAPS + PATIENCE, shift)
        lower_keys(world, serving, work_clock(node, shift))
        if node.order == SHARED:
            for position in range(world.sizes[serving]):
                job = world.jobs[entry_at(world, serving, position).item >> 1]
                job.wait += delay_clock(node, shift)
        node.work_done = node.speed_since = node.delay = node.slowdown_since = 0.0
        node.due -= shift
        node.turn -= shift
        node.next_shift -= shift
