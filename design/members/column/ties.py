"""A column's ties: one spacing over its height."""

from math import ceil
from typing import NamedTuple

import numpy as np
from shapely import Polygon

from analysis.arrays import Floats
from design.basis import Basis
from design.codes.terms import LinkLimits
from design.detailing.bars import Bar, hooks
from design.detailing.column_layouts import Layout, caged, is_round
from design.members import links
from design.members.column.webs import twisted_part, web_along, web_of
from design.results import BarSet
from design.sheet import Cases, Sheet

_NO_TORQUE = np.array([1, 1, 1, 0, 1, 1])


class Ties(NamedTuple):
    loads: links.Truss
    limits: LinkLimits
    placed: links.Links
    holds: bool


def _truss(basis: Basis, part: Polygon, forces: Floats, layout: Layout) -> links.Truss:
    web, turned = (web_of(part, axis, basis.cover_of("column"), layout) for axis in (1, 0))
    return links.truss(basis, web, turned, forces, forces[..., 2])


def _loads(basis: Basis, outline: Polygon, forces: Floats, layout: Layout) -> links.Truss:
    """Where torsion matters, the part of the section that takes it takes the shear as well."""
    part = twisted_part(outline)
    if part.equals_exact(outline, 0):
        return _truss(basis, outline, forces, layout)
    cover, pair = basis.cover_of("column"), 2 * layout.bar.area
    web, turned = (web_along(part, axis, cover, layout.tie, layout.bar.diameter, pair) for axis in (1, 0))
    loads = links.truss(basis, web, turned, forces, forces[..., 2])
    return loads if loads.acts.torque.any() else _truss(basis, outline, forces * _NO_TORQUE, layout)


def twist_tension(basis: Basis, outline: Polygon, forces: Floats, tie: Bar) -> Floats:
    """The tension in all the bars that gives those of the twisted part what torsion asks of them."""
    part, cover = twisted_part(outline), basis.cover_of("column")
    y, z = (links.torsion_tension(basis, web_along(part, axis, cover, tie), forces) for axis in (0, 1))
    return np.maximum(y, z) * outline.area / part.area


def choose_ties(
    basis: Basis, outline: Polygon, forces: Floats, layout: Layout, legs: tuple[float, float] | None
) -> Ties:
    """`legs` along y and z are the outer tie's unless given. Shear's own limits apply only where the
    concrete cannot carry the shear alone."""
    mat, shear, cover = basis.materials, basis.code.shear, basis.cover_of("column")
    loads = _loads(basis, outline, forces, layout)
    web, turned = loads.web, loads.turned
    ways = ((web, loads.acts), (turned, loads.acts._replace(shear=loads.sideways)))
    uses = [acts.shear / np.maximum(shear.concrete_shear(mat, one, acts.tension), 1e-9) for one, acts in ways]
    linked = (np.hypot(*uses) > shear.UNLINKED_SHARE) | (loads.acts.torque > 0)
    side = float(np.ptp(np.reshape(outline.bounds, (2, 2)), axis=0).min())
    area, spacing = (
        0.0,
        basis.code.columns.tie_spacing(layout.bar.diameter, layout.tie.diameter, side, mat.fc),
    )
    if is_round(outline):  # its hoop is shorter than that of the rectangle which stands for it
        spacing = np.minimum(spacing, np.where(loads.acts.torque > 0, np.pi * (side - 2 * cover) / 8, np.inf))
    for (one, acts), use in zip(ways, uses, strict=True):
        own, applies = shear.link_limits(mat, one, acts), linked & (use >= np.maximum(*uses) / 2)
        area = np.maximum(area, own.area * applies)
        spacing = np.minimum(spacing, np.where(applies, own.spacing, np.inf))
    limits = LinkLimits(area, spacing, np.inf)
    outer = np.pi / 2 if is_round(outline) else 2.0  # a hoop crosses the crack at a slant
    placed = links.Links(layout.tie.area, None, *(legs or (outer, outer))[::-1])
    widest = float(links.widest_spacing(basis, loads, placed, limits).min())
    return Ties(loads, limits, placed._replace(spacing=widest or float(links.SPACINGS[-1])), widest > 0)


def check_ties(sheet: Sheet, basis: Basis, layout: Layout, ties: Ties, stations: Floats) -> None:
    cases = Cases(basis.combinations.names("strength"), lambda index: f"at {stations[index]:z.2f} m")
    links.check_links(sheet, ties.loads, ties.placed, ties.limits, cases)
    least = basis.code.columns.least_tie(layout.bar.diameter)
    sheet.rule("tie size", "least Ø ≤ Ø", "mm", least, layout.tie.diameter, lambda _: "whole height")


def tie_sets(
    outline: Polygon,
    reach: tuple[float, float],
    cover: float,
    layout: Layout,
    spacing: float,
    zone: str = "whole height",
) -> list[BarSet]:
    start, end = reach
    tie, count = layout.tie, ceil((end - start) / spacing - 1e-9) + 1
    path = caged(outline).buffer(-cover - tie.diameter / 2, join_style="mitre")
    hoop = BarSet(
        "link",
        *tie,
        count,
        path.length + hooks(tie),
        tie.at(spacing),
        zone,
        spacing,
        2,
        start=start,
        end=end,
    )
    if not layout.cross_ties:
        return [hoop]
    across = min(4 * path.area / path.length, float(np.ptp(np.reshape(path.bounds, (2, 2)), axis=0).min()))
    label = f"{layout.cross_ties} × {tie.at(spacing)} cross-ties"
    return [
        hoop,
        BarSet(
            "link",
            *tie,
            count * layout.cross_ties,
            across + hooks(tie),
            label,
            zone,
            spacing,
            1,
            start=start,
            end=end,
        ),
    ]
