"""The footing under a column, and the starters that stand in it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from math import ceil
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial.distance import pdist

from analysis.arrays import Floats
from design.detailing.bars import Bar, sizes
from design.detailing.lengths import lengths_of
from design.members.dowels import mesh_depth
from design.placing.concrete import Concrete
from design.placing.frames.anchoring import Need
from design.placing.frames.members import held
from design.placing.frames.outlines import filled
from design.placing.frames.stacks import Post
from design.placing.site import Site
from design.results import BarSet

_THINNEST = 0.012  # m
_LEAST_USE = 0.1  # starters that are never pulled still need the least anchorage
_AMPLE = 1.0  # m of cover beside a hook
_DEEPEST = 3.0  # m under a column's foot


def dowels_of(site: Site, footing: str) -> list[BarSet]:
    return [
        each for each in site.designs[footing].bars if each.role == "vertical" and "dowels, " in each.zone
    ]


def stands_on(dowels: BarSet) -> str | None:
    """The GlobalId of what they lap with, unless it is the footing's only load."""
    return dowels.zone.partition("dowels, under ")[2] or None


class Base(NamedTuple):
    footing: str
    host: str  # of the starters
    bottom: float  # the level of its underside
    cover: float
    mesh: float  # the depth of its bottom bars; 0 where it has none
    dowels: BarSet | None

    def need(self, post: Post, size: float, places: Floats, use: float) -> Need:
        cover = max(self.cover, post.bar.cover)
        return post.need(use, cover=cover, side=_AMPLE, end=self.cover, **post.spaced(places, size))

    def _count(self, post: Post, bar: Bar) -> int:
        """With no less area than the column's bars or the dowels checked, and no less bond than those."""
        main, dowels = post.main, self.dowels or post.main
        counts = [each.count * each.bar_area / bar.area for each in (main, dowels)]
        return ceil(max(*counts, dowels.count * dowels.diameter / bar.diameter) - 1e-6)

    def _choices(self, post: Post) -> Iterator[tuple[Bar, Floats]]:
        """The thinnest of which one for each of the column's bars is enough, then more of thinner ones."""
        main, series = post.main, sizes(post.column.site.basis.series, _THINNEST)
        own, thickest = Bar(main.size, main.diameter, main.bar_area), (self.dowels or main).diameter
        rising = [*(bar for bar in series if bar.diameter < own.diameter), own]
        for bar in (bar for bar in series if own.diameter < bar.diameter <= thickest):
            rising += [bar] * (self._count(post, rising[-1]) > main.count)
        for bar in rising[::-1]:
            yield bar, filled(_within_ties(post, bar.diameter), self._count(post, bar))

    def _holds(self, post: Post, bar: Bar, places: Floats) -> bool:
        gap = post.column.code.detailing.clear_spacing("column", bar.diameter)
        need = self.need(post, bar.diameter, places, max(post.shared(len(places) * bar.area), _LEAST_USE))
        depth = post.foot - post.along(self.bottom) - self.cover - self.mesh
        return bool(pdist(places).min() - bar.diameter >= gap and need.hooked <= depth)

    def starters(self, post: Post) -> tuple[BarSet, Floats]:
        """The first choice that the footing is deep enough for, if any is."""
        column, dowels = post.column, self.dowels or post.main
        fitting = (choice for choice in self._choices(post) if self._holds(post, *choice))
        bar, places = next(chain(fitting, self._choices(post)))
        bare = BarSet(
            dowels.role, *bar, len(places), dowels.length, f"{len(places)} {bar.label}", dowels.zone
        )
        straight, lap, hook = lengths_of(
            column.code, column.materials, post.bar._replace(diameter=bar.diameter)
        )
        return replace(bare, anchorage=straight, lap=lap, hook=hook), places


def _within_ties(post: Post, size: float) -> Floats:
    """The places of the column's bars, for bars that may be thicker."""
    if size <= post.main.diameter:
        return post.places
    core = post.pulls.outline.buffer(-post.bar.cover - size / 2, join_style="mitre")
    if core.is_empty:
        return post.places
    return shapely.get_coordinates(shapely.shortest_line(core, shapely.points(post.places)))[::2]


def _footings_under(post: Post) -> Iterator[tuple[str, float]]:
    """Each with the level of its underside, from the top down."""
    column = post.column
    foot, found = post.point(post.foot), []
    for part in column.concrete.parts:
        if part.founding and part.role != "pile":
            own = Concrete([part]).runs(foot[None], column.axes[0], column.axes[2])
            found += [(end, start, part.id) for start, end in zip(own.start, own.end, strict=True)]
    reached = float(np.nanmin(post.concrete[0], initial=post.foot)) - post.foot
    for end, start, key in sorted(found, reverse=True):
        if max(reached, -_DEEPEST) <= end and start < 0:
            yield key, float(post.point(post.foot + start)[2])


def served(post: Post, base: Base | None) -> Iterator[tuple[str, str]]:
    """The footing and zone of the dowels that its starters stand for, or its bars where it passes through."""
    if base and base.dowels:
        yield base.footing, base.dowels.zone
    column, steel = post.column, post.main.count * post.main.bar_area
    for other in column.neighbours:
        if other.part.founding and post.along(other.low) > post.foot:
            for each in dowels_of(column.site, other.part.id):
                if stands_on(each) == column.host and each.count * each.bar_area <= steel + 1e-9:
                    yield other.part.id, each.zone


def base_of(post: Post) -> Base | None:
    site, host = post.column.site, post.column.host
    under = [] if post.below and post.below.laps else list(_footings_under(post))
    if not under:
        return None
    lowest, bottom = min(under, key=lambda one: one[1])
    design = site.designs[lowest]
    own = [
        (key, each)
        for key, _ in under
        for each in dowels_of(site, key)
        if each.zone.endswith(host) or (stands_on(each) is None and not post.below)
    ]
    reinforced = next((key for key, _ in under if site.designs[key].bars), host)
    key, dowels = own[0] if own else (reinforced, None)
    cover = design.cover or site.basis.cover_of("pad")
    inside = post.column.runs(post.places, cover + post.main.diameter / 2, 0.0)
    levels = np.array([post.along(bottom) + cover, post.foot - cover])
    covered = held(inside, len(post.places), levels).all()  # at a footing's edge, only as the column's bars
    mesh = mesh_depth(design.bars) * any(each.role == "bottom" for each in design.bars)
    return Base(key, key if covered else host, bottom, cover, mesh, dowels)
