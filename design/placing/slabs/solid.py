"""The meshes and extra bars of a solid slab, and of the solid zones and the topping of a ribbed one."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.geometry.outline import polygons, region
from design.members.slab.courses import Course
from design.placing.slabs import mesh
from design.placing.slabs.ends import Row
from design.placing.slabs.faces import faces_of, lifted
from design.placing.slabs.host import Face
from design.placing.slabs.laying import lay
from design.placing.slabs.plate import Plate
from design.placing.slabs.strands import chords
from design.quantities import lap_of
from design.results import BarSet


def place_meshes(plate: Plate) -> None:
    for built in ("solid", "central", "topping"):
        for side in (0, 1):
            layers = [plate.layer(built, side, axis) for axis in (0, 1)]
            if not all(layers):
                continue
            plan = region(polygons(plate.plan.intersection(layers[0][0].layout.region, grid_size=1e-6)))
            faces = faces_of(plate.piece, plan, side)
            if not faces and not plan.is_empty:
                plate.host.shortfalls.append("no flat face was found for its bars to follow")
            for face in faces:
                for axis, sets in enumerate(layers):
                    _place_layer(plate, face, axis, sets)


def depth_of(bars: BarSet, axis: int) -> float:
    """From its face to the centre of a bar. A central mesh has one direction on each side of the middle."""
    course: Course = bars.layout
    return course.inset + bars.diameter / 2 * (-1 if course.built == "central" and axis == 0 else 1)


def row_of(plate: Plate, face: Face, axis: int, bars: BarSet, offsets: Floats) -> Row:
    side, depth = face.side, depth_of(bars, axis)
    far = plate.layer(bars.layout.built, 1 - side, axis)
    rise = plate.height - depth - far[0].layout.inset - bars.diameter / 2 if far else 0.0
    points = face.panel.at(mesh.on_lines(offsets, axis)) + depth * face.inward
    return Row(points, face.panel.axes[axis], face.inward, rise, 2 * plate.height * side * bool(far))


def lines_of(plate: Plate, face: Face, axis: int, sets: Sequence[BarSet]) -> tuple[Floats, Floats]:
    """Across the face: where the base bars lie, and where extra bars may."""
    thickest, (low, high) = max(each.diameter for each in sets), face.region.bounds[1 - axis :: 2]
    base = mesh.grid(low, high, sets[0].spacing or 0.0, plate.host.cover + 1.5 * thickest)
    return base, mesh.between(
        base, thickest + plate.host.basis.code.detailing.clear_spacing("slab", thickest)
    )


def _place_layer(plate: Plate, face: Face, axis: int, sets: Sequence[BarSet]) -> None:
    (base, *extras), heading = sets, np.eye(2)[axis]
    hooked = base.layout.built == "solid" and face.side == 1
    offsets, middles = lines_of(plate, face, axis, sets)
    wanted = mesh.throughout(*chords(face.region, mesh.on_lines(offsets, axis), heading), lap_of(base))
    lay(plate, [base], row_of(plate, face, axis, base, offsets), wanted, hooked)
    by_size = defaultdict(list)
    for each in extras:
        by_size[each.diameter].append(each)
    for own in by_size.values():
        corners = np.array([each.region for each in own]).reshape(-1, 2, 2)
        boxes = lifted(plate.piece.panel, face.panel, corners)
        found = chords(face.region, mesh.on_lines(middles, axis), heading)
        wanted = mesh.in_boxes(*found, middles, boxes, axis, base.spacing or 0.0, lap_of(own[0]))
        lay(plate, own, row_of(plate, face, axis, own[0], middles), wanted, hooked)
