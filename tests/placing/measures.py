"""Cover and bends, measured by manifold3d and not by the code that placed the bars."""

from collections import defaultdict

import numpy as np
from manifold3d import Manifold, OpType

from analysis.geometry.mesh import grown, to_manifold

_TETRAHEDRON = np.array([[0, 1, 2], [1, 0, 3], [2, 1, 3], [0, 2, 3]])


def cover_lacking(groups, solids, cover_of):
    """The most by which any bar is nearer to the air than its cover. An end needs none for its radius."""
    solid = Manifold.batch_boolean([grown(each, 1e-5) for each in solids], OpType.Add)
    low, high = np.reshape(solid.bounding_box(), (2, 3))
    air, legs = Manifold.cube(high - low + 20).translate(low - 10) - solid, defaultdict(list)
    for bars in groups:
        line = bars.line()
        line[[0, -1]] += bars.ways[[0, -1]] * [[1], [-1]] * bars.diameter / 2
        ends = np.stack([line[:-1], line[1:]], axis=1) + bars.offsets[:, None, None]
        legs[cover_of(bars) + bars.diameter / 2].append(ends.reshape(-1, 2, 3))
    return max(clear - air.min_gap(_needles(np.vstack(own)), clear) for clear, own in legs.items())


def assert_bendable(groups):
    for bars in groups:
        backs = np.pad(bars.setbacks, 1)
        assert (bars.legs >= backs[:-1] + backs[1:] - 1e-9).all(), (bars.of, "its bends overlap")


def _needles(legs):
    legs = legs[np.linalg.norm(legs[:, 1] - legs[:, 0], axis=1) > 1e-4]
    way = legs[:, 1] - legs[:, 0]
    aside = np.cross(way, (0.36, 0.48, 0.8))
    over = np.cross(way, aside)
    tips = [legs[:, 0] + 1e-6 * each / np.linalg.norm(each, axis=1, keepdims=True) for each in (over, aside)]
    corners = np.stack([legs[:, 0], legs[:, 1], *tips], axis=1).reshape(-1, 3)
    needles = to_manifold(corners, (4 * np.arange(len(legs))[:, None, None] + _TETRAHEDRON).reshape(-1, 3))
    assert not needles.is_empty()
    return needles
