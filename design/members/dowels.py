"""Where a concrete column meets its footing: bearing, and the dowels that cross the joint."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from analysis.arrays import Floats
from analysis.foundations.bed import Bed, Foot, axes_along, centre_of, in_axes, turned
from analysis.working import Note, Num, silent
from design.basis import Basis
from design.codes.protocol.bond import Embedded
from design.detailing.bars import FIXING, sizes
from design.members.flexure import ductile_factor
from design.results import BarSet
from design.sections.perimeter import sides_of
from design.sheet import Cases, Sheet

_COUNTS = np.array([4, 6, 8, 10, 12, 16, 20, 24, 32, 40])
_INSET = 0.06  # m, from the column's face to the centre of a dowel
_THINNEST_MESH = 0.03  # m
_MOST = 0.08  # of the column's area; half of this counts in bearing
FRICTION = 0.45  # φ μ across a joint that is not roughened
ROUND_THE_EDGE = 0.75  # of the lever arm that four corner bars have


class Seat(NamedTuple):
    outline: Polygon
    plan: Polygon  # of the footing
    thickness: float
    forces: Floats  # (cases, 6) on the footing, about the column's centroid and in its own axes
    concrete: float  # the column's strength


def seat_of(foot: Foot, bed: Bed, thickness: float) -> Seat:
    """In the axes of the column's own sides, about the centre of the block beneath it."""
    block, corners = bed.under(foot), shapely.get_coordinates(shapely.oriented_envelope(foot.outline))
    way = (
        corners[1] - corners[0]
        if len(corners) == 5 and foot.outline.area > 0.9 * shapely.Polygon(corners).area
        else block.axes[0]
    )
    axes = max(
        (axes_along(way), axes_along(way[::-1] * (1, -1))), key=lambda each: abs(each[0] @ block.axes[0])
    )
    outline, plan = (in_axes(each, block.axes, centre_of(block.plan)) for each in (foot.outline, bed.plan))
    return Seat(outline, plan, thickness, turned(foot.design_forces, axes), foot.concrete)


def spread_area(basis: Basis, outline: Polygon, plan: Polygon, thickness: float) -> tuple[float, float]:
    """The loaded area, and a like one on its centre that lies within the footing."""
    loaded = max(outline.intersection(plan).area, 1e-6)
    margin = min(outline.distance(plan.boundary), basis.code.detailing.BEARING_SPREAD * thickness)
    return loaded, loaded * (1 + 2 * margin / sides_of(outline).max()) ** 2


def _bearing(
    basis: Basis, note: Note, compression: Num, loaded: float, spread: float, dowels: float
) -> tuple[Num, Num]:
    concrete = basis.code.section.bearing(basis.materials, loaded, spread, note)
    return compression, concrete + (note("Nd", "taken by the dowels", dowels, "kN") if dowels else 0.0)


def _pulled(
    basis: Basis, note: Note, forces: tuple[Num, ...], arms: tuple[float, ...], steel: float
) -> tuple[Num, Num]:
    """The dowels on opposite faces make a couple, and each half takes half of the axial force."""
    shear, compression, about_x, about_y = forces
    bending = note(
        "T", "2 (Mx/zy + My/zx) − N", 2 * (about_x / arms[1] + about_y / arms[0]) - compression, "kN"
    )
    grip = note("Tv", f"V/{FRICTION} − N, for shear friction", shear / FRICTION - compression, "kN")
    pull = np.maximum(np.maximum(bending, grip), 0)
    return pull, note("TR", "As fyd", steel * basis.materials.bar_stress * ductile_factor(basis), "kN")


class _Joint(NamedTuple):
    shear: Num
    compression: Num
    about_x: Num
    about_y: Num


def mesh_depth(bars: Iterable[BarSet]) -> float:
    """Of a footing's bottom bars, on which its dowels stand."""
    layers = defaultdict[str | None, float](float)
    for each in bars:
        if each.role == "bottom":
            layers[each.direction] = max(layers[each.direction], each.diameter)
    return max(sum(layers.values()), _THINNEST_MESH)


