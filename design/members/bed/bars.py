"""The meshes of one block of a bed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats, Ints
from analysis.working import Note, Num, silent
from design.basis import Basis
from design.codes.terms import Kind, Toe
from design.detailing.bars import sizes
from design.members import flexure
from design.members.bed.actions import Envelope, Region
from design.members.laid import Laid
from design.members.slab import mats as layout
from design.members.slab.cells import outside, place
from design.members.slab.forms import Solid
from design.members.slab.layer_checks import check_layer
from design.members.slab.layers import Layer, choose_layer
from design.members.slab.options import Need
from design.members.toes import ENDS, anchorage, is_anchored, legs, past_the_bend, with_ends
from design.results import BarSet
from design.sheet import Cases, Sheet, governing, pick, ratio

_PLAIN = 0.25  # of plain concrete's strength: a top face with less needs no bars
_NEAR_AN_EDGE = 4.0  # thicknesses
_THICKEST = (0.033, 0.02, 0.0165, 0.013, 0.0115)


@dataclass(frozen=True)
class _Footing(Solid):
    @property
    def kind(self) -> Kind:
        return "pad"

    @property
    def spacings(self) -> Floats:
        return np.array([300, 250, 225, 200, 175, 150, 125, 100]) * 1e-3

    def widest(self, basis: Basis, face: int, height: float) -> float:
        return basis.code.detailing.mesh_spacing("pad", height)


class Meshes(NamedTuple):
    layers: dict[tuple[int, int], Layer]  # by (face, axis); the top ones may be absent
    toes: dict[tuple[int, int], tuple[Ints, Toe]]  # the cells near an edge where bars work, and their bars
    asked: Floats

    def in_tension(self, face: int, axis: int) -> Layer:
        """Where there are no top bars, the bottom ones give the depth."""
        return self.layers.get((face, axis), self.layers[0, axis])


def _to_edges(region: Region, axis: int, chosen: Ints) -> tuple[Floats, bool]:
    """For the cells at the root of a toe: how far bars along an axis run on to its edge.

    Also whether any of these cells is near an edge without being such a root, as under an edge wall.
    """
    cells, far = region.cells, _NEAR_AN_EDGE * float(region.heights.max())
    bounds, free = outside(cells, cells.each_support)
    centres, way = cells.centres[chosen], np.eye(2)[axis]
    found, close = np.full(len(chosen), np.inf), False
    for side, sign in ((0, 1), (1, -1)):
        starts, ends = (centres + np.outer(bounds[chosen, each, axis], way) for each in (side, 1 - side))
        rays = shapely.linestrings(np.stack([(starts + ends) / 2, centres + sign * far * way], axis=1))
        length = shapely.distance(shapely.intersection(rays, region.whole.boundary), shapely.points(starts))
        rooted = shapely.intersects_xy(cells.supports, *(starts - sign * 0.02 * way).T) & free[chosen]
        rooted &= ~shapely.intersects(rays, cells.supports)
        found = np.fmin(found, np.where(rooted, length, np.nan))
        close |= bool((length[~rooted] < far / 2).any())
    return found, close


def _toe(
    basis: Basis, region: Region, layer: Layer, moment: Floats, reach: Floats, close: bool
) -> tuple[Ints, Toe]:
    """Each cell is taken as the root of a cantilever, under the even pressure that gives its moment."""
    near = np.flatnonzero(np.isfinite(reach))
    web, length = pick(layer.web, moment.shape, (near,)), np.maximum(reach[near], 0.05)
    use, cover = np.minimum(moment[near] / flexure.resistance(basis, web), 1), basis.cover_of("pad")
    pressure = 2 * moment[near] / length**2
    toe = Toe(
        length, 0.0, web.height, web.depth, cover, layer.diameter[near], web.steel, use, pressure, False
    )
    return near, with_ends(basis, toe, close)


def choose_meshes(basis: Basis, region: Region, asked: Floats, link: float) -> Meshes:
    """The direction that works harder lies outside, within any links. Bars are thinned until they anchor."""
    moments, heights = region.moment.values, region.heights
    plain = basis.code.section.plain_moment(basis.materials, heights)
    faces = (0, 1) if region.spans or (moments[1] > _PLAIN * plain).any() or asked[1].any() else (0,)
    meshes, own = Meshes({}, {}, asked), np.ones(len(heights), dtype=bool)
    for face in faces:
        clear = basis.cover_of("pad") + link
        for axis in sorted((0, 1), key=lambda axis: -moments[face, axis].max().round(3)):
            key, reach, close = (face, axis), np.full(len(heights), np.inf), False
            if len(working := np.flatnonzero(moments[key] > plain)):
                reach[working], close = _to_edges(region, axis, working)
            need = Need(moments[key], region.sustained[key], asked[key])
            tried: list[tuple[Layer, tuple[Ints, Toe]]] = []
            for bars in dict.fromkeys(sizes(basis.series, 0.010, size) for size in _THICKEST):
                layer = choose_layer(
                    basis, region.cells, _Footing(), face, axis, heights, clear, bars, need, own
                )
                if tried and (flexure.resistance(basis, layer.web) < moments[key]).any():
                    break
                tried.append((layer, _toe(basis, region, layer, moments[key], reach, close)))
                if is_anchored(basis, tried[-1][1][1]):
                    break
            meshes.layers[key], meshes.toes[key] = tried[-1]
            clear += meshes.layers[key].thickest
    return meshes


def check_worst(
    sheet: Sheet,
    basis: Basis,
    check: tuple[str, str, str, Callable[..., tuple[Num, Num]]],
    rows: Ints,
    where: Callable[[int], str],
    **given: Num,
) -> None:
    """A check on an envelope by cell. `rows` are the combinations that give it."""
    (cell,) = governing(ratio(*check[3](basis, silent, **given)))
    cases = Cases.one([basis.combinations.names("strength")[rows[cell]]], where(cell))
    sheet.check(*check, cases, **{key: pick(value, rows.shape, (cell,)) for key, value in given.items()})


def by_layer(
    region: Region, envelope: Envelope
) -> Iterator[tuple[tuple[int, int], Floats, Ints, Callable[[int], str]]]:
    for face, axis in np.ndindex(2, 2):
        name = f"{layout.FACES[face]} bars along {layout.AXES[axis]}"

        def where(cell: int, name: str = name) -> str:
            return f"{name}, {place(region.cells, cell)}"

        yield (face, axis), envelope.values[face, axis], envelope.rows[face, axis], where


def _plain(basis: Basis, note: Note, moment: Num, height: Num) -> tuple[Num, Num]:
    return moment, basis.code.section.plain_moment(basis.materials, note("h", "thickness", height, "mm"))


def _check_toes(sheet: Sheet, basis: Basis, near: Ints, toe: Toe, where: Callable[[int], str]) -> None:
    formula = f"length needed ≤ length available, for bars {ENDS[toe.bent]}"
    sheet.rule("anchorage", formula, "mm", *anchorage(basis, toe), lambda index: where(near[index]))


def check_meshes(sheet: Sheet, basis: Basis, region: Region, meshes: Meshes) -> None:
    for key, moment, rows, where in by_layer(region, region.moment):
        if key not in meshes.layers:
            check = ("plain concrete", "M ≤ what the top face takes without bars", "kNm/m", _plain)
            check_worst(sheet, basis, check, rows, where, moment=moment, height=region.heights)
            continue
        layer, (near, toe) = meshes.layers[key], meshes.toes[key]
        check_worst(
            sheet,
            basis,
            ("flexure", "M ≤ MR", "kNm/m", flexure.bending),
            rows,
            where,
            web=layer.web,
            moment=moment,
        )
        holds = moment <= flexure.resistance(basis, layer.web)  # cracks say nothing more where bars yield
        check_layer(sheet, basis, layer, key[0], region.sustained[key] * holds.all(), where)
        if key[0] == 0:
            sheet.rule(
                "minimum depth",
                "dmin ≤ d",
                "mm",
                basis.code.detailing.LEAST_PAD_DEPTH,
                layer.web.depth,
                where,
            )
        if len(near):
            _check_toes(sheet, basis, near, toe, where)
    insets = [
        [layer.cover + layer.diameter for key, layer in meshes.layers.items() if key[0] == face]
        for face in (0, 1)
    ]
    stack = sum(np.max(each, axis=0) for each in insets if each)
    sheet.rule(
        "bar fit",
        "the layers and their cover ≤ h",
        "mm",
        stack,
        region.heights,
        lambda cell: place(region.cells, cell),
    )


def bar_sets(basis: Basis, region: Region, meshes: Meshes) -> list[BarSet]:
    found = []
    for bars in layout.bar_sets(region.outline, layout.mats_of(meshes.layers, False)):
        assert bars.direction and bars.effective_depth
        key = layout.FACES.index(bars.role), layout.AXES.index(bars.direction)
        toe, inset = meshes.toes[key][1], meshes.layers[key].cover + bars.diameter / 2
        if toe.bent:
            length = bars.length + legs(toe, bars.effective_depth, bars.diameter)
            bars = replace(bars, label=f"{bars.label}, {ENDS[toe.bent]}", length=length)
        found.append(replace(bars, layout=Laid(inset, int(toe.bent), past_the_bend(basis, toe))))
    return found


def steel_areas(basis: Basis, region: Region, meshes: Meshes) -> list[dict[str, float | tuple[float, ...]]]:
    """Those provided, and those required."""
    mats, moments = layout.mats_of(meshes.layers, False), region.moment.values
    bending = layout.Bending(moments, moments, region.sustained, moments)
    return [
        layout.per_metre(mats.steel),
        layout.per_metre(layout.required_steel(basis, bending, mats, meshes.asked)),
    ]
