"""Placed walls and foundations, measured in the axes that they were drawn in, by manifold3d."""

import numpy as np
from scipy.spatial.transform import Rotation

from bimstruct.settings import load_settings
from bimstruct.stages import Steps, judge
from design.placing import foundations, walls
from design.placing.site import Site
from ifc_io.read import read
from tests.placing.measures import assert_bendable, cover_lacking

TOLERANCE = 0.0015  # m of cover: a millimetre of rounding, and the chords of a bend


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
        """A starter has its wall's cover."""
        least = min(design.cover for design in self.designs.values() if design.cover)

        def cover_of(bars):
            return least if bars.purpose == "starter" else self.site.designs[bars.host].cover

        assert_bendable(self.bars)
        solids = [part.body.solid for part in self.site.concrete.parts]
        assert cover_lacking(self.bars, solids, cover_of) <= TOLERANCE


def crossing(bars, axis, level, past=0.0):
    """The area and place of each bar that crosses a plane, and runs `past` of its anchorage both ways."""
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
