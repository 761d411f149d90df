"""The bars of walls, and of the piers and foundation walls that stand on footings."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from analysis.forces.piers_layout import SAME
from design.members.wall.layouts import Boundary, Curtains, Post, Spanned, Stem
from design.placing.notes import Notes
from design.placing.rows import Row
from design.placing.site import Placed, Site
from design.placing.walls import ties
from design.placing.walls.curtains import mesh_rows, trimmer_rows
from design.placing.walls.feet import SHARES, SLIGHT, check_dowels, place_verticals
from design.placing.walls.horizontals import horizontal_bars
from design.placing.walls.lintels import lintel_ends, lintel_rows
from design.placing.walls.splices import splices_of
from design.placing.walls.uprights import Upright, Uprights
from design.placing.walls.verticals import vertical_rows
from design.results import BarSet

_ROUGH = 0.005  # m
_BY_DEPTH = ("lintel bending", "lintel shear", "lintel crushing", "lintel capacity shear", "diagonal bars")
_BARE = "part of its plan is no straight wall, and has no bars"
_SHORT_LINTEL = "a lintel's bars cannot be anchored in the wall beside it"
_SHALLOW = "a lintel's bars lie closer together than was checked, under its sloping or uneven edge"
_NO_LINKS = "some of its hoops or links do not fit in its concrete"


def place(site: Site) -> Placed:
    notes, found = Notes(), list[tuple[Upright, list[Row]]]()
    for host, make in _members(site):
        with notes.guard(host):
            found += [(wall, vertical_rows(wall)) for wall in make()]
    laps = [(row.of.lap or 0.0) * max(wall.pull, 1.0) for wall, rows in found for row in rows]
    splices = iter(splices_of([row for _, rows in found for row in rows], laps))
    started: dict[str, Counter[str]] = defaultdict(Counter)
    for wall, rows in found:
        own = [next(splices) for _ in rows]
        with notes.guard(wall.part.id):
            place_verticals(notes, wall, rows, own, started[wall.part.id])
            _horizontals(notes, wall)
            _lintels(notes, wall)
            _links(notes, wall, rows)
            notes.short(wall.part.id, _BARE, not wall.whole)
    check_dowels(notes, site, started)
    return notes.placed()


def _members(site: Site) -> Iterator[tuple[str, Callable[[], Iterator[Upright]]]]:
    uprights = Uprights(site)
    for piece, sets in site.pieces("wall"):
        yield piece.part.id, partial(uprights.of_wall, piece, sets)
    for part in site.parts.values():
        stems: dict[Stem, list[BarSet]] = defaultdict(list)
        for bars in site.designs[part.id].bars if part.founding and part.concrete else ():
            if isinstance(bars.layout, Stem):
                stems[bars.layout].append(bars)
        yield from ((part.id, partial(uprights.of_stem, part, *each)) for each in stems.items())


def _horizontals(notes: Notes, wall: Upright) -> None:
    for bars in wall.laid(Curtains, "horizontal"):
        rows = [notes.check(row) for row in mesh_rows(wall, bars)]
        notes.bars += horizontal_bars(wall, [row for row in rows if len(row)])
    for row in filter(len, trimmer_rows(wall, "horizontal")):
        notes.bars += horizontal_bars(wall, [row], "trimmer")


def _lintels(notes: Notes, wall: Upright) -> None:
    """One that has less depth than was checked keeps its pass only if it has that much to spare."""
    checks = wall.site.designs[wall.part.id].checks
    use = max((each.utilization for each in checks if each.name in _BY_DEPTH), default=0.0)
    for bars in wall.laid(Spanned, "top", "bottom", "side", "diagonal"):
        assert bars.region
        (_, low, _, high), checked = wall.box_of(bars), bars.region[3] - bars.region[1]
        if (lost := checked - (high - low)) > _ROUGH:
            notes.short(wall.part.id, _SHALLOW, use > 1 - lost / (bars.effective_depth or checked))
            notes.remark(wall.part.id, _SHALLOW, lost > SAME)
        for row in filter(len, map(notes.check, lintel_rows(wall, bars))):
            ends = lintel_ends(wall, row)
            notes.bars += row.bars(ends)
            supported = row.beyond > 2 * wall.cast.cover
            least = row.developed(ends)[supported].min(initial=np.inf)
            notes.fail(wall.part.id, _SHORT_LINTEL, SHARES, bars.layout.use - SLIGHT, least)


def _links(notes: Notes, wall: Upright, verticals: Sequence[Row]) -> None:
    """A mesh's ties are left out at its openings. Any other that does not fit is missed."""
    for kind, make, axis in (
        (Boundary, ties.end_hoops, 1),
        (Post, ties.post_ties, 1),
        (Spanned, ties.lintel_links, 0),
        (Curtains, partial(ties.mesh_ties, verticals=verticals), 1),
    ):
        for links in (each for bars in wall.laid(kind, "link") for each in make(wall, bars)):
            held = wall.cast.holds(links, wall.plane.axes[axis])
            notes.short(wall.part.id, _NO_LINKS, not (held.any() if kind is Curtains else held.all()))
            if held.any():
                notes.bars.append(replace(links, offsets=links.offsets[held]))
            if kind is Boundary and held.all():
                notes.bars[-1] = ties.through_joints(wall, links)
