"""The buildings that speed is measured on: square frames of 6 m bays, with beams and slabs."""

from itertools import pairwise, product
from math import ceil, sqrt

from samples.builder import Common, ModelBuilder

BAY, STOREY, SLAB, WALL = 6.0, 3.5, 0.2, 0.4
BEAM_WIDTH, BEAM_DEPTH = 0.35, 0.6
SETTINGS = """\
code = "eurocode"
[materials]
concrete_MPa = 40
[soil]
bearing_kPa = 600
[wind]
speed_m_s = 26
[seismic]
ag_g = 0.1
ground_type = "B"
[analysis]
mesh_m = 1.0
"""


def column_side(above: int) -> float:
    """Of a column under so many floors. It changes every ten storeys."""
    return max(0.5, ceil(sqrt(0.033 * 10 * ceil(above / 10)) / 0.05) * 0.05)


def tower(storeys: int, bays: int, core: bool = False) -> ModelBuilder:
    """No footing is drawn, so all are proposed. A core's walls, one with a door, ring the middle bays."""
    model, lines = ModelBuilder(), [BAY * index for index in range(bays + 1)]
    kind: Common = {"load_bearing": True}
    low, high = lines[bays // 2 - 1], lines[bays // 2 + 1]

    def clear(*points: tuple[float, float]) -> bool:
        return not (core and all(low <= x <= high and low <= y <= high for x, y in points))

    def square(start: float, end: float) -> list[tuple[float, float]]:
        return [(start, start), (end, start), (end, end), (start, end)]

    model.storey("Level 0", 0)
    for level in range(1, storeys + 1):
        top, side = level * STOREY, column_side(storeys - level + 1)
        model.storey(f"Level {level}", top)
        shaft = [square(low + WALL / 2, high - WALL / 2)] * core
        model.slab(f"Slab {level}", square(-side / 2, lines[-1] + side / 2), top, SLAB, shaft, **kind)
        for x, y in filter(clear, product(lines, lines)):
            model.column(f"Column {x:g} {y:g} {level}", x, y, top - STOREY, top - SLAB, side, side, **kind)
        for across, (a, b), way in product(lines, pairwise(lines), (1, -1)):
            ends = (a, across)[::way], (b, across)[::way]
            if clear(*ends):
                first, last = ((side if clear(end) else WALL) / 2 for end in ends)
                start, end = ((*(at, across)[::way], top - BEAM_DEPTH / 2) for at in (a + first, b - last))
                model.beam(f"Beam {ends} {level}", start, end, BEAM_WIDTH, BEAM_DEPTH, **kind)
        for across, way in product((low, high) * core, (1, -1)):
            start, end = ((at, across)[::way] for at in (low - way * WALL / 2, high + way * WALL / 2))
            door = [(2.0, 3.2, top - STOREY, top - STOREY + 2.2)] * (across == low and way == 1)
            model.wall(
                f"Wall {start} {way} {level}", start, end, top - STOREY, top - SLAB, WALL, door, **kind
            )
    return model
