"""Sketches of sections, with their bars."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import Geometry

from analysis.arrays import Floats
from analysis.geometry.outline import polygons, region
from analysis.model.parts import Part
from bimstruct.cutting import Cutter, Eye, facing, sliced
from bimstruct.report.blocks import Figure
from bimstruct.report.plots.canvas import WIDTHS, Canvas
from bimstruct.report.words import Words
from design.results import BarSet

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
        points = np.concatenate(shown)
        low, high = points.min(axis=0), points.max(axis=0)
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
    cutter: Cutter,
    origin: Floats,
    axes: Iterable[Floats],
    reach: float = np.inf,
) -> Sketch | None:
    """Through `origin`, with `axes` to the right and up, and no further than `reach` to each side.

    Of the cutter's bars that belong to other members, it shows those that pass through this one.
    """
    axes, reach = facing(origin, *axes).axes, min(reach, 1e4)
    whole = sliced(part, Eye(origin, axes))
    left, _, right, _ = whole.bounds
    partial = left < -reach or right > reach
    outline = region(polygons(whole & shapely.box(-reach, -1e4, reach, 1e4))) if partial else whole
    if outline.is_empty:
        return None
    x0, y0, x1, y1 = outline.bounds
    window = max(x0 - _AROUND, -reach), y0 - _AROUND, min(x1 + _AROUND, reach), y1 + _AROUND
    near = [sliced(one, Eye(origin, axes)) for one in others if one is not part]
    near = [each & shapely.box(*window) for each in near if not each.is_empty]
    around = near[0] if len(near) == 1 else shapely.union_all(near)
    sketch = Sketch(outline, part.fabric.family, region(polygons(around)), partial=partial)
    _add_bars(sketch, part, cutter, Eye(origin, axes), window)
    return sketch


def _add_bars(sketch: Sketch, part: Part, cutter: Cutter, eye: Eye, window: Sequence[float]) -> None:
    box = shapely.box(*window)
    for index, points in cutter.dots(*eye):
        bars = cutter.cage[index]
        if (inside := shapely.contains_xy(box if bars.host == part.id else sketch.outline, *points.T)).any():
            sketch.dots.append((points[inside], bars.diameter))
            sketch.sets.append(bars.of)
    for index, line in cutter.lines(*eye):
        if (bars := cutter.cage[index]).host == part.id:
            shown = shapely.get_parts(shapely.clip_by_rect(shapely.linestrings(line), *window))
            sketch.lines += [(shapely.get_coordinates(each), bars.diameter) for each in shown]
            sketch.sets += [bars.of] * bool(len(shown))
