"""A wall's hoops, links and cross ties. Each function gives their stacks, whether or not they fit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil

import numpy as np
import shapely

from analysis.arrays import Floats
from design.members.wall.layouts import Boundary, Curtains, Post
from design.placing.bars import Bars
from design.placing.bending import bend_radius
from design.placing.loops import closed, cross_tie, rectangle
from design.placing.planes import evenly
from design.placing.rows import Row
from design.placing.walls.lintels import side_inset
from design.placing.walls.uprights import Upright
from design.placing.walls.verticals import end_places, post_places
from design.results import BarSet

_X, _Z = np.eye(2)
_JOINT = 0.8  # m: the deepest floor that hoops go up through
_BURIED = 0.35  # m: ACI 318 18.10.6.4 takes them 300 mm into a footing
_ALTERNATE = 0.15  # m; where vertical bars are this close, every other one is tied


class _Stacks:
    """Of flat bars at these levels along one of the wall's axes. They are drawn in the other one, and z."""

    def __init__(self, wall: Upright, bars: BarSet, axis: int, levels: Floats) -> None:
        self._wall, self._bars, self._levels = wall, bars, levels
        self._normal, self._axes = wall.plane.axes[axis], wall.plane.axes[[1 - axis, 2]]
        self._bends = bend_radius(wall.cast.code, bars.diameter, link=True), bars.diameter

    def _stacked(self, corners: Floats, shifts: Floats) -> Bars:
        offsets = (shifts @ self._axes)[:, None] + np.outer(self._levels, self._normal)
        corners = self._wall.plane.origin + corners @ self._axes + offsets[0, 0]
        return Bars(
            self._wall.cast.host,
            self._bars,
            corners,
            (offsets - offsets[0, 0]).reshape(-1, 3),
            self._bends[0],
        )

    def hoop(self, ring: Floats) -> Bars:
        return self._stacked(closed(ring, *self._bends), np.zeros((1, 2)))

    def ties(
        self, way: Floats, reach: Floats, places: Floats, middle: float, beside: float
    ) -> Iterator[Bars]:
        """Over `reach`, passing `beside` each place. Their hooks turn to the middle."""
        for sign in (1.0, -1.0):
            if len(own := places[(places <= middle) == (sign > 0)]):
                corners = cross_tie(way * reach[0], way * reach[1], sign * way[::-1], *self._bends)
                yield self._stacked(corners, np.outer(own - sign * beside, way[::-1]))


def _levels(wall: Upright, bars: BarSet, low: float, high: float) -> Floats:
    assert bars.spacing
    clear = wall.cast.cover + bars.diameter / 2
    return evenly(low + clear, high - clear, bars.spacing, ceil((high - low) / bars.spacing - 1e-3))


def end_hoops(wall: Upright, bars: BarSet) -> Iterator[Bars]:
    layout: Boundary = bars.layout
    (_, low, _, high), (along, across) = wall.box_of(bars), end_places(wall, bars)
    stacks = _Stacks(wall, bars, 1, _levels(wall, bars, low, high))
    beside = (layout.ends.bar.diameter + bars.diameter) / 2
    for rows in np.sort(along, axis=1):
        box = np.array([(rows[0], across[0]), (rows[-1], across[-1])]) + beside * np.array([[-1], [1]])
        yield stacks.hoop(rectangle(*box))
        yield from stacks.ties(_Z, box[:, 1], rows[1:-1], rows.mean(), beside)
        yield from stacks.ties(_X, box[:, 0], across[1:-1], 0.0, beside)


