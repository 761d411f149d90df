"""Walls, the legs of foundation walls, and piers: each with its bars and the concrete that it joins."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely
from shapely import Geometry

from analysis.arrays import Floats, Ints
from analysis.forces.piers_layout import SAME
from analysis.forces.walls import Box
from analysis.foundations.bed import centre_of
from analysis.geometry.mesh import UP
from analysis.idealise.cores import skins_of
from analysis.load_path.pieces import GROUND, Piece, by_piece
from analysis.model.parts import Part
from design.members.laid import Laid
from design.members.wall.layouts import Curtains, Post, Spanned, Stem
from design.placing.concrete import Concrete
from design.placing.planes import Plane, edges_along, exchanged
from design.placing.rows import Cast
from design.placing.site import Site
from design.placing.walls.legs import legs_of
from design.results import BarSet, MemberDesign

_BELOW = 1.5  # m; a footing further under a wall gets none of its bars


@dataclass(frozen=True, eq=False)
class Upright:
    site: Site
    part: Part
    cast: Cast
    plane: Plane  # x is level, y points up
    sets: Sequence[BarSet]
    seat: Geometry  # on plan: where it bears on something
    pull: float  # the share of its vertical bars' strength that the joint there needs
    skews: Sequence[Floats] = ()  # the directions of the walls that it meets at neither 0 nor 90 degrees
    whole: bool = True  # false where these bars leave some of the member bare
    _boxes: dict[tuple[Box, bool], Box] = field(default_factory=dict, init=False)

    def laid(self, kind: type, *roles: str) -> list[BarSet]:
        return [each for each in self.sets if isinstance(each.layout, kind) and each.role in roles]

    @cached_property
    def _edges(self) -> tuple[Floats, Floats]:
        return edges_along(exchanged(self.plane.outline)), edges_along(self.plane.outline)

    def box_of(self, bars: BarSet) -> Box:
        """A pier's or a lintel's region, as far as it is there in the concrete. Without one, the whole."""
        if bars.region is None:
            return self.plane.outline.bounds
        key = bars.region, isinstance(bars.layout, Spanned)
        if key not in self._boxes:
            box = self._snapped(bars.region)
            self._boxes[key] = self._sounded(box, bars.layout.mesh.thickness) if key[1] else box
        return self._boxes[key]

    def _sounded(self, box: Box, thickness: float) -> Box:
        """The depth over which a lintel is whole, as it is not under a bevelled or sloping top."""
        left, low, right, high = box
        half, clear = max(thickness / 2 - self.cast.cover - 0.012, 0.0), min(thickness, (right - left) / 4)
        places = [
            (x, (low + high) / 2, z)
            for x in np.linspace(left + clear / 4, right - clear / 4, 5)
            for z in (-half, half)
        ]
        _, up, across = self.plane.axes
        below, above = (
            self.cast.room(self.plane.at(np.array(places)), up, across, 0.012).min(axis=0) + self.cast.cover
        )
        if min(below, above) < (high - low) / 8:
            return box
        return left, max(low, (low + high) / 2 - below), right, min(high, (low + high) / 2 + above)

    def _snapped(self, region: Box) -> Box:
        """Drawn in to the edges that the analysis merged with its sides."""
        box = np.reshape(region, (2, 2)).copy()
        for axis, edges in enumerate(self._edges):
            low, high = box[:, 1 - axis]
            beside = (edges[..., 0].min(axis=1) < high - SAME) & (edges[..., 0].max(axis=1) > low + SAME)
            forward = edges[:, 1, 0] > edges[:, 0, 0]
            for end, (facing, pick) in enumerate(((forward, np.max), (~forward, np.min))):
                levels = edges[beside & facing, :, 1].ravel()
                near = levels[np.abs(levels - box[end, axis]) < SAME]
                box[end, axis] = pick(near) if len(near) else box[end, axis]
        left, low, right, high = box.ravel().tolist()
        return left, low, right, high

    def parts_at(self, points: Floats) -> Ints:
        """Which of the cast's parts each point lies in, or -1. A footing comes before any other."""
        found, parts = np.full(len(points), -1), self.cast.concrete.parts
        for index in np.argsort([part.role == "footing" for part in parts], kind="stable").tolist():
            body = parts[index].body
            if (near := ((points > body.bounds[0]) & (points < body.bounds[1])).all(axis=1)).any():
                found[np.flatnonzero(near)[shapely.contains_xy(body.footprint, *points[near, :2].T)]] = index
        return found

    def insets(self, points: Floats, face: str = "") -> Floats:
        """The cover of whatever lies at these points, with its own mat at this face; at least the wall's."""
        own, found = self.parts_at(points), np.full(len(points), self.cast.cover)
        for index in np.unique(own[own >= 0]).tolist():
            design = self.site.designs[self.cast.concrete.parts[index].id]
            found[own == index] = max((design.cover or 0.0) + _mat(design, face), self.cast.cover)
        return found


