"""Connections and supports, from the ties between nodes that the solver was given."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.geometry.mesh import unit
from analysis.idealise.analytical import Analytical
from analysis.load_path.pieces import Joint
from ifc_io.write.structural.view import Attachment, Connection, Member

_RIGID = np.ones(3, bool)
_SHORTEST = 0.001  # m; a shorter line is a point


@dataclass(eq=False)
class _Meeting:
    """The first attachment is that of the member on which it lies."""

    attachments: list[Attachment] = field(default_factory=list)
    fixed: Bools | None = None
    nodes: list[int] = field(default_factory=list)  # whose reactions it has


def connections_of(
    analytical: Analytical, members: Mapping[int, Member], reactions: Floats
) -> tuple[Connection, ...]:
    """`reactions` are (cases, nodes, 6)."""
    points, found = analytical.model.points, []
    for meeting in _Joiner(analytical, members).meetings():
        first, *others = meeting.attachments
        others.sort(key=lambda each: (each.member.key, each.place.round(3).tolist()))
        total = None
        if meeting.fixed is not None:
            forces, arms = reactions[:, meeting.nodes], points[meeting.nodes] - first.place.mean(axis=0)
            total = forces.sum(axis=1)
            total[:, 3:] += np.cross(arms, forces[..., :3]).sum(axis=1)
        # Named for its members and not its place, so that it keeps its GlobalId when one of them grows.
        key = f"{first.member.key}/{others[0].member.key if total is None else 'support'}"
        found.append(Connection(key, first.place, (first, *others), meeting.fixed, total))
    return tuple(sorted(found, key=lambda each: (each.key, each.place.round(2).tolist())))


class _Joiner:
    def __init__(self, analytical: Analytical, members: Mapping[int, Member]) -> None:
        self._analytical, self._members = analytical, members
        self._model, self._links, self._owners = analytical.model, analytical.links, analytical.owners
        self._lines: dict[tuple[int, ...], _Meeting] = {}
        self._points: dict[int, _Meeting] = {}
        self._leaders: dict[int, int] = {}

    def meetings(self) -> Iterator[_Meeting]:
        ties, joints = self._links.ties, self._analytical.joints
        for number, nodes in _grouped(self._links.support_joint).items():
            self._support(joints[number], nodes)
        at_points = []
        for number, rows in _grouped(self._links.tie_joint).items():
            joint, held = joints[number], ties.held[rows[0]]
            ends = [self._ends(joint, index) for index in (joint.carried, joint.carrier)]
            if all(map(self._is_line, ends)):
                self._line(ends[1]).attachments.append(self._attachment(ends[0], held))
            else:
                row = rows[len(rows) // 2]
                at_points.append((int(ties.node[row]), int(ties.masters[row, 0]), held))
        self._tie(at_points)
        yield from self._lines.values()
        yield from (each for each in self._points.values() if each.nodes or len(each.attachments) > 1)

    def _support(self, joint: Joint, nodes: list[int]) -> None:
        ends = self._ends(joint, joint.carried)
        meeting = self._line(ends) if self._is_line(ends) else self._point(nodes[0])
        meeting.nodes += nodes
        meeting.fixed = np.asarray(self._model.fixed[meeting.nodes].all(axis=0))

    def _tie(self, ties: list[tuple[int, int, Floats]]) -> None:
        """Nodes that are rigidly tied are one connection. It lies where their leader does."""
        loose = []
        for node, master, held in ties:
            free = node not in self._leaders and node not in self._points and self._root(master) != node
            if free and np.trace(held) > 2.5:
                self._leaders[node] = master
            else:
                loose.append((node, master, held))
        for node in self._leaders:
            self._point(self._root(node)).attachments.append(self._attachment([node]))
        for node, master, held in loose:
            if self._root(node) != self._root(master):
                self._point(self._root(master)).attachments.append(self._attachment([node], held))

    def _root(self, node: int) -> int:
        while node in self._leaders:
            node = self._leaders[node]
        return node

    def _point(self, node: int) -> _Meeting:
        if node not in self._points:
            self._points[node] = _Meeting([self._attachment([node])])
        return self._points[node]

    def _line(self, ends: list[int]) -> _Meeting:
        if (key := tuple(sorted(ends))) not in self._lines:
            self._lines[key] = _Meeting([self._attachment(ends)])
        return self._lines[key]

    def _ends(self, joint: Joint, index: int) -> list[int]:
        mesh = self._analytical.bars.get(index) or self._analytical.panels[index]
        nodes = (mesh.at_joint[joint][[0, -1]] + self._analytical.nodes[index].start).tolist()
        return sorted(nodes, key=lambda node: self._model.points[node].round(2).tolist())

    def _is_line(self, ends: list[int]) -> bool:
        return bool(np.linalg.norm(self._model.points[ends[0]] - self._model.points[ends[1]]) > _SHORTEST)

    def _attachment(self, nodes: list[int], held: Floats | None = None) -> Attachment:
        """`held` projects onto the rotations that a tie passes on."""
        index, place = int(self._owners[nodes[0]]), self._model.points[nodes]
        member, tied = self._members[index], np.eye(3) if held is None else held
        if index in self._analytical.bars:
            axes = member.shape.axes
            kept = np.diag(axes @ tied @ axes.T) > 0.5
            return Attachment(member, place, kept & ~self._released(index, nodes))
        if np.trace(tied) > 2.5:
            return Attachment(member, place, _RIGID)
        along = np.eye(3) - tied
        along = unit(along[np.diag(along).argmax()])
        axes = across(along) if np.trace(tied) > 1.5 else np.eye(3)
        return Attachment(member, place, np.diag(axes @ tied @ axes.T) > 0.5, axes)

    def _released(self, index: int, nodes: list[int]) -> Bools:
        """In the elements on either side of a bar's node."""
        if len(nodes) > 1:
            return ~_RIGID
        frames, own = self._model.frames, self._analytical.elements[index]
        return np.asarray(frames.releases[own][frames.nodes[own] == nodes[0]].any(axis=0))


def across(along: Floats) -> Floats:
    """Axes with this x, and z as near to upwards as it can be."""
    side = np.cross((0.0, 0.0, 1.0) if abs(along[2]) < 0.999 else (1.0, 0.0, 0.0), along)
    side /= np.linalg.norm(side)
    return np.array([along, side, np.cross(along, side)])


def _grouped(labels: Ints) -> dict[int, list[int]]:
    """The places of each label that is not negative, in the order in which they first come."""
    found = defaultdict(list)
    places = np.flatnonzero(labels >= 0)
    for place, label in zip(places.tolist(), labels[places].tolist(), strict=True):
        found[label].append(place)
    return found
