"""Handing what acts on each node of a structure to the nodes of its levels."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from analysis.arrays import Floats, Ints
from analysis.idealise.analytical import Analytical
from analysis.lateral.floors_levels import Floor
from analysis.lateral.uprights import is_slack
from analysis.repeats import kinds_of

REACH = 2.0  # m on plan; a floor further than this from a wall or column does not hold it
_EQUAL = 1e-3  # m; nodes this nearly as close share alike


@dataclass(frozen=True, eq=False)
class Shares:
    """Columns are the structure's own nodes. What no level takes goes to the ground."""

    to_nodes: list[csr_array]  # for each level, (all nodes, own nodes)

    @property
    def to_levels(self) -> csr_array:
        return csr_array(np.array([share.sum(axis=0) for share in self.to_nodes]))


def shares_of(
    analytical: Analytical, nodes: Ints, floors: Sequence[Floor], clear: Floats, firm: csr_array
) -> Shares:
    """By the lever rule, between the floors or the ground that lie above and below each node."""
    points = analytical.model.points
    homes = np.full(len(points), -1)
    for level, floor in enumerate(floors):
        homes[floor.nodes] = level
    on_floor, between = np.flatnonzero(homes[nodes] >= 0), np.flatnonzero(homes[nodes] < 0)
    first, spot = kinds_of(points[nodes[between], :2])
    targets = [nearest(points[nodes[between[first]], :2], points[:, :2], floor.nodes) for floor in floors]
    z, clear = points[nodes[between], 2], clear[nodes[between]]
    rise = np.array([(target.T @ points[:, 2])[spot] - z for target, _ in targets])
    near = np.array([distance[spot] <= REACH for _, distance in targets])
    up, down = np.where(near & (rise >= 0), rise, np.inf), np.where(near & (rise < 0), -rise, np.inf)
    over, under = up.min(axis=0), down.min(axis=0)
    grounded = clear < under
    under = np.minimum(under, clear.clip(0))
    upward = under / np.maximum(under + over, 1e-9)
    levels = np.arange(len(floors))[:, None]
    moved = (levels == up.argmin(axis=0)) * upward + (levels == down.argmin(axis=0)) * (
        1 - upward
    ) * ~grounded
    # What has no floor above or below it stays where it is, and counts with the level nearest in height.
    heights = np.array([floor.z for floor in floors])
    home = np.abs(heights[:, None] - 0.01 - z).argmin(axis=0)
    lever = under / np.maximum(under + (heights[home] - z).clip(0), 1e-9)
    kept = (levels == home) * lever * (np.isinf(over) & grounded)
    shares = []
    for level, (target, _) in enumerate(targets):
        own = on_floor[homes[nodes[on_floor]] == level]
        stays = np.append(np.ones(len(own)), kept[level])
        here = np.append(own, between)
        same = csr_array((stays, (nodes[here], here)), shape=(len(points), len(nodes)))
        away = csr_array((moved[level], (spot, between)), shape=(len(first), len(nodes)))
        shares.append(firm @ (target @ away + same))
    return Shares(shares)


def nearest(places: Floats, points: Floats, among: Ints) -> tuple[csr_array, Floats]:
    """(points, places): each place's shares among the nearest of some points; and how far those are."""
    distances, found = KDTree(points[among]).query(places, list(range(1, min(len(among), 8) + 1)))
    place, rank = np.nonzero(distances <= distances[:, :1] + _EQUAL)
    shares = 1 / np.bincount(place)[place]
    shape = len(points), len(places)
    return csr_array((shares, (among[found[place, rank]], place)), shape=shape), distances[:, 0]


def firm_shares(analytical: Analytical) -> csr_array:
    """(nodes, nodes): a beam or brace hands on to its joints, and a slack panel to its supports.

    Their own sideways bending is no part of a floor's movement.
    """
    points = analytical.model.points
    stays = np.ones(len(points))
    rows, columns, shares = [], [], []
    for index, bar in analytical.bars.items():
        if not bar.piece.upright:
            held = np.unique(np.concatenate([[0, len(bar.stations) - 1], *bar.at_joint.values()]))
            place = np.interp(bar.stations, bar.stations[held], np.arange(len(held)))
            before = np.minimum(place.astype(int), len(held) - 2)
            rows += [analytical.nodes[index].start + held[before + side] for side in (0, 1)]
            columns += [np.r_[analytical.nodes[index]]] * 2
            shares += [1 - (place - before), place - before]
            stays[analytical.nodes[index]] = 0
    for index, panel in analytical.panels.items():
        supports = [at for joint, at in panel.at_joint.items() if joint.bearing and joint.carried == index]
        if supports and is_slack(analytical, index):
            own = analytical.nodes[index]
            found = nearest(points[own], points[own], np.unique(np.concatenate(supports)))[0].tocoo()
            rows.append(own.start + found.row)
            columns.append(own.start + found.col)
            shares.append(found.data)
            stays[own] = 0
    every = np.arange(len(points))
    places = np.concatenate([every, *rows]), np.concatenate([every, *columns])
    return csr_array((np.concatenate([stays, *shares]), places), shape=(len(points), len(points)))
