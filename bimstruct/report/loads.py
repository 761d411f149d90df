"""The design basis, the loads with their working, the combinations and the take-down."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import zip_longest
from math import hypot

import numpy as np

from analysis.arrays import Floats
from analysis.loads.applied import CASES, by_case
from analysis.working import MPA
from bimstruct.dossier import Dossier
from bimstruct.report.blocks import Section, Table
from bimstruct.report.roll import Roll
from bimstruct.report.words import Words, number, sentence
from bimstruct.results.numbers import Json

_ACTIONS = {"gravity": "Dead and live load", "live": "Dead and live load", "seismic": "Earthquake"}
_LIMITS = {
    "strength": "Strength",
    "service": "Service",
    "sustained": "Sustained load",
    "permanent": "Permanent load",
    "soil": "Soil pressure and stability",
    "geotechnical": "Geotechnical, set C",
    "with_earthquake": "Gravity load in an earthquake",
}
_FOLDED = 30  # rows
_MANY = 80  # combinations of one kind, past which only those that govern show their factors
_METHOD = (
    "Roles, joints and supports are derived from the model's solids. Gravity load is taken down by tributary "
    "areas along that load path."
)
_ANALYSIS = (
    " Members are designed from one linear-elastic finite-element model of bars and shells. Most clause "
    "numbers have not been checked against the standards' text."
)
_SIGNS = (
    "Axial force N is positive in tension, except where a table or a check says compression. My is positive "
    "in sagging. A bar's x runs from its lower end or, if it is level, from the end of lesser x, then y. "
    "A slab's x follows its main edges; a wall's x is level and its y points up."
)


def basis_section(dossier: Dossier, words: Words) -> Section:
    data, basis = dossier.data, dossier.basis
    subjects = defaultdict(list)
    for subject, standard in data["standards"].items():
        subjects[standard].append("concrete" if subject == "design" else subject)
    standards = [(standard, sentence(", ".join(own))) for standard, own in subjects.items()]
    usual: Json = {"concrete, where the model states no grade_MPa": basis.concrete / MPA}
    usual["reinforcement_MPa"] = basis.rebar / MPA
    if "steel" in data["standards"]:
        usual["steel, where the model states no grade_MPa"] = basis.steel.strength / MPA
    if basis.ground.presumed:
        usual["allowable soil pressure_kPa"] = basis.bearing / 1e3
    designed = data["command"] == "design"
    blocks: list[Table | str] = [
        _METHOD + _ANALYSIS * designed,
        Table("Standards", ("Standard", "Used for"), standards),
        *((words.facts("Strengths", usual), _SIGNS) if designed else ()),
        words.table("Materials and their weight", _materials(data), "Overlaps are counted once."),
    ]
    return Section("basis", "Design basis", blocks)


def _materials(data: Json) -> Iterator[Json]:
    found = defaultdict(list)
    for entry in data["elements"]:
        if (own := entry.get("material")) and entry["status"] != "ignored":
            use = "load only" if entry["status"] == "load_only" else "structure"
            found[use, own["family"], own["strength_MPa"] or 0.0].append(entry)
    for (use, family, strength), own in sorted(
        found.items(), key=lambda item: (item[0][0] != "structure", item[0])
    ):
        volume, weight = (sum(entry[key] for entry in own) for key in ("volume_m3", "weight_kN"))
        yield {
            "material": sentence(family),
            "taken as": use,
            "stated strength_MPa": strength or None,
            "elements": len(own),
            "volume_m3": volume,
            "mean unit weight_kN_m3": weight / volume if volume else None,
            "weight_kN": weight,
        }


def load_sections(dossier: Dossier, roll: Roll, words: Words) -> Iterator[Section]:
    data = dossier.data
    working: dict[str, list[Table]] = {_ACTIONS["gravity"]: [_floors(dossier, roll, words)]}
    for one in data["working"]:
        title = _ACTIONS.get(one["action"], sentence(one["action"]))
        working.setdefault(title, []).append(words.working(one["title"], one["steps"]))
    for index, (title, tables) in enumerate(working.items()):
        yield Section(f"load-{index}", title, tables)
    cases = [
        _cases("Load cases", data["load_cases"], words),
        _cases("Further cases", data["further_cases"], words),
    ]
    yield Section("combinations", "Cases and combinations", [*cases, *_combinations(data)])
    yield Section("take-down", "Take-down and equilibrium", [*_take_down(data, roll, words)])


def _floors(dossier: Dossier, roll: Roll, words: Words) -> Table:
    study, areas = dossier.study, Counter[str]()
    loads = defaultdict[str, Floats](lambda: np.zeros((3, len(CASES))))
    for piece in study.structure.pieces:
        if piece.role == "slab" and not piece.is_bar and (own := study.gravity.on.get(piece.index)):
            laid = sum((patch.region.area * patch.pressure for patch in own.patches), by_case())
            loads[piece.part.id] += np.array([own.spread, laid, own.placed.forces.sum(axis=0)])
            areas[piece.part.id] += piece.panel.outline.area
    rows = []
    for entry in roll.entries:
        if area := areas[key := entry["global_id"]]:
            mean, weight = loads[key] / area / 1e3, entry["weight_kN"] / area
            dead, live, roof = mean.sum(axis=0).tolist()
            figures = {
                "own weight": weight,
                "finishes": dead - weight - mean[2, 0],
                "walls and other parts": mean[2, 0],
                "dead": dead,
                "live": live,
                "roof live": roof,
            }
            row = {"slab": roll.links([key]), "storey": entry["storey"], "area_m2": area}
            rows.append(row | {f"{name}_kPa": round(float(value), 3) for name, value in figures.items()})
    note = "Each is the load on the slab divided by its whole area, unfactored and unreduced."
    return words.table("Build-up of the load on each slab", rows, note, len(rows) > _FOLDED)


def _cases(title: str, cases: Json, words: Words) -> Table:
    rows = []
    for name, case in cases.items():
        row = {"case": name.replace("_", " ")}
        for side in ("applied", "reaction"):
            row |= {f"{side} {axis}_kN": force for axis, force in zip("xyz", case[f"{side}_kN"], strict=True)}
        rows.append(row | {"out of balance_kN": hypot(*np.add(case["applied_kN"], case["reaction_kN"]))})
    return words.table(title, rows, folded=title != "Load cases")


def _combinations(data: Json) -> Iterator[Table]:
    # A footing's combination may name its overstrength after the comma.
    uses = Counter(
        check["combination"].partition(", E × ")[0] for entry in data["elements"] for check in entry["checks"]
    )
    for limit, title in _LIMITS.items():
        rows = [
            (
                one["name"],
                " + ".join(
                    f"{number(factor)} {case}" for case, factor in one["factors"].items() if factor
                ).replace("+ −", "− "),
                one["clause"],
                str(uses[one["name"]] or ""),
            )
            for one in data["combinations"]
            if one["limit"] == limit
        ]
        head = ("Combination", "Factors", "Clause", "Checks governed" * bool(uses))
        idle = [f"{name} [{clause}]" for name, _, clause, count in rows if not count and len(rows) > _MANY]
        rows = [row for row in rows if row[3] or not idle]
        note = f"{len(idle)} more govern no check. results.json has them, with their factors." * bool(idle)
        yield Table(title, head, rows, (False, False, False, True), note, len(rows) > _FOLDED)
        pairs = list(zip_longest(idle[::2], idle[1::2], fillvalue=""))
        yield Table(f"{title}: those that govern no check", ("", ""), pairs, folded=True, printed=not rows)


def _compared(by_hand: Json, analysed: Json | None) -> Json:
    row: Json = {}
    for case in CASES:
        row[f"{case}, take-down_kN"] = by_hand[case]
        if analysed is not None:
            row[f"{case}, finite elements_kN"] = analysed.get(case)
    total = sum(by_hand.values())
    if analysed is not None and abs(total) > 1:
        row["difference"] = f"{sum(analysed.get(case, 0.0) for case in CASES) / total - 1:+z.1%}".replace(
            "-", "−"
        )
    return row


def _take_down(data: Json, roll: Roll, words: Words) -> Iterator[Table]:
    storeys = (
        {"storey": one["name"], "level of the cut_m": one["z_m"]}
        | _compared(one["take_down_kN"], one.get("analysis_kN"))
        for one in reversed(data["storeys"])
    )
    yield words.table("Load through each storey", storeys, "Unfactored, through a cut just above each floor.")
    members = [
        {"mark": roll.links([entry["global_id"]]), "name": entry["name"]}
        | _compared(entry["take_down_kN"], entry["axial_kN"] if data["command"] == "design" else None)
        for entry, *_ in roll.groups
        if entry.get("take_down_kN")
    ]
    note = (
        "Unfactored, for the governing member of each group; every member's sheet has its own. The take-down "
        "knows no stiffness, so the two differ most where columns and walls stand together."
    )
    yield words.table(
        "Compression at the base of columns, walls and footings", members, note, len(members) > _FOLDED
    )
    yield words.table("Weight of the solids", [data["weight"]], "The first is the sum of the other three.")
    keys = ("building_kN", "foundations_kN", "fill_and_floors_kN", "load_kN", "reaction_kN", "piles_kN")
    soil = ({"case": name} | {key: one[key] for key in keys} for name, one in data.get("soil", {}).items())
    note = "The reaction is added up from the soil's pressures, and includes the piles'."
    yield words.table("Load on the soil", soil, note)
