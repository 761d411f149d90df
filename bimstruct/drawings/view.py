"""One plan, section or table, at one scale."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import count, pairwise
from math import atan2, cos, degrees, hypot, pi, radians, sin

import numpy as np
import shapely
from numpy.typing import ArrayLike

from analysis.arrays import Floats
from analysis.geometry.outline import polygons
from bimstruct.drawings.lettering import LEADING, plain, width, wrapped
from bimstruct.drawings.measures import Measures
from bimstruct.drawings.primitives import (
    HEADING,
    SMALL,
    TEXT,
    TICK,
    Circle,
    Dimension,
    Fill,
    Item,
    Layer,
    Line,
    Point,
    Text,
)
from bimstruct.drawings.room import Box, Room, cover

_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8)  # along a line, where its label is tried
_COSTS = {each: 8 if each == Layer.BAR else 3 if each.value.weight > 0.2 else 1 for each in Layer}  # to cover
_AROUND = ((1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1))


class View:
    """Points are in metres, and gaps and heights in mm on paper. With no scale, points are in mm too."""

    def __init__(self, measures: Measures, scale: int = 0) -> None:
        self.measures, self.scale = measures, scale
        self.mm = scale / 1e3 if scale else 1.0  # one mm of paper
        self.items: list[Item] = []
        self.members: set[str] = set()  # the GlobalIds of those that it shows or stands for
        self.beyond: set[str] = set()  # and of those that it shows in part, with no mark
        self.places = 0  # how many equal floors, runs or members it stands for
        self.lists: list[str] = []  # of bar marks, which call-ups refer to by number
        self.room = Room(self.mm)
        self._points: list[Floats] = []
        self._corners: list[Point] = []

    @property
    def bounds(self) -> Floats:
        """(2, 2), of all that is drawn so far."""
        points = np.concatenate([*self._points, np.reshape(self._corners, (-1, 2))])
        found = np.array([points.min(axis=0), points.max(axis=0)]) if len(points) else np.zeros((2, 2))
        self._points, self._corners = [found] * bool(len(points)), []
        return found

    @property
    def size(self) -> Floats:
        """In mm on paper."""
        return -np.subtract(*self.bounds) / self.mm

    def copy(self) -> "View":
        """What is drawn so far, for a caption of its own. It does not know what room is taken."""
        view = View(self.measures, self.scale)
        view.items, view._points = list(self.items), [self.bounds]
        return view

    def line(self, layer: Layer, points: ArrayLike, closed: bool = False) -> None:
        self.items.append(self._line(layer, points, closed))

    def box(self, layer: Layer, x0: float, y0: float, x1: float, y1: float) -> None:
        self.line(layer, [(x0, y0), (x1, y0), (x1, y1), (x0, y1)], closed=True)

    def outline(self, layer: Layer, shape: shapely.Geometry, filled: bool = False) -> None:
        for rings in _rings(shape, 0.03 * self.mm):
            if filled:
                self.items.append(Fill(Layer.CUT, rings))
            for ring in rings:
                self.line(layer, ring, closed=True)

    def circle(self, layer: Layer, centre: ArrayLike, radius: float, solid: bool = False) -> None:
        x, y = np.asarray(centre, float).tolist()
        self.items.append(Circle(layer, (x, y), radius, solid))
        self._corners += [(x - radius, y - radius), (x + radius, y + radius)]

    def keep_clear(self, bounds: ArrayLike) -> None:
        """No label is put in this box."""
        x0, y0, x1, y1 = (np.ravel(bounds) / self.mm).tolist()
        self.room.claim([(x0, y0, x1, y1)])

    def text(self, text: str, x: float, y: float, height: float = TEXT, layer: Layer = Layer.NOTE) -> None:
        """From the start of its baseline, whatever is there."""
        if text := plain(text):
            centre = x / self.mm + width(text, height) / 2, y / self.mm + height / 2
            self._take(_boxes((text,), height, 0.0), centre)
            self.items.append(Text(layer, text, (x, y), height))

    def centred(self, text: str, at: Point, height: float = TEXT, layer: Layer = Layer.NOTE) -> None:
        """About its middle, whatever is there."""
        self.items += self._put((plain(text),), (at[0] / self.mm, at[1] / self.mm), height, 0.0, layer)

    def label(
        self,
        text: str | Sequence[str],
        places: Iterable[Point],
        anchor: Point,
        layer: Layer = Layer.NOTE,
        height: float = TEXT,
        angle: float = 0.0,
        leaders: Sequence[Point] = (),
    ) -> None:
        """Centred on the best of `places`. If all are taken, it is further off, with a leader to `anchor`."""
        lines = (plain(text),) if isinstance(text, str) else tuple(map(plain, text))
        boxes = _boxes(lines, height, angle)
        found = self.room.best(boxes, ((x / self.mm, y / self.mm) for x, y in places))
        if found is None:
            leaders, angle = leaders or [anchor], 90.0 if angle == 90 else 0.0
            boxes = _boxes(lines, height, angle)
            found = self.room.best(boxes, _spiral((anchor[0] / self.mm, anchor[1] / self.mm), boxes[0]), 2.0)
            assert found
        self.items += self._put(lines, found, height, angle, layer)
        for x, y in leaders:
            x0, y0, x1, y1 = (
                (a + b) * self.mm for a, b in zip(boxes[len(boxes) // 2], found * 2, strict=True)
            )
            self.line(Layer.RANGE, [(x, y), (min(max(x, x0), x1), min(max(y, y0), y1))])

    def beside(
        self, text: str, ends: Floats, gap: float = 0.0, layer: Layer = Layer.NOTE, height: float = TEXT
    ) -> None:
        """A label along a line, and `gap` metres clear of it."""
        (x0, y0), (x1, y1) = ends.tolist()
        angle = round(90 - (90 - round(degrees(atan2(y1 - y0, x1 - x0)), 1)) % 180, 1)
        away = gap + (0.8 * height + 0.6) * self.mm
        dx, dy = -sin(radians(angle)) * away, cos(radians(angle)) * away
        # A label that is longer than its line may also start at one end of it, or lie beyond an end.
        over = (width(text, height) / 2 + 1) * self.mm / max(hypot(x1 - x0, y1 - y0), 1e-6)
        shares = _SHARES if over < 0.4 else (0.5, over, 1 - over)
        tried = [(share, side) for side in (1, -1) for share in shares] + [(1 + over, 0), (-over, 0)] * (
            over > 0.33
        )
        places = ((x0 + (x1 - x0) * at + side * dx, y0 + (y1 - y0) * at + side * dy) for at, side in tried)
        self.label(text, places, ((x0 + x1) / 2, (y0 + y1) / 2), layer, height, angle)

    def near(self, text: str, bounds: ArrayLike, layer: Layer = Layer.NOTE, height: float = TEXT) -> None:
        """A label next to a box."""
        x0, y0, x1, y1 = np.ravel(bounds).tolist()
        x, y = (x0 + x1) / 2, (y0 + y1) / 2
        dx, dy = x1 - x + (width(text, height) / 2 + 1.3) * self.mm, y1 - y + (0.8 * height + 0.8) * self.mm
        self.label(text, ((x + i * dx, y + j * dy) for i, j in _AROUND), (x, y), layer, height)

    def chain(self, stops: Iterable[float], start: float, at: float, upright: bool = False) -> None:
        """Dimensions between `stops` along x, or y if upright. Witness lines go from `start` to `at`."""
        kept: list[float] = []
        for stop in sorted(map(float, stops)):
            if not kept or stop - kept[-1] > 0.004:
                kept.append(stop)
        start, at, tick = float(start), float(at), TICK * self.mm
        out = self.mm if at >= start else -self.mm
        # At each stop, the witness line and the slash in one stroke, which goes back over itself.
        stroke = np.array(
            [(0, start + out - at), (0, 1.5 * out), (0, 0), (-tick, -tick), (tick, tick), (0, 0)]
        )
        ends = (stroke + np.reshape([(stop, at) for stop in kept], (-1, 1, 2)))[..., :: -1 if upright else 1]
        lines = [self._line(Layer.DIMENSION, each) for each in np.hstack([ends[:-1], ends[1:, ::-1]])]
        for (first, last), line in zip(pairwise(kept), lines, strict=True):
            self._dimension(first, last, start, at, upright, line)

    def _dimension(
        self, first: float, last: float, start: float, at: float, upright: bool, line: Line
    ) -> None:
        def point(along: float, across: float) -> Point:
            return (across, along) if upright else (along, across)

        mm, text = self.mm, self.measures.length(last - first)
        middle, up, angle = (first + last) / 2 / mm, -1 if upright else 1, 90.0 * upright
        aside = ((last - first) / mm + width(text, SMALL)) / 2 + 1.5
        shifts = (aside, -aside) if aside > (last - first) / mm + 1.5 else (0.0,)
        rows = (at / mm + side * up * (2.0 + 3.5 * row) for row in count() for side in (1, -1))
        places = (point(middle + shift, row) for row in rows for shift in shifts)
        found = self.room.best(_boxes((text,), SMALL, angle), places, 12.0)
        assert found
        (written,) = self._put((text,), found, SMALL, angle, Layer.DIMENSION)
        ends = point(first, start), point(last, start)
        self.items.append(Dimension(*ends, point(last, at), upright, line, written))

    def caption(self, title: str, *notes: str, layer: Layer = Layer.NOTE, height: float = HEADING) -> "View":
        """Under all that is drawn, with the scale."""
        lists = "; ".join(f"List {number}: {marks}" for number, marks in enumerate(self.lists, 1))
        notes = (*notes, lists and f"Bar marks, from the bottom or from the right. {lists}.")
        squarish = 2.5 * sum(width(note, SMALL) for note in notes) ** 0.5
        (x, y), room = self.bounds[0].tolist(), max(float(self.size[0]), 16 * height, squarish)
        y -= 2 * self.mm
        for line in wrapped(title, height, room):
            y -= LEADING * height * self.mm
            self.text(line, x, y, height, layer)
        y -= self.mm
        scale = [f"Scale {self.measures.scale(self.scale)}"] if self.scale else []
        for line in (line for note in (*scale, *notes) if note for line in wrapped(note, SMALL, room)):
            y -= LEADING * SMALL * self.mm
            self.text(line, x, y, SMALL)
        return self

    def _line(self, layer: Layer, points: ArrayLike, closed: bool = False) -> Line:
        line = np.asarray(points, float)
        self._points.append(line)
        self.room.ink(np.concatenate([line, line[:1]]) if closed else line, _COSTS[layer])
        return Line(layer, line, closed)

    def _take(self, boxes: Sequence[Box], at: Point) -> None:
        self.room.claim(boxes, at)
        (x, y), mm = at, self.mm
        for x0, y0, x1, y1 in {boxes[0], boxes[-1]}:
            self._corners += ((x + x0) * mm, (y + y0) * mm), ((x + x1) * mm, (y + y1) * mm)

    def _put(
        self, lines: tuple[str, ...], at: Point, height: float, angle: float, layer: Layer
    ) -> list[Text]:
        self._take(_boxes(lines, height, angle), at)
        dx, dy = -sin(radians(angle)), cos(radians(angle))
        rises = (height * (LEADING * ((len(lines) - 1) / 2 - row) - 0.5) for row in range(len(lines)))
        return [
            Text(layer, line, ((at[0] + dx * up) * self.mm, (at[1] + dy * up) * self.mm), height, angle, True)
            for line, up in zip(lines, rises, strict=True)
        ]


@lru_cache(maxsize=1024)
def _rings(shape: shapely.Geometry, tolerance: float) -> list[tuple[Floats, ...]]:
    """Those of each polygon. Plans draw the same columns and beams again and again."""
    each = map(shapely.get_rings, polygons(shape.simplify(tolerance)))
    return [tuple(shapely.get_coordinates(ring)[:-1] for ring in rings) for rings in each]


@lru_cache(maxsize=8192)
def _boxes(lines: tuple[str, ...], height: float, angle: float) -> tuple[Box, ...]:
    """With room for descenders."""
    wide = max(width(line, height) for line in lines) + 0.6
    return cover(wide, height * (LEADING * (len(lines) - 1) + 1.45), angle)


def _spiral(centre: Point, box: Box) -> Iterator[Point]:
    for ring in count(1):
        reach = 3.0 * ring * max(1.0, ring / 12)
        steps = min(6 + 2 * ring, 32)
        for turn in (2 * pi * (step + 0.5) / steps for step in range(steps)):
            x, y = cos(turn), sin(turn)
            edge = max(abs(x), abs(y)) / hypot(x, y)
            yield centre[0] + x * (reach + box[2] / edge), centre[1] + y * (reach + box[3] / edge)
