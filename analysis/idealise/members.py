"""Each piece's own nodes and elements. Pieces share no nodes: ties join them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.geometry.shapes import Bar
from analysis.idealise.webs import Web
from analysis.load_path.pieces import GROUND, Joint, Piece
from analysis.load_path.places import PARALLEL
from analysis.meshing.mesh import Mesh, mesh_panel
from analysis.meshing.planar import count_off
from analysis.repeats import in_order

_SHORTEST = 0.04  # m; stations closer than this are one


@dataclass(frozen=True, eq=False)
class PanelMesh:
    piece: Piece
    mesh: Mesh
    at_joint: dict[Joint, Ints]  # its nodes at each joint, in order along a line

    @property
    def points(self) -> Floats:
        return self.piece.panel.at(self.mesh.points)

    def points_at(self, joint: Joint) -> Floats:
        return self.piece.panel.at(self.mesh.points[self.at_joint[joint]])

    @property
    def corners(self) -> Floats:
        """(cells, 4, 2) in the panel's axes; a triangle repeats its last."""
        cells = self.mesh.cells
        return self.mesh.points[np.where(cells >= 0, cells, cells[:, 2:3])]


@dataclass(frozen=True, eq=False)
class BarMesh:
    piece: Piece
    axis: Bar  # as modelled: a beam lies in its slab's mid-plane
    web: Web | None
    stations: Floats  # along the axis; they run past the ends to the centres of the supports
    in_joint: Bools  # for each element: it lies within a member that this one meets
    at_joint: dict[Joint, Ints]

    @property
    def points(self) -> Floats:
        return self.axis.at(self.stations)

    @property
    def middles(self) -> Floats:
        return (self.stations[1:] + self.stations[:-1]) / 2


def mesh_of_panel(
    piece: Piece, joints: Sequence[Joint], size: float, mesher: Callable[..., Mesh] = mesh_panel
) -> PanelMesh:
    panel = piece.panel
    lines, segments = _in_plane(piece, [joint for joint in joints if joint.is_line], 2)
    spots, points = _in_plane(piece, [joint for joint in joints if not joint.is_line], 1)
    mesh = mesher(panel.outline, size, segments, points[:, 0])
    nodes = dict(zip([*lines, *spots], [*mesh.on_line, *mesh.at_point[:, None]], strict=True))
    return PanelMesh(piece, mesh, {j: nodes[j] for j in sorted(joints, key=lambda joint: not joint.is_line)})


def _in_plane(piece: Piece, joints: Sequence[Joint], ends: int) -> tuple[list[Joint], Floats]:
    """The joints in the order of their places, and those places (joints, ends, 2) in the panel's axes."""
    places = piece.panel.local(np.reshape([joint.on(piece.index) for joint in joints], (-1, ends, 3)))[
        ..., :2
    ]
    order = in_order(places)
    return [joints[n] for n in order], places[order]


def mesh_of_bar(
    piece: Piece,
    joints: Sequence[Joint],
    pieces: Sequence[Piece],
    webs: dict[int, Web],
    panels: dict[int, PanelMesh],
    size: float,
) -> BarMesh:
    web = webs.get(piece.index)
    lift = web.lift if web else np.zeros(3)
    axis = replace(piece.bar, start=piece.bar.start + lift, end=piece.bar.end + lift)
    places = {joint: _stations_at(piece, joint, webs) for joint in joints}
    _meet_at_floors(piece, places, pieces)
    zones = [zone for joint in joints if (zone := _zone(piece, joint, places[joint], pieces))]
    spots = [float(at[0]) for at in places.values() if len(at) == 1]
    first, last = _extent(piece, spots, zones)
    followers = [
        axis.along(panels[joint.carried].points_at(joint))
        for joint in joints
        if joint.is_line and joint.carried in panels
    ]
    stations = np.array([first, last])
    for candidates, apart in (
        (np.array(spots), _SHORTEST),
        (np.ravel(zones), _SHORTEST),
        *((nodes, 2 * _SHORTEST) for nodes in followers),
    ):
        stations = _with(stations, np.clip(candidates, first, last), apart)
    stations = _filled(stations, piece.bar.length / 4 if piece.upright else min(size, piece.bar.length / 8))
    middles = (stations[1:] + stations[:-1]) / 2
    in_joint = np.zeros(len(middles), dtype=bool)
    for low, high in zones:
        in_joint |= (middles > low) & (middles < high)
    return BarMesh(
        piece, axis, web, stations, in_joint, {joint: _nodes(stations, at) for joint, at in places.items()}
    )


