"""The bars of footings, caps and slabs on the ground. Piers and foundation walls go with the walls."""

from collections import defaultdict

from analysis.model.parts import Part
from design.members.laid import Laid
from design.placing.concrete import Concrete
from design.placing.foundations.faces import faces_of
from design.placing.foundations.links import links_of
from design.placing.foundations.mats import ends_of, rows_of
from design.placing.notes import Notes
from design.placing.rows import Cast
from design.placing.site import Placed, Site
from design.results import BarSet, MemberDesign

_LONGEST_LAP = 3.0  # m
_MOST = 0.9  # of a footing's plan must have its mesh and links: the rest may be ledges and slivers
_FEW = 0.03  # of a layer's bars, by length
_FREE_FORM = "its top or its underside is too uneven for a mesh to follow"
_UNBENT = "it has no room for the bends that anchor its bars"
_SOME_UNBENT = "a few bars in its corners have no room for their bends"
_NO_LINKS = "its links do not fit in its concrete"
_LAYERED = "the model does not say where its concrete lies among its layers, so its mesh is set from the top"


def place(site: Site) -> Placed:
    notes = Notes()
    parts = [part for part in site.parts.values() if part.founding and site.reinforced(part)]
    bedded = Concrete(part for part in parts if _is_bedded(part, site.designs[part.id]))
    for part in parts:
        design = site.designs[part.id]
        concrete = bedded.near([part], _LONGEST_LAP) if _is_bedded(part, design) else Concrete([part])
        with notes.guard(part.id):
            _place(notes, Cast(part.id, design.cover or 0.0, site.basis.code, concrete), design)
        notes.remark(part.id, _LAYERED, part.role == "ground_slab" and part.fabric.core_share < 1 - 1e-6)
    return notes.placed()


def _is_bedded(part: Part, design: MemberDesign) -> bool:
    """Whether it is cast together with the footings that it touches. Only those have a bottom mesh."""
    return part.cast and any(each.role == "bottom" for each in design.bars)


def _place(notes: Notes, cast: Cast, design: MemberDesign) -> None:
    layers: dict[tuple[object, ...], list[BarSet]] = defaultdict(list)
    links = {}
    for bars in (each for each in design.bars if isinstance(each.layout, Laid)):
        if bars.direction:
            layers[bars.layout.blocks, bars.role, bars.direction].append(bars)
            continue
        (found, share), links[bars.layout.blocks] = links_of(cast, bars), bars.diameter
        notes.bars += found
        notes.short(cast.host, _NO_LINKS, share < _MOST)
    for layer in layers.values():
        blocks = layer[0].layout.blocks
        faces = list(faces_of(blocks, layer[0].role == "top"))
        covered = sum(face.plan.area for face in faces) / sum(block.plan.area for block in blocks)
        notes.short(cast.host, _FREE_FORM, covered < _MOST)
        for row in filter(len, map(notes.check, rows_of(cast, layer, faces, links.get(blocks, 0.0)))):
            ends, unbent = ends_of(row)
            notes.bars += row.bars(ends)
            notes.short(cast.host, _UNBENT, unbent > _FEW)
            notes.remark(cast.host, _SOME_UNBENT, 0 < unbent <= _FEW)
