"""One flat piece of a slab, with what surrounds it."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely

from analysis.geometry.mesh import to_local
from analysis.geometry.outline import Region, polygons, region, silhouette
from analysis.idealise.drops import Drop, drops_of
from analysis.idealise.profile import ribs_of
from analysis.idealise.webs import core_thickness
from analysis.load_path.pieces import GROUND, TOUCH, Joint, Piece
from design.members.slab.courses import Course
from design.members.slab.mats import AXES, FACES
from design.placing.concrete import SEAM, Concrete
from design.placing.notes import Notes
from design.placing.site import Site
from design.placing.slabs.faces import face_on, faces_of, lifted, slopes_of, under
from design.placing.slabs.host import Face, Host, distinct
from design.results import BarSet

_CRACK = 0.025  # m; the slivers that void formers and overlaps cut out of a slab are concrete
_STEP = 0.005  # m between faces that are flush
_REACH = 2.0  # m that a bar may run on beyond its slab


@dataclass(frozen=True, eq=False)
class Plate:
    piece: Piece
    sets: tuple[BarSet, ...]
    host: Host
    joined: tuple[tuple[Piece, Joint], ...]  # the concrete that it is cast with
    drops: tuple[Drop, ...]  # those that are slabs of their own, and have no other bars
    _faces: dict[tuple[str, int], list[Face]] = field(default_factory=dict)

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

    @cached_property
    def neighbours(self) -> shapely.Geometry:
        """The slabs that are cast with it, in its axes."""
        panel, slabs = (
            self.piece.panel,
            dict.fromkeys(piece for piece, _ in self.joined if piece.role == "slab"),
        )
        seen = [
            shapely.transform(each.panel.outline, lambda uv, each=each: panel.local(each.panel.at(uv))[:, :2])
            for each in slabs
        ]
        return shapely.union_all(shapely.buffer(seen, 0))

    @cached_property
    def fixed(self) -> shapely.Geometry:
        """The lines across which the analysis has its top bars carry a moment into other concrete."""
        rigid = (
            joint for other, joint in self.joined if not joint.hinged and not self._is_spared(other, joint)
        )
        lines = [joint.on(self.piece.index) for joint in rigid if joint.is_line]
        return shapely.MultiLineString([self.piece.panel.local(each)[:, :2] for each in lines])

    def _is_spared(self, other: Piece, joint: Joint) -> bool:
        """Whether another slab's top bars answer for the joint.

        That one is ribbed or thinner and lies within this one's depth, or is carried above its top.
        A drop panel has no joint to cross.
        """
        if any(each.piece is other for each in self.drops):
            return True
        if other.role != "slab" or other.is_bar or ribs_of(self.piece):
            return False
        if joint.bearing and joint.carried == other.index and other.low > self.piece.high - _STEP:
            return True
        under, over = other.low - self.piece.low, self.piece.high - other.high
        return min(under, over) > -_STEP and (over > _STEP or bool(ribs_of(other)))

    def layer(self, built: str, side: int, axis: int) -> list[BarSet]:
        """Its base mesh, and then its extra bars."""
        own = (each for each in self.sets if (each.role, each.direction) == (FACES[side], AXES[axis]))
        return [each for each in own if isinstance(each.layout, Course) and each.layout.built == built]

    def faces(self, built: str, side: int) -> list[Face]:
        """Those that its meshes of one kind follow."""
        if (built, side) not in self._faces:
            sets = self.layer(built, side, 0)
            plan = region(
                polygons(self.plan.intersection(sets[0].layout.region, grid_size=1e-6)) if sets else []
            )
            self._faces[built, side] = [] if plan.is_empty else faces_of(self.piece, plan, side)
            for drop in self.drops if sets and (built, side) == ("solid", 0) else ():
                soffit = np.array([0.0, 0.0, self.piece.faces[0] - drop.depth])
                self._faces[built, side].append(
                    face_on(self.piece.panel, soffit, np.eye(3)[2], drop.outline, 0)
                )
        return self._faces[built, side]

    def face_at(self, side: int, column: shapely.Polygon) -> Face:
        """The first that reaches a column; or the plane of the slab's own face."""
        faces = self.faces("solid", side)
        at = [
            shapely.points(lifted(self.piece.panel, face.panel, np.array(column.centroid.coords[0])))
            for face in faces
        ]
        gaps = [
            max(face.region.distance(point), column.length / 4) for face, point in zip(faces, at, strict=True)
        ]
        if faces:
            return faces[int(np.argmin(gaps))]
        level = np.array([0.0, 0.0, self.piece.faces[0] + under(self.piece) + side * self.height])
        return face_on(self.piece.panel, level, np.eye(3)[2], self.plan, side)

    def mat_depth(self, side: int) -> float:
        """From a face to the inside of its bars."""
        own = (each for each in self.sets if isinstance(each.layout, Course) and each.role == FACES[side])
        return max(
            (each.layout.inset + each.diameter for each in own if each.layout.built != "topping"),
            default=self.host.cover,
        )


def plate_of(site: Site, piece: Piece, sets: tuple[BarSet, ...], notes: Notes) -> Plate:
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
    solids = (
        replace(each, body=each.net) if each.voided and each.net else site.core(each)
        for each in parts.values()
    )
    reach = np.abs(piece.panel.axes[:2]).sum(axis=0) * _REACH + 0.3
    concrete = Concrete(solids).within(piece.corners.min(axis=0) - reach, piece.corners.max(axis=0) + reach)
    seam = TOUCH + SEAM if joined else max(SEAM, _CRACK * part.voided)
    slopes = [other.panel.axes[2] for other, _ in joined if other.role == "slab"]
    slopes += list(slopes_of(piece))
    cover = site.designs[part.id].cover or site.basis.cover_of("slab")
    host = Host(
        part.id, notes, site.basis_of(part), concrete, cover, seam, distinct(np.reshape(slopes, (-1, 3)))
    )
    if any(joint.gap > TOUCH for _, joint in joined):
        host.remark("its bars stop at a gap of over 50 mm, which the analysis closed")
    drops = (each for each in drops_of(piece, site.study.structure) if each.piece and not each.piece.is_bar)
    return Plate(piece, sets, host, tuple(joined), tuple(drops))
