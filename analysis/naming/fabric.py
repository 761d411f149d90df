"""What an element is made of: its family, weight, stiffness and strength, and the evidence."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from analysis.model.building import Element, StatedMaterial
from analysis.model.options import Family
from analysis.naming.grades import family_of_grade, plausible_strength, strength_in
from analysis.naming.hints import NOT_STRUCTURE, hint_of
from analysis.naming.layers import UNKNOWN_UNIT_WEIGHT, Layer, core_of, has_finishes, mean_unit_weight
from analysis.naming.substances import Substance, material_substance, named_substance, special_in, substance

_BARS = frozenset({"IfcBeam", "IfcColumn", "IfcMember", "IfcPile"})
_PLATES = frozenset({"IfcSlab", "IfcWall", "IfcRoof"})
_STRUCTURE = _BARS | _PLATES | {"IfcFooting", "IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight"}
_WHOLE_WALLS = frozenset({"metal stud", "timber stud", "light partition"})
_LEAST_CORE = 0.05  # a layer this thick could be the structure
_OTHER_MODULUS = 5e9


@dataclass(frozen=True)
class Fabric:
    family: Family
    name: str  # of the governing material
    reason: str  # the evidence, such as 'material "Stahlbeton"'
    unit_weight: float  # the mean over the whole solid
    modulus: float
    strength: float | None = None  # cylinder strength or yield stress, where the model states one
    core_share: float = 1.0  # the structural layers' share of the thickness
    core_start: float = 0.0  # the share of the layers that are listed before them
    has_finishes: bool = False  # its other layers amount to a floor or roof build-up
    can_bear: bool = True
    special: str = ""  # why ordinary cast-in-place design does not apply


def default_fabric(family: Family, concrete_unit_weight: float, reason: str) -> Fabric:
    """The usual values of a family, for an element that is assumed or said to be made of it."""
    if family == "other":
        return Fabric(family, "unknown", reason, UNKNOWN_UNIT_WEIGHT, _OTHER_MODULUS)
    usual = substance(family)
    return Fabric(family, family, reason, usual.unit_weight or concrete_unit_weight, usual.modulus)


def fabric_of(element: Element, concrete_unit_weight: float) -> Fabric | None:
    """What the materials say, else the type, profile and name. None where nothing says anything."""
    layers = [_layer(element, material) for material in element.materials]
    layers = [layer for layer in layers if layer.thickness] or _governing(element, layers)
    reason = ""
    if (unknown := _unknown_core(layers)) is not None:
        if (named := _named(element)) is None:
            return None
        kind, reason = named
        stated = replace(layers[unknown].stated, name=kind.name)
        layers[unknown] = replace(layers[unknown], stated=stated, substance=kind)
    if not layers[0].thickness:
        return _fabric(element, layers[0], reason, mean_unit_weight(layers, concrete_unit_weight))
    core = core_of(layers)
    thickness, whole = sum(layers[i].thickness for i in core), sum(layer.thickness for layer in layers)
    governing = replace(max((layers[i] for i in core), key=lambda c: c.thickness), thickness=thickness)
    return replace(
        _fabric(element, governing, reason, mean_unit_weight(layers, concrete_unit_weight)),
        core_share=thickness / whole,
        core_start=sum(layer.thickness for layer in layers[: core.start]) / whole,
        has_finishes=has_finishes(layers, core),
    )


def _fabric(element: Element, core: Layer, reason: str, unit_weight: float) -> Fabric:
    kind, stated = core.substance, core.stated
    assert kind is not None
    # Timber studs make both partitions and the bearing walls of a timber-framed house.
    framed = kind.name == "timber stud" and bool(element.load_bearing or element.is_external)
    family = kind.family if core.bears or framed else "other"
    credible = stated.modulus and kind.modulus / 4 <= stated.modulus <= kind.modulus * (
        1.1 if kind.family == "steel" else 3
    )
    return Fabric(
        family=family,
        name=stated.name.strip() or kind.name,
        reason=reason or f'material "{stated.name.strip() or stated.category or kind.name}"',
        unit_weight=unit_weight,
        modulus=stated.modulus if stated.modulus and credible else kind.modulus,
        strength=_strength(element, stated, family),
        can_bear=core.bears or framed,
        special=_special(element, core) if family == "concrete" else "",
    )


def _layer(element: Element, material: StatedMaterial) -> Layer:
    thickness = material.thickness if material.thickness and 0 < material.thickness < inf else 0.0
    kind = material_substance(material.name) or material_substance(material.category) or _measured(material)
    if kind and element.base_class in _STRUCTURE and _is_too_thick(element, kind, thickness):
        kind = None
    return Layer(material, _as_member(element, kind) if kind else None, thickness)


def _measured(material: StatedMaterial) -> Substance | None:
    """The family that a stated density and modulus leave no doubt about."""
    density, modulus = material.density or 0.0, material.modulus or 0.0
    if 7600 <= density <= 8100 and 180e9 <= modulus <= 220e9:
        return substance("steel")
    if 2200 <= density <= 2600 and 20e9 <= modulus <= 45e9:
        return substance("concrete")
    if 300 <= density <= 800 and 6e9 <= modulus <= 18e9:
        return substance("timber")
    return None


def _as_member(element: Element, kind: Substance) -> Substance:
    """A layer of joists is mostly air, but one joist is solid."""
    return substance(kind.solid) if kind.solid and element.base_class in _BARS else kind


def _is_too_thick(element: Element, kind: Substance, thickness: float) -> bool:
    """Whether this is the paint or tiling of a body, given as if it were the body's material."""
    if kind.most_thickness == inf:
        return False
    if element.base_class in ("IfcBeam", "IfcColumn") and kind.name != "plastic":
        return True
    return (thickness or _body_thickness(element)) > kind.most_thickness


