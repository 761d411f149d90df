"""The bars and links in each rib of a ribbed or waffle slab."""

from collections import defaultdict
from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats, Ints
from analysis.geometry.mesh import to_local
from analysis.geometry.outline import bridged, polygons, region
from analysis.geometry.ribs import Ribs
from analysis.idealise.profile import ribs_of
from design.members.slab.courses import InRibs
from design.placing.bars import Bars
from design.placing.bending import bend_radius, link_tail
from design.placing.concrete import pairs
from design.placing.frames.outlines import closed_link, cross_tie
from design.placing.slabs.ends import Row
from design.placing.slabs.laying import lay
from design.placing.slabs.mesh import in_boxes, on_lines, throughout
from design.placing.slabs.plate import Plate
from design.placing.slabs.strands import chords
from design.quantities import lap_of
from design.results import BarSet

_WIDEST = 0.6  # m, of a rib
_IN_LINE = 0.01  # m


class Axes(NamedTuple):
    """The stretches of rib along one axis."""

    offsets: Floats  # of each line across the slab
    line: Ints
    ends: Floats


def place_ribs(plate: Plate) -> None:
    ribs = ribs_of(plate.piece)
    if ribs is None or not plate.layer("ribs", 0, ribs.axes[0]):
        return
    top = float(plate.piece.panel.local(plate.faces("topping", 1)[0].panel.origin)[2])
    voids = _voids(plate, ribs, top)
    for axis in ribs.axes:
        axes = _axes(plate, ribs, voids, axis, top)
        for side in (0, 1):
            _place_bars(plate, ribs, axes, side, axis, top)
        for links in plate.sets:
            if isinstance(links.layout, InRibs) and links.layout.axis == axis:
                _place_links(plate, ribs, axes, links, top)


def _voids(plate: Plate, ribs: Ribs, top: float) -> list[shapely.Polygon]:
    """Where they are widest."""
    part, panel = plate.piece.part, plate.piece.panel
    solid = to_local((part.net if part.voided and part.net else part.body).solid, panel.origin, panel.axes)
    sections = (solid.slice(top - ribs.height * share) for share in (0.9, 0.7, 0.5))
    hollow = solid.project() - min(sections, key=lambda each: round(each.area(), 3))
    rings = [shapely.Polygon(points) for points in hollow.to_polygons() if len(points) > 2]
    voids = shapely.union_all([shapely.make_valid(each) for each in rings if each.exterior.is_ccw])
    empty = region(polygons(voids.difference(plate.supports)))
    return polygons(bridged(bridged(empty, -0.0225), 0.045))


def _axes(plate: Plate, ribs: Ribs, voids: Sequence[shapely.Polygon], axis: int, top: float) -> Axes:
    """A rib runs along each side of a void, and on through solid zones until it meets a void or an edge."""
    width, across = ribs.widths[axis], np.eye(2)[1 - axis]
    seeds = shapely.get_coordinates(shapely.point_on_surface(voids))
    line, spans = chords(region(list(voids)), seeds * (1 - across), across)
    own = np.flatnonzero((spans[:, 0] < seeds[line, 1 - axis]) & (seeds[line, 1 - axis] < spans[:, 1]))
    gaps = np.where(line[1:] == line[:-1], spans[1:, 0] - spans[:-1, 1], np.inf)
    beside = np.column_stack([np.append(np.inf, gaps)[own], np.append(gaps, np.inf)[own]])
    at = (spans[own] + np.where(beside <= _WIDEST, beside, width) / 2 * (-1, 1)).ravel()
    along = np.repeat(seeds[line[own], axis], 2)
    alone = shapely.contains_xy(ribs.solid, np.outer(at, across) + np.outer(along, 1 - across))
    kept = (beside.ravel() <= _WIDEST) | ~alone
    order = np.argsort(at[kept])
    at, along, shared = at[kept][order], along[kept][order], (beside.ravel() <= _WIDEST)[kept][order]
    group = np.cumsum(np.append(0, np.diff(at) > _IN_LINE))
    offsets = np.array([np.median(at[group == each]) for each in range(group[-1] + 1)])
    solid = region(polygons(plate.plan.difference(region(list(voids)))))
    line, ends = chords(solid, on_lines(offsets, axis), 1 - across)
    seed, stretch = pairs(group, line)
    inside = (ends[stretch, 0] <= along[seed]) & (along[seed] <= ends[stretch, 1])
    votes = np.bincount(stretch, inside * (1 + shared[seed]), len(line))
    # Of ribs that overlap, the one with more voids beside it stands for both.
    near = np.abs(offsets[line, None] - offsets[line]) < width / 2
    holds = (ends[:, None, 0] >= ends[:, 0] - 0.1) & (ends[:, None, 1] <= ends[:, 1] + 0.1)
    rank = votes + np.arange(len(line)) / (len(line) + 1)
    kept = (votes > 0) & ~(near & holds & (rank[:, None] < rank)).any(axis=1)
    return Axes(offsets, line[kept], ends[kept])


