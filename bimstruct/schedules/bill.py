"""The bill of quantities and the estimate."""

from collections import defaultdict
from collections.abc import Iterator

from bimstruct.results.numbers import Json
from bimstruct.schedules.sheets import Column, Sheet, spoken
from bimstruct.spreadsheet import Cell
from design.costing.bill import ITEMS

_HEADING = tuple(map(Column, ("Storey", "Kind", "Item", "Size")))
_DECIMALS = {"kg": 1, "each": 0}


def sheets(data: Json) -> Iterator[Sheet]:
    rows = [[*_heading(line), line["quantity"], line["unit"]] for line in data["bill"]]
    yield Sheet(
        "quantities", "Bill of quantities", (*_HEADING, Column("Quantity", "*", 2), Column("Unit")), rows
    )
    yield _by_storey(data["bill"])
    if "cost" in data:
        yield _estimate(data["cost"])


def _heading(line: Json) -> list[Cell]:
    return [line["storey"], spoken(line["kind"]), spoken(line["item"]), line["size"]]


def _by_storey(bill: list[Json]) -> Sheet:
    units = {line["item"]: line["unit"] for line in sorted(bill, key=lambda line: ITEMS.index(line["item"]))}
    sums = defaultdict[tuple[str, str], dict[str, float]](dict)
    for line in bill:
        row = sums[line["storey"], spoken(line["kind"])]
        row[line["item"]] = row.get(line["item"], 0.0) + line["quantity"]
    rows: list[list[Cell]] = [[*key, *map(row.get, units)] for key, row in sums.items()]
    rows += [["Total", None, *(sum(row.get(item, 0.0) for row in sums.values()) for item in units)]] * bool(
        rows
    )
    columns = (
        Column(spoken(item).capitalize(), unit, _DECIMALS.get(unit, 2)) for item, unit in units.items()
    )
    return Sheet("quantities-by-storey", "Quantities by storey", (*_HEADING[:2], *columns), rows, totals=1)


def _estimate(cost: Json) -> Sheet:
    """Quantities stay in the units of their rates."""
    money = f" ({cost['currency']})" * bool(cost["currency"])
    columns = [*_HEADING, Column("Quantity", "", 2), Column("Unit"), Column("Line of the rate table")]
    columns += [Column("Material rate", "", 4), Column("Labour rate", "", 4), Column("Hours", "", 1)]
    columns += [*(Column(name + money, "", 2) for name in ("Material", "Labour", "Total")), Column("Note")]
    keys = (
        "quantity",
        "unit",
        "rate_line",
        "material_rate",
        "labour_rate",
        "hours",
        "material",
        "labour",
        "total",
    )
    rows = [[*_heading(line), *map(line.get, keys), None] for line in cost["lines"]]
    rows += [
        [*_heading(line), *map(line.get, keys), f"not priced: {line['reason']}"] for line in cost["unpriced"]
    ]

    def summed(name: str, amount: float, note: str = "", *parts: float) -> list[Cell]:
        return [name, *[None] * (11 - len(parts)), *parts, amount, note]

    indices = f"material index {cost['material_index']:g}, labour index {cost['labour_index']:g}"
    exchange = f", exchange rate {cost['exchange_rate']:g}" * (cost["exchange_rate"] != 1)
    sums = [
        summed(
            "Direct cost", cost["direct"], indices + exchange, cost["hours"], cost["material"], cost["labour"]
        ),
        *(
            summed(spoken(each["name"]), each["amount"], f"{each['percent']:g}% of the direct cost")
            for each in cost["allowances"]
        ),
        summed("Subtotal", cost["subtotal"]),
        summed("Contingency", cost["contingency"], f"{cost['contingency_percent']:g}% of the subtotal"),
        summed("Total", cost["total"], " ".join(cost["notes"])),
    ]
    return Sheet("estimate", "Estimate", columns, rows + sums, totals=len(sums))
