"""Slabs' and stairs' bars, measured without the code that placed them."""

import numpy as np

from design.building import verdicts
from design.placing import slabs, stairs
from design.placing.building import marked
from design.placing.concrete import SEAM
from design.placing.site import Site
from tests.design import shells
from tests.placing.measures import assert_bendable, cover_lacking

X, Y, Z = np.eye(3)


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
        solids = [part.body.solid for part in self.study.structure.parts if part.concrete]
        return cover_lacking(
            groups or self.placed.bars, solids, lambda bars: self.site.designs[bars.host].cover
        )

    def sound(self):
        assert not self.placed.shortfalls, self.placed.shortfalls
        assert self.cover_lacking() < SEAM
        assert_bendable(self.placed.bars)
        assert max(bars.length for bars in self.placed.bars) <= 12.0 + 1e-9
        return self


def staircase(drawing, code="eurocode"):
    return Audit(drawing.builder.file(), {"code": code}, stairs)
