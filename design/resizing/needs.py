"""Sorts the failures of a round by what could cure them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from design.detailing.beam_ends import CHECK as END_ANCHORAGE
from design.placing.site import ANCHORAGE
from design.resizing import neighbours, room, sway
from design.resizing.own import own_size
from design.resizing.round import Round, Wanted
from design.results import Check

_OF_STOREYS = ("storey drift", "storey stability")
_NO_SIZE_MENDS = ("cover", "fire cover", "concrete grade", "steel grade", "compression in a tie", "base weld")
_CRUSHED = ("column bearing", "dowels", "dowel area")
_UNMEASURED = 2.0  # the ratio of a fault that has none; it shows no progress, and so has two tries
_MOST_NAMED = 3  # checks, in the reason for a change


class Cause(NamedTuple):
    """One fault, through all the rounds."""

    global_ids: tuple[str, ...]  # of what fails
    kind: str


@dataclass(frozen=True, eq=False)
class Need:
    cause: Cause
    ratio: float
    failure: str  # in words that follow "it" or a name
    wanted: Callable[[int], Wanted]  # given how many tries have been made


def needs(now: Round) -> Iterator[Need]:
    for key, design in sorted(now.designs.items()):
        failed = [check for check in design.checks if check.utilization > 1 and check.name != ANCHORAGE]
        if design.status == "fail" and failed:
            yield from _of_member(now, key, sorted(failed, key=lambda check: -round(check.utilization, 6)))
        elif cure := room.cure_for(now, key):
            yield Need(
                Cause((key,), "room"), _UNMEASURED, "had no room to anchor its bars", partial(cure, now, key)
            )
    for row, axis, ratio in sway.excesses(now):
        ids = tuple(sorted({now.study.structure.pieces[index].part.id for index in row.pieces}))
        failure = f"the storey beneath {row.name} swayed {ratio:.2f} times its limit along {'xy'[axis]}"
        stiffer = partial(_always, partial(sway.stiffened, now, row, axis, ratio))
        yield Need(Cause(ids, f"sway {'xy'[axis]} {row.name}"), ratio, failure, stiffer)


def _always(wanted: Callable[[], Wanted], _: int) -> Wanted:
    return wanted()


_CURES: dict[str, Callable[[Round, str, Sequence[Check]], Wanted]] = {
    "own": own_size,
    "ends": neighbours.supports_of_ends,
    "joints": neighbours.columns_at_joints,
    "crushed": neighbours.columns_on,
    "base": neighbours.under_base,
}


def _kind(check: Check) -> str:
    if check.name in _OF_STOREYS + _NO_SIZE_MENDS:
        return ""
    if check.name.startswith(("anchor ", "base ")):
        return "base"
    if check.name in _CRUSHED:
        return "crushed"
    return {END_ANCHORAGE: "ends", "bar size at the joint": "joints"}.get(check.name, "own")


def _of_member(now: Round, key: str, failed: Sequence[Check]) -> Iterator[Need]:
    kinds = defaultdict(list)
    for check in failed:
        kinds[_kind(check)].append(check)
    for kind, checks in kinds.items():
        if not kind:
            continue
        named = ", ".join(f"{check.name} ({check.utilization:.2f})" for check in checks[:_MOST_NAMED])
        wanted: Callable[[int], Wanted] = partial(_always, partial(_CURES[kind], now, key, checks))
        if kind == "own" and key in now.pieces and now.pieces[key][0].role == "slab":
            wanted = partial(_slab, now, key, checks)
        yield Need(Cause((key,), kind), checks[0].utilization, f"failed {named}", wanted)


def _slab(now: Round, key: str, failed: Sequence[Check], tries: int) -> Wanted:
    """Where only punching fails, larger columns are tried first: they take less than a thicker floor."""
    punching = [check for check in failed if "punching" in check.name]
    own = list(own_size(now, key, failed))
    by_columns = punching and (not own or (len(punching) == len(failed) and not tries))
    columns = list(neighbours.punching_columns(now, key, punching)) if by_columns else []
    yield from columns or own
