"""Punching steel: its extent on a plan, and each layout enlarged."""

from collections.abc import Hashable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.model.parts import Part
from bimstruct.cutting import Eye
from bimstruct.drawings.cages import summed
from bimstruct.drawings.dots import clusters, draw_each, middles
from bimstruct.drawings.primitives import SMALL, Layer
from bimstruct.drawings.subject import Subject, alike
from bimstruct.drawings.view import View
from design.placing.building import Marked

_REACH = 0.5  # m from the nearest stud, within which a column or wall is theirs
_MOST_ROWS = 12  # distances from the face that a caption lists


class Head(NamedTuple):
    """The studs round one column."""

    cage: list[Marked]
    points: Floats  # on plan
    support: shapely.Geometry  # its plan, or the studs' middle where there is none


def layouts_of(subject: Subject, cage: Sequence[Marked], supports: Sequence[Part]) -> dict[str, list[Head]]:
    """Equal heads, by the name of their detail."""
    heads, plans = [], np.array([shapely.Polygon(), *map(subject.plan, supports)])
    eye = Eye(np.zeros(3), subject.axes)
    for own in clusters(cage, eye):
        points = middles(eye, own)
        cloud = shapely.multipoints(points)
        near = plans[shapely.dwithin(plans, cloud, _REACH)]
        heads.append(
            Head(
                own,
                points,
                shapely.union_all(near) & cloud.envelope.buffer(_REACH) if len(near) else cloud.centroid,
            )
        )

    def likeness(head: Head) -> Hashable:
        middle = shapely.get_coordinates(head.support.centroid)[0]
        size = np.ptp(np.reshape(head.support.bounds, (2, 2)), axis=0).round(2)
        places = frozenset(map(tuple, np.rint((head.points - middle) * 100 + 0.123).tolist()))
        return summed(head.cage), *size.tolist(), places

    return {f"PS{number}": same for number, same in enumerate(alike(heads, likeness), 1)}


def draw_extents(view: View, layouts: dict[str, list[Head]]) -> None:
    hulls = [
        (name, h, shapely.multipoints(h.points).convex_hull.buffer(0.03))
        for name, own in layouts.items()
        for h in own
    ]
    for _, _, hull in hulls:
        view.outline(Layer.LINK, hull)
    for name, head, hull in hulls:
        view.near(f"{name}: {summed(head.cage)}", hull.bounds, Layer.CALL_UP, SMALL)


def stud_details(subject: Subject, layouts: dict[str, list[Head]], hosts: Sequence[Part]) -> list[View]:
    views = []
    for name, same in layouts.items():
        size = np.ptp(same[0].points, axis=0)
        views.append(
            subject.fitted(25 if size.max() < 2.5 else 50, size, partial(_detail, subject, name, same))
        )
        views[-1].beyond.update(part.id for part in hosts)
    return views


def _detail(subject: Subject, name: str, same: Sequence[Head], view: View) -> None:
    (cage, points, support), size = same[0], subject.measures.size
    view.outline(Layer.HIDDEN, support, filled=True)
    bounds = draw_each(view, Eye(np.zeros(3), subject.axes), cage)
    faces = np.reshape(support.bounds, (2, 2))
    left, low = view.bounds[0]
    view.chain([*bounds[:, 0], *faces[:, 0]], low, low - 7 * view.mm)
    view.chain([*bounds[:, 1], *faces[:, 1]], left, left - 5 * view.mm, upright=True)
    gaps = np.sort(shapely.distance(support, shapely.points(points)))
    rows = np.split(gaps, np.flatnonzero(np.diff(gaps) > 0.02) + 1)
    listing = ", ".join(f"{len(row)} at {size(float(np.median(row)))}" for row in rows)
    regular = support.area and len(rows) <= _MOST_ROWS and max(map(np.ptp, rows)) < 0.03
    view.caption(
        name,
        f"{len(same)} thus on a floor: {summed(cage)}.",
        f"From the face: {listing}." if regular else "",
        "As designed, in mm: " + "; ".join(dict.fromkeys(bars.of.label for _, bars in cage)) + ".",
    )
