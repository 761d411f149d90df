"""Sections through slabs, walls, foundations and stairs: what, the steel relied on, and the steel found."""

from collections.abc import Iterator, Sequence
from math import floor
from typing import NamedTuple

import numpy as np
import shapely
from shapely.affinity import translate

from analysis.arrays import Floats
from analysis.foundations.bed import Block, centre_of, in_axes
from analysis.geometry.mesh import UP, unit
from analysis.idealise.cores import skins_of
from analysis.load_path.pieces import Piece
from analysis.model.parts import Part
from benchmarks.cages_read import Steel
from design.members.laid import Laid
from design.members.slab.courses import Course
from design.members.wall.layouts import Curtains, Stem
from design.results import BarSet

Cut = tuple[str, float, float]
_EDGE = 0.15  # m from an outline, within which no section is taken
_DEPTH = 0.003  # m
_SHARES = (0.25, 0.5, 0.75)  # of its length, at which a base mesh is cut
_MARGIN = np.array([[-0.3], [0.3]])
_CELL = 0.15  # m, of a stair's analysis


class _Plate(NamedTuple):
    """Flat concrete and the bars near it, in its own axes."""

    outline: shapely.Geometry
    low: float
    high: float
    steel: Steel

    def cut(
        self, bars: BarSet, way: int, top: bool, depth: float, base: BarSet | None = None
    ) -> Iterator[Cut]:
        """To within one bar, as a region's edges fall between bars. Extra bars must add to their `base`."""
        if self.outline.is_empty:
            return
        box = np.reshape(bars.region or self.outline.bounds, (2, 2))
        for share in (0.5,) if base else _SHARES:
            ends = box.copy()
            ends[:, way] = at = box[0, way] + share * np.ptp(box[:, way]) + 1e-4
            line = shapely.LineString(ends).intersection(self.outline)
            places, areas = self.steel.through(way, at)
            sets, heights = [bars, *filter(None, [base])], places[:, 2]
            inside = shapely.dwithin(line, shapely.points(places[:, :2]), _spacing(sets[-1]) / 2)
            inside &= (self.low < heights) & (heights < self.high)
            inside &= (heights - self.low if top else self.high - heights) >= depth - _DEPTH
            lengths = shapely.length(shapely.get_parts(line))
            needed = sum(each.bar_area * np.floor(lengths / _spacing(each) + 1e-6).sum() for each in sets)
            if needed:
                what = f"{bars.role} {bars.label}, {bars.zone}, at {'xy'[way]} = {at:.2f} m"
                yield what, needed, areas[inside].sum()

    def counted(self, bars: BarSet, way: int, box: Floats) -> Cut:
        """Bars of its own size, across the middle of a box."""
        places, areas = self.steel.through(way, box[:, way].mean() + 1e-4)
        low, high = box[:, 1 - way]
        inside = (low < places[:, 1 - way]) & (places[:, 1 - way] < high)
        inside &= (self.low < places[:, 2]) & (places[:, 2] < self.high)
        inside &= np.isclose(areas, bars.bar_area, rtol=0.01)
        return f"{bars.role} {bars.label}, {bars.zone}", bars.count * bars.bar_area, areas[inside].sum()


def _spacing(bars: BarSet) -> float:
    assert bars.spacing
    return bars.spacing


def _inner(outline: shapely.Geometry) -> shapely.Geometry:
    return outline.buffer(-_EDGE, join_style="mitre")


def _base(bars: BarSet, sets: Sequence[BarSet]) -> BarSet | None:
    """The first set of its layer, unless that is itself."""

    def layer(each: BarSet) -> tuple[object, ...]:
        within = (
            each.layout.built if isinstance(each.layout, Course) else getattr(each.layout, "blocks", None)
        )
        return each.role, each.direction, within

    first = next(each for each in sets if layer(each) == layer(bars))
    return None if first is bars else first


def _least_depth(*sets: BarSet | None) -> float:
    return min(each.effective_depth or 0.0 for each in sets if each)


