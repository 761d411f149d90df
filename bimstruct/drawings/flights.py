"""The flights of a stair, found from its solid."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.model.parts import Part
from bimstruct.cutting import Eye
from bimstruct.drawings.cages import rightwards
from bimstruct.drawings.grids import letters
from bimstruct.drawings.subject import Subject, alike

_MOST, _LEAST_AREA = 4, 0.5  # flights that get a section, and m2 of soffit that make one


class Flight(NamedTuple):
    line: Floats  # on the plan, up the middle of its soffit and across the whole stair
    waist: float | None


def flights_of(part: Part, eye: Eye) -> list[Flight]:
    points = eye.local(part.body.vertices)
    triangles = points[part.body.faces]
    vectors = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2
    areas = np.linalg.norm(vectors, axis=1).clip(1e-12)
    normals = vectors / areas[:, None]
    sloping = np.flatnonzero((normals[:, 2] < -0.5) & (normals[:, 2] > -0.99))
    groups = alike(sloping.tolist(), lambda face: tuple(normals[face].round(2) + 0.0))
    found = []
    for faces in sorted(groups, key=lambda faces: -round(areas[faces].sum(), 2))[:_MOST]:
        if areas[faces].sum() > _LEAST_AREA:
            largest = faces[int(areas[faces].round(3).argmax())]
            way = rightwards(normals[largest], np.eye(3))[:2]
            middle = np.average(triangles[faces, :, :2].mean(axis=1), axis=0, weights=areas[faces])
            reach = (points[:, :2] - middle) @ way
            over = shapely.dwithin(
                shapely.Polygon(triangles[largest, :, :2]), shapely.points(points[:, :2]), 0.01
            )
            depths = (triangles[largest, 0] - points[over]) @ normals[largest]
            waist = min(depths[depths > 0.03].tolist(), default=None)
            found.append(Flight(middle + np.outer([reach.min(), reach.max()], way), waist))
    return found


def stair_notes(subject: Subject, part: Part, eye: Eye) -> Iterator[str]:
    for number, flight in enumerate(flights_of(part, eye) if part.role == "stair" else ()):
        if flight.waist:
            yield f"The waist in section {letters(number)} is {subject.measures.size(flight.waist)}."
