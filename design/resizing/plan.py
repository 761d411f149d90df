"""The sizes that have been asked for, round by round, and the faults that were given up."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from analysis.working import MM
from design.guard import FAULTS
from design.resizing.change import Change
from design.resizing.ends import reaching
from design.resizing.forms import Size
from design.resizing.members import Members
from design.resizing.needs import Cause, Need, needs
from design.resizing.neighbours import stacked
from design.resizing.round import Round

_PROGRESS = 0.75  # two tries must leave no more than this share of the excess
_LITTLE = 1.1  # an excess below this comes and goes as the forces move, and is never given up
_AFTER_OWN = ("ends", "joints", "base")  # a larger member has other bars and forces there


def _larger(a: Size, b: Size) -> Size:
    return tuple(map(max, a, b))


class Plan:
    """A member has the largest size that any fault asks of it. A fault that is given up asks for nothing."""

    def __init__(self, members: Members) -> None:
        self.members = members
        self._given_up: dict[Cause, str] = {}
        self._asked: dict[Cause, dict[str, Size]] = {}
        self._failures: dict[Cause, str] = {}
        self._ratios: dict[Cause, list[float]] = defaultdict(list)
        self._held: dict[str, tuple[Size, str]] = {}

    def review(self, now: Round, growing: bool) -> None:
        found = [need for need in needs(now) if need.cause not in self._given_up]
        for cured in self._ratios.keys() - {need.cause for need in found}:
            del self._ratios[cured]
        busy = set()
        for need in sorted(found, key=lambda need: need.cause.kind != "own"):
            ratios = self._ratios[need.cause]
            if need.cause.kind in _AFTER_OWN and need.cause.global_ids in busy:
                continue
            if len(ratios) > 1 and need.ratio > max(_LITTLE, 1 + _PROGRESS * (ratios[-2] - 1)):
                self._give_up(
                    need.cause, "larger sizes were tried and did not cure it, so they were put back"
                )
            elif growing and self._ask(now, need, len(ratios)):
                ratios.append(need.ratio)
                busy |= {need.cause.global_ids} if need.cause.kind == "own" else set()

    def hold(self, key: str, size: Size, why: str) -> None:
        """It may be no larger than this."""
        self._held[key] = size, why

    def sizes(self) -> dict[str, Size]:
        return {key: size for key, (size, _) in self._merged().items()}

    def changes(self) -> list[Change]:
        found = {key: self.members.change(key, size, why) for key, (size, why) in self._merged().items()}
        resized = {key: change.rolled for key, change in found.items() if change.rolled}
        free = {
            key: form for key, form in self.members.steel.items() if key in found or key not in self._held
        }
        for key, longer in reaching(free, resized).items() if resized else ():
            more = longer.length - (resized.get(key) or free[key].rolled(free[key].drawn)).length
            why = f"it must be {more / MM:.0f} mm longer to reach the new section that it meets"
            change = found.get(key) or self.members.change(key, free[key].drawn, "")
            found[key] = replace(change, rolled=longer, why="; ".join(filter(None, (change.why, why))))
        return [found[key] for key in sorted(found)]

    def why_left(self, key: str) -> str:
        """Why a member's faults were given up, if any were."""
        return "; ".join(
            dict.fromkeys(why for cause, why in self._given_up.items() if key in cause.global_ids)
        )

    def pursues(self, key: str) -> bool:
        return any(key in cause.global_ids for cause in self._ratios)

    def _ask(self, now: Round, need: Need, tries: int) -> bool:
        try:
            wanted = list(need.wanted(tries))
        except FAULTS:
            wanted = []
        useful = [(key, size) for key, size in wanted if self._enlarges(key, size, now.size(key))]
        if not useful:
            self._give_up(need.cause, self._obstacle(need.cause, [key for key, _ in wanted]))
            return False
        asked = self._asked.setdefault(need.cause, {})
        for key, size in useful:
            asked[key] = _larger(asked.get(key, size), size)
        self._failures.setdefault(need.cause, need.failure)
        return True

    def _enlarges(self, key: str, size: Size, present: Size) -> bool:
        label = self.members.able(key).label
        return label(self._allowed(key, _larger(size, present))) != label(present)

    def _allowed(self, key: str, size: Size) -> Size:
        return tuple(map(min, size, self._held[key][0])) if key in self._held else size

    def _obstacle(self, cause: Cause, wanted: list[str]) -> str:
        if held := next((self._held[key][1] for key in wanted if key in self._held), ""):
            return held
        if cause.kind == "own" and isinstance(form := self.members.form(cause.global_ids[0]), str):
            return form
        if cause in self._asked:
            return "the largest sensible sizes did not cure it, so they were put back"
        return "no size within reach would cure it"

    def _give_up(self, cause: Cause, why: str) -> None:
        self._given_up[cause] = why
        self._asked.pop(cause, None)

    def _merged(self) -> Mapping[str, tuple[Size, str]]:
        sizes: dict[str, Size] = {}
        reasons: dict[str, list[str]] = defaultdict(list)
        waiting = list(self._requests())
        for key, size, why in waiting:  # it lengthens as columns pass their sizes down
            form = self.members.able(key)
            before = sizes.get(key, form.drawn)
            size = self._allowed(key, _larger(size, form.drawn))
            if form.label(size) == form.label(form.drawn):
                continue
            sizes[key] = _larger(before, size)
            if sizes[key] != before:
                reasons[key].append(why)
                below = stacked(self.members, key, sizes[key])
                waiting += [(other, least, "the column on it has grown") for other, least in below]
        return {key: (sizes[key], "; ".join(dict.fromkeys(reasons[key]))) for key in sorted(sizes)}

    def _requests(self) -> Iterator[tuple[str, Size, str]]:
        for cause, asked in self._asked.items():
            failure, first = self._failures[cause], cause.global_ids[0]
            for key, size in asked.items():
                if cause.kind.startswith("sway"):
                    yield key, size, failure
                else:
                    yield key, size, f"{'it' if key == first else self.members.called(first)} {failure}"
