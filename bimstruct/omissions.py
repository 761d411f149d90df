"""What a run leaves out: loads, effects, and the checks that docs/checks.md marks with a no."""

from collections.abc import Iterator

from bimstruct.results.numbers import Json

NOT_APPLIED, NOT_CHECKED = "not applied", "not checked"  # as the value of an assumption
_CONCRETE = {
    "beam": "hangers where a beam meets a beam; anchorage of side bars",
    "column": "joint shear without an earthquake; weaker concrete in the floor",
    "slab": "hangers; anchorage on a simple support; connectors across a thermal break; "
    "deflection under brittle partitions; in shells, temperature, shrinkage and the bars round folds",
    "stair": "axial force; dowels; storey drift",
    "wall": "anchorage at the head and corners; punching; deflection out of plane; "
    "restraint cracks; watertightness",
    "footing": "consolidation; frost depth; slip of a slope",
    "pile": "the pile's bars; group effect",
}
_IN_EUROCODE = {"beam": "; stress limits in service (EN 1992-1-1 7.2)"}
_ELSEWHERE = {"wall": "; crack control; span over depth under earth"}
_TABLED = "fasteners; bridging; diaphragm action"
_OTHERS = {  # by a key of the member's entry
    "steel": (
        "Steel members",
        "connections other than column bases, with their bolts and gussets; webs under point loads; holes; "
        "block shear; the strength of restraints; sideways deflection; ponding; fire",
    ),
    "deck": ("Steel deck", _TABLED),
    "joist": ("Joists", _TABLED),
    "girt": ("Girts", _TABLED),
    "masonry": (
        "Masonry walls",
        "lintels that grouted masonry cannot form; ties; straps; chases; movement; fire",
    ),
}


def unapplied(data: Json) -> str:
    """A sentence that names the loads, if there are any."""
    keys = (one["key"] for one in data["assumptions"] if one["value"] == NOT_APPLIED)
    loads = ", ".join(key.rpartition(".")[2].replace("_", " ") for key in keys)
    return loads and f"These loads are not applied: {loads}."


def omissions(data: Json) -> Iterator[tuple[str, str]]:
    """Each kind of member that was designed, with what is left to the engineer."""
    checked = [entry for entry in data["elements"] if entry["checks"]]
    roles = {entry["role"] for entry in checked if entry["material"]["family"] == "concrete"}
    further = _IN_EUROCODE if data["code"].startswith("EN") else _ELSEWHERE
    for role, text in _CONCRETE.items():
        if role in roles:
            yield f"Concrete {role}s", text + further.get(role, "")
    yield from (row for key, row in _OTHERS.items() if any(key in entry for entry in checked))
    if checked and "seismic" in data["standards"]:
        yield "In an earthquake", "diaphragms; collectors; ties between pads; infills"
    if checked:
        yield "All", "fatigue; vibration; robustness ties; concentrated live loads"
