"""Gravity loads on the finite-element model."""

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.fem.model import Loads
from analysis.idealise.analytical import Analytical
from analysis.idealise.members import BarMesh, PanelMesh
from analysis.loads.applied import CASES, Gravity, PieceLoads
from analysis.meshing.cells import Mesh

# Each case acts downward, then along x, then along y. Under its own load applied sideways, a storey's drift
# ratio equals its stability index, sum(P) drift / (V h), which the design of columns needs.
DOWN, ALONG_X, ALONG_Y = (slice(start * len(CASES), (start + 1) * len(CASES)) for start in range(3))
_DIRECTIONS = np.array([[0.0, 0.0, -1.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]])


def loads_on(analytical: Analytical, gravity: Gravity) -> Loads:
    model = analytical.model
    nodal, frame, shell = (
        np.zeros((count, len(CASES)))
        for count in (len(model.points), len(model.frames.nodes), len(model.shells.nodes))
    )
    for index, bar in analytical.bars.items():
        frame[analytical.elements[index]], nodal[analytical.nodes[index]] = _on_bar(bar, gravity.on[index])
    for index, panel in analytical.panels.items():
        shell[analytical.elements[index]], nodal[analytical.nodes[index]] = _on_panel(
            panel, gravity.on[index]
        )
    forces = _directed(nodal)
    loads = Loads(np.concatenate([forces, np.zeros_like(forces)], axis=2), _directed(frame), _directed(shell))
    return off_the_ties(analytical, loads)


def off_the_ties(analytical: Analytical, loads: Loads) -> Loads:
    """A tie hangs from its joints rather than bends, so its loads are moved to them, in place."""
    for index in analytical.ties:
        member, nodes, elements = analytical.bars[index], analytical.nodes[index], analytical.elements[index]
        held = np.unique(np.concatenate(list(member.at_joint.values())))
        if len(held) > 1:
            forces = np.hstack(
                [loads.nodal[:, nodes, :3], loads.frame[:, elements] * np.diff(member.stations)[:, None]]
            )
            places = np.concatenate([member.stations, member.middles])
            shares = np.array([np.interp(places, member.stations[held], row) for row in np.eye(len(held))])
            loads.nodal[:, nodes, :3], loads.frame[:, elements] = 0.0, 0.0
            loads.nodal[:, nodes.start + held, :3] = shares @ forces
    return loads


def _directed(sizes: Floats) -> Floats:
    return np.einsum("nc,dk->dcnk", sizes, _DIRECTIONS).reshape(len(_DIRECTIONS) * len(CASES), len(sizes), 3)


def _on_bar(member: BarMesh, loads: PieceLoads) -> tuple[Floats, Floats]:
    placed = loads.placed
    return np.outer(along_bar(member), loads.spread), at_bar_nodes(member, placed.points, placed.forces)


def _on_panel(member: PanelMesh, loads: PieceLoads) -> tuple[Floats, Floats]:
    mesh, placed = member.mesh, loads.placed
    forces = np.outer(mesh.areas / mesh.areas.sum(), loads.spread)
    for patch in loads.patches:
        shares = within(mesh, member.piece.panel.outline, patch.region)
        forces += np.outer(shares, patch.pressure * patch.region.area)
    return forces / mesh.areas[:, None], at_panel_nodes(member, placed.points, placed.forces)


def along_bar(member: BarMesh) -> Floats:
    """The load on each metre of each element, from a unit force spread along the bar."""
    lengths = np.diff(member.stations)
    drawn = np.diff(np.clip(member.stations, 0, member.axis.length))
    # A beam's weight is net of the columns that it runs into, so it belongs between their faces.
    clear = drawn if member.piece.upright else drawn * ~member.in_joint
    shares = clear if clear.sum() > 1e-6 else lengths
    return shares / shares.sum() / lengths


def at_bar_nodes(member: BarMesh, points: Floats, forces: Floats) -> Floats:
    count = len(member.stations)
    if not len(points):
        return np.zeros((count, forces.shape[1]))
    place = np.interp(member.axis.along(points), member.stations, np.arange(count))
    left = np.minimum(np.floor(place).astype(int), count - 2)
    nodal = np.zeros((count, forces.shape[1]))
    np.add.at(nodal, left, forces * (1 - (place - left))[:, None])
    np.add.at(nodal, left + 1, forces * (place - left)[:, None])
    return nodal


def at_panel_nodes(member: PanelMesh, points: Floats, forces: Floats) -> Floats:
    nodal = np.zeros((len(member.mesh.points), forces.shape[1]))
    if len(points):
        _, nodes, weights = member.mesh.locate(_in_plane(member, points))
        np.add.at(nodal, nodes, weights[..., None] * forces[:, None])
    return nodal


def _in_plane(member: PanelMesh, points: Floats) -> Floats:
    """Weight comes straight down onto a slab, and across onto a wall."""
    panel = member.piece.panel
    if abs(panel.axes[2, 2]) < 0.3:
        return panel.local(points)[:, :2]
    return (points[:, :2] - panel.origin[:2]) @ np.linalg.inv(panel.axes[:2, :2])


def within(mesh: Mesh, outline: shapely.Geometry, region: shapely.Geometry) -> Floats:
    """Each cell's share of a region of a panel."""
    areas = mesh.areas if region.area >= 0.999 * outline.area else mesh.areas_in(region)
    return areas / areas.sum() if areas.sum() > 1e-9 else mesh.areas / mesh.areas.sum()
