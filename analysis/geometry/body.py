"""An element's triangles as one solid that can be measured."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from manifold3d import Manifold, OpType

from analysis.arrays import Floats, Ints
from analysis.geometry.box import Box, tight_box
from analysis.geometry.mesh import (
    area_vectors,
    areas,
    grown,
    to_arrays,
    to_local,
    to_manifold,
    unit,
    volume_and_centroid,
)
from analysis.geometry.outline import Region, cover, polygons, region, silhouette
from analysis.geometry.repair import Mended, mend, sound_solids
from analysis.model.building import Solid
from analysis.repeats import key_of

# Faces that coincide on paper miss by a rounding error once they are turned. Growing a solid by this
# much before a boolean operation leaves no crack or film there.
ROUNDING = 1e-9
ZONE = 9e-4  # a zone of contact takes in all that is no more than this beyond the least gap
FARTHEST = 1e9  # a greater coordinate is corrupt


@dataclass(frozen=True, eq=False)
class Body:
    """Where `closed` is false, the volume counts surfaces that lack only their ends, and sheets as zero."""

    vertices: Floats
    faces: Ints  # those of the solid, wound outwards, then any sheets
    closed: bool
    volume: float
    centroid: Floats  # of the volume, or of the surface where there is none
    bounds: Floats  # (2, 3)
    area: float
    solid: Manifold  # all that has volume; empty for a bare sheet
    copied: "Body | None" = None  # the body that this one is a shifted copy of

    @property
    def original(self) -> "Body":
        return self.copied or self

    @cached_property
    def shift(self) -> Floats:
        """From the original to here."""
        return self.bounds[0] - self.original.bounds[0]

    def seen_from(self, other: "Body") -> Hashable:
        """Equal for copies of one body that lie alike to copies of another."""
        return self.original, key_of(self.shift - other.shift)

    def shifted(self, step: Floats) -> "Body":
        places = {name: getattr(self, name) + step for name in ("vertices", "centroid", "bounds")}
        return replace(self, **places, solid=self.solid.translate(step), copied=self.original)

    @cached_property
    def box(self) -> Box:
        if self.copied:
            return replace(self.copied.box, centre=self.copied.box.centre + self.shift)
        return tight_box(self.vertices, area_vectors(self.vertices[self.faces]))

    @cached_property
    def footprint(self) -> Region:
        """The plan, with its holes."""
        plan = silhouette(self.solid)
        return region(polygons(plan.union(cover(self.sheets)))) if len(self.sheets) else plan

    @property
    def sheets(self) -> Floats:
        """(k, 3, 3): the triangles that enclose nothing."""
        return self.vertices[self.faces[self.solid.num_tri() :]]

    @cached_property
    def skin(self) -> Manifold:
        """All that can be touched: the solid, with each triangle of a sheet as a very flat tetrahedron."""
        sheets = self.sheets
        if not len(sheets):
            return self.solid
        apexes = sheets.mean(axis=1) - 1e-7 * unit(area_vectors(sheets))
        corners = np.concatenate([sheets, apexes[:, None]], axis=1).reshape(-1, 3)
        faces = 4 * np.arange(len(sheets))[:, None, None] + [[0, 1, 2], [1, 0, 3], [2, 1, 3], [0, 2, 3]]
        return self.solid + to_manifold(corners, faces.reshape(-1, 3).astype(np.int64))

    @cached_property
    def halo(self) -> Manifold:
        """The skin, grown to overlap whatever touches it."""
        return grown(self.skin, ZONE)

    def local(self, axes: Floats) -> Manifold:
        """The solid in these axes, about its centroid."""
        return to_local(self.solid, self.centroid, axes)


class Bodies:
    """Makes bodies. Items that repeat earlier ones in another place give a shifted copy of their body."""

    def __init__(self, make: Callable[[Sequence[Solid]], Body | None]) -> None:
        self._make = make
        self._known: dict[Hashable, tuple[Floats, Body | None]] = {}

    def __call__(self, solids: Sequence[Solid]) -> Body | None:
        items = [np.asarray(solid.vertices, np.float64).reshape(-1, 3) for solid in solids]
        if not items or not all(len(item) and (np.abs(item) < FARTHEST).all() for item in items):
            return self._make(solids)
        place = items[0][0]
        key = key_of([(item - place, np.asarray(one.faces)) for item, one in zip(items, solids, strict=True)])
        if key not in self._known:
            self._known[key] = place, self._make(solids)
            return self._known[key][1]
        first, body = self._known[key]
        return body and body.shifted(place - first)


def make_body(solids: Sequence[Solid]) -> Body | None:
    """The union of an element's items, repaired as need be; None if there is no usable triangle."""
    parts, faulty = [], []
    for triangles in map(usable_triangles, solids):
        if len(triangles):
            sound = sound_solids(triangles)
            parts += sound
            if not sound:
                faulty.append(triangles)
    if not faulty:
        return body_of(_union(parts)) if parts else None
    mended = _mend_items(faulty)
    solid = _union(parts + [part for item in mended for part in item.solids])
    sheets = np.concatenate([item.sheets for item in mended])
    sheets = sheets[areas(sheets) > 1e-14]
    if solid.is_empty() and not len(sheets):
        return None
    return _assemble(solid, sheets, all(item.is_whole for item in mended))


