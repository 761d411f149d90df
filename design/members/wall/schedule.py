"""A wall's bars, as sets. Regions are in the wall's axes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil, floor, hypot

from shapely import Polygon

from analysis.forces.walls import Pier
from design.basis import Basis
from design.detailing.bars import Bar, hooks, sizes
from design.members.wall.bars import Cage, Ends, Mesh, Run, link_runs
from design.members.wall.ends import long_legs
from design.members.wall.layouts import Boundary, Curtains, Spanned
from design.members.wall.lintels import Spanning
from design.results import BarRole, BarSet

_ROLES: tuple[BarRole, BarRole] = ("horizontal", "vertical")
_TIES_APART = 0.2  # m, in a beam with diagonals
_SLIVER = 1e-4  # m2
_PAST_AN_OPENING = 0.6  # m: ACI 318 11.7.5.1 in older editions, and CSA A23.3 14.1.8.9


def anchorage(basis: Basis, bar: Bar) -> float:
    return float(basis.code.detailing.anchorage(basis.materials, bar.diameter, 1.0))


def _along(length: float, spacing: float) -> int:
    return floor(length / spacing + 1e-6) + 1


def mesh_sets(
    basis: Basis,
    outline: Polygon,
    mesh: Mesh,
    patches: Sequence[tuple[Polygon, Mesh]] = (),
    pull: float = 0.0,
) -> Iterator[BarSet]:
    """Within a patch, its bars take the place of those of the base mesh that they differ from."""
    faces = "each face" if mesh.curtains > 1 else "centre"
    for axis in (0, 1):
        rest, heavier = outline, []
        for number, (region, own) in enumerate(patches, 1):
            if own.runs[axis] != mesh.runs[axis]:
                rest = rest.difference(region)
                zone = f"{faces}, patch {number} in place of the base mesh"
                heavier.append(_curtains(region, Curtains(own, region, True, pull), axis, zone))
        if rest.area > _SLIVER:
            yield _curtains(outline, Curtains(mesh, rest, False, pull), axis, faces)
        yield from heavier
    throughout = list(_cross_ties(basis, outline, mesh))
    yield from throughout or (ties for patch in patches for ties in _cross_ties(basis, *patch))


def _curtains(region: Polygon, layout: Curtains, axis: int, zone: str) -> BarSet:
    """Each bar's length is the mean over the area that they cover."""
    mesh, area = layout.mesh, layout.region.area
    (left, low, right, high), run = region.bounds, mesh.runs[axis]
    across = right - left if axis else high - low
    return BarSet(
        _ROLES[axis],
        *run.bar,
        count=mesh.curtains * max(ceil(across / run.spacing - 1e-6), 1),
        length=area / across,
        label=run.label,
        zone=zone,
        spacing=run.spacing,
        legs=mesh.curtains,
        region=region.bounds,
        effective_depth=mesh.web(axis).depth,
        layout=layout,
    )


def _cross_ties(basis: Basis, outline: Polygon, mesh: Mesh) -> Iterator[BarSet]:
    if mesh.curtains > 1 and mesh.ratio(1) > basis.code.walls.TIED_RATIO + 1e-9:
        columns, upright = basis.code.columns, mesh.runs[1]
        tie = sizes(basis.series, columns.least_tie(upright.bar.diameter))[0]
        most = float(columns.tie_spacing(upright.bar.diameter, tie.diameter, mesh.thickness))
        spacing, apart = (
            max(floor(most / 0.025), 2) * 0.025,
            upright.spacing * (2 if upright.spacing <= 0.15 else 1),
        )
        count, length = ceil(outline.area / (spacing * apart)), mesh.thickness - 2 * mesh.cover + hooks(tie)
        label = f"{tie.at(spacing)} by {apart * 1e3:.0f}"
        ties = BarSet("link", *tie, count, length, label, "cross ties", spacing, 1, region=outline.bounds)
        yield replace(ties, layout=Curtains(mesh, outline))


