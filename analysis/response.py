"""The second-order analysis of every load case, and the combinations that design takes from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.arrays import Floats
from analysis.fem.model import Loads, Solution
from analysis.fem.solve import Solver
from analysis.forces.member_cases import MemberCases
from analysis.forces.solved import Forces
from analysis.idealise.cases import case_loads, lumped, no_loads, off_the_model, stacked, summed
from analysis.idealise.loading import ALONG_X, ALONG_Y, DOWN
from analysis.lateral.directions import SEISMIC, SEISMIC_TORSION, shakings
from analysis.lateral.floors import Block, blocks_of
from analysis.lateral.quake import Quake, quake
from analysis.lateral.storeys import StoreyRow, storey_table
from analysis.lateral.sway import struts_of, swayed
from analysis.load_path.review import ids
from analysis.loads.applied import CASES
from analysis.loads.cases import Action, Case, Variant
from analysis.loads.combination import REDUCTION, Combinations
from analysis.loads.rules import IMPERFECTIONS, Present, combinations_of
from analysis.loads.site import Actions, SiteData
from analysis.model.building import Storey
from analysis.model.findings import Finding
from analysis.steel.framing import framing_of
from analysis.steel.framing_ties import Taut, tautened

WINDS = ("wind_x", "wind_y", "wind_x_neg", "wind_y_neg")
_MINOR = 0.02  # of the heaviest structure


@dataclass(frozen=True, eq=False)
class Tower:
    """One structure that stands by itself."""

    block: Block
    quake: Quake | None
    storeys: tuple[StoreyRow, ...] = ()


@dataclass(frozen=True, eq=False)
class Response:
    site: SiteData
    actions: Actions
    named: tuple[str, ...]  # the solved cases; those of the modes follow
    forces: Forces
    towers: tuple[Tower, ...]  # none without wind or earthquake
    combinations: Combinations
    unstable: Mapping[int, str]  # pieces whose second-order forces could not be found

    @cached_property
    def _cases(self) -> dict[str, Case]:
        return {case.name: case for case in _cases_of(self.actions)}

    def totals(self, name: str) -> tuple[Floats, Floats]:
        """The load as derived and the reactions, in the building's axes."""
        row, solution = self.named.index(name), self.forces.solution
        applied, reacted = solution.applied[row, :3], solution.reacted[row, :3]
        if case := self._cases.get(name):
            applied, reacted = case.total, reacted - off_the_model(self.forces.analytical, case)
        turn = np.eye(3)
        turn[:2, :2] = self.actions.place.axes
        return turn @ applied, turn @ reacted

    @cached_property
    def main_towers(self) -> list[Tower]:
        """Heaviest first, without the garden walls and posts that stand apart. Those are loaded too."""
        masses = {tower: sum(level.mass for level in tower.block.stick.levels) for tower in self.towers}
        ranked = sorted(masses, key=lambda tower: -round(masses[tower]))
        return [tower for tower in ranked if masses[tower] >= _MINOR * masses[ranked[0]]]

    @property
    def doubts(self) -> dict[int, str]:
        records: list[Action | Quake] = list(self.actions.by_name.values())
        records += [tower.quake for tower in self.towers if tower.quake]
        found = {index: why for record in records for index, why in record.doubts.items()}
        return {
            index: why
            for index, why in (found | dict(self.unstable)).items()
            if index in self.forces.structure.paths.graph
        }

    @property
    def findings(self) -> list[Finding]:
        named = ids(self.forces.pieces[index].part for index in self.unstable)
        message = f"{len(named)} elements are so near to buckling sideways that their forces cannot be found."
        return [Finding("instability", "error", message, named)] if named else []

    def quake_at(self, index: int) -> Quake | None:
        return next((tower.quake for tower in self.towers if index in tower.block.stick.pieces), None)

    def cases_of(self, index: int) -> MemberCases:
        found, live = self.quake_at(index), self.actions.live
        return MemberCases(
            self.named,
            tuple(case for variant in live.action.variants for case in variant.factors),
            found,
            found.amplified.get(index, 1.0) * found.second_order if found else 1.0,
            live.reductions[index].factor if index in live.reductions else 1.0,
        )


