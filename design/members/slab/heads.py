"""Punching at each column and end of a wall, with reinforcement where the concrete falls short."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Bools, Floats, Ints
from analysis.forces.members import Punch, SlabForces, WallEnd
from analysis.forces.slab_types import DropEdge, InDrop
from design.basis import Basis
from design.codes.protocol.slabs import Shearing
from design.codes.terms import Punching
from design.members import plate_shear
from design.members.slab import rails
from design.members.slab.cells import Cells, near
from design.members.slab.courses import Lines
from design.members.slab.mats import Mats, Zone
from design.members.slab.punching import Bands, Floor, actions_of, openings_near
from design.results import BarSet
from design.sections.perimeter import Control, control
from design.sheet import Cases, Sheet

_UNEVEN = 1.5  # β at the end of a wall, as EN 1992-1-1 Fig. 6.21N gives a corner column
_REVERSED = 0.15  # of the greatest force: less than this the other way cannot govern
_IDLE = 0.1  # utilisation by the force alone, below which its direction says nothing


class Head(NamedTuple):
    punch: Punch
    site: plate_shear.Site | None  # None where no perimeter is left
    face: int  # the one in tension
    zone: Ints  # the cells whose bars count
    steel_ratio: float
    inward: Floats  # as in Bands
    rows: Floats  # by combination: 1 where it puts that face in tension


class Setting(NamedTuple):
    """The slab round its columns."""

    slab: SlabForces
    cells: Cells
    floor: Floor
    zone: Zone
    mats: Mats


def _tension_faces(actions: Floats) -> list[tuple[int, Floats]]:
    """Each face that the force pulls, and in which combinations. A slight reversal goes with the rest."""
    force = actions[:, 0]
    main = int(force[np.abs(force).argmax()] >= 0)
    reverses = force * (2 * main - 1) < -_REVERSED * np.abs(force).max()
    return [(main, 1.0 * ~reverses), (1 - main, 1.0 * reverses)][: 1 + reverses.any()]


def site_at(
    basis: Basis,
    found: Control,
    actions: Floats,
    inward: Floats,
    depth: float,
    membrane: Floats,
    ratio: float,
) -> plate_shear.Site:
    """Without the inward moment that the code lets an edge or corner column leave to its band."""
    site, edges = (
        plate_shear.site_of(found, actions, depth, membrane),
        (found.ring.edges_x, found.ring.edges_y),
    )
    use = plate_shear.direct_use(basis, site, ratio)
    if inward.all() and np.abs(inward).max() < 1:
        normals = inward[None] * (sum(edges) == 1)
    else:
        normals = np.diag(inward * (np.array(edges) == 1))
    waived = (use <= basis.code.punching.EDGE_WAIVER[int(sum(edges) > 1)]) & (
        (actions[:, 1:] @ normals.T * actions[:, :1] >= 0) | (use < _IDLE)
    )
    moments = np.hstack(site.load[1:])
    moments = moments - (moments @ normals.T * waived) @ normals
    return site._replace(load=Punching(site.load.force, moments[:, :1], moments[:, 1:]))


def _solid(chosen: Ints, own: Bools) -> Ints:
    return chosen[own[chosen]] if own[chosen].any() else chosen


def _section(at: Setting, punch: Punch, face: int, zone: Ints) -> tuple[float, float]:
    """The mean effective depth and the steel ratio, from the bars in these cells."""
    heights, weights = at.zone.heights[:, zone], at.cells.areas[zone] / at.cells.areas[zone].sum()
    drop = punch.depth * face if isinstance(punch, InDrop) else 0.0
    depths = (at.mats.depth[face][:, zone] - heights[face] + heights[0]).min(axis=1) + drop
    return float(depths.mean()), float(np.sqrt((at.mats.steel[face][:, zone] @ weights / depths).prod()))


def _perimeter(
    basis: Basis,
    at: Setting,
    punch: Punch,
    depth: float,
    distance: float,
    rounded: bool,
    thin: shapely.Geometry | None = None,
) -> Control | None:
    reach = basis.code.punching.opening_reach(at.slab.thickness, depth)
    openings = openings_near(at.floor, punch.outline, max(reach, distance))
    return control(punch.outline, distance, rounded, at.floor.ground, openings, at.cells.supports, thin)


def _thin(at: Setting, punch: Punch) -> tuple[shapely.Geometry | None, float]:
    """The floor near a punch that lacks the depth it is checked with, and how far off that is."""
    around = punch.outline.buffer(20 * at.slab.thickness, quad_segs=1)
    thin = at.floor.thin.intersection(around)
    if isinstance(punch, InDrop):
        thin = thin.union(at.slab.outline.intersection(around).difference(punch.drop))
    return (None, np.inf) if thin.is_empty else (thin, punch.outline.distance(thin))


def _first_perimeter(basis: Basis, at: Setting, punch: Punch, depth: float) -> Control | None:
    """What lies in thinner floor does not count, unless a nearer perimeter that keeps out of it is longer."""
    clauses, (thin, gap) = basis.code.punching, _thin(at, punch)
    distance = clauses.distances(depth, False)[0]
    options = [_perimeter(basis, at, punch, depth, distance, clauses.ROUNDED, thin)]
    if 0.02 < gap < 1.5 * distance:
        options.append(_perimeter(basis, at, punch, depth, min(gap, distance) - 0.005, clauses.ROUNDED, thin))
    found = max(filter(None, options), key=lambda each: each.ring.length, default=None)
    return found and found._replace(ring=found.ring._replace(distance=distance))


def _net(basis: Basis, at: Setting, punch: Punch, inside: shapely.Geometry | None) -> Floats:
    """Its actions, less the load on the cells wholly inside a perimeter."""
    actions = actions_of(basis, punch)
    if inside is not None and not isinstance(punch, WallEnd):
        within = at.cells.tree.query(inside, "contains")
        actions[:, 0] -= basis.combinations.apply(
            "strength", at.slab.pressure[:, within] @ at.cells.areas[within]
        )
    return actions


def _site(
    basis: Basis,
    punch: Punch,
    found: Control,
    actions: Floats,
    inward: Floats,
    depth: float,
    membrane: Floats,
    ratio: float,
) -> plate_shear.Site:
    if isinstance(punch, WallEnd):
        return plate_shear.Site(found.ring, Punching(*_UNEVEN * actions.T[..., None]), depth, membrane)
    return site_at(basis, found, actions, inward, depth, membrane, ratio)


def heads_of(basis: Basis, at: Setting, bands: Bands, tension: Floats) -> Iterator[Head]:
    """`tension` is (combination, cell, axis)."""
    for punch, inward in zip(at.slab.punches, bands.inward, strict=True):
        actions = _net(basis, at, punch, punch.outline if isinstance(punch, DropEdge) else None)
        for face, rows in _tension_faces(actions):
            usual = at.mats.depth[face][:, near(at.cells, punch.outline, 0.0)].mean()
            zone = _solid(near(at.cells, punch.outline, 2.99 * float(usual)), at.zone.own)
            depth, ratio = _section(at, punch, face, zone)
            weights = at.cells.areas[zone] / at.cells.areas[zone].sum() / at.zone.heights[0, zone]
            membrane = (tension[:, zone].mean(axis=2) @ weights * rows)[:, None]
            found = _first_perimeter(basis, at, punch, depth)
            site = found and _site(
                basis, punch, found, actions * rows[:, None], inward, depth, membrane, ratio
            )
            yield Head(punch, site, face, zone, ratio, inward, rows)


def _over_column(basis: Basis, head: Head) -> float:
    """The least tension steel that the code asks for, per metre."""
    if head.site is None or isinstance(head.punch, WallEnd | DropEdge):
        return 0.0
    ring, load, depth, _ = head.site
    return float(np.max(basis.code.slabs.head_steel(basis.materials, ring, load.force, depth)))


def steel_for_punching(basis: Basis, heads: list[Head], mats: Mats) -> Floats:
    """(face, axis, cell): the tension steel that would mend a failure, or let studs mend it."""
    steel = np.zeros_like(mats.steel)
    for head in heads:
        if head.site:
            wanted = rails.tension_steel_for(basis, head.site, head.steel_ratio) * head.site.depth
            layers = steel[head.face]
            layers[:, head.zone] = np.maximum(layers[:, head.zone], max(wanted, _over_column(basis, head)))
    return steel


def _round_about(at: Setting, head: Head, depth: float) -> tuple[shapely.Geometry | None, float]:
    """The thinner floor that adjoins a column, which no perimeter counts; and how far off the rest is."""
    parts = shapely.get_parts(_thin(at, head.punch)[0] or shapely.GeometryCollection())
    gaps = shapely.distance(parts, head.punch.outline)
    adjoining = gaps < depth / 2
    return shapely.union_all(parts[adjoining]) if adjoining.any() else None, gaps[~adjoining].min(
        initial=np.inf
    )


def _beyond(basis: Basis, at: Setting, head: Head, inner: plate_shear.Site) -> rails.Beyond:
    """Ribs and thinner slabs that an outer perimeter runs into have their own check for one-way shear."""
    punch, adjoining = head.punch, _round_about(at, head, inner.depth)[0]

    def outer(distance: float) -> tuple[plate_shear.Site, float] | None:
        found = _perimeter(basis, at, punch, inner.depth, distance, True, adjoining)
        if found is None:
            return None
        zone = _solid(near(at.cells, found.inside.exterior, 0.0), at.zone.own)
        depth, ratio = _section(at, punch, head.face, zone)
        actions = _net(basis, at, punch, found.inside) * head.rows[:, None]
        return _site(basis, punch, found, actions, head.inward, depth, inner.membrane, ratio), ratio

    return outer


def _name(punch: Punch) -> str:
    x, y = punch.outline.centroid.coords[0]
    part = {WallEnd: "an end of ", DropEdge: "the drop over "}.get(type(punch), "")
    return f"at {part}{punch.by}, x = {x:z.2f} m, y = {y:z.2f} m"


def reinforce(
    basis: Basis, at: Setting, head: Head, kind: Shearing = "studs", given: rails.Given | None = None
) -> rails.Layout | None:
    """None where the concrete carries it, or no reinforcement would."""
    if head.site is None:
        return None
    beyond, height = _beyond(basis, at, head, head.site), at.zone.heights[0, head.zone].min()
    if isinstance(head.punch, InDrop):
        height += head.punch.depth
    if given:
        return rails.laid_out(basis, head.site, given.rails(kind), given.bar, given.lines, height, beyond)
    room = _round_about(at, head, head.site.depth)[1]
    return rails.choose(basis, head.site, head.steel_ratio, height, room, beyond, kind)


def check_head(
    sheet: Sheet, basis: Basis, at: Setting, head: Head, layout: rails.Layout | None
) -> list[BarSet]:
    punch, site = head.punch, head.site
    if site is None:
        sheet.cannot(f"edges, openings and voids leave no punching perimeter round {punch.by}")
        return []
    cases = Cases.one(basis.combinations.names("strength"), _name(punch))
    face = punch.outline.convex_hull.length
    if isinstance(punch, WallEnd):  # less where the wall goes on
        face -= min(site.ring.side_x, site.ring.side_y)
    rails.check(sheet, basis, site, head.steel_ratio, face, layout, cases)
    if least := _over_column(basis, head):
        placed = at.mats.steel[head.face][:, head.zone].min()
        sheet.rule("steel over columns", "As,min ≤ As", "mm2/m", least, placed, cases.place)
    if layout is None:
        return []
    bars = rails.bar_set(layout, punch.outline, site.depth, _name(punch))
    return [replace(bars, layout=_lines(basis, at, head, site.depth, layout))]


def _lines(basis: Basis, at: Setting, head: Head, depth: float, layout: rails.Layout) -> Lines:
    """On the perimeters that they were counted on."""
    column, distances = head.punch.outline, layout.first + layout.rails.spacing * np.arange(layout.lines)
    reach = max(basis.code.punching.opening_reach(at.slab.thickness, depth), layout.reach)
    perimeter = partial(
        control,
        column,
        rounded=True,
        ground=at.floor.ground,
        openings=openings_near(at.floor, column, reach),
        supports=at.cells.supports,
        thin=_round_about(at, head, depth)[0],
    )
    return Lines(column, distances, layout.rails.legs, layout.height, perimeter)
