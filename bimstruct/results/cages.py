"""The bars as bent and placed, in results.json."""

from collections import Counter

from bimstruct.results.numbers import Json
from design.placing.building import Reinforcement


def bar_marks(reinforcement: Reinforcement) -> list[Json]:
    counts = Counter[str]()
    for cage in reinforcement.cages.values():
        for shape, bars in cage:
            counts[shape.mark] += bars.count
    return [
        {
            "mark": shape.mark,
            "size": shape.bar.of.size,
            "diameter_mm": shape.bar.diameter * 1e3,
            "shape_code": shape.code,
            "legs_mm": [round(leg * 1e3) for leg in shape.dimensions],
            "bends_deg": shape.angles,
            "inner_radius_mm": (shape.bar.radius - shape.bar.diameter / 2) * 1e3 * (shape.code != "00"),
            "length_m": shape.bar.length,
            "count": counts[shape.mark],
            "mass_kg": counts[shape.mark] * shape.bar.mass,
        }
        for shape in reinforcement.shapes
    ]


def cage_entry(reinforcement: Reinforcement, host: str) -> Json:
    counts = Counter[tuple[str, str]]()
    for shape, bars in reinforcement.cages.get(host, ()):
        counts[shape.mark, bars.purpose or bars.of.role] += bars.count
    placed = [{"mark": mark, "role": role, "count": count} for (mark, role), count in counts.items()]
    return {"placed": placed, "mass_kg": reinforcement.mass(host)}
