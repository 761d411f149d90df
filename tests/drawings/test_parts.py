import re
from dataclasses import replace

import ifcopenshell.guid
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from analysis.model.building import GridAxis
from bimstruct.cutting import Cutter, Eye, facing
from bimstruct.drawings.dxf import dxf_of
from bimstruct.drawings.grids import grid_of, letters
from bimstruct.drawings.lettering import listed, width, wrapped
from bimstruct.drawings.measures import Measures
from bimstruct.drawings.page import Page, Placed, laid_out
from bimstruct.drawings.ranges import draw_bars
from bimstruct.drawings.svg import svg_of
from bimstruct.drawings.tables import Row, table
from bimstruct.drawings.view import View
from design.placing.bars import Bars
from design.placing.building import marked
from design.results import BarSet
from ifc_io.read import read
from samples.builder import ModelBuilder
from tests.drawings.checks import overlaps, strays, texts

SI, US = Measures(False), Measures(True)
SEEDED = settings(derandomize=True, max_examples=25, deadline=None)
MESH = BarSet("top", "12", 0.012, 113e-6, 1, 1.0, "Ø12 @ 200", "mesh", spacing=0.2)


@pytest.mark.parametrize(
    ("inches", "text"),
    [
        (0, '0"'),
        (0.5, '1/2"'),
        (11.97, "1'-0\""),
        (150.375, "12'-6 3/8\""),
        (24.5, "2'-0 1/2\""),
        (-14, "-1'-2\""),
        (-0.01, '0"'),
    ],
)
def test_feet_and_inches(inches, text):
    assert US.length(inches * 0.0254) == text


def test_levels_scales_and_spacings():
    assert [SI.level(z) for z in (3, -0.0001, -1.25)] == ["+3.000", "+0.000", "-1.250"]
    assert US.level(-0.1524) == "-0'-6\""
    assert [US.scale(each) for each in (12, 16, 96)] == ['1" = 1\'-0"', '3/4" = 1\'-0"', '1/8" = 1\'-0"']
    assert (US.spacing(0.2), US.spacing(0.2032), SI.spacing(0.1956)) == ('7 3/4"', '8"', "195")


def test_marks_are_listed_in_order():
    assert (
        listed(["B10", "B2", "B1", "B3", "C1", "B4 FAILS", "B5", "B2"]) == "B1 to B3, B4 FAILS, B5, B10, C1"
    )
    assert [letters(number) for number in (0, 8, 23, 24)] == ["A", "J", "Z", "AA"]


@SEEDED
@given(st.lists(st.sampled_from("iW柱 \n\x00\ud800é"), max_size=60).map("".join), st.floats(10, 80))
def test_wrapping_keeps_every_letter_and_the_width(text, room):
    lines = wrapped(text, 2.5, room)
    assert all(width(line, 2.5) <= room and line.isprintable() for line in lines)
    assert "".join(lines).replace(" ", "") == "".join(c for c in text if c.isprintable() and not c.isspace())


@SEEDED
@given(st.lists(st.tuples(*[st.floats(0, 2)] * 4), min_size=1, max_size=20))
def test_labels_in_a_crowd_never_touch(lines):
    view = View(SI, 100)
    for number, ends in enumerate(lines):
        view.beside(f"B{number} 300 x 500", np.reshape(ends, (2, 2)))
    view.chain([line[0] for line in lines], 0, -1)
    assert not overlaps(Page(SI.papers[0], "", "", [Placed(view, np.zeros(2))]))
    assert sum(text.text.startswith("B") for text in texts(view)) == len(lines)


@SEEDED
@given(
    st.lists(st.sampled_from(["\n0\nEOF\n", "\r", "%%u", "%<", "\\P", "^I", "\0", "\ud800", "]]>", "&", "a"]))
)
def test_any_text_is_one_text_in_both_files(pieces):
    view, text = View(SI), f"[{''.join(pieces)}]"
    view.text(text, 10, 10)
    page = Page(SI.papers[0], "S-001", text, [Placed(view, np.zeros(2))])
    (drawn,) = etree.fromstring(svg_of(page)).iter("{*}text")
    tags = dxf_of(page, SI).decode().partition("ENTITIES")[2].partition("ENDSEC")[0].splitlines()
    (written,) = (tag for tag in tags if tag.startswith("["))
    assert drawn.text == "".join(char if char.isprintable() else " " for char in text)
    assert written.endswith("]") and not re.search(r"\\P|\^I|%[u<]", written.replace("%%%", ""))


