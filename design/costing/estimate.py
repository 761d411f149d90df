"""A bill at the user's rates. What has no rate is listed, and is never given a price."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from design.costing.bill import Heading, Line
from design.costing.rates import UNITS, Rate


@dataclass(frozen=True)
class Terms:
    rates: tuple[Rate, ...]
    currency: str = ""
    exchange: float = 1.0  # of `currency`, for one of the table's
    material_index: float = 100.0
    labour_index: float = 100.0
    wage: float = 0.0  # for an hour, where the table has hours but no labour
    allowances: Mapping[str, float] = field(default_factory=dict)  # per cent of the direct cost
    contingency: float = 0.0  # per cent of the direct cost with the allowances


@dataclass(frozen=True)
class Priced:
    heading: Heading
    rate: Rate
    quantity: float  # in the rate's unit
    material: float
    labour: float
    hours: float


@dataclass(frozen=True)
class Estimate:
    terms: Terms
    priced: tuple[Priced, ...]
    unpriced: tuple[tuple[Line, str], ...]  # each with the reason

    @property
    def material(self) -> float:
        return sum((each.material for each in self.priced), 0.0)

    @property
    def labour(self) -> float:
        return sum((each.labour for each in self.priced), 0.0)

    @property
    def hours(self) -> float:
        return sum((each.hours for each in self.priced), 0.0)

    @property
    def direct(self) -> float:
        return self.material + self.labour

    @property
    def allowances(self) -> dict[str, float]:
        return {name: self.direct * share / 100 for name, share in self.terms.allowances.items()}

    @property
    def subtotal(self) -> float:
        return self.direct + sum(self.allowances.values())

    @property
    def contingency(self) -> float:
        return self.subtotal * self.terms.contingency / 100

    @property
    def total(self) -> float:
        return self.subtotal + self.contingency


def estimate(bill: Iterable[Line], terms: Terms) -> Estimate:
    """A rate for a line's kind and size comes first, then one for its size, then one for its kind."""
    rates = sorted(terms.rates, key=lambda rate: (not rate.size, not rate.kind))
    priced, unpriced = [], []
    for line in bill:
        rate = next((each for each in rates if each.suits(line.heading)), None)
        if rate is None:
            unpriced.append((line, "the table has no rate for it"))
        elif UNITS[rate.unit][0] not in line.measures:
            units = ", ".join(line.measures)
            unpriced.append((line, f"line {rate.line} is per {rate.unit}, but it is measured in {units}"))
        else:
            unit, size = UNITS[rate.unit]
            priced.append(_priced(line.heading, rate, line.measures[unit] / size, terms))
    for rate in terms.rates:
        if rate.quantity is not None:
            priced.append(_priced(Heading("", rate.kind, rate.item, rate.size), rate, rate.quantity, terms))
    return Estimate(terms, tuple(priced), tuple(unpriced))


def _priced(heading: Heading, rate: Rate, quantity: float, terms: Terms) -> Priced:
    hours = quantity * (rate.hours or 0.0)
    labour = hours * terms.wage if rate.labour is None else quantity * rate.labour
    material = quantity * rate.material * terms.material_index / 100 * terms.exchange
    return Priced(
        heading, rate, quantity, material, labour * terms.labour_index / 100 * terms.exchange, hours
    )
