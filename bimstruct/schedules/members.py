"""The schedules of members, footings, steel and base plates."""

from collections.abc import Iterator, Sequence

from bimstruct.results.numbers import Json
from bimstruct.schedules.sheets import Column, Sheet, in_order, spoken
from bimstruct.spreadsheet import Cell

_FIRST = (Column("Mark"), Column("Name"), Column("Storey"), Column("Status"), Column("Utilisation", "", 3))
_LAST = (Column("Reason"), Column("GlobalId"))
_SIZE = (Column("Length", "m", 3), Column("Width", "mm"), Column("Depth", "mm"))


def sheets(data: Json) -> Iterator[Sheet]:
    structure = in_order(each for each in data["elements"] if each["role"] != "non_structural")
    columns: tuple[Column, ...]
    columns = (Column("Kind"), Column("Material"), *_SIZE, Column("Volume", "m3", 3), Column("Bars", "kg", 1))
    yield _sheet(
        "members", "Members", (*columns, Column("Governing check")), [(e, _member(e)) for e in structure]
    )
    columns = (Column("Kind"), Column("Proposed"), *_SIZE, Column("Top level", "m", 3), Column("Cover", "mm"))
    loads = (Column("Dead load", "kN", 1), Column("Live load", "kN", 1))
    footings = [
        (each, _footing(each)) for each in structure if each["role"] in ("footing", "pile", "ground_slab")
    ]
    steel = (Column(f"{which} bars (spacing in mm)") for which in ("Bottom", "Top", "Other"))
    yield _sheet("footings", "Footings", (*columns, *steel, *loads), footings)
    columns = (Column("Use"), Column("Group"), Column("Section"), Column("Yield stress", "MPa", 1), _SIZE[0])
    bars = [(each, _steel(each)) for each in structure if each.get("material", {}).get("family") == "steel"]
    yield _sheet("steel", "Steel", (*columns, Column("Mass", "kg", 1), Column("Suggested section")), bars)
    plates = [(each, _plate(each)) for each in structure if "base_plate" in each]
    yield _sheet("base-plates", "Base plates", (Column("Section"), *_PLATE.values()), plates)


def _sheet(name: str, title: str, columns: Sequence[Column], rows: list[tuple[Json, list[Cell]]]) -> Sheet:
    whole = [
        [
            e["mark"],
            e["name"],
            e["storey"],
            spoken(e["status"]),
            e["utilization"],
            *cells,
            e["reason"],
            e["global_id"],
        ]
        for e, cells in rows
    ]
    return Sheet(name, title, (*_FIRST, *columns, *_LAST), whole)


def _size(element: Json) -> list[Cell]:
    return [element.get("size", {}).get(key) for key in ("length_m", "width_mm", "depth_mm")]


def _member(element: Json) -> list[Cell]:
    made = element.get("material", {}).get("family", "")
    mass = element.get("reinforcement", {}).get("mass_kg")
    return [
        spoken(element["role"]),
        made,
        *_size(element),
        element.get("volume_m3"),
        mass,
        element["governing_check"],
    ]


def _footing(element: Json) -> list[Cell]:
    steel, loads = element.get("reinforcement", {}), element.get("axial_kN", {})
    labels: dict[str, dict[str, None]] = {"bottom": {}, "top": {}, "other": {}}
    for bars in steel.get("bars", ()):
        where = bars.get("direction", "") if bars["role"] in labels else bars["role"]
        labels.get(bars["role"], labels["other"])[f"{bars['label']} {where}".strip()] = None
    return [
        element.get("footing", {}).get("kind") or spoken(element["role"]),
        "yes" if element["proposed"] else "no",
        *_size(element),
        element.get("size", {}).get("top_m"),
        steel.get("cover_mm"),
        *(", ".join(each) for each in labels.values()),
        loads.get("dead"),
        loads.get("live"),
    ]


def _steel(element: Json) -> list[Cell]:
    steel = element.get("steel", {})
    tabled: Json = next((element[key] for key in ("deck", "joist", "girt") if key in element), {})
    return [
        steel.get("use") or spoken(element["role"]),
        steel.get("group"),
        steel.get("section"),
        steel.get("yield_MPa"),
        _size(element)[0],
        element["steel_kg"],
        steel.get("suggested") or tabled.get("entry"),
    ]


_PLATE = {
    "length_mm": Column("Plate length", "mm"),
    "width_mm": Column("Plate width", "mm"),
    "thickness_mm": Column("Plate thickness", "mm", 1),
    "plate_MPa": Column("Plate yield stress", "MPa", 1),
    "weld_leg_mm": Column("Weld leg", "mm", 1),
    "rods": Column("Rods"),
    "rod_mm": Column("Rod diameter", "mm", 2),
    "rod_grade": Column("Rod grade"),
    "embedment_mm": Column("Embedment", "mm"),
    "gauge_y_mm": Column("Gauge y", "mm"),
    "gauge_z_mm": Column("Gauge z", "mm"),
    "anchor_plate_mm": Column("Anchor plate", "mm"),
    "upright_bars": Column("Upright bars at the rods"),
    "tie_legs_each_way": Column("Tie legs each way"),
}


def _plate(element: Json) -> list[Cell]:
    return [element.get("steel", {}).get("section"), *map(element["base_plate"].get, _PLATE)]
