"""Where the bars of a mesh lie in plan, and the stretches of them that are needed."""

from math import ceil

import numpy as np

from analysis.arrays import Floats, Ints
from design.placing.concrete import pairs
from design.placing.slabs.strands import Wanted


def grid(low: float, high: float, spacing: float, edge: float) -> Floats:
    """Centred between two edges, with a bar for each spacing or part of one, and none nearer than `edge`."""
    count = max(ceil((high - low) / spacing - 1e-6), 1)
    if count == 1 or high - low <= 2 * edge:
        return np.array([(low + high) / 2])
    return np.clip((low + high) / 2 + spacing * (np.arange(count) - (count - 1) / 2), low + edge, high - edge)


def between(base: Floats, gap: float) -> Floats:
    """Halfway between the bars of the base, and beside the outer two if that keeps `gap` from the rest."""
    middles = (base[1:] + base[:-1]) / 2
    if len(base) == 1:
        return base + gap
    edges = (base[[0, -1]] + (gap, -gap))[np.abs(base[[0, -1]] - middles[[0, -1]]) >= 2 * gap]
    return np.sort(np.append(middles, edges))


def on_lines(offsets: Floats, axis: int) -> Floats:
    """(n, 2): a point on each line along this axis."""
    return np.outer(offsets, np.eye(2)[1 - axis])


def in_boxes(
    line: Ints, ends: Floats, offsets: Floats, boxes: Floats, axis: int, spacing: float, lap: float
) -> Wanted:
    """The parts of some chords that serve each of these (low and high, 2) boxes.

    A box holds its bars' anchorage, so they run on only where it ends at an edge.
    """
    sides = boxes[:, :, 1 - axis]
    away = np.maximum(sides[:, :1] - offsets, offsets - sides[:, 1:])
    box, own = np.nonzero(away < 1.5 * spacing)
    pair, chord = pairs(own, line)
    owner, away = box[pair], away[box, own][pair]
    clipped = np.clip(ends[chord], boxes[owner, :1, axis], boxes[owner, 1:, axis])
    long, nearest = np.diff(clipped)[:, 0] > 0.01, np.full(len(boxes), np.inf)
    np.minimum.at(nearest, owner[long], away[long])
    at_edge = np.abs(clipped - ends[chord]) < 1e-3
    kept = long & ((away < spacing / 2 - 1e-4) | (away == nearest[owner]))
    return Wanted(line[chord], owner, clipped, np.where(at_edge, lap, 0.0)).only(kept)


def throughout(line: Ints, ends: Floats, lap: float) -> Wanted:
    return Wanted(line, np.zeros_like(line), ends, np.full_like(ends, lap))
