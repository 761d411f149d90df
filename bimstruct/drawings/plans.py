"""The foundation plan and the framing plans."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.outline import polygons
from analysis.geometry.shapes import Bar, Panel
from analysis.model.parts import Part
from bimstruct.cutting import Eye
from bimstruct.drawings.grids import draw_grid
from bimstruct.drawings.lettering import width
from bimstruct.drawings.levels import Level, name_of, top_of
from bimstruct.drawings.primitives import SMALL, Layer, Point
from bimstruct.drawings.subject import ROUND_A_PLAN, Subject, alike
from bimstruct.drawings.view import View

_FLUSH = 0.005  # m
_LAYERS = {
    "slab": Layer.SLAB,
    "ground_slab": Layer.SLAB,
    "footing": Layer.FOOTING,
    "pile": Layer.FOOTING,
    "beam": Layer.BEAM,
    "brace": Layer.BRACE,
    "wall": Layer.WALL,
    "column": Layer.COLUMN,
    "stair": Layer.STAIR,
}
_ORDER = ("column", "pile", "wall", "beam", "brace", "footing", "stair", "slab", "ground_slab")  # of labels


def layer_of(subject: Subject, part: Part) -> Layer:
    return subject.pen(_LAYERS[part.role], part)


def foundation_plan(subject: Subject, level: Level) -> Iterator[list[View]]:
    note = "Levels are those of the top of each foundation. Columns and walls are those that stand on it."
    if level.parts or level.under:
        yield _plan(subject, [level], "Foundation plan", note)


def framing_plans(subject: Subject, levels: Sequence[Level]) -> Iterator[tuple[str, list[View]]]:
    def likeness(level: Level) -> Hashable:
        def placed(part: Part, top: float) -> Hashable:
            return subject.tag(part), round(top, 3), *subject.bounds_of([part]).round(3).ravel().tolist()

        above = (placed(part, part.body.bounds[1, 2] - level.high) for part in level.parts)
        return frozenset((*above, *(placed(part, 0.0) for part in level.under)))

    note = "Columns and walls are those below. A member with no level has its top at the floor or its soffit."
    for same in alike(levels, likeness):
        title = "Framing plan: " + ", ".join(name_of(subject, level) for level in same)
        yield title, subject.attempt(title, partial(_plan, subject, same, title, note))


def _plan(subject: Subject, same: Sequence[Level], title: str, note: str) -> list[View]:
    size = np.ptp(subject.bounds, axis=0)
    view = subject.fitted(plan_scale(subject, size), size, partial(_draw, subject, same, title, note))
    view.members.update(part.id for level in same for part in (*level.parts, *level.under))
    return [view]


def plan_scale(subject: Subject, size: Floats) -> int:
    return 50 if np.all(size * 1e3 / subject.measures.scales(50)[0] + ROUND_A_PLAN <= subject.room) else 100


def _draw(subject: Subject, same: Sequence[Level], title: str, note: str, view: View) -> None:
    level = same[0]
    parts = sorted([*level.parts, *level.under], key=lambda part: _ORDER.index(part.role))
    floor = shapely.union_all([subject.plan(part) for part in level.parts if part.role == "slab"])
    shapely.prepare(floor)
    for part in parts:
        _member(subject, view, part, floor)
    draw_grid(view, subject.grid, subject.bounds_of(parts))
    _edges(subject, view, level, subject.bounds_of(parts))
    slabs = (each.body.bounds[:, 2] for each in level.parts if each.role == "slab")
    soffits = {bottom for bottom, top in slabs if abs(top - level.high) < _FLUSH}
    for part in parts:
        spans = part.role not in ("column", "wall", "stair")
        _label(subject, view, part, _height(subject, part, level, soffits, len(same) > 1) if spans else "")
    for own in alike(filter(subject.truss, parts), subject.truss):
        (x0, y0), (x1, y1) = subject.bounds_of(own).tolist()
        x, y = (x1, (y0 + y1) / 2) if x1 - x0 > y1 - y0 else ((x0 + x1) / 2, y0)
        view.near(subject.truss(own[0]).capitalize(), (x, y, x, y))
    view.caption(title, note)


def _is_line(part: Part) -> bool:
    slender = part.role in ("beam", "brace") and part.fabric.family == "steel"
    return slender and bool(part.shapes) and all(isinstance(shape, Bar) for shape in part.shapes)


def _member(subject: Subject, view: View, part: Part, floor: shapely.Geometry) -> None:
    layer = layer_of(subject, part)
    if _is_line(part):
        for bar in part.shapes:
            assert isinstance(bar, Bar)
            view.line(
                Layer.STEEL if layer == Layer.BEAM else layer,
                np.array([bar.start, bar.end]) @ subject.axes[:2].T,
            )
        return
    plan = subject.plan(part)
    hidden = layer == Layer.BEAM and floor.intersects(plan.centroid)
    view.outline(Layer.BEAM_UNDER if hidden else layer, plan, filled=part.role in ("column", "wall"))
    if part.role == "column" and not plan.is_empty:
        view.keep_clear(plan.bounds)
    if part.role in ("slab", "ground_slab"):
        draw_openings(view, plan)
    if part.role == "stair":
        draw_treads(view, part, Eye(np.zeros(3), subject.axes))


def draw_openings(view: View, plan: shapely.Geometry) -> None:
    for hole in (shapely.Polygon(ring) for each in polygons(plan) for ring in each.interiors):
        corners = shapely.get_coordinates(shapely.oriented_envelope(hole))
        for pair in (corners[[0, 2]], corners[[1, 3]]) if len(corners) == 5 and hole.area > 0.4 else ():
            for piece in shapely.get_parts(hole & shapely.LineString(pair)):
                if piece.length:
                    view.line(Layer.BEYOND, shapely.get_coordinates(piece))


def draw_treads(view: View, part: Part, eye: Eye) -> None:
    triangles = eye.local(part.body.vertices)[part.body.faces]
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    flat = triangles[(normals[:, 2] > 1e-6) & (np.ptp(triangles[:, :, 2], axis=1) < 1e-3)]
    heights = flat[:, 0, 2].round(2)
    for height in np.unique(heights):
        view.outline(
            Layer.BEYOND, shapely.union_all(shapely.polygons(flat[heights == height, :, :2]), grid_size=1e-4)
        )


def _edges(subject: Subject, view: View, level: Level, bounds: Floats) -> None:
    """Below and to the right: the slabs' edges and openings that follow an axis, from the grid."""
    plans = [subject.plan(part) for part in level.parts if part.role in ("slab", "ground_slab")]
    rings = [shapely.get_coordinates(ring) for plan in plans for ring in shapely.get_rings(polygons(plan))]
    if not rings:
        return
    starts, moves = (
        np.concatenate([r[:-1] for r in rings]),
        np.concatenate([np.diff(r, axis=0) for r in rings]),
    )
    for axis, lines in enumerate(subject.grid.square):
        edges = starts[(np.abs(moves[:, axis]) < 1e-3) & (np.abs(moves[:, 1 - axis]) > 0.5), axis]
        if len(edges):
            near = [min(lines, key=lambda at: abs(at - edge)) for edge in edges]
            side, out = bounds[axis, 1 - axis], view.mm if axis else -view.mm
            view.chain([*edges, *near], side + 6 * out, side + 14 * out, bool(axis))


