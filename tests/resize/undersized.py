"""Small buildings whose members are too small."""

from itertools import product

from samples.builder import ModelBuilder


def rectangle(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def concrete_frame(storeys=1, **style):
    """One 7 x 6 m bay: 200 mm columns, 200 x 300 beams, a 120 mm slab with an opening, and 800 mm pads."""
    builder = ModelBuilder(**style)
    builder.storey("Level 0", 0)
    for x, y in product((0, 7), (0, 6)):
        builder.footing(f"Pad {x}{y}", x, y, 0, 0.8, 0.8, 0.3)
    for level in range(1, storeys + 1):
        top = 3.0 * level
        builder.storey(f"Level {level}", top)
        for x, y in product((0, 7), (0, 6)):
            builder.column(f"C{x}{y} {level}", x, y, top - 3, top, 0.2, 0.2, type_name="Column 200 x 200")
        z, beam = top - 0.15, {"type_name": "Beam 200x300"}
        for y in (0, 6):
            builder.beam(f"X{y} {level}", (0.1, y, z), (6.9, y, z), 0.2, 0.3, **beam)
        for x in (0, 7):
            builder.beam(f"Y{x} {level}", (x, 0.1, z), (x, 5.9, z), 0.2, 0.3, **beam)
        slab = {"material": [("Concrete", 0.12)], "type_name": "Floor 120mm"}
        hole = rectangle(1, 1, 1.6, 1.6)
        builder.slab(f"Slab {level}", rectangle(-0.1, -0.1, 7.1, 6.1), top, 0.12, [hole], **slab)
    return builder


STEEL_LOADS = {"override": [{"type": "IfcBeam", "dead_kN_m": 12, "live_kN_m": 10}]}


def steel_frame(**style):
    """One 7 x 3 m bay of HEA100 columns and IPE160 beams, to carry `STEEL_LOADS`."""
    builder = ModelBuilder(**style)
    builder.storey("Level 0", 0)
    builder.storey("Level 1", 3.5)
    for x, y in product((0, 7), (0, 3)):
        builder.steel(f"C{x}{y}", (x, y, 0), (x, y, 3.5), "HEA100", up=(1, 0, 0))
    for y in (0, 3):
        builder.steel(f"X{y} IPE 160", (0.048, y, 3.42), (6.952, y, 3.42), "IPE160")
    for x in (0, 7):
        builder.steel(f"Y{x}", (x, 0.05, 3.42), (x, 2.95, 3.42), "IPE160")
    return builder


def flat_slab(column=0.2):
    """A 250 mm slab on nine round columns at 5 m."""
    builder = ModelBuilder()
    for x, y in product((0, 5, 10), repeat=2):
        builder.column(f"C{x} {y}", x, y, 0, 2.75, column if x == y == 5 else 0.45)
    builder.slab("Slab", rectangle(-0.5, -0.5, 10.5, 10.5), 3.0, 0.25)
    return builder


def portal(column=0.4, depth=0.5, width=0.3, height=3.0, **style):
    """A 6 m beam between the faces of two columns, which are 400 mm across it."""
    builder = ModelBuilder(**style)
    for name, x in (("Left", 0), ("Right", 6)):
        builder.column(name, x, 0, 0, height, column, 0.4)
    z = height - depth / 2
    builder.beam("Beam", (column / 2, 0, z), (6 - column / 2, 0, z), width, depth, type_name="Girder")
    return builder


def tall_frame():
    """A 5 x 5 m bay, 5 m high, on slender columns."""
    builder = ModelBuilder()
    for x, y in product((0, 5), repeat=2):
        builder.column(f"C{x}{y}", x, y, 0, 5, 0.3, 0.3)
    for at in (0, 5):
        builder.beam(f"X{at}", (0.15, at, 4.8), (4.85, at, 4.8), 0.25, 0.4)
        builder.beam(f"Y{at}", (at, 0.15, 4.8), (at, 4.85, 4.8), 0.25, 0.4)
    builder.slab("Slab", rectangle(-0.15, -0.15, 5.15, 5.15), 5, 0.2)
    return builder
