"""The bars of beams and columns."""

import numpy as np
import shapely

from design.placing.bars import Bars
from design.placing.frames.members import Caged, caged_beam, extent
from design.placing.frames.outlines import closed_link, stations
from design.placing.site import Placed, Site


def place(site: Site) -> Placed:
    members = [caged_beam(site, *each) for each in site.pieces("beam")]
    members += [Caged(site, piece, sets, piece.bar.start) for piece, sets in site.pieces("column")]
    placed = Placed()
    for member in members:
        low, high = member.cover + 0.01, member.length - member.cover - 0.01
        for each in member.of("top", "bottom", "side", "longitudinal"):
            line = member.origin + np.outer(np.clip(extent(each), low, high), member.axes[0])
            placed.bars.append(Bars(member.host, each, line, np.array(each.positions) @ member.axes[1:]))
        link = closed_link(shapely.box(*member.box.ravel()), member.links[0].diameter, member.link_radius)
        for along, spacing in stations([(*extent(one), one.spacing or 0) for one in member.links], low, high):
            if link is not None and len(along):
                of = next(one for one in member.links if one.spacing == spacing)
                placed.bars.append(member.row(of, link, along, member.link_radius))
    return placed
