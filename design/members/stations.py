"""Reading force diagrams between their stations."""

from functools import lru_cache

import numpy as np

from analysis.arrays import Floats

TOLERANCE = 1e-6


def clear_range(stations: Floats, start: float, end: float, clear: float) -> tuple[float, float]:
    """The part of a span that the stations cover, without the gaps they leave inside its supports."""
    supports = max(end - start - clear, 0) + TOLERANCE
    low, high = (float(min(max(x, stations[0]), stations[-1])) for x in (start, end))
    first = float(stations[stations >= low - TOLERANCE][0])
    last = float(stations[stations <= high + TOLERANCE][-1])
    low, high = (first if first - low <= supports else low), (last if high - last <= supports else high)
    return min(low, high), max(low, high)


def weights_at(stations: Floats, places: Floats, after: bool) -> Floats:
    """(places, stations): linear interpolation. At a jump, `after` takes the value beyond it."""
    weights = np.zeros((len(places), len(stations)))
    found = np.searchsorted(stations, places + (TOLERANCE if after else -TOLERANCE))
    high = np.minimum(np.maximum(found, 1), len(stations) - 1)
    low = np.maximum(high - 1, 0)
    gap = stations[high] - stations[low]
    share = np.where(gap > 0, np.clip((places - stations[low]) / np.where(gap > 0, gap, 1), 0, 1), after)
    rows = np.arange(len(places))
    weights[rows, low] = 1 - share
    weights[rows, high] += share
    return weights


def between(stations: Floats, low: float, high: float) -> Floats:
    """(points, stations): the weights of a stretch's two ends and of every station inside it."""
    return _between(tuple(stations.tolist()), float(low), float(high)).copy()


@lru_cache(maxsize=1 << 12)
def _between(places: tuple[float, ...], low: float, high: float) -> Floats:
    stations = np.array(places)
    own = np.eye(len(stations))[(stations > low + TOLERANCE) & (stations < high - TOLERANCE)]
    return np.vstack(
        [weights_at(stations, np.array([low]), True), own, weights_at(stations, np.array([high]), False)]
    )
