"""The checks of a flight or landing with its bars."""

from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.forces.members import Span
from analysis.working import silent
from design.basis import Basis
from design.codes.terms import Service, Web
from design.members import flexure, plate_shear
from design.members.slab.deflection import span_depth
from design.members.slab.layer_checks import check_layer, check_strength
from design.members.slab.mats import AXES, FACES
from design.members.stair.flight import Flight
from design.members.stair.meshes import Actions, Key, Layers, distribution_steel
from design.sections.elastic import gross_inertia
from design.sheet import Cases, Sheet, pick, ratio

_SHAPE = 5 / 48
_NOTCH = 0.25  # of the places
_DISTRIBUTING = 0.2  # cross bars with more than this share of the main moment are main bars too


def check_bending(sheet: Sheet, basis: Basis, flight: Flight, actions: Actions, layers: Layers) -> None:
    for (face, axis), layer in layers.items():
        cases = Cases.one(basis.combinations.names("strength"), f"{FACES[face]} bars along {AXES[axis]}")
        moment = actions.strength[:, face, axis]
        check_strength(sheet, layer, moment, np.zeros(1), cases)
        if axis == actions.main or moment.max() > _DISTRIBUTING * actions.strength.max():
            check_layer(sheet, basis, layer, face, actions.sustained[face, axis], cases.place)
        if axis != actions.main:
            least = distribution_steel(basis, layers[face, actions.main])
            widest = basis.code.slabs.one_way_spacing(flight.waist)[1]
            sheet.rule("cross bars", "As,min ≤ As", "mm2/m", least, layer.web.steel, cases.place)
            sheet.rule("cross bars", "s ≤ smax", "mm", layer.spacing, widest, cases.place)
    taken = sum(
        layers[face, 1 - actions.main].cover + layers[face, 1 - actions.main].thickest for face in (0, 1)
    )
    room = min(flight.waist, flight.crown)
    sheet.rule("bar fit", "four layers and their cover ≤ the waist", "mm", taken, room, lambda _: "")


def in_shear(flight: Flight, basis: Basis, actions: Actions, layers: Layers) -> dict[Key, tuple[Web, Floats]]:
    """By layer: its section, and the shear where it is the one that is pulled."""
    moments = basis.combinations.apply("strength", flight.moments)
    hogs = moments[:, 1] > np.maximum(moments[:, 0], 0)
    return {
        (face, axis): (layer.web, actions.shear[:, axis] * (hogs[:, axis] == face))
        for (face, axis), layer in layers.items()
    }


def check_shear(sheet: Sheet, basis: Basis, flight: Flight, actions: Actions, layers: Layers) -> None:
    for (_, axis), (web, shear) in in_shear(flight, basis, actions, layers).items():
        cases = Cases.one(basis.combinations.names("strength"), f"along {AXES[axis]}")
        given = {"web": web, "shear": shear, "tension": 0.0}
        sheet.check("shear", "V ≤ Vc", "kN/m", plate_shear.one_way_in_slab, cases, **given)
    sheet.advise("shear", plate_shear.NO_LINKS)


def most_cracked(flight: Flight, actions: Actions) -> tuple[int, int, int]:
    """The face, axis and place where the service moment is greatest for the section.

    A notch or a thin toe is too short to set the deflection.
    """
    telling = np.quantile(flight.heights, _NOTCH, method="lower")
    stress = actions.service.max(axis=0) / flight.heights**2 * (flight.heights >= telling)
    face, axis, place = np.unravel_index(stress.argmax(), stress.shape)
    return int(face), int(axis), int(place)


def check_sag(sheet: Sheet, basis: Basis, flight: Flight, actions: Actions, layers: Layers) -> None:
    """By span over depth, or else as if the whole span were as cracked as its worst section.

    The moments handed to the code are those that would give the elastic sag, so it scales that sag.
    """
    face, axis, place = most_cracked(flight, actions)
    own, far = (pick(layers[each, axis].web, flight.heights.shape, (place,)) for each in (face, 1 - face))
    web, apply = (
        own._replace(other_steel=far.steel, other_depth=far.height - far.depth),
        basis.combinations.apply,
    )
    by_case = flight.sag * gross_inertia(web) / (_SHAPE * flight.span**2)
    peak = actions.service[:, face, axis, place].max()
    total = np.maximum(apply("service", by_case), 0)[:, None]
    # A simple span of this length would sag by the same share of it, with the same curvature.
    alike = flight.span * max(total.max() / max(peak, 1.0), 1.0)
    rule: dict[str, Any] = {
        "kind": "slab",
        "supports": flight.supports or Span(0.0, alike, alike, ("simple", "simple")),
        "web": web,
        "needed": flexure.steel_needed(basis, web, actions.strength[:, face, axis, place].max()),
    }
    if ratio(*span_depth(basis, silent, **rule)) <= 1:
        sheet.check("span/depth", "span/depth ≤ its limit", "", span_depth, Cases.one([""], ""), **rule)
        return
    lasting = (max(apply(limit, by_case).max(), 0) for limit in ("sustained", "permanent"))
    moments = Service(peak, total, *lasting)
    given = {"web": web, "moments": moments, "span": flight.span, "shape": _SHAPE}
    cases = Cases.one(basis.combinations.names("service"), "")
    for limit in basis.code.service.SAG_LIMITS:
        sheet.check(limit, "δ ≤ δmax", "mm", flexure.deflection, cases, limit=limit, **given)
