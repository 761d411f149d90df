"""The bars of beams and columns. Columns come first, and each line of beams then misses what is in place."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from design.guard import FAULTS
from design.placing.frames.bases import base_of, dowels_of, served, stands_on
from design.placing.frames.beams import place_line
from design.placing.frames.crowd import Crowd, grouped
from design.placing.frames.lines import Line, lines_of
from design.placing.frames.members import Caged, caged_beam, joined_parts
from design.placing.frames.stacks import Post, posts_of, run_on
from design.placing.frames.ties import place_ties
from design.placing.frames.uprights import uprights
from design.placing.site import Placed, Site

_log = logging.getLogger("bimstruct")


@contextmanager
def _guarded(hosts: Iterable[str], placed: Placed) -> Iterator[None]:
    try:
        yield
    except FAULTS as error:
        _log.debug("Placing bars failed", exc_info=error)
        placed.shortfalls |= dict.fromkeys(
            hosts, f"a bug in bimstruct stopped its bars being placed: {error!r}"
        )


def _columns(site: Site, posts: list[Post], crowd: Crowd, placed: Placed) -> None:
    started = set[int]()
    for post in posts:
        with _guarded([post.column.host], placed):
            if post.above:
                run_on(post, post.above)
    for post in posts:
        with _guarded([post.column.host], placed):
            base = base_of(post)
            bars = grouped(uprights(post, base, placed))
            placed.bars += bars
            crowd.add(bars, np.zeros(3))
            started.update(map(id, served(post, base if any(each.purpose for each in bars) else None)))
            ends = (post.distance(corner) for each in bars for corner in each.corners)
            place_ties(post, max(ends, default=post.column.length) - 2 * post.main.diameter, placed)
    for key, part in site.parts.items():
        left = [stands_on(each) for each in dowels_of(site, key) if part.founding and id(each) not in started]
        if any(one not in site.parts or site.parts[one].role != "wall" for one in left):
            placed.shortfalls[key] = "its dowels are not placed, as no column's bars reach them"


def _outermost_first(line: Line) -> float:
    beam = line.beams[0]
    return round(float(beam.depth / 2 - beam.cover - beam.box[1, 1] - beam.links[0].diameter / 2), 3)


def place(site: Site) -> Placed:
    placed, crowd, joined, beams = Placed(), Crowd(), joined_parts(site), []
    for piece, sets in site.pieces("beam"):
        with _guarded([piece.part.id], placed):
            beams.append(caged_beam(Caged(site, piece, sets, piece.bar.start, joined)))
    columns = [Caged(site, piece, sets, piece.bar.start, joined) for piece, sets in site.pieces("column")]
    _columns(site, posts_of(columns, beams), crowd, placed)
    for line in sorted(lines_of(beams), key=_outermost_first):
        with _guarded([beam.host for beam in line.beams], placed):
            place_line(line, crowd, placed)
    pairs = "one pair" if crowd.pairs == 1 else f"{crowd.pairs} pairs"
    for host in crowd.crossed:
        clash = f"its main bars meet another member's in a joint ({pairs} in the building)"
        placed.remarks[host] = "; ".join(filter(None, (placed.remarks.get(host), clash)))
    return placed
