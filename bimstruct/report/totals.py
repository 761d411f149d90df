"""Quantities, the sizes that were changed, and the estimate."""

from collections.abc import Iterable, Iterator

from bimstruct.report.blocks import Remarks, Section, Table
from bimstruct.report.roll import Roll
from bimstruct.report.words import Words, number, sentence
from bimstruct.results.numbers import Json

_QUANTITIES = {
    "concrete_m3": "concrete_m3",
    "proposed_concrete_m3": "of which in proposed footings_m3",
    "rebar_kg": "reinforcement_kg",
    "proposed_rebar_kg": "of which in proposed footings_kg",
    "steel_kg": "structural steel_kg",
    "formwork_m2": "formwork_m2",
}
_BILL = "Net, with no waste, steel connections or earthworks. schedules.xlsx gives them by storey."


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
    bill = words.table("Bill of quantities", _bill(data.get("bill", ()), words), _BILL)
    yield Section("quantities", "Quantities", [words.facts("", totals), bill])
    if cost := data.get("cost"):
        yield Section("estimate", "Estimate", list(_estimate(cost, words)))


def _item(line: Json, words: Words) -> Json:
    item, kind = (line[key].replace("_", " ") for key in ("item", "kind"))
    return {"item": sentence(item), "in": kind, "size": words.text(line["size"])}


def _summed(lines: Iterable[Json], *amounts: str) -> list[Json]:
    """Over the storeys."""
    found: dict[tuple[object, ...], Json] = {}
    for line in lines:
        key = tuple(line.get(name) for name in ("item", "kind", "size", "unit", "rate_line", "reason"))
        total = found.setdefault(key, line | dict.fromkeys(amounts, 0.0))
        total |= {name: total[name] + (line[name] or 0.0) for name in amounts}
    return sorted(found.values(), key=lambda line: line["item"])


def _bill(lines: Iterable[Json], words: Words) -> Iterator[Json]:
    for line in _summed(lines, "quantity"):
        measure = {
            "quantity": words.display.value(line["quantity"], line["unit"]),
            "unit": words.unit(line["unit"]),
        }
        yield _item(line, words) | measure | {"why": line.get("reason")}


def _estimate(cost: Json, words: Words) -> Iterator[Table | Remarks]:
    sums = [("Material", cost["material"]), ("Labour", cost["labour"]), ("Direct cost", cost["direct"])]
    sums += [(f"{sentence(one['name'])}, {one['percent']:g}%", one["amount"]) for one in cost["allowances"]]
    sums.append((f"Contingency, {cost['contingency_percent']:g}%", cost["contingency"]))
    sums.append(("Total" + ", without what is not priced" * bool(cost["unpriced"]), cost["total"]))
    note = (
        f"From the project's own rates, with indices of {cost['material_index']:g} on material and "
        f"{cost['labour_index']:g} on labour, and an exchange rate of {cost['exchange_rate']:g}."
    )
    rows = [(name, _money(amount)) for name, amount in sums]
    yield Table("", ("Item", f"Amount {cost['currency'] or ''}"), rows, (False, True), note)
    yield Remarks("Why the total may be too low", cost["notes"])
    yield words.table("Not priced", _bill(cost["unpriced"], words))
    lines = [
        (
            *_item(line, words).values(),
            number(line["quantity"]),
            line["unit"],
            *(_money(line[key]) for key in ("material", "labour", "total")),
            number(line["hours"]),
        )
        for line in _summed(cost["lines"], "quantity", "material", "labour", "hours", "total")
    ]
    head = ("Item", "In", "Size", "Quantity", "Unit", "Material", "Labour", "Total", "Hours")
    numeric = [name not in ("Item", "In", "Size", "Unit") for name in head]
    yield Table("Priced items", head, lines, numeric, "Each is in the unit of its rate.")


def _money(amount: float) -> str:
    return f"{amount:,.2f}"
