"""A flight or a landing: a solid slab of the waist's thickness, with a mesh in each face."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from math import ceil, inf

import numpy as np

from analysis.working import MM, shown
from design.basis import Basis
from design.members import flexure, plate_shear
from design.members.slab.mats import AXES, FACES
from design.members.stair.checks import check_bending, check_sag, check_shear, in_shear, most_cracked
from design.members.stair.flight import Flight
from design.members.stair.meshes import Actions, Given, Key, Layers, actions_on, distribution_steel, layers_of
from design.members.stair.waist import Layer, Waist
from design.results import BarSet, MemberDesign
from design.sheet import Sheet, unusable

__all__ = ["Flight", "design_flight", "with_remedy"]

_STIFFENING = np.geomspace(0.002, 0.015, 14)  # the steel ratios that are tried against deflection
_THICKER = 10 * MM * np.arange(31)


def design_flight(
    flight: Flight, basis: Basis, given: Given | None = None, waist: Waist | None = None
) -> MemberDesign:
    """`given` are bars and spacings by (face, axis). What is not given is chosen."""
    if refused := unusable([flight.moments, flight.shears, flight.sag], flight.heights.min(), flight.span):
        return refused
    actions = actions_on(flight, basis)
    layers = _chosen(flight, basis, actions, given or {})
    sheet = _checked(flight, basis, actions, layers)
    bars, provided, required = [], {}, {}
    for (face, axis), layer in layers.items():
        bars.append(
            BarSet(
                FACES[face],
                *layer.bar,
                ceil(flight.sides[1 - axis] / layer.spacing - 1e-6),
                flight.sides[axis],
                layer.bar.at(layer.spacing),
                "main bars" if axis == actions.main else "cross bars",
                layer.spacing,
                direction=AXES[axis],
                effective_depth=layer.depth if axis == actions.main else None,
                layout=Layer(waist, layer.cover) if waist else None,
            )
        )
    for face, name in enumerate(FACES):
        key = f"{name}_mm2_per_m"
        provided[key] = tuple(shown(layers[face, axis].web.steel.max(), "mm2/m") for axis in (0, 1))
        required[key] = tuple(shown(_needed(basis, actions, layers, face, axis), "mm2/m") for axis in (0, 1))
    return sheet.finish(bars, provided, required, min(layer.cover for layer in layers.values()))


def _checked(flight: Flight, basis: Basis, actions: Actions, layers: Layers) -> Sheet:
    sheet = Sheet(basis)
    for check in (check_bending, check_shear, check_sag):
        check(sheet, basis, flight, actions, layers)
    return sheet


def _chosen(flight: Flight, basis: Basis, actions: Actions, given: Given) -> Layers:
    """For bending, and heavier where that mends shear or deflection."""
    steel: dict[Key, float] = {}
    layers = layers_of(basis, flight, actions, given, steel)
    for key, (web, shear) in in_shear(flight, basis, actions, layers).items():
        asked = plate_shear.one_way_ratio(basis, web, shear, 0.0, plate_shear.one_way_in_slab)
        if asked.any():
            steel[key] = 1.05 * float((asked * web.depth).max())
    if steel:
        layers = layers_of(basis, flight, actions, given, steel)
    failures, key = set(_checked(flight, basis, actions, layers).failures), most_cracked(flight, actions)[:2]
    if failures and failures <= set(basis.code.service.SAG_LIMITS) and key not in given:
        areas = _STIFFENING * layers[key].depth

        def heavier(area: float) -> Layers:
            return layers_of(basis, flight, actions, given, steel | {key: area})

        def stiff(area: float) -> bool:
            sheet = Sheet(basis)
            check_sag(sheet, basis, flight, actions, heavier(area))
            return not sheet.failures

        first = bisect_left(areas.tolist(), True, key=stiff)
        if first < len(areas) and not _checked(flight, basis, actions, heavier(areas[first])).failures:
            return heavier(areas[first])
    return layers


def _needed(basis: Basis, actions: Actions, layers: Layers, face: int, axis: int) -> float:
    """For strength, or the least that the code allows."""
    web = layers[face, axis].web
    if axis == actions.main:
        least = np.max(basis.code.detailing.least_steel(basis.materials, "slab", web))
    else:
        least = distribution_steel(basis, layers[face, actions.main])
    return float(
        max(flexure.steel_needed(basis, web, actions.strength[:, face, axis].max(axis=0)).max(), least)
    )


def with_remedy(design: MemberDesign, failing: Sequence[Flight], basis: Basis) -> MemberDesign:
    """With a waist at which all these flights and landings would work."""
    if not failing:
        return design
    waist = max(_waist_that_works(flight, basis) for flight in failing)
    advice = f"a waist of {waist / MM:.0f} mm would work" if waist < inf else "it needs another support"
    return replace(design, reason=f"{design.reason}; {advice}")


def _waist_that_works(flight: Flight, basis: Basis) -> float:
    """Taking all the dead load to grow in step with it."""
    dead = np.array([case == "dead" for case in basis.combinations.cases])

    def works(waist: float) -> bool:
        growth = np.where(dead, waist / flight.waist, 1.0)
        thicker = flight._replace(
            heights=np.full_like(flight.heights, waist),
            crown=inf,
            moments=flight.moments * growth[:, None, None, None],
            shears=flight.shears * growth[:, None, None],
            sag=flight.sag * growth * (flight.waist / waist) ** 3,
        )
        actions = actions_on(thicker, basis)
        return not _checked(thicker, basis, actions, _chosen(thicker, basis, actions, {})).failures

    waists = (ceil(flight.waist * 100 - 1e-6) / 100 + _THICKER).tolist()
    return float([*waists, inf][bisect_left(waists, True, key=works)])
