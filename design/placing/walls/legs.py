"""The straight legs of a foundation wall that is drawn as one solid."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from analysis.arrays import Floats
from analysis.foundations.bed import axes_along, in_axes
from analysis.geometry.outline import sides
from design.placing.planes import chords, exchanged

_STOUTEST = 3.0  # times the thickness that was checked
_SOUNDINGS = 9
_BARE = 0.1  # of the plan, that pilasters and nibs may take up


class Leg(NamedTuple):
    centre: Floats
    way: Floats
    length: float
    thickness: float


def legs_of(plan: Polygon, thickness: float) -> tuple[list[Leg], bool]:
    """Also whether they make up the plan. Each is as thick as the thinner part of the wall behind a side."""
    legs, bare, ends = [], plan, sides(plan.simplify(0.002))
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    for index in np.argsort(-lengths.round(3), kind="stable").tolist():
        start, length = ends[index, 0], float(lengths[index])
        axes = axes_along(ends[index, 1] - start)
        across = chords(
            exchanged(in_axes(plan, axes, start)), (np.arange(_SOUNDINGS) + 0.5) * length / _SOUNDINGS
        )
        depths = across.end[np.abs(across.start) < 0.005]
        depth = float(np.percentile(depths, 25, method="lower")) if len(depths) else np.inf
        if depth > _STOUTEST * thickness:
            continue
        strip = in_axes(shapely.box(0.0, 0.0, length, depth), axes.T, -start @ axes.T)
        if strip.intersection(bare).area > strip.area / 4:
            legs.append(Leg(start + np.array([length, depth]) / 2 @ axes, axes[0], length, depth))
            bare = bare.difference(strip)
    return legs, bare.area <= _BARE * plan.area
