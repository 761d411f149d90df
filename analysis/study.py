"""The stages of analysis in order: from a building to its load path, then to its forces."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.damage import incomplete, misread
from analysis.fem.threads import one_thread
from analysis.forces.review import solver_faults
from analysis.forces.solved import Forces
from analysis.idealise.analytical import Analytical, idealise
from analysis.idealise.settle import settle
from analysis.lateral.ductility import Ductility
from analysis.lateral.quake import Quake
from analysis.load_path.doubt import doubts, own_faults
from analysis.load_path.review import label, path_findings
from analysis.load_path.structure import Structure, derive_structure
from analysis.load_path.take_down import TakeDown, take_down
from analysis.loads.applied import Gravity
from analysis.loads.cases import Action
from analysis.loads.gravity import gravity_loads
from analysis.loads.landing import NOWHERE
from analysis.loads.live import gravity_record
from analysis.loads.site import SiteData, actions_on
from analysis.loads.totals import Weights, case_totals, weights_of
from analysis.model.building import Building
from analysis.model.findings import Finding
from analysis.model.options import Options
from analysis.response import Response, respond
from analysis.roles.review import role_findings

BALANCE = 1e-3  # reactions must match loads within this share
_UNBALANCED = Finding(
    "unbalanced", "error", "The reactions do not match the loads, so no result can be trusted."
)


@dataclass(frozen=True, eq=False)
class Study:
    building: Building
    options: Options
    structure: Structure
    gravity: Gravity
    take_down: TakeDown
    doubts: Mapping[int, str]  # why a piece's forces cannot be trusted
    forces: Forces | None = None  # of the gravity cases, to first order
    solver_findings: tuple[Finding, ...] = ()
    response: Response | None = None

    @cached_property
    def records(self) -> list[tuple[str, Action | Quake]]:
        """By action: whatever holds working, assumptions and findings."""
        found: list[tuple[str, Action | Quake]] = [
            ("gravity", gravity_record(self.structure, self.gravity, self.options))
        ]
        if self.response:
            found += self.response.actions.by_name.items()
            found += [("seismic", tower.quake) for tower in self.response.main_towers if tower.quake]
        return found

    @property
    def ductility(self) -> Ductility | None:
        """Of the heaviest structure."""
        return next((record.ductility for _, record in self.records if isinstance(record, Quake)), None)

    @property
    def weights(self) -> Weights:
        return weights_of(self.structure, self.gravity)

    @property
    def findings(self) -> list[Finding]:
        return [
            *self.building.findings,
            *role_findings(self.building.elements, self.structure.parts),
            *path_findings(self.structure),
            *self._adrift(),
            *self.solver_findings,
            *(finding for _, record in self.records for finding in record.findings),
            *([] if self.balanced else [_UNBALANCED]),
        ]

    def _adrift(self) -> Iterator[Finding]:
        for part in self.structure.parts:
            if lost := self.gravity.carriers.get(part.id, {}).get(NOWHERE, [0.0])[0]:
                message = (
                    f"No structure is near or beneath the {label(part)}: {lost / 1e3:.1f} kN is not analysed."
                )
                yield Finding(
                    "load_not_carried", "error" if part.role == "stair" else "warning", message, (part.id,)
                )

    @property
    def balanced(self) -> bool:
        applied, reacted = case_totals(self.structure, self.gravity, self.take_down, self.forces)
        if self.response:
            more = np.array([self.response.totals(name) for name in self.response.named[len(applied) :]])
            # Cases such as torsion add up to nothing, so their rounding is judged against the dead load.
            if np.abs(more.sum(axis=1)).max() > BALANCE * np.abs(more).max() + 1e-6 * abs(applied[0, 2]):
                return False
        error, size = np.linalg.norm([applied + reacted, applied], axis=2)
        return bool(np.all(error <= BALANCE * size + 1.0))


def trace(building: Building, options: Options) -> Study:
    """The structure, its loads and their take-down."""
    structure = derive_structure(building, options)
    return _taken_down(building, options, structure, gravity_loads(structure, options, building.spaces), {})


def model_of(study: Study) -> Analytical | None:
    return idealise(study.structure, study.options) if study.structure.frame else None


@one_thread()
def analyse(study: Study, model: Analytical | None, site: SiteData) -> Study:
    """The same study with finite-element forces, less any mechanism."""
    settled, forces, response = settle(study.structure, model, study.gravity, study.options), None, None
    if solved := settled.solved:
        forces = Forces(settled.structure, solved.analytical, solved.loads, solved.solution, study.options)
        actions = actions_on(study.building, settled.structure, study.gravity, study.options, site)
        response = respond(forces, solved.solver, actions, site, study.building.storeys)
    faults, findings = solver_faults(settled, forces)
    if response:
        faults, findings = response.doubts | faults, [*findings, *response.findings]
    if faults or settled.structure.unstable:
        study = _taken_down(study.building, study.options, settled.structure, study.gravity, faults)
    study = replace(study, forces=forces, solver_findings=tuple(findings), response=response)
    if not study.balanced:
        return replace(
            study, doubts=dict.fromkeys(study.take_down.loads, "the reactions do not match the loads")
        )
    return study


def _taken_down(
    building: Building, options: Options, structure: Structure, gravity: Gravity, faults: Mapping[int, str]
) -> Study:
    loads = take_down(structure.pieces, structure.paths, gravity)
    faults = {**faults, **incomplete(building, structure), **own_faults(structure)}
    doubtful = doubts(structure, gravity, loads, faults)
    return Study(building, options, structure, gravity, loads, misread(building, structure) | doubtful)
