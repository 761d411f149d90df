"""A building's quantities."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.geometry.mesh import area_vectors
from analysis.geometry.shapes import Bar
from analysis.model.parts import Part
from design.placing.building import Reinforcement
from design.quantities import STEEL_DENSITY


@dataclass(frozen=True)
class Quantities:
    """Of the structure alone, net of overlaps."""

    concrete_m3: float
    rebar_kg: float  # as placed, with laps and hooks
    steel_kg: float
    formwork_m2: float


def quantities(parts: Sequence[Part], reinforcement: Reinforcement) -> Quantities:
    structure = [part for part in parts if part.role != "non_structural" and part.net]
    concrete = [part for part in structure if part.concrete]
    return Quantities(
        concrete_m3=sum((part.volume * part.fabric.core_share for part in concrete), 0.0),
        rebar_kg=sum((reinforcement.mass(part.id) for part in parts), 0.0),
        steel_kg=STEEL_DENSITY * sum(part.volume for part in structure if part.fabric.family == "steel"),
        formwork_m2=sum((_formwork(part) for part in concrete if part.cast and part.role != "pile"), 0.0),
    )


def _formwork(part: Part) -> float:
    """Sides and soffits: not tops, the ends of bars, or faces cast against the ground or the storey below."""
    assert part.net
    faces = area_vectors(part.net.vertices[part.net.faces])
    areas = np.linalg.norm(faces, axis=1)
    formed = faces[:, 2] < 0.5 * areas
    if part.founding or part.role == "wall":
        formed &= faces[:, 2] > -0.9 * areas
    if len(part.shapes) == 1 and isinstance(bar := part.shapes[0], Bar):
        formed &= np.abs(faces @ bar.axes[0]) < 0.9 * areas
    return float(areas[formed].sum())