def hull_of(solids: Sequence[Solid]) -> Body | None:
    """The convex hull of an element's items; None if they are flat."""
    corners = [np.empty((0, 3)), *(triangles.reshape(-1, 3) for triangles in map(usable_triangles, solids))]
    hull = Manifold.hull_points(np.concatenate(corners))
    return body_of(hull) if hull.volume() > 1e-9 else None


def body_of(solid: Manifold, closed: bool = True) -> Body:
    """The body of a solid that is not empty."""
    return _assemble(solid, np.empty((0, 3, 3)), closed)


def _assemble(solid: Manifold, sheets: Floats, closed: bool) -> Body:
    vertices, faces = to_arrays(solid)
    if len(faces):
        volume, centroid = volume_and_centroid(vertices[faces])
    else:
        volume, centroid = 0.0, np.average(sheets.mean(axis=1), axis=0, weights=areas(sheets))
    faces = np.vstack([faces, len(vertices) + np.arange(3 * len(sheets)).reshape(-1, 3)])
    vertices = np.vstack([vertices, sheets.reshape(-1, 3)])
    bounds = np.array([vertices.min(axis=0), vertices.max(axis=0)])
    return Body(vertices, faces, closed, volume, centroid, bounds, float(areas(vertices[faces]).sum()), solid)


def usable_triangles(solid: Solid) -> Floats:
    """The triangles whose corners exist, or none if they have no area between them."""
    vertices = np.asarray(solid.vertices, np.float64).reshape(-1, 3)
    faces = np.asarray(solid.faces, np.int64).reshape(-1, 3)
    triangles = vertices[faces[((faces >= 0) & (faces < len(vertices))).all(axis=1)]]
    triangles = triangles[(np.abs(triangles) < FARTHEST).all(axis=(1, 2))]
    return triangles if (areas(triangles) > 1e-12).any() else triangles[:0]


def _mend_items(items: list[Floats]) -> list[Mended]:
    """Faulty items may each be nearly a solid, or be the faces of solids between them."""
    apart = [mend(item) for item in items]
    rest = [item for item, mended in zip(items, apart, strict=True) if not mended.is_whole]
    if not rest or len(items) == 1:
        return apart
    together = mend(np.concatenate(items))
    if together.is_whole or len(rest) == len(items):
        return [together]
    return [*(mended for mended in apart if mended.is_whole), mend(np.concatenate(rest))]


def _union(parts: list[Manifold]) -> Manifold:
    if len(parts) == 1:
        return parts[0]
    return Manifold.batch_boolean([grown(part, ROUNDING) for part in parts], OpType.Add).simplify(
        10 * ROUNDING
    )
