"""The topping of a ribbed slab, which spans from rib to rib on one mesh at mid-depth.

Over void formers that stay in place, the mesh lies lower if that gives it `cover` from above.
"""

import numpy as np

from analysis.arrays import Floats
from analysis.working import Note, Num, silent
from design.basis import Basis
from design.codes.protocol.slabs import Joist
from design.codes.terms import Web
from design.detailing.bars import FIXING, Bar, sizes
from design.members import flexure
from design.sheet import Cases, Sheet

Mesh = tuple[Bar, float]  # and its spacing
_SPACINGS = (0.300, 0.250, 0.200, 0.150, 0.125, 0.100)


def sunk(height: float, bar: Bar, cover: float) -> float:
    """Below mid-depth. It keeps a diameter of concrete under it."""
    clear = height / 2 - bar.diameter
    return max(min(cover - clear, clear - bar.diameter), 0.0)


def section(height: float, mesh: Mesh, cover: float = 0.0) -> Web:
    bar, spacing = mesh
    depth = max(height - bar.diameter, height / 2) / 2 - sunk(height, bar, cover)
    return Web(1.0, height, depth, bar.area / spacing)


def resistance(basis: Basis, note: Note, web: Web) -> Num:
    """Plain, or on the mesh where that is stronger and ductile."""
    plain = basis.code.slabs.plain_topping(basis.materials, web.height, note)[0]
    ductile = flexure.depth_ratio(basis, web) <= basis.materials.ductile_depth_ratio
    return np.maximum(
        plain, note("MR,mesh", "on the mesh", ductile * flexure.resistance(basis, web), "kNm/m")
    )


def between_ribs(gap: float, pressure: Num) -> Num:
    return np.abs(pressure) * gap**2 / 12


def _bending(basis: Basis, note: Note, web: Web, gap: float, pressure: Num) -> tuple[Num, Num]:
    note("w", "design load on the topping", pressure, "kPa")
    moment = note("M", "w ln²/12, fixed at both ribs", between_ribs(gap, pressure), "kNm/m")
    return moment, resistance(basis, note, web)


def _shear(basis: Basis, note: Note, height: float, gap: float, pressure: Num) -> tuple[Num, Num]:
    shear = note("V", "w ln/2", np.abs(pressure) * gap / 2, "kN/m")
    return shear, basis.code.slabs.plain_topping(basis.materials, height, note)[1]


def _limits(basis: Basis, height: float, mesh: Mesh) -> tuple[float, float]:
    """The least area and the widest spacing."""
    least = basis.code.detailing.least_steel(basis.materials, "slab", section(height, mesh))
    return float(least), basis.code.slabs.one_way_spacing(height)[1]


def choose_mesh(basis: Basis, height: float, moment: float, cover: float = 0.0) -> Mesh:
    """The lightest that the code allows and that resists this moment per metre, or else the nearest."""

    def cost(mesh: Mesh) -> tuple[bool, float, float]:
        (least, widest), web = _limits(basis, height, mesh), section(height, mesh, cover)
        barred = bool(web.steel < least or mesh[1] > widest + 1e-9)
        return barred, max(moment / resistance(basis, silent, web), 1), web.steel + FIXING / mesh[1]

    return min(((bar, each) for bar in sizes(basis.series, 0.008, 0.012) for each in _SPACINGS), key=cost)


def check_topping(
    sheet: Sheet, basis: Basis, joist: Joist, mesh: Mesh, pressure: Floats, cases: Cases, cover: float = 0.0
) -> None:
    """`pressure` is by (combination, place)."""
    height, gap = joist.topping, joist.gap
    web, (least, widest) = section(height, mesh, cover), _limits(basis, height, mesh)
    sheet.check("topping flexure", "M ≤ MR", "kNm/m", _bending, cases, web=web, gap=gap, pressure=pressure)
    sheet.check("topping shear", "V ≤ VR", "kN/m", _shear, cases, height=height, gap=gap, pressure=pressure)
    rules = (
        ("topping thickness", "the least ≤ hf", "mm", basis.code.slabs.least_topping(joist), height + 1e-6),
        ("topping mesh", "As,min ≤ As", "mm2/m", least, web.steel),
        ("topping mesh", "s ≤ smax", "mm", mesh[1], widest),
    )
    sheet.rules(rules, lambda _: "topping")
    sheet.advise("topping thickness", ": thicken the topping, or set the ribs closer")
