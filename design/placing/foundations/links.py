"""The links of a ground beam, or of a cap that is as narrow as one."""

from math import ceil

import numpy as np

from analysis.foundations.bed import in_axes
from analysis.geometry.mesh import UP
from design.placing.bars import Bars
from design.placing.bending import bend_radius
from design.placing.loops import closed, rectangle
from design.placing.planes import chords, evenly
from design.placing.rows import Cast, grouped
from design.results import BarSet


def links_of(cast: Cast, bars: BarSet) -> tuple[list[Bars], float]:
    """One round the whole section, and within it one for each further pair of legs.

    Also the share of the plan that is wide enough for them.
    """
    assert bars.spacing and bars.legs
    (block,), clear = bars.layout.blocks, cast.cover + bars.diameter / 2
    radius, axes = bend_radius(cast.code, bars.diameter, link=True), block.axes[np.argsort(block.sides)]
    origin = np.array(block.plan.exterior.coords[0])
    plan = in_axes(block.plan, axes, origin)
    _, start, _, end = plan.bounds
    stations = evenly(
        start + clear + 2e-3, end - clear - 2e-3, bars.spacing, ceil((end - start) / bars.spacing - 1e-3)
    )
    across, space = (
        chords(plan.buffer(-clear, join_style="mitre"), stations),
        np.array([np.append(axes[0], 0.0), UP]),
    )
    widths = np.floor((across.end - across.start) / 0.005 + 0.01) * 0.005
    middles = origin + np.column_stack([(across.start + across.end) / 2, stations[across.line]]) @ axes
    places, pairs = np.column_stack([middles, np.full(len(middles), block.low)]), bars.legs // 2
    found: list[Bars] = []
    for width in np.unique(widths[widths >= 2 * radius]):
        legs = np.linspace(-width / 2, width / 2, bars.legs)
        for left, right in zip(legs[:pairs], legs[::-1], strict=False):
            half = max((right - left) / 2, radius)
            ring = rectangle(np.array([half, block.thickness - clear]), np.array([-half, clear]))
            lines = places[widths == width, None] + closed(ring, radius, bars.diameter) @ space
            found += grouped(cast.host, bars, lines, radius)
    whole = chords(plan, stations)
    linked = np.isin(whole.line, across.line[widths >= 2 * radius])
    return found, float(np.average(linked, weights=whole.end - whole.start))
