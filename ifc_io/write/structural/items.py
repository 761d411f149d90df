"""Structural members and connections."""

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.geometry.mesh import unit
from analysis.geometry.shapes import Bar
from ifc_io.write.places import Places
from ifc_io.write.step import Additions, Token, enum, typed
from ifc_io.write.structural.joining import across
from ifc_io.write.structural.topology import Topology
from ifc_io.write.structural.view import Attachment, Connection, Member

_SAME_PLACE = 1e-4  # m


class Items:
    def __init__(self, additions: Additions, places: Places, topology: Topology) -> None:
        self._add, self._rooted = additions.add, additions.add_rooted
        self._places, self._topology = places, topology
        self._new = additions.schema != "IFC2X3"
        self.members: dict[Member, Token] = {}

    def member(self, member: Member) -> Token:
        shape = member.shape
        if isinstance(shape, Bar):
            ifc_class = "IfcStructuralCurveMember"
            shown = self._topology.of_place(np.array([shape.start, shape.end]))
            kind = "TENSION_MEMBER" if member.tension_only else "RIGID_JOINED_MEMBER"
            rest: list[object] = [self._places.direction(shape.axes[2])] if self._new else []
        else:
            ifc_class, shown = "IfcStructuralSurfaceMember", self._topology.of_panel(shape)
            kind, rest = "SHELL", [round(shape.thickness, 6) * self._places.scale]
        found = self._rooted(ifc_class, member.key, member.name, None, *shown, enum(kind), *rest)
        self.members[member] = found
        return found

    def connection(self, connection: Connection) -> Token:
        """A line's support condition is in its own axes."""
        place, fixed, is_line = connection.place, connection.fixed, len(connection.place) == 2
        axes = across(unit(place[1] - place[0])) if is_line else np.eye(3)
        condition = None
        if fixed is not None:
            condition = self._condition(is_line, (fixed.reshape(2, 3) @ axes.T**2).ravel() > 0.5)
        name = f"{'Joint on' if fixed is None else 'Support of'} {connection.attachments[0].member.name}"
        found = self._rooted(
            "IfcStructuralCurveConnection" if is_line else "IfcStructuralPointConnection",
            connection.key,
            name,
            None,
            *self._topology.of_place(place),
            condition,
            *([self._places.direction(axes[2]) if is_line else None] if self._new else []),
        )
        for attachment in connection.attachments:
            self._attach(attachment, connection, found)
        return found

    def _attach(self, attachment: Attachment, connection: Connection, target: Token) -> None:
        member, place, system = attachment.member, attachment.place, None
        condition = self._condition(len(place) == 2, np.append([True] * 3, attachment.held))
        if attachment.axes is not None:
            own = attachment.axes @ member.shape.axes.T
            system = self._places.axes(np.zeros(3), own[2], own[0])
        ifc_class, rest = "IfcRelConnectsStructuralMember", []
        if np.abs(place - connection.place).max() > _SAME_PLACE:
            ifc_class, rest = "IfcRelConnectsWithEccentricity", [self._offset(attachment, connection.place)]
        ends = self.members[member], target
        self._rooted(
            ifc_class, f"{connection.key}/{member.key}", None, *ends, condition, None, None, system, *rest
        )

    def _offset(self, attachment: Attachment, place: Floats) -> Token:
        """From the connection to the member, in the member's axes."""
        own = attachment.place
        if len(own) == 2:
            own = own[::-1] if (own[1] - own[0]) @ (place[1] - place[0]) < 0 else own
            return self._add("IfcConnectionCurveGeometry", *map(self._topology.edge_curve, (own, place)))
        arm = (attachment.member.shape.axes @ (own[0] - place[0])).round(6) * self._places.scale
        ends = map(self._topology.vertex, (own[0], place[0]))
        return self._add("IfcConnectionPointEccentricity", *ends, *arm.tolist())

    def _condition(self, is_line: bool, held: Bools) -> Token:
        """In IFC2X3 a stiffness of -1 is rigid."""
        rigid, free = (typed("IfcBoolean", enum(each)) for each in "TF") if self._new else (-1.0, 0.0)
        ifc_class = "IfcBoundaryEdgeCondition" if is_line else "IfcBoundaryNodeCondition"
        name = "Rigid" if held.all() else "Hinged"
        return self._add(ifc_class, name, *(rigid if each else free for each in held))