def _height(subject: Subject, part: Part, level: Level, soffits: Iterable[float], typical: bool) -> str:
    """Nothing for a member at the plan's level, or a beam right under a slab that is."""
    low, high = top_of(part)
    flush = any(abs(high - z) < _FLUSH for z in (level.high, *(() if part.role == "slab" else soffits)))
    if flush and not part.founding and level.low == level.high and low == high:
        return ""
    if typical:
        return " to ".join(
            dict.fromkeys(f"floor {subject.measures.level(z - level.high)}" for z in (low, high))
        )
    return " to ".join(dict.fromkeys(map(subject.level, (low, high))))


def _label(subject: Subject, view: View, part: Part, height: str) -> None:
    text, layer, plan = subject.tag(part, short=True), subject.pen(Layer.NOTE, part), subject.plan(part)
    shape = max(part.shapes, key=lambda s: s.length if isinstance(s, Bar) else s.outline.area, default=None)
    if isinstance(shape, Bar) and part.role in ("beam", "brace", "footing") and abs(shape.axes[0, 2]) < 0.95:
        ends = np.array([shape.start, shape.end]) @ subject.axes[:2].T
        room = float(np.linalg.norm(ends[1] - ends[0])) / view.mm - 4
        fuller = f"{text}  {subject.size(part)}  {height}".rstrip()
        text = fuller if width(fuller, SMALL) < room else f"{text}  {height}".rstrip()
        view.beside(text, ends, 0.0 if _is_line(part) else shape.section.width / 2, layer, SMALL)
    elif plan.is_empty:
        view.near(text, np.tile(subject.axes[:2] @ part.body.centroid, 2), layer)
    elif isinstance(shape, Panel) and part.role == "wall":
        left, _, right, _ = shape.outline.bounds
        ends = shape.at(np.array([[left, 0], [right, 0]])) @ subject.axes[:2].T
        view.beside(text, ends, shape.thickness / 2, layer)
    elif part.role in ("column", "pile", "wall"):
        view.near(text, plan.bounds, layer)
    else:
        size = subject.size(part) if part.role in ("slab", "ground_slab") else ""
        inside(view, [each for each in (text, size, height) if each], plan, layer)


def inside(view: View, lines: Sequence[str], plan: shapely.Geometry, layer: Layer) -> None:
    inner = plan.point_on_surface()
    view.label(lines, _places(plan, view.mm), (inner.x, inner.y), layer)


def _places(plan: shapely.Geometry, mm: float) -> Iterable[Point]:
    """Well inside a plan, from its middle outwards."""
    inner = plan.buffer(-9 * mm, quad_segs=1)
    if inner.is_empty:
        return []
    x0, y0, x1, y1 = inner.bounds
    x, y = (
        each.ravel() for each in np.meshgrid(np.linspace(x0, x1, 14)[1:-1], np.linspace(y0, y1, 14)[1:-1])
    )
    points = np.column_stack([x, y])[shapely.contains_xy(inner, x, y)]
    order = np.argsort(
        np.linalg.norm(points - ((x0 + x1) / 2, (y0 + y1) / 2), axis=1).round(3), kind="stable"
    )
    return [(x, y) for x, y in points[order].tolist()]
