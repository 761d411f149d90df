"""The bar bending schedule, by member, and the cutting list, by bar mark."""

from collections import Counter
from collections.abc import Iterator
from string import ascii_uppercase

from bimstruct.results.numbers import Json
from bimstruct.schedules.sheets import Column, Sheet, in_order, spoken
from bimstruct.spreadsheet import Cell

_MASS = Column("Mass", "kg", 1)


def sheets(data: Json) -> Iterator[Sheet]:
    marks = {each["mark"]: each for each in data["bar_marks"]}
    if not marks:
        return
    legs = max(len(each["legs_mm"]) for each in marks.values())
    names = (ascii_uppercase[leg % 26] * (1 + leg // 26) for leg in range(legs))
    shape = (
        Column("Length of one", "mm"),
        Column("Shape code"),
        Column("Inner radius", "mm"),
        Column("Bends (degrees)"),
        *(Column(name, "mm") for name in names),
    )
    total = data["quantities"]["rebar_kg"]
    columns = [*map(Column, ("Member", "Storey", "Status", "Bar mark", "Size", "Role"))]
    columns += [*map(Column, ("Members", "Bars in each", "Bars")), _MASS, *shape]
    rows = [[*row, *_shape(marks[str(row[3])], legs)] for row in _by_member(data["elements"], marks)]
    yield _totalled("bars", "Bar bending schedule", columns, rows, total)
    held = _held(data["elements"])
    rows = [
        [key, one["size"], one["count"], held[key] or None, one["mass_kg"], *_shape(one, legs)]
        for key, one in marks.items()
    ]
    columns = [*map(Column, ("Bar mark", "Size", "Bars", "Of which not for construction")), _MASS, *shape]
    yield _totalled("cutting-list", "Cutting list", columns, rows, total)


def _held(elements: list[Json]) -> Counter[str]:
    """By bar mark, how many are in members that do not pass."""
    held = Counter[str]()
    for element in (each for each in elements if each["status"] != "pass"):
        for bars in element.get("reinforcement", {}).get("placed", ()):
            held[bars["mark"]] += bars["count"]
    return held


def _totalled(name: str, title: str, columns: list[Column], rows: list[list[Cell]], mass: float) -> Sheet:
    last: list[Cell] = ["Total", *(mass if column is _MASS else None for column in columns[1:])]
    return Sheet(name, title, columns, [*rows, last], totals=1)


def _by_member(elements: list[Json], marks: dict[str, Json]) -> Iterator[list[Cell]]:
    """Members of one mark and storey share their rows where their cages are the same, bar for bar."""
    cages = Counter(
        (each["mark"], each["storey"], each["status"], _cage(each["reinforcement"]["placed"]))
        for each in in_order(elements)
        if "reinforcement" in each
    )
    for (member, storey, status, cage), members in cages.items():
        state = "pass" if status == "pass" else f"{spoken(status)}: not for construction"
        for mark, role, count in cage:
            bar, bars = marks[str(mark)], members * count
            mass = bars * bar["mass_kg"] / bar["count"]
            yield [member, storey, state, str(mark), bar["size"], role, members, count, bars, mass]


def _cage(placed: list[Json]) -> tuple[tuple[int, str, int], ...]:
    return tuple(sorted((int(each["mark"]), each["role"], each["count"]) for each in placed))


def _shape(bar: Json, legs: int) -> list[Cell]:
    bends = " ".join(f"{angle:g}" for angle in bar["bends_deg"])
    sides = [*bar["legs_mm"], *[None] * (legs - len(bar["legs_mm"]))]
    return [bar["length_m"] * 1e3, bar["shape_code"], bar["inner_radius_mm"] or None, bends, *sides]
