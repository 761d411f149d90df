"""Whether each bar lies inside the concrete with its cover, from its distance to the concrete's surface."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from manifold3d import Manifold, OpType

from analysis.arrays import Floats, Ints
from analysis.geometry.body import make_body
from analysis.geometry.mesh import grown, to_arrays
from analysis.model.building import Solid
from benchmarks.cages_read import BarGroup

STEP = 0.04  # m along a bar: less than twice any clearance, so that no surface is stepped over
TOLERANCE = 0.002  # m
GAP = 0.055  # m between solids, which the analysis joins and a bar may bridge
_NUDGE = np.array([3.1e-7, 1.7e-7, 0.0])  # off the edges of triangles
_FINE = 0.005  # m across a gap
_SEAM = 1e-4  # m by which solids grow, so that those that touch are one


class Exposed(NamedTuple):
    group: BarGroup
    outside: int  # bars
    bridging: int
    worst: float  # the most cover that is lacking
    at: Floats


def exposed(
    groups: Sequence[BarGroup], meshes: Mapping[str, list[tuple[Floats, Ints]]], covers: Mapping[str, float]
) -> Iterator[Exposed]:
    """Where a bar runs into a member with less cover than its host's, that one's applies."""
    bodies = {key: body for key, own in meshes.items() if (body := make_body([Solid(*each) for each in own]))}
    bounds, solids = (
        np.array([each.bounds for each in bodies.values()]),
        [grown(b.solid, _SEAM) for b in bodies.values()],
    )
    least, hosts = np.array([covers.get(key, np.inf) for key in bodies]), defaultdict(list)
    for group in groups:
        hosts[group.host].append(group)
    for host, own in hosts.items():
        corners = np.concatenate([group.lines.reshape(-1, 3) for group in own])
        near = np.flatnonzero(
            np.all((bounds[:, 0] < corners.max(0) + 0.2) & (bounds[:, 1] > corners.min(0) - 0.2), 1)
        )
        vertices, faces = to_arrays(Manifold.batch_boolean([solids[index] for index in near], OpType.Add))
        surface = _Surface(vertices[faces])
        for group in own:
            if found := _exposed(group, surface, covers[host], bounds[near], least[near]):
                yield found


def _exposed(
    group: BarGroup, surface: "_Surface", cover: float, bounds: Floats, covers: Floats
) -> Exposed | None:
    along = np.append(0.0, np.linalg.norm(np.diff(group.lines[0], axis=0), axis=1).cumsum())
    stations = np.linspace(0.0, along[-1], int(along[-1] / STEP) + 2)
    leg = np.minimum(np.searchsorted(along, stations, "right") - 1, len(along) - 2)
    chords = np.diff(group.lines, axis=1)[:, leg]
    points = (
        group.lines[:, leg]
        + chords * ((stations - along[leg]) / np.maximum(np.diff(along), 1e-12)[leg])[:, None]
    )
    extra = np.minimum(np.minimum(stations, along[-1] - stations), group.diameter / 2)  # an end is flat
    distance, way = surface.nearest(points.reshape(-1, 3), cover + group.diameter / 2)
    lacking = cover + extra - distance.reshape(len(points), -1)
    for bar, at in zip(*np.nonzero(lacking > TOLERANCE), strict=True):
        around = np.all(
            (bounds[:, 0] - cover < points[bar, at]) & (points[bar, at] < bounds[:, 1] + cover), axis=1
        )
        lacking[bar, at] -= cover - min(cover, covers[around].min(initial=cover))
    short = lacking > TOLERANCE
    outside, way = np.zeros(len(points), bool), way.reshape(points.shape)
    for bar in np.flatnonzero(short.any(axis=1)):
        gaps, own = np.zeros(len(stations) + 2, bool), np.flatnonzero(short[bar])
        gaps[own + 1] = surface.parts(points[bar, own], way[bar, own], cover + group.diameter)
        # The end of a gap hides its sides, so the stations on either hand count too.
        outside[bar] = not (gaps[own] | gaps[own + 1] | gaps[own + 2]).all()
    for probe in (0, len(stations) // 2, -1):
        outside |= ~surface.holds(points[:, probe]) & ~short[:, probe]
    if not (outside.any() or short.any()):
        return None
    worst = np.unravel_index(
        np.where(outside[:, None] | ~outside.any(), lacking, -np.inf).argmax(), lacking.shape
    )
    return Exposed(
        group, int(outside.sum()), int((short.any(axis=1) & ~outside).sum()), lacking[worst], points[worst]
    )


class _Surface:
    def __init__(self, triangles: Floats) -> None:
        self.triangles, self.low, self.high = triangles, triangles.min(axis=1), triangles.max(axis=1)
        normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
        self.normals = normals / np.maximum(np.linalg.norm(normals, axis=1), 1e-30)[:, None]

    def nearest(self, points: Floats, reach: float) -> tuple[Floats, Floats]:
        """How far the surface is, and in which direction, where that is less than `reach`."""
        close = np.flatnonzero(
            np.all((self.low - reach < points.max(0)) & (self.high + reach > points.min(0)), 1)
        )
        boxes = shapely.box(*(self.low[close, :2] - reach).T, *(self.high[close, :2] + reach).T)
        face, point = shapely.STRtree(shapely.points(points[:, :2])).query(boxes)
        face = close[face]
        height = ((points[point] - self.triangles[face, 0]) * self.normals[face]).sum(axis=1)
        level = points[point, 2]
        kept = (
            (np.abs(height) < reach - TOLERANCE)
            & (self.low[face, 2] - reach < level)
            & (level < self.high[face, 2] + reach)
        )
        face, point, height = face[kept], point[kept], height[kept]
        starts = self.triangles[face] - points[point, None]
        edges = np.roll(starts, -1, axis=1) - starts
        share = np.clip(-(starts * edges).sum(axis=2) / np.maximum((edges**2).sum(axis=2), 1e-30), 0, 1)
        to_edges = starts + share[..., None] * edges
        vector = to_edges[np.arange(len(face)), np.linalg.norm(to_edges, axis=2).argmin(axis=1)]
        over = ((np.cross(starts, edges) * self.normals[face, None]).sum(axis=2) > 0).all(axis=1)
        vector[over] = -(self.normals[face] * height[:, None])[over]
        length = np.linalg.norm(vector, axis=1)
        distance, way, order = np.full(len(points), reach), np.zeros_like(points), np.argsort(-length)
        distance[point[order]], way[point[order]] = (
            length[order],
            (vector / np.maximum(length, 1e-12)[:, None])[order],
        )
        return distance, way

    def parts(self, points: Floats, ways: Floats, reach: float) -> np.ndarray:
        """Whether the surface that lies this way from each point is one side of a gap, or of a crack."""
        steps = np.arange(-GAP, reach + GAP, _FINE)
        inside = self.holds((points[:, None] + steps[:, None] * ways[:, None]).reshape(-1, 3)).reshape(
            len(ways), -1
        )
        widest = np.array([np.diff(np.flatnonzero(each)).max(initial=0) for each in inside])
        return (widest <= GAP / _FINE + 1) & (
            (widest > 1) | inside[:, (steps > 0) & (steps < reach + _FINE)].all(axis=1)
        )

    def holds(self, points: Floats) -> np.ndarray:
        """By the faces that lie over each point: one more looks up than down."""
        points = points + _NUDGE
        low, high = self.low.T[:2, :, None], self.high.T[:2, :, None]
        face, point = np.nonzero(((low <= points.T[:2, None]) & (points.T[:2, None] <= high)).all(axis=0))
        corners = self.triangles[face] - points[point, None]
        turns = np.cross(corners, np.roll(corners, -1, axis=1))[..., 2]
        ups = (turns > 0).all(axis=1) * 1 - (turns < 0).all(axis=1)
        over = ups * (corners[:, 0] * self.normals[face]).sum(axis=1) > 0
        return np.bincount(point, ups * over, len(points)) > 0
