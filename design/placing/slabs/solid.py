"""The meshes and extra bars of a solid slab, and of the solid zones and the topping of a ribbed one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.idealise.profile import ribs_of
from analysis.working import MM
from design.members.slab.courses import Course
from design.placing.concrete import Concrete
from design.placing.slabs import mesh
from design.placing.slabs.ends import Row
from design.placing.slabs.faces import lifted
from design.placing.slabs.host import Face
from design.placing.slabs.laying import lay
from design.placing.slabs.plate import Plate
from design.placing.slabs.strands import Wanted, chords
from design.quantities import lap_of
from design.results import BarSet


def place_meshes(plate: Plate) -> None:
    for built in ("solid", "central", "topping"):
        within = _in_topping(plate) if built == "topping" else plate
        for side in (0, 1):
            for face in plate.faces(built, side):
                for axis in (0, 1):
                    for own, offsets, wanted in wanted_of(within, face, axis, plate.layer(built, side, axis)):
                        row = row_of(plate, face, axis, own[0], offsets)
                        lay(within, own, row, wanted, built == "solid" and side == 1)


def _in_topping(plate: Plate) -> Plate:
    """The mesh stays where it was checked, even if that leaves it short of cover."""
    host, ribs, upper = plate.host, ribs_of(plate.piece), plate.layer("topping", 1, 1)
    if ribs is None or not upper:
        return plate
    over = upper[0].layout.inset
    under = ribs.topping - over - 2 * upper[0].diameter
    if min(over, under) >= host.cover - 1e-4:
        return plate
    if ribs.filled and over >= host.cover - 1e-4:
        host.remark(f"its topping's mesh lies {under / MM:.0f} mm over the void formers, which must stay in")
        whole = Concrete([plate.piece.part, *(each for each in host.concrete.parts if each.id != host.id)])
        return replace(plate, host=replace(host, concrete=whole))
    host.remark(f"its topping leaves its mesh only {over / MM:.0f} mm of cover")
    return replace(plate, host=replace(host, thinnest=min(over, under)))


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


def wanted_of(
    plate: Plate, face: Face, axis: int, sets: Sequence[BarSet]
) -> Iterator[tuple[list[BarSet], Floats, Wanted]]:
    """The base mesh and then the extra bars, size by size: the sets, their lines and their stretches."""
    (base, *extras), heading = sets, np.eye(2)[axis]
    offsets, middles = lines_of(plate, face, axis, sets)
    yield (
        [base],
        offsets,
        mesh.throughout(*chords(face.region, mesh.on_lines(offsets, axis), heading), lap_of(base)),
    )
    by_size = defaultdict(list)
    for each in extras:
        by_size[each.diameter].append(each)
    for own in by_size.values():
        boxes = lifted(
            plate.piece.panel, face.panel, np.array([each.region for each in own]).reshape(-1, 2, 2)
        )
        found = chords(face.region, mesh.on_lines(middles, axis), heading)
        yield own, middles, mesh.in_boxes(*found, middles, boxes, axis, base.spacing or 0.0, lap_of(own[0]))
