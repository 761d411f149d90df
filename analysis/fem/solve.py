"""Static analysis of any number of load cases with one factorisation. docs/solver.md gives the method."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy.linalg import qr
from scipy.sparse import coo_array, csr_array

from analysis.arrays import Floats, Ints
from analysis.fem.assembly import assemble
from analysis.fem.constraints import constrain
from analysis.fem.mechanisms import MechanismError, find_mechanisms, probe
from analysis.fem.model import Loads, Model, Solution, Struts
from analysis.fem.recovery import Deflection, by_node, recovered
from analysis.fem.second_order import TOLERANCE, InstabilityError, scaled_drifts, sway_forces
from analysis.fem.sparse import in_batches
from analysis.fem.system import SHIFT, System, build_system
from analysis.fem.threads import one_thread

__all__ = ["InstabilityError", "MechanismError", "Solver", "solve"]

_EXACT = 1e-10  # the relative error at which refinement stops
_CLOSE = 1e-6  # likewise, where only displacements are wanted or P-delta sets the accuracy
_REPEATED = 1e-12  # a case this near to a combination of others is not solved for


class Solver:
    """Assembles, factorises and probes a model once.

    Solving raises MechanismError where the structure can move without strain, whether loaded or not.
    """

    @one_thread()
    def __init__(self, model: Model) -> None:
        self.model = model
        self._assembly = assemble(model)
        self._constraints = constrain(model)
        self._probe = probe(model, self._system)

    @cached_property
    def _system(self) -> System:
        return build_system(self._assembly, self._constraints, self.model.points)

    @one_thread()
    def solve(self, loads: Loads, struts: Struts | None = None, last: bool = False) -> Solution:
        """With struts the analysis is of second order, and raises InstabilityError if they buckle it.

        If it is the `last`, the factor makes room for the forces, and would have to be made again.
        """
        found = self._deflected(loads, struts)
        if last:
            del self._system
        return recovered(self.model, self._assembly, self._constraints, loads, found)

    @one_thread()
    def displacements(self, nodal: Floats) -> Floats:
        """First-order displacements under nodal loads, both (cases, nodes, 6)."""
        return by_node(self._system.basis @ self._unknowns(_by_freedom(nodal)))

    @one_thread()
    def influence(self, loads: csr_array, gauges: csr_array) -> Floats:
        """(cases, gauges): first-order displacements, summed with each gauge's weights.

        Each load case and each gauge is a row over all freedoms.
        """
        read, found = gauges @ self._system.basis, np.empty((loads.shape[0], gauges.shape[0]))
        for cases in in_batches(*loads.shape[::-1]):
            found[cases] = (read @ self._unknowns(loads[cases].T.toarray(order="C"))).T
        return found

    def resistance(self, displacements: csr_array) -> csr_array:
        """The nodal loads that the elements alone need for these displacements, both (cases, freedoms)."""
        return csr_array(self._assembly.resistance(displacements.T.tocsr()).T)

    def _unknowns(self, applied: Floats) -> Floats:
        return self._respond(self._scaled(applied), _CLOSE, lambda: applied)

    def _scaled(self, applied: Floats) -> Floats:
        if not np.isfinite(applied).all():
            raise ValueError("a load is not a finite number")
        return self._system.basis.T @ applied

    def _deflected(self, loads: Loads, struts: Struts | None) -> Deflection:
        basis, nodal_loads = self._system.basis, self._assembly.nodal_loads
        scaled = np.empty((basis.shape[1], len(loads.nodal)))
        for cases in in_batches(*scaled.shape):
            scaled[:, cases] = self._scaled(nodal_loads(loads.of(cases)))
        chosen, shares = _independent(scaled)
        for cases in in_batches(len(scaled), len(chosen)):
            scaled[:, cases] = scaled.take(chosen[cases], axis=1)
        scaled, pushes = scaled[:, : len(chosen)], csr_array((basis.shape[0], len(chosen)))
        if struts is not None and len(struts.nodes) and not self._probe.modes:
            pushes = self._sway(struts, scaled)
            added = coo_array(basis.T.tocsr() @ pushes)
            scaled[added.row, added.col] += added.data
        error = _EXACT if struts is None else _CLOSE
        unknowns = self._respond(scaled, error, lambda: nodal_loads(loads)[:, chosen] + pushes)
        return Deflection(basis, unknowns, pushes, shares)

    def _respond(self, scaled: Floats, error: float, applied: Callable[[], Floats]) -> Floats:
        """The unknowns, which may take the place of the scaled loads. `applied` gives those by freedom."""
        system, found = self._system, self._probe
        if found.free.any():
            return self._without_spin(applied(), scaled, system.respond(scaled, found.steps(_EXACT)))
        return system.respond(scaled, found.steps(error), in_place=True)

    def _sway(self, struts: Struts, scaled: Floats) -> csr_array:
        """(freedoms, cases): the loads that the struts add."""
        system, steps = self._system, self._probe.steps(TOLERANCE)
        on_freedoms = scaled_drifts(struts, len(self.model.points))
        drifts = on_freedoms @ system.basis

        def drifted(loads: Callable[[slice], Floats], count: int) -> Floats:
            found = np.empty((drifts.shape[0], count))
            for cases in in_batches(len(scaled), count):
                found[:, cases] = drifts @ system.respond(loads(cases), steps)
            return found

        first = drifted(lambda cases: scaled[:, cases], scaled.shape[1])
        forces = sway_forces(
            struts, first, lambda p: drifted(lambda cases: drifts.T @ p[:, cases], p.shape[1])
        )
        return on_freedoms.T.tocsr() @ csr_array(forces)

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


def _by_freedom(values: Floats) -> Floats:
    return values.reshape(len(values), 6 * values.shape[1]).T
