"""A beam together with the slab that it carries."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.idealise.profile import ribs_of
from analysis.load_path.pieces import TOUCH, Joint, Piece

_SLIVER = 0.08  # m
_COVERED = 0.4  # of a beam's plan; a slab over or under more than this is part of its section


@dataclass(frozen=True, eq=False)
class Web:
    """The rectangle that is designed, and how the beam is modelled.

    The beam is moved into its slab's mid-plane and given the flanged section's stiffness. The two then
    share the bay's moment in bending alone, with none hidden in a couple of axial forces.
    """

    width: float
    depth: float
    inertia: float  # about local y, less what the slab's own elements supply
    lift: Floats
    flange_width: float = 0.0  # of a flange at the top
    flange_thickness: float = 0.0


def core_thickness(piece: Piece) -> float:
    """Where no layer is known to bear, the whole build-up stands for the structure hidden in it."""
    fabric = piece.part.fabric
    return piece.panel.thickness * (1.0 if fabric.family == "other" else fabric.core_share)


def web_of(beam: Piece, carried: Sequence[tuple[Piece, Joint]]) -> Web:
    """`carried` are the slabs along the beam."""
    bar = beam.bar
    section = bar.section
    _, bottom, _, top = section.outline.bounds
    slabs = [(slab, joint) for slab, joint in carried if abs(slab.panel.axes[2] @ bar.axes[2]) > 0.97]
    if not slabs:
        return Web(*_fullest(section.outline), section.iy, np.zeros(3))
    heights = [float((joint.on_carried - joint.on_carrier).mean(axis=0) @ bar.axes[2]) for _, joint in slabs]
    main = max(range(len(slabs)), key=lambda n: _claim(beam, *slabs[n], heights[n]))
    slab, height = slabs[main][0], heights[main]
    level = [pair for pair, z in zip(slabs, heights, strict=True) if abs(z - height) < TOUCH]
    lift = height * bar.axes[2]
    outline = _with_notches_filled(beam, [slab for slab, _ in slabs], heights)
    along = shapely.union_all(
        [shapely.box(min(s), 0, max(s), 1) for s in (bar.along(j.on_carrier) for _, j in level)]
    )
    together = beam.part.cast and all(other.part.cast and joint.gap <= 0.005 for other, joint in level)
    if not together or along.area < 0.8 * bar.length:
        return Web(*_fullest(outline), section.iy, lift)
    thickness = min(core_thickness(other) for other, _ in level)
    soffit = height - slab.panel.thickness / 2
    band = soffit, soffit + thickness
    spans = [
        (low, high)
        for low, high in ((bottom, min(band[0], top)), (max(band[1], bottom), top))
        if high - low > 0.02
    ]
    width = min((_narrowest(outline, *span) for span in spans), default=section.width)
    if width < _SLIVER:
        return Web(*_fullest(outline), section.iy, lift)
    over = shapely.union_all([other.plan for other, _ in level])
    if beam.share_over(over) > _COVERED:
        bottom, top = min(bottom, band[0]), max(top, band[1])
    overhang = min(max(top - bottom - thickness, 0.0), 4 * thickness)  # ACI 318-14 8.4.1.8
    flanges = overhang * sum(
        _has_flange(beam, over, side * (section.width / 2 + overhang)) for side in (-1, 1)
    )
    inertia = _flanged_inertia(width, (bottom, top), flanges, band)
    on_top = band[1] >= top - TOUCH and flanges > 0
    flange = min([thickness, *(ribs.topping for other, _ in level if (ribs := ribs_of(other)))])
    return Web(width, top - bottom, inertia, lift, (width + flanges) * on_top, flange * on_top)


def _claim(beam: Piece, slab: Piece, joint: Joint, height: float) -> tuple[bool, float, float]:
    """In a step between two slabs, the one that runs over or under the beam adds to its depth."""
    covers = beam.share_over(slab.plan) > _COVERED
    return covers and joint.length >= 0.8 * beam.bar.length, round(joint.length, 2), -height


def _with_notches_filled(beam: Piece, slabs: Sequence[Piece], heights: Sequence[float]) -> shapely.Geometry:
    """The section with the concrete that slabs cast with it have been cut out of it for."""
    outline = beam.bar.section.outline
    fillings = [
        shapely.box(-1e3, height - slab.panel.thickness / 2, 1e3, height + slab.panel.thickness / 2)
        for slab, height in zip(slabs, heights, strict=True)
        if beam.part.cast and slab.part.cast and beam.share_over(slab.plan) > _COVERED
    ]
    return outline.union(outline.envelope.intersection(shapely.union_all(fillings))) if fillings else outline


def _fullest(outline: shapely.Geometry) -> tuple[float, float]:
    """The web's width and depth, leaving off a fin at the top or bottom that is too thin for bars."""
    _, bottom, _, top = outline.bounds
    if _narrowest(outline, bottom, top) < _SLIVER:
        body = outline.buffer(-_SLIVER / 2, join_style="mitre").buffer(_SLIVER / 2, join_style="mitre")
        if body.geom_type == "Polygon" and not body.is_empty:
            _, bottom, _, top = body.bounds
    return _narrowest(outline, bottom, top), top - bottom


@lru_cache(maxsize=256)
def _narrowest(outline: shapely.Geometry, bottom: float, top: float) -> float:
    """The least width between two levels, chamfers aside."""
    levels = np.linspace(bottom, top, 11)[1:-1]
    chords = shapely.linestrings([[(-1e3, level), (1e3, level)] for level in levels])
    return float(shapely.length(shapely.intersection(outline, chords)).min())


def _has_flange(beam: Piece, slabs: shapely.Geometry, offset: float) -> bool:
    points = beam.bar.at(np.linspace(0.2, 0.8, 5) * beam.bar.length) + offset * beam.bar.axes[1]
    return bool(shapely.contains_xy(slabs, points[:, 0], points[:, 1]).sum() >= 4)


def _flanged_inertia(
    width: float, web: tuple[float, float], flanges: float, band: tuple[float, float]
) -> float:
    widths, depths = np.array([width, flanges]), np.array([web[1] - web[0], band[1] - band[0]])
    centres, areas = np.array([sum(web), sum(band)]) / 2, widths * depths
    whole = float(areas @ (depths**2 / 12 + (centres - np.average(centres, weights=areas)) ** 2))
    return max(whole - (width + flanges) * depths[1] ** 3 / 12, 0.5 * width * depths[0] ** 3 / 12)
