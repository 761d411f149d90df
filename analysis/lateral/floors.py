"""The finite-element model, reduced to the floors of each structure that stands by itself.

A floor keeps its real stiffness in plan. Its loads are spread as its mass is, and its movement is the
mean, weighted by mass, that does work on them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import connected_components

from analysis.arrays import Floats, Ints
from analysis.fem.solve import Solver
from analysis.fem.sparse import gather
from analysis.idealise.analytical import Analytical
from analysis.lateral.floors_body import Body, body_of
from analysis.lateral.floors_levels import Floor
from analysis.lateral.floors_shares import firm_shares
from analysis.lateral.stick import Level, Stick
from analysis.lateral.uprights import upright_of
from analysis.load_path.pieces import Piece
from analysis.load_path.soil import hull
from analysis.load_path.structure import Structure
from analysis.loads.place import Place
from analysis.model.building import Storey

_STIFFEST = 1e-10  # of the softest mode's flexibility; a floor that sits on its supports has none
_RIGID = 1e-12  # s², likewise, where every floor does
_NAMED = 1.0  # m; a storey this near to a level names it
_SEAM = 0.25  # m; slots up to twice this between slabs are walls or beams, not openings
_DECKED = 0.25  # of a level's hull; smaller slabs are not its plan


@dataclass(frozen=True, eq=False)
class Block:
    """One structure that stands by itself. Vectors are over the stick's freedoms, in the building's axes."""

    stick: Stick
    _patterns: csr_array  # (the stick's freedoms, the model's): unit loads
    _sums: csr_array  # likewise: the lever rule

    def loads(self, vectors: Floats) -> Floats:
        """(k, freedoms) to nodal loads (k, nodes, 6) in the model's axes, spread as each floor's mass is."""
        return (vectors @ self._patterns).reshape(len(vectors), self._patterns.shape[1] // 6, 6)

    def resultants(self, nodal: Floats) -> Floats:
        """(k, nodes, 6) to (k, freedoms). Loads between levels go by the lever rule, some to the ground."""
        return _times(self._sums, nodal)

    def movements(self, displacements: Floats) -> Floats:
        """(k, nodes, 6) to (k, freedoms)."""
        return _times(self._patterns, displacements)


@dataclass(frozen=True, eq=False)
class _Response:
    """Of one body, to its unit loads."""

    flexibility: Floats  # (freedoms, freedoms)
    shears: Floats  # (freedoms, 2 cuts)
    swayed: Floats  # (2, own nodes, 2): under its own mass pushed along x, then along y


def blocks_of(
    structure: Structure,
    analytical: Analytical,
    solver: Solver,
    place: Place,
    storeys: Sequence[Storey],
    seismic: Floats,
    service: Floats,
) -> tuple[Block, ...]:
    """The heaviest first. `seismic` and `service` are the nodes' weights.

    What lies flat on its foundations cannot sway, and is in no block.
    """
    firm = firm_shares(analytical)
    found = (
        body_of(structure, analytical, pieces, place.axes, firm, seismic, service)
        for pieces in _connected(structure, analytical)
    )
    bodies = sorted((body for body in found if body), key=lambda body: -round(body.masses.sum(), 1))
    return tuple(
        Block(_stick(structure, place, storeys, body, response), body.patterns, body.sums)
        for body, response in zip(bodies, _responses(solver, bodies, place.axes), strict=True)
    )


def _times(matrix: csr_array, nodal: Floats) -> Floats:
    return (matrix @ nodal.reshape(len(nodal), matrix.shape[1]).T).T


def _connected(structure: Structure, analytical: Analytical) -> list[list[Piece]]:
    ties, owners, count = analytical.model.ties, analytical.owners, len(structure.pieces)
    links = csr_array(
        (np.ones(len(ties.node)), (owners[ties.node], owners[ties.masters[:, 0]])), (count, count)
    )
    labels = connected_components(links, directed=False)[1]
    groups: dict[int, list[Piece]] = {}
    for index in sorted(analytical.nodes):
        groups.setdefault(labels[index], []).append(structure.pieces[index])
    return list(groups.values())


def _responses(solver: Solver, bodies: Sequence[Body], axes: Floats) -> list[_Response]:
    """Bodies do not touch, so one case serves the same freedom of them all."""
    if not bodies:
        return []
    counts = [body.patterns.shape[0] for body in bodies]
    patterns = vstack([body.patterns for body in bodies], format="csr")
    loads = gather(np.concatenate([np.arange(count) for count in counts]), max(counts)) @ patterns
    sections = solver.resistance(vstack([body.sections for body in bodies], format="csr"))
    ends = np.cumsum(counts + [body.sections.shape[0] for body in bodies])
    read = np.split(solver.influence(loads, vstack([patterns, sections], format="csr")), ends[:-1], axis=1)
    pushes = np.hstack([_pushes(body) for body in bodies]) @ patterns
    swayed = solver.displacements(pushes.reshape(2, -1, 6))
    return [
        _Response(own[: own.shape[1]], shears[: own.shape[1]], swayed[:, body.nodes, :2] @ axes.T)
        for body, own, shears in zip(bodies, read, read[len(bodies) :], strict=False)
    ]


def _pushes(body: Body) -> Floats:
    """(2, freedoms): the body's own mass, pushed along x, then along y."""
    return np.kron(body.masses, np.eye(3)[:2]).astype(float)


