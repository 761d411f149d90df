"""Load cases of any direction on the finite-element model."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from analysis.arrays import Floats
from analysis.fem.model import Loads, Model
from analysis.geometry.mesh import groups
from analysis.idealise.analytical import Analytical
from analysis.idealise.loading import along_bar, at_bar_nodes, at_panel_nodes, off_the_ties, within
from analysis.loads.cases import Case, Pushes
from analysis.repeats import kinds_of, once


def case_loads(analytical: Analytical, cases: Sequence[Case]) -> Loads:
    """What acts on the ground or on a foundation is left out."""
    loads = no_loads(analytical.model, len(cases))
    shares_in, along = once(within), cache(along_bar)
    for row, case in enumerate(cases):
        for each in case.pressures:
            if member := analytical.panels.get(each.piece):
                shares = shares_in(member.mesh, member.piece.panel.outline, each.region)
                pressures = shares * each.region.area / member.mesh.areas
                loads.shell[row, analytical.elements[each.piece]] += np.outer(pressures, each.traction)
        for index in case.spread.keys() & analytical.nodes.keys():
            elements, force = analytical.elements[index], case.spread[index]
            if index in analytical.bars:
                loads.frame[row, elements] += np.outer(along(analytical.bars[index]), force)
            else:
                loads.shell[row, elements] += force / analytical.panels[index].mesh.areas.sum()
    if cases:
        _push(analytical, [case.pushes for case in cases], loads.nodal)
    return off_the_ties(analytical, loads)


def _push(analytical: Analytical, pushes: Sequence[Pushes], nodal: Floats) -> None:
    """Adds each case's point loads. Cases push at much the same points, so a piece takes them all at once."""
    rows = np.repeat(np.arange(len(pushes)), [len(each.targets) for each in pushes])
    targets, points, forces = (
        np.concatenate([getattr(each, name) for each in pushes]) for name in ("targets", "points", "forces")
    )
    for own in groups(targets):
        if (index := int(targets[own[0]])) not in analytical.nodes:
            continue
        (first, spot), (cases, column) = kinds_of(points[own]), np.unique(rows[own], return_inverse=True)
        table = np.zeros((len(first), len(cases), 3))
        np.add.at(table, (spot, column), forces[own])
        given = points[own[first]], table.reshape(len(first), -1)
        found = (
            at_bar_nodes(analytical.bars[index], *given)
            if index in analytical.bars
            else at_panel_nodes(analytical.panels[index], *given)
        )
        nodal[cases, analytical.nodes[index], :3] += found.reshape(len(found), -1, 3).swapaxes(0, 1)


def off_the_model(analytical: Analytical, case: Case) -> Floats:
    """The force that a case puts straight on the ground and the foundations."""
    meshed = analytical.nodes.keys()
    forces = [each.region.area * each.traction for each in case.pressures if each.piece not in meshed]
    forces += [force for index, force in case.spread.items() if index not in meshed]
    return sum(forces, case.pushes.forces[~np.isin(case.pushes.targets, list(meshed))].sum(axis=0))


def no_loads(model: Model, count: int) -> Loads:
    return Loads(
        np.zeros((count, len(model.points), 6)),
        np.zeros((count, len(model.frames.nodes), 3)),
        np.zeros((count, len(model.shells.nodes), 3)),
    )


def stacked(*parts: Loads) -> Loads:
    return Loads(*(_joined(each) for each in zip(*(vars(one).values() for one in parts), strict=True)))


def _joined(arrays: Sequence[Floats]) -> Floats:
    """Most cases load nodes, bars or shells alone, and zeros that are never written take no memory."""
    cases = [case for array in arrays for case in array]
    joined = np.zeros((len(cases), *arrays[0].shape[1:]))
    for row, case in enumerate(cases):
        if case.any():
            joined[row] = case
    return joined


def summed(loads: Loads, factors: Floats) -> Loads:
    """New cases, each with a row of factors on the first of the old ones."""
    return Loads(*(np.tensordot(factors, each[: factors.shape[1]], axes=1) for each in vars(loads).values()))


def lumped(analytical: Analytical, loads: Loads) -> Floats:
    """(cases, nodes, 6): each element's load shared equally by its nodes."""
    model, nodal = analytical.model, loads.nodal.transpose(1, 0, 2).copy()
    lengths = np.linalg.norm(np.diff(model.points[model.frames.nodes], axis=1)[:, 0], axis=1)
    areas = np.concatenate([np.empty(0), *(member.mesh.areas for member in analytical.panels.values())])
    for nodes, sizes, even in (
        (model.frames.nodes, lengths, loads.frame),
        (model.shells.nodes, areas, loads.shell),
    ):
        shares = even.transpose(1, 0, 2) * (sizes / (nodes >= 0).sum(axis=1))[:, None, None]
        for corner in nodes.T:
            np.add.at(nodal[..., :3], corner[corner >= 0], shares[corner >= 0])
    return nodal.transpose(1, 0, 2)
