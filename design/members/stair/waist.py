"""What placing a stair's bars needs to know of each flight and landing."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.geometry.body import Body
from analysis.stairs.cells import Cells
from analysis.stairs.zones import Zone


@dataclass(frozen=True, eq=False)
class Waist:
    bodies: Mapping[str, Body]  # the concrete of its whole staircase, by GlobalId
    height: float
    sloping: bool
    soffit: Floats  # (cells, 3)
    heading: Floats  # (cells, 2): of its bars along x
    joints: Floats  # (n, 3): on the soffit, where it is continuous with other flights and landings
    folds: Floats  # (n, 3): the normals of those, and of its own soffit
    bearings: Floats  # (n, 3): of its whole staircase


class Layer(NamedTuple):
    """The `layout` of a stair's bars."""

    waist: Waist
    inset: float  # clear, from their face


def waist_of(zone: Zone, height: float, cells: Cells, bodies: Mapping[str, Body], bearings: Floats) -> Waist:
    soffit, own = np.column_stack([cells.xy, cells.slab.bottom]), np.isin(cells.links[:, :2], zone.cells)
    links = cells.links[own[:, 0] != own[:, 1], :2]
    return Waist(
        bodies,
        height,
        bool(zone.pitch),
        soffit[zone.cells],
        zone.heading,
        soffit[links].mean(axis=1),
        cells.slab.normal[np.append(links, zone.cells)],
        bearings,
    )
