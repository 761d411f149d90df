"""Closed links and cross ties, as corners in their own plane."""

import numpy as np

from analysis.arrays import Floats
from analysis.geometry.mesh import unit
from design.placing.bending import link_tail

_SETBACK = np.tan(3 * np.pi / 8)  # of a 135 degree bend, in radii


def _hook(corner: Floats, way: Floats, inward: Floats, radius: float, tail: float) -> Floats:
    """The end and the corner of a 135 degree hook, for a leg that leaves `corner` along `way`."""
    apex = corner + way * radius * (1 - _SETBACK)
    return np.array([apex + unit(way + inward) * (radius * _SETBACK + tail), apex])


def closed(ring: Floats, radius: float, diameter: float) -> Floats:
    """Round a convex polygon on the link's centre line, with both hooks at its first corner.

    They turn through 135 degrees or, where that leaves no room for their tails, lap along the sides.
    """
    sides = np.array([ring[1] - ring[0], ring[-1] - ring[0]])
    (first, last), lengths, tail = unit(sides), np.linalg.norm(sides, axis=1), link_tail(diameter)
    if abs(first @ last) < 1e-3 and (radius * _SETBACK + tail) / np.sqrt(2) <= lengths.min():
        start, end = _hook(ring[0], first, last, radius, tail), _hook(ring[0], last, first, radius, tail)
        return np.vstack([start, ring[1:], end[::-1]])
    laps = np.minimum(radius + tail, lengths)
    return np.vstack([ring[0] + last * laps[1], ring, ring[0], ring[0] + first * laps[0]])


def cross_tie(start: Floats, end: Floats, aside: Floats, radius: float, diameter: float) -> Floats:
    """A 135 degree hook at its start and a 90 degree hook at its end, both turned `aside`."""
    way, tail = unit(end - start), link_tail(diameter)
    if np.linalg.norm(end - start) < 2 * radius + tail / np.sqrt(2):
        return np.array([start + aside * (radius + tail), start, end, end + aside * (radius + tail)])
    return np.vstack([_hook(start, way, aside, radius, tail), end, end + aside * (radius + tail)])


def rectangle(low: Floats, high: Floats) -> Floats:
    return np.array([low, (high[0], low[1]), high, (low[0], high[1])])
