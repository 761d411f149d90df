"""Where a column meets less concrete than its own section, such as a narrower beam or the edge of a slab.

The bars that cross that end move inward, and its section is checked with them in their real places.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial.distance import pdist
from shapely import Polygon

from analysis.arrays import Bools, Floats
from analysis.geometry.mesh import to_local
from analysis.geometry.outline import polygons
from analysis.geometry.prism import cut
from analysis.load_path.pieces import GROUND, TOUCH
from analysis.working import shown
from design.members.dowels import FRICTION
from design.placing.frames.outlines import filled
from design.placing.frames.sounding import BRIDGED
from design.placing.frames.stacks import Post
from design.results import BarSet, Check
from design.sections.interaction import contour, surface
from design.sheet import HOPELESS, ratio

CHECK = "bars across its joint"
END = {1: "head", -1: "foot"}
_DEPTHS = BRIDGED + 0.004 + np.arange(16) * 0.05  # m beyond the end, at which the concrete is cut
_SEAM = 0.001  # m
_USES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 1.0)
_MORE = (0, 2, 4)  # bars
_ROUGH = 0.75  # φ μ at a column's head, where the floor is cast on it
_TURNS = np.linspace(0, 2 * np.pi, 96, endpoint=False)
_WAYS = np.array([np.cos(_TURNS), np.sin(_TURNS)])


class Crossing(NamedTuple):
    """The bars through one end of a column."""

    places: Floats
    use: float  # the share of their strength that they must be anchored for


def _outlines(post: Post, out: int) -> Iterator[Polygon]:
    """The parts of its section that have concrete ever further beyond this end."""
    column, face = post.column, post.face(out)
    axes, common, area = column.axes[[1, 2, 0]], post.pulls.outline, np.inf
    solids = [to_local(part.body.solid, column.origin, axes) for part in column.concrete.parts]
    for depth in _DEPTHS.tolist():
        beyond = shapely.union_all(
            [cut(solid, face + out * depth).buffer(_SEAM, join_style="mitre") for solid in solids]
        )
        if not (found := polygons(common.intersection(beyond.buffer(-_SEAM, join_style="mitre")))):
            return
        common = max(found, key=lambda one: one.area).simplify(1e-4)
        if common.area < area - 1e-5:
            area = common.area
            yield common


def meets_concrete(post: Post, out: int) -> bool:
    return next(_outlines(post, out), None) is not None


def gap_check(post: Post, out: int) -> Check | None:
    """Where the analysis joined this end to concrete that is too far away for bars to reach."""
    piece, forces, half = post.column.piece, post.column.site.study.forces, post.column.length / 2
    assert forces
    gaps = (
        joint.gap
        for joint in forces.around[piece.index]
        if joint.carrier != GROUND
        and forces.pieces[joint.other(piece.index)].part.concrete
        and out * (post.distance(joint.on(piece.index)) - half) > 0
    )
    gap = min(gaps, default=0.0)
    if gap <= BRIDGED or (out * (post.concrete[out > 0] - half) > half + gap).any():  # or something fills it
        return None
    formula, clause = (
        "the gap to the concrete that it is joined to ≤ what bars may cross",
        post.column.code.cite("lap"),
    )
    return Check(
        CHECK, clause, formula, shown(gap, "mm"), shown(TOUCH, "mm"), "mm", gap / TOUCH, "", END[out]
    )


def _moved(post: Post, outline: Polygon, size: float, places: Floats, free: Bools) -> Floats | None:
    """Those that are `free`, squeezed into an outline."""
    core = outline.buffer(-post.column.cover - size / 2 - 1e-3, join_style="mitre")
    if core.is_empty:
        return None
    low, high = places.min(axis=0), places.max(axis=0)
    least, most = np.clip(np.reshape(core.bounds, (2, 2)), low, high)
    spread = least + (places - low) * (most - least) / np.maximum(high - low, 1e-9)
    inside = shapely.get_coordinates(shapely.shortest_line(core, shapely.points(spread)))[::2]
    return np.where((free & (np.abs(inside - places).max(axis=1) > 1e-4))[:, None], inside, places)


def _layouts(
    post: Post, out: int, size: float, places: Floats, free: Bools
) -> Iterator[tuple[Polygon, Floats]]:
    """Each outline with the bars in it; then the same with more bars, while they have room."""
    found = [(outline, _moved(post, outline, size, places, free)) for outline in _outlines(post, out)]
    for more in _MORE if len(places) == post.main.count else _MORE[:1]:
        for outline, moved in found:
            if moved is not None and pdist(moved := filled(moved, len(moved) + more)).min() >= size:
                yield outline, moved


def _bending(post: Post, outline: Polygon, places: Floats, area: float, forces: Floats) -> Floats:
    """By combination: how far the moments lie towards the edge of those that the section resists."""
    column, compression = post.column, -forces[:, 0]
    factor = partial(column.code.section.strength_factor, column.materials)
    section = surface(outline, column.materials, places, area, factor)
    ring = contour(section, compression)
    centre, scale = ring.mean(axis=1, keepdims=True), np.maximum(np.ptp(ring, axis=1, keepdims=True), 1e-9)
    sides = np.ptp(np.reshape(post.pulls.outline.bounds, (2, 2)), axis=0)
    # The largest of the codes' least eccentricities, about one axis at a time.
    least = np.diag(np.maximum(0.015 + 0.03 * sides, max(0.02, column.length / 200)))
    moments = forces[:, None, [5, 4]] + np.maximum(compression, 0)[:, None, None] * np.vstack([least, -least])
    asked, given = ((((each - centre) / scale) @ _WAYS).max(axis=1) for each in (moments, ring))
    within = (compression > section.axial[:, 0].max()) & (compression < section.axial.max(axis=1).min())
    return np.where(within, ratio(np.maximum(asked, 0), given).max(axis=1), HOPELESS)


def _uses(post: Post, out: int, outline: Polygon, places: Floats, area: float) -> Floats:
    """By combination, in bending, compression and shear friction, with bars of this area."""
    column, forces = post.column, post.pulls.forces[:, int(out > 0)].astype(float)
    steel, section, mat = len(places) * area, column.code.section, column.materials
    pushed = ratio(np.maximum(-forces[:, 0], 0), section.axial_limit(mat, outline.area, steel))
    grip = np.maximum(
        np.hypot(forces[:, 1], forces[:, 2]) / (_ROUGH if out > 0 else FRICTION) + forces[:, 0], 0
    )
    slid = ratio(grip, steel * mat.bar_stress * section.strength_factor(mat, 1.0))
    return np.maximum.reduce([_bending(post, outline, places, area, forces), pushed, slid])


def _check(post: Post, out: int, uses: Floats) -> Check:
    response, worst = post.column.site.study.response, float(uses.max())
    assert response
    return Check(
        CHECK,
        post.column.code.cite("bending with axial force"),
        "its forces over what the concrete that it meets, and the bars anchored in that, resist ≤ 1",
        round(worst, 3),
        1.0,
        "",
        worst,
        response.combinations.names("strength")[int(uses.argmax())],
        END[out],
    )


def through_neck(
    post: Post, out: int, of: BarSet, places: Floats, free: Bools, anchors: Callable[[Crossing], bool]
) -> Crossing | Check | None:
    """Bars that carry the end's forces and can be anchored; else the check that the best of them fail.

    None where no bars can be anchored at all. `out` is 1 at the head and -1 at the foot.
    """
    failed = []
    for outline, moved in _layouts(post, out, of.diameter, places, free):
        anchored = [use for use in _USES if anchors(Crossing(moved, use))]
        for use in anchored:
            if (uses := _uses(post, out, outline, moved, use * of.bar_area)).max() <= 1:
                return Crossing(moved, use)
        failed += [_check(post, out, uses)] if anchored else []
    return min(failed, key=lambda check: check.utilization, default=None)