def respond(
    first: Forces, solver: Solver, actions: Actions, site: SiteData, storeys: Sequence[Storey]
) -> Response:
    """`first` holds the first-order analysis of the gravity loads, acting down and sideways."""
    cases, analytical = _cases_of(actions), first.analytical
    named = (*CASES, *(case.name for case in cases), *IMPERFECTIONS)
    loads = stacked(
        summed(first.loads, np.eye(len(CASES))),
        case_loads(analytical, cases),
        summed(first.loads, _sideways(actions, np.array(actions.leaning)[[0, 1, 1]])),
    )
    towers = _towers(first, solver, actions, site, storeys, named, loads) if site.wind or site.seismic else []
    if quakes := [tower.quake for tower in towers if tower.quake]:
        named, loads = (*named, *SEISMIC, *SEISMIC_TORSION), stacked(loads, _inertia(first, towers))
    combinations = Combinations(
        (*named, REDUCTION), combinations_of(site.standard, _present(actions, site, quakes))
    )
    likeness = _likeness(named, cases, first, len(loads.nodal))
    solution, unstable = _solved(
        first, solver, loads, _heaviest(combinations, likeness, first) if site.p_delta else None
    )
    forces = Forces(first.structure, analytical, loads, solution, first.options, first, likeness)
    tabled = tuple(replace(tower, storeys=_table(tower, forces, named, site)) for tower in towers)
    return _with_taut_ties(Response(site, actions, named, forces, tabled, combinations, unstable), solver)


def _with_taut_ties(response: Response, solver: Solver) -> Response:
    forces = response.forces
    if not (pairs := framing_of(forces.structure).crossed):
        return response
    rows = list(range(len(forces.likeness)))
    taut = tautened(
        pairs,
        forces.analytical,
        solver,
        Taut(response.named, forces.loads, forces.solution, response.combinations, rows),
        lambda index, solved: response.cases_of(index)(solved),
    )
    likeness = forces.likeness[taut.rows] * (np.array(taut.rows) >= 0)[:, None]
    forces = Forces(
        forces.structure, forces.analytical, taut.loads, taut.solution, forces.options, forces.first, likeness
    )
    return replace(response, named=taut.named, forces=forces, combinations=taut.combinations)


def _cases_of(actions: Actions) -> list[Case]:
    """A lone share of the live load is the case `live` itself."""
    shares = actions.live.shares
    lone = shares[0].case if len(shares) == 1 else ""
    return [case for action in actions.by_name.values() for case in action.cases if case.name != lone]


def _sideways(actions: Actions, factors: Floats) -> Floats:
    """(2, first-order cases): gravity loads with these factors, turned along the building's x and y."""
    turned = np.zeros((2, ALONG_Y.stop))
    turned[:, ALONG_X], turned[:, ALONG_Y] = (np.outer(parts, factors) for parts in actions.place.axes.T)
    return turned


def _likeness(named: Sequence[str], cases: Sequence[Case], first: Forces, count: int) -> Floats:
    """(solved cases, gravity cases): a part of the live load, or snow, is so much of the nearest whole."""
    weights = -first.solution.applied[DOWN, 2]
    likeness = np.eye(count, len(CASES))
    for case in cases:
        like = 1 if case.name.startswith("live") else 2 if case.name.startswith("snow") else None
        if like:
            like = like if weights[like] > 1.0 else 0
            weight = off_the_model(first.analytical, case)[2] - case.total[2]
            likeness[named.index(case.name), like] = weight / max(weights[like], 1.0)
    return likeness


