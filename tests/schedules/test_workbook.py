"""The schedules of a portal frame, read back with openpyxl."""

import csv
import io
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import bimstruct
from bimstruct.schedules import bars
from samples.builder import ModelBuilder
from tests.product.results import VALIDATOR

NAMES = ('=HYPERLINK("x")', "<r><t>rich</t></r>", "Träger;@SUM(1)")
RATES = Path(__file__).parents[2] / "samples" / "rates.csv"


def portal(**settings):
    builder = ModelBuilder()
    builder.storey("+1", 0)
    builder.column(NAMES[0], 0, 0, 0, 3, 0.4, 0.4)
    builder.column(NAMES[1], 6, 0, 0, 3, 0.4, 0.4)
    builder.beam(NAMES[2], (0.2, 0, 2.75), (5.8, 0, 2.75), 0.3, 0.5)
    return bimstruct.design(builder.file(), settings)


def rows(result, name):
    return list(csv.DictReader(io.StringIO(result.contents[f"schedules/{name}.csv"].decode("utf-8-sig"))))


@pytest.fixture(scope="module")
def priced():
    return portal(cost={"rates": str(RATES), "contingency_percent": 10}, project={"client": "=1+1"})


def test_the_bill_has_the_closed_form_quantities_and_their_cost(priced):
    VALIDATOR.validate(priced.data)
    bill = {(row["Kind"], row["Item"]): float(row["Quantity"]) for row in rows(priced, "quantities")}
    assert bill["beam", "concrete"] == approx(5.6 * 0.3 * 0.5)
    assert bill["beam", "formwork"] == approx(5.6 * 1.3)
    assert bill["column", "concrete"] == approx(2 * 3 * 0.16)
    cost = priced.data["cost"]
    column = next(each for each in cost["lines"] if (each["kind"], each["item"]) == ("column", "concrete"))
    assert column["total"] == approx(0.96 * (140 + 70))
    assert cost["total"] == approx(1.1 * sum(each["total"] for each in cost["lines"]), abs=0.1)
    assert float(rows(priced, "estimate")[-1]["Total"]) == cost["total"]


def test_each_schedule_of_bars_adds_up_to_the_same_mass(priced):
    mass = priced.data["quantities"]["rebar_kg"]
    for name in ("bars", "cutting-list"):
        own = rows(priced, name)[:-1]
        by_size = sum(
            int(r["Bars"]) * int(r["Length of one (mm)"]) * int(r["Size"]) ** 2 * 6.165e-6 for r in own
        )
        assert by_size == approx(mass, rel=2e-3)
        assert sum(float(row["Mass (kg)"]) for row in own) == approx(mass, abs=0.05 * len(own))


def test_bars_of_a_member_that_does_not_pass_are_held_back(priced):
    elements = [
        each | {"status": "fail"} if each["role"] == "beam" else each for each in priced.data["elements"]
    ]
    schedule, cutting = bars.sheets(priced.data | {"elements": elements})
    (beam,) = (each for each in elements if each["role"] == "beam")
    count = sum(each["count"] for each in beam["reinforcement"]["placed"])
    assert sum(row[3] or 0 for row in cutting.rows) == count > 0
    assert sum(row[8] for row in schedule.rows if row[2] == "fail: not for construction") == count


def test_names_stay_text(priced):
    book = openpyxl.load_workbook(io.BytesIO(priced.contents["schedules.xlsx"]))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert {*NAMES, "=1+1", "+1"} <= {str(cell.value).strip() for cell in cells}
    assert {"'" + NAMES[0], "Träger;'@SUM(1)"} <= {row["Name"] for row in rows(priced, "members")}


def test_us_units_and_no_rates():
    result = portal(report={"units": "us"})
    beam = next(row for row in rows(result, "members") if row["Kind"] == "beam")
    assert (float(beam["Length (ft)"]), float(beam["Depth (in)"])) == approx((18.373, 19.69))
    assert {row["Unit"] for row in rows(result, "quantities")} == {"yd3", "ft2", "lb"}
    assert "cost" not in result.data and "schedules/estimate.csv" not in result.contents
