"""Everything about one element that changes with its size."""

from collections.abc import Iterator

import numpy as np

from analysis.geometry.body import make_body
from analysis.geometry.mesh import to_local, to_manifold
from analysis.geometry.outline import cut, polygons
from design.resizing.change import Change, lengthened, pushed
from ifc_io.read.entities import Entity, many, one, text
from ifc_io.resize.drawn import Drawn
from ifc_io.resize.editor import Editor, is_any
from ifc_io.resize.materials import Materials
from ifc_io.resize.shapes import replace_body
from ifc_io.resize.solids import Made, Solids
from ifc_io.resize.stated import Restating

# A later run replaces every set whose name starts with "Bimstruct_". This one is the architect's to keep.
RECORD = "BimstructResized"
_OF_PROFILES = ("IfcRelAssociatesProfileProperties", "IfcRelAssociatesProfileDef")
_LONGEST_LABEL = 255


class Elements:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._solids, self._materials = editor, Solids(editor), Materials(editor)
        self._types: dict[tuple[int, str, str], Entity] = {}  # the relation to each new type

    def resize(self, drawn: Drawn, change: Change) -> None:
        editor = self._editor
        element = editor.model.by_id(drawn.entity)
        made, growth = self._body(drawn, change)
        replace_body(editor, element, editor.model.by_id(drawn.representation), made)
        for opening in drawn.openings:
            self._lengthen(opening, change)
        if change.before != change.after:  # else it is only longer
            self._describe(element, change, made, drawn, growth)
        self._record(element, change)

    def _describe(self, element: Entity, change: Change, made: Made, drawn: Drawn, growth: float) -> None:
        editor = self._editor
        typing = next(iter(self._links(element, "IfcRelDefinesByType")), None)
        kind = one(typing, "RelatingType")
        restating = Restating(editor, change, growth, (text(element, "Name"), text(kind, "Name")))
        names = _renamed(element, change, "Name", "ObjectType", "Description")
        if change.type_name and not text(kind, "Name"):
            names["ObjectType"] = change.type_name[:_LONGEST_LABEL]
        editor.set(element, **names)
        self._restate(element, restating)
        for link, material in list(self._new_materials(element, change, made, drawn)):
            self._move(element, link, change.global_id, RelatingMaterial=material)
        for link in self._links(element, "IfcRelAssociates"):
            if is_any(link, _OF_PROFILES):
                editor.unlist(link, "RelatedObjects", element)
        if typing and kind:
            self._retype(element, typing, restating, made, drawn)

    def _body(self, drawn: Drawn, change: Change) -> tuple[Made, float]:
        old = make_body(drawn.solids)
        assert old
        if rolled := change.rolled:
            return self._solids.rolled(rolled, change.axes[0], drawn.placement), rolled.heavier
        new = to_manifold(pushed(old.vertices, change.pushes), old.faces)
        made = self._solids.body(new, change.axes, drawn.placement)
        if not made.profile and not change.keeps_plan:
            across = polygons(cut(to_local(new, old.centroid, change.axes[[1, 2, 0]]), 0.0))
            if across:  # for a material profile set, if it has one
                made = made._replace(profile=self._solids.profile(across[0]))
                self._editor.release(made.profile)
        return made, new.volume() / old.volume

    def _lengthen(self, opening: Drawn, change: Change) -> None:
        if (old := make_body(opening.solids)) is None or not old.closed:
            return
        corners = lengthened(old.vertices, change.pushes)
        if not np.array_equal(corners, old.vertices):
            made = self._solids.body(to_manifold(corners, old.faces), change.axes, opening.placement)
            by_id = self._editor.model.by_id
            replace_body(self._editor, by_id(opening.entity), by_id(opening.representation), made)

    def _links(self, owner: Entity, ifc_class: str) -> list[Entity]:
        links = self._editor.users(owner, ifc_class)
        return [
            link for link in links if any(each.id() == owner.id() for each in many(link, "RelatedObjects"))
        ]

    def _move(self, element: Entity, link: Entity, key: str, **target: Entity) -> Entity:
        """From a relation that others may share to one of its own."""
        own = self._editor.copy(link, key, RelatedObjects=[element], **target)
        self._editor.unlist(link, "RelatedObjects", element)
        return own

    def _restate(self, element: Entity, restating: Restating) -> None:
        key = restating.change.global_id
        for link in self._links(element, "IfcRelDefinesByProperties"):
            old = many(link, "RelatingPropertyDefinition")
            new = [restating.restated(each, key) for each in old if text(each, "Name") != RECORD]
            if [each and each.id() for each in new] != [each.id() for each in old]:
                for found in filter(None, new):
                    self._editor.copy(link, key, RelatedObjects=[element], RelatingPropertyDefinition=found)
                self._editor.unlist(link, "RelatedObjects", element)

    def _new_materials(
        self, owner: Entity, change: Change, made: Made, drawn: Drawn
    ) -> Iterator[tuple[Entity, Entity]]:
        for link in self._links(owner, "IfcRelAssociatesMaterial"):
            if old := one(link, "RelatingMaterial"):
                new = self._materials.resized(old, change, made.profile, drawn.placement)
                if new.id() != old.id():
                    yield link, new

    def _retype(
        self, element: Entity, typing: Entity, restating: Restating, made: Made, drawn: Drawn
    ) -> None:
        """The old type stays as it is. Its copy has no geometry of its own."""
        editor, change, old = self._editor, restating.change, typing.RelatingType
        if (known := (old.id(), change.before, change.after)) in self._types:
            editor.enlist(self._types[known], "RelatedObjects", element)
            editor.unlist(typing, "RelatedObjects", element)
            return
        key = f"{change.before}/{change.after}"
        sets = [
            editor.copy(each, key) if found.id() == each.id() else found  # a set may belong to only one type
            for each in many(old, "HasPropertySets")
            if (found := restating.restated(each, key))
        ]
        own: dict[str, object] = {**_renamed(old, change, "ElementType", "Description")}
        if text(old, "Name"):
            own["Name"] = change.type_name[:_LONGEST_LABEL]
        own |= {name: None for name in ("RepresentationMaps", "Tag") if hasattr(old, name)}
        new = editor.copy(old, key, HasPropertySets=sets or None, **own)
        materials = {link.id(): found for link, found in self._new_materials(old, change, made, drawn)}
        for link in self._links(old, "IfcRelAssociates"):
            if link.id() in materials:
                editor.copy(link, key, RelatedObjects=[new], RelatingMaterial=materials[link.id()])
            elif not is_any(link, _OF_PROFILES):
                editor.enlist(link, "RelatedObjects", new)
        for link in editor.users(old, "IfcRelDeclares"):
            editor.enlist(link, "RelatedDefinitions", new)
        self._types[known] = self._move(element, typing, key, RelatingType=new)

    def _record(self, element: Entity, change: Change) -> None:
        editor, key = self._editor, f"{change.global_id}/{RECORD}"
        properties = [
            editor.new(
                "IfcPropertySingleValue", Name=name, NominalValue=editor.model.create_entity(kind, said)
            )
            for name, kind, said in (
                ("Before", "IfcLabel", change.before),
                ("After", "IfcLabel", change.after),
                ("Why", "IfcText", change.why),
            )
        ]
        found = editor.rooted("IfcPropertySet", key, element, Name=RECORD, HasProperties=properties)
        editor.rooted(
            "IfcRelDefinesByProperties",
            key,
            element,
            RelatedObjects=[element],
            RelatingPropertyDefinition=found,
        )


def _renamed(entity: Entity, change: Change, *attributes: str) -> dict[str, str]:
    return {name: change.renamed(old) for name in attributes if (old := text(entity, name))}
