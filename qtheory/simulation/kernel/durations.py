"""Histograms of durations, which keep their atoms.

Where a duration can repeat exactly, the first few different ones seen in a bin are kept as they
are. An atom that matters is among them, and later durations are never spread across it.
"""

import math

from qtheory.simulation.kernel.state import BINS, BINS_PER_OCTAVE, EXACT_PER_BIN, MARGIN, World


def bin_of(scaled: float) -> int:
    """The bin of a duration times ``Clock.bin_scale``."""
    if scaled <= 0:
        return 0
    number = steps_above_one(scaled) + 1
    return 1 if number < 1 else number if number < BINS else BINS - 1


def steps_above_one(scaled: float) -> int:
    fraction, octave = math.frexp(scaled)
    return (octave - 2) * BINS_PER_OCTAVE + int(fraction * (2 * BINS_PER_OCTAVE))


def refine(world: World, cell: int, duration: float) -> None:
    """Count a duration in the right piece of its bin."""
    clock, pieces = world.clock[0], world.pieces
    root = number = parent = world.roots[cell]
    while number:
        piece = pieces[number]
        if piece.stretches:
            piece.low, piece.high = min(piece.low, duration), max(piece.high, duration)
        if piece.stretches or abs(duration - piece.low) <= clock.tolerance:
            piece.weight += 1
            return
        parent, number = number, piece.shorter if duration < piece.low else piece.longer

    number = clock.pieces
    clock.pieces += 1
    if clock.pieces + MARGIN > len(pieces):
        clock.paused = 1
    piece = pieces[number]
    piece.cell, piece.low, piece.high, piece.weight = cell, duration, duration, 1.0
    if not root:
        world.roots[cell] = number
        return
    pieces[root].descendants += 1
    piece.stretches = int(pieces[root].descendants >= EXACT_PER_BIN)
    if duration < pieces[parent].low:
        pieces[parent].shorter = number
    else:
        pieces[parent].longer = number
