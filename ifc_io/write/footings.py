"""Proposed footings, as new IfcFooting elements."""

import numpy as np
import shapely

from ifc_io.read.entities import Entity
from ifc_io.read.properties import MARK
from ifc_io.write.places import Places, body_context
from ifc_io.write.record import NewFooting
from ifc_io.write.step import Additions, Token, enum, ref, ref_to


class Footings:
    """Each lies in the storey of what it carries, with the axes of its bars as its own."""

    def __init__(self, additions: Additions, places: Places) -> None:
        self._additions, self._add, self._places = additions, additions.add, places

    def write(self, global_id: str, footing: NewFooting, carried: Entity) -> Token:
        own, storey = self._additions.add_own, self._places.storey(carried)
        centre = shapely.get_coordinates(footing.plan.centroid)[0]
        plan = shapely.transform(footing.plan, lambda xy: (xy - centre) @ footing.axes.T)
        solids = [self._solid(part, footing.thickness) for part in shapely.get_parts(plan)]
        body = own("IfcShapeRepresentation", ref_to(body_context(carried)), "Body", "SweptSolid", solids)
        parent, inward = self._places.frame(storey)
        axes = np.eye(3)
        axes[:2, :2] = footing.axes
        origin = (inward @ [*centre, footing.low, 1.0])[:3]
        found = self._add(
            "IfcFooting",
            global_id,
            self._additions.history,
            footing.name,
            MARK,
            footing.type_name,
            self._places.placement(parent, origin, axes @ inward[:3, :3].T),
            own("IfcProductDefinitionShape", None, None, [body]),
            footing.mark,
            enum(footing.predefined_type),
        )
        if storey:
            self._additions.add_rooted(
                "IfcRelContainedInSpatialStructure", global_id, None, [found], ref(storey.id())
            )
        return found

    def _ring(self, ring: shapely.LinearRing) -> Token:
        return self._add("IfcPolyline", [self._places.point(each) for each in shapely.get_coordinates(ring)])

    def _solid(self, plan: shapely.Polygon, thickness: float) -> Token:
        plan = shapely.orient_polygons(shapely.remove_repeated_points(plan, 1e-4))
        outer, holes = self._ring(plan.exterior), [self._ring(ring) for ring in plan.interiors]
        kind = "IfcArbitraryProfileDefWithVoids" if holes else "IfcArbitraryClosedProfileDef"
        profile = self._add(kind, enum("AREA"), None, outer, *[holes] * bool(holes))
        origin = self._add("IfcAxis2Placement3D", self._places.point(np.zeros(3)), None, None)
        up = self._add("IfcDirection", [0.0, 0.0, 1.0])
        return self._add("IfcExtrudedAreaSolid", profile, origin, up, thickness * self._places.scale)
