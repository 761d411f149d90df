"""The [cost] table, and the rate table that it names."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator

from analysis.errors import ModelError, SettingsError
from bimstruct.settings.table import Name, Table
from bimstruct.settings.tables import read_csv
from bimstruct.settings.values import between, one_of, shown
from design.costing.estimate import Terms
from design.costing.rates import read_rates

STARTING = """\
## An estimate at your own rates, from a CSV file beside this one. Without it there is no cost.
# [cost]
# rates = "rates.csv"  # an example
# currency = "EUR"  # an example
# material_index = 100  # local prices, where the table's are 100
# labour_index = 100
# allowances_percent = { scaffolding = 5 }  # an example
# contingency_percent = 10  # an example"""

_MARKS = {"point": ".", "comma": ","}
_PERCENT = between(0, 500, "per cent")
Index = Annotated[float | None, between(5, 2000, "(100 leaves the rates as they are)")]


def _allowances(value: object) -> object:
    if value is not None and not isinstance(value, Mapping):
        raise ValueError(f"must be names with percentages, as in {{ scaffolding = 5 }}, not {shown(value)}")
    return value


class Cost(Table):
    rates: Name = None
    currency: Name = None
    exchange_rate: Annotated[float | None, between(1e-6, 1e6, "")] = None
    material_index: Index = None
    labour_index: Index = None
    labour_per_hour: Annotated[float | None, between(0, 1e9, "")] = None
    allowances_percent: Annotated[
        dict[str, Annotated[float, _PERCENT]] | None, BeforeValidator(_allowances)
    ] = None
    contingency_percent: Annotated[float | None, _PERCENT] = None
    decimal_mark: Annotated[str | None, one_of(tuple(_MARKS))] = None


def terms_of(table: Cost) -> Terms | None:
    if table.rates is None:
        if table.model_dump(exclude_none=True):
            raise SettingsError("cost.rates is needed: there is no estimate without your own rate table.")
        return None
    try:
        rates = read_rates(read_csv(Path(table.rates)), _MARKS.get(table.decimal_mark or "", ""))
    except (SettingsError, ModelError) as error:
        raise SettingsError(f"Rate table {table.rates} (cost.rates): {error}") from None
    by_hours = rates[0].labour is None and rates[0].hours is not None
    if by_hours != (table.labour_per_hour is not None):
        raise SettingsError(
            "cost.labour_per_hour is needed, as the rate table has hours but no column labour."
            if by_hours
            else "cost.labour_per_hour applies only to a rate table with a column hours and no column labour."
        )
    return Terms(
        rates,
        table.currency or "",
        table.exchange_rate or 1.0,
        table.material_index or 100.0,
        table.labour_index or 100.0,
        table.labour_per_hour or 0.0,
        table.allowances_percent or {},
        table.contingency_percent or 0.0,
    )