def _heaviest(combinations: Combinations, likeness: Floats, first: Forces) -> Floats:
    """The factors on the gravity cases of the strength combination that weighs most."""
    named = np.vstack([likeness[: len(combinations.cases) - 1], np.zeros(len(CASES))])
    factors = combinations.apply("strength", named)
    return factors[(factors @ first.solution.applied[DOWN, 2]).argmin()]


def _solved(
    first: Forces, solver: Solver, loads: Loads, factors: Floats | None
) -> tuple[Solution, dict[int, str]]:
    last = not framing_of(first.structure).crossed
    if factors is None:
        return solver.solve(loads, last=last), {}
    down, *along = np.kron(np.eye(3), factors)
    struts, unstable = struts_of(first.structure, first.analytical, first.solution, down, np.array(along))
    return swayed(first.analytical, solver, loads, struts, unstable, last)


def _towers(
    first: Forces,
    solver: Solver,
    actions: Actions,
    site: SiteData,
    storeys: Sequence[Storey],
    named: Sequence[str],
    loads: Loads,
) -> list[Tower]:
    masses = {share.case if share.case in named else "live": share.mass for share in actions.live.shares}
    masses |= {"dead": 1.0, "snow": site.snow.mass if site.snow else 0.0}
    factors = np.array([[masses.get(name, 0.0), name in CASES] for name in named]).T
    seismic, service = -lumped(first.analytical, summed(loads, factors))[..., 2]
    seismic -= lumped(first.analytical, case_loads(first.analytical, [actions.raised]))[0, :, 2]
    blocks = blocks_of(first.structure, first.analytical, solver, actions.place, storeys, seismic, service)
    return [Tower(block, quake(block.stick, site.seismic) if site.seismic else None) for block in blocks]


def _inertia(first: Forces, towers: Sequence[Tower]) -> Loads:
    """The static forces, their torsion, then the modes. Structures that stand apart share the cases."""
    vectors = [
        (tower.block, np.vstack([one.static, one.torsion, *[one.modal] * one.by_spectrum]))
        for tower in towers
        if (one := tower.quake)
    ]
    loads = no_loads(first.analytical.model, max(len(rows) for _, rows in vectors))
    for block, rows in vectors:
        loads.nodal[: len(rows)] += block.loads(rows)
    return loads


def _present(actions: Actions, site: SiteData, quakes: Sequence[Quake]) -> Present:
    variants = {name: action.variants for name, action in actions.by_name.items()}
    if "snow" in variants:
        weights = {case.name: case.total[2] for case in actions.by_name["snow"].cases}
        variants["snow"] = tuple(
            sorted(
                variants["snow"], key=lambda one: round(sum(weights[k] * f for k, f in one.factors.items()))
            )
        )
    variants["imperfection"] = (Variant("", {}),)
    if quakes:
        variants["seismic"] = shakings(
            max(one.redundancy for one in quakes), max(one.orthogonal for one in quakes)
        )
    shares = actions.live.shares
    return Present(
        variants,
        (replace(shares[0], case="live"),) if len(shares) == 1 else shares or Present.shares,
        site.snow.companion if site.snow else 0.0,
        site.snow.lasting if site.snow else 0.0,
        max((one.vertical for one in quakes), default=0.0),
        site.snow.service if site.snow else 1.0,
    )


def _table(tower: Tower, forces: Forces, named: Sequence[str], site: SiteData) -> tuple[StoreyRow, ...]:
    block, winds = tower.block, [name for name in WINDS if name in named]
    rows = np.eye(len(named))[[named.index(name) for name in winds]]
    loads = block.resultants(lumped(forces.analytical, summed(forces.loads, rows)))
    moved = block.movements(forces.solution.displacements[rows.argmax(axis=1)])
    limit, factor = (site.wind.drift_limit, site.wind.service_factor) if site.wind else (0.0, 0.0)
    by_case = dict(zip(winds, zip(loads, moved, strict=True), strict=True))
    return storey_table(block.stick, tower.quake, by_case, limit, factor)
