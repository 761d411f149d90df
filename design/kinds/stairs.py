"""A stair of the model, which is load in the analysis and is designed on its own."""

from dataclasses import replace
from math import cos, degrees
from weakref import WeakKeyDictionary

import numpy as np

from analysis.geometry.body import Body
from analysis.load_path.pieces import GROUND, TOUCH
from analysis.loads.carried import analysed_stairs
from analysis.loads.combination import Combination, Combinations
from analysis.loads.landing import Landing
from analysis.loads.live.zoning import Zoning
from analysis.model.options import Use
from analysis.model.parts import Part
from analysis.stairs.cells import Cells, cells_of
from analysis.stairs.forces import ZoneForces
from analysis.stairs.screening import slab_of
from analysis.stairs.staircase import Stair, Surface
from analysis.study import Study
from analysis.working import MM, Recorder
from design.basis import Basis
from design.members.stair import Flight, design_flight, with_remedy
from design.members.stair.waist import Waist, waist_of
from design.results import MemberDesign, labelled, together, withheld

_ANALYSED: WeakKeyDictionary[Study, dict[str, Stair | str]] = WeakKeyDictionary()
_STAIRCASES: WeakKeyDictionary[Study, dict[bytes, tuple[dict[str, Body], Cells]]] = WeakKeyDictionary()


def verdict(part: Part, study: Study, basis: Basis) -> MemberDesign:
    stair = _stairs_of(study).get(part.id, "it has no concrete of its own")
    if isinstance(stair, str):
        return MemberDesign("not_designed", stair)
    if not stair.zones:
        return MemberDesign("load_only", "it is taken as a finish, which the concrete of its stair carries")
    holders = set(stair.pieces.tolist())
    if any(index != GROUND and index not in study.structure.paths.graph for index in holders):
        return MemberDesign("not_designed", "it rests on a member that has no path to the ground")
    basis = replace(basis, combinations=on_a_stair(basis.combinations, stair.surface.use))
    designs, counts = [], {"flight": 0, "landing": 0}
    bodies, cells = _staircase(stair, study)
    for forces in stair.zones:
        waist = waist_of(forces.zone, forces.heights, cells, bodies, stair.points)
        kind = "flight" if forces.zone.pitch else "landing"
        counts[kind] += 1
        designs.append(labelled(_designed(forces, stair.surface, basis, waist), f"{kind} {counts[kind]}"))
    failing = [_flight(each) for each, one in zip(stair.zones, designs, strict=True) if one.status == "fail"]
    found = withheld(with_remedy(together(designs), failing, basis), stair.doubt)
    return replace(found, reason="; ".join(filter(None, (found.reason, *_presumed(stair, study)))))


def _stairs_of(study: Study) -> dict[str, Stair | str]:
    """The parts of a staircase are analysed together, once."""
    if study not in _ANALYSED:
        structure, options = study.structure, study.options
        landing = Landing(structure.pieces, structure.sites)
        zoning = Zoning(structure, study.building.spaces, options)
        _ANALYSED[study] = analysed_stairs(structure.parts, landing, zoning, options)
    return _ANALYSED[study]


def _staircase(stair: Stair, study: Study) -> tuple[dict[str, Body], Cells]:
    """The concrete of the parts that were analysed together, and the cells that their zones count."""
    known, stairs = _STAIRCASES.setdefault(study, {}), _stairs_of(study)
    if (key := stair.points.tobytes()) not in known:
        slabs = {
            part.id: slab_of(part)
            for part in study.structure.parts
            if isinstance(other := stairs.get(part.id), Stair) and other.points.tobytes() == key
        }
        bodies = {name: slab for name, slab in slabs.items() if isinstance(slab, Body)}
        cells = cells_of(list(bodies.values()))
        assert cells
        known[key] = bodies, cells
    return known[key]


def on_a_stair(combinations: Combinations, use: Use) -> Combinations:
    """What each combination makes of dead load and of this live load. Of those alike, the first stays."""
    found: dict[tuple[str, float, float], Combination] = {}
    for item in combinations.items:
        dead = item.factors.get("dead", 0.0)
        live = item.factors.get("live", 0.0) + item.factors.get(f"live_{use.group}", 0.0)
        found.setdefault((item.limit, dead, live), replace(item, factors={"dead": dead, "live": live}))
    return Combinations(("dead", "live"), tuple(found.values()))


def _flight(forces: ZoneForces) -> Flight:
    sides = forces.zone.length / cos(forces.zone.pitch), forces.zone.width
    return Flight(forces.heights, sides, forces.moments, forces.shears, forces.sag, forces.span)


def _designed(forces: ZoneForces, surface: Surface, basis: Basis, waist: Waist) -> MemberDesign:
    """The working of its bending starts with its measures."""
    zone, note = forces.zone, Recorder()
    design = design_flight(_flight(forces)._replace(crown=waist.height), basis, waist=waist)
    note("waist", "square to the soffit", zone.waist, "mm")
    note("length", "on plan", zone.length, "m")
    note("width", "on plan", zone.width, "m")
    if zone.pitch:
        note("pitch", "of the soffit, in degrees", degrees(zone.pitch))
    if zone.riser:
        note("riser", "between treads", zone.riser, "mm")
        note("going", "riser/tan(pitch)", zone.going, "mm")
    note("g", "finishes", surface.finishes, "kPa")
    note("q", f"live load: {surface.use.name}", surface.use.load, "kPa", surface.use.clause)
    checks = (
        replace(check, steps=(*note.steps, *check.steps)) if check.name == "flexure" else check
        for check in design.checks
    )
    return replace(design, checks=tuple(checks))


def _presumed(stair: Stair, study: Study) -> list[str]:
    """What must be built for its supports to be those of the analysis."""
    holders = np.unique(stair.pieces[stair.shares[0] > 0]).tolist()
    walls = [study.structure.pieces[index] for index in holders if index != GROUND]
    names = dict.fromkeys(piece.part.id for piece in walls if piece.upright)
    return [
        f"it must be built into or rest on {', '.join(names)}" * bool(names),
        f"a gap of up to {stair.gap / MM:.0f} mm to a support is taken as concrete" * (stair.gap > TOUCH),
        "its foot is on soil, and a footing for it is not designed" * (GROUND in holders),
    ]