def _stations_at(piece: Piece, joint: Joint, webs: dict[int, Web]) -> Floats:
    other = webs.get(joint.other(piece.index))
    # A column runs up to the level at which its beams are modelled.
    shift = other.lift if other and piece.upright and not joint.is_line else 0.0
    return np.sort(piece.bar.along(joint.on(piece.index) + shift))


def _meet_at_floors(piece: Piece, places: dict[Joint, Floats], pieces: Sequence[Piece]) -> None:
    """Where a floor lies between two columns, they meet in its mid-plane rather than at its soffit."""
    top = max((float(at[-1]) for at in places.values()), default=0.0)
    for joint in places:
        if piece.upright and joint.carrier == piece.index and joint.bearing and pieces[joint.carried].upright:
            places[joint] = places[joint] if joint.is_line else np.array([max(top, float(places[joint][0]))])


def _zone(piece: Piece, joint: Joint, at: Floats, pieces: Sequence[Piece]) -> tuple[float, float] | None:
    """The stretch of a bar that lies inside a concrete member which it meets."""
    index = joint.other(piece.index)
    if index == GROUND or joint.is_line or not (piece.part.concrete and pieces[index].part.concrete):
        return None
    other = pieces[index]
    planted = other.upright and joint.bearing and joint.carrier == piece.index
    if other.part.founding or other.upright == piece.upright or planted:
        return None
    if other.is_bar and abs(other.bar.axes[0] @ piece.bar.axes[0]) > PARALLEL:
        return None
    centre, half = float(piece.bar.along(joint.on(index))[0]), other.half(piece.bar.axes[0])
    return min(centre - half, float(at[0])), max(centre + half, float(at[0]))


def _extent(
    piece: Piece, spots: Sequence[float], zones: Sequence[tuple[float, float]]
) -> tuple[float, float]:
    """A bar runs on to its joints' centres, and a stub that only fills a joint is left off."""
    first, last = min([0.0, *spots]), max([piece.bar.length, *spots])
    if spots:
        inner = min(spots), max(spots)
        if inner[0] < _SHORTEST or any(low - 0.01 <= first and inner[0] <= high for low, high in zones):
            first = inner[0]
        if inner[1] > last - _SHORTEST or any(low <= inner[1] and last <= high + 0.01 for low, high in zones):
            last = inner[1]
    if last - first < _SHORTEST:
        return min([0.0, *spots]), max([piece.bar.length, _SHORTEST, *spots])
    return first, last


def _with(stations: Floats, candidates: Floats, apart: float) -> Floats:
    taken = stations.tolist()
    for candidate in sorted(candidates.tolist()):
        if all(abs(station - candidate) >= apart for station in taken):
            taken.append(candidate)
    return np.sort(taken)


def _filled(stations: Floats, longest: float) -> Floats:
    lengths = np.diff(stations)
    counts = np.ceil(lengths / max(longest, 0.2) - 0.25).clip(1).astype(int)
    gap, place = count_off(counts)
    return np.append(stations[gap] + place * (lengths / counts)[gap], stations[-1])


def _nodes(stations: Floats, at: Floats) -> Ints:
    ends = np.abs(stations[:, None] - at).argmin(axis=0)
    return np.arange(ends[0], ends[-1] + 1)
