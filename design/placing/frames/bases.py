"""The footing under a column, and the starters that stand in it."""

from collections import defaultdict
from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import pdist

from analysis.arrays import Floats
from design.detailing.bars import Bar, sizes
from design.detailing.lengths import lengths_of
from design.placing.concrete import Concrete
from design.placing.frames.anchoring import Need
from design.placing.frames.members import held
from design.placing.frames.stacks import Post
from design.placing.site import Site
from design.results import BarSet

_THINNEST_MESH = 0.03  # m: what the dowels' check allows for
_THINNEST = 0.012  # m
_LEAST_USE = 0.1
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
    host: str
    bottom: float  # the level of its underside
    cover: float
    mesh: float  # the depth of its bottom bars; 0 where it has none
    dowels: BarSet | None

    def need(self, post: Post, size: float, places: Floats, idle: bool = False) -> Need:
        """With `idle`, bars that are never pulled still need the least anchorage."""
        gap = round(float(pdist(places).min()) - size, 4)
        cover = max(self.cover, post.bar.cover)
        use = max(post.pulls.foot, _LEAST_USE * idle)
        return post.need(use, diameter=size, gap=gap, cover=cover, side=_AMPLE, end=self.cover)

    def _enough(self, post: Post, bar: Bar) -> Floats:
        """With no less area than the column's bars or the dowels checked, and no less bond than those."""
        main, dowels = post.main, self.dowels or post.main
        counts = [each.count * each.bar_area / bar.area for each in (main, dowels)]
        return _filled(post.places, ceil(max(*counts, dowels.count * dowels.diameter / bar.diameter) - 1e-6))

    def starters(self, post: Post) -> tuple[BarSet, Floats]:
        """Like the column's bars, or more and thinner ones if the footing is too shallow for those."""
        main, column = post.main, post.column
        depth = post.foot - post.along(self.bottom) - self.cover - self.mesh
        own, found = Bar(main.size, main.diameter, main.bar_area), []
        series = sizes(column.site.basis.series, _THINNEST)
        thinner = [bar for bar in series[::-1] if bar.diameter < own.diameter]
        thicker = [
            bar for bar in series if self.dowels and own.diameter < bar.diameter <= self.dowels.diameter
        ]
        few = len(self._enough(post, own)) == main.count
        for bar in (own, *thinner) if few else (*thicker[::-1], own, *thinner):
            places = self._enough(post, bar)
            clear = pdist(places).min() - bar.diameter >= column.code.detailing.clear_spacing(
                "column", bar.diameter
            )
            found.append((bar, places))
            if clear and self.need(post, bar.diameter, places, idle=True).hooked <= depth:
                found = found[-1:]
                break
        (bar, places), dowels = found[0], self.dowels or main
        lengths = lengths_of(column.code, column.materials, post.bar._replace(diameter=bar.diameter))
        label = f"{len(places)} {bar.label}"
        return BarSet(
            dowels.role,
            *bar,
            len(places),
            dowels.length,
            label,
            dowels.zone,
            anchorage=lengths[0],
            lap=lengths[1],
            hook=lengths[2],
        ), places


def _filled(places: Floats, count: int) -> Floats:
    """With more between them, round the ring that they stand in."""
    steps = np.roll(places, -1, axis=0) - places
    lengths, parts = np.linalg.norm(steps, axis=1).round(6), np.ones(len(places))
    for _ in range(count - len(places)):
        parts[(lengths / parts).argmax()] += 1
    more = (
        at + np.outer(np.arange(1, n) / n, step) for at, step, n in zip(places, steps, parts, strict=True)
    )
    return np.vstack([places, *more])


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


def served(post: Post, base: Base | None) -> Iterator[BarSet]:
    """The dowels that its starters stand for, or its own bars where it passes through a footing."""
    if base and base.dowels:
        yield base.dowels
    column, steel = post.column, post.main.count * post.main.bar_area
    for other in column.neighbours:
        if other.part.founding and post.along(other.low) > post.foot:
            for each in dowels_of(column.site, other.part.id):
                if stands_on(each) == column.host and each.count * each.bar_area <= steel + 1e-9:
                    yield each


def base_of(post: Post) -> Base | None:
    site, host = post.column.site, post.column.host
    under = [] if post.below and post.below.laps else list(_footings_under(post))
    if not under:
        return None
    lowest, bottom = min(under, key=lambda one: one[1])
    design, layers = site.designs[lowest], defaultdict[str | None, float](float)
    for each in design.bars:
        if each.role == "bottom":
            layers[each.direction] = max(layers[each.direction], each.diameter)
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
    if not held(inside, len(post.places), np.array([post.along(bottom) + cover])).all():
        key = host  # at the footing's edge they have only the column's cover
    return Base(key, bottom, cover, max(sum(layers.values()), _THINNEST_MESH) * bool(layers), dowels)