def of_panel(piece: Piece, sets: Sequence[BarSet], steel: Steel) -> Iterator[Cut]:
    """Only bars in the structural layer count."""
    panel, skins = piece.panel, skins_of(piece.part, piece.panel.axes[2])
    low, high = piece.faces + np.array([skins.behind, -skins.ahead])
    near = steel.near(piece.part.body.bounds + _MARGIN, panel.origin, panel.axes)
    plate = _Plate(_inner(panel.outline), low, high, near)
    for bars in sets:
        if isinstance(bars.layout, Course):
            own = plate._replace(outline=plate.outline.intersection(_inner(bars.layout.region)))
            base, way = _base(bars, sets), int(bars.direction == "y")
            depth = _least_depth(bars, base) * (bars.layout.built in ("solid", "ribs"))
            yield from own.cut(bars, way, bars.role == "top", depth, base)
        elif isinstance(bars.layout, Curtains) and bars.role != "link":
            own = plate._replace(outline=plate.outline.intersection(bars.layout.region))
            mesh, way = bars.layout.mesh, int(bars.role == "vertical")
            for top in (False, True)[: mesh.curtains]:
                yield from own.cut(bars, way, top, mesh.web(way).depth * (mesh.curtains > 1))
        elif bars.role == "vertical":  # of masonry
            yield from plate.cut(bars, 1, False, 0.0)
        elif piece.role == "wall" and bars.region and bars.role not in ("link", "diagonal"):
            way = int(bars.role in ("boundary", "longitudinal"))
            if np.ptp(box := np.reshape(bars.region, (2, 2)), axis=0)[way] > 2 * _EDGE:
                yield plate.counted(bars, way, box)


def of_foundation(part: Part, sets: Sequence[BarSet], steel: Steel) -> Iterator[Cut]:
    for bars in sets:
        if isinstance(bars.layout, Stem) and bars.role in ("vertical", "longitudinal"):
            block, mesh = bars.layout.block, bars.layout.mesh
            count = (
                mesh.curtains * floor(block.plan.area / block.width / _spacing(bars)) if mesh else bars.count
            )
            yield _upright(part, bars, block, count, steel)
        elif isinstance(bars.layout, Laid) and bars.role == "link":
            (block,) = bars.layout.blocks
            count = (bars.legs or 2) * floor(block.sides.max() / _spacing(bars))
            yield _upright(part, bars, block, count, steel)
        elif isinstance(bars.layout, Laid):
            yield from _of_mat(part, bars, _base(bars, sets), steel)


def _upright(part: Part, bars: BarSet, block: Block, count: int, steel: Steel) -> Cut:
    near = steel.near(part.body.bounds + _MARGIN, np.zeros(3), np.eye(3))
    places, areas = near.through(2, (block.low + block.high) / 2 + 1e-4)
    inside = shapely.contains_xy(block.plan, *places[:, :2].T)
    return f"{bars.role} {bars.label}, {bars.zone}", count * bars.bar_area, areas[inside].sum()


def _of_mat(part: Part, bars: BarSet, base: BarSet | None, steel: Steel) -> Iterator[Cut]:
    blocks, way, axes = bars.layout.blocks, int(bars.direction == "y"), np.eye(3)
    axes[:2, :2], centre = blocks[0].axes, centre_of(shapely.union_all([each.plan for each in blocks]))
    near = steel.near(part.body.bounds + _MARGIN, np.append(centre, 0.0), axes)
    for block in blocks:
        plan = in_axes(block.plan, blocks[0].axes, centre)
        inner = plan.buffer(-_EDGE / 2, join_style="mitre")
        ahead, behind = (translate(inner, *sign * _EDGE / 2 * np.eye(2)[way]) for sign in (1, -1))
        plate = _Plate(ahead.intersection(behind), block.low, block.high, near)
        depth = _least_depth(bars, base) * (block.body is None)
        yield from plate.cut(bars, way, bars.role == "top", depth, base)
        if bars.layout.counted:
            yield plate.counted(bars, way, np.reshape(plan.bounds, (2, 2)))


def of_stair(part: Part, sets: Sequence[BarSet], steel: Steel) -> Iterator[Cut]:
    """Square to each soffit, as far out as the centres of the cells that were analysed."""
    for bars in sets:
        waist = bars.layout.waist
        normal, heading = (
            unit(np.median(waist.folds[-len(waist.soffit) :], axis=0)),
            waist.heading.mean(axis=0),
        )
        along = unit(np.append(heading, -heading @ normal[:2] / normal[2]))
        axes, origin = np.array([along, np.cross(normal, along), normal]), waist.soffit.mean(axis=0)
        cells = (waist.soffit - origin) @ axes.T
        low = np.median(cells[:, 2]) + skins_of(part, UP).behind
        outline = shapely.multipoints(cells[:, :2]).buffer(_CELL).buffer(-_CELL)
        plate = _Plate(outline, low, low + waist.height, steel.near(part.body.bounds + _MARGIN, origin, axes))
        depth = waist.height - bars.layout.inset - bars.diameter / 2
        yield from plate.cut(bars, int(bars.direction == "y"), bars.role == "top", depth)
