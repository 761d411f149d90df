"""Columns of any outline."""

from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import shapely
from shapely import Polygon

from analysis.arrays import Floats
from analysis.forces.members import ColumnForces
from analysis.working import shown
from design.basis import Basis
from design.detailing.bars import Bar, sizes
from design.detailing.column_layouts import Layout, layouts_for
from design.members.column import strength
from design.members.column.capacity import Standing
from design.members.column.hoops import Hoops, check_hoops, choose_hoops, hoop_sets
from design.members.column.remedy import remedy
from design.members.column.slenderness import Loading, loading_of
from design.members.column.ties import Ties, check_ties, choose_ties, tie_sets, twist_tension
from design.results import BarSet, MemberDesign
from design.seismic.rules import Rules
from design.seismic.terms import Post
from design.sheet import Sheet, unusable

__all__ = ["Given", "design_column", "design_frame_column"]


class Given(NamedTuple):
    """Bars to check, in place of choosing them."""

    layout: Layout  # its places are about the section's centroid
    spacing: float | None = None  # of the ties; None to choose it


def _tidy(outline: Polygon) -> Polygon:
    """About its centroid and free of rounding noise, so that equal sections share their surfaces."""
    centre = shapely.get_coordinates(outline.centroid)
    return shapely.normalize(shapely.transform(outline, lambda points: (points - centre).round(6) + 0.0))


class _Trial(NamedTuple):
    loading: Loading
    deciding: Loading
    layout: Layout
    ties: Ties
    hoops: Hoops | None

    @property
    def merit(self) -> tuple[bool, ...]:
        hooped = (self.hoops.holds, self.hoops.roomy) if self.hoops else ()
        return (self.layout.closest > 0 or not self.hoops, self.ties.holds, *hooped)


def _further(standing: Standing | None, layout: Layout) -> float:
    return standing.weakness(layout) if standing else 0.0


def _reinforce(
    basis: Basis, column: ColumnForces, outline: Polygon, standing: Standing | None, given: Given | None
) -> _Trial:
    """With the thinnest ties that hold; failing any, the thickest.

    The search runs on a few combinations. Its result is tried on all, and any that is worse joins the few.
    """
    forces, cover = basis.combinations.apply("strength", column.forces), basis.cover_of("column")
    untwisted = loading_of(basis, column, outline, 0 * forces[..., 0])

    @cache
    def under(tie: Bar) -> tuple[Loading, tuple[Layout, ...]]:
        twist = twist_tension(basis, outline, forces, tie)
        layouts = (given.layout,) if given else layouts_for(basis.code, basis.series, outline, cover, tie)
        loading = loading_of(basis, column, outline, twist) if twist.any() else untwisted
        return loading, standing.suitable(layouts) if standing else layouts

    @cache
    def tied(layout: Layout) -> tuple[Ties, Hoops | None]:
        core = standing.core(layout) if standing else None
        ties = choose_ties(basis, outline, forces, layout, core.legs if core else None)
        if given and given.spacing:
            ties = ties._replace(placed=ties.placed._replace(spacing=given.spacing))
        return ties, choose_hoops(standing, layout, core, ties.placed.spacing) if standing and core else None

    thinnest, rows = basis.code.columns.least_tie(0.0), strength.likely_rows(untwisted)
    while True:
        trials: list[_Trial] = []
        for tie in (given.layout.tie,) if given else sizes(basis.series, thinnest, 0.016):
            loading, layouts = under(tie)
            few = loading.rows(rows)
            layout = strength.choose_layout(basis, outline, few, layouts, partial(_further, standing))
            trials.append(_Trial(loading, few, layout, *tied(layout)))
            if all(trials[-1].merit):
                break
        best = max(reversed(trials), key=lambda trial: trial.merit)
        settled, rows = strength.review(basis, outline, best.loading, best.layout, rows)
        if settled:
            return best._replace(deciding=best.loading.rows(rows))


def _checked(
    column: ColumnForces, basis: Basis, rules: Rules | None, post: Post, given: Given | None = None
) -> tuple[Sheet, _Trial, Standing | None]:
    outline = _tidy(column.outline)
    standing = Standing(basis, rules, column, outline, post) if rules else None
    loading, _, layout, ties, hoops = trial = _reinforce(basis, column, outline, standing, given)
    sheet = Sheet(basis, rules.cite() if rules else None)
    strength.check_layout(sheet, basis, outline, loading, layout)
    if hoops:
        ties = ties._replace(placed=ties.placed._replace(spacing=hoops.spacing.max()))
    check_ties(sheet, basis, layout, ties, column.stations)
    if standing and hoops:
        standing.check(sheet, layout)
        check_hoops(sheet, standing, hoops)
    return sheet, trial, standing


def _holds(rules: Rules | None, post: Post, column: ColumnForces, basis: Basis) -> bool:
    return not _checked(column, basis, rules, post)[0].failures


def _upright(column: ColumnForces, layout: Layout) -> BarSet:
    places = layout.places + shapely.get_coordinates(column.outline.centroid)
    label, spots = f"{len(places)} {layout.bar.label}", tuple((y, z) for y, z in places.tolist())
    bars = BarSet("longitudinal", *layout.bar, len(places), column.length, label, "whole height")
    return replace(bars, start=0.0, end=column.length, positions=spots)


def design_column(column: ColumnForces, basis: Basis, given: Given | None = None) -> MemberDesign:
    return design_frame_column(column, basis, None, Post(), given)[0]


def design_frame_column(
    column: ColumnForces, basis: Basis, rules: Rules | None, post: Post, given: Given | None = None
) -> tuple[MemberDesign, Floats | None]:
    """A column that may stand in a seismic frame, and its overstrength at the foot by seismic combination."""
    thickness = 4 * column.outline.area / max(column.outline.length, 1e-9) if column.outline.is_valid else 0.0
    if refused := unusable([column.forces, column.stations], thickness):
        return refused, None
    sheet, (_, deciding, layout, ties, hoops), standing = _checked(column, basis, rules, post, given)
    outline, cover = _tidy(column.outline), basis.cover_of("column")
    required = strength.required_steel(
        basis, outline, deciding, layout, partial(_further, standing), bool(given)
    )
    bars, spare = tie_sets(outline, (0.0, column.length), cover, layout, ties.placed.spacing), None
    if standing and hoops:
        bars, spare = hoop_sets(standing, layout, hoops), standing.overstrength(layout)
        required = max(required, standing.rules.column_steel[0] * outline.area)
    provided, needed = ({"longitudinal_mm2": shown(steel, "mm2")} for steel in (layout.steel, required))
    design = sheet.finish([_upright(column, layout), *bars], provided, needed, cover)
    if design.status == "fail":
        other_bars = _other_bars(column, basis, rules, post) if given else ""
        advice = other_bars or remedy(column, basis, design, partial(_holds, rules, post))
        design = replace(design, reason="; ".join(filter(None, (design.reason, advice))))
    return design, spare


def _other_bars(column: ColumnForces, basis: Basis, rules: Rules | None, post: Post) -> str:
    sheet, (_, _, layout, ties, hoops), _ = _checked(column, basis, rules, post)
    if sheet.failures:
        return ""
    links = layout.tie.at(hoops.spacing.min() if hoops else ties.placed.spacing)
    return f"{len(layout.places)} {layout.bar.label} with ties {links} work in this section"
