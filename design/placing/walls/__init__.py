"""The bars of walls."""

import numpy as np

from design.members.wall.layouts import Curtains
from design.placing.planes import Plane, chords, exchanged, spread
from design.placing.rows import Cast, row_of
from design.placing.site import Placed, Site


def place(site: Site) -> Placed:
    placed = Placed()
    for piece, sets in site.pieces("wall"):
        level = Plane(piece.panel.origin, piece.panel.axes, piece.panel.outline)
        for bars in (each for each in sets if isinstance(each.layout, Curtains)):
            mesh, region, _ = bars.layout
            plane, region = (
                (level.turned(), exchanged(region)) if bars.role == "vertical" else (level, region)
            )
            cast = Cast(piece.part.id, mesh.cover, site.basis.code, site.concrete.near([piece.part]))
            depth = bars.effective_depth - mesh.thickness / 2
            levels = spread(region, bars.spacing, mesh.cover + bars.diameter / 2)
            places = np.array([(y, z) for z in (depth, -depth)[: mesh.curtains] for y in levels])
            row = row_of(cast, bars, plane, places, chords(region, places[:, 0]))
            placed.bars += row.bars(row.reaching(0.0, mesh.cover))
    return placed
