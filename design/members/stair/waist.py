"""What placing a stair's bars needs to know of each flight and landing."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.geometry.body import Body
from analysis.stairs.cells import Cells
from analysis.stairs.zones import Zone

RAGGED = 0.35  # m from an end, within which the cut of the solid may stop a bar
_TAPER = 0.8  # of the waist; a thinner place is a notch


@dataclass(frozen=True, eq=False)
class Waist:
    bodies: Mapping[str, Body]  # the concrete of its whole staircase, by GlobalId
    height: float  # that its top bars lie under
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


def waist_of(
    zone: Zone, heights: Floats, cells: Cells, bodies: Mapping[str, Body], bearings: Floats
) -> Waist:
    """`heights` begin with those of its cells."""
    soffit, own = np.column_stack([cells.xy, cells.slab.bottom]), np.isin(cells.links[:, :2], zone.cells)
    links = cells.links[own[:, 0] != own[:, 1], :2]
    return Waist(
        bodies,
        _crown(zone, heights[: len(zone.cells)], cells),
        bool(zone.pitch),
        soffit[zone.cells],
        zone.heading,
        soffit[links].mean(axis=1),
        cells.slab.normal[np.append(links, zone.cells)],
        bearings,
    )


def _crown(zone: Zone, heights: Floats, cells: Cells) -> float:
    """A flight's top bars are straight, so they pass under its least throat."""
    along = cells.xy[zone.cells] @ zone.heading.mean(axis=0)
    inner = np.minimum(along - along.min(), along.max() - along) > RAGGED / 2
    inner &= (heights >= _TAPER * heights.max()) & bool(zone.pitch)
    return float(heights[inner].min(initial=heights.max()))
