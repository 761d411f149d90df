"""Finds what an earlier run added to a model, however an editor has saved it since."""

from collections.abc import Iterable, Mapping

from ifc_io.read.entities import Entity, Model, instances, many, one, text
from ifc_io.read.properties import MARK, is_ours
from ifc_io.write.step import StepText

_OBJECTS = (
    "IfcFooting",
    "IfcReinforcingBar",
    "IfcReinforcingBarType",
    "IfcElementAssembly",
    "IfcStructuralItem",
    "IfcStructuralActivity",
    "IfcGroup",
)
_DEFINITIONS = ("IfcPropertySetDefinition", "IfcProfileProperties")
# Each relation that makes one object the home of others, and the attribute that names it.
_HOMES = {
    "IfcRelAggregates": "RelatingObject",
    "IfcRelDefinesByType": "RelatingType",
    "IfcRelAssignsToGroup": "RelatingGroup",
}


def may_hold_ours(step: str) -> bool:
    return MARK in step or "'Bimstruct_" in step


def without_earlier(model: Model, step: StepText) -> StepText:
    """An editor may have moved something of ours into a relation of the author's, which then stays."""
    materials, ours = _materials(model)
    ours |= _objects(model) | {found.id() for found in instances(model, *_DEFINITIONS) if is_ours(found)}
    links = {
        link.id() for link in instances(model, "IfcRelAssociates") if _is_our_association(link, materials)
    }
    if not ours and not links:
        return step
    references = dict(step.references)
    # A relation goes with what it relates, marked or not: an editor that copies an element writes a new one.
    shared = set[int]()
    for link in instances(model, "IfcRelationship"):
        if not ours.isdisjoint(references.get(link.id(), ())):
            (shared if step.outlives(link.id(), ours) else links).add(link.id())
    shared -= links
    theirs = {found.id() for found in instances(model, "IfcRoot")} - ours - links
    inner = {key: found for key, found in references.items() if key not in theirs}
    candidates = _reachable(ours | links, inner)
    layers = {found.id() for found in instances(model, "IfcPresentationLayerAssignment")}
    used = {
        target
        for key, targets in references.items()
        if key not in candidates and key not in layers
        for target in (targets - ours if key in shared else targets)
    }
    gone = candidates - _reachable(candidates & used, inner)
    layers = {key for key in layers if not gone.isdisjoint(references.get(key, ()))}
    emptied = {key for key in layers if not step.outlives(key, gone)}
    return step.without(gone | emptied, shared | layers)


def _objects(model: Model) -> set[int]:
    """An assembly, a type or a group of ours becomes the author's once it holds something of theirs."""
    ours = {found.id() for found in instances(model, *_OBJECTS) if text(found, "Description") == MARK}
    adopted = {
        home.id()
        for relation, name in _HOMES.items()
        for link in instances(model, relation)
        for home in many(link, name)
        if home.id() in ours and any(each.id() not in ours for each in many(link, "RelatedObjects"))
    }
    return ours - adopted


def _is_our_association(link: Entity, materials: set[int]) -> bool:
    """A material of ours becomes the author's once they give it to another element.

    So does a profile set of ours, once they give it a material.
    """
    material, marked = one(link, "RelatingMaterial"), text(link, "Description") == MARK
    if material is None:
        return marked
    if material.id() in materials:
        return marked and len(many(link, "RelatedObjects")) == 1
    within = (found for entry in many(material, "MaterialProfiles") for found in many(entry, "Material"))
    is_set = material.is_a("IfcMaterialProfileSet")
    return is_set and text(material, "Description") == MARK and all(each.id() in materials for each in within)


def _materials(model: Model) -> tuple[set[int], set[int]]:
    """Ours, and their properties. IFC2X3 has no description for a material or its mechanical ones."""
    sets = [(found, one(found, "Material")) for found in instances(model, "IfcMaterialProperties")]
    marked = [material for found, material in sets if material and is_ours(found)]
    ids = {each.id() for each in marked if model.schema == "IFC2X3" or text(each, "Description") == MARK}
    return ids, {
        found.id()
        for found, material in sets
        if is_ours(found)
        or (found.is_a("IfcMechanicalMaterialProperties") and material and material.id() in ids)
    }


def _reachable(start: Iterable[int], references: Mapping[int, set[int]]) -> set[int]:
    found, frontier = set[int](), set(start) & references.keys()
    while frontier:
        found |= frontier
        frontier = {target for key in frontier for target in references[key] if target in references} - found
    return found
