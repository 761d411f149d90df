"""Every bar of a building, with its mark."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from analysis.model.findings import Finding
from design.placing import foundations, frames, masonry, slabs, stairs, walls
from design.placing.bars import Bars
from design.placing.laps import within_stock
from design.placing.shapes import Shape, shape_of, standard
from design.placing.site import Site
from design.results import MemberDesign, withheld

_KINDS = (frames, slabs, walls, stairs, foundations, masonry)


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
    placed = [kind.place(site) for kind in _KINDS]
    cages, shapes = marked(cut for kind in placed for bars in kind.bars for cut in within_stock(bars))
    short = {key: why for kind in placed for key, why in kind.shortfalls.items()}
    remarks = {key: why for kind in placed for key, why in kind.remarks.items()}
    for key, design in site.designs.items():
        if design.bars and key not in cages and key not in short:
            short[key] = "none of its bars could be placed"
        if {"upright_bars", "tie_legs_each_way"} & set(design.details.get("base_plate", ())):
            remarks[key] = (
                "the bars that its anchor rods rely on are in the base plate schedule, and are not drawn"
            )
    designs = {key: withheld(design, short.get(key, "")) for key, design in site.designs.items()}
    for key, check in (each for kind in placed for each in kind.failures.items()):
        if site.designs[key].status == "pass":
            designs[key] = replace(designs[key], status="fail", checks=(*designs[key].checks, check))
    findings = (*_findings("bars_not_placed", short), *_findings("bars_to_detail", remarks))
    return designs, Reinforcement(cages, shapes, findings)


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
