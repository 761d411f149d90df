"""The concrete that one slab's or stair's bars may run in, and what is found wanting as they are placed."""

from dataclasses import dataclass

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.mesh import cross
from analysis.geometry.shapes import Panel
from design.basis import Basis
from design.placing.concrete import SEAM, Concrete, Runs
from design.placing.notes import Notes


@dataclass(frozen=True, eq=False)
class Host:
    id: str
    notes: Notes
    basis: Basis
    concrete: Concrete
    cover: float
    seam: float  # the widest gap that its bars bridge
    folds: Floats  # (n, 3): the normals of the slopes that it adjoins
    thinnest: float = np.inf  # the cover beside its bars, where there is no room for more

    def short(self, why: str) -> None:
        self.notes.short(self.id, why)

    def remark(self, what: str) -> None:
        self.notes.remark(self.id, what)

    def runs(self, points: Floats, way: Floats, up: Floats, diameter: float) -> Runs:
        """Where bars of this size have their cover. They bridge a gap between solids, but no notch."""
        clearance = min(self.cover, self.thinnest) + diameter / 2
        runs = self.concrete.runs(points, way, up, clearance, self.cover)
        close = runs.start[1:] - runs.end[:-1] < 2 * (self.cover + clearance) + self.seam
        breaks = np.flatnonzero((runs.line[1:] == runs.line[:-1]) & close)
        if self.seam <= SEAM + 1e-4 or not len(breaks):
            return runs
        middles = points[runs.line[breaks]] + np.outer(runs.start[breaks + 1] + runs.end[breaks], way) / 2
        half, count = (runs.start[breaks + 1] - runs.end[breaks]) / 2, len(breaks)
        spanned = [
            np.minimum(-low, high) >= half - self.cover / 2
            for low, high in (
                self.concrete.runs(middles, way, up, clearance, seam=self.seam).around(count),
                self.concrete.runs(middles, way, up).around(count),
            )
        ]
        bridged = breaks[spanned[0] & ~spanned[1]]
        return Runs(
            np.delete(runs.line, bridged), np.delete(runs.start, bridged + 1), np.delete(runs.end, bridged)
        )


@dataclass(frozen=True, eq=False)
class Face:
    """A flat stretch of a soffit or a top. The panel lies in it, and its normal points up."""

    panel: Panel
    region: shapely.Geometry  # in the panel's axes
    side: int  # 0 for a soffit

    @property
    def inward(self) -> Floats:
        return self.panel.axes[2] * (1 - 2 * self.side)

    def across(self, heading: Floats) -> Floats:
        """In space, square to a heading in its own axes."""
        return cross(self.panel.axes[2], heading @ self.panel.axes[:2])


def distinct(normals: Floats) -> Floats:
    """Those that differ by more than a fraction of a degree, in their order."""
    return normals[np.sort(np.unique(normals.round(3) + 0.0, axis=0, return_index=True)[1])]
