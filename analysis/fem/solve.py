"""Static analysis of any number of load cases with one factorisation. docs/solver.md gives the method."""

import numpy as np
from scipy.linalg import qr
from scipy.sparse import csr_array

from analysis.arrays import Floats, Ints
from analysis.fem.assembly import assemble
from analysis.fem.constraints import constrain
from analysis.fem.mechanisms import MechanismError, find_mechanisms, probe
from analysis.fem.model import Loads, Model, Solution, Struts
from analysis.fem.second_order import TOLERANCE, InstabilityError, scaled_drifts, sway_forces
from analysis.fem.sparse import cross_matrix, in_batches
from analysis.fem.system import SHIFT, build_system

__all__ = ["InstabilityError", "MechanismError", "Solver", "solve"]

_EXACT = 1e-10  # the relative error at which refinement stops
_CLOSE = 1e-6  # likewise, where only displacements are wanted or P-delta sets the accuracy
_REPEATED = 1e-12  # a case this near to a combination of others is not solved for


class Solver:
    """Assembles, factorises and probes a model once.

    Solving raises MechanismError where the structure can move without strain, whether loaded or not.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self._assembly = assemble(model)
        self._constraints = constrain(model)
        self._system = build_system(self._assembly, self._constraints, model.points)
        self._probe = probe(model, self._system)

    def solve(self, loads: Loads, struts: Struts | None = None) -> Solution:
        """With struts the analysis is of second order, and raises InstabilityError if they buckle it."""
        applied = np.empty((6 * len(self.model.points), len(loads.nodal)))
        for cases in in_batches(len(loads.nodal)):
            applied[:, cases] = self._assembly.nodal_loads(loads.of(cases))
        total = _resultant(self.model.points, applied)
        unknowns, shares = self._respond(applied, struts, _EXACT if struts is None else _CLOSE)
        return self._recovered(loads, total, applied, unknowns, shares)

    def displacements(self, nodal: Floats) -> Floats:
        """First-order displacements under nodal loads, both (cases, nodes, 6)."""
        return _by_node(self._system.basis @ self._unknowns(_by_freedom(nodal)))

    def influence(self, loads: csr_array, gauges: csr_array) -> Floats:
        """(cases, gauges): first-order displacements, summed with each gauge's weights.

        Each load case and each gauge is a row over all freedoms.
        """
        read, found = gauges @ self._system.basis, np.empty((loads.shape[0], gauges.shape[0]))
        for cases in in_batches(loads.shape[0]):
            found[cases] = (read @ self._unknowns(loads[cases].T.toarray(order="C"))).T
        return found

    def resistance(self, displacements: csr_array) -> csr_array:
        """The nodal loads that the elements alone need for these displacements, both (cases, freedoms)."""
        return csr_array(self._assembly.resistance(displacements.T.tocsr()).T)

    def _unknowns(self, applied: Floats) -> Floats:
        return self._refined(applied, self._scaled(applied), _CLOSE)

    def _scaled(self, applied: Floats) -> Floats:
        if not np.isfinite(applied).all():
            raise ValueError("a load is not a finite number")
        return self._system.basis.T @ applied

    def _respond(self, applied: Floats, struts: Struts | None, error: float) -> tuple[Floats, Floats]:
        """The unknowns of the independent cases, and their shares in all. The struts add to `applied`."""
        scaled = self._scaled(applied)
        chosen, shares = _independent(scaled)
        scaled = scaled.take(chosen, axis=1)
        if struts is not None and len(struts.nodes) and not self._probe.modes:
            self._sway(struts, applied, scaled, shares)
        own = applied.take(chosen, axis=1) if self._probe.free.any() else applied
        return self._refined(own, scaled, error), shares

    def _refined(self, applied: Floats, scaled: Floats, error: float) -> Floats:
        if not self._probe.free.any():
            return self._system.respond(scaled, self._probe.steps(error))
        return self._without_spin(applied, scaled, self._system.respond(scaled, self._probe.steps(_EXACT)))

    def _sway(self, struts: Struts, applied: Floats, scaled: Floats, shares: Floats) -> None:
        """Adds the struts' forces to the loads of all cases, and to the scaled ones of those solved."""
        system, steps = self._system, self._probe.steps(TOLERANCE)
        on_freedoms = scaled_drifts(struts, len(self.model.points))
        drifts = on_freedoms @ system.basis
        first = drifts @ system.respond(scaled, steps)
        forces = sway_forces(struts, first, lambda p: drifts @ system.respond(drifts.T @ p, steps))
        for loads, pushes, amounts in ((applied, on_freedoms, forces @ shares), (scaled, drifts, forces)):
            pushed = np.unique(pushes.indices)
            loads[pushed] += pushes[:, pushed].T @ amounts

    def _recovered(
        self, loads: Loads, total: Floats, applied: Floats, unknowns: Floats, shares: Floats
    ) -> Solution:
        """A few cases at a time. Their displacements take the place of `applied`."""
        assembly, constraints, model = self._assembly, self._constraints, self.model
        reactions, count = np.zeros(applied.shape), applied.shape[1]
        in_frames = _cases_last(count, len(model.frames.nodes), 3, 6)
        in_shells = _cases_last(count, len(model.shells.nodes), 8)
        in_ties = _cases_last(count, len(model.ties.node), 6)
        for cases in in_batches(count):
            moved = self._system.basis @ (unknowns @ shares[:, cases])
            unbalanced = assembly.resistance(moved)
            unbalanced -= applied[:, cases]
            reactions[constraints.fixed, cases], in_ties[cases] = constraints.forces(unbalanced)
            in_frames[cases] = assembly.frames.forces(moved, loads.frame[cases])
            in_shells[cases] = assembly.shells.forces(moved)
            applied[:, cases] = moved
        reacted = _resultant(model.points, reactions)
        found = _by_node(applied), _by_node(reactions), total, reacted, in_frames, in_shells, in_ties
        return Solution(*found, unknowns=len(unknowns))

    def _without_spin(self, applied: Floats, scaled: Floats, unknowns: Floats) -> Floats:
        system, found = self._system, self._probe
        unresisted = scaled - system.resistance(unknowns)
        if modes := find_mechanisms(self.model, system, found, applied, unresisted):
            raise MechanismError(modes)
        # Rounded coordinates leave a trace of load on idle freedoms, which would spin them far.
        trace = unresisted * found.free[:, None]
        spun = np.linalg.norm(trace, axis=0) > 0.01 * SHIFT * np.linalg.norm(unknowns, axis=0)
        unknowns[:, spun] = system.respond((scaled - trace)[:, spun], found.steps(_EXACT))
        return unknowns