def end_sets(basis: Basis, pier: Pier, mesh: Mesh, ends: Ends) -> Iterator[BarSet]:
    if not ends.rows:
        return
    legs, zone = long_legs(mesh, ends), f"{pier.label}, each end"
    count, past = (
        ends.rows * mesh.curtains,
        max(anchorage(basis, ends.bar), _PAST_AN_OPENING) * pier.at_opening,
    )
    length, layout = pier.height + 2 * past, Boundary(mesh, ends, legs, past)
    label = f"{count} {ends.bar.label}" + f" in rows at {ends.pitch * 1e3:.0f}" * (ends.rows > 1)
    rows = BarSet("boundary", *ends.bar, 2 * count, length, label, zone, region=pier.bounds, layout=layout)
    yield rows
    if between := 2 * (legs - 2):
        label, held = f"{between} {ends.bar.label}", f"{zone}, between the curtains"
        yield replace(rows, count=2 * between, label=label, zone=held, layout=layout._replace(between=True))
    if run := ends.hoops:
        along, across = ends.reach(mesh) - 2 * mesh.cover, mesh.thickness - 2 * mesh.cover
        length = legs * along + ends.rows * across + (ends.rows + legs - 3) * hooks(run.bar)
        count, label = 2 * _along(pier.height, run.spacing), f"{run.label}, {ends.rows} legs across"
        hoops = BarSet("link", *run.bar, count, length, label, zone, run.spacing, ends.rows)
        yield replace(hoops, region=pier.bounds, layout=layout)


def lintel_sets(beam: Spanning, cage: Cage) -> Iterator[BarSet]:
    basis, lintel, mesh, web = beam.basis, beam.lintel, beam.mesh, beam.web(cage)
    over = 1.25 if beam.rules.frame else 1.0  # bars that yield are developed for more than fy
    use = over if beam.yields and not cage.diagonal else min(beam.needed(cage) / web.steel, 1.0)
    past = max(over * anchorage(basis, cage.bar), _PAST_AN_OPENING)
    layout = Spanned(mesh, cage, beam.inset(cage), beam.slope(), past, use)

    def bars(role: BarRole, bar: Bar, count: int, length: float, label: str) -> BarSet:
        return BarSet(role, *bar, count, length, label, lintel.label, region=lintel.bounds, layout=layout)

    edges: tuple[BarRole, BarRole] = ("top", "bottom")
    for role in edges:
        along = bars(role, cage.bar, cage.count, lintel.span + 2 * past, f"{cage.count} {cage.bar.label}")
        yield replace(along, effective_depth=web.depth)
    if cage.diagonal:
        bar, count = cage.diagonal
        past = over * anchorage(basis, bar)
        length = lintel.span * hypot(1, beam.slope()) + 2 * past
        crossed = bars("diagonal", bar, 2 * count, length, f"{count} {bar.label} each way")
        yield replace(crossed, layout=layout._replace(past=past, use=over))
    if run := cage.links:
        down, across = lintel.depth - 2 * mesh.cover, mesh.thickness - 2 * mesh.cover
        legs, ties = mesh.curtains, 2 * (mesh.curtains - 1)
        if cage.diagonal:
            legs, ties = ceil(across / _TIES_APART) + 1, ceil(down / _TIES_APART) + 1
        length = legs * down + ties * across + max(legs + ties - 3, 1) * hooks(run.bar)
        links = bars("link", run.bar, _along(lintel.span, run.spacing), length, run.label)
        yield replace(links, spacing=run.spacing, legs=legs, layout=layout._replace(ties=ties))
        for sides in _side_bars(beam, cage) if beam.is_deep else ():
            yield replace(sides, layout=layout._replace(past=0.0, use=0.0))


def _side_bars(beam: Spanning, cage: Cage) -> Iterator[BarSet]:
    """The least web steel along a deep lintel, unless the mesh is that already.

    Round diagonals, they hold the cross ties, and so lie no further apart than those.
    """
    basis, lintel, mesh = beam.basis, beam.lintel, beam.mesh
    share, closest = basis.code.walls.deep_web(beam.web(cage).depth)
    closest = min(closest, _TIES_APART) if cage.diagonal else closest

    def suits(run: Run) -> bool:
        return run.spacing <= closest + 1e-9 and mesh.curtains * run.steel >= share * mesh.thickness

    if suits(mesh.runs[0]):
        return
    runs = link_runs(basis, mesh.diameters[0] - 1e-4) or link_runs(basis)
    run = next(filter(suits, runs), runs[-1])
    if count := mesh.curtains * (ceil((lintel.depth - 2 * mesh.cover) / run.spacing) - 1):
        length = lintel.span + 2 * anchorage(basis, run.bar)
        yield BarSet(
            "side", *run.bar, count, length, run.label, lintel.label, run.spacing, region=lintel.bounds
        )