def test_a_cutter_finds_the_bars_that_cross_a_plane_and_the_nearest_that_lie_in_it():
    along = straight(4, [(0, 0), (0, 0.3), (3, 0.6)])
    across = Bars(
        "slab", MESH, np.array([(0, 0, 0.1), (0, 2, 0.1)]), np.array([(x, 0, 0) for x in (0.9, 1.05, 3)])
    )
    cutter, eye = Cutter([across, along]), facing(np.array([1.0, 0, 0]), np.array([0, 1.0, 0]))
    ((index, dots),), ((other, line),) = cutter.dots(*eye), cutter.lines(*eye)
    assert (index, other) == (1, 0)
    assert np.allclose(dots, [(0, 0), (0.3, 0)]) and np.allclose(line, [(0, 0.1), (2, 0.1)])


def test_a_long_table_goes_on_over_sheets():
    rows = [Row((f"B{number}", "a long remark " * (number % 9))) for number in range(400)]
    views = table(SI, "Beams", ("Mark", "Remark"), rows, (200, 500))
    assert [t.text for view in views for t in texts(view) if t.text[1].isdigit()] == [
        r.cells[0] for r in rows
    ]
    sheets = laid_out([views], SI.papers[0])
    assert len(sheets) > 1
    assert not any(strays(Page(SI.papers[0], "", "", [*own, own[0]])) for own in sheets)


def call_ups(*groups):
    view = View(SI, 50)
    draw_bars(view, Eye(np.zeros(3), np.eye(3)), marked(groups)[0]["slab"], lambda *_: "T")
    return sorted(text.text for text in texts(view)) + view.lists


def straight(length, places, of=MESH):
    return Bars(
        "slab", of, np.array([(0, 0, 0), (length, 0, 0.0)]), np.array([(x, y, 0.0) for x, y in places])
    )


def test_a_group_that_lies_over_two_supports_is_called_up_at_each():
    places = [(x, 0.2 * n) for x, count in ((0, 6), (5, 9)) for n in range(count)]
    assert call_ups(straight(2, places)) == ["6 Ø12 (1) @ 200 T", "9 Ø12 (1) @ 200 T"]


def test_the_spacing_is_that_of_the_bars_as_they_lie():
    assert call_ups(straight(2, [(0, 0.4 * n) for n in range(5)])) == ["5 Ø12 (1) @ 400 T"]
    assert call_ups(straight(2, [(0, 0), (0, 0.05)], replace(MESH, spacing=None))) == ["2 Ø12 (1) T"]


def test_bars_cut_to_a_sloping_edge_share_a_call_up():
    groups = [straight(3 + 0.1 * n, [(0, 0.2 * n)]) for n in range(8)]
    assert call_ups(*groups) == ["8 Ø12 (list 1) @ 200 T", "1, 2, 3, 4, 5, 6, 7, 8"]


def test_the_grid_of_the_model_is_read_in_its_units_and_place():
    model = ModelBuilder(unit="mm")
    model.column("Column", 1, 2, 0, 3, 0.4, 0.4)
    file = model.file()

    def axis(name, *points):
        curve = file.createIfcPolyline([file.createIfcCartesianPoint(tuple(map(float, p))) for p in points])
        return file.createIfcGridAxis(name, curve, True)

    frame = file.createIfcAxis2Placement3D(file.createIfcCartesianPoint((1000.0, 2000.0, 0.0)))
    file.createIfcGrid(
        ifcopenshell.guid.compress("1" * 32),
        ObjectPlacement=file.createIfcLocalPlacement(None, frame),
        UAxes=[axis("X1", (0, 0), (0, 5000)), axis("Bent", (0, 0), (900, 900), (0, 5000))],
        VAxes=[axis("Y1", (0, 0), (6000, 0)), axis("Point", (0, 0), (0, 0)), file.createIfcGridAxis("None")],
    )
    building = read([file]).building
    ends = {
        each.name: np.add([each.start, each.end], building.origin[:2]).tolist() for each in building.grids
    }
    assert ends == {"X1": [[1, 2], [1, 7]], "Y1": [[1, 2], [7, 2]]}


def test_places_are_named_on_the_given_grid():
    lines = [
        GridAxis("K", (0, -1), (0, 9)),
        GridAxis("7", (-1, 4), (9, 4)),
        GridAxis("Far", (90, 0), (90, 9)),
    ]
    grid = grid_of([], [*lines, GridAxis("D", (0, 0), (5, 5))], np.eye(2), np.array([(0, 0), (8.0, 8.0)]))
    assert not grid.derived and [each.name for each in grid.skew] == ["D"]
    assert grid.name(np.array([0.3, 4]), SI) == "K(+300)/7" and list(grid.square[0].values()) == ["K"]
