"""The calculation sheet of one member: it finds each check's governing case and gives the verdict."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.working import Note, Num, Recorder, Step, shown, silent
from design.basis import Basis
from design.results import BarSet, Check, MemberDesign, Status
from design.symbols import introduce

HOPELESS = 999.0  # the utilisation where there is no capacity, or no meaningful ratio
_ROUNDING = 1e-9
_TIE = 1e-6  # utilisations closer than this share are equal: it is above the solver's round-off
_FAILING = float(np.nextafter(1, 2))


def ratio(demand: Num, capacity: Num) -> Floats:
    """Demand over capacity, always finite. Whatever is negative or not a number is hopeless."""
    with np.errstate(all="ignore"):
        plain = np.asarray(np.divide(demand, capacity))
    sound = np.logical_and(demand >= 0, capacity > 0)
    if (sound & (plain < 1 - _ROUNDING)).all():
        return plain
    sound &= np.isfinite(plain)
    bounded = np.where(np.abs(plain - 1) < _ROUNDING, 1.0, np.minimum(plain, HOPELESS))
    return np.where(sound, bounded, np.where((demand == 0) & (capacity >= 0), 0.0, HOPELESS))


def governing(used: Floats) -> tuple[int, ...]:
    """The index of the first of the largest, so that round-off never chooses between equal cases.

    A case that fails is never tied with one that holds.
    """
    tied = used >= _least_tied(float(used.max()))
    return tuple(map(int, np.unravel_index(tied.argmax(), used.shape)))


def _least_tied(worst: float) -> float:
    least = worst - _TIE * max(worst, 1e-3)
    return max(least, _FAILING) if worst > 1 else least


def _is_worse(new: float, old: float) -> bool:
    return old < _least_tied(new)


class Cases(NamedTuple):
    """The labels of a check's arrays, whose axes are (combination, place)."""

    combinations: Sequence[str]
    place: Callable[[int], str]

    @classmethod
    def one(cls, combinations: Sequence[str], place: str) -> "Cases":
        return cls(combinations, lambda _: place)


def pick(value: Num, shape: tuple[int, ...], index: tuple[Num, ...]) -> Num:
    """One case of an array, or of a group of arrays."""
    if isinstance(value, np.ndarray):
        if value.size == 1 and all(type(each) is int for each in index) and len(index) == len(shape):
            return value.flat[0]
        return (value if value.shape == shape else np.broadcast_to(value, shape))[index]
    if hasattr(value, "_fields"):
        return type(value)(*[pick(field, shape, index) for field in value])
    return value


