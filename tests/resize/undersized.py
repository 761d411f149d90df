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


STEEL_LOADS = {"overrides": [{"type": "IfcBeam", "dead_kN_m": 12, "live_kN_m": 10}]}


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
