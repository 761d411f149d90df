"""The anchorage of a footing's bars between a support's face and a free edge."""

import numpy as np

from analysis.working import Num
from design.basis import Basis
from design.codes.terms import Toe
from design.sheet import ratio

ENDS = ("straight to the edges", "bent at the edges", "bent twice at the edges, as a U")


def anchorage(basis: Basis, toe: Toe) -> tuple[Num, Num]:
    """Needed and available. Bars that plain concrete makes needless, marked by a use of 0, need none."""
    needed, available = basis.code.detailing.toe_anchorage(basis.materials, toe)
    return needed * (toe.use > 0), np.maximum(available, 0)


def is_anchored(basis: Basis, toe: Toe) -> bool:
    return bool((ratio(*anchorage(basis, toe)) <= 1).all())


def with_ends(basis: Basis, toe: Toe, least: int = 0) -> Toe:
    """With the fewest bends that anchor it."""
    ends = [toe._replace(bent=bends) for bends in range(least, len(ENDS))]
    return next((each for each in ends if is_anchored(basis, each)), ends[-1])


def legs(toe: Toe, depth: float, diameter: float) -> float:
    """What the bends at both ends add to a bar's length."""
    return float(2 * toe.bent * max(depth - toe.cover, 12 * diameter))


def past_the_bend(basis: Basis, toe: Toe) -> float:
    """The length of a bar's bent end that its anchorage relies on. Nil where a standard hook does it."""
    needed, available = anchorage(basis, toe)
    legs = toe.bent * np.maximum(toe.depth - toe.cover, 0) * basis.code.detailing.PAST_A_BEND
    return float(np.max(np.minimum(needed - (available - legs), legs), initial=0.0))
