"""The four layers of a flight's bars: each is one size at one spacing."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from design.basis import Basis
from design.detailing.bars import FIXING, Bar
from design.members.slab.forms import Solid
from design.members.slab.layers import Layer, uniform_layer
from design.members.slab.mats import bars_for, bond_cover
from design.members.slab.options import Need, options_of, uses_of
from design.members.stair.flight import Flight

FIXITY = 0.25  # of the span's moment, for supports that are analysed as pins: EN 1992-1-1 9.3.1.2(2)
_FORM = Solid(one_way=True)

Key = tuple[int, int]  # face and axis
Given = Mapping[Key, tuple[Bar, float]]
Layers = dict[Key, Layer]


class Actions(NamedTuple):
    """Never negative. Moments are by (combination, face, axis, place)."""

    strength: Floats
    service: Floats
    sustained: Floats  # the greatest of its combinations
    shear: Floats  # (combination, axis, place)
    main: int  # the axis that bends most; its bars lie outermost


def actions_on(flight: Flight, basis: Basis) -> Actions:
    apply = basis.combinations.apply
    strength, service, sustained = (
        np.maximum(apply(limit, flight.moments), 0) for limit in ("strength", "service", "sustained")
    )
    along, across = strength.max(axis=(0, 1, 3))
    full = flight.heights == flight.waist
    fixity = FIXITY * strength[:, 0].max(axis=2, keepdims=True) * full
    strength[:, 1] = np.maximum(strength[:, 1], fixity)
    shear = np.abs(apply("strength", flight.shears))
    return Actions(strength, service, sustained.max(axis=0), shear, int(across > 1.001 * along))


def distribution_steel(basis: Basis, main: Layer) -> float:
    least = basis.code.detailing.least_steel(basis.materials, "slab", main.web)
    return float(np.max(basis.code.slabs.cross_steel(least, main.web.steel)))


def _lightest(basis: Basis, flight: Flight, face: int, cover: float, need: Need) -> tuple[Bar, float]:
    heights, level = np.unique(flight.heights_for(face), return_inverse=True)
    bars = bars_for(basis, _FORM, flight.waist)
    options = options_of(basis, _FORM, face, heights, cover, bars)
    own = level == np.arange(len(heights))[:, None]
    worst = Need(*((each * own).max(axis=1) for each in need))
    use = uses_of(options.limits, worst, np.arange(len(heights)))[:, 0].max(axis=1)
    best = (use + options.limits.steel[:, 0, 0] + FIXING / options.spacing).argmin()
    return bars[options.bar[best]], float(options.spacing[best])


def layers_of(
    basis: Basis, flight: Flight, actions: Actions, given: Given, steel: Mapping[Key, float]
) -> Layers:
    """Those given and the lightest for the rest. `steel` is what shear or deflection asks of a layer."""

    def layer(key: Key, cover: float, least: float) -> Layer:
        face, axis = key
        area = np.full(len(flight.heights), max(least, steel.get(key, 0.0)))
        need = Need(actions.strength[:, face, axis].max(axis=0), actions.sustained[key], area)
        mesh = given.get(key) or _lightest(basis, flight, face, cover, need)
        if (bond := bond_cover(basis, mesh[0].diameter)) > cover + 1e-9:
            return layer(key, bond, least)
        return uniform_layer(basis, _FORM, face, flight.heights_for(face), cover, [mesh])

    layers = {}
    for face in (0, 1):
        main = layers[face, actions.main] = layer((face, actions.main), basis.cover_of("slab"), 0.0)
        key = face, 1 - actions.main
        layers[key] = layer(key, main.cover + main.bar.diameter, distribution_steel(basis, main))
    return layers
