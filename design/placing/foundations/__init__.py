"""The bars of footings, caps and slabs on the ground. Piers and foundation walls go with the walls."""

from collections import defaultdict
from collections.abc import Sequence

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
_SHORTEST = 0.06  # m, of a bar across a strip
_NARROW = "it is too narrow for bars across it, and has those along it only"
_FREE_FORM = "its top or its underside is too uneven for a mesh to follow"
_UNBENT = "it has no room for the bends that anchor its bars"
_SOME_UNBENT = "a few bars in its corners have no room for their bends"
_RECESSED = "its shrinkage mesh stops at a recess, which needs trimming"
_NO_LINKS = "its links do not fit in its concrete"


def place(site: Site) -> Placed:
    notes = Notes()
    parts = [site.core(part) for part in site.parts.values() if part.founding and site.reinforced(part)]
    bedded = Concrete(part for part in parts if _is_bedded(part, site.designs[part.id]))
    for part in parts:
        design = site.designs[part.id]
        concrete = bedded.near([part], _LONGEST_LAP) if _is_bedded(part, design) else Concrete([part])
        with notes.guard(part.id):
            _place(notes, Cast(part.id, design.cover or 0.0, site.basis.code, concrete), design, part.role)
    return notes.placed()


def _is_bedded(part: Part, design: MemberDesign) -> bool:
    """Whether it is cast together with the footings that it touches. Only those have a bottom mesh."""
    return part.cast and any(each.role == "bottom" for each in design.bars)


def _place(notes: Notes, cast: Cast, design: MemberDesign, role: str) -> None:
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
        _place_layer(notes, cast, layer, links.get(layer[0].layout.blocks, 0.0), role)


def _place_layer(notes: Notes, cast: Cast, layer: Sequence[BarSet], link: float, role: str) -> None:
    blocks = layer[0].layout.blocks
    faces = list(faces_of(blocks, layer[0].role == "top"))
    covered = sum(face.plan.area for face in faces) / sum(block.plan.area for block in blocks)
    notes.short(cast.host, _FREE_FORM, covered < _MOST)
    rows = list(rows_of(cast, layer, faces, link))
    narrow = min(block.width for block in blocks) < 2 * cast.cover + _SHORTEST
    notes.remark(cast.host, _NARROW, narrow)
    notes.short(
        cast.host, f"no room was found for its {layer[0].role} bars", not (narrow or any(map(len, rows)))
    )
    if role == "ground_slab":  # its strength is that of plain concrete
        notes.remark(cast.host, _RECESSED, any(row.broken for row in rows))
    for row in filter(len, rows if role == "ground_slab" else map(notes.check, rows)):
        ends, unbent = ends_of(row)
        notes.bars += row.bars(ends)
        notes.fail(cast.host, _UNBENT, "share of bars unbent ≤ its limit", unbent, _FEW)
        notes.remark(cast.host, _SOME_UNBENT, 0 < unbent <= _FEW)
