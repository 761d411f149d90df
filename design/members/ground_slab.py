"""Slabs on the ground: plain concrete on a Winkler subgrade, with bars only against shrinkage."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import keip, ker
from shapely import Geometry

from analysis.working import Note, Num, silent
from design.basis import Basis
from design.members.laid import Laid
from design.members.metre import check_row, choose_row
from design.members.slab.mats import AXES, bar_set, per_metre
from design.results import MemberDesign
from design.sheet import Cases, Sheet, as_given, unusable

POISSON = 0.15
POINT_LOAD = 4.5e3  # N, where no vehicle runs
CAR_AXLE = 20e3
JOINT_RATIO = 24.0  # thicknesses between joints
_WIDEST_JOINTS = 4.5  # m
_ACROSS_A_JOINT = 0.75  # of the stress at a free edge: the next panel takes the rest
_THINNEST = 0.1
_PCA = "PCA Concrete Floors on Ground"
_CLAUSES = {
    "wheel load": f"Westergaard, with the safety factor of {_PCA}",
    "distributed load": f"Hetényi, with the safety factor of {_PCA}",
    "line load": f"Hetényi, with the safety factor of {_PCA}",
    "shrinkage steel": f"{_PCA}, subgrade drag",
    "minimum thickness": _PCA,
}


class GroundSlab(NamedTuple):
    """Loads are unfactored."""

    outline: Geometry  # in the axes of its bars
    thickness: float
    weight: float  # of a square metre
    dead: float = 0.0  # the other even loads
    live: float = 0.0
    line: float = 0.0  # the heaviest, away from edges
    edge_line: float = 0.0
    parking: bool = False


def joint_spacing(slab: GroundSlab, basis: Basis) -> float:
    return basis.ground.traffic.joints or min(JOINT_RATIO * slab.thickness, _WIDEST_JOINTS)


def working_stress(basis: Basis, note: Note = silent) -> float:
    traffic = basis.ground.traffic
    rupture = note("fr", "modulus of rupture", traffic.rupture or basis.materials.rupture, "MPa")
    return float(note("σw", f"fr/{traffic.safety:g}", rupture / traffic.safety, "MPa"))


def _decay(basis: Basis, height: float, note: Note = silent) -> float:
    note("k", "modulus of subgrade reaction", basis.subgrade, "kN/m3")
    found = (3 * basis.subgrade / (basis.materials.modulus * height**3)) ** 0.25
    note("1/λ", "(E h³/(3 k))^¼", 1 / found, "m")
    return float(found)


def wheel_stresses(
    basis: Basis, height: float, wheel: float, paired: bool, note: Note = silent
) -> tuple[float, ...]:
    """Within a panel, at a joint, and where two joints cross. The other wheel of an axle adds to all."""
    traffic, unit = basis.ground.traffic, note("P", "on one wheel", wheel, "kN") / height**2
    note("k", "modulus of subgrade reaction", basis.subgrade, "kN/m3")
    rigidity = basis.materials.modulus * height**3 / (12 * (1 - POISSON**2))
    radius = note("ℓ", "(D/k)^¼", (rigidity / basis.subgrade) ** 0.25, "mm")
    contact = note("a", "√(P/(π p))", np.sqrt(wheel / (np.pi * traffic.tyre_pressure)), "mm")
    thick = np.sqrt(1.6 * contact**2 + height**2) - 0.675 * height if contact < 1.724 * height else contact
    apart = traffic.wheel_spacing / radius
    other = 3 * unit / np.pi * max(POISSON * ker(apart) + (1 - POISSON) * keip(apart) / apart, 0) * paired
    inner = 0.316 * unit * (4 * np.log10(radius / thick) + 1.069) + other
    edge = 0.803 * unit * (4 * np.log10(radius / contact) + 0.666 * contact / radius - 0.034) + 2 * other
    corner = 3 * unit * max(1 - (contact * np.sqrt(2) / radius) ** 0.6, 0) + 2 * other
    return (
        note("σi", "0.316 P/h² (4 log(ℓ/b) + 1.069), within a panel", inner, "MPa"),
        note(
            "σe",
            "0.75 × 0.803 P/h² (4 log(ℓ/a) + 0.666 a/ℓ − 0.034), at a joint",
            _ACROSS_A_JOINT * edge,
            "MPa",
        ),
        note("σc", "0.75 × 3 P/h² (1 − (a √2/ℓ)^0.6), at a corner", _ACROSS_A_JOINT * corner, "MPa"),
    )


def _wheel(basis: Basis, note: Note, height: float, wheel: float, paired: bool) -> tuple[Num, Num]:
    return max(wheel_stresses(basis, height, wheel, paired, note)), working_stress(basis, note)


def _distributed(basis: Basis, note: Note, height: float, load: float) -> tuple[Num, Num]:
    moment = (
        0.168 * note("q", "on both sides of the worst aisle", load, "kPa") / _decay(basis, height, note) ** 2
    )
    return 6 * note("M", "0.168 q/λ²", moment, "kNm/m") / height**2, working_stress(basis, note)


def _line(basis: Basis, note: Note, height: float, inner: float, edge: float) -> tuple[Num, Num]:
    loads = note("P", "away from edges", inner, "kN/m") / 4, 0.322 * note("Pe", "on an edge", edge, "kN/m")
    moment = note("M", "max(P/4, 0.322 Pe)/λ", max(loads) / _decay(basis, height, note), "kNm/m")
    return 6 * moment / height**2, working_stress(basis, note)


def drag_steel(slab: GroundSlab, basis: Basis, length: float, stress: float) -> float:
    """Per metre, to pull half of a panel of this length over the subgrade."""
    return basis.ground.traffic.drag * length * slab.weight / (2 * stress)


def design_ground_slab(slab: GroundSlab, basis: Basis) -> MemberDesign:
    if refused := unusable([np.array(slab[1:], dtype=float)], slab.thickness, slab.outline.area**0.5):
        return refused
    sheet, height, cases = Sheet(basis, _CLAUSES), slab.thickness, Cases.one(["unfactored"], "")
    axle = basis.ground.traffic.axle or CAR_AXLE * slab.parking
    wheel, formula = axle / 2 or POINT_LOAD, "σ ≤ the working stress"
    sheet.check("wheel load", formula, "MPa", _wheel, cases, height=height, wheel=wheel, paired=bool(axle))
    sheet.check("distributed load", formula, "MPa", _distributed, cases, height=height, load=slab.live)
    if slab.line or slab.edge_line:
        sheet.check(
            "line load", formula, "MPa", _line, cases, height=height, inner=slab.line, edge=slab.edge_line
        )
        sheet.advise("line load", ": thicken the slab under what stands on it, or give that a footing")
    peak = _decay(basis, height) * max(slab.line / 2, 2 * slab.edge_line)
    pressure = slab.weight + slab.dead + slab.live + peak
    sheet.check(
        "soil bearing", "qmax ≤ allowable", "kPa", as_given, cases, demand=pressure, capacity=basis.bearing
    )
    sheet.rule("minimum thickness", "hmin ≤ h", "mm", _THINNEST, height + 1e-4, cases.place)

    joints, cover = joint_spacing(slab, basis), max(min(0.05, height / 3), basis.code.detailing.COVER["slab"])
    bars, areas, clear = [], np.zeros((2, 2, 2)), cover
    for axis, side in enumerate(np.ptp(np.reshape(slab.outline.bounds, (2, 2)), axis=0)):
        needed = drag_steel(slab, basis, min(joints, side), 2 / 3 * basis.materials.fy)
        row = choose_row(basis, height, clear, 0.0, needed, 0.017)
        own = Cases.one([""], f"bars along {AXES[axis]}, {min(joints, side):.2f} m between joints or edges")
        formula = "F L w/(2 × ⅔ fy) ≤ As"
        sheet.check("shrinkage steel", formula, "mm2/m", as_given, own, demand=needed, capacity=row.web.steel)
        check_row(sheet, basis, row, own)
        zone = f"mesh, with joints at {joints:.2f} m"
        found = bar_set(slab.outline, (1, axis), row.bar, row.spacing, row.web.depth, zone)
        bars.append(replace(found, layout=Laid(clear + row.bar.diameter / 2)))
        areas[:, 1, axis], clear = (row.web.steel, row.required), clear + row.bar.diameter
    return sheet.finish(bars, per_metre(areas[0]), per_metre(areas[1]), cover)
