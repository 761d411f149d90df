"""Which parts of the paper are taken, so that no text is put over another and few are put over lines."""

from collections.abc import Iterable, Sequence
from math import ceil, cos, floor, radians, sin

import numpy as np

from analysis.arrays import Floats
from bimstruct.drawings.primitives import Point

Box = tuple[float, float, float, float]  # least x and y, then greatest; mm

_CELLS = 2.0  # in a millimetre
_TAKEN = 255
_SPARE = 120  # cells added beyond what is needed, so that the map seldom grows


def cover(width: float, height: float, angle: float) -> tuple[Box, ...]:
    """Upright boxes that hold a turned rectangle, about its centre."""
    c, s = cos(radians(angle)), sin(radians(angle))
    count = 1 if abs(c * s) < 0.01 else ceil(width / height)
    step = width / count
    x, y = (abs(c) * step + abs(s) * height) / 2, (abs(s) * step + abs(c) * height) / 2
    centres = ((index + 0.5) * step - width / 2 for index in range(count))
    return tuple((c * at - x, s * at - y, c * at + x, s * at + y) for at in centres)


class Room:
    """A map of the paper that grows as need be. Nothing is entered on it until a place is asked for."""

    def __init__(self, mm: float) -> None:
        """Lines are given in units of which `mm` make a millimetre."""
        self._scale = _CELLS / mm
        self._corner = (0, 0)
        self._map = np.zeros((0, 0), np.uint8)  # what it costs to cover each cell
        self._claims: list[tuple[Sequence[Box], Point]] = []
        self._lines: list[Floats] = []
        self._costs: list[int] = []  # of the straight from each point; none from the end of a line

    def claim(self, boxes: Sequence[Box], at: Point = (0.0, 0.0)) -> None:
        self._claims.append((boxes, at))

    def ink(self, points: Floats, cost: int) -> None:
        self._lines.append(points)
        self._costs += [cost] * (len(points) - 1) + [0]

    def best(self, boxes: Sequence[Box], places: Iterable[Point], dearer: float = 1.0) -> Point | None:
        """The free place with the least line under it. Each costs `dearer` more than the one before."""
        self._enter()
        found, least, extra = None, np.inf, 0.0
        for at in places:
            cost = extra
            for box in boxes:
                cells = self._cells(box, at).tobytes()
                if _TAKEN in cells:
                    cost = np.inf
                    break
                cost += sum(cells.translate(None, b"\0"))
            if cost < least:
                found, least = at, cost
            extra += dearer if found else 0.0
            if least <= extra:
                break
        return found

    def _enter(self) -> None:
        if self._costs:
            points, costs = np.concatenate(self._lines).T * self._scale, np.array(self._costs[:-1], np.uint8)
            moves = points[:, 1:] - points[:, :-1]
            counts = (np.maximum(*np.abs(moves)).astype(int) + 1) * (costs > 0)
            steps = (moves / np.maximum(counts, 1)).repeat(counts, axis=1)
            steps *= np.arange(steps.shape[1]) - (counts.cumsum() - counts).repeat(counts)
            self._reach(
                *(points.min(axis=1) - 1).astype(int).tolist(), *(points.max(axis=1) + 2).astype(int).tolist()
            )
            x, y = (
                (points[:, :-1] - np.reshape(self._corner, (2, 1))).repeat(counts, axis=1) + steps
            ).astype(int)
            np.maximum.at(self._map.reshape(-1), x * self._map.shape[1] + y, costs.repeat(counts))
        for boxes, at in self._claims:
            for box in boxes:
                self._cells(box, at)[:] = _TAKEN
        self._claims, self._lines, self._costs = [], [], []

    def _cells(self, box: Box, at: Point) -> np.ndarray:
        x0, y0 = floor((box[0] + at[0]) * _CELLS), floor((box[1] + at[1]) * _CELLS)
        x1, y1 = ceil((box[2] + at[0]) * _CELLS), ceil((box[3] + at[1]) * _CELLS)
        self._reach(x0, y0, x1, y1)
        x, y = self._corner
        return self._map[x0 - x : x1 - x, y0 - y : y1 - y]

    def _reach(self, x0: int, y0: int, x1: int, y1: int) -> None:
        (x, y), (wide, high) = self._corner if self._map.size else (x0, y0), self._map.shape
        if x0 >= x and y0 >= y and x1 <= x + wide and y1 <= y + high:
            return
        left, low = min(x, x0 - _SPARE), min(y, y0 - _SPARE)
        grown = np.zeros((max(x + wide, x1 + _SPARE) - left, max(y + high, y1 + _SPARE) - low), np.uint8)
        grown[x - left : x - left + wide, y - low : y - low + high] = self._map
        self._corner, self._map = (int(left), int(low)), grown
