"""Slabs' and stairs' bars, measured without the code that placed them."""

from collections import defaultdict

import numpy as np
from manifold3d import Manifold, Mesh64, OpType

from analysis.geometry.mesh import grown
from design.building import verdicts
from design.placing import slabs, stairs
from design.placing.building import marked
from design.placing.concrete import SEAM
from design.placing.site import Site
from tests.design import shells

X, Y, Z = np.eye(3)
_SLIVER = 1e-5 * np.array([[1, 2, 3], [3, -1, 2.0]])


class Audit:
    """Points are in the model's own axes."""

    def __init__(self, file, settings, kind=slabs):
        self.study, basis = shells.analysed(file, settings)
        self.site = Site(self.study, *verdicts(self.study, basis), basis)
        self.placed, self.origin = kind.place(self.site), self.study.building.origin
        self.ids = {part.element.name: part.id for part in self.study.structure.parts}

    def design(self, name):
        return self.site.designs[self.ids[name]]

    def bars(self, role=None, purpose="", host=None):
        own = (each for each in self.placed.bars if role in (None, each.of.role) and each.purpose == purpose)
        return [each for each in own if host is None or each.host == self.ids[host]]

    def lines(self, groups):
        """The corners of every bar."""
        return [each.corners + offset + self.origin for each in groups for offset in each.offsets]

    def crossing(self, groups, point, normal):
        """(x, y, z, area) of each bar through a plane."""
        found = ((each.crossings(point - self.origin, normal), each.of.bar_area) for each in groups)
        return np.vstack([np.column_stack([at + self.origin, np.full(len(at), area)]) for at, area in found])

    @property
    def marks(self):
        return len(marked(self.placed.bars)[1])

    def cover_lacking(self, groups=None):
        """The most by which any bar is nearer to the air than its host's cover."""
        solids = [grown(part.body.solid, 1e-5) for part in self.study.structure.parts if part.concrete]
        air = Manifold.cube((200, 200, 200), True) - Manifold.batch_boolean(solids, OpType.Add)
        legs = defaultdict(list)
        for bars in groups or self.placed.bars:
            line = bars.line()
            line[[0, -1]] += bars.ways[[0, -1]] * [[1], [-1]] * bars.diameter / 2
            ends = np.stack([line[:-1], line[1:]], axis=1) + bars.offsets[:, None, None]
            legs[self.site.designs[bars.host].cover + bars.diameter / 2].append(ends.reshape(-1, 2, 3))
        return max(clear - air.min_gap(_needles(np.vstack(own)), clear) for clear, own in legs.items())

    def sound(self):
        assert not self.placed.shortfalls
        assert self.cover_lacking() < SEAM
        for bars in self.placed.bars:
            assert bars.length <= 12.0 + 1e-9
            assert (bars.legs + 1e-9 >= np.append(bars.setbacks, 0) + np.append(0, bars.setbacks)).all()
        return self


def _needles(legs):
    legs = legs[np.linalg.norm(legs[:, 1] - legs[:, 0], axis=1) > 1e-4]
    corners = np.concatenate([legs, legs[:, :1] + _SLIVER], axis=1)
    inverted = np.linalg.det(corners[:, 1:] - corners[:, :1]) < 0
    corners[inverted] = corners[inverted][:, [1, 0, 2, 3]]
    faces = 4 * np.arange(len(legs))[:, None, None] + [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]]
    needles = Manifold(Mesh64(corners.reshape(-1, 3), faces.reshape(-1, 3).astype(np.uint64)))
    assert not needles.is_empty()
    return needles


def staircase(drawing, code="eurocode"):
    return Audit(drawing.builder.file(), {"code": code}, stairs)
