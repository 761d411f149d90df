"""Numbers, contours and diagrams, against closed forms."""

import tomllib

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import bimstruct
from bimstruct.display import Display
from bimstruct.report.plots.building import UNDRAWN
from bimstruct.report.plots.canvas import ticks
from bimstruct.report.plots.contours import Field, Tracer, over_cells
from bimstruct.report.plots.interaction import of_column
from bimstruct.report.words import Words, number, ratio
from tests.report.pages import SAMPLES, Read

SEEDED = settings(derandomize=True, max_examples=60, deadline=None)
US = Words(Display("us"))


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.123456, "0.1235"), (-12345.6, "−12,346"), (3.977e8, "3.977×10⁸"), (2.5e-5, "2.5×10⁻⁵"), (1e12, "∞")],
)
def test_numbers(value, text):
    assert number(value) == text


@SEEDED
@given(st.floats(0, 2) | st.floats(1, 1.006))
def test_a_ratio_shows_over_one_exactly_when_it_fails(used):
    assert (float(ratio(used)) > 1) == (used > 1)


def test_sentences_and_labels_get_customary_values_beside_their_own():
    assert US.text("from 0.00 to 3.048 m") == "from 0.00 to 3.048 m [0 to 10 ft]"
    assert (
        US.text("25.4 x 50.8 mm, 2 members, 12 months") == "25.4 x 50.8 mm [1 x 2 in], 2 members, 12 months"
    )
    assert US.label("#4 @ 254, 2 legs") == "#4 @ 254 mm [10 in], 2 legs"
    assert Words(Display()).label("#4 @ 254") == "#4 @ 254"


@SEEDED
@given(st.floats(-1e6, 1e6), st.floats(0, 1e6))
def test_ticks_hold_their_range_in_few_steps(low, span):
    found = ticks(low, low + span, 5)
    slack = 1e-6 * (found[1] - found[0]) + 1e-9
    assert found[0] <= low + slack and found[-1] >= low + span - slack
    assert 2 <= len(found) <= 8


def grid(count):
    x, y = np.mgrid[:count, :count].reshape(2, -1)
    return (np.column_stack([x, y])[:, None] + [(0, 0), (1, 0), (1, 1), (0, 1)]) * 2.0 / count - 1


def enclosed(field, level):
    """Holes run clockwise, and count against it."""
    rings = (shapely.LinearRing(ring.coords) for ring in Tracer(field).rings(level))
    return sum(shapely.Polygon(ring).area * (1 if ring.is_ccw else -1) for ring in rings)


def test_the_contours_of_a_cone_are_circles_and_a_peak_is_kept():
    cells = grid(30)
    radii = np.hypot(*cells.mean(axis=1).T)
    assert enclosed(over_cells(cells, 1 - radii), 0.4) == approx(np.pi * 0.6**2, rel=0.01)
    assert enclosed(over_cells(cells[:, ::-1], radii), 0.6) == approx(4 - np.pi * 0.6**2, rel=0.01)
    assert over_cells(cells, np.eye(900)[400]).values.max() == 1


@SEEDED
@given(st.integers(0, 1000), st.floats(0.01, 0.99))
def test_what_is_above_and_below_a_level_makes_the_whole(seed, level):
    field = over_cells(grid(4), np.random.default_rng(seed).random(16))
    below = Field(field.points, field.triangles, -field.values)
    assert enclosed(field, level) + enclosed(below, -level) == approx(4)


def sample(name):
    return tomllib.loads((SAMPLES / "calc" / f"{name}.toml").read_text(encoding="utf-8"))


def test_a_simple_beam_has_wl2_over_8_and_a_title_block():
    keys = {"kind": "beam", "code": "aci", "width_mm": 300, "depth_mm": 500, "span_m": 6, "own_weight": False}
    keys |= {
        "load_kN_m": {"dead": 10, "live": 5},
        "project": {"client": "A & B"},
        "report": {"paper": "letter"},
    }
    content = bimstruct.calculate(keys).html()
    page = Read(content)
    captions = [caption for _, caption, _ in page.data["members"][0]["figures"]]
    assert captions[-2:] == [
        "Moment about y: from 0 kNm to 90 kNm.",
        "Shear along z: from −60 kN to 60 kN.",
    ]
    assert "Client A & B" in page.text("top")
    assert b"size: letter" in content and len(content) < 100_000


def test_the_interaction_diagram_is_that_of_the_check():
    keys = sample("column") | {"code": "aci", "materials": {"concrete_MPa": 30, "rebar_MPa": 420}}
    found = bimstruct.calculate(keys)
    (column, basis), design = found._outcome.subject, found._outcome.design
    about_y, _, both = of_column(column, basis, design.bars, design.cover)
    steel = design.bars[0].count * design.bars[0].bar_area
    squash = 0.8 * 0.65 * (0.85 * 30e6 * (column.outline.area - steel) + 420e6 * steel)  # ACI 318 22.4.2
    assert about_y.resistance[[0, -1], 1] == approx([-0.9 * 420e6 * steel, squash])
    check = next(each for each in design.checks if each.name == "bending with axial force")
    assert np.hypot(*both.governs) == approx(check.demand * 1e3)
    ray = shapely.LineString([(0, 0), both.governs * 100])
    assert shapely.Polygon(both.resistance).intersection(ray).length == approx(check.capacity * 1e3, rel=5e-3)


def test_a_pad_has_p_over_a_plus_m_over_z():
    keys = {"kind": "pad", "code": "aci", "size_x_m": 2, "size_y_m": 2, "thickness_mm": 500}
    keys |= {"column_x_mm": 400, "column_y_mm": 400, "axial_kN": {"dead": 350}, "moment_x_kNm": {"dead": 40}}
    page = Read(bimstruct.calculate(keys | {"materials": {"concrete_kN_m3": 25}}).html())
    assert page.data["members"][0]["figures"][0][1].endswith("The dot marks 130 kPa.")


@pytest.mark.parametrize(
    "kind", ["continuous_beam", "pier", "steel_member", "truss", "wind", "cover", "deck"]
)
def test_a_calculations_page_has_its_checks_and_its_verdict(kind):
    path = SAMPLES / "calc" / f"{kind}.toml"
    found = bimstruct.calculate(path)
    page, data = Read(found.html()), found.data
    checks = [check["name"] for member in (data, *data["members"]) for check in member.get("checks", ())]
    assert [check["name"] for member in page.data["members"] for check in member["checks"]] == checks
    assert ("Passes as checked" in page.text("top")) == (data["status"] == "pass")
    assert path.name in page.text("top")
    assert UNDRAWN not in str(page.data["members"])
