"""Every bar of a building, with its mark."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from analysis.idealise.cores import is_guessed
from analysis.lanes import spread
from analysis.load_path.pieces import GROUND, MOVEMENT_JOINT, TOUCH
from analysis.model.findings import Finding
from design.detailing.beam_ends import CHECK as END_ANCHORAGE
from design.placing import foundations, frames, masonry, slabs, stairs, walls
from design.placing.bars import Bars
from design.placing.laps import within_stock
from design.placing.layered import GUESSED
from design.placing.shapes import Shape, shape_of, standard
from design.placing.site import Placed, Site
from design.results import Check, MemberDesign, withheld

_KINDS = (frames.place, slabs.place, walls.place, stairs.place, foundations.place, masonry.place)
_WORTH_A_CORE = 500  # sets of bars
_BRIDGED = "the analysis and its bars cross a gap of up to 50 mm, where the concrete must be made continuous"
_UNDRAWN = "the bars that its anchor rods rely on are in the base plate schedule, and are not drawn"


class Marked(NamedTuple):
    """`shape.bar.corners @ own_axes(bars.corners) + bars.corners[0]` is `bars.corners`."""

    shape: Shape
    bars: Bars


@dataclass(frozen=True, eq=False)
class Reinforcement:
    cages: Mapping[str, tuple[Marked, ...]] = field(default_factory=dict)  # by host
    shapes: tuple[Shape, ...] = ()  # in the order of their marks
    findings: tuple[Finding, ...] = ()

    def mass(self, host: str) -> float:
        """In kg."""
        return sum((each.bars.mass for each in self.cages.get(host, ())), 0.0)


def reinforce(site: Site) -> tuple[dict[str, MemberDesign], Reinforcement]:
    """A member whose bars cannot be placed as they were checked loses its pass."""
    placed = _placed(site)
    cages, shapes = marked(bars for kind in placed for bars in kind.bars)
    short = _joined(kind.shortfalls for kind in placed)
    unplaced = (key for key, design in site.designs.items() if _is_bare(design, cages.get(key, ())))
    short = dict.fromkeys(unplaced, "none of its bars could be placed") | short
    remarks = _joined([*(kind.remarks for kind in placed), *_remarks(site, cages)])
    failures = {key: check for kind in placed for key, check in kind.failures.items()}
    designs = {
        key: withheld(_failed(design, failures.get(key), site), short.get(key, ""))
        for key, design in site.designs.items()
    }
    findings = (*_findings("bars_not_placed", short), *_findings("bars_to_detail", remarks))
    return designs, Reinforcement(cages, shapes, findings)


def _is_bare(design: MemberDesign, cage: Sequence[Marked]) -> bool:
    """The starters that a footing holds for others do not stand for its own mesh."""
    meshed = any(bars.role == "bottom" for bars in design.bars)
    return bool(design.bars) and all(meshed and bars.purpose == "starter" for _, bars in cage)


def _placed(site: Site) -> list[Placed]:
    """The kinds share the cores. Layouts hold solids and functions, so a set travels back as its number."""
    sets = [bars for design in site.designs.values() for bars in design.bars]
    numbers = {id(bars): number for number, bars in enumerate(sets)}

    def place(kind: Callable[[Site], Placed]) -> tuple[Placed, list[int | None]]:
        placed = kind(site)
        groups = [cut for bars in placed.bars for cut in within_stock(bars)]
        bare = {
            key: replace(of, layout=None) for key, of in {id(bars.of): bars.of for bars in groups}.items()
        }
        placed.bars = [replace(bars, of=bare[id(bars.of)]) for bars in groups]
        return placed, [numbers.get(id(bars.of)) for bars in groups]

    found = spread(place, _KINDS, 1 if len(sets) > _WORTH_A_CORE else len(_KINDS))
    for placed, own in found:
        pairs = zip(placed.bars, own, strict=True)
        placed.bars = [bars if number is None else replace(bars, of=sets[number]) for bars, number in pairs]
    return [placed for placed, _ in found]


def _joined(said: Iterable[Mapping[str, str]]) -> dict[str, str]:
    found = defaultdict(list)
    for key, clause in (item for each in said for item in each.items()):
        found[key].append(clause)
    return {key: "; ".join(clauses) for key, clauses in found.items()}


def _remarks(site: Site, hosts: Collection[str]) -> Iterator[dict[str, str]]:
    pieces, joints = site.study.structure.pieces, site.study.structure.paths.joints
    apart = (each for each in joints if MOVEMENT_JOINT < each.gap <= TOUCH and each.carrier != GROUND)
    pairs = ((pieces[each.carried].part, pieces[each.carrier].part) for each in apart)
    yield {one.id: _BRIDGED for one, other in pairs if one.id in hosts and one.cast and other.cast}
    yield {key: GUESSED for key in hosts if is_guessed(site.parts[key])}
    yield {
        key: _UNDRAWN
        for key, design in site.designs.items()
        if {"upright_bars", "tie_legs_each_way"} & set(design.details.get("base_plate", ()))
    }


def _failed(design: MemberDesign, check: Check | None, site: Site) -> MemberDesign:
    """One whose forces or checks were in doubt stays undesigned."""
    if check is None or design.status not in ("pass", "fail"):
        return design
    check = replace(check, clause=check.clause or site.basis.code.cite(END_ANCHORAGE))
    return replace(design, status="fail", checks=(*design.checks, check))


def marked(groups: Iterable[Bars]) -> tuple[dict[str, tuple[Marked, ...]], tuple[Shape, ...]]:
    """Marks count up by size and then by shape."""
    keyed = [standard(bars) for bars in groups if bars.count]
    firsts = {key: bars for bars, key in reversed(keyed)}
    shapes = {key: shape_of(firsts[key], str(number)) for number, key in enumerate(sorted(firsts), 1)}
    cages = defaultdict(list)
    for bars, key in keyed:
        cages[bars.host].append(Marked(shapes[key], bars))
    return {host: tuple(cages[host]) for host in sorted(cages)}, tuple(shapes.values())


def _findings(kind: str, reasons: Mapping[str, str]) -> Iterable[Finding]:
    hosts = defaultdict(list)
    for key, why in sorted(reasons.items()):
        hosts[why].append(key)
    for why, keys in hosts.items():
        count = "One member" if len(keys) == 1 else f"Each of {len(keys)} members"
        yield Finding(kind, "warning", f"{count} needs a detailer's attention: {why}.", tuple(keys))
