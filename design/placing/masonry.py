"""The bars of reinforced masonry: uprights in the middle of the wall, and those of its lintels."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise
from math import ceil

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.shapes import Panel
from analysis.idealise.cores import skins_of
from analysis.load_path.pieces import Piece
from design.placing.bars import Bars
from design.placing.bending import bend_radius, link_tail
from design.placing.concrete import Concrete
from design.placing.notes import Notes
from design.placing.planes import evenly
from design.placing.site import Placed, Site
from design.results import BarSet

_COVER = 0.04  # m: the unit's shell and a skin of grout
_CORE = 0.1  # m from the end of a wall to the middle of its last core
_SHORTEST = 0.3  # m
_LAPS = "the starters and laps of a masonry wall's bars are not drawn"


def place(site: Site) -> Placed:
    notes = Notes()
    built = Concrete(part for part in site.parts.values() if part.cast or part.fabric.family == "masonry")
    for piece in (each for each in site.study.structure.pieces if each.part.fabric.family == "masonry"):
        part = piece.part
        for bars in (each for each in site.designs[part.id].bars if each.piece == piece.index):
            with notes.guard(part.id):
                if upright := bars.role == "vertical":
                    found = list(_uprights(piece, bars, Concrete([part])))
                else:
                    make = _links if bars.role == "link" else _of_lintel
                    found = list(make(piece, bars, built.near([part]), site))
                notes.remark(part.id, _LAPS, upright)
                notes.short(
                    part.id, f"its {bars.role} bars ({bars.zone}) do not fit in the masonry", not found
                )
                notes.bars += found
    return notes.placed()


def _leaf(piece: Piece) -> Panel:
    """In the middle of the layer that bears."""
    panel = piece.panel
    shift = skins_of(piece.part, panel.axes[2]).middle
    return replace(panel, origin=panel.origin + shift * panel.axes[2])


def _uprights(piece: Piece, bars: BarSet, wall: Concrete) -> Iterator[Bars]:
    """Between one jamb and the next, there is a bar in each end core and none further apart than designed."""
    assert bars.spacing
    panel = _leaf(piece)
    jambs = _jambs(panel)
    places: list[float] = []
    for left, right in pairwise(jambs):
        inset = min(_CORE, (right - left) / 2)
        clear = right - left - 2 * inset
        places += np.linspace(left + inset, right - inset, ceil(clear / bars.spacing - 1e-6) + 1).tolist()
    points = panel.at(np.column_stack([places, np.zeros(len(places))]))
    runs = wall.runs(points, panel.axes[1], panel.axes[2], _COVER + bars.diameter / 2, _COVER)
    ends = np.column_stack([np.ceil(runs.start * 100 - 1e-3), np.floor(runs.end * 100 + 1e-3)]) / 100
    for (start, end), found in groupby(
        sorted(zip(ends.tolist(), runs.line, strict=True)), lambda one: one[0]
    ):
        if end - start >= _SHORTEST:
            feet = points[[line for _, line in found]]
            yield Bars(piece.part.id, bars, feet[0] + np.outer([start, end], panel.axes[1]), feet - feet[0])


def _jambs(panel: Panel) -> Floats:
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(panel.outline)]
    plumb = [
        a[0] for ring in rings for a, b in pairwise(ring) if abs(b[1] - a[1]) > _SHORTEST > abs(b[0] - a[0])
    ]
    left, _, right, _ = panel.outline.bounds
    return left + np.unique(np.round(np.array([*plumb, left, right]) - left, 3))


def _links(piece: Piece, bars: BarSet, built: Concrete, site: Site) -> Iterator[Bars]:
    """Their hooks turn to the middle of the span. There are none unless all fit."""
    assert bars.region and bars.spacing
    panel, (left, low, right, high), clear = _leaf(piece), bars.region, _COVER + bars.diameter / 2
    along, up, across = panel.axes
    places = evenly(left, right, bars.spacing)
    feet = panel.at(np.column_stack([places, np.full(len(places), low + clear)]))
    radius, rise = bend_radius(site.basis.code, bars.diameter, link=True), (high - low - 2 * clear) * up
    if not built.holds(feet, feet + rise, across, clear).all():
        return
    for sign in (1, -1):
        if len(own := feet[(places < (left + right) / 2) == (sign > 0)]):
            hook = sign * (radius + link_tail(bars.diameter)) * along
            corners = own[0] + np.array([hook, 0 * up, rise, rise + hook])
            yield Bars(piece.part.id, bars, corners, own - own[0], radius)


def _of_lintel(piece: Piece, bars: BarSet, built: Concrete, site: Site) -> Iterator[Bars]:
    """`bars.region` is the lintel, to the middle of each seat."""
    assert bars.region and bars.effective_depth
    panel, (left, _, right, high), clear = _leaf(piece), bars.region, _COVER + bars.diameter / 2
    along, up, across = panel.axes
    middle = panel.at(np.array([(left + right) / 2, high - bars.effective_depth]))
    offsets = np.outer((np.arange(bars.count) - (bars.count - 1) / 2) * (2 * bars.diameter), across)
    start, end = built.runs(middle + offsets, along, up, clear, _COVER).around(bars.count)
    half = (right - left) / 2
    wanted = half + site.basis.code.detailing.anchorage(site.basis.materials, bars.diameter, 1.0) / 2
    if np.all((start <= -half + _COVER) & (end >= half - _COVER)):
        reach = np.floor(np.minimum([-start.max(), end.min()], wanted) * 100) / 100 * [-1, 1]
        yield Bars(piece.part.id, bars, middle + np.outer(reach, along), offsets)
