"""The shear in the joints at the head of a seismic column."""

from analysis.working import Note, Num
from design.basis import Basis
from design.seismic.rules import Rules
from design.seismic.terms import AXES, ENVELOPE, Knot, Pair
from design.sheet import Cases, Sheet


def _joint(basis: Basis, note: Note, rules: Rules, sides: Pair, knot: list[Knot], axis: int) -> Num:
    return rules.joint_shear(basis.materials, sides, knot[0], axis, note)


def _confined(knot: Knot, sides: Pair) -> Knot:
    """Beams confine a face only if they cover three quarters of it, whatever section is being tried."""
    y, z = (
        min(count, 1) if sway.width < 0.75 * across - 1e-6 else count
        for count, sway, across in zip(knot.covered, knot.sways, sides[::-1], strict=True)
    )
    return knot._replace(covered=(y, z))


def check_joints(sheet: Sheet, rules: Rules, knots: tuple[Knot, ...], sides: Pair) -> None:
    """`sides` of a round column are those of the square of its area."""
    for knot in (_confined(knot, sides) for knot in knots if knot.below and rules.checks_joints):
        if gap := rules.joint_gap(sides, knot):
            sheet.cannot(gap)
        for axis in (0, 1):
            if knot.sways[axis].steel:
                cases = Cases.one(ENVELOPE, f"the joint at {knot.low:z.2f} m, along {AXES[axis]}")
                given = {"rules": rules, "sides": sides, "knot": [knot], "axis": axis}
                sheet.check("joint shear", "Vj ≤ φVn", "kN", _joint, cases, **given)
