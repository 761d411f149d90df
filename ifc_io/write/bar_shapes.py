"""The solid of one bent bar: a disk swept along straights and true arcs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from design.placing.bars import Bars
from ifc_io.write.places import Places
from ifc_io.write.step import Additions, Token, enum, typed
from ifc_io.write.units import Units

_SHORTEST = 1e-4  # m; a shorter straight or arc is left out, as a kernel may take it for a point


def stretches(bar: Bars) -> Iterator[Floats]:
    """The centre line: two points for a straight and three for an arc, each starting where the last ended."""
    taken = np.append(bar.setbacks, 0.0) + np.append(0.0, bar.setbacks)
    if (crowding := float((taken / bar.legs).max())) > 1:  # neighbouring bends would overlap
        bar = replace(bar, radius=bar.radius / crowding)
    at = bar.corners[0]
    for index, turn in enumerate(bar.turns):
        bent = bar.radius * turn > 10 * _SHORTEST and bar.radius > bar.diameter / 2
        start, middle, end = bar.bend(index) if bent else bar.corners[[index + 1] * 3]
        if np.linalg.norm(start - at) > _SHORTEST:
            yield np.array([at, start])
            at = start
        if bent:
            yield np.array([at, middle, end])
            at = end
    if np.linalg.norm(bar.corners[-1] - at) > _SHORTEST or not len(bar.turns):
        yield np.array([at, bar.corners[-1]])


class BarSolids:
    def __init__(self, additions: Additions, units: Units, places: Places) -> None:
        self._add, self._units, self._places = additions.add, units, places
        self._old = additions.schema == "IFC2X3"

    def solid(self, bar: Bars) -> Token:
        line = list(stretches(bar))
        curve, limits = self._composite(line) if self._old else (self._indexed(line), (None, None))
        return self._add("IfcSweptDiskSolid", curve, bar.diameter / 2 * self._places.scale, None, *limits)

    def _indexed(self, line: list[Floats]) -> Token:
        points = np.vstack([line[0][:1], *(each[1:] for each in line)]).round(7) * self._places.scale
        segments, first = [], 1
        for each in line:
            kind = "IfcArcIndex" if len(each) == 3 else "IfcLineIndex"
            segments.append(typed(kind, tuple(range(first, first + len(each)))))
            first += len(each) - 1
        listed = self._add("IfcCartesianPointList3D", points.tolist(), *self._units.in_4x3(None))
        return self._add("IfcIndexedPolyCurve", listed, segments, enum("F"))

    def _composite(self, line: list[Floats]) -> tuple[Token, tuple[float, float]]:
        """Its parameter counts one for a straight, and an arc's angle."""
        parts = [self._arc(*each) if len(each) == 3 else (self._straight(each), 1.0) for each in line]
        if len(parts) == 1 and len(line[0]) == 2:
            return parts[0][0], (0.0, 1.0)
        joints = [*["CONTINUOUS"] * (len(parts) - 1), "DISCONTINUOUS"]
        segments = [
            self._add("IfcCompositeCurveSegment", enum(joint), enum("T"), curve)
            for joint, (curve, _) in zip(joints, parts, strict=True)
        ]
        return self._add("IfcCompositeCurve", segments, enum("F")), (0.0, sum(span for _, span in parts))

    def _straight(self, ends: Floats) -> Token:
        return self._add("IfcPolyline", [self._point(each) for each in ends])

    def _arc(self, start: Floats, middle: Floats, end: Floats) -> tuple[Token, float]:
        """Trimmed by points, since angles would be misread in a file that declares no unit for them."""
        first, second = start - middle, end - middle
        normal = np.cross(second, first)
        towards = (second @ second) * first - (first @ first) * second
        centre = middle + np.cross(towards, normal) / (2 * normal @ normal)
        radius = float(np.linalg.norm(start - centre))
        angle = 2 * np.arctan2(np.linalg.norm(normal), -first @ second)
        ways = map(self._places.direction, (normal / np.linalg.norm(normal), (start - centre) / radius))
        frame = self._add("IfcAxis2Placement3D", self._point(centre), *ways)
        circle = self._add("IfcCircle", frame, round(radius, 9) * self._places.scale)
        trims = [self._point(start)], [self._point(end)]
        curve = self._add("IfcTrimmedCurve", circle, *trims, enum("T"), enum("CARTESIAN"))
        return curve, self._units.angle(round(float(angle), 7))

    def _point(self, metres: Floats) -> Token:
        return self._add("IfcCartesianPoint", (metres.round(9) * self._places.scale).tolist())