class Sheet:
    """Keeps the worst case of each check, however many times and places it is made."""

    def __init__(self, basis: Basis, clauses: Mapping[str, str] | None = None, concrete: bool = True) -> None:
        """`clauses` cites the checks that come from outside the concrete code's own list."""
        self._known = {"materials": basis.materials} if concrete else {}
        self._basis, self._clauses = basis, clauses or {}
        self._checks: dict[str, tuple[float, Callable[[], Check]]] = {}
        self._rules: dict[str, Check] = {}
        self._gaps = [basis.materials.refusal] if concrete and basis.materials.refusal else []
        self._advice: dict[str, str] = {}

    def _cite(self, name: str) -> str:
        return self._clauses.get(name) or self._basis.code.cite(name)

    def check(
        self,
        name: str,
        formula: str,
        unit: str,
        evaluate: Callable[..., tuple[Num, Num]],
        cases: Cases,
        **given: Num,
    ) -> None:
        """Make a check on arrays. `evaluate(basis, note, **given)` gives its demand and capacity."""
        used = np.atleast_2d(ratio(*evaluate(self._basis, silent, **given)))
        row, column = governing(used)
        worst = float(used[row, column])
        if name in self._checks and not _is_worse(worst, self._checks[name][0]):
            return
        shape = np.broadcast_shapes(used.shape, (len(cases.combinations), 1))

        def write(location: str) -> Check:
            one = {key: pick(value, shape, (row, column)) for key, value in given.items()}
            note = Recorder()
            introduce(note, {**self._known, **one})
            demand, capacity = (shown(value, unit) for value in evaluate(self._basis, note, **one))
            clause, combination = self._cite(name), cases.combinations[row]
            steps = tuple(note.steps)
            return Check(name, clause, formula, demand, capacity, unit, worst, combination, location, steps)

        self._checks[name] = (worst, partial(write, cases.place(column)))

    def rule(
        self, name: str, formula: str, unit: str, demand: Num, capacity: Num, place: Callable[[int], str]
    ) -> None:
        """Apply a detailing rule. One that is met says nothing of how hard the member works."""
        used = ratio(demand := np.atleast_1d(demand), capacity := np.asarray(capacity))
        index = governing(used)
        if name not in self._rules or _is_worse(float(used[index]), self._rules[name].utilization):
            asked, had = (shown(pick(each, used.shape, index), unit) for each in (demand, capacity))
            clause, location = self._cite(name), place(index[-1])
            self._rules[name] = Check(
                name, clause, formula, asked, had, unit, float(used[index]), "", location
            )

    def rules(self, limits: Iterable[tuple[str, str, str, Num, Num]], place: Callable[[int], str]) -> None:
        for limit in limits:
            self.rule(*limit, place)

    def cannot(self, reason: str) -> None:
        """Record that a check which the code requires could not be made."""
        if reason not in self._gaps:
            self._gaps.append(reason)

    def advise(self, name: str, advice: str) -> None:
        """What to add to the reason, should this check fail."""
        self._advice[name] = advice

    @property
    def failures(self) -> list[str]:
        """The names of the checks and rules that fail so far. Their working is not written for this."""
        checks = [name for name, (used, _) in self._checks.items() if used > 1]
        return checks + [name for name, rule in self._rules.items() if rule.utilization > 1]

    def _detailing(self) -> list[Check]:
        """Each broken rule on its own, and those that are met as the working of one check."""
        met = [rule for rule in self._rules.values() if rule.utilization <= 1]
        broken = [rule for rule in self._rules.values() if rule.utilization > 1]
        if not met:
            return broken
        steps = tuple(
            Step(
                rule.name,
                f"{rule.formula}: {rule.demand:.4g} ≤ {rule.capacity:.4g}",
                rule.capacity,
                rule.unit,
                rule.clause,
            )
            for rule in met
        )
        clause, formula = self._cite("detailing"), "none of the rules listed is broken"
        return [
            *broken,
            Check("detailing", clause, formula, 0.0, float(len(met)), "rules", 0.0, "", "", steps),
        ]

    def finish(
        self,
        bars: Sequence[BarSet],
        provided: Mapping[str, float | tuple[float, ...]],
        required: Mapping[str, float | tuple[float, ...]],
        cover: float,
    ) -> MemberDesign:
        checks = (*(write() for _, write in self._checks.values()), *self._detailing())
        failed = sorted(
            (one for one in checks if one.utilization > 1), key=lambda one: -round(one.utilization, 6)
        )
        status: Status = "fail" if failed else "not_designed" if self._gaps else "pass"
        faults = [f"{one.name} fails{self._advice.get(one.name, '')}" for one in failed]
        return MemberDesign(
            status, "; ".join(faults + self._gaps), checks, tuple(bars), provided, required, cover
        )


def as_given(basis: Basis, note: Note, demand: Num, capacity: Num, **_: Num) -> tuple[Num, Num]:
    """The `evaluate` of a check that has no working of its own."""
    return demand, capacity


def unusable(forces: Sequence[Floats], *sizes: float) -> MemberDesign | None:
    """The verdict on a member that gives nothing to design from."""
    if not all(np.isfinite(each).all() and each.size for each in forces):
        return MemberDesign("not_designed", "the analysis gave no usable forces for it")
    if not all(1e-3 <= size < 1e4 for size in sizes):
        return MemberDesign("not_designed", "it has no usable size")
    return None