def _places(plate: Plate, ribs: Ribs, axis: int, sets: Sequence[BarSet]) -> tuple[Floats, Floats]:
    """Across a rib: its own bars, outermost, and the extra bars that lie in their row."""
    base, size = sets[0], max(each.diameter for each in sets)
    count = round(ribs.spacings[axis] / (base.spacing or 1.0))
    total = count * (1 + any(not each.layout.stacked for each in sets[1:]))
    inset = min(each.layout.inset for each in plate.sets if getattr(each.layout, "built", "") == "ribs")
    room = ribs.widths[axis] - 2 * inset - size
    if base.role == "top" and base.layout.inset + size + plate.host.cover <= ribs.topping:
        room = max(room, (total - 1) * (size + plate.host.basis.code.detailing.clear_spacing("slab", size)))
    places = max(room, 0.0) * np.linspace(-0.5, 0.5, total) * (total > 1)
    order = np.argsort(-np.abs(places).round(6), kind="stable")
    return places[order[:count]], places[order[count:]]


def _place_bars(plate: Plate, ribs: Ribs, axes: Axes, side: int, axis: int, top: float) -> None:
    panel, sets, far = plate.piece.panel, plate.layer("ribs", side, axis), plate.layer("ribs", 1 - side, axis)
    (base, *extras), inward = sets, panel.axes[2] * (1 - 2 * side)
    own, between = _places(plate, ribs, axis, sets)
    rows = defaultdict(list)
    for each in extras:
        rows[each.diameter, each.layout.stacked].append(each)
    for group in ([base], *rows.values()):
        of = group[0]
        wanted = throughout(axes.line, axes.ends, lap_of(of))
        if of.layout.extra:
            boxes = np.array([each.region for each in group]).reshape(-1, 2, 2)
            wanted = in_boxes(
                axes.line, axes.ends, axes.offsets, boxes, axis, ribs.spacings[axis], lap_of(of)
            )
        size = max(of.diameter, base.diameter)
        rise = of.layout.stacked * (size + plate.host.basis.code.detailing.clear_spacing("beam", size))
        depth, places = (
            of.layout.inset + of.diameter / 2 + rise,
            between if of.layout.extra and not rise else own,
        )
        points = panel.at(on_lines((axes.offsets[:, None] + places).ravel(), axis))
        points += (top - ribs.height * (1 - side)) * panel.axes[2] + depth * inward
        row = Row(
            points, panel.axes[axis], inward, ribs.height - depth - far[0].layout.inset - of.diameter / 2
        )
        wanted = wanted.only(np.repeat(np.arange(len(wanted.line)), len(places)))
        line = wanted.line * len(places) + np.arange(len(wanted.line)) % len(places)
        lay(plate, group, row, wanted._replace(line=line), side == 1)


def _link(plate: Plate, ribs: Ribs, links: BarSet) -> Floats | None:
    """Its corners as (along, across, up) from the middle of a rib. One leg is set askew to fit its hooks."""
    size, radius = links.diameter, bend_radius(plate.host.basis.code, links.diameter, True)
    width, height = (
        each - 2 * plate.host.cover - size for each in (ribs.widths[links.layout.axis], ribs.height)
    )
    if min(width, height) <= 0:
        return None
    if links.legs == 1:
        broad = radius + (radius + link_tail(size)) / 2**0.5 + 1e-3
        room = shapely.box(-broad / 2, -height / 2, broad / 2, height / 2)
        flat = cross_tie(
            np.array([[-broad, -height], [-broad, height]]) / 2, np.eye(2)[0], size, radius, room
        )
        share = min(width / broad, 1.0)
    else:
        broad = max(width, 2 * radius + 1e-3)
        flat = closed_link(shapely.box(-broad / 2, -height / 2, broad / 2, height / 2), size, radius)
        share = width / broad
    return None if flat is None else flat @ np.array([[(1 - share**2) ** 0.5, share, 0.0], [0.0, 0.0, 1.0]])


def _place_links(plate: Plate, ribs: Ribs, axes: Axes, links: BarSet, top: float) -> None:
    panel, host, axis, spacing = plate.piece.panel, plate.host, links.layout.axis, links.spacing or 1.0
    shape, frame = _link(plate, ribs, links), panel.axes[[axis, 1 - axis, 2]]
    if shape is None:
        host.short("its ribs are too small for their links")
        return
    line, ends = chords(links.layout.region, on_lines(axes.offsets, axis), np.eye(2)[axis])
    one, rib = pairs(line, axes.line)
    margin = host.cover + links.diameter / 2 + np.abs(shape[:, 0]).max()
    ends = np.clip(ends[one], axes.ends[rib, :1] + margin, axes.ends[rib, 1:] - margin)
    places = [
        ((low + high) / 2 + min(spacing, (high - low) / max(count - 1, 1)) * (step - (count - 1) / 2), offset)
        for offset, (low, high) in zip(axes.offsets[line[one]], ends.tolist(), strict=True)
        if (count := ceil((high - low) / spacing - 1e-6)) > 0
        for step in range(count)
    ]
    if not places:
        return
    centres = panel.origin + np.column_stack([places, np.full(len(places), top - ribs.height / 2)]) @ frame
    fits = np.ones(len(centres), bool)
    for aside in (shape[:, 1].min(), shape[:, 1].max()):
        low, high = host.runs(centres + aside * frame[1], frame[2], frame[0], links.diameter).around(
            len(fits)
        )
        fits &= np.minimum(-low, high) >= ribs.height / 2 - host.cover - 1e-3
    if not fits.all():
        told = host.short if fits.mean() < 0.9 else host.remark
        told("some ribs are too narrow for the links of the others")
    if fits.any():
        own, radius = centres[fits], bend_radius(host.basis.code, links.diameter, True)
        host.notes.bars.append(Bars(host.id, links, own[0] + shape @ frame, own - own[0], radius))
