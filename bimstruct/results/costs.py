"""The quantities, the bill and the estimate in results.json."""

from collections.abc import Mapping, Sequence

from analysis.model.findings import Finding
from analysis.model.parts import Part
from bimstruct.results.numbers import Json, tidy
from design.costing.bill import Line, bill_of, total
from design.costing.estimate import Estimate, Priced, Terms, estimate
from design.foundations.building import Foundations
from design.placing.building import Reinforcement
from design.results import MemberDesign

_CONCRETE = ("concrete", "precast")
_LISTED = 6


def costs_of(
    drawn: Sequence[Part],
    foundations: Foundations,
    designs: Mapping[str, MemberDesign],
    reinforcement: Reinforcement,
    grade: float,
    terms: Terms | None,
) -> tuple[Json, list[Finding]]:
    proposed = [each.part for each in foundations.proposals]
    bill, own = (bill_of(parts, designs, reinforcement, grade) for parts in ([*drawn, *proposed], proposed))
    quantities = {
        "concrete_m3": total(bill, "m3", *_CONCRETE),
        "rebar_kg": total(bill, "kg", "reinforcement"),
        "steel_kg": total(bill, "kg", "steel", "deck", "joist", "girt"),
        "formwork_m2": total(bill, "m2", "formwork"),
        "masonry_m3": total(bill, "m3", "masonry"),
        "proposed_concrete_m3": total(own, "m3", *_CONCRETE),
        "proposed_rebar_kg": total(own, "kg", "reinforcement"),
    }
    entries = tidy({"quantities": quantities, "bill": list(map(_line, bill))})
    if terms is None:
        return entries, []
    found = estimate(bill, terms)
    notes = _notes([part for part in (*drawn, *proposed) if part.net], designs, reinforcement, found)
    return entries | {"cost": _cost(found, notes)}, _findings(found)


def _line(line: Line) -> Json:
    return line.heading._asdict() | {"quantity": line.measures[line.unit], "unit": line.unit}


def _priced(each: Priced) -> Json:
    measured = {"quantity": round(each.quantity, 4), "unit": each.rate.unit, "rate_line": each.rate.line}
    rates = {
        "material_rate": each.rate.material,
        "labour_rate": each.rate.labour,
        "hours_rate": each.rate.hours,
    }
    amounts = {"material": each.material, "labour": each.labour, "hours": each.hours}
    return (
        each.heading._asdict() | measured | rates | _cents(amounts | {"total": each.material + each.labour})
    )


def _cents(amounts: Mapping[str, float]) -> Json:
    return {key: round(amount, 2) for key, amount in amounts.items()}


def _cost(found: Estimate, notes: list[str]) -> Json:
    terms, sums = found.terms, ("material", "labour", "hours", "direct", "subtotal", "contingency", "total")
    return _cents({key: getattr(found, key) for key in sums}) | {
        "currency": terms.currency,
        "exchange_rate": terms.exchange,
        "material_index": terms.material_index,
        "labour_index": terms.labour_index,
        "contingency_percent": terms.contingency,
        "allowances": [
            {"name": name, "percent": terms.allowances[name], "amount": amount}
            for name, amount in _cents(found.allowances).items()
        ],
        "lines": list(map(_priced, found.priced)),
        "unpriced": [tidy(_line(line)) | {"reason": why} for line, why in found.unpriced],
        "notes": notes,
    }


def _notes(
    parts: Sequence[Part], designs: Mapping[str, MemberDesign], reinforcement: Reinforcement, found: Estimate
) -> list[str]:
    """Why the total may be too low."""
    structure = [part for part in parts if part.role != "non_structural"]
    counts = {
        "Lines of the bill that have no rate, and are left out": len(found.unpriced),
        "Concrete members that have no bars, and so no cost for them": sum(
            part.concrete and part.id not in reinforcement.cages for part in structure
        ),
        "Members that fail, and are priced at their present size": sum(
            designs[part.id].status == "fail" for part in structure
        ),
    }
    notes = [f"{what}: {count}." for what, count in counts.items() if count]
    if all(rate.labour is None and rate.hours is None for rate in found.terms.rates):
        notes.append("The rate table has no labour.")
    return [*notes, "Quantities are net: waste, steel connections and earthworks are not measured."]


def _findings(found: Estimate) -> list[Finding]:
    names = list(dict.fromkeys(f"{line.heading.item} in {line.heading.kind}s" for line, _ in found.unpriced))
    more = f" and {len(names) - _LISTED} more" * (len(names) > _LISTED)
    message = f"The estimate leaves out what it has no usable rate for: {', '.join(names[:_LISTED])}{more}."
    return [Finding("not_priced", "warning", message)] if names else []
