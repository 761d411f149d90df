"""The bars of footings, caps and slabs on the ground. Piers and foundation walls are placed with the walls."""

from collections import defaultdict

from analysis.model.parts import Part
from design.members.laid import Laid
from design.placing.concrete import Concrete
from design.placing.foundations.mats import ends_of, rows_of
from design.placing.rows import Cast
from design.placing.site import Placed, Site
from design.results import BarSet


def place(site: Site) -> Placed:
    placed = Placed()
    parts = [part for part in site.parts.values() if part.founding and site.reinforced(part)]
    bedded = Concrete(part for part in parts if part.role == "footing" and part.cast)
    for part in parts:
        _place(site, part, bedded.near([part], 2.0) if part in bedded.parts else Concrete([part]), placed)
    return placed


def _place(site: Site, part: Part, concrete: Concrete, placed: Placed) -> None:
    design = site.designs[part.id]
    cast = Cast(part.id, design.cover or 0.0, site.basis.code, concrete)
    layers: dict[tuple[object, ...], list[BarSet]] = defaultdict(list)
    for bars in design.bars:
        if isinstance(bars.layout, Laid) and bars.direction:
            layers[bars.layout.blocks, bars.role, bars.direction].append(bars)
    for layer in layers.values():
        for row in rows_of(cast, layer, 0.0):
            placed.bars += row.bars(ends_of(row)[0])
