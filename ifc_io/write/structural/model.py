"""An IfcStructuralAnalysisModel of our own, beside any of the author's."""

from collections.abc import Iterable, Mapping

from analysis.arrays import Floats
from analysis.geometry.shapes import Bar
from analysis.model.parts import FOUNDATION
from ifc_io.read.entities import Entity, instances, one
from ifc_io.write.materials import Materials
from ifc_io.write.pen import Pen
from ifc_io.write.places import body_context
from ifc_io.write.profiles import Profiles
from ifc_io.write.record import Record
from ifc_io.write.step import Token, enum, ref, ref_to
from ifc_io.write.structural.items import Items
from ifc_io.write.structural.loads import Loads
from ifc_io.write.structural.topology import Topology
from ifc_io.write.structural.view import Member, View

_NAME = "bimstruct analysis model"


class AnalysisModel:
    def __init__(self, pen: Pen, profiles: Profiles, materials: Materials, origin: Floats) -> None:
        self._pen, self._rooted = pen, pen.additions.add_rooted
        self._profiles, self._materials, self._origin = profiles, materials, origin

    def write(self, view: View, records: Mapping[str, Record], elements: Mapping[str, Entity]) -> None:
        """`elements` are those that this file has."""
        pen, rooted = self._pen, self._rooted
        context = next(filter(None, map(body_context, elements.values())), None)
        context = one(context, "ParentContext") or context
        topology = Topology(pen.additions, pen.places, ref_to(context), self._origin)
        items = Items(pen.additions, pen.places, topology)
        for member in view.members.values():
            self._describe(
                member, items.member(member), records[member.element], elements.get(member.element)
            )
        connections = {each: items.connection(each) for each in view.connections}
        loads = Loads(pen, topology, view, self._ground(records, elements, connections.values()))
        groups, results = loads.groups(), list(loads.results(connections))
        shared = [topology.shared] if topology.shared else []
        found = rooted(
            "IfcStructuralAnalysisModel",
            _NAME,
            _NAME,
            None,
            enum("LOADING_3D"),
            None,
            groups,
            results,
            *shared,
        )
        listed = [*items.members.values(), *connections.values()]
        rooted("IfcRelAssignsToGroup", _NAME, None, listed, None, found)
        if buildings := [ref(each.id()) for each in instances(pen.model, "IfcBuilding")]:
            rooted("IfcRelServicesBuildings", _NAME, None, found, buildings)

    def _ground(
        self, records: Mapping[str, Record], elements: Mapping[str, Entity], connections: Iterable[Token]
    ) -> Token | None:
        """IFC2X3 wants every force to act on something. A physical element keeps it out of the frame."""
        if self._pen.additions.schema != "IFC2X3":
            return None
        built = [key for key, element in elements.items() if element.is_a("IfcBuildingElement")]
        built.sort(key=lambda key: (records[key].role not in FOUNDATION, key))
        return ref(elements[built[0]].id()) if built else next(iter(connections))

    def _describe(self, member: Member, item: Token, record: Record, element: Entity | None) -> None:
        key, old, shape = member.key, self._pen.additions.schema == "IFC2X3", member.shape
        if element is None:  # it is in another file, which no relation can reach
            self._pen.sets.properties(key, [item], "Bimstruct_Element", {"GlobalId": member.element})
        elif old:
            self._rooted("IfcRelConnectsStructuralElement", key, None, ref(element.id()), item)
        else:
            self._rooted("IfcRelAssignsToProduct", key, None, [item], None, ref(element.id()))
        material = self._materials.of(record.material)
        if isinstance(shape, Bar):
            material = self._profiles.of_analysed(key, item, shape, material)
        if material:
            self._rooted("IfcRelAssociatesMaterial", key, None, [item], material)
