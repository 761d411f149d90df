"""The bars of beams and columns. Columns come first, and each floor's beams then miss what is in place."""

from functools import partial

from analysis.lanes import spread
from design.placing.frames.bases import dowels_of, stands_on
from design.placing.frames.columns import place_stack
from design.placing.frames.crowd import Crowd, cage_of
from design.placing.frames.floors import floors_of, place_floor
from design.placing.frames.lines import lines_of
from design.placing.frames.members import Caged, caged_beam
from design.placing.frames.merging import guarded, merge
from design.placing.frames.sounding import Soundings
from design.placing.frames.stacks import stacks_of
from design.placing.site import Placed, Site

_BATCH = 200  # members that repay another process


def _batch(members: int, tasks: int) -> int:
    return 1 + _BATCH * tasks // max(members, 1)


def _unserved(site: Site, served: set[tuple[str, str]], placed: Placed) -> None:
    for key in (key for key, part in site.parts.items() if part.founding):
        left = [stands_on(each) for each in dowels_of(site, key) if (key, each.zone) not in served]
        if any(one not in site.parts or site.parts[one].role != "wall" for one in left):
            placed.shortfalls[key] = "its dowels are not placed, as no column's bars reach them"


def _remark_clashes(pairs: list[tuple[str, str]], placed: Placed) -> None:
    count = "one pair" if len(pairs) == 1 else f"{len(pairs)} pairs"
    clash = f"its main bars meet another member's in a joint ({count} in the building)"
    merge(placed, Placed(remarks={host: clash for pair in pairs for host in pair}))


def place(site: Site) -> Placed:
    placed, soundings, beams = Placed(), Soundings(site), []
    for piece, sets in site.pieces("beam"):
        with guarded([piece.part.id], placed):
            beams.append(caged_beam(Caged(site, piece, sets, piece.bar.start, soundings)))
    columns = [Caged(site, piece, sets, piece.bar.start, soundings) for piece, sets in site.pieces("column")]
    stacks, floors = stacks_of(columns, beams), floors_of(lines_of(beams))
    uprights, served, pairs = Crowd(len(columns)), set[tuple[str, str]](), list[tuple[str, str]]()
    for stack in spread(place_stack, stacks, _batch(len(columns), len(stacks))):
        merge(placed, stack.placed)
        served |= stack.served
        pairs += stack.met
        for groups in stack.cages if beams else ():
            uprights.put(len(uprights.cages), groups, cage_of(groups, len(uprights.cages)))
    _unserved(site, served, placed)
    for floor, met in spread(partial(place_floor, uprights), floors, _batch(len(beams), len(floors))):
        merge(placed, floor)
        pairs += met
    _remark_clashes(pairs, placed)
    return placed
