"""Vertices, edges and faces. Items that meet at a point share its vertex."""

from itertools import pairwise

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.shapes import Panel
from ifc_io.write.places import Places
from ifc_io.write.step import Additions, Token, enum

_TRUE, _DERIVED = enum("T"), Token("*")


class Topology:
    def __init__(self, additions: Additions, places: Places, context: Token | None, origin: Floats) -> None:
        self._additions, self._add, self._places = additions, additions.add, places
        self._context, self._origin = context, origin
        # IFC4 wants one placement for the whole model, and IFC2X3 lets no two products share one.
        self.shared = None if additions.schema == "IFC2X3" else places.placement(None, origin, np.eye(3))

    def of_place(self, place: Floats) -> tuple[Token, Token]:
        """The placement and representation of a point or a line."""
        if len(place) == 1:
            return self._shown("Vertex", self.vertex(place[0]))
        return self._shown("Edge", self._add("IfcEdge", *map(self.vertex, place)))

    def of_panel(self, panel: Panel) -> tuple[Token, Token]:
        outline = shapely.orient_polygons(shapely.remove_repeated_points(panel.outline, 1e-5))
        outer, *holes = (self._loop(panel.at(shapely.get_coordinates(r))) for r in shapely.get_rings(outline))
        bounds = [self._add("IfcFaceOuterBound", outer, _TRUE)]
        bounds += [self._add("IfcFaceBound", hole, _TRUE) for hole in holes]
        plane = self._add("IfcPlane", self._places.axes(panel.origin, panel.axes[2], panel.axes[0]))
        return self._shown("Face", self._add("IfcFaceSurface", bounds, plane, _TRUE))

    def vertex(self, point: Floats) -> Token:
        return self._add("IfcVertexPoint", self._places.point(point))

    def edge_curve(self, ends: Floats) -> Token:
        line = self._add("IfcPolyline", list(map(self._places.point, ends)))
        return self._add("IfcEdgeCurve", *map(self.vertex, ends), line, _TRUE)

    def _loop(self, ring: Floats) -> Token:
        edges = (self._add("IfcEdge", *ends) for ends in pairwise(map(self.vertex, ring)))
        return self._add(
            "IfcEdgeLoop", [self._add("IfcOrientedEdge", _DERIVED, _DERIVED, edge, _TRUE) for edge in edges]
        )

    def _shown(self, kind: str, item: Token) -> tuple[Token, Token]:
        own = self._additions.add_own
        shown = own("IfcTopologyRepresentation", self._context, "Reference", kind, [item])
        placement = self.shared or self._places.placement(None, self._origin, np.eye(3))
        return placement, own("IfcProductDefinitionShape", None, None, [shown])
