"""The bars of flights and landings: a mesh in each face of the waist, crossed and lapped at the kinks."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from scipy.spatial import KDTree

from analysis.arrays import Bools, Floats
from analysis.geometry.mesh import UP, area_vectors, cross, unit
from analysis.geometry.outline import cover, extent, polygons, region
from analysis.geometry.shapes import Panel
from analysis.idealise.cores import core_body, skins_of
from analysis.load_path.pieces import TOUCH
from analysis.model.parts import Part
from design.members.slab.mats import AXES, FACES
from design.members.stair.waist import RAGGED, Layer, Waist
from design.placing.concrete import SEAM, Concrete
from design.placing.notes import Notes
from design.placing.site import Placed, Site
from design.placing.slabs import ends, mesh
from design.placing.slabs.cutting import cut
from design.placing.slabs.ends import Row, Tails
from design.placing.slabs.faces import planes
from design.placing.slabs.host import Face, Host, distinct
from design.placing.slabs.strands import chords, fitted, unserved
from design.quantities import lap_of
from design.results import BarSet

_STUB = 0.45  # m; a narrower stretch of soffit lies within the reach of its neighbour's bars
_BESIDE = 0.25  # m from a joint or a bearing to a bar that crosses it
_ENTERS = 0.05  # m past the end of a soffit
_GRACE = 0.001  # m by which the analysis may round a waist up


def place(site: Site) -> Placed:
    zones: dict[tuple[str, Waist], list[BarSet]] = defaultdict(list)
    for part in site.study.structure.parts:
        for bars in site.designs[part.id].bars if part.role == "stair" else ():
            if isinstance(bars.layout, Layer):
                zones[part.id, bars.layout.waist].append(bars)
    notes = Notes()
    for (key, waist), sets in zones.items():
        with notes.guard(key):
            _place(site, site.parts[key], waist, sets, notes)
    return notes.placed()


def _place(site: Site, part: Part, waist: Waist, sets: Sequence[BarSet], notes: Notes) -> None:
    """Its bars may run into the rest of its staircase, and into the concrete round that."""
    near = site.concrete.near([part], 1.5).parts
    others = [site.core(each) for each in near if each.cast and each.role != "stair"]
    own = [replace(site.parts[key], body=body) for key, body in waist.bodies.items()]
    own = [replace(each, body=core_body(each)) for each in own]
    concrete = Concrete([*own, *others]).within(
        waist.soffit.min(axis=0) - 1.5, waist.soffit.max(axis=0) + 1.5
    )
    folds = distinct(np.vstack([UP, waist.folds]))
    least = site.designs[part.id].cover or 0.0
    host = Host(part.id, notes, site.basis_of(part), concrete, least, TOUCH + SEAM, folds, least - _GRACE)
    soffits = _soffits(waist, part)
    broad = [each for each in soffits if not each.region.buffer(-_STUB / 2).is_empty] or soffits[:1]
    stubs = [each for each in soffits if each not in broad]
    if not _within_reach(broad, waist.soffit):
        host.short("its soffit is curved, and bars are not bent to follow it")
        return
    onward = max((float(extent(each.region).min()) for each in stubs), default=0.0)
    for bars in sets:
        for soffit in broad:
            _place_layer(host, waist, soffit, bars, sets, min(onward, _STUB))
        for soffit in stubs if bars.role == "bottom" else ():
            if bars.direction == "y" or not any(_meets(soffit, each) for each in broad):
                _place_layer(host, waist, soffit, bars, sets, 0.0)


def _soffits(waist: Waist, part: Part) -> list[Face]:
    """The flat faces under a flight or a landing, the largest first. Their x runs up a flight."""
    body, found = waist.bodies[part.id], []
    under = skins_of(part, UP).behind
    triangles = body.vertices[body.faces]
    for normal, point, flat in planes(triangles[unit(area_vectors(triangles))[:, 2] < -0.3]):
        on = np.abs((waist.soffit - point) @ normal) < 2e-3
        if not on.any():
            continue
        heading = unit(waist.heading[on].mean(axis=0))
        x = unit(np.append(heading, -(heading @ normal[:2]) / normal[2]))
        axes = np.array([x, cross(-normal, x), -normal])
        panel = Panel(point - under * normal, axes, shapely.Polygon(), waist.height)
        centres = shapely.multipoints(panel.local(waist.soffit[on])[:, :2])
        parts = [each for each in polygons(cover(panel.local(flat))) if each.intersects(centres)]
        if parts:
            found.append(Face(panel, region(parts), 0))
    return sorted(found, key=lambda face: -round(face.region.area, 6))


def _within_reach(faces: Sequence[Face], points: Floats) -> bool:
    away = [shapely.distance(each.region, shapely.points(each.panel.local(points)[:, :2])) for each in faces]
    return bool(faces) and bool(np.min(away, axis=0).max() <= _STUB)


def _meets(stub: Face, other: Face) -> bool:
    """At a kink, and not across a step."""
    heights = other.panel.local(stub.panel.at(shapely.get_coordinates(stub.region)))[:, 2]
    return bool(np.abs(heights).min() < 0.02)


def _near(marks: Floats, points: Floats) -> Bools:
    return KDTree(marks).query(points)[0] < _BESIDE if len(marks) else np.zeros(points.shape[:-1], bool)


def _place_layer(
    host: Host, waist: Waist, soffit: Face, bars: BarSet, sets: Sequence[BarSet], onward: float
) -> None:
    """`onward` is the length of any stub that these bars must cross before they are anchored."""
    side, axis, panel = FACES.index(bars.role), AXES.index(bars.direction), soffit.panel
    depth, size = bars.layout.inset + bars.diameter / 2, bars.diameter
    far = next(each for each in sets if each.direction == bars.direction and each.role != bars.role)
    low, high = soffit.region.bounds[1 - axis :: 2]
    plan = mesh.on_lines(mesh.grid(low, high, bars.spacing or 0.0, host.cover + 1.5 * size), axis)
    under = Row(panel.at(plan), panel.axes[axis], panel.axes[2], 0.0)
    points = under.points + (waist.height - depth if side else depth) * panel.axes[2]
    row = Row(
        points, under.way, panel.axes[2] * (1 - 2 * side), waist.height - depth - far.layout.inset - size / 2
    )
    wanted = mesh.throughout(
        *chords(soffit.region, plan, np.eye(2)[axis]), lap_of(bars) + onward * (1 - axis)
    )
    if not len(wanted.line):
        return
    if axis and waist.sloping:  # a flight's cross bars enter only the walls that carry it
        held = _near(np.vstack([waist.bearings, waist.joints]), under.at(wanted.line[:, None], wanted.ends))
        wanted = wanted._replace(reach=np.where(held.mean(axis=0) > 0.5, wanted.reach, -host.cover))
    strands = fitted(wanted, host.runs(points, row.way, row.inward, size))
    free = (strands.goal - strands.needed) * (-1, 1) < 0
    strands = strands._replace(limits=np.where(free, strands.ends, strands.limits))
    line, gaps = unserved(wanted, strands)
    inner = soffit.region.buffer(-RAGGED, join_style="mitre")
    if shapely.intersects(
        inner, shapely.linestrings(plan[line, None] + gaps[..., None] * np.eye(2)[axis])
    ).any():
        host.short(f"its waist leaves no room for some of its {bars.role} bars")
    if not len(strands.line):
        return
    tails, anchorage = Tails(strands), bars.anchorage or 0.0
    ends.turn(host, bars, row, strands, tails)
    tips = under.at(strands.line[:, None], strands.needed)
    joined = _near(waist.joints, tips) & ~free
    short = strands.stopped & ~free & (strands.past < anchorage)
    ends.hook(host, bars, row, strands, tails, short & (joined | bool(side)))
    loose = joined & short & (tails.kind == 0)
    if loose.sum() > 0.25 * joined.sum() and bars.effective_depth:
        host.short(f"its {bars.role} bars cannot be anchored beyond a kink")
    borne = _near(waist.bearings, tips) & ~joined & (waist.sloping and not side and not axis)
    if (borne & (strands.past + tails.added < _ENTERS)).sum() > borne.sum() / 4:
        host.remark("its bottom bars do not enter a support, so it must rest on that or be dowelled to it")
    host.notes.bars += cut(host, [bars], row, strands, tails)
