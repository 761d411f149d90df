"""The contents of the standard concrete and reinforcement sets."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

from design.results import BarSet
from ifc_io.write.own_sets import bar_grade, bars_name
from ifc_io.write.record import Record
from ifc_io.write.step import typed
from ifc_io.write.units import Choice, Measure, Value

# EN 206 strength classes: the cube strength by cylinder strength, in MPa.
_CUBES = {
    12: 15, 16: 20, 20: 25, 25: 30, 30: 37, 35: 45, 40: 50, 45: 55, 50: 60, 55: 67, 60: 75, 70: 85, 80: 95,
    90: 105,
}  # fmt: skip
_FACES = {"top": "Top", "bottom": "Lower"}
_AXES = "x is the element's main direction that is nearer to the model's x axis"

Contents = dict[str, Value]


def standard_sets(
    record: Record, fitting: bool, schema: str, code_name: str
) -> Iterator[tuple[str, Contents]]:
    """For an element with bars. A pitch or count set goes on only if its class is `fitting` for its role."""
    yield "Pset_ConcreteElementGeneral", _general(record, schema, code_name)
    if record.role in _BAR_SETS and fitting:
        name, fill = _BAR_SETS[record.role]
        values, notes = fill(record, schema)
        if record.design.status != "pass":  # these sets have no place for a status
            notes = [f"Not for construction, status {record.design.status}", *notes]
        if values:
            yield name, {"Description": typed("IfcText", "; ".join(dict.fromkeys(notes))), **values}


def _general(record: Record, schema: str, code_name: str) -> Contents:
    design = record.design
    found: Contents = {}
    if design.cover:
        links = _with_role(record, "link") if record.section else []
        link = min((bars.diameter for bars in links), default=0.0)
        found["ConcreteCoverAtMainBars"] = _length(design.cover + link)
        if links:
            found["ConcreteCoverAtLinks"] = _length(design.cover)
    if schema == "IFC2X3":
        return found
    if design.cover:
        found["ConcreteCover"] = _length(design.cover)
    if record.concrete_strength:
        found["StrengthClass"] = strength_class(record.concrete_strength, code_name)
    if record.rebar_strength:
        found["ReinforcementStrengthClass"] = bar_grade(record)
    if record.volume > 0:
        found["ReinforcementVolumeRatio"] = Measure("IfcMassDensityMeasure", record.bar_mass / record.volume)
    return found


def strength_class(strength: float, code_name: str) -> str:
    mpa = round(strength / 1e6, 2)
    european = code_name.startswith("EN ")
    return f"C{mpa:g}/{_CUBES[int(mpa)]}" if european and mpa in _CUBES else f"{mpa:g} MPa"


def _closest_links(record: Record, name: str) -> tuple[Contents, list[str]]:
    pitches = [bars.spacing for bars in _with_role(record, "link") if bars.spacing]
    notes = [
        f"{bars_name(bars)} {bars.label}"
        for bars in record.design.bars
        if bars.role in ("longitudinal", "link")
    ]
    return {name: _length(min(pitches))} if pitches else {}, [*notes, "the pitch given is the closest"]


def _slab(record: Record, schema: str) -> tuple[Contents, list[str]]:
    """The set's strips are not our zones, so each strip takes the heaviest zone of its face and direction."""
    found: Contents = {}
    notes = []
    for (role, face), direction in product(_FACES.items(), "xy"):
        if zones := list(_zones(_with_role(record, role, direction))):
            zone = max(zones, key=lambda zone: sum(bars.bar_area * _per_metre(bars) for bars in zone))
            pitch = 1 / sum(map(_per_metre, zone))
            span = "Long" if direction == record.long_direction else "Short"
            strips = ("Outside", "InsideCenter", "InsideEnd")
            found |= {f"{span}{strip}{face}BarPitch": _length(pitch) for strip in strips}
            notes.append(f"{span} {role} {' alternating with '.join(bars.label for bars in zone)}")
    return found, [*notes, "these are the heaviest zones, and Bimstruct_Reinforcement lists all"]


def _zones(sets: Sequence[BarSet]) -> Iterator[list[BarSet]]:
    """The bars that lie side by side: a mesh alone, or extra bars between those of their own piece's mesh."""
    for bars in filter(_per_metre, sets):
        under = bars.zone.replace("extra bars", "base mesh")
        yield [*(base for base in sets if base.zone == under != bars.zone), bars]


def _per_metre(bars: BarSet) -> float:
    return 1 / bars.spacing if bars.spacing else 0.0


def _wall(record: Record, schema: str) -> tuple[Contents, list[str]]:
    """Of a wall in several pieces, the heaviest mesh each way."""
    found: Contents = {}
    notes = []
    for role in ("vertical", "horizontal"):
        if sets := [bars for bars in _with_role(record, role) if bars.spacing]:
            bars = max(sets, key=lambda bars: (bars.legs or 1) * bars.bar_area * _per_metre(bars))
            found[f"{role.title()}BarPitch"] = _length(1 / _per_metre(bars))
            found["BarAllocationType"] = Choice("SINGLE" if bars.legs == 1 else "DOUBLE")
            notes.append(f"{bars_name(bars)} {bars.label}")
    if ties := [bars.spacing for bars in _with_role(record, "link") if bars.legs == 1 and bars.spacing]:
        found["SpacingBarPitch"] = _length(min(ties))
    return found, [*notes, "Bimstruct_Reinforcement lists the bars at ends and over openings"]


def _footing(record: Record, schema: str) -> tuple[Contents, list[str]]:
    count_type = "IfcCountMeasure" if schema == "IFC4X3" else "IfcInteger"
    found: Contents = {}
    for (role, face), direction in product([("bottom", "Lower"), ("top", "Upper")], "xy"):
        if count := sum(bars.count for bars in _with_role(record, role, direction)):
            found[f"{direction.upper()}Direction{face}BarCount"] = typed(count_type, int(count))
    return found, [*(f"{bars_name(bars)} {bars.label}" for bars in record.design.bars), _AXES]


def _with_role(record: Record, role: str, direction: str | None = None) -> Sequence[BarSet]:
    return [bars for bars in record.design.bars if bars.role == role and direction in (None, bars.direction)]


def _length(metres: float) -> Measure:
    return Measure("IfcPositiveLengthMeasure", metres)


_BAR_SETS: dict[str, tuple[str, Callable[[Record, str], tuple[Contents, list[str]]]]] = {
    "beam": ("Pset_ReinforcementBarPitchOfBeam", lambda record, _: _closest_links(record, "StirrupBarPitch")),
    "column": (
        "Pset_ReinforcementBarPitchOfColumn",
        lambda record, _: _closest_links(record, "HoopBarPitch"),
    ),
    "slab": ("Pset_ReinforcementBarPitchOfSlab", _slab),
    "wall": ("Pset_ReinforcementBarPitchOfWall", _wall),
    "footing": ("Pset_ReinforcementBarCountOfIndependentFooting", _footing),
}
