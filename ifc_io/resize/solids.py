"""New representation items: an extrusion wherever the body is one, and else a faceted BRep."""

from typing import NamedTuple

import numpy as np
import shapely
from manifold3d import Manifold

from analysis.arrays import Floats
from analysis.geometry.mesh import area_vectors, areas, cross, to_arrays, to_local, unit
from analysis.geometry.outline import cut, polygons
from analysis.geometry.section import section_of
from analysis.steel.shape import SteelShape
from design.resizing.change import Rolled
from ifc_io.read.entities import Entity
from ifc_io.resize.editor import Editor

_FLAT = 2e-5  # m


class Made(NamedTuple):
    kind: str  # the representation's type
    items: list[Entity]
    profile: Entity | None = None  # where it is one extrusion along the first axis


class Solids:
    """Takes metres from the building's origin, and writes the file's unit in a product's own axes."""

    def __init__(self, editor: Editor) -> None:
        self._new, self._unit = editor.new, editor.units.length
        self._profiles: dict[object, Entity] = {}

    def body(self, solid: Manifold, axes: Floats, placement: Floats) -> Made:
        back, (vertices, faces) = np.linalg.inv(placement).astype(float), to_arrays(solid)
        for turn in range(3):
            z, x, y = np.roll(axes, -turn, axis=0)
            if not _is_prism(vertices[faces], z):
                continue
            low, high = (vertices @ z).min(), (vertices @ z).max()
            origin, items = vertices.mean(axis=0), []
            origin += (low - origin @ z) * z
            for outline in polygons(cut(to_local(solid, origin, np.array([x, y, z])), (high - low) / 2)):
                centre = origin + np.array(outline.centroid.coords[0]) @ [x, y]
                items.append(self._extrusion(self.profile(outline), back, centre, z, x, high - low))
            return Made("SweptSolid", items, items[0].SweptArea if not turn and len(items) == 1 else None)
        return Made("Brep", [self._brep(each, back) for each in solid.decompose() if each.volume() > 0])

    def rolled(self, member: Rolled, along: Floats, placement: Floats) -> Made:
        back, (y, z) = np.linalg.inv(placement).astype(float), member.across
        # A mirrored shape is the same shape, extruded from its other end.
        way = unit(cross(y, z))
        start = member.start + member.length * along * (way @ along < 0)
        profile = self._steel(member.shape)
        item = self._extrusion(profile, back, start, way, y, member.length)
        for point, normal in member.cuts:
            plane = self._new(
                "IfcPlane", Position=self._axes(back, point, normal, unit(cross(normal, y + z / 2)))
            )
            beyond = self._new("IfcHalfSpaceSolid", BaseSurface=plane, AgreementFlag=False)
            item = self._new(
                "IfcBooleanClippingResult", Operator="DIFFERENCE", FirstOperand=item, SecondOperand=beyond
            )
        return Made("Clipping" if member.cuts else "SweptSolid", [item], profile)

    def profile(self, outline: shapely.Polygon, name: str | None = None) -> Entity:
        """About its centroid."""
        outline = shapely.transform(outline, lambda xy: xy - outline.centroid.coords[0]).simplify(_FLAT)
        (width, depth), corners = np.ptp(np.reshape(outline.bounds, (2, 2)), axis=0), outline.exterior.coords
        if not outline.interiors and len(corners) == 5 and outline.area > (width - _FLAT) * (depth - _FLAT):
            return self._parametric("IfcRectangleProfileDef", name, XDim=width, YDim=depth)
        if (section := section_of(outline)).kind == "circle":
            return self._parametric("IfcCircleProfileDef", name, Radius=round(section.width, 4) / 2)
        outer, *inner = map(self._polyline, shapely.get_rings(shapely.orient_polygons(outline)))
        head = {"ProfileType": "AREA", "ProfileName": name, "OuterCurve": outer}
        if inner:
            return self._new("IfcArbitraryProfileDefWithVoids", **head, InnerCurves=inner)
        return self._new("IfcArbitraryClosedProfileDef", **head)

    def _steel(self, shape: SteelShape) -> Entity:
        name, wall = shape.name, shape.nominal_wall or shape.web
        if shape.kind == "i":
            sizes = {"WebThickness": shape.web, "FlangeThickness": shape.flange, "FilletRadius": shape.radius}
            return self._parametric(
                "IfcIShapeProfileDef", name, OverallWidth=shape.width, OverallDepth=shape.depth, **sizes
            )
        if shape.kind == "box":
            radii = {"OuterFilletRadius": shape.radius, "InnerFilletRadius": max(shape.radius - wall, 0.0)}
            sizes = {"XDim": shape.width, "YDim": shape.depth, "WallThickness": wall}
            return self._parametric("IfcRectangleHollowProfileDef", name, **sizes, **radii)
        if shape.kind == "pipe":
            return self._parametric(
                "IfcCircleHollowProfileDef", name, Radius=shape.depth / 2, WallThickness=wall
            )
        if name not in self._profiles:
            self._profiles[name] = self.profile(shape.outline, name)
        return self._profiles[name]

    def _parametric(self, ifc_class: str, name: str | None, **sizes: float) -> Entity:
        stated = {key: self._length(size) for key, size in sizes.items() if size}
        if (key := (ifc_class, name, *stated.items())) not in self._profiles:
            position = self._new("IfcAxis2Placement2D", Location=self._point(np.zeros(2)))
            head = {"ProfileType": "AREA", "ProfileName": name, "Position": position}
            self._profiles[key] = self._new(ifc_class, **head, **stated)
        return self._profiles[key]

    def _extrusion(
        self, profile: Entity, back: Floats, at: Floats, z: Floats, x: Floats, depth: float
    ) -> Entity:
        return self._new(
            "IfcExtrudedAreaSolid",
            SweptArea=profile,
            Position=self._axes(back, at, z, x),
            ExtrudedDirection=self._direction(np.array([0.0, 0.0, 1.0])),
            Depth=self._length(depth),
        )

    def _brep(self, solid: Manifold, back: Floats) -> Entity:
        vertices, triangles = to_arrays(solid.simplify(1e-6))
        points = [self._point(each) for each in vertices @ back[:3, :3].T + back[:3, 3]]
        loops = (self._new("IfcPolyLoop", Polygon=[points[index] for index in each]) for each in triangles)
        bounds = (self._new("IfcFaceOuterBound", Bound=loop, Orientation=True) for loop in loops)
        faces = [self._new("IfcFace", Bounds=[bound]) for bound in bounds]
        return self._new("IfcFacetedBrep", Outer=self._new("IfcClosedShell", CfsFaces=faces))

    def _axes(self, back: Floats, at: Floats, z: Floats, x: Floats) -> Entity:
        return self._new(
            "IfcAxis2Placement3D",
            Location=self._point(back[:3, :3] @ at + back[:3, 3]),
            Axis=self._direction(back[:3, :3] @ z),
            RefDirection=self._direction(back[:3, :3] @ x),
        )

    def _polyline(self, ring: shapely.LinearRing) -> Entity:
        points = [self._point(each) for each in shapely.get_coordinates(ring)[:-1]]
        return self._new("IfcPolyline", Points=[*points, points[0]])

    def _point(self, point: Floats) -> Entity:
        return self._new("IfcCartesianPoint", Coordinates=[self._length(each) for each in point])

    def _direction(self, vector: Floats) -> Entity:
        return self._new("IfcDirection", DirectionRatios=(unit(vector).round(12) + 0.0).tolist())

    def _length(self, metres: float) -> float:
        return float(f"{round(float(metres), 7) / self._unit:.12g}") + 0.0


def _is_prism(triangles: Floats, axis: Floats) -> bool:
    """Every face lies along the axis, or in one of two planes square to it."""
    levels = triangles @ axis
    ends = (levels.max(axis=1) < levels.min() + _FLAT) | (levels.min(axis=1) > levels.max() - _FLAT)
    return bool(np.abs(area_vectors(triangles[~ends]) @ axis).sum() < 1e-4 * areas(triangles[ends]).sum())
