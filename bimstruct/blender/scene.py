"""The geometry that the add-on draws, in metres from `origin`. docs/blender.md lists the arrays."""

import io
from collections.abc import Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.fem.model import Model
from bimstruct.blender.archive import zipped
from bimstruct.blender.extension.results import SCENE_FORMAT
from bimstruct.dossier import Dossier
from design.placing.building import Reinforcement
from design.placing.shapes import own_axes

NAME = "scene.npz"

Arrays = dict[str, np.ndarray]


def scene_of(dossier: Dossier) -> bytes:
    ids, forces = sorted(dossier.parts), dossier.study.forces
    bodies = [dossier.parts[key].body for key in ids]
    arrays: Arrays = {
        "format": np.array(SCENE_FORMAT),
        "origin": np.array(dossier.study.building.origin, float),
        "ids": np.array(ids, str),
        **_ragged("vertices", [body.vertices for body in bodies]),
        **_ragged("faces", [body.faces for body in bodies], np.int32),
        **_bars(dossier.reinforcement, ids),
        **(_analysis(forces.analytical.model) if forces else {}),
    }
    return zipped({f"{name}.npy": _saved(array) for name, array in arrays.items()})


def _bars(reinforcement: Reinforcement, ids: Sequence[str]) -> Arrays:
    """Each set of equal bars is one centre line, and a shift for each bar."""
    own = {shape.mark: _without_repeats(shape.bar.line(np.pi / 4)) for shape in reinforcement.shapes}
    index = {key: number for number, key in enumerate(ids)}
    sets = [each for cage in reinforcement.cages.values() for each in cage]
    lines = [own[shape.mark] @ own_axes(bars.corners) + bars.corners[0] for shape, bars in sets]
    return {
        "bar_hosts": np.array([index[bars.host] for _, bars in sets], np.int32),
        "bar_sizes": np.array([bars.of.size for _, bars in sets], str),
        "bar_diameters": np.array([bars.diameter for _, bars in sets], float),
        **_ragged("bar_lines", lines),
        **_ragged("bar_shifts", [bars.offsets for _, bars in sets]),
    }


def _without_repeats(line: Floats) -> Floats:
    """A hoop's bends meet, and a tube has no direction where two points coincide."""
    return line[np.append(True, np.linalg.norm(np.diff(line, axis=0), axis=1) > 1e-4)]


def _analysis(model: Model) -> Arrays:
    shells, ties = model.shells.nodes, model.ties
    starts = np.where(shells < 0, shells[:, :1], shells)
    sides = np.unique(np.sort(np.stack([starts, np.roll(starts, -1, axis=1)], axis=2).reshape(-1, 2)), axis=0)
    masters = np.einsum("nk,nkj->nj", ties.weights * (ties.masters >= 0), model.points[ties.masters])
    arms = np.stack([model.points[ties.node], masters], axis=1)
    found = {
        "frames": model.points[model.frames.nodes],
        "shells": model.points[sides[sides[:, 0] != sides[:, 1]]],
        "ties": arms[np.linalg.norm(arms[:, 1] - arms[:, 0], axis=1) > 1e-3],
        "supports": model.points[model.fixed.any(axis=1)],
    }
    return {name: points.astype(np.float32) for name, points in found.items()}


def _ragged(name: str, rows: Sequence[np.ndarray], kind: type = np.float32) -> Arrays:
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int64)
    return {name: np.concatenate([np.empty((0, 3)), *rows]).astype(kind), f"{name}_starts": starts}


def _saved(array: np.ndarray) -> bytes:
    buffer = io.BytesIO()
    np.save(buffer, array, allow_pickle=False)
    return buffer.getvalue()
