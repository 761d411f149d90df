"""One flat piece of a slab, with what surrounds it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from analysis.geometry.mesh import to_local
from analysis.geometry.outline import Region, polygons, region, silhouette
from analysis.idealise.profile import ribs_of
from analysis.idealise.webs import core_thickness
from analysis.load_path.pieces import GROUND, TOUCH, Joint, Piece
from design.members.slab.courses import Course
from design.members.slab.mats import AXES, FACES
from design.placing.concrete import SEAM, Concrete
from design.placing.site import Site
from design.placing.slabs.host import Host, distinct
from design.results import BarSet

_REACH = 2.0  # m that a bar may run on beyond its slab


@dataclass(frozen=True, eq=False)
class Plate:
    piece: Piece
    sets: tuple[BarSet, ...]
    host: Host
    joined: tuple[tuple[Piece, Joint], ...]  # the concrete that it is cast with

    @cached_property
    def height(self) -> float:
        ribs = ribs_of(self.piece)
        return ribs.height if ribs else core_thickness(self.piece)

    @cached_property
    def plan(self) -> Region:
        """Its outline, with the holes that were too small for the analysis."""
        panel, body = self.piece.panel, self.piece.part.body
        seen = silhouette(to_local(body.solid, panel.origin, panel.axes))
        return region(polygons(seen.intersection(panel.outline, grid_size=1e-6)))

    @cached_property
    def inner(self) -> shapely.Geometry:
        """Clear of the rebates and bevels at its edges."""
        inner = self.plan.buffer(-0.35, join_style="mitre")
        shapely.prepare(inner)
        return inner

    @cached_property
    def supports(self) -> Region:
        """The beams, walls and columns that are cast with it, in its axes."""
        panel = self.piece.panel
        corners = [panel.local(piece.corners) for piece, _ in self.joined if piece.role != "slab"]
        hulls = [shapely.multipoints(each[:, :2]).convex_hull for each in corners]
        whole = region(polygons(shapely.union_all(hulls, grid_size=1e-6)))
        shapely.prepare(whole)
        return whole

    def layer(self, built: str, side: int, axis: int) -> list[BarSet]:
        """Its base mesh, and then its extra bars."""
        own = (each for each in self.sets if (each.role, each.direction) == (FACES[side], AXES[axis]))
        return [each for each in own if isinstance(each.layout, Course) and each.layout.built == built]


def plate_of(site: Site, piece: Piece, sets: tuple[BarSet, ...]) -> Plate:
    """Its bars may run into what it is joined to, and on into what that is joined to."""
    assert site.study.forces
    part, pieces, around = piece.part, site.study.structure.pieces, site.study.forces.around

    def cast_with(one: Piece) -> list[tuple[Piece, Joint]]:
        others = ((joint.other(one.index), joint) for joint in around[one.index])
        return [
            (pieces[index], joint) for index, joint in others if index != GROUND and pieces[index].part.cast
        ]

    joined = cast_with(piece) if part.cast else []
    near = dict.fromkeys(other for other, _ in joined)
    near |= dict.fromkeys(far for other in list(near) for far, _ in cast_with(other))
    parts = {each.id: each for each in (part, *(other.part for other in near))}
    solids = (replace(each, body=each.net) if each.voided and each.net else each for each in parts.values())
    reach = np.abs(piece.panel.axes[:2]).sum(axis=0) * _REACH + 0.3
    concrete = Concrete(solids).within(piece.corners.min(axis=0) - reach, piece.corners.max(axis=0) + reach)
    seam = max((joint.gap for _, joint in joined if joint.gap <= TOUCH), default=0.0) + SEAM
    slopes = [other.panel.axes[2] for other, _ in joined if other.role == "slab"]
    cover = site.designs[part.id].cover or site.basis.cover_of("slab")
    host = Host(part.id, site.basis_of(part), concrete, cover, seam, distinct(np.reshape(slopes, (-1, 3))))
    return Plate(piece, sets, host, tuple(joined))
