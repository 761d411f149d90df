"""Quantities, the sizes that were changed, and the estimate."""

from collections.abc import Iterator

from bimstruct.report.blocks import Section
from bimstruct.report.roll import Roll
from bimstruct.report.words import Words, sentence
from bimstruct.results.numbers import Json

_QUANTITIES = {
    "concrete_m3": "concrete_m3",
    "proposed_concrete_m3": "of which in proposed footings_m3",
    "rebar_kg": "reinforcement_kg",
    "proposed_rebar_kg": "of which in proposed footings_kg",
    "steel_kg": "structural steel_kg",
    "formwork_m2": "formwork_m2",
}


def total_sections(data: Json, roll: Roll, words: Words) -> Iterator[Section]:
    resized = (
        {
            "mark": roll.links([one["global_id"]]),
            "name": one["name"],
            "role": one["role"].replace("_", " "),
            **{key: words.text(str(one[key])) for key in ("before", "after")},
            "why": words.text(sentence(one["why"])),
        }
        for one in data.get("resized", ())
    )
    note = "The checks are of the new sizes. The architect's model must be changed to match."
    yield Section("resized", "Sizes that were changed", [words.table("", resized, note)])
    totals = {name: total for key, name in _QUANTITIES.items() if (total := data["quantities"].get(key))}
    yield Section("quantities", "Quantities", [words.facts("", totals)])
