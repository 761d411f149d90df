"""Every foundation of a building: its verdict, what is proposed, and what the soil gives back."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from analysis.arrays import Floats
from analysis.foundations.bed import Bed, Block, Foot, Lumps
from analysis.foundations.cover import FLOOR, Cover
from analysis.foundations.feet import feet_of
from analysis.foundations.layout import Layout, founding_pieces, layout_of, with_company
from analysis.foundations.resting import Resting, as_lumps
from analysis.load_path.pieces import GROUND, Piece
from analysis.loads.applied import PieceLoads
from analysis.model.parts import Part
from analysis.study import Study
from design.basis import Basis
from design.codes.terms import Kind
from design.detailing.detailer import covered, detailed_footing, footing_basis
from design.foundations.ground import Above, Ground, Overstrong
from design.foundations.proposals import Proposal, propose
from design.foundations.slabs import design_slab
from design.guard import FAULTS, guarded, stopped
from design.members.footing import WEIGHED, Founded, design_bed, pad_of, rigid_piles
from design.members.piles import design_pile
from design.members.stem import design_stem, kind_of_stem
from design.results import MemberDesign, combine, withheld
from design.seismic.systems import unbuilt

_SUMS = np.array([[1.0, 0.0, 0.0], [1.0, 1.0, 1.0]])  # WEIGHED, from the gravity cases
_LOW_WALL = 1.2  # m
_RETAINS = "a footing as tall as a wall may retain soil, which is not applied: give it the role wall"
_BYPASSED = "it lies under a footing that is not part of its cap, so its load is in doubt"


@dataclass(frozen=True, eq=False)
class Foundations:
    """Arrays are by the sums in WEIGHED."""

    designs: Mapping[str, MemberDesign] = field(default_factory=dict)  # of those that are drawn
    proposals: tuple[Proposal, ...] = ()
    reactions: Mapping[str, Floats] = field(default_factory=dict)  # of the soil, by part
    totals: Mapping[str, Floats] = field(default_factory=dict)  # own weight, what lies on them, and "direct"
    kinds: frozenset[str] = frozenset()  # of footing, plate, pile and slab: those that it has
    trouble: str = ""  # why nothing could be proposed

    def with_proposed(self, parts: Iterable[Part]) -> dict[str, Part]:
        """By GlobalId."""
        return {part.id: part for part in (*parts, *(each.part for each in self.proposals))}


class _Designer:
    def __init__(self, ground: Ground, layout: Layout) -> None:
        self.ground, self.layout, self.pieces = ground, layout, founding_pieces(ground.study)
        self.parts = {key: group[0].part for key, group in self.pieces.items()}
        self.designs: dict[str, list[MemberDesign]] = defaultdict(list)
        self.reactions: dict[str, Floats] = defaultdict(lambda: np.zeros(len(WEIGHED)))

    @cached_property
    def _retaining(self) -> list[Block]:
        """Footings as tall as a basement's wall, unless a slab at their top shows fill on both sides."""
        blocks = [stem.block for stem in self.layout.stems] + [
            b for bed in self.layout.beds for b in bed.blocks
        ]
        return [
            block
            for block in blocks
            if block.thickness > max(_LOW_WALL, 2 * block.width)
            and block.sides.max() > 3 * block.width
            and not any(
                abs(slab.high - block.high) < _LOW_WALL / 2 and slab.plan.distance(block.plan) < 0.3
                for slab in self.ground.cover.slabs
            )
        ]

    def summed(self, by_case: Floats) -> Floats:
        return self.ground.cover.of_gravity(_SUMS) @ by_case

    def _basis(self, name: str, bed: Bed | None = None, kind: Kind = "pad") -> Basis:
        basis = footing_basis(self.parts[name], self.ground.given, kind)
        if bed is None:
            return basis
        resting = all(block.on_soil for block in bed.blocks if block.name == name)
        return replace(self.ground.basis_for(bed, basis), footing=resting)

    def _add(self, name: str, design: MemberDesign, basis: Basis, height: float, kind: Kind = "pad") -> None:
        self.designs[name].append(detailed_footing(self.parts[name], design, basis, height, kind))

    def bed(self, bed: Bed) -> None:
        bases = {block.name: self._basis(block.name, bed) for block in bed.blocks}
        basis = bases[bed.main.name]
        try:
            if bed.main.thickness:
                founded = design_bed(bed, basis, bases)
            else:
                founded = Founded([], np.zeros((0, len(WEIGHED))), *rigid_piles(bed, basis))
        except FAULTS as error:
            for name in (*bases, *(pile.name for pile in bed.piles)):
                self.designs[name].append(stopped(name, error))
            return
        idle = not bed.feet and not (bed.lumps and bed.lumps.forces.any()) and bed.main.width < 2 * FLOOR
        for block, design, reaction in zip(bed.blocks, founded.designs, founded.reactions, strict=False):
            design = withheld(
                design, _RETAINS * any(each.plan.intersects(block.plan) for each in self._retaining)
            )
            self._add(
                block.name,
                withheld(design, "no member stands on it" * idle),
                bases[block.name],
                block.thickness,
            )
            self.reactions[block.name] += reaction
        for pile, loads, reaction in zip(bed.piles, founded.piles, founded.on_piles, strict=False):
            part = self.parts[pile.name]
            own = replace(basis, concrete=part.fabric.strength or basis.concrete) if part.concrete else basis
            design = replace(design_pile(pile, loads, own, part.concrete), cover=None)
            design = withheld(design, "no member stands on it" * idle)
            self.designs[pile.name].append(withheld(design, _BYPASSED * self._is_bypassed(pile.name, bed)))
            self.reactions[pile.name] += reaction

    def _is_bypassed(self, pile: str, bed: Bed) -> bool:
        structure, own = self.ground.study.structure, {block.name for block in bed.blocks}
        above = (
            structure.pieces[i].part
            for p in self.pieces[pile]
            for i in structure.paths.graph.predecessors(p.index)
        )
        return any(part.founding and part.id not in own for part in above)

    def stems(self) -> None:
        for stem in self.layout.stems:
            name, block = stem.block.name, stem.block
            kind = kind_of_stem(block)
            basis = self._basis(name, Bed((block,), stem.feet, self.ground.cover.dead), kind)
            self._add(
                name,
                withheld(
                    guarded(name, partial(design_stem, stem, basis, self.ground.cover.dead)),
                    _RETAINS * (block in self._retaining),
                ),
                basis,
                block.thickness,
                kind,
            )

    def slab(self, name: str, feet: Sequence[Foot], lumps: Lumps, beds: Sequence[Bed]) -> Floats:
        """Gives the loads on its floor. `feet` are the columns and walls that have no footing."""
        pieces, basis, cover = self.pieces[name], self._basis(name), self.ground.cover
        lumps = Lumps.of([lumps, *map(as_lumps, feet)], len(cover.cases))
        design = guarded(name, partial(design_slab, self.ground, pieces, lumps, basis))
        design = withheld(design, "columns or walls stand on it with no footing" * bool(feet))
        self._add(name, design, basis, pieces[0].high - pieces[0].low)
        floor = sum(
            (plan.area * _SUMS @ load for piece in pieces for plan, load in cover.on_floor(piece)),
            np.zeros(2),
        )
        through = [
            each.region.area * each.pressure for bed in beds for each in bed.burdens if each.slab == name
        ]
        placed = lumps.forces.sum(axis=1) - sum(through)
        self.reactions[name] += self.parts[name].weight + floor + self.summed(placed)
        return floor


