"""Which slabs, beams and columns are really foundations."""

from collections.abc import Sequence

import shapely

from analysis.load_path.pieces import TOUCH, Joint, Piece, by_piece, with_parts
from analysis.load_path.soil import ABOVE_DATUM, BAY, STEP, Site, hull
from analysis.model.parts import Part

_LONGEST_SPAN = 45  # slab thicknesses


def with_foundations(
    pieces: Sequence[Piece], contacts: Sequence[Joint], sites: Sequence[Site]
) -> tuple[Piece, ...]:
    """The pieces, with the slabs, beams and columns that are really foundations recast."""
    touching = by_piece(joint for joint in contacts if joint.gap <= TOUCH)
    for rule in (_pile, _ground_beam, _slab_on_soil):
        verdicts: dict[str, Part | None] = {}
        for site in sites:
            for piece in (pieces[member.index] for member in site.pieces):
                around = [(pieces[joint.other(piece.index)], joint) for joint in touching[piece.index]]
                if verdicts.get(piece.part.id, piece.part) is not None:  # all of a part's pieces must agree
                    verdicts[piece.part.id] = rule(piece, around, site)
        pieces = with_parts(pieces, (part for part in verdicts.values() if part))
    return tuple(pieces)


Around = Sequence[tuple[Piece, Joint]]


def _pile(piece: Piece, around: Around, site: Site) -> Part | None:
    if piece.role != "column":
        return None
    capped = any(
        "footing" in (other.role, other.part.hint)
        and other.low > piece.low + 1.0
        and other.high >= piece.high - TOUCH
        for other, _ in around
    )
    buried = (
        piece.part.hint == "pile" and site.lowest_foot is not None and piece.high <= site.lowest_foot + 0.5
    )
    return piece.part.recast("pile", "it lies below the foundations") if capped or buried else None


def _ground_beam(piece: Piece, around: Around, site: Site) -> Part | None:
    if piece.role != "beam" or not piece.part.concrete or not site.has_soil(piece.plan, piece.low):
        return None
    if piece.part.hint == "footing":
        return piece.part.recast("footing", "it is named as a foundation and lies at ground level")
    props = [
        other
        for other, _ in around
        if other.role in ("column", "pile", "footing", "beam")
        or (other.role in ("wall", "slab") and other.low < piece.low - TOUCH)
    ]
    under_wall = any(other.role == "wall" and joint.is_line for other, joint in around)
    only_beams = all(other.role == "beam" for other in props)
    flat = piece.bar.section.width > 1.2 * piece.bar.section.depth and all(p.role != "pile" for p in props)
    if (
        under_wall
        and piece.low <= site.lowest + TOUCH
        and (flat or (only_beams and not _framed_at(piece, site)))
    ):
        return piece.part.recast("footing", "it lies on the ground under a wall")
    return None


def _framed_at(beam: Piece, site: Site) -> bool:
    """Whether columns reach down to this beam's level nearby, so that it may span to their beams."""
    return any(
        other.role == "column" and other.low < beam.high - TOUCH and other.plan.distance(beam.plan) < BAY
        for other in site.pieces
    )


def _slab_on_soil(piece: Piece, around: Around, site: Site) -> Part | None:
    if piece.role != "slab" or abs(piece.panel.axes[2, 2]) < 0.97:
        return None
    part = piece.part
    on_piles = any(other.role == "pile" for other, _ in around)
    if on_piles and part.hint == "footing":
        return part.recast("footing", "it is named as a foundation and lies on piles")
    if piece.low > site.highest:
        return None
    named = part.hint in ("footing", "ground_slab") or part.element.predefined_type == "BASESLAB"
    floors_below = [
        other.plan for other in site.pieces if other.role == "slab" and other.high < piece.low - STEP
    ]
    if piece.share_over(shapely.union_all(floors_below)) > 0.2 or (
        not named and _is_suspended(piece, around, site)
    ):
        return None
    rising = (other for other, _ in around if other.upright and other.high > piece.high + 0.3)
    standing = [
        other
        for other in rising
        if other.share_over(piece.plan.convex_hull) > 0.3 and not _goes_deeper(other, piece, site)
    ]
    thick = piece.panel.thickness >= 0.25 and part.hint != "ground_slab"
    columns = any(other.role == "column" for other in standing)
    ends_here = any(other.low >= piece.low - TOUCH for other in standing)
    small = piece.plan.area < 30 and part.hint != "ground_slab"
    if (
        part.hint == "footing"
        or (on_piles and small)
        or (thick and columns)
        or (small and ends_here and (named or columns))
    ):
        return part.recast("footing", "it lies on the ground and carries the structure")
    return part.recast("ground_slab", "it lies on the ground")


def _goes_deeper(upright: Piece, slab: Piece, site: Site) -> bool:
    """Whether a column or wall has a footing or another of its kind under it, below this slab."""
    return any(
        other.role != "pile"
        and other.low < slab.low - TOUCH
        and other.high < min(upright.low + 0.35, slab.high + TOUCH)
        and upright.share_over(other.plan) > 0.3
        for other in site.pieces
        if not other.is_bar or other.upright
    )


def _is_suspended(slab: Piece, around: Around, site: Site) -> bool:
    if site.datum is not None and slab.low > max(site.datum, site.lowest) + ABOVE_DATUM:
        return any(other.low < slab.low - TOUCH for other, _ in around)
    deep = [other for other, _ in around if other.upright and other.low < slab.low - STEP]
    if slab.low > site.lowest + STEP and slab.share_over(site.basement(slab.low).union(hull(deep))) > 0.2:
        return True
    beneath = [(other, joint) for other, joint in around if other.low < slab.low - TOUCH]
    if slab.part.fabric.special in ("hollow-core", "precast", "prestressed") or not slab.part.concrete:
        return bool(beneath)
    beams = [(other, joint) for other, joint in beneath if other.role == "beam"]
    if sum(joint.length for _, joint in beams) <= 0.3 * slab.panel.outline.exterior.length:
        return False
    # Ground beams round the edge of a floor that is far too thin to span between them do not carry it.
    reach = _LONGEST_SPAN / 2 * slab.panel.thickness
    return slab.share_over(shapely.union_all([beam.plan.buffer(reach) for beam, _ in beams])) > 0.95
