"""All the bars of the columns that stand on one another."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from design.placing.bars import Bars
from design.placing.frames.bases import base_of, served
from design.placing.frames.crowd import Crowd, cage_of, clashes, grouped, joined
from design.placing.frames.merging import guarded
from design.placing.frames.stacks import Post, run_on
from design.placing.frames.ties import place_ties
from design.placing.frames.twisting import untangled
from design.placing.frames.uprights import uprights
from design.placing.site import Placed

_NEIGHBOURS = (-2, -1, 1, 2)  # in a stack: starters may pass through a short column in the joint


class Stack(NamedTuple):
    placed: Placed
    cages: list[list[Bars]]  # the main bars of each column
    served: set[tuple[str, str]]  # the footings and zones of the dowels that are placed
    met: list[tuple[str, str]]  # the hosts of each two bars that pass through each other


def _place(post: Post, stack: Stack) -> list[Bars]:
    base = base_of(post)
    bars = grouped(uprights(post, base, stack.placed))
    stack.served.update(served(post, base if any(each.purpose for each in bars) else None))
    top = max((post.distance(each.corners) for each in bars), default=post.column.length)
    before, host = len(stack.placed.bars), post.column.host
    place_ties(post, top - 2 * post.main.diameter, stack.placed)
    if any(each.host == host for each in (*bars, *stack.placed.bars[before:])):
        return bars
    return [replace(each, host=host) for each in bars]  # a stub within its footing has only its starters


def _untangle(posts: Sequence[Post], stack: Stack) -> None:
    """Hooks miss the bars of their own column, and of those above and below."""
    cages, crowd = stack.cages, Crowd(len(posts))
    hooked = [index for index, groups in enumerate(cages) if any(bars.radius for bars in groups)]
    for index in sorted(
        {own + step for own in hooked for step in (0, *_NEIGHBOURS)} & set(range(len(posts)))
    ):
        crowd.put(index, cages[index], cage_of(cages[index], index))
    for index in hooked:
        column = posts[index].column
        others = joined(crowd.cages[index + step][1] for step in _NEIGHBOURS if index + step in crowd.cages)
        with guarded([column.host], stack.placed):
            cages[index], rods = untangled(cages[index], index, column, column.concrete, others)
            crowd.put(index, cages[index], rods)
    for below, above in combinations(crowd.cages, 2):
        if above - below in _NEIGHBOURS:
            lower, upper = crowd.cages[below][1], crowd.cages[above][1]
            met = clashes(lower.near(upper), upper, laps=True) if len(upper.bar) else ()
            stack.met.extend((crowd.host(a), crowd.host(b)) for a, b in met)


def place_stack(posts: Sequence[Post]) -> Stack:
    stack = Stack(Placed(), [[] for _ in posts], set(), [])
    for index, post in enumerate(posts):
        with guarded([post.column.host], stack.placed):
            if post.above:
                run_on(post, post.above)
            stack.cages[index] = _place(post, stack)
    _untangle(posts, stack)
    stack.placed.bars.extend(bars for groups in stack.cages for bars in groups)
    return stack
