"""One mesh and ten load cases, analysed by bimstruct's solver and by OpenSeesPy.

python -m benchmarks.static bimstruct|opensees prints the seconds, and figures to compare the answers by.
"""

import json
import sys
import time
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Ints
from benchmarks.towers import BAY, BEAM_DEPTH, BEAM_WIDTH, SLAB, STOREY, column_side

STOREYS, BAYS, CASES = 10, 4, 10
E, POISSON = 33e9, 0.2
G = E / (2 + 2 * POISSON)


@dataclass(frozen=True, eq=False)
class Mesh:
    points: Floats
    bases: Ints
    bars: Ints  # the columns first
    columns: int
    sections: Floats  # (bars, 4): A, J, Iy, Iz
    quads: Ints
    loads: Floats  # (cases, nodes, 6): gravity, winds along x and y, and gravity on random bays


def mesh() -> Mesh:
    step = round(BAY)
    side = BAYS * step + 1
    grid = np.arange(STOREYS * side**2).reshape(STOREYS, side, side)
    level, y, x = np.indices(grid.shape).reshape(3, -1)
    floors = np.column_stack([x, y, (level + 1) * STOREY])
    heads = grid[:, ::step, ::step].reshape(STOREYS, -1)
    bases = grid.size + np.arange(heads.shape[1])
    points = np.vstack([floors, floors[heads[0]] * [1, 1, 0]])

    def joined(*corners: Ints) -> Ints:
        return np.column_stack([each.ravel() for each in corners])

    columns = joined(np.vstack([bases, heads[:-1]]), heads)
    beams = [
        joined(lines[:, :, :-1], lines[:, :, 1:])
        for lines in (grid[:, ::step], grid.swapaxes(1, 2)[:, ::step])
    ]
    bars = np.vstack([columns, *beams])
    sections = np.tile(_section(BEAM_WIDTH, BEAM_DEPTH), (len(bars), 1))
    sections[: len(columns)] = _section(column_side(STOREYS), column_side(STOREYS))
    quads = joined(grid[:, :-1, :-1], grid[:, :-1, 1:], grid[:, 1:, 1:], grid[:, 1:, :-1])
    loads = np.zeros((CASES, len(points), 6))
    loads[0, : grid.size, 2] = -6e3
    loads[1, : grid.size, 0] = loads[2, : grid.size, 1] = 200.0
    bays = np.random.default_rng(0).integers(2, size=(CASES - 3, STOREYS, BAYS + 1, BAYS + 1))
    loads[3:, : grid.size, 2] = -3e3 * bays[:, level, y // step, x // step]
    return Mesh(points, bases, bars, len(columns), sections, quads, loads)


def _section(width: float, depth: float) -> tuple[float, ...]:
    torsion = depth * width**3 * (1 / 3 - 0.21 * width / depth * (1 - (width / depth) ** 4 / 12))
    return width * depth, torsion, width * depth**3 / 12, depth * width**3 / 12


def _figures(model: Mesh, moved: Floats, axial: Floats) -> dict[str, float]:
    return {
        "sag_mm": float(-1e3 * moved[0, :, 2].min()),
        "sway_mm": float(1e3 * moved[1, :, 0].max()),
        "column_kN": float(np.abs(axial[0, : model.columns]).max() / 1e3),
    }


def ours(model: Mesh) -> dict[str, float]:
    from analysis.fem.model import Frames, Loads, Model, Shells, Ties
    from analysis.fem.solve import solve

    start = time.perf_counter()
    bars, quads, (area, torsion, *inertia) = len(model.bars), len(model.quads), model.sections.T
    up = np.where(np.arange(bars)[:, None] < model.columns, [0.0, 1, 0], [0.0, 0, 1])
    bending, shear = E * np.column_stack(inertia), np.full((bars, 2), np.inf)
    frames = Frames(model.bars, up, E * area, G * torsion, bending, shear, np.zeros((bars, 2, 3), bool))
    plates = (np.full(quads, value) for value in (SLAB, E, POISSON, 1.0, 1.0))
    shells = Shells(model.quads, np.tile([1.0, 0, 0], (quads, 1)), *plates)
    fixed = np.zeros((len(model.points), 6), bool)
    fixed[model.bases] = True
    ties = Ties(np.empty(0, int), np.empty((0, 4), int), np.empty((0, 4)), np.empty((0, 3, 3)))
    loads = Loads(model.loads, np.zeros((CASES, bars, 3)), np.zeros((CASES, quads, 3)))
    found = solve(Model(model.points, fixed, frames, shells, ties), loads)
    seconds = time.perf_counter() - start
    figures = _figures(model, found.displacements, found.frame_forces[:, :, 0, 0])
    return {"seconds": seconds, "unknowns": found.unknowns, **figures}


def opensees(model: Mesh) -> dict[str, float]:
    """ShellMITC4 and Mumps, factorised once. Making the model is not timed; reading every force is."""
    import openseespy.opensees as ops

    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for node, point in enumerate(model.points.tolist(), 1):
        ops.node(node, *point)
    for node in (model.bases + 1).tolist():
        ops.fix(node, *[1] * 6)
    ops.geomTransf("Linear", 1, 0, 1, 0)
    ops.geomTransf("Linear", 2, 0, 0, 1)
    ops.section("ElasticMembranePlateSection", 1, E, POISSON, SLAB, 0.0)
    bars, quads = (
        range(1, len(model.bars) + 1),
        range(len(model.bars) + 1, len(model.bars) + len(model.quads) + 1),
    )
    for tag, nodes, (area, *rest) in zip(
        bars, (model.bars + 1).tolist(), model.sections.tolist(), strict=True
    ):
        ops.element("elasticBeamColumn", tag, *nodes, area, E, G, *rest, 1 + (tag > model.columns))
    for tag, nodes in zip(quads, (model.quads + 1).tolist(), strict=True):
        ops.element("ShellMITC4", tag, *nodes, 1)
    for case, loads in enumerate(model.loads, 1):
        ops.timeSeries("Rectangular", case, case - 0.5, case + 0.5)
        ops.pattern("Plain", case, case)
        for node in np.flatnonzero(loads.any(axis=1)).tolist():
            ops.load(node + 1, *loads[node].tolist())
    start, moved, axial = time.perf_counter(), [], []
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("Mumps", "-matrixType", 1)
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    for _ in range(CASES):
        if ops.analyze(1):
            raise RuntimeError("OpenSees did not solve the model")
        moved.append([ops.nodeDisp(node + 1) for node in range(len(model.points))])
        axial.append([ops.eleResponse(tag, "localForce")[0] for tag in bars])
        for tag in quads:
            ops.eleResponse(tag, "stresses")
    seconds = time.perf_counter() - start
    return {
        "seconds": seconds,
        "unknowns": ops.systemSize(),
        **_figures(model, np.array(moved), np.array(axial)),
    }


if __name__ == "__main__":
    print(json.dumps({"bimstruct": ours, "opensees": opensees}[sys.argv[1]](mesh())))
