"""The bars of suspended slabs."""

from functools import partial

from analysis.load_path.pieces import Piece
from design.placing.site import Placed, Site
from design.placing.slabs.host import Host, gathered
from design.placing.slabs.plate import plate_of
from design.placing.slabs.solid import place_meshes
from design.results import BarSet


def place(site: Site) -> Placed:
    return gathered(
        (piece.part.id, partial(_placed, site, piece, sets)) for piece, sets in site.pieces("slab")
    )


def _placed(site: Site, piece: Piece, sets: tuple[BarSet, ...]) -> Host:
    plate = plate_of(site, piece, sets)
    place_meshes(plate)
    return plate.host
