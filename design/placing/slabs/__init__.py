"""The bars of suspended slabs."""

from functools import partial

from analysis.idealise.profile import ribs_of
from analysis.load_path.pieces import Piece
from design.members.slab.courses import Through
from design.placing.site import Placed, Site
from design.placing.slabs.columns import place_integrity_bars, place_studs
from design.placing.slabs.curved import place_curved
from design.placing.slabs.faces import is_curved
from design.placing.slabs.host import Host, gathered
from design.placing.slabs.plate import plate_of
from design.placing.slabs.ribs import place_ribs
from design.placing.slabs.solid import place_meshes
from design.placing.slabs.trimmers import place_trimmers
from design.results import BarSet


def place(site: Site) -> Placed:
    return gathered(
        (piece.part.id, partial(_placed, site, piece, sets)) for piece, sets in site.pieces("slab")
    )


def _placed(site: Site, piece: Piece, sets: tuple[BarSet, ...]) -> Host:
    plate = plate_of(site, piece, sets)
    curved = not ribs_of(piece) and is_curved(piece, plate.plan)
    for kind in (place_curved,) if curved else (place_meshes, place_ribs, place_trimmers):
        kind(plate)
    place_integrity_bars(plate)
    place_studs(plate)
    placed = {id(bars.of) for bars in plate.host.bars}
    for bars in sets:
        if id(bars) not in placed and not isinstance(bars.layout, Through):
            plate.host.shortfalls.append(f"no room was found for some of its {bars.role} bars")
    return plate.host