def solve(model: Model, loads: Loads) -> Solution:
    return Solver(model).solve(loads)


def _independent(loads: Floats) -> tuple[Ints, Floats]:
    """The cases that must be solved, and the shares (those, all) in which they make up every case."""
    products = loads.T @ loads
    sizes = np.sqrt(products.diagonal())
    loaded = np.flatnonzero(sizes)
    cosines = products[np.ix_(loaded, loaded)] / np.outer(sizes[loaded], sizes[loaded])
    triangle, order = qr(cosines, mode="r", pivoting=True)
    kept = np.sort(order[np.abs(triangle.diagonal()) > 1e-6])
    shares = np.zeros_like(products)
    fitted = np.linalg.solve(cosines[np.ix_(kept, kept)], cosines[kept])
    shares[np.ix_(loaded[kept], loaded)] = fitted * sizes[loaded] / sizes[loaded[kept], None]
    others = np.delete(loaded, kept)
    missed = np.linalg.norm(loads[:, others] - loads @ shares[:, others], axis=0) > _REPEATED * sizes[others]
    chosen = np.union1d(loaded[kept], others[missed])
    shares[:, chosen] = np.eye(len(shares))[:, chosen]
    return chosen, shares[chosen]


def _cases_last(cases: int, *shape: int) -> Floats:
    """An empty array (cases, *shape) in which the cases of one element lie side by side in memory."""
    return np.moveaxis(np.empty((*shape, cases)), -1, 0)


def _by_node(values: Floats) -> Floats:
    return values.T.reshape(values.shape[1], len(values) // 6, 6)


def _by_freedom(values: Floats) -> Floats:
    return values.reshape(len(values), 6 * values.shape[1]).T


def _resultant(points: Floats, actions: Floats) -> Floats:
    """(cases, 6), of actions (freedoms, cases)."""
    arms = np.tile(np.eye(6), (len(points), 1, 1))
    arms[:, :3, 3:] = -cross_matrix(points)
    return actions.T @ arms.reshape(-1, 6)
