"""Sketches of sections, with their bars."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import Geometry

from analysis.arrays import Floats
from analysis.geometry.mesh import to_local
from analysis.geometry.outline import polygons, region
from analysis.geometry.prism import section_at
from analysis.model.parts import Part
from bimstruct.report.blocks import Figure
from bimstruct.report.plots.canvas import WIDTHS, Canvas
from bimstruct.report.words import Words
from design.placing.bars import Bars
from design.results import BarSet

_NEAR = 0.35  # m: a bar that runs in the plane of a cut is drawn from this far off at most
_AROUND = 0.25  # m of the neighbouring concrete


@dataclass(eq=False)
class Sketch:
    outline: Geometry
    material: str = "concrete"
    around: Geometry = field(default_factory=shapely.Polygon)
    dots: list[tuple[Floats, float]] = field(default_factory=list)  # points, and their bars' diameter
    lines: list[tuple[Floats, float]] = field(default_factory=list)
    sets: list[BarSet] = field(default_factory=list)  # that it shows
    partial: bool = False  # it is a length out of a longer section

    def figure(self, caption: str, words: Words, size: str = "") -> Figure:
        own = np.reshape(self.outline.bounds, (2, 2))
        shown = [own, shapely.get_coordinates(self.around), *(points for points, _ in self.dots + self.lines)]
        low, high = np.vstack(shown).min(axis=0), np.vstack(shown).max(axis=0)
        sides = np.maximum(high - low, 1e-3)
        size = size or ("half" if sides[0] > 2.5 * sides[1] else "third")
        height = min((WIDTHS[size] - 70) * sides[1] / sides[0], 135)
        canvas = Canvas(size, max(height, 50) + 35)
        canvas.fit(low, high, (42, 6, canvas.width - 20, canvas.height - 29), equal=True)
        canvas.region(self.around, "around")
        canvas.region(self.outline, self.material if self.material in ("steel", "masonry") else "concrete")
        for line, diameter in self.lines:
            canvas.lines([line], "link", width=diameter)
        for points, diameter in self.dots:
            canvas.dots(points, "bar", max(diameter / 2 * canvas.scale[0], 1.1))
        gap = 7 / canvas.scale[0]
        below, beside = low[1] - gap, low[0] - gap
        rules = np.array([[(beside, y) for y in own[:, 1]], [(x, below) for x in own[:, 0]]])[
            : 2 - self.partial
        ]
        canvas.lines(rules, "axis")
        canvas.dots(rules, "tick", 1.4)
        width, depth = (words.measure(round(side, 4), "mm") for side in own[1] - own[0])
        x, y = canvas.at((beside, own[:, 1].mean()))
        canvas.text(x - 4, y, depth, upright=True)
        x, y = canvas.at((own[:, 0].mean(), below))
        canvas.text(x, y + 13, f"a length of {width}" if self.partial else width)
        labels = dict.fromkeys(f"{each.role} {words.label(each.label)}" for each in self.sets)
        return canvas.figure(f"{caption}: {'; '.join(labels)}." if labels else f"{caption}.")


def checked(
    outline: Geometry, sets: Iterable[BarSet], cover: float | None, at: float | None = None
) -> Sketch:
    """The section as it was checked, for a member whose bars are not placed. Only the outer link is drawn."""
    sketch = Sketch(outline)
    for each in sets:
        if at is None or each.start is None or each.end is None or each.start <= at <= each.end:
            sketch.sets.append(each)
            if each.positions:
                sketch.dots.append((np.array(each.positions), each.diameter))
            elif each.role == "link" and cover:
                inner = polygons(outline.buffer(-cover - each.diameter / 2, join_style="mitre"))
                sketch.lines += [(shapely.get_coordinates(ring.exterior), each.diameter) for ring in inner]
    return sketch


def cut(
    part: Part,
    others: Iterable[Part],
    cage: Sequence[Bars],
    entering: Sequence[Bars],
    origin: Floats,
    axes: Floats,
    reach: float = np.inf,
) -> Sketch | None:
    """Through `origin`, with `axes` to the right and up, and no further than `reach` to each side.

    Of the `entering` bars, which belong to other members, it shows those that pass through this one.
    """
    axes, reach = np.vstack([axes, np.cross(*axes)]), min(reach, 1e4)
    whole = section_at(to_local(part.body.solid, origin, axes), 0.0)
    outline = region(polygons(whole.intersection(shapely.box(-reach, -1e4, reach, 1e4))))
    if outline.is_empty:
        return None
    window = outline.envelope.buffer(_AROUND, join_style="mitre").intersection(
        shapely.box(-reach, -1e4, reach, 1e4)
    )
    corners = origin + shapely.get_coordinates(window) @ axes[:2]
    low, high = corners.min(axis=0), corners.max(axis=0)
    near = (one for one in others if (one.body.bounds[0] <= high).all() and (one.body.bounds[1] >= low).all())
    around = [section_at(to_local(one.body.solid, origin, axes), 0.0) for one in near if one is not part]
    around = polygons(shapely.union_all(around).intersection(window)) if around else []
    sketch = Sketch(outline, part.fabric.family, region(around), partial=outline.area < 0.999 * whole.area)
    for bars in cage:
        _add(sketch, bars, origin, axes, window)
    for bars in entering:
        if abs(bars.ways[bars.legs.argmax()] @ axes[2]) > 0.9:
            _add(sketch, bars, origin, axes, outline)
    return sketch


def _add(sketch: Sketch, bars: Bars, origin: Floats, axes: Floats, window: Geometry) -> None:
    heights, drawn = (bars.corners - origin) @ axes[2], len(sketch.dots) + len(sketch.lines)
    near = min(0.6 * (bars.of.spacing or np.inf) + 2 * bars.diameter, _NEAR)
    if np.ptp(heights) > 3 * bars.diameter:
        points = (bars.crossings(origin, axes[2]) - origin) @ axes[:2].T
        if (inside := shapely.contains_xy(window, *points.T)).any():
            sketch.dots.append((points[inside], bars.diameter))
    elif (apart := np.abs(heights.mean() + bars.offsets @ axes[2])).min() < near:
        lines = (bars.line() + bars.offsets[apart < apart.min() + 1e-3, None] - origin) @ axes[:2].T
        shown = shapely.get_parts(shapely.clip_by_rect(shapely.linestrings(lines), *window.bounds))
        sketch.lines += [
            (shapely.get_coordinates(line), bars.diameter) for line in shown if not line.is_empty
        ]
    if len(sketch.dots) + len(sketch.lines) > drawn:
        sketch.sets.append(bars.of)