def check_seat(sheet: Sheet, basis: Basis, seat: Seat, cases: Cases, mesh: Iterable[BarSet] = ()) -> BarSet:
    """Dowels are anchored in compression only where the concrete on one side of the joint needs them."""
    mat, section, bond, cover = basis.materials, basis.code.section, basis.code.bond, basis.cover_of("pad")
    fx, fy, fz, mx, my, _ = basis.combinations.apply("strength", seat.forces).T[..., None]
    joint, area = _Joint(np.hypot(fx, fy), -fz, np.abs(mx), np.abs(my)), seat.outline.area
    loaded, spread = spread_area(basis, seat.outline, seat.plan, seat.thickness)
    below = float(section.bearing(mat, loaded, spread))
    above = float(section.bearing(section.materials(seat.concrete, basis.rebar), area, area))
    excess, pushing = (
        max(-fz.min() - min(above, below), 0),
        mat.bar_stress * section.strength_factor(mat, 0.0),
    )
    sides = sides_of(seat.outline)
    arms = np.maximum(sides - 2 * _INSET, sides / 2) * area / sides.prod()

    bars = sizes(basis.series, 0.012, 0.033)
    index, count = (grid.ravel() for grid in np.meshgrid(np.arange(len(bars)), _COUNTS))
    diameter, each = np.array([bar[1:] for bar in bars]).T[:, index]
    steel, lever = count * each, np.where(count > 4, ROUND_THE_EDGE, 1.0)
    pull, strength = _pulled(basis, silent, joint, tuple(np.outer(arms, lever)), steel)
    pulled, pushed = pull.max(axis=0) / strength, excess / (steel * pushing)
    pitch = max(seat.outline.length - 8 * _INSET, seat.outline.length / 2) / count
    buried = Embedded(
        diameter, np.minimum(pulled, 1), 3 * diameter, pitch - diameter, np.inf, cover, in_core=True
    )
    leg = basis.code.detailing.PAST_A_BEND
    hooked = np.minimum(bond.hooked(mat, buried), bond.straight(mat, buried) / (1 + leg))
    needed = np.maximum(
        hooked * (pulled > 0),
        bond.pushed(mat, buried._replace(use=np.minimum(pushed, 1))) * (pushed > 0),
    )
    room, least = max(seat.thickness - cover - mesh_depth(mesh), 0), basis.code.detailing.DOWEL_RATIO * area
    crowded = (count > 4) & (
        (steel > _MOST * area) | (pitch < diameter + basis.code.detailing.clear_spacing("column", diameter))
    )
    short = np.maximum(np.maximum.reduce([pulled, pushed, least / steel]) - 1, 0)
    faults = 1e6 * crowded + 1e3 * short + 1e2 * (short > 0) + np.maximum(needed - room, 0) + (needed > room)
    best = int((faults + count * (each + FIXING)).argmin())

    dowels = float(min(steel[best], _MOST / 2 * area) * pushing) * (excess > 0)
    given = {
        "compression": np.maximum(-fz, 0),
        "loaded": loaded,
        "spread": spread,
        "dowels": dowels * (-fz.min() > below),
    }
    sheet.check("column bearing", "N ≤ its bearing strength", "kN", _bearing, cases, **given)
    sheet.advise("column bearing", ", even with dowels: it needs a larger column or stronger concrete")
    if pulled[best]:
        given = {"forces": joint, "arms": tuple(arms * lever[best]), "steel": float(steel[best])}
        sheet.check("dowels", "T ≤ As fyd", "kN", _pulled, cases, **given)
    sheet.rule(
        "dowel area",
        "the least, or what bearing leaves to them ≤ As",
        "mm2",
        max(least, excess / pushing),
        steel[best],
        cases.place,
    )
    sheet.rule(
        "dowel anchorage", "length needed ≤ depth in the footing", "mm", needed[best], room, cases.place
    )
    bar, number = bars[index[best]], int(count[best])
    lap = float(bond.lap(mat, Embedded.ordinary(bar.diameter, 1.0)))
    x0, y0, x1, y1 = shapely.bounds(seat.outline).tolist()
    zone = f"dowels, {cases.place(0)}"
    length = room + max(12 * bar.diameter, leg * hooked[best] * (pulled[best] > 0)) + lap
    return BarSet(
        "vertical",
        bar.size,
        bar.diameter,
        bar.area,
        number,
        length,
        f"{number} {bar.label}, hooked",
        zone,
        region=(x0, y0, x1, y1),
    )
