"""Binary heaps that share one table, and from which any item can be taken out.

Keys are times, so those within the clock's tolerance are equal and their ties decide.
"""

import math

from qtheory.simulation.kernel.state import Entry, World


def entry_at(world: World, heap: int, position: int) -> Entry:
    return world.entries[position * len(world.sizes) + heap]


def least_key(world: World, heap: int) -> float:
    return world.entries[heap].key if world.sizes[heap] else math.inf


def precedes(lead: float, tie: int, other_tie: int, tolerance: float) -> bool:
    """Whether an entry goes before another, whose key is ``lead`` larger."""
    return lead > (-tolerance if tie < other_tie else tolerance)


def push(world: World, heap: int, key: float, tie: int, item: int) -> None:
    position = world.sizes[heap]
    world.sizes[heap] = position + 1
    rise(world, heap, position, key, tie, item)


def take(world: World, heap: int, position: int) -> int:
    """Remove the entry at ``position``, where 0 is the least, and return its item."""
    entries, heaps = world.entries, len(world.sizes)
    item = entries[position * heaps + heap].item
    size = world.sizes[heap] - 1
    world.sizes[heap] = size
    if position == size:
        return item
    # The hole sinks to the bottom, and the last entry rises from there.
    tolerance, child = world.clock[0].tolerance, 2 * position + 1
    while child < size:
        if child + 1 < size:
            left, right = entries[child * heaps + heap], entries[(child + 1) * heaps + heap]
            child += precedes(left.key - right.key, right.tie, left.tie, tolerance)
        hole, moved = entries[position * heaps + heap], entries[child * heaps + heap]
        hole.key, hole.tie, hole.item = moved.key, moved.tie, moved.item
        world.positions[moved.item] = position
        position, child = child, 2 * child + 1
    last = entries[size * heaps + heap]
    rise(world, heap, position, last.key, last.tie, last.item)
    return item


def rise(world: World, heap: int, position: int, key: float, tie: int, item: int) -> None:
    entries, heaps = world.entries, len(world.sizes)
    while position > 0:
        above = (position - 1) >> 1
        parent = entries[above * heaps + heap]
        if not precedes(parent.key - key, tie, parent.tie, world.clock[0].tolerance):
            break
        hole = entries[position * heaps + heap]
        hole.key, hole.tie, hole.item = parent.key, parent.tie, parent.item
        world.positions[parent.item] = position
        position = above
    hole = entries[position * heaps + heap]
    hole.key, hole.tie, hole.item = key, tie, item
    world.positions[item] = position


def lower_keys(world: World, heap: int, amount: float) -> None:
    for position in range(world.sizes[heap]):
        entry_at(world, heap, position).key -= amount
