"""From a study to the view that is written."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.idealise.analytical import Analytical
from analysis.idealise.webs import core_thickness
from analysis.loads.applied import CASES
from analysis.loads.combination import REDUCTION
from analysis.loads.totals import case_totals
from analysis.response import Response
from analysis.study import Study
from ifc_io.write.structural.joining import connections_of
from ifc_io.write.structural.view import Member, Outcome, View


def view_of(study: Study, cases: Collection[str]) -> View | None:
    """With the reactions of these load cases. None where nothing was analysed."""
    if not study.forces or not study.response:
        return None
    response, analytical = study.response, study.forces.analytical
    members, totals, outcomes, reactions = _members(analytical), _totals(study, response), [], []
    for name in sorted(cases, key=response.named.index):
        forces = study.forces if name in CASES else response.forces
        reactions.append(forces.solution.reactions[response.named.index(name)])
        direct = totals[name][1] - reactions[-1][:, :3].sum(axis=0)
        outcomes.append(Outcome(name, name not in CASES and response.site.p_delta, direct))
    combinations = (
        replace(each, factors={case: f for case, f in each.factors.items() if f and case != REDUCTION})
        for each in response.combinations.items
    )
    return View(
        members,
        connections_of(analytical, members, np.array(reactions)),
        tuple(outcomes),
        {name: applied for name, (applied, _) in totals.items()},
        tuple(each for each in combinations if each.factors),
    )


def _members(analytical: Analytical) -> dict[int, Member]:
    found = {}
    for index in analytical.nodes:
        if mesh := analytical.bars.get(index):
            piece, (start, end) = mesh.piece, mesh.points[[0, -1]]
        else:
            piece = analytical.panels[index].piece
        shape = (
            replace(mesh.axis, start=start, end=end)
            if mesh
            else replace(piece.panel, thickness=core_thickness(piece))
        )
        part = piece.part
        number = part.shapes.index(piece.shape) + 1
        name = (part.element.name or part.role)[:200] + f", piece {number}" * (len(part.shapes) > 1)
        found[index] = Member(f"{part.id}/{number}", part.id, name, shape, index in analytical.ties)
    return dict(sorted(found.items(), key=lambda item: item[1].key))


def _totals(study: Study, response: Response) -> dict[str, Floats]:
    """By case, the loads and the reactions as results.json has them, but in the model's axes."""
    gravity = case_totals(study.structure, study.gravity, study.take_down, study.forces)
    others = np.array([response.totals(name) for name in response.named[len(CASES) :]])
    others[..., :2] = others[..., :2] @ response.actions.place.axes
    return dict(zip(response.named, [*np.stack(gravity, axis=1), *others], strict=True))
