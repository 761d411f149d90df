"""Counting each piece of material once, and saying where its weight bears."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from manifold3d import Manifold, OpType

from analysis.arrays import Floats, Ints
from analysis.geometry.body import ROUNDING, Body, body_of
from analysis.geometry.box import separation
from analysis.geometry.contact import TOUCH, has_bulk, near_pairs
from analysis.geometry.mesh import area_vectors, grown, turned
from analysis.geometry.outline import main_angle


@dataclass(frozen=True, eq=False)
class Lumps:
    points: Floats  # (k, 3): each cell's plan centroid, at the z of its lowest material
    volumes: Floats


def net_bodies(bodies: Sequence[Body]) -> list[Body | None]:
    """Each body less all earlier ones: None where nothing is left, the same object where nothing is cut."""
    earlier: dict[int, dict[Hashable, Body]] = {}
    overlaps: dict[Hashable, bool] = {}
    for i, j in near_pairs(bodies, 0.0):
        a, b = bodies[i], bodies[j]
        if separation(a.box, b.box) < -TOUCH:
            place = a.seen_from(b)
            if (b.original, place) not in overlaps:
                overlaps[b.original, place] = has_bulk(a.solid ^ b.solid)
            if overlaps[b.original, place]:
                earlier.setdefault(j, {})[place] = a
    cutter = cache(lambda body: grown(body.solid, ROUNDING))
    nets: list[Body | None] = list(bodies)
    known: dict[Hashable, tuple[Body, Body | None]] = {}
    for j, others in earlier.items():
        body = bodies[j]
        if (key := (body.original, frozenset(others))) not in known:
            known[key] = body, _less(body, list(map(cutter, others.values())))
        first, net = known[key]
        nets[j] = net if body is first else net and net.shifted(body.shift - first.shift)
    return nets


def _less(body: Body, cutters: list[Manifold]) -> Body | None:
    rest = Manifold.batch_boolean([body.solid, *cutters], OpType.Subtract)
    pieces = [piece for piece in rest.decompose() if has_bulk(piece)]
    return body_of(Manifold.batch_boolean(pieces, OpType.Add), body.closed) if pieces else None


def lumps(body: Body, cell: float) -> Lumps:
    """The volume in each plan cell of about this size, along the body's own plan axes."""
    if body.volume <= 0:
        return Lumps(np.empty((0, 3)), np.empty(0))
    triangles = body.vertices[body.faces[: body.solid.num_tri()]] - body.centroid
    axes = turned(np.eye(3), main_angle(area_vectors(triangles)))
    triangles = triangles @ axes.T
    low, size = triangles.min(axis=(0, 1)), np.ptp(triangles, axis=(0, 1))
    counts = np.maximum(np.floor(size[:2] / cell + 0.5 + 1e-6), 1).astype(np.int64)
    if counts.prod() == 1:
        return Lumps(np.array([[*body.centroid[:2], body.bounds[0, 2]]]), np.array([body.volume]))
    scale = np.append(size[:2] / counts, 1.0)
    triangles = (triangles - low) / scale
    triangles = triangles[np.abs(area_vectors(triangles)[:, 2]) > 1e-14]
    triangles, column, _ = _strips(triangles, 0, counts[0])
    triangles, row, source = _strips(triangles, 1, counts[1])
    points, volumes = _columns(triangles, column[source] * counts[1] + row)
    return Lumps((points * scale + low) @ axes + body.centroid, volumes * body.volume / volumes.sum())


def _columns(triangles: Floats, cells: Ints) -> tuple[Floats, Floats]:
    """Points and volumes of cells, from the prisms between their triangles and z = 0."""
    _, cells = np.unique(cells, return_inverse=True)
    plan = area_vectors(triangles)[:, 2]
    middles = (triangles + triangles[:, [1, 2, 0]]) / 2  # exact for the quadratics x z and y z
    shares = plan[:, None] * middles[:, :, 2] / 3
    volumes = np.bincount(cells, shares.sum(axis=1))
    moments = [np.bincount(cells, (shares * middles[:, :, axis]).sum(axis=1)) for axis in (0, 1)]
    lowest = np.full(len(volumes), np.inf)
    under = plan < -1e-8 * np.abs(plan).max()
    np.minimum.at(lowest, cells[under], triangles[under, :, 2].min(axis=1))
    keep = (volumes > 1e-8 * volumes.max()) & np.isfinite(lowest)
    x, y = (moment[keep] / volumes[keep] for moment in moments)
    return np.column_stack([x, y, lowest[keep]]), volumes[keep]


def _strips(triangles: Floats, axis: int, count: int) -> tuple[Floats, Ints, Ints]:
    """Triangles cut at the whole numbers along an axis; each piece's strip; the triangle it came from."""
    values = triangles[:, :, axis]
    first = np.clip(np.floor(values.min(axis=1)), 0, count - 1).astype(np.int64)
    spans = np.clip(np.floor(values.max(axis=1)), 0, count - 1).astype(np.int64) - first + 1
    source = np.repeat(np.arange(len(triangles)), spans)
    strip = np.arange(len(source)) - np.repeat(np.cumsum(spans) - spans - first, spans)
    pieces = triangles[source]
    for side, offset in ((1, 0), (-1, 1)):
        pieces, kept = _clip(pieces, side * (pieces[:, :, axis] - (strip + offset)[:, None]))
        strip, source = strip[kept], source[kept]
    return pieces, strip, source


def _clip(triangles: Floats, heights: Floats) -> tuple[Floats, Ints]:
    """The parts where the heights given at the corners are positive, and the triangle each came from."""
    inside = heights > 0
    count = inside.sum(axis=1)
    whole, split = np.flatnonzero(count == 3), np.flatnonzero((count == 1) | (count == 2))
    tip = count[split] == 1
    # Start each triangle at the corner that is alone on its side.
    order = ((inside[split] == tip[:, None]).argmax(axis=1)[:, None] + np.arange(3)) % 3
    a, b, c = triangles[split[:, None], order].transpose(1, 0, 2)
    ha, hb, hc = heights[split[:, None], order].T[..., None]
    ab, ac = a + (b - a) * ha / (ha - hb), a + (c - a) * ha / (ha - hc)
    parts = [np.stack([a, ab, ac], 1)[tip], np.stack([ab, b, c], 1)[~tip], np.stack([ab, c, ac], 1)[~tip]]
    return np.concatenate([triangles[whole], *parts]), np.concatenate([whole, split[tip], *[split[~tip]] * 2])
