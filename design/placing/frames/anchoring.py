"""What a bar needs beyond a section to develop its force."""

from functools import lru_cache
from math import ceil, floor, pi
from typing import NamedTuple

from design.codes import ConcreteCode
from design.codes.protocol.bond import Embedded
from design.codes.terms import Materials
from design.placing.bending import bend_radius, hook_leg

CUT = 0.1  # m: lengths are rounded up to this where there is room
COARSE = 0.25  # m
FINE = 0.005  # m: or else to this
SLIP = 1e-3  # m of anchorage that rounding may take


class Need(NamedTuple):
    straight: float = 0.0
    hooked: float = 0.0  # to the outside of the hook
    along: float = 0.0  # round the bend, where the code counts a hook's tail
    radius: float = 0.0  # that keeps the concrete inside the bend from crushing


@lru_cache(maxsize=4096)
def need_of(code: ConcreteCode, mat: Materials, bar: Embedded, fixed: bool | None = None) -> Need:
    """Of a beam's bar in a support that is `fixed` or not. Any other gains from being lightly stressed."""
    bond, measured = code.bond, bool(code.detailing.PAST_A_BEND)
    if fixed is None and not measured:
        return Need(float(bond.straight(mat, bar)), float(bond.hooked(mat, bar)))
    straight, hooked = (float(bond.in_support(mat, bar, bool(fixed), hook)) for hook in (False, True))
    return Need(straight, hooked, straight * measured, (hooked - bar.diameter / 2) * measured)


def radius_for(code: ConcreteCode, diameter: float, asked: float, most: float) -> float:
    """The usual radius, or the larger one asked for in round steps if the room allows."""
    usual = bend_radius(code, diameter)
    if asked <= usual + 1e-6:
        return usual
    steps = (step * ceil(asked / step - 1e-6) for step in (CUT / 2, CUT / 4, FINE))
    return next((radius for radius in steps if radius <= most), asked)


def eased(need: Need, diameter: float, embedded: float) -> float:
    """The radius that a bend needs, so far past the face. Bond along the straight has taken some force."""
    half = need.radius - diameter / 2
    if not need.radius or embedded <= need.radius or half >= need.straight:
        return need.radius
    return (diameter / 2 + half * (1 - embedded / need.straight)) / (1 - half / need.straight)


def tail_for(code: ConcreteCode, diameter: float, radius: float, lacking: float) -> float:
    """From a hook's corner to its end, where the bar is `lacking` so much at that corner."""
    least = hook_leg(code, diameter) + radius - bend_radius(code, diameter)
    return max(least, lacking + (2 - pi / 2) * radius)


def return_for(code: ConcreteCode, diameter: float, radius: float, lacking: float) -> float:
    """The last leg of a U, where the bar is `lacking` so much at its second corner."""
    straight = max((5 if code.detailing.PAST_A_BEND else 4) * diameter, 0.065)
    return rounded(max(radius + straight, lacking + (4 - pi) * radius), float("inf"))


def rounded(length: float, room: float) -> float:
    """At least this long, within a room that holds it."""
    for step in (CUT, CUT / 2, FINE)[int(length < 5 * CUT) :]:
        if (whole := ceil(length / step - 1e-6) * step) <= room + 1e-9:
            return whole
    return length


def rounded_bent(length: float, room: float) -> float:
    """A long leg of a bent bar, in coarser steps: each length is one more shape to bend."""
    whole = ceil(length / COARSE - 1e-6) * COARSE
    return whole if length > 2 * COARSE and whole <= room else rounded(length, room)


def within(room: float) -> float:
    return floor(room / FINE + 1e-6) * FINE
