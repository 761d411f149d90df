"""From the elements as read to parts with a role, a material and shapes."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from analysis.geometry.bars import measure_bars
from analysis.geometry.body import Bodies, Body, hull_of, make_body
from analysis.geometry.contact import gap, near_pairs
from analysis.geometry.panels import measure_panels
from analysis.geometry.shapes import Shape
from analysis.model.building import Element
from analysis.model.options import Family, Options, Override, Role
from analysis.model.parts import Part
from analysis.naming.fabric import Fabric, default_fabric, fabric_of
from analysis.naming.hints import hint_of
from analysis.roles.duplicates import without_duplicates
from analysis.roles.first import first_role
from analysis.roles.inserts import with_inserts_found
from analysis.roles.overrides import override_for, require_matches

ASSUMED = "no known material is stated"
ROD = 0.04  # m; a bar thinner than this is a steel rod
_ON_JOISTS = 0.05  # m
_UNWEIGHED = {
    "IfcDoor": "the weight of doors is not applied",
    "IfcWindow": "the weight of windows is not applied",
    "IfcRailing": "the weight of railings is not applied",
}
_NOT_BUILDING = {
    "site": "it is named as part of the site, not of the building",
    "furnishing": "it is named as furniture or equipment, which the live load covers",
}
UNKNOWN_OBJECT = "nothing says what it is or what it is made of, so its weight is not applied"
NO_VOLUME = "its surfaces enclose no volume, so its weight is not applied"


def understand(elements: Sequence[Element], options: Options) -> tuple[Part, ...]:
    """A part for each element that has a usable solid."""
    require_matches(elements, options.overrides)
    solid, hull, measured = Bodies(make_body), Bodies(hull_of), cache(_measured)
    found = []
    for element in elements:
        given = override_for(element, options.overrides)
        # A door, window or railing that is not weighed needs only its place, and mending it is slow.
        placed = hull(element.solids) if element.base_class in _UNWEIGHED and given == Override() else None
        if body := placed or solid(element.solids):
            found.append(_part(element, body, given, options))
    parts = with_inserts_found(_with_timber_decks(found))
    return without_duplicates([replace(part, shapes=_shapes(part, measured)) for part in parts])


def _part(element: Element, body: Body, given: Override, options: Options) -> Part:
    named = hint_of(element)
    hint = named.kind if named else ""
    stated = fabric_of(element, options.concrete_unit_weight)
    if given.material and (stated is None or stated.family != given.material or not stated.can_bear):
        stated = default_fabric(given.material, options.concrete_unit_weight, "the settings say so")
    role, why = (given.role, "the settings say so") if given.role else first_role(element, body, hint, stated)
    fabric = stated or default_fabric(
        _likely_family(element, body, role), options.concrete_unit_weight, ASSUMED
    )
    ignored = _why_ignored(element, body, role, hint, stated, given)
    return Part(element, body, role, why, _with_values(fabric, given, options), given, hint, ignored=ignored)


def _likely_family(element: Element, body: Body, role: Role) -> Family:
    if role in ("beam", "column", "brace"):
        _, middle, short = body.box.size
        if middle < ROD or (middle < 1.0 and body.volume < 0.45 * np.prod(body.box.size)):
            return "steel"
        if short < 0.1 or (short < 0.2 and element.base_class == "IfcMember"):
            return "timber"
    long, _, thickness = body.box.size
    if (
        element.base_class == "IfcPlate"
        and element.whole_class != "IfcCurtainWall"
        and long < 1.0
        and thickness < 0.06
    ):
        return "steel"
    if role == "wall" and not element.load_bearing and element.base_class != "IfcColumn":
        return "masonry"
    return "other" if role == "non_structural" else "concrete"


def _with_timber_decks(parts: Sequence[Part]) -> list[Part]:
    """A roof or floor of unstated material that lies on timber rafters or joists is not concrete."""
    decks = [
        part for part in parts if part.role == "slab" and part.fabric.reason == ASSUMED and not part.ignored
    ]
    joists = [part for part in parts if part.role == "beam" and part.fabric.family == "timber"]
    bodies = [part.body for part in (*decks, *joists)] if decks and joists else []
    touching = Counter(
        decks[i]
        for i, j in near_pairs(bodies, _ON_JOISTS)
        if i < len(decks) <= j and gap(bodies[i], bodies[j], _ON_JOISTS) <= _ON_JOISTS
    )
    timber = default_fabric("timber", 0.0, "the timber members that it lies on")
    return [
        replace(part, fabric=replace(timber, unit_weight=part.given.unit_weight or timber.unit_weight))
        if touching[part] >= 4
        else part
        for part in parts
    ]


def _with_values(fabric: Fabric, given: Override, options: Options) -> Fabric:
    if given.unit_weight is not None:
        fabric = replace(fabric, unit_weight=given.unit_weight)
    if fabric.family != "concrete":
        return fabric
    strength = given.concrete_strength or fabric.strength or options.concrete_strength
    return replace(fabric, strength=strength, modulus=options.concrete_modulus(strength))


def _why_ignored(
    element: Element, body: Body, role: Role, hint: str, stated: Fabric | None, given: Override
) -> str:
    if body.volume < 1e-9:
        return NO_VOLUME
    if role != "non_structural" or given.material or given.unit_weight is not None:
        return ""
    if element.base_class in _UNWEIGHED:
        return _UNWEIGHED[element.base_class]
    if hint in _NOT_BUILDING:
        return _NOT_BUILDING[hint]
    unknown = stated is None and not hint and element.base_class == "IfcBuildingElementProxy"
    return UNKNOWN_OBJECT if unknown else ""


def _shapes(part: Part, measured: Callable[[Body, Role], tuple[Shape, ...]]) -> tuple[Shape, ...]:
    if part.ignored or part.role in ("non_structural", "stair"):
        return ()
    return tuple(shape.shifted(part.body.shift) for shape in measured(part.body.original, part.role))


def _measured(body: Body, role: Role) -> tuple[Shape, ...]:
    if role in ("beam", "column", "brace", "pile"):
        return measure_bars(body, None if role == "brace" else role != "beam")
    return measure_panels(body, upright=role == "wall")
