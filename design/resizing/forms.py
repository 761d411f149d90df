"""The ways in which a concrete part can grow, and the faces that stay where they are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil
from typing import TypeAlias

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.mesh import PARALLEL, UP, cross, unit
from analysis.geometry.shapes import Bar, Panel
from analysis.model.parts import Part
from design.resizing.change import Push

Size: TypeAlias = tuple[float, ...]

INCH = 0.0254
_SAME = 0.002  # m; a size this near to a round one is that size
_MOST = 3.0  # times the size as drawn
_MOST_FOOTING = 5.0
_ALWAYS = 0.4  # m of growth that is allowed to the smallest member
_IN_LINE = 0.02  # m between the axes or mid-planes of an element's pieces
_BENT = "its pieces do not lie in one line or plane"


@dataclass(frozen=True, eq=False)
class Side:
    name: str
    direction: Floats
    middle: float
    drawn: float
    downwards: bool = False  # else it grows by half on each face


@dataclass(frozen=True, eq=False)
class Form:
    part: Part
    axes: Floats  # rows; the first is the one to extrude along
    sides: tuple[Side, ...]
    imperial: bool
    in_proportion: bool = False

    @property
    def drawn(self) -> Size:
        return tuple(side.drawn for side in self.sides)

    @property
    def step(self) -> float:
        return 2 * INCH if self.imperial else 0.05

    def grown(self, size: Size, more: Sequence[float]) -> Size:
        """Each side that is to grow ends on a round size, within its limit."""
        if self.in_proportion:
            least = int(np.argmin(size))
            share = max(extra / now for extra, now in zip(more, size, strict=True))
            factor = self._rounded(least, size[least], share * size[least]) / size[least]
            return tuple(now * factor for now in size)
        return tuple(self._rounded(i, *pair) for i, pair in enumerate(zip(size, more, strict=True)))

    def towards(self, direction: Floats, more: float) -> list[float]:
        """The growth of each side that makes it this much larger in a direction."""
        return [more if abs(side.direction @ direction) > 0.5 else 0.0 for side in self.sides]

    def pushes(self, size: Size) -> Iterator[Push]:
        """A sloping soffit drops plumb, so that plumb ends stay on their supports."""
        for side, now in zip(self.sides, size, strict=True):
            more, levels = now - side.drawn, self.part.body.vertices @ side.direction
            if more < 1e-6:
                continue
            up, graded = side.direction, self.in_proportion
            if side.downwards:
                way = UP / up[2] if up[2] > 0.5 else up
                yield Push(-up, -side.middle, -levels.min(), -more * way)
            else:
                for sign in (1, -1):
                    face, middle = float((sign * levels).max()), sign * side.middle
                    share = (face - middle) / side.drawn if graded else 0.5
                    yield Push(sign * up, middle, face, sign * share * more * up, graded)

    def label(self, size: Size) -> str:
        scale, symbol = (INCH, "in") if self.imperial else (1e-3, "mm")
        numbers = [f"{round(each / scale, 2 if self.imperial else 0):g}" for each in size]
        if self.sides[0].name == "diameter":
            return f"{numbers[0]} {symbol} diameter"
        return f"{' x '.join(numbers)} {symbol}{' thick' * (len(size) == 1)}"

    def _rounded(self, index: int, now: float, more: float) -> float:
        if more < _SAME:
            return now
        drawn, most = self.sides[index].drawn, _MOST_FOOTING if self.part.role == "footing" else _MOST
        wanted = min(now + max(more, 2 * _SAME), max(most * drawn, drawn + _ALWAYS))
        return max(now, round(ceil((wanted - _SAME) / self.step) * self.step, 6))


def form_of(part: Part, imperial: bool) -> Form | str:
    """Or why it cannot grow."""
    if part.role in ("stair", "pile"):
        return f"{part.role}s are not resized"
    if not part.body.closed or not part.shapes:
        return "its body is not a closed solid"
    if part.role == "footing":
        return _footing(part, imperial)
    bars = [shape for shape in part.shapes if isinstance(shape, Bar)]
    panels = [shape for shape in part.shapes if isinstance(shape, Panel)]
    if bars and panels:
        return _BENT
    return _bar(part, bars, imperial) if bars else _plate(part, panels, imperial)


def _bar(part: Part, bars: Sequence[Bar], imperial: bool) -> Form | str:
    bar = max(bars, key=lambda each: each.length)
    ends = np.array([end for each in bars for end in (each.start, each.end)])
    if np.abs((ends - bar.start) @ bar.axes[1:].T).max() > _IN_LINE:
        return _BENT
    section, (_, y, z), hangs = bar.section, bar.axes, part.role == "beam"
    if section.kind == "circle" and hangs:
        return "a round beam cannot deepen and stay round"
    names = ("diameter",) * 2 if section.kind == "circle" else ("width", "depth")
    low = bar.start @ z + section.outline.bounds[1]
    # Widening must part the web, which in an L does not lie under the centroid.
    web = section.outline.intersection(shapely.box(-1e3, -1e3, 1e3, section.outline.bounds[1] + 0.04))
    sides = (
        Side(names[0], y, bar.start @ y + web.centroid.x * hangs, section.width),
        Side(names[1], z, low + 0.3 * section.depth if hangs else bar.start @ z, section.depth, hangs),
    )
    return Form(part, bar.axes, sides, imperial, not hangs and section.kind != "rectangle")


def _plate(part: Part, panels: Sequence[Panel], imperial: bool) -> Form | str:
    panel = max(panels, key=lambda each: each.outline.area)
    u, v, normal = panel.axes
    for other in panels:
        if abs(other.axes[2] @ normal) < PARALLEL or abs((other.origin - panel.origin) @ normal) > _IN_LINE:
            return _BENT
    wall = part.role == "wall"
    whole = panel.thickness if panel.uniform or wall else float(np.ptp(part.body.vertices @ normal))
    side = Side("thickness", normal, panel.origin @ normal, whole * part.fabric.core_share, not wall)
    return Form(part, np.array([v, u, -normal] if wall else [normal, u, v]), (side,), imperial)


def _footing(part: Part, imperial: bool) -> Form | str:
    """A plan that is no rectangle only thickens."""
    body = part.body
    low, high = body.bounds[:, 2]
    base = body.vertices[body.vertices[:, 2] < low + _SAME, :2]
    plan = shapely.oriented_envelope(body.footprint)
    if shapely.multipoints(base).convex_hull.area < 0.9 * body.footprint.area:
        return "its underside is not level"
    edges = np.diff(shapely.get_coordinates(plan)[:3], axis=0)
    along, _ = sorted(edges, key=lambda edge: (-round(np.hypot(*edge), 3), -abs(edge[0])))
    x = unit(np.array([*along, 0.0]))
    axes = np.array([UP, x, cross(UP, x)])
    sides = [Side("thickness", UP, low + 0.02, float(high - low), True)]
    if body.footprint.area > 0.95 * plan.area:
        for name, way in (("width", axes[2]), ("length", axes[1])):
            levels = body.vertices @ way
            sides.insert(0, Side(name, way, (levels.min() + levels.max()) / 2, float(np.ptp(levels))))
    return Form(part, axes, tuple(sides), imperial)