def _stick(
    structure: Structure, place: Place, storeys: Sequence[Storey], body: Body, response: _Response
) -> Stick:
    flexibility = _definite(response.flexibility, np.column_stack([body.masses, body.masses, body.inertias]))
    shears = iter(response.shears.reshape(len(flexibility), -1, 2).swapaxes(0, 1))
    distortions = _distortions(body, flexibility, response.swayed)
    levels = tuple(
        Level(
            name=_name(floor, body.floors, storeys),
            z=floor.z,
            mass=float(body.masses[n]),
            inertia=float(body.inertias[n]),
            centre=body.centres[n],
            plan=place.turned(_plan(floor)),
            weight=float(body.weights[n]),
            uprights=tuple(upright_of(structure, cut, place.axes, next(shears)) for cut in body.cuts[n]),
            distortion=distortions[n],
        )
        for n, floor in enumerate(body.floors)
    )
    pieces = frozenset(piece.index for piece in body.pieces)
    return Stick(body.foot, place.ground(hull(body.pieces)), levels, flexibility, pieces)


def _definite(flexibility: Floats, masses: Floats) -> Floats:
    """Symmetric, and with no mode so stiff that round-off could make it negative."""
    scale = np.outer(*[np.sqrt(masses.ravel())] * 2)
    scaled = (flexibility + flexibility.T) / 2 * scale
    values, modes = np.linalg.eigh(scaled)
    added = (modes * (max(_STIFFEST * values[-1], _RIGID) - values).clip(0)) @ modes.T
    return (scaled + (added + added.T) / 2) / scale


def _distortions(body: Body, flexibility: Floats, swayed: Floats) -> list[float]:
    means = (_pushes(body) @ flexibility).reshape(2, -1, 3)
    drifts = np.abs(np.diff(means[[0, 1], :, [0, 1]], axis=1, prepend=0.0))
    distortions = []
    for level, floor in enumerate(body.floors):
        own = _carriers(body, level, floor)
        arms = body.plan[own] - body.centres[level]
        rigid = means[[0, 1], level, [0, 1], None] + means[:, level, 2:] * [-arms[:, 1], arms[:, 0]]
        bending = np.abs([swayed[0, own, 0], swayed[1, own, 1]] - rigid).max(axis=1, initial=0.0)
        distortions.append(float((bending / np.maximum(drifts[:, level], 1e-15)).max()))
    return distortions


def _carriers(body: Body, level: int, floor: Floor) -> Ints:
    """Where the floor's own loaded nodes come among the body's."""
    return np.searchsorted(body.nodes, np.intersect1d(body.patterns[[3 * level]].indices // 6, floor.nodes))


def _name(floor: Floor, floors: Sequence[Floor], storeys: Sequence[Storey]) -> str:
    """That of the storey nearest to it, unless another level would take the same name."""

    def nearest(z: float) -> str | None:
        near = [(round(abs(s.z - z), 3), s.name) for s in storeys if s.z is not None and s.name]
        return min(near)[1] if near and min(near)[0] < _NAMED else None

    name = nearest(floor.seed)
    if name is None or any(other is not floor and nearest(other.seed) == name for other in floors):
        return f"Level {floor.z:+.1f}"
    return name


def _plan(floor: Floor) -> shapely.Geometry:
    pieces = [member.piece for member in floor.members]
    slabs = [piece.plan for piece in pieces if piece.role == "slab"]
    grown = (
        shapely.union_all(shapely.buffer(slabs, _SEAM, join_style="mitre")) if slabs else shapely.Polygon()
    )
    deck, whole = grown.buffer(-_SEAM, join_style="mitre"), hull(pieces)
    return deck if deck.area >= _DECKED * whole.area else whole
