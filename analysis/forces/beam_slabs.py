"""The slabs cast with a beam: the flange that they give it, and how far that reaches on each side."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats, Ints
from analysis.forces.members import Flange, Span
from analysis.forces.slabs import is_deep
from analysis.forces.solved import Forces
from analysis.idealise.profile import ribs_of
from analysis.idealise.webs import Web, core_thickness
from analysis.load_path.pieces import GROUND, TOUCH, Joint, Piece

_CAST_TOGETHER = 0.005  # m: the widest gap
_ALONG = 0.8  # of a beam's length, that slabs must run along to hold it
_PROUD = 1.4  # slab thicknesses: a shallower beam bends with its slab, which needs its own concrete
_FARTHEST = 6.0  # m: no flange depends on what lies beyond
_WIDEST = 3.0  # m: half of any web
_STEP = 0.25  # m
_CRACK = 0.02  # m: between slabs, or a slab and the web, that are drawn to meet


class Slabs(NamedTuple):
    held: bool
    flange: Flange | None
    plan: shapely.Geometry  # of the flange, in the beam's x and y
    webs: shapely.Geometry  # of the other beams and walls that share it


def web_centre(beam: Piece, web: Web) -> float:
    """Along local z. A web that is deeper than the beam's solid runs on into its slab."""
    _, bottom, _, top = beam.bar.section.outline.bounds
    return bottom + web.depth / 2 if web.lift @ beam.bar.axes[2] >= 0 else top - web.depth / 2


def _in_plan(beam: Piece, points: Floats) -> Floats:
    return (points - beam.bar.start) @ beam.bar.axes[:2].T


def _thickness(slab: Piece) -> float:
    """Of the solid concrete at its top; 0 where that is not known."""
    if ribs := ribs_of(slab):
        return ribs.topping
    return core_thickness(slab) if slab.panel.uniform and not slab.part.voided else 0.0


def _lines_under(slab: Piece, forces: Forces) -> tuple[Ints, Floats]:
    """The pieces that carry a slab along a line, and the ends of each line."""
    joints = [
        joint
        for joint in forces.around[slab.index]
        if joint.is_line and joint.carried == slab.index and joint.carrier != GROUND
    ]
    ends = np.reshape([joint.on_carrier for joint in joints], (-1, 2, 3))
    return np.array([joint.carrier for joint in joints], dtype=int), ends


def _other_webs(beam: Piece, slabs: Sequence[Piece], forces: Forces) -> shapely.Geometry:
    """What carries these slabs, and runs within 45 degrees of the beam."""
    found = []
    for slab in slabs:
        carriers, lines = forces.once(_lines_under, slab)
        lines = _in_plan(beam, lines)
        (run, across), low, high = np.abs(lines[:, 1] - lines[:, 0]).T, lines.min(axis=1), lines.max(axis=1)
        beside = (run > across) & (np.maximum(-low, high)[:, 1] > beam.bar.section.width)
        beside &= ((low - _WIDEST < (beam.bar.length, _FARTHEST)) & (high + _WIDEST > (0, -_FARTHEST))).all(1)
        for carrier, ends in zip(carriers[beside], lines[beside], strict=True):
            if carrier != beam.index:
                half = forces.pieces[carrier].half(beam.bar.axes[1])
                found.append(shapely.linestrings(ends).buffer(max(half, 0.01), cap_style="flat"))
    return shapely.union_all(found)


def slabs_of(beam: Piece, web: Web, forces: Forces) -> Slabs:
    bar, nothing = beam.bar, shapely.Polygon()
    joined = [
        (slab, joint)
        for joint in forces.around[beam.index]
        if joint.is_line and joint.other(beam.index) != GROUND and joint.gap <= _CAST_TOGETHER
        if (slab := forces.pieces[joint.other(beam.index)]).role == "slab"
        if slab.part.concrete and slab.part.cast and abs(slab.panel.axes[2] @ bar.axes[2]) > 0.97
    ]
    along = [np.sort(bar.along(joint.on(beam.index))) for _, joint in joined]
    held = (
        shapely.union_all([shapely.box(low, 0, high, 1) for low, high in along]).area >= _ALONG * bar.length
    )
    axis = bar.at(bar.length / 2) + web.lift
    level = [slab for slab, _ in joined if abs(slab.panel.local(axis)[2]) < TOUCH and _thickness(slab)]
    if not level or web.depth <= _PROUD * max(core_thickness(slab) for slab in level):
        return Slabs(held, None, nothing, nothing)
    height = float(web.lift @ bar.axes[2]) - web_centre(beam, web)
    half = min(float(np.abs(slab.faces).max() if slab.panel.uniform else slab.faces[1]) for slab in level)
    if abs(abs(height) + half - web.depth / 2) > TOUCH or (height < 0 and any(map(ribs_of, level))):
        return Slabs(held, None, nothing, nothing)
    own = beam.part.fabric.strength
    weakest = min((slab.part.fabric.strength or own) / own for slab in level) if own else 1.0
    outlines = [
        shapely.transform(slab.panel.outline, lambda uv, slab=slab: _in_plan(beam, slab.panel.at(uv)))
        for slab in level
    ]
    solid = shapely.box(-1.0, -bar.section.width / 2, bar.length + 1.0, bar.section.width / 2)
    plan = shapely.union_all(shapely.buffer([solid, *outlines], _CRACK, join_style="mitre"))
    flange = Flange(min(map(_thickness, level)), height > 0, min(weakest, 1.0))
    return Slabs(held, flange, plan.buffer(-_CRACK, join_style="mitre"), _other_webs(beam, level, forces))


def hidden_in(beam: Piece, forces: Forces) -> list[Joint]:
    """Its joints with cast slabs that it is too shallow to support, which are checked as spanning past."""
    return [
        joint
        for joint in forces.around[beam.index]
        if joint.carrier == beam.index and (slab := forces.pieces[joint.carried]).role == "slab"
        if slab.part.concrete and slab.part.cast and not is_deep(slab, beam)
    ]


def reach_of(beam: Piece, web: Web, slabs: Slabs, span: Span) -> tuple[float, float]:
    """The least along the part of the span that is in this beam."""
    inset = (span.end - span.start - span.clear) / 2 + _STEP
    low, high = max(span.start + inset, _STEP), min(span.end - inset, beam.bar.length - _STEP)
    if slabs.flange is None or high <= low:
        return 0.0, 0.0
    found = []
    for side in (-1, 1):
        strip = shapely.box(low, side * web.width / 2, high, side * _FARTHEST)
        edge, other = (
            np.abs(shapely.get_coordinates(shape)[:, 1]).min(initial=_FARTHEST) - web.width / 2
            for shape in (strip.difference(slabs.plan), strip.intersection(slabs.webs))
        )
        found.append(round(float(min(edge, other / 2)), 3))
    return found[0], found[1]
