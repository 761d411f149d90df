"""Storey tables, modes and irregularities."""

from collections.abc import Iterator

from bimstruct.report.blocks import Badge, Section, Table
from bimstruct.report.words import Words, sentence
from bimstruct.results.numbers import Json

_FOUND = {
    True: Badge("found", "warn"),
    False: Badge("not found", "plain"),
    None: Badge("not evaluated", "warn"),
}


def lateral_sections(data: Json, words: Words) -> Iterator[Section]:
    for index, structure in enumerate(data["structures"], 1):
        title = "Storeys and modes" + f", structure {index}" * (len(data["structures"]) > 1)
        tables = [
            *_storeys(structure["storeys"][::-1], words),
            words.table("Modes", _modes(structure["modes"]), "Shares of the mass, with their running sums."),
            words.table("Irregularities", map(_irregularity, structure["irregularities"])),
        ]
        yield Section(f"lateral-{index}", title, tables)


def _storeys(storeys: list[Json], words: Words) -> Iterator[Table]:
    keys = ("height_m", "mass_t", "centre_of_mass_m", "centre_of_rigidity_m", "eccentricity_m")
    rows = (
        {"floor": one["name"], "level_m": one["z_m"]} | {key: one[key] for key in keys} for one in storeys
    )
    yield words.table(
        "Floors", rows, "Pairs are x; y in the building's axes. Heights are of the storey beneath."
    )
    for name in dict.fromkeys(name for one in storeys for name in one["cases"]):
        cases = [(one["name"], one["cases"][name]) for one in storeys if name in one["cases"]]
        notes = dict.fromkeys(
            note
            for _, case in cases
            for note in (
                f"Drift is at the {case['drift_at']}.",
                f"Its limit: {case['drift_clause']}." * bool(case["drift_clause"]),
                f"Stability: {case['stability_clause']}." * bool(case["stability_clause"]),
            )
        )
        title = f"Storeys under {name.replace('_neg', ', reversed').replace('_', ' along ')}"
        yield words.table(title, (_row(*each) for each in cases), " ".join(filter(None, notes)))


def _row(name: str, case: Json) -> Json:
    keys = (
        "force_kN",
        "shear_kN",
        "overturning_kNm",
        "drift_mm",
        "drift_limit_mm",
        "stability",
        "stability_limit",
    )
    pairs = (("drift_mm", "drift_limit_mm"), ("stability", "stability_limit"))
    over = [case[key] is None or case[key] > case[limit] for key, limit in pairs if case[limit]]
    result = Badge("over", "fail") if any(over) else Badge("within", "pass") if over else None
    return {"floor": name} | {key: case[key] for key in keys} | {"limits": result}


def _modes(modes: list[Json]) -> Iterator[Json]:
    sums = {"x": 0.0, "y": 0.0, "rz": 0.0}
    for index, mode in enumerate(modes, 1):
        sums = {axis: total + mode[f"mass_{axis}"] for axis, total in sums.items()}
        shares = {f"mass {axis} (%)": round(100 * mode[f"mass_{axis}"], 1) for axis in sums}
        running = {f"sum {axis} (%)": round(100 * total, 1) for axis, total in sums.items()}
        yield {"mode": index, "period_s": mode["period_s"]} | shares | running


def _irregularity(one: Json) -> Json:
    applied = Badge("yes", "plain") if one["applied"] else Badge("no", "warn")
    return {
        "irregularity": sentence(one["name"]),
        "clause": one["clause"],
        "result": _FOUND[one["found"]],
        "value": one["value"],
        "limit": one["limit"],
        "storeys": ", ".join(one["storeys"]),
        "consequence": one["consequence"],
        "applied": applied if one["found"] else "",
    }
