"""The heads and feet of vertical bars: laps, hooks and starters."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from math import ceil

import numpy as np
import shapely

from analysis.arrays import Bools, Floats
from design.members.wall.pull import buried
from design.placing.bars import Bars
from design.placing.planes import SLEEVE, chords
from design.placing.rows import OUTWARD, Ends, Row
from design.placing.walls.curtains import TRIMMER
from design.placing.walls.splices import Splice
from design.placing.walls.uprights import Upright, is_footing

_SEATED = 0.03  # m of concrete past the cover, for a bar to be worth taking into it
_DEEP = 1.2  # m; in a thicker footing, starters hang clear of the bottom mat
_INSIDE = 0.02  # m


class Jointed:
    """A row of vertical bars with its ends."""

    def __init__(self, wall: Upright, row: Row, splice: Splice) -> None:
        assert row.of.lap and row.of.anchorage
        self.wall, self.row, over = wall, row, max(wall.pull, 1.0)
        self._lap, self._anchorage = (
            ceil(over * each * 100 - 1e-6) / 100 for each in (row.of.lap, row.of.anchorage)
        )
        far = row.at(row.solid - _INSIDE * OUTWARD)
        self._insets = np.column_stack([wall.insets(far[:, 0], "bottom"), wall.insets(far[:, 1], "top")])
        self._room = row.beyond - self._insets
        self._seated = row.at_edge & (self._room > _SEATED)
        matted = [is_footing(wall.site.designs[part.id]) for part in wall.cast.concrete.parts]
        self._under = wall.parts_at(row.at(np.maximum(row.solid + _INSIDE, row.wanted - self._lap))[:, 0])
        self._on_a_mat = np.array([*matted, False])[self._under] & (self._room[:, 0] < max(_DEEP, self._lap))
        self._lapped, self._onward = splice.lapped, _evened(splice.onward, self._room[:, 1])
        loose = self._seated[:, 0] & ~self._lapped
        self._started = loose & (np.ptp(row.wanted, axis=1) > self._lap + max(self._lap / 2, 0.3))
        self.anchored = over * self._lapped  # the share of its strength, at each foot
        self.exposed = False  # some starters lack the side cover of their footing
        self.bars = [*self._main(), *self._starters()]

    def _ends(self, row: Row, own: Bools | slice, anchored: Bools, past: Floats) -> Ends:
        """The ends that are `anchored` go straight into what lies beyond, or to its far side and turn."""
        room, seated, size = self._room[own], self._seated[own], row.of.diameter
        needed = np.array([self._lap, self._anchorage])
        bent = anchored & (room < needed)
        bent[:, 0] |= anchored[:, 0] & self._on_a_mat[own]
        past = np.where(anchored, np.where(bent, np.inf, needed), past)
        covers = np.where(anchored & seated, self._insets[own], row.cast.cover) + bent * size / 2
        ends = row.reaching(np.minimum(past, np.maximum(row.beyond, 0.0)), covers)
        embedded = np.maximum((ends.at - row.wanted) * OUTWARD, 0.0)
        whole = bent * np.maximum(row.hook, np.ceil((self._anchorage - embedded) / 0.05 - 1e-3) * 0.05)
        _, along, across = row.plane.axes
        local = (row.points - row.plane.origin) @ np.array([along, across]).T
        middle = np.array([np.mean(row.plane.outline.bounds[1::2]), 0.0])
        signs = np.where(local > middle + 1e-6, -1.0, 1.0)
        towards = [(across, signs[:, 1:]), (along, signs[:, :1])]
        below = self.wall.insets(row.at(ends.at)[:, 0]).max(initial=row.cast.cover)
        if below > row.cast.cover:
            lengths = whole * (seated & (True, False))
            ends = replace(row, cast=row.cast._replace(cover=below)).hooked(ends, lengths, towards)
        # At a free edge a hook is enough, unless a floor beside the edge has room for the whole anchorage.
        floored = row.hooked(ends, whole * (~seated & (False, True)), towards[:1])
        kept = np.linalg.norm(floored.legs, axis=2) > whole - 1e-3
        ends = ends._replace(legs=np.where(kept[..., None], floored.legs, ends.legs))
        lacking = np.linalg.norm(ends.legs, axis=2) < row.hook - 1e-3
        return row.hooked(ends, lacking * bent * np.where(seated, whole, row.hook), towards)

    def _developed(self, row: Row, ends: Ends, own: Bools | slice) -> Floats:
        """At each foot. A footing confines a bar better than its wall does."""
        found, site = row.developed(ends)[:, 0], self.wall.site
        for index in np.unique(self._under[own][self._on_a_mat[own]]).tolist():
            within = replace(row, of=buried(site.basis_of(self.wall.cast.concrete.parts[index]), row.of))
            found = np.where(self._under[own] == index, within.developed(ends)[:, 0], found)
        return found

    def _main(self) -> Iterator[Bars]:
        row = self.row
        anchored = row.at_edge & np.column_stack([~self._lapped & ~self._started, self._onward == 0])
        ends = self._ends(row, slice(None), anchored, np.column_stack([0 * self._onward, self._onward]))
        self.anchored = np.where(anchored[:, 0], self._developed(row, ends, slice(None)), self.anchored)
        return row.bars(ends, "trimmer" * (row.of.zone == TRIMMER))

    def _starters(self) -> Iterator[Bars]:
        if not self._started.any():
            return
        row, parts = self.row.only(self._started), self.wall.cast.concrete.parts
        row = replace(row, wanted=row.wanted[:, :1] + (0.0, self._lap))
        ends = self._ends(row, self._started, np.tile([True, False], (len(row), 1)), np.zeros((len(row), 2)))
        self.anchored[self._started] = self._developed(row, ends, self._started)
        tips = row.at(ends.at + _INSIDE)[:, 0]
        hosts = self.wall.parts_at(tips)
        for index in np.unique(hosts).tolist():
            cast, own = row.cast, np.flatnonzero(hosts == index)
            covered = np.zeros(len(own), dtype=bool)
            if index >= 0 and parts[index].role == "footing" and self.wall.site.reinforced(parts[index]):
                cast = cast._replace(
                    host=parts[index].id, cover=self.wall.site.designs[parts[index].id].cover or 0.0
                )
                room = cast.room(tips[own], row.way, row.plane.axes[2], row.of.diameter)
                rise = row.wanted[own, 0] - ends.at[own, 0] - _INSIDE
                covered = (room[:, 0] > 0) & (room[:, 1] + 2 * cast.cover > rise)
                self.exposed |= not covered.all()
            for chosen, host in ((own[covered], cast), (own[~covered], row.cast)):
                some = replace(row.only(chosen), cast=host)
                yield from some.bars(Ends(*(each[chosen] for each in ends)), "starter")

    def footings(self) -> Counter[str]:
        """How many bars are anchored in each."""
        parts = self.wall.cast.concrete.parts
        return Counter(
            parts[index].id for index in self._under[self._on_a_mat & (self.anchored > 0)].tolist()
        )

    def on_seat(self) -> Floats:
        """The anchored share of each bar whose foot is where the wall bears. An opening's head is not."""
        row, seat = self.row, self.wall.seat
        feet, lowest = (
            row.at(row.wanted)[:, 0],
            chords(row.plane.outline, (row.points - row.plane.origin) @ row.plane.axes[1]),
        )
        first = np.full(len(row), np.inf)
        np.minimum.at(first, lowest.line, lowest.start)
        own = (
            row.at_edge[:, 0]
            & (row.wanted[:, 0] < first + SLEEVE)
            & shapely.intersects_xy(seat, *feet[:, :2].T)
        )
        return np.minimum(self.anchored[own], max(self.wall.pull, 1.0))


def _evened(onward: Floats, room: Floats) -> Floats:
    """One length for the bars that lap upward and for their neighbours, where there is room for it."""
    most = onward.max(initial=0.0)
    return np.where((room >= most) & (onward > most / 2) | (room >= most) & (onward == 0), most, onward)
