"""One finite-element model of the whole frame."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import TypeVar

import numpy as np

from analysis.arrays import Ints
from analysis.fem.model import Frames, Model, Shells
from analysis.idealise.members import BarMesh, PanelMesh, mesh_of_bar, mesh_of_panel
from analysis.idealise.stiffness import frames_of, shells_of
from analysis.idealise.ties import Links, Member, links_of
from analysis.idealise.webs import web_of
from analysis.load_path.pieces import Joint, by_piece
from analysis.load_path.structure import Structure
from analysis.meshing.mesh import mesh_panel
from analysis.model.options import Options
from analysis.repeats import once
from analysis.steel.framing import framing_of
from analysis.steel.framing_ends import Pin, pins_of

_CELLS = 15_000  # the mesh is coarsened, up to a metre, to stay near this many shell elements
_WALL_FACTOR = 1.5  # walls work mostly in their plane, where coarser elements serve
_Elements = TypeVar("_Elements", Frames, Shells)
_NO_FRAMES = Frames(
    np.empty((0, 2), int),
    np.empty((0, 3)),
    np.empty(0),
    np.empty(0),
    np.empty((0, 2)),
    np.empty((0, 2)),
    np.empty((0, 2, 3), bool),
)
_NO_SHELLS = Shells(np.empty((0, 4), int), np.empty((0, 3)), *[np.empty(0)] * 7)


@dataclass(frozen=True, eq=False)
class Analytical:
    model: Model
    bars: Mapping[int, BarMesh]  # by piece
    panels: Mapping[int, PanelMesh]
    nodes: Mapping[int, slice]
    elements: Mapping[int, slice]  # among the frames for a bar, among the shells for a panel
    joints: tuple[Joint, ...]
    links: Links
    size: float
    pins: tuple[Pin, ...] = ()  # of steel bars, other than those that the settings give
    ties: frozenset[int] = frozenset()  # the bars that take tension alone

    @property
    def owners(self) -> Ints:
        """The piece that each node belongs to."""
        return np.repeat(list(self.nodes), [nodes.stop - nodes.start for nodes in self.nodes.values()])


def idealise(
    structure: Structure, options: Options, restored: Collection[Joint] = (), clamped: Collection[Pin] = ()
) -> Analytical:
    """`restored` and `clamped` are to be made rigid although they would be hinges."""
    framing = framing_of(structure)
    pieces, frame = structure.pieces, structure.frame
    joints = tuple(joint for joint in structure.paths.joints if pieces[joint.carried].part.framed)
    around = by_piece(joints)
    flat = [piece for piece in frame if not piece.is_bar]
    area = sum(piece.panel.outline.area for piece in flat)
    size = options.mesh_size or float(np.clip(np.round(np.sqrt(area / _CELLS), 1), 0.5, 1.0))
    wall_size = options.mesh_size or _WALL_FACTOR * size
    mesher = once(mesh_panel)
    panels = {
        piece.index: mesh_of_panel(piece, around[piece.index], wall_size if piece.upright else size, mesher)
        for piece in flat
    }
    webs = {
        piece.index: web_of(
            piece,
            [
                (pieces[joint.carried], joint)
                for joint in around[piece.index]
                if joint.is_line and pieces[joint.carried].role == "slab"
            ],
        )
        for piece in frame
        if piece.role == "beam" and framing.uses.get(piece.index) != "chord"
    }
    bars = {
        piece.index: mesh_of_bar(piece, around[piece.index], pieces, webs, panels, size)
        for piece in frame
        if piece.is_bar
    }
    members: dict[int, Member] = {**bars, **panels}
    points = [member.points for member in members.values()]
    nodes = _slices(members, [len(own) for own in points])
    pins, pinned = tuple(pin for pin in pins_of(structure) if pin not in clamped), defaultdict(list)
    for pin in pins:
        pinned[pin.piece].append(pin)
    crossed = {index for pair in framing.crossed for line in pair for index in line.indices}
    frames = [
        frames_of(member, nodes[index].start, options, pinned[index], 0.5 if index in crossed else 1.0)
        for index, member in bars.items()
    ]
    shells = [
        shells_of(
            member,
            nodes[index].start,
            structure,
            options,
        )
        for index, member in panels.items()
    ]
    elements = _slices(bars, [len(own.nodes) for own in frames]) | _slices(
        panels, [len(own.nodes) for own in shells]
    )
    links = links_of(
        joints, members, {index: own.start for index, own in nodes.items()}, np.concatenate(points), restored
    )
    model = Model(
        np.concatenate(points),
        links.fixed,
        _joined(_NO_FRAMES, frames),
        _joined(_NO_SHELLS, shells),
        links.ties,
    )
    ties = frozenset(index for index, use in framing.uses.items() if use == "tie")
    return Analytical(model, bars, panels, nodes, elements, joints, links, size, pins, ties)


def _slices(keys: Collection[int], counts: Sequence[int]) -> dict[int, slice]:
    ends = np.cumsum(counts, dtype=int)
    return {
        key: slice(int(end - count), int(end)) for key, count, end in zip(keys, counts, ends, strict=True)
    }


def _joined(empty: _Elements, groups: Sequence[_Elements]) -> _Elements:
    columns = (
        np.concatenate([getattr(group, field.name) for group in (empty, *groups)]) for field in fields(empty)
    )
    return type(empty)(*columns)
