"""What placing needs to know of a foundation's bars, as their `layout`."""

from dataclasses import replace
from typing import NamedTuple

from analysis.foundations.bed import Block
from design.results import MemberDesign


class Laid(NamedTuple):
    """Regions and positions are in the axes of the first block, about the centre of the blocks' plan."""

    inset: float = 0.0  # of a mesh: from its face to the bars' centres
    bends: int = 0  # at each free edge
    leg: float = 0.0  # the length past the first bend that the anchorage relies on
    counted: bool = False  # the check relied on the number of bars, not on their spacing
    blocks: tuple[Block, ...] = ()


def laid_in(design: MemberDesign, *blocks: Block) -> MemberDesign:
    """Dowels belong to their columns, and are left as they are."""
    bars = (
        replace(each, layout=each.layout._replace(blocks=blocks)) if isinstance(each.layout, Laid) else each
        for each in design.bars
    )
    return replace(design, bars=tuple(bars))
