"""The verdict on a steel member, and the lightest section that would serve."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np

from analysis.steel import catalogue
from analysis.steel.shape import SteelShape
from analysis.working import MPA, Note, Num, silent
from design.basis import Basis
from design.results import MemberDesign, withheld
from design.sheet import Sheet, ratio, unusable
from design.steel.checks import Item, Trial, deflections
from design.steel.codes import CODES
from design.steel.demands import Demands
from design.steel.member import SteelMember
from design.steel.plates import wall_of
from design.steel.section import section_of

_OUTSTAND = 0.45  # of √(E/fy): the most that any of the codes lets a plate with a free edge stand out


class _Loaded:
    """A member's factored forces, for any section to be tried under."""

    def __init__(self, member: SteelMember, basis: Basis) -> None:
        self.member, self.basis, self.code = member, basis, CODES[basis.steel.family]
        self.factored = basis.combinations.apply("strength", member.forces)
        self.grade = member.strength or basis.steel.strength
        self._demands: dict[float, Demands] = {}

    def trial(self, shape: SteelShape, most_stress: float = np.inf) -> Trial:
        steel, fy = self.basis.steel, self.code.strength(shape, self.grade)
        section = section_of(shape, steel, min(fy, most_stress), steel.ultimate(self.grade) * fy / self.grade)
        turn = round(section.turn, 12)
        if turn not in self._demands:
            names = self.basis.combinations.names("strength")
            self._demands[turn] = Demands.of(self.member, names, self.factored, section.turn)
        return Trial(self.code, section, self.member, self._demands[turn])

    def items(self, trial: Trial) -> Iterator[Item]:
        return chain(deflections(self.member, trial.section, self.basis.combinations), trial.items())

    def holds(self, shape: SteelShape) -> bool:
        trial = self.trial(shape)
        section, peaks = trial.section, trial.plain.peaks
        most = (
            section.squash,
            section.squash,
            *(1.5 * section.fy * section.plastic[axis] for axis in ("y", "z")),
        )
        if any(peak > limit for peak, limit in zip(peaks, most, strict=True)):
            return False
        return (
            all(ratio(*item.evaluate(silent, **item.given)).max() <= 1 for item in self.items(trial))
            and all(ratio(demand, limit).max() <= 1 for *_, demand, limit in trial.limits())
            and not trial.refusal()
        )


def _unusable(member: SteelMember, basis: Basis) -> MemberDesign | None:
    shape, names = member.shape, basis.combinations.names
    if not names("strength") or (member.sags and not names("service")):
        return MemberDesign("not_designed", "it has no load combinations")
    sizes = member.length, shape.depth, shape.width
    return unusable([member.forces, *(sag.by_case for sag in member.sags)], *sizes)


def design_steel(member: SteelMember, basis: Basis) -> MemberDesign:
    if refused := _unusable(member, basis):
        return refused
    loaded = _Loaded(member, basis)
    trial = loaded.trial(member.shape)
    design = _written(loaded, trial)
    if member.shape.kind != "other" or design.status != "pass":
        return design
    # Nothing says which of its plates are held, so the thinnest is taken to stand out by the whole size.
    shape, acts = member.shape, trial.acts(1e-4)
    stress = basis.steel.modulus * (_OUTSTAND * wall_of(shape) / max(shape.depth, shape.width)) ** 2
    if stress >= trial.section.fy or not (acts.compression or acts.moment_y or acts.moment_z):
        return design
    bounded = _written(loaded, loaded.trial(shape, stress))
    why = (
        f"its outline is of no known kind, and local buckling is ruled out only up to {stress / MPA:.0f} MPa"
    )
    return bounded if bounded.status == "pass" else withheld(design, why)


def _evaluated(
    evaluate: Callable[..., tuple[Num, Num]], _: Basis, note: Note, **given: Num
) -> tuple[Num, Num]:
    return evaluate(note, **given)


def _written(loaded: _Loaded, trial: Trial) -> MemberDesign:
    standard = loaded.basis.steel.standard
    clauses = {name: f"{standard} {clause}" for name, clause in loaded.code.CLAUSES.items()}
    sheet = Sheet(loaded.basis, clauses, concrete=False)
    if refusal := trial.refusal():
        return MemberDesign("not_designed", refusal)
    for name, formula, unit, evaluate, cases, given in loaded.items(trial):
        sheet.check(name, formula, unit, partial(_evaluated, evaluate), cases, **given)
    for limit in trial.limits():
        sheet.rule(*limit, trial.demands.zones.cases.place)
    return replace(sheet.finish((), {}, {}, 0.0), cover=None)


def lightest(
    members: Sequence[tuple[SteelMember, Basis]], among: Sequence[SteelShape] | None = None
) -> SteelShape | None:
    """The first in which they all pass under their present forces; by default of the first's family."""
    if not members or any(_unusable(member, basis) for member, basis in members):
        return None
    every = [_Loaded(member, basis) for member, basis in members]
    if among is None:
        among = catalogue.family(every[0].member.shape, every[0].basis.steel.family)
    for shape in among:
        failing = next((index for index, one in enumerate(every) if not one.holds(shape)), None)
        if failing is None:
            return shape
        every.insert(0, every.pop(failing))
    return None
