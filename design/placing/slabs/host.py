"""The concrete that one slab's or stair's bars may run in, and what is found wanting as they are placed."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.mesh import cross
from analysis.geometry.shapes import Panel
from design.basis import Basis
from design.guard import FAULTS, stopped
from design.placing.bars import Bars
from design.placing.concrete import SEAM, Concrete, Runs
from design.placing.site import Placed


@dataclass(eq=False)
class Host:
    id: str
    basis: Basis
    concrete: Concrete
    cover: float
    seam: float  # the widest gap that its bars bridge
    folds: Floats  # (n, 3): the normals of the slopes that it adjoins
    thinnest: float = np.inf  # the cover beside its bars, where there is no room for more
    bars: list[Bars] = field(default_factory=list)
    shortfalls: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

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


def gathered(hosts: Iterable[tuple[str, Callable[[], Host]]]) -> Placed:
    """Each GlobalId comes with the placing of one of its pieces."""
    placed = Placed()
    shortfalls: dict[str, list[str]] = {}
    remarks: dict[str, list[str]] = {}
    for key, place in hosts:
        try:
            host = place()
        except FAULTS as error:
            shortfalls.setdefault(key, []).append(stopped(key, error).reason)
            continue
        placed.bars += host.bars
        shortfalls.setdefault(key, []).extend(host.shortfalls)
        remarks.setdefault(key, []).extend(host.remarks)
    for target, found in ((placed.shortfalls, shortfalls), (placed.remarks, remarks)):
        target.update({key: "; ".join(dict.fromkeys(why)) for key, why in found.items() if why})
    return placed


def distinct(normals: Floats) -> Floats:
    """Those that differ by more than a fraction of a degree, in their order."""
    return normals[np.sort(np.unique(normals.round(3) + 0.0, axis=0, return_index=True)[1])]
