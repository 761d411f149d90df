"""Placed walls and foundations, measured in the axes that they were drawn in, by manifold3d."""

from collections import defaultdict

import numpy as np
from manifold3d import Manifold, OpType
from scipy.spatial.transform import Rotation

from analysis.geometry.mesh import grown, to_manifold
from bimstruct.settings import load_settings
from bimstruct.stages import Steps, judge
from design.placing import foundations, walls
from design.placing.site import Site
from ifc_io.read import read

TOLERANCE = 0.0015  # m of cover: a millimetre of rounding, and the chords of a bend
_TETRAHEDRON = np.array([[0, 1, 2], [1, 0, 3], [2, 1, 3], [0, 2, 3]])


class Detailed:
    def __init__(self, builder, rotation=0, mesh=1.5, **settings):
        given = load_settings({"analysis": {"mesh_m": mesh}, **settings})
        run = judge(read([builder.file()]), given, Steps())
        self.site = Site(run.study, run.designs, run.foundations, run.basis)
        self.names = {key: part.element.name for key, part in self.site.parts.items()}
        self.designs = {self.names[key]: design for key, design in run.designs.items()}
        placed = [kind.place(self.site) for kind in (walls, foundations)]
        self.bars = [bars for each in placed for bars in each.bars]
        self.shortfalls = {self.names[key]: why for each in placed for key, why in each.shortfalls.items()}
        self.remarks = {self.names[key]: why for each in placed for key, why in each.remarks.items()}
        self._turn = Rotation.from_euler("z", rotation, degrees=True).as_matrix()

    def sets(self, name, role):
        return [each for each in self.designs[name].bars if each.role == role]

    def of(self, name, *roles, purpose=None):
        """Each bar's set and corners. Any host will do for a `name` of None."""
        origin = self.site.study.building.origin
        return [
            (bars.of, (bars.corners + offset + origin) @ self._turn)
            for bars in self.bars
            if name in (None, self.names[bars.host])
            and bars.of.role in roles
            and purpose in (None, bars.purpose)
            for offset in bars.offsets
        ]

    def assert_covered(self):
        """A starter has its wall's cover. The end of a bar needs none for its radius."""
        solid = Manifold.batch_boolean(
            [grown(part.body.solid, 1e-5) for part in self.site.concrete.parts], OpType.Add
        )
        low, high = np.reshape(solid.bounding_box(), (2, 3))
        air = Manifold.cube(high - low + 2).translate(low - 1) - solid
        least, legs = min(design.cover for design in self.designs.values() if design.cover), defaultdict(list)
        for bars in self.bars:
            backs = np.pad(bars.setbacks, 1)
            assert (bars.legs >= backs[:-1] + backs[1:] - 1e-6).all(), (bars.of, "its bends overlap")
            line = bars.line()
            line[[0, -1]] += bars.ways[[0, -1]] * [[1], [-1]] * bars.diameter / 2
            cover = least if bars.purpose == "starter" else self.site.designs[bars.host].cover
            pairs = np.stack([line[:-1], line[1:]], axis=1)
            pairs = pairs[np.linalg.norm(line[1:] - line[:-1], axis=1) > 1e-4]
            legs[bars.of.role, cover + bars.diameter / 2].append(
                (pairs + bars.offsets[:, None, None]).reshape(-1, 2, 3)
            )
        for (role, clear), found in legs.items():
            gap = air.min_gap(_needles(np.concatenate(found)), clear)
            assert gap >= clear - TOLERANCE, (role, clear, gap)


def _needles(legs):
    way = legs[:, 1] - legs[:, 0]
    aside = np.cross(way, (0.36, 0.48, 0.8))
    over = np.cross(way, aside)
    tips = [legs[:, 0] + 1e-6 * each / np.linalg.norm(each, axis=1, keepdims=True) for each in (over, aside)]
    corners = np.stack([legs[:, 0], legs[:, 1], *tips], axis=1).reshape(-1, 3)
    return to_manifold(corners, (4 * np.arange(len(legs))[:, None, None] + _TETRAHEDRON).reshape(-1, 3))


def crossing(bars, axis, level, past=0.0):
    """The area and the place of each bar that crosses a plane, and goes on by `past` of its anchorage both ways."""
    found = []
    for of, corners in bars:
        lengths = np.append(0, np.cumsum(np.linalg.norm(np.diff(corners, axis=0), axis=1)))
        heights = corners[:, axis] - level
        for leg in np.flatnonzero(heights[:-1] * heights[1:] < 0):
            share = heights[leg] / (heights[leg] - heights[leg + 1])
            along = lengths[leg] + share * (lengths[leg + 1] - lengths[leg])
            if min(along, lengths[-1] - along) >= past * (of.anchorage or 0) - 0.005:
                found.append((of.bar_area, *(corners[leg] + share * (corners[leg + 1] - corners[leg]))))
    return np.reshape(found, (-1, 4))
