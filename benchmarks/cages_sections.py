"""The steel that crosses each member's sections in the designed model, beside what its checks relied on."""

from collections.abc import Iterator, Sequence
from math import floor
from typing import NamedTuple

import numpy as np
import shapely

from analysis.forces.beam_slabs import web_centre
from analysis.geometry.shapes import Bar
from analysis.load_path.pieces import GROUND, Piece
from benchmarks.cages_plates import of_foundation, of_panel, of_stair
from benchmarks.cages_read import BarGroup, Steel
from bimstruct.dossier import Dossier
from design.results import BarSet

_END = 0.15  # m from a member's end, within which no section is taken
_FACE = 0.01  # m from a support, where a beam's or column's first section is
_DEPTH = 0.003  # m


class Section(NamedTuple):
    host: str
    what: str
    needed: float  # m2
    found: float

    @property
    def is_short(self) -> bool:
        return self.found < self.needed * (1 - 1e-6)


def sections(dossier: Dossier, groups: Sequence[BarGroup]) -> Iterator[Section]:
    """Of the beams, columns, slabs, walls, foundations and stairs that pass."""
    ends = [np.stack([g.lines[:, :-1], g.lines[:, 1:]], axis=2).reshape(-1, 2, 3) for g in groups]
    areas = np.concatenate([np.full(len(own), group.area) for own, group in zip(ends, groups, strict=True)])
    steel = Steel(np.concatenate(ends) - dossier.study.building.origin, areas)
    for piece in dossier.study.structure.frame:
        design, shape = dossier.designs[piece.part.id], piece.shape
        sets = [each for each in design.bars if each.piece == piece.index]
        if design.status == "pass" and sets:
            if isinstance(shape, Bar):
                found = _of_bar(piece, dossier, sets, steel)
            else:
                found = of_panel(piece, sets, steel)
            yield from (Section(piece.part.id, *each) for each in found)
    for key, part in dossier.parts.items():
        design = dossier.designs[key]
        if design.status == "pass" and design.bars and (part.founding or part.role == "stair"):
            found = (of_foundation if part.founding else of_stair)(part, design.bars, steel)
            yield from (Section(key, *each) for each in found)


def _clear(piece: Piece, dossier: Dossier, sets: Sequence[BarSet]) -> tuple[float, float]:
    """Between the faces of a beam's outer supports, or of a column's floors. Beyond them bars are hooked."""
    bar, forces = piece.bar, dossier.study.forces
    assert forces
    if piece.role == "beam":
        links = [each for each in sets if each.role == "link" and each.spacing]
        anchors = [one for each in sets if each.role in ("top", "bottom") for one in each.layout.anchors]
        faces = {one.way: one.face for one in anchors if one.room < np.inf}
        first, last = faces.get(1, _END), faces.get(-1, bar.length - _END)  # an end with none may be mitred
        return max(links[0].start or 0.0, first, 0.0), min(links[-1].end or 0.0, last, bar.length)
    met = (joint.other(piece.index) for joint in forces.around[piece.index])
    floors = [one for one in (forces.pieces[index] for index in met if index != GROUND) if not one.upright]
    middle = (piece.low + piece.high) / 2
    below = [one.high - piece.low for one in floors if one.high < middle and one.low < piece.low + _END]
    above = [piece.high - one.low for one in floors if one.low > middle and one.high > piece.high - _END]
    return max([_END / 2, *below]), bar.length - max([_END / 2, *above])


def _of_bar(
    piece: Piece, dossier: Dossier, sets: Sequence[BarSet], steel: Steel
) -> Iterator[tuple[str, float, float]]:
    """A beam is checked as deep as its web, which runs on into a slab that is drawn over or under it."""
    assert dossier.study.forces
    bar, web = piece.bar, dossier.study.forces.analytical.bars[piece.index].web
    outline, middle, bounds = bar.section.outline, 0.0, piece.part.body.bounds
    if web and piece.role == "beam":
        left, low, right, high = outline.bounds
        middle = web_centre(piece, web)
        outline = shapely.box(
            left, min(low, middle - web.depth / 2), right, max(high, middle + web.depth / 2)
        )
        bounds = bounds + np.array([[-1], [1]]) * np.abs(bar.axes[2]) * max(web.depth - high + low, 0)
    steel = steel.near(bounds + np.array([[-0.05], [0.05]]), bar.start, bar.axes)

    first, last = _clear(piece, dossier, sets)

    def reach(bars: BarSet) -> tuple[float, float]:
        return max(bars.start or 0.0, 0.0), min(bar.length if bars.end is None else bars.end, bar.length)

    for bars in sets:
        start, end = reach(bars)
        if bars.role == "link" and bars.spacing:
            places, areas = steel.through(2, middle + 0.011)
            held = (start - 0.01 <= places[:, 0]) & (places[:, 0] <= end + 0.01)
            legs = (bars.legs or 2) if any(each.role == "top" for each in sets) else 2
            needed = legs * bars.bar_area * floor((end - start) / bars.spacing + 1e-6)
            yield f"links, {bars.zone}", needed, areas[held].sum()
        elif (
            bars.role in ("top", "bottom", "longitudinal") and min(end, last) - max(start, first) > 2 * _FACE
        ):
            for at in np.linspace(max(start, first) + _FACE, min(end, last) - _FACE, 3):
                active = [
                    each for each in sets if each.role == bars.role and reach(each)[0] < at < reach(each)[1]
                ]
                needed = sum(each.count * each.bar_area for each in active)
                places, areas = steel.through(0, at)
                inside = shapely.contains_xy(outline, *places[:, 1:].T)
                if bars.role != "longitudinal":
                    levels = middle + np.array([z for each in active for _, z in each.positions])
                    side = 1 if bars.role == "top" else -1
                    inside &= side * places[:, 2] >= (side * levels).min() - _DEPTH
                yield f"{bars.role} bars at {at:.2f} m", needed, areas[inside].sum()