def _mat(design: MemberDesign, face: str) -> float:
    """The depth that its two layers take up."""
    layers = (
        [each.diameter for each in design.bars if (each.role, each.direction) == (face, axis)]
        for axis in "xy"
    )
    return sum(max(sizes, default=0.0) for sizes in layers)


class Uprights:
    def __init__(self, site: Site) -> None:
        self.site, self._pieces = site, site.study.structure.pieces
        self._joints = by_piece(site.study.structure.paths.joints)
        self._cast = {part.id: site.core(part) for part in site.concrete.parts}
        self._footings = Concrete(part for part in self._cast.values() if part.founding)
        self._own: dict[str, list[Piece]] = defaultdict(list)
        for piece in self._pieces:
            self._own[piece.part.id].append(piece)

    def _beside(self, pieces: Sequence[Piece]) -> list[Piece]:
        found = {joint.other(piece.index) for piece in pieces for joint in self._joints[piece.index]}
        return [self._pieces[index] for index in sorted(found - {GROUND})]

    def _cast_of(self, part: Part, pieces: Sequence[Piece], cover: float) -> Cast:
        """What it joins, what stands over or under that, and its footings: no movement joint is crossed."""
        joined, (low, high) = self._beside(pieces), part.body.bounds
        middle = (low[2] + high[2]) / 2
        stacked = [each for each in self._beside(joined) if not each.low < middle < each.high]
        near = Concrete(
            self._cast[key] for key in dict.fromkeys(each.part.id for each in stacked) if key in self._cast
        )
        under = self._footings.within(low - _BELOW * UP, np.append(high[:2], middle))
        parts = (
            part,
            *(each.part for each in joined),
            *near.within(low - _BELOW * UP, high + _BELOW * UP).parts,
            *under.parts,
        )
        keys = dict.fromkeys(each.id for each in parts)
        return Cast(
            part.id,
            cover,
            self.site.basis.code,
            Concrete(self._cast[key] for key in keys if key in self._cast),
        )

    def of_wall(self, piece: Piece, sets: Sequence[BarSet]) -> Iterator[Upright]:
        panel, joints = piece.panel, self._joints[piece.index]
        meshes = [each.layout for each in sets if isinstance(each.layout, Curtains)]
        cover = meshes[0].mesh.cover if meshes else self.site.designs[piece.part.id].cover or 0.0
        lines = [
            shapely.LineString(joint.on_carried[:, :2]).buffer(panel.thickness, cap_style="flat")
            for joint in joints
            if joint.carried == piece.index and joint.is_line and joint.bearing
            if np.ptp(joint.on_carried[:, 2]) < joint.length / 2
        ]
        ways = [
            each.panel.axes[0] for each in self._beside([piece]) if each.role == "wall" and not each.is_bar
        ]
        skins = skins_of(piece.part, panel.axes[2])
        yield Upright(
            self.site,
            piece.part,
            self._cast_of(piece.part, [piece], cover),
            Plane(panel.origin + skins.middle * panel.axes[2], panel.axes, panel.outline),
            sets,
            shapely.union_all(lines),
            max((each.pull for each in meshes), default=0.0),
            _skews(panel.axes[0], ways),
        )

    def of_stem(self, part: Part, stem: Stem, sets: Sequence[BarSet]) -> Iterator[Upright]:
        block, mesh = stem.block, stem.mesh
        cover = mesh.cover if mesh else self.site.designs[part.id].cover or 0.0
        cast = self._cast_of(part, self._own[part.id], cover)

        def plane(centre: Floats, way: Floats, half: float) -> Plane:
            axes = np.array([np.append(way, 0.0), UP, [-way[1], way[0], 0.0]])
            return Plane(np.append(centre, block.low), axes, shapely.box(-half, 0.0, half, block.thickness))

        if mesh is None:
            centre = centre_of(block.plan)
            half = np.abs((shapely.get_coordinates(block.plan) - centre) @ block.axes[0]).max()
            own = plane(centre, block.axes[0], half)
            sets = [replace(each, layout=Post(stem.pull)) for each in sets]
            yield Upright(self.site, part, cast, own, sets, block.plan, stem.pull)
            return
        legs, whole = legs_of(block.plan, mesh.thickness)
        ways = [np.append(leg.way, 0.0) for leg in legs]
        for leg in legs:
            own = plane(leg.centre, leg.way, leg.length / 2)
            layout = Curtains(replace(mesh, thickness=leg.thickness), own.outline)
            laid = [replace(each, layout=layout) for each in sets]
            yield Upright(
                self.site, part, cast, own, laid, block.plan, stem.pull, _skews(own.axes[0], ways), whole
            )


def _skews(way: Floats, others: Sequence[Floats]) -> list[Floats]:
    """Each turned to run with `way`."""
    found = [other * np.sign(other @ way) for other in others if 0.5 < abs(other @ way) < 0.99999]
    return list({tuple(each.round(4)): each for each in found}.values())


def is_footing(design: MemberDesign) -> bool:
    """Whether it has mats, as a pier or a foundation wall has not."""
    return any(isinstance(each.layout, Laid) for each in design.bars)
