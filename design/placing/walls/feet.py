"""Whether the bars that cross the joint under a wall are those that its checks and its footing's rely on."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from design.members.wall.layouts import Boundary, Curtains, Post
from design.placing.frames.bases import dowels_of, stands_on
from design.placing.notes import Notes
from design.placing.rows import Row
from design.placing.site import Site
from design.placing.walls.curtains import TRIMMER
from design.placing.walls.joints import Jointed
from design.placing.walls.splices import Splice
from design.placing.walls.uprights import Upright
from design.results import BarSet

SLIGHT = 0.02  # of the bars' strength
_DOWELS = ("dowels", "column bearing")
SHARES = "share of the bars' strength needed ≤ share anchored"
_UNTIED = "its foot is pulled, and what it stands on is too thin or too narrow to anchor the bars"
_UNSTARTED = "some of its vertical bars have no starters, as no cast concrete lies under them"
_LOWERED = "it has no starters where it must first be taken down to its proposed footing"
_EXPOSED = "it stands so near the edge of its footing that its starters have only the wall's cover there"
_FEW_DOWELS = "a wall bears on it at a point, with less steel in its starters than in the dowels listed"


def place_verticals(
    notes: Notes, wall: Upright, rows: Sequence[Row], splices: Sequence[Splice], started: Counter[str]
) -> None:
    """Each curtain must anchor the share of its steel that the foot needs. What it has to spare may stand in
    for end bars, at half of their lever arm.

    `started` counts, by GlobalId, the area in mm2 of the bars that are anchored in each footing.
    """
    host, needed, had = wall.part.id, 0.0, 0.0
    lowered = any(
        foot.name == host and foot.at[2] > each.part.body.bounds[1, 2] + 0.05
        for each in wall.site.foundations.proposals
        for _, foot in each.feet
    )
    for row, splice in zip(rows, splices, strict=True):
        if not len(row if row.of.zone == TRIMMER else notes.check(row)):
            continue
        jointed = Jointed(wall, row, splice)
        notes.bars += jointed.bars
        started.update(
            {key: count * round(row.of.bar_area * 1e6) for key, count in jointed.footings().items()}
        )
        notes.remark(host, _EXPOSED, jointed.exposed)
        if len(anchored := jointed.on_seat()):
            notes.remark(host, _LOWERED if lowered else _UNSTARTED, not anchored.all())
            if row.of.zone == TRIMMER:
                continue
            anchored, layout = np.where(lowered & (anchored == 0), 1.0, anchored), row.of.layout
            pull = (layout.pull if isinstance(layout, Post) else wall.pull) - SLIGHT
            if isinstance(layout, Boundary):
                area = 2 * row.of.bar_area * (not layout.between)
            else:
                notes.fail(host, _UNTIED, SHARES, pull, anchored.mean())
                area, pull = row.of.bar_area, pull * _counted(wall, row.of)
            needed, had = needed + pull * area * len(anchored), had + area * anchored.sum()
    notes.fail(host, _UNTIED, "steel needed ≤ steel anchored", needed, had, "mm2")


def _counted(wall: Upright, bars: BarSet) -> float:
    """The share of these bars that the piers' checks count: they take the base mesh within a patch too."""
    if not isinstance(bars.layout, Curtains):
        return 1.0
    return min(
        each.layout.mesh.steel(1) for each in wall.laid(Curtains, "vertical")
    ) / bars.layout.mesh.steel(1)


def check_dowels(notes: Notes, site: Site, started: Mapping[str, Counter[str]]) -> None:
    """A wall's own starters stand for the dowels that a footing lists under it."""
    for key in (key for key, part in site.parts.items() if part.founding):
        listed = Counter[str]()
        for dowels in dowels_of(site, key):
            if (wall := stands_on(dowels)) in site.parts and wall and site.parts[wall].role == "wall":
                listed[wall] += dowels.count * round(dowels.bar_area * 1e6)
        share = min((started.get(wall, Counter())[key] / area for wall, area in listed.items()), default=1.0)
        if share < 1:
            use = max(
                (each.utilization for each in site.designs[key].checks if each.name in _DOWELS), default=0.0
            )
            (notes.short if share < use else notes.remark)(key, _FEW_DOWELS)
