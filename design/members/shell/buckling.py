"""A lower bound on the membrane force that buckles a plate or a shell, and the moments that it adds."""

from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats, Ints
from analysis.forces.members import SlabForces
from analysis.forces.slab_types import Shell, ShellBay
from analysis.working import Note, Num, silent
from design.basis import Basis
from design.members.slab.cells import Cells, near
from design.sheet import Cases, Sheet

_CRACKED = 0.125  # of Ec Ig: EN 1992-1-1 Eq. 5.26 with a creep coefficient of 2, on Ecm/1.2
_DOME = 0.05  # of Ec h²/R; a perfect elastic sphere has 0.59
_FLAT = 0.01  # m: a facet with less bow than this is flat in the building too
_MARGIN = 0.75  # of the buckling force, which keeps the growth of moments within 4


class Mode(NamedTuple):
    """One way to buckle."""

    place: str
    cells: Ints
    length: float
    radius: float  # of a dome; else infinite
    height: float
    force: Floats  # (combination,): the mean over its cells of the greater principal compression


def modes_of(
    slab: SlabForces, shell: Shell | None, cells: Cells, heights: Floats, membrane: Floats
) -> list[Mode]:
    """Each bay between supports and folds, and the whole shell. `membrane` is (combination, cell, 3)."""
    along, across, shear = np.moveaxis(membrane, -1, 0)
    pushed = np.maximum(np.hypot((along - across) / 2, shear) - (along + across) / 2, 0)
    everywhere = np.arange(len(cells.areas))
    curved = shell.radius if shell and shell.bow > _FLAT else np.inf

    def mode(place: str, chosen: Ints, length: float, radius: float = np.inf) -> Mode:
        weights = cells.areas[chosen] / cells.areas[chosen].sum()
        height = float(weights @ heights[chosen] ** -3.0) ** (-1 / 3)
        force = pushed[:, chosen] @ weights
        if shell:  # the strip of a facet that lies beyond a fold's line is idle, and must not thin the mean
            force = np.maximum(force, np.quantile(pushed[:, chosen], 0.6, axis=1))
        return Mode(place, chosen, length, radius, height, force)

    found = [
        mode(
            "the bay at x = {:z.2f} m, y = {:z.2f} m".format(*bay.point),
            near(cells, shapely.Point(bay.point), bay.span / 2),
            bay.span,
            curved,
        )
        for bay in slab.bays
        if not isinstance(bay, ShellBay)
    ]
    if not found:
        sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(slab.outline)), axis=0)
        found.append(mode("the whole slab", everywhere, float(np.linalg.norm(sides, axis=1).min()), curved))
    return found + ([mode("the whole shell", everywhere, shell.length, shell.radius)] if shell else [])


def _buckling(basis: Basis, note: Note, force: Num, length: Num, radius: Num, height: Num) -> tuple[Num, Num]:
    modulus = basis.materials.modulus
    note("l0", "buckling length", length, "m")
    critical = np.pi**2 * _CRACKED * modulus * height**3 / 12 / length**2
    note("Ncr", f"π² {_CRACKED} Ec h³/(12 l0²), as a strut", critical, "kN/m")
    if np.isfinite(radius):
        note("R", "greatest radius of the dome", radius, "m")
        domed = note("Ncr,dome", f"{_DOME} Ec h²/R", _DOME * modulus * height**2 / radius, "kN/m")
        critical = np.maximum(critical, domed)
    return force, note("NR", f"{_MARGIN} Ncr", _MARGIN * critical, "kN/m")


def nearness(basis: Basis, mode: Mode) -> Floats:
    """By combination, N/Ncr; no more than the check allows."""
    force, allowed = _buckling(basis, silent, mode.force, mode.length, mode.radius, mode.height)
    return _MARGIN * np.minimum(force / allowed, 1)


def second_order(
    basis: Basis, modes: list[Mode], bow: float, heights: Floats, moment: Floats, compression: Floats
) -> Floats:
    """(M + N e)/(1 − N/Ncr). `moment` is (face, axis, combination, cell); `compression` lacks the face."""
    share, offset = np.zeros(moment.shape[2:]), np.maximum(heights / 10, 0.020)
    for mode in modes:
        share[:, mode.cells] = np.maximum(share[:, mode.cells], nearness(basis, mode)[:, None])
        offset[mode.cells] = np.maximum(offset[mode.cells], mode.length / 400)
    return (moment + compression * (offset + bow)) / (1 - share)


def check_buckling(sheet: Sheet, basis: Basis, modes: list[Mode]) -> None:
    for mode in modes:
        cases = Cases.one(basis.combinations.names("strength"), mode.place)
        sizes = {"length": mode.length, "radius": mode.radius, "height": mode.height}
        sheet.check("buckling", "N ≤ NR", "kN/m", _buckling, cases, force=mode.force[:, None], **sizes)
    sheet.advise("buckling", ": it needs ribs, more thickness, or an analysis that betters this lower bound")
