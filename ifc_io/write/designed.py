"""A model's text with the results added. docs/ifc-output.md lists what is written."""

from collections.abc import Iterator, Sequence
from contextlib import closing

import ifcopenshell
import numpy as np

from analysis.arrays import Floats
from ifc_io.read.entities import Entity, Model, instances, many, related, text
from ifc_io.read.seal import unsealed
from ifc_io.write.bars import Cages
from ifc_io.write.earlier import may_hold_ours, without_earlier
from ifc_io.write.footings import Footings
from ifc_io.write.own_sets import design_set, reinforcement_set, section_set
from ifc_io.write.places import Places
from ifc_io.write.profiles import Member, Profiles
from ifc_io.write.record import Record
from ifc_io.write.sets import Sets
from ifc_io.write.standard_sets import standard_sets, strength_class
from ifc_io.write.step import Additions, StepText, Token, ref
from ifc_io.write.tracing import Tracer
from ifc_io.write.units import Units


def write_designed(
    step_text: str,
    records: Sequence[Record],
    code_name: str,
    *,
    origin: Sequence[float] = (0.0, 0.0, 0.0),
    bars: bool = True,
) -> str:
    """Replaces what an earlier run added and leaves all else. Records that name no element are skipped.

    `origin` is that of the building's coordinates, in the world's.
    """
    step, model = _cleared(step_text)
    taken = [text(root, "GlobalId") for root in instances(model, "IfcRoot")]
    additions = Additions(model.schema, step.highest_id + 1, taken)
    units = Units(model, additions)
    with closing(Tracer(step.text, 1 / units.length(1.0))) as tracer:
        writer = _Writer(model, additions, units, tracer, code_name, np.array(origin))
        writer.write(list(_located(model, records)), bars)
    return step.extended(additions, seal=True)


def _cleared(step_text: str) -> tuple[StepText, Model]:
    step = StepText(unsealed(step_text))
    model = ifcopenshell.file.from_string(step.text)
    if may_hold_ours(step.text) and (cut := without_earlier(model, step)) is not step:
        return cut, ifcopenshell.file.from_string(cut.text)
    return step, model


def _located(model: Model, records: Sequence[Record]) -> Iterator[tuple[Record, Entity]]:
    """A proposed footing comes with an element that it carries."""
    elements: dict[str, Entity] = {}
    for element in instances(model, "IfcProduct"):
        stated = text(element, "GlobalId")
        elements.setdefault(stated, element)
        elements[f"{stated}#{element.id()}"] = element
    by_key = {record.global_id: record for record in records}
    homes = {key: record.proposed.carries if record.proposed else key for key, record in by_key.items()}
    return ((by_key[key], elements[homes[key]]) for key in sorted(by_key) if homes[key] in elements)


class _Writer:
    def __init__(
        self, model: Model, additions: Additions, units: Units, tracer: Tracer, code_name: str, origin: Floats
    ) -> None:
        self._additions = additions
        self._code_name = code_name
        places, self._own = Places(model, additions, units), Sets(additions, units)
        self._cages = Cages(additions, units, places, self._own, origin)
        self._profiles = Profiles(model, additions, units, tracer)
        self._footings = Footings(additions, places)
        self._wholes = related(model, "IfcRelAggregates", "RelatedObjects", "RelatingObject")
        self._types = related(model, "IfcRelDefinesByType", "RelatedObjects", "RelatingType")
        self._sets = related(
            model, "IfcRelDefinesByProperties", "RelatedObjects", "RelatingPropertyDefinition"
        )
        self._materials = related(model, "IfcRelAssociatesMaterial", "RelatedObjects", "RelatingMaterial")

    def write(self, located: list[tuple[Record, Entity]], bars: bool) -> None:
        members = [
            Member(record.global_id, element, self._materials_of(element), record.section, record.unit_weight)
            for record, element in located
            if record.section
        ]
        pointers = self._profiles.write(members)
        for record, element in located:
            key, target = record.global_id, ref(element.id())
            if record.proposed:
                material = f"Concrete {strength_class(record.concrete_strength or 0.0, self._code_name)}"
                target = self._footings.write(key, record.proposed, element)
                self._associate(f"{key}/concrete", [target], material, "concrete")
            self._own.properties(key, [target], "Bimstruct_Design", design_set(record, self._code_name))
            if record.section:
                self._own.properties(
                    key,
                    [target],
                    "Bimstruct_Section",
                    section_set(record.section),
                    [pointers[key]] if key in pointers else [],
                )
            if record.design.bars:
                self._own.properties(key, [target], "Bimstruct_Reinforcement", reinforcement_set(record))
                taken = set() if record.proposed else self._set_names(element)
                fitting = bool(record.proposed) or element.is_a(f"Ifc{record.role.title()}")
                for name, values in standard_sets(record, fitting, self._additions.schema, self._code_name):
                    if values and name not in taken:
                        self._own.properties(key, [target], name, values)
            if bars and record.cage:
                self._cages.write(record, target, element)
        for grade, targets in self._cages.finish().items():
            self._associate(f"bars/{grade}", targets, f"Reinforcing steel {grade}", "steel")

    def _associate(self, key: str, targets: list[Token], name: str, category: str) -> None:
        material = self._additions.add(
            "IfcMaterial", name, *[None, category] * (self._additions.schema != "IFC2X3")
        )
        self._additions.add_rooted("IfcRelAssociatesMaterial", key, None, targets, material)

    def _materials_of(self, element: Entity) -> list[Entity]:
        """Its type's and its whole's too, which a material association of ours would hide."""
        owners = [element, *self._wholes.get(element.id(), [])]
        owners += [kind for owner in owners for kind in self._types.get(owner.id(), [])]
        return [material for owner in owners for material in self._materials.get(owner.id(), [])]

    def _set_names(self, element: Entity) -> set[str]:
        """Its type's too: a set of ours on the element would override the author's values there."""
        inherited = [
            found for kind in self._types.get(element.id(), []) for found in many(kind, "HasPropertySets")
        ]
        return {text(found, "Name") for found in inherited + self._sets.get(element.id(), [])}
