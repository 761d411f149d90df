"""Design each model, mesh its designed.ifc again with ifcopenshell, and examine the bars. Prints a table.

python -m benchmarks.cages MODEL... [--list]     A MODEL.toml beside a model is its settings.
"""

import argparse
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import ifcopenshell

import bimstruct
from benchmarks.cages_cover import Exposed, exposed
from benchmarks.cages_read import BarGroup, bar_groups, solids
from benchmarks.cages_sections import Section, sections
from bimstruct import pipeline
from bimstruct.dossier import Dossier

DENSITY, MASONRY_COVER = 7850.0, 0.04
HEADINGS = (
    "Model",
    "Bars",
    "Marks",
    "Mass, t",
    "3D over stated",
    "Without cover",
    "Over a gap",
    "Sections",
    "Short",
)


@dataclass(frozen=True)
class Audit:
    dossier: Dossier
    bars: int
    mass: float  # by centre line, in kg
    meshed: tuple[float, float]  # the least and greatest volume of a bar's mesh, over its exact one
    exposed: list[Exposed]
    sections: list[Section]

    @property
    def weighed(self) -> float:
        return self.mass / self.dossier.data["quantities"]["rebar_kg"]

    @property
    def outside(self) -> int:
        return sum(each.outside for each in self.exposed)

    @property
    def short(self) -> list[Section]:
        return [each for each in self.sections if each.is_short]


def with_dossier(design: Callable[[], bimstruct.Result]) -> tuple[bimstruct.Result, Dossier]:
    with mock.patch.object(pipeline, "makers", wraps=pipeline.makers) as makers:
        result = design()
    return result, makers.call_args.args[0]


def audit(design: Callable[[], bimstruct.Result]) -> Audit:
    result, dossier = with_dossier(design)
    model = ifcopenshell.file.from_string(result.contents["designed.ifc"].decode())
    return examined(dossier, model, list(bar_groups(model)))


def examined(dossier: Dossier, model: ifcopenshell.file, groups: Sequence[BarGroup]) -> Audit:
    entries = dossier.data["elements"]
    built = [
        e for e in entries if e["role"] != "non_structural" and e["status"] != "ignored" and "material" in e
    ]
    holders = {e["global_id"] for e in built if e["material"]["family"] == "concrete" or "reinforcement" in e}
    covers = {
        e["global_id"]: (e["reinforcement"]["cover_mm"] or 1e3 * MASONRY_COVER) / 1e3
        for e in built
        if "reinforcement" in e
    }
    return Audit(
        dossier,
        sum(len(group.lines) for group in groups),
        DENSITY * sum(group.length * group.area for group in groups),
        (min(group.meshed for group in groups), max(group.meshed for group in groups)),
        list(exposed(groups, solids(model, holders), covers)),
        list(sections(dossier, groups)),
    )


def row(name: str, found: Audit, listed: bool) -> str:
    def named(key: str) -> str:
        entry = found.dossier.entries[key]
        return f"{entry['role']} {entry['name']!r} {key} ({entry['status']})"

    for each in sorted(found.exposed, key=lambda each: -each.worst) if listed else ():
        if each.outside:
            where = f"lack {each.worst * 1e3:.0f} mm at {each.at.round(2).tolist()}"
            print(f"{named(each.group.host)}: {each.outside} {each.group.role} bars {where}", file=sys.stderr)
    for one in found.short if listed else ():
        print(
            f"{named(one.host)}: {one.what}: {one.found * 1e6:.0f} of {one.needed * 1e6:.0f} mm2",
            file=sys.stderr,
        )
    counts = (
        found.outside,
        sum(each.bridging for each in found.exposed),
        len(found.sections),
        len(found.short),
    )
    cells = [name, f"{found.bars:,}", f"{len(found.dossier.data['bar_marks']):,}", f"{found.mass / 1e3:.1f}"]
    return "| " + " | ".join([*cells, f"{found.weighed:.3f}", *(f"{count:,}" for count in counts)]) + " |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("--list", action="store_true", help="name each fault")
    arguments = parser.parse_args()
    print("| " + " | ".join(HEADINGS) + " |\n" + "|---" * len(HEADINGS) + "|")
    for model in arguments.models:
        settings = path if (path := model.with_suffix(".toml")).is_file() else None
        found = audit(lambda model=model, settings=settings: bimstruct.design(model, settings))
        print(row(model.stem, found, arguments.list), flush=True)


if __name__ == "__main__":
    main()