def _body_thickness(element: Element) -> float:
    """The least extent of the thickest solid, along that solid's principal axes."""
    extents = []
    for solid in element.solids:
        if len(solid.vertices) and np.isfinite(solid.vertices).all():
            points = solid.vertices - solid.vertices.mean(axis=0)
            axes = np.hstack([np.linalg.eigh(points.T @ points)[1], np.eye(3)])
            extents.append(float(np.ptp(points @ axes, axis=0).min()))
    return max(extents, default=inf)


def _governing(element: Element, parts: Sequence[Layer]) -> list[Layer]:
    """One material to stand for a list that gives no thicknesses."""
    known = [(part, part.substance) for part in parts if part.substance]
    if len(known) < len(parts) and element.base_class in _STRUCTURE:
        known = [(part, kind) for part, kind in known if kind.bearing or kind.solid]
    if not known:
        return [next((p for p in parts if p.substance is None), Layer(StatedMaterial(""), None, 0.0))]
    named = _named(element) if len(known) > 1 else None
    said = named[0].family if named and named[0].bearing else None

    def claim(pair: tuple[Layer, Substance]) -> tuple[bool, float, float]:
        kind = pair[1]
        return kind.family == said, kind.bearing, kind.unit_weight or 0.0

    return [max(known, key=claim)[0]]


def _unknown_core(layers: Sequence[Layer]) -> int | None:
    """The layer of unknown material that is more likely the structure than any known one."""
    unknown = [i for i, layer in enumerate(layers) if layer.substance is None]
    if not unknown:
        return None
    thickest = max(unknown, key=lambda i: layers[i].thickness)
    if len(unknown) == len(layers):
        return thickest
    core = [layers[i] for i in core_of(layers)]
    known = sum(layer.thickness for layer in core)
    if known >= _LEAST_CORE and replace(core[0], thickness=known).bears:
        return None
    return thickest if layers[thickest].thickness >= min(_LEAST_CORE, known) else None


def _named(element: Element) -> tuple[Substance, str] | None:
    """The substance that the strength class, type, profile or name gives, with the evidence."""
    if family := family_of_grade(element.strength_class):
        return substance(family), f'strength class "{element.strength_class}"'
    texts = {"type": element.type_name, "profile": element.profile_name, "name": element.name}
    for source, text in texts.items():
        kind = named_substance(text)
        if kind and _describes_whole(element, kind):
            return _as_member(element, kind), f'{source} "{text}"'
    return None


def _describes_whole(element: Element, kind: Substance) -> bool:
    """A wall named "Exterior 300 render" is not made of render, nor "Slab, stone" of stone."""
    if (kind.bearing and not kind.finish) or kind.massive or kind.name in _WHOLE_WALLS:
        return True
    if kind.unit_weight == 0 or kind.most_thickness == 0:
        return False
    if element.base_class not in _STRUCTURE:
        return True
    if element.base_class == "IfcWall" and (kind.bearing or kind.name in ("plasterboard", "glass")):
        return True
    hint = hint_of(element)
    return hint is not None and hint.kind in NOT_STRUCTURE and not _is_too_thick(element, kind, 0.0)


def _strength(element: Element, stated: StatedMaterial, family: Family) -> float | None:
    """Where the material's property, its name and the strength class disagree, the lowest."""
    if family not in ("concrete", "steel"):
        return None
    given = [plausible_strength(family, stated.strength)]
    given += [strength_in(text, family) for text in (element.strength_class, stated.name)]
    if not any(given):
        given = [strength_in(text, family, may_be_mark=True) for text in (element.type_name, element.name)]
    return min(filter(None, given), default=None)


def _special(element: Element, core: Layer) -> str:
    kind = core.substance
    assert kind is not None
    parts = [(m.name, found) for m in element.materials if (found := material_substance(m.name))]
    same = [name for name, found in parts if found is kind or found.name == "metal deck"]
    names = element.type_name, element.profile_name, element.name
    if said := special_in(core.stated.name, *same, *names, element.casting):
        return said
    if kind.name == "lightweight concrete" or core.is_light_concrete:
        return "lightweight concrete"
    # Designing the whole depth as concrete would count screed and insulation as structure.
    thick = any(
        found.family not in ("concrete", "steel") and found.most_thickness > _LEAST_CORE for _, found in parts
    )
    unmeasured = thick and not core.thickness and element.base_class in _PLATES
    return "layers of unknown thickness" if unmeasured else ""