def _resting(ground: Ground, layout: Layout, pieces: Mapping[str, Sequence[Piece]]) -> Resting:
    def loads(name: str) -> Lumps:
        beams = [as_lumps(foot) for foot in layout.on_slabs[name] if foot.kind == "load"]
        return Lumps.of([ground.cover.lumps(pieces[name]), *beams], len(ground.cover.cases))

    return Resting({name: (pieces[name][0].low, loads(name)) for name in layout.on_slabs})


@np.errstate(divide="ignore", invalid="ignore")  # GEOS raises these flags on corners that are nearly straight
def design_foundations(
    study: Study,
    basis: Basis,
    overstrong: Overstrong,
    named: Callable[[str], str],
    above: Above = dict,
) -> Foundations:
    assert study.response
    cover, feet = Cover(study), feet_of(study)
    given = replace(basis, combinations=study.response.combinations)
    usual = replace(
        given, conditions=replace(given.conditions, exposure=given.conditions.buried, fire=0.0), footing=True
    )
    ground = Ground(
        study, given, covered(usual, "pad", None), cover, [foot for _, foot in feet], overstrong, above
    )
    layout = layout_of(study, feet, cover)
    designer, proposals, proposed, trouble = _Designer(ground, layout), list[Proposal](), list[Bed](), ""
    resting = _resting(ground, layout, designer.pieces)
    for bed in with_company(layout.beds, ground.feet):
        designer.bed(resting.loaded(bed))
        resting = resting.without([bed])
    for bed in layout.bare_piles:
        designer.bed(bed)
    designer.stems()
    try:
        if basis.ground.propose:
            proposals, proposed = propose(
                ground, layout, {foot: index for index, foot in feet}, resting, named
            )
    except FAULTS as error:
        trouble = stopped("the proposed footings", error).reason
    beds, founded = [*layout.beds, *proposed], {foot for bed in proposed for foot in bed.feet}
    laid = [
        designer.summed(each.region.area * each.pressure)
        for bed in beds
        for each in bed.burdens
        if not each.slab
    ]
    for name, (_, lumps) in resting.without(proposed).slabs.items():
        bare = [foot for foot in layout.on_slabs[name] if foot.kind != "load" and foot not in founded]
        laid.append(designer.slab(name, bare, lumps, beds))
    direct = [designer.summed(-foot.forces[:, 2]) for foot in layout.on_ground if foot not in founded]
    parts = [*designer.parts.values(), *(each.part for each in proposals)]
    totals = {
        "foundations": np.full(2, sum(part.weight for part in parts if part.role != "pile")),
        "fill_and_floors": sum(laid, np.zeros(2)),
        "direct": sum(direct, _SUMS @ study.gravity.on.get(GROUND, PieceLoads()).total),
    }
    kinds = {
        "footing": any(not bed.piles for bed in beds),
        "plate": any(not bed.piles and pad_of(bed) is None for bed in beds),
        "pile": any(part.role == "pile" for part in parts),
        "slab": bool(layout.on_slabs),
    }
    unmet = unbuilt(basis.ductility)
    return Foundations(
        {
            name: withheld(combine(found), unmet * (name not in layout.on_slabs))
            for name, found in designer.designs.items()
        },
        tuple(replace(each, design=withheld(each.design, unmet)) for each in proposals),
        {**designer.reactions, **{each.part.id: each.reactions for each in proposals}},
        totals,
        frozenset(kind for kind, present in kinds.items() if present),
        trouble,
    )
