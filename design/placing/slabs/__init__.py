"""The bars of suspended slabs."""

from analysis.idealise.profile import ribs_of
from design.members.slab.courses import Through
from design.placing.notes import Notes
from design.placing.site import Placed, Site
from design.placing.slabs.columns import place_integrity_bars, place_studs
from design.placing.slabs.curved import place_curved
from design.placing.slabs.faces import is_curved
from design.placing.slabs.plate import Plate, plate_of
from design.placing.slabs.ribs import place_ribs
from design.placing.slabs.solid import place_meshes
from design.placing.slabs.trimmers import place_trimmers


def place(site: Site) -> Placed:
    notes = Notes()
    for piece, sets in site.pieces("slab"):
        with notes.guard(piece.part.id):
            _place(plate_of(site, piece, sets, notes))
    return notes.placed()


def _place(plate: Plate) -> None:
    piece, before = plate.piece, len(plate.host.notes.bars)
    curved = not ribs_of(piece) and is_curved(piece, plate.plan)
    for kind in (place_curved,) if curved else (place_meshes, place_ribs, place_trimmers):
        kind(plate)
    place_integrity_bars(plate)
    place_studs(plate)
    placed = {id(bars.of) for bars in plate.host.notes.bars[before:]}
    for bars in plate.sets:
        if id(bars) not in placed and not isinstance(bars.layout, Through):
            plate.host.short(f"no room was found for some of its {bars.role} bars")
