"""What placing must give the bars of a beam or column. Each is a `BarSet.layout`."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from shapely import Polygon

from analysis.arrays import Floats
from analysis.forces.members import ColumnForces
from design.basis import Basis
from design.codes.protocol.bond import Embedded
from design.members.dowels import FRICTION, ROUND_THE_EDGE
from design.members.flexure import ductile_factor
from design.results import MemberDesign

HINGING = ("intermediate", "special", "dcm")  # frames whose bars yield at a column's face
IDLE = 0.05  # the share of their strength below which bars need no anchorage


class Anchor(NamedTuple):
    """A section at a beam's end, beyond which its bars must be developed."""

    face: float  # along the beam
    way: int  # 1 at its start, -1 at its end
    bar: Embedded
    fixed: bool
    room: float  # inf where the bars go on into another member


class Lane(NamedTuple):
    """Of a beam's top or bottom bars."""

    widest: float = np.inf  # the spacing that controls cracks
    anchors: tuple[Anchor, ...] = ()


class Clear(NamedTuple):
    """Of a beam's links: the span that they lie in, between its supports' faces."""

    low: float
    high: float
    overhang: bool = False


class Pulls(NamedTuple):
    """Of a column's bars: the section that they stand in, and the share of their strength that is pulled."""

    outline: Polygon
    foot: float
    head: float
    forces: Floats = np.empty((0, 2, 6))  # (strength combination, foot and head, 6)


def with_pulls(design: MemberDesign, basis: Basis, column: ColumnForces) -> MemberDesign:
    """The bars on opposite faces make a couple, and each half takes half of the axial force."""
    main, *others = design.bars
    forces = basis.combinations.apply("strength", column.forces[:, [0, -1]])
    arms = np.ptp(main.positions, axis=0) * (ROUND_THE_EDGE if main.count > 4 else 1.0)
    pull = forces[..., 0] + 2 * np.abs(forces[..., [5, 4]]) @ (1 / np.maximum(arms, 0.01))
    strength = main.count * main.bar_area * basis.materials.bar_stress * ductile_factor(basis)
    frame = basis.ductility
    hinging = frame is not None and frame.detailing in HINGING and frame.system != "wall"
    most = np.divide(design.required["longitudinal_mm2"], design.provided["longitudinal_mm2"])
    shares = np.minimum(pull.max(axis=0) / strength, most)
    grip = np.hypot(forces[:, 0, 1], forces[:, 0, 2]) / FRICTION + forces[:, 0, 0]
    shares = np.clip(np.maximum(shares, (grip.max() / strength, 0.0)), float(hinging), 1.0)
    foot, head = (np.ceil(shares * 100 - 1e-6) / 100).tolist()
    pulls = Pulls(column.outline, foot, head, forces.astype(np.float32))
    return replace(design, bars=(replace(main, layout=pulls), *others))