def through_joints(wall: Upright, hoops: Bars) -> Bars:
    """With more of them up through the floor over a pier, and a little way down into its footing."""
    assert hoops.of.spacing
    up, spacing = wall.plane.axes[1], hoops.of.spacing
    heights, steps = hoops.offsets @ up, spacing * np.arange(1, _JOINT // spacing + 1)
    roles, found = np.array([*(part.role for part in wall.cast.concrete.parts), ""]), [hoops.offsets]
    for end, onward, joints in (
        (heights.max(), steps, ["slab", "beam"]),
        (heights.min(), -steps[steps < _BURIED], ["footing"]),
    ):
        offsets = (hoops.offsets[np.abs(heights - end) < 1e-6, None] + np.outer(onward, up)).reshape(-1, 3)
        offsets = offsets[np.isin(roles[wall.parts_at(offsets + hoops.corners.mean(axis=0))], joints)]
        found += [offsets[wall.cast.holds(replace(hoops, offsets=offsets), up)]] if len(offsets) else []
    return replace(hoops, offsets=np.vstack(found))


def lintel_links(wall: Upright, bars: BarSet) -> Iterator[Bars]:
    (left, low, right, high), layout = wall.box_of(bars), bars.layout
    stacks = _Stacks(wall, bars, 0, _levels(wall, bars, left, right))
    half = layout.mesh.thickness / 2 - side_inset(layout) - bars.diameter / 2
    clear = wall.cast.cover + bars.diameter / 2
    if half < bend_radius(wall.cast.code, bars.diameter, link=True):
        half = layout.mesh.thickness / 2 - clear
    box = np.array([(low + clear, -half), (high - clear, half)])
    if bars.legs == 1:
        yield from stacks.ties(_X, box[:, 0], np.array([-half]), 0.0, 0.0)
        return
    yield stacks.hoop(rectangle(*box[::-1]))
    yield from stacks.ties(_X, box[:, 0], np.linspace(-half, half, bars.legs or 2)[1:-1], 0.0, 0.0)
    yield from stacks.ties(
        _Z, box[:, 1], np.linspace(box[0, 0], box[1, 0], layout.ties)[1:-1], (low + high) / 2, 0.0
    )


def post_ties(wall: Upright, bars: BarSet) -> Iterator[Bars]:
    """Where the column has cross ties at all, every pair of bars between its corners gets one."""
    main = next(each for each in wall.laid(Post, "longitudinal") if each.region == bars.region)
    alike = [
        each
        for each in wall.laid(Post, "link")
        if (each.region, each.start, each.legs) == (bars.region, bars.start, bars.legs)
    ]
    if bars is not alike[0]:
        return
    (_, low, _, high), places = wall.box_of(bars), post_places(wall, main)
    levels = _levels(wall, bars, low + (bars.start or 0.0), min(low + (bars.end or np.inf), high))
    stacks, beside = _Stacks(wall, bars, 1, levels), (main.diameter + bars.diameter) / 2
    hull = shapely.multipoints(places).convex_hull.simplify(1e-3).buffer(beside, join_style="mitre")
    if bars.legs != 1:
        yield stacks.hoop(shapely.get_coordinates(hull)[:-1])
        return
    box = np.reshape(hull.bounds, (2, 2))
    for axis, way in enumerate((_Z, _X)):
        between = np.unique(places[:, axis].round(4))[1:-1]
        yield from stacks.ties(way, box[:, 1 - axis], between, box[:, axis].mean(), beside)


def mesh_ties(wall: Upright, bars: BarSet, verticals: Sequence[Row]) -> Iterator[Bars]:
    """Through the wall, beside its vertical bars, wherever those lie within the ties' region."""
    layout: Curtains = bars.layout
    mesh, (left, low, right, high) = layout.mesh, layout.region.bounds
    rows = [
        row
        for row in verticals
        if isinstance(row.of.layout, Curtains)
        and row.of.spacing
        and row.of.layout.mesh.runs[1] == mesh.runs[1]
    ]
    places = np.concatenate(
        [np.empty(0), *((row.points - wall.plane.origin) @ wall.plane.axes[0] for row in rows)]
    )
    places = np.unique(places[(places > left) & (places < right)].round(4))[
        :: 1 + (mesh.runs[1].spacing <= _ALTERNATE)
    ]
    half, beside = (
        mesh.thickness / 2 - mesh.cover - bars.diameter / 2,
        (mesh.diameters[1] + bars.diameter) / 2,
    )
    stacks = _Stacks(wall, bars, 1, _levels(wall, bars, low, high))
    yield from stacks.ties(_Z, np.array([-half, half]), places, (left + right) / 2, beside)
