"""What each designed element is given: its sets, its quantities, and a material if it has none."""

from collections.abc import Sequence

from ifc_io.read.entities import Entity, many, related, text
from ifc_io.write.definitions import Definitions
from ifc_io.write.footings import Footings
from ifc_io.write.materials import Materials, material_set
from ifc_io.write.own_sets import design_set, reinforcement_set, section_set, steel_set
from ifc_io.write.pen import Pen
from ifc_io.write.profiles import Member, Profiles
from ifc_io.write.quantities import base_quantities, own_quantities
from ifc_io.write.record import Record
from ifc_io.write.standard_sets import standard_sets, strength_class
from ifc_io.write.step import Token, ref


class Elements:
    def __init__(self, pen: Pen, profiles: Profiles, materials: Materials, code_name: str) -> None:
        self._additions, self._sets, self._code_name = pen.additions, pen.sets, code_name
        self._profiles, self._materials = profiles, materials
        self._footings, self._definitions = Footings(pen.additions, pen.places), Definitions(pen, profiles)
        model = pen.model
        self._wholes = related(model, "IfcRelAggregates", "RelatedObjects", "RelatingObject")
        self._types = related(model, "IfcRelDefinesByType", "RelatedObjects", "RelatingType")
        self._stated = related(
            model, "IfcRelDefinesByProperties", "RelatedObjects", "RelatingPropertyDefinition"
        )
        self._made_of = related(model, "IfcRelAssociatesMaterial", "RelatedObjects", "RelatingMaterial")

    def write(self, located: Sequence[tuple[Record, Entity]]) -> list[Token]:
        """Returns each record's element, which is new for a proposed footing."""
        members = []
        for record, element in located:
            if record.section and not record.proposed:
                theirs = self._materials_of(element)
                ours = None if theirs else self._materials.of(record.material)
                members.append(
                    Member(record.global_id, element, theirs, record.section, record.unit_weight, ours)
                )
        pointers, targets = self._profiles.write(members), []
        for record, element in located:
            target = self._propose(record, element) if record.proposed else ref(element.id())
            self._own_sets(record, target, pointers.get(record.global_id))
            self._standard_sets(record, target, element)
            bare = not record.proposed and not self._materials_of(element)
            if bare and record.global_id not in self._profiles.with_material:
                self._associate(f"{record.global_id}/material", target, self._materials.of(record.material))
            targets.append(target)
        return targets

    def _propose(self, record: Record, carried: Entity) -> Token:
        assert record.proposed
        found = self._footings.write(record.global_id, record.proposed, carried)
        name = f"Concrete {strength_class(record.concrete_strength or 0.0, self._code_name)}"
        self._associate(f"{record.global_id}/concrete", found, self._materials.plain(name, "concrete"))
        return found

    def _associate(self, key: str, target: Token, material: Token | None) -> None:
        if material:
            self._additions.add_rooted("IfcRelAssociatesMaterial", key, None, [target], material)

    def _own_sets(self, record: Record, target: Token, pointer: Token | None) -> None:
        key, attach = record.global_id, self._sets.properties
        attach(key, [target], "Bimstruct_Design", design_set(record, self._code_name))
        if record.material:
            attach(key, [target], "Bimstruct_Material", material_set(record.material, record.evidence))
        if record.solid_volume:
            self._sets.quantities(key, target, "Bimstruct_Quantities", own_quantities(record))
        if record.section:
            attach(
                key, [target], "Bimstruct_Section", section_set(record.section), [pointer] if pointer else []
            )
        if record.steel:
            attach(key, [target], "Bimstruct_SteelSection", steel_set(record.steel))
        if record.design.bars:
            attach(key, [target], "Bimstruct_Reinforcement", reinforcement_set(record))
            self._definitions.write(record, target)

    def _standard_sets(self, record: Record, target: Token, element: Entity) -> None:
        key, taken = record.global_id, set() if record.proposed else self._set_names(element)
        name, amounts = base_quantities(record, element)
        if amounts and taken.isdisjoint((name, "BaseQuantities")):
            self._sets.quantities(key, target, name, amounts)
        if record.design.bars:
            fitting = bool(record.proposed) or element.is_a(f"Ifc{record.role.title()}")
            for name, values in standard_sets(record, fitting, self._additions.schema, self._code_name):
                if values and name not in taken:
                    self._sets.properties(key, [target], name, values)

    def _materials_of(self, element: Entity) -> list[Entity]:
        """Its type's and its whole's too, which a material association of ours would hide."""
        owners = [element, *self._wholes.get(element.id(), [])]
        owners += [kind for owner in owners for kind in self._types.get(owner.id(), [])]
        return [material for owner in owners for material in self._made_of.get(owner.id(), [])]

    def _set_names(self, element: Entity) -> set[str]:
        """Its type's too: a set of ours on the element would override the author's values there."""
        inherited = [
            found for kind in self._types.get(element.id(), []) for found in many(kind, "HasPropertySets")
        ]
        return {text(found, "Name") for found in inherited + self._stated.get(element.id(), [])}
