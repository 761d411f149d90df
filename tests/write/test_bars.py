"""Made-up bars, meshed again by ifcopenshell and held against closed forms."""

import math
from dataclasses import replace
from itertools import pairwise
from types import SimpleNamespace

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcopenshell.util import element, unit
from pytest import approx

from ifc_io.write.bar_shapes import stretches
from ifc_io.write.designed import write_designed
from tests.samples.solids import bounds, volume
from tests.write.cages import BEAM, COLUMN, along, groups, made, stirrups, with_cages
from tests.write.reading import named
from tests.write.records import CODE, frame

SITE, TURN = np.array([500_000.0, 4_000_000.0, 100.0]), math.radians(30)
AXES = np.array([(math.cos(TURN), math.sin(TURN), 0), (-math.sin(TURN), math.cos(TURN), 0), (0, 0, 1)])
BEND = 2 - math.pi / 2  # of its radius, what a right-angled bend cuts off
# By name: the count, the length of one bar, and the box round them all.
EXPECTED = {
    "Bottom bars Ø20": (3, 5.9, [(0.05, -0.1, 2.54), (5.95, 0.1, 2.56)]),
    "Top bars Ø16": (4, 2.25 - 0.04 * BEND, [(0.042, -0.098, 2.7), (5.958, 0.098, 2.958)]),
    "Links Ø8": (
        20,
        1.328 + 0.28 - 0.02 * (3 * BEND + 2 * (2 * math.tan(3 * math.pi / 8) - 3 * math.pi / 4)),
        [(0.096, -0.12, 2.53), (4.864, 0.12, 2.97)],
    ),
    "Links Ø10 (not for construction)": (
        8,
        2.5 * math.pi * 0.16,
        [(-0.165, -0.165, 0.095), (0.165, 0.165, 2.205)],
    ),
    "Bars Ø20 (not for construction)": (2, 2.9, [(0.09, -0.11, 0), (0.11, 0.11, 2.9)]),
}


def written(records, model, **options):
    return ifcopenshell.file.from_string(write_designed(model.file().to_string(), records, CODE, **options))


@pytest.fixture(scope="module", params=[("IFC2X3", "ft"), ("IFC4", "mm"), ("IFC4X3", "m")], ids="-".join)
def turned(request):
    """On a turned site far from the origin. The meshes are brought back to the site's axes."""
    model, records = frame(schema=request.param[0], unit=request.param[1], rotation=30, origin=tuple(SITE))
    moved = [replace(each, corners=each.corners @ AXES, offsets=each.offsets @ AXES) for each in groups()]
    file, options, solids = (
        written(with_cages(records, moved), model, origin=SITE),
        ifcopenshell.geom.settings(),
        {},
    )
    options.set("use-world-coords", True)
    options.set("weld-vertices", False)
    for bar in file.by_type("IfcReinforcingBar"):
        shape = ifcopenshell.geom.create_shape(options, bar)
        points = (np.reshape(shape.geometry.verts, (-1, 3)) - SITE) @ AXES.T
        solids[bar] = points[np.reshape(shape.geometry.faces, (-1, 3))]
    return SimpleNamespace(file=file, solids=solids, by_name={bar.Name: bar for bar in solids})


@pytest.mark.parametrize("name", EXPECTED)
def test_a_set_lies_where_it_was_placed_and_holds_the_steel_that_it_states(turned, name):
    (count, length, box), bar = EXPECTED[name], turned.by_name[name]
    scale = unit.calculate_unit_scale(turned.file)
    area = math.pi * (bar.NominalDiameter * scale) ** 2 / 4
    assert bounds(turned.solids[bar]) == approx(np.array(box), abs=5e-4)
    assert volume(turned.solids[bar]) == approx(count * length * area, rel=0.02)
    assert len(bar.Representation.Representations[0].Items) == count
    assert (bar.BarLength * scale, bar.SteelGrade) == (approx(length, abs=1e-3), "500 MPa")
    amounts = element.get_pset(bar, "Qto_ReinforcingElementBaseQuantities")
    stated = amounts["Count"], amounts["Length"] * scale, amounts["Weight"]
    assert stated == approx((count, count * length, count * length * area * 7850), rel=1e-3)


def test_a_bar_bent_in_two_planes_and_its_mirror_image_are_two_marks(turned):
    pair = [bar for bar in turned.solids if bar.Name == "Trimmer bars Ø12"]
    boxes = sorted(bounds(turned.solids[bar]).tolist() for bar in pair)
    expected = [[(0.5, 0.494, 2.844), (1.506, 1.606, 2.97)], [(4.494, 0.494, 2.844), (5.5, 1.606, 2.97)]]
    assert np.array(boxes) == approx(np.array(expected), abs=5e-4)
    assert pair[0].Tag != pair[1].Tag


def test_a_set_leads_to_its_host_storey_steel_and_bending_dimensions(turned):
    bar = turned.by_name["Top bars Ø16"]
    cage = element.get_aggregate(bar)
    assert cage.PredefinedType == "REINFORCEMENT_UNIT"
    assert [link.RelatingProduct.Name for link in cage.HasAssignments] == ["beam"]
    assert not named(turned.file, "beam").IsDecomposedBy
    assert element.get_container(cage).Name == "Ground"
    assert element.get_material(bar).Name == "Reinforcing steel 500 MPa"
    bending = element.get_pset(bar, "Bimstruct_Bending")
    assert (bending["ShapeCode"], {bending["A_mm"], bending["B_mm"]}) == ("11", {258, 2008})
    assert len(turned.file.by_type("IfcSweptDiskSolid")) == len({each.Tag for each in turned.solids}) == 7


def test_the_bars_of_a_failing_member_say_so(turned):
    statuses = {element.get_pset(bar, "Bimstruct_Bars", "Status") for bar in turned.solids if "(" in bar.Name}
    assert statuses == {"fail (not for construction)"}


def test_without_bars_all_else_is_the_same():
    model, records = frame()
    records = with_cages(records)
    full, bare = written(records, model), written(records, model, bars=False)
    assert not bare.by_type("IfcReinforcingBar") and not bare.by_type("IfcElementAssembly")
    masses = [element.get_pset(named(each, "column"), "Bimstruct_Reinforcement") for each in (full, bare)]
    placed = 7850 * math.pi * (2 * 2.9 * 0.01**2 + 8 * 0.4 * math.pi * 0.005**2)
    assert [each["Mass_kg"] for each in masses] == approx([placed] * 2, rel=1e-4)


def test_a_change_to_one_member_leaves_the_ids_and_shapes_of_the_others_bars():
    """The new link is thinner than any bar, so every running mark moves up."""

    def bars_of(found):
        file = written(with_cages(records, found), model)
        return {
            bar.GlobalId: (bar.Tag, element.get_type(bar).GlobalId, bar.ObjectPlacement.get_info(False, True))
            for bar in file.by_type("IfcReinforcingBar")
        }

    model, records = frame()
    extra = made(COLUMN, "link", 6, [(0, 0, 1), (0.1, 0, 1)], along((0, 0, 1), 2, 0.1))
    before, after = bars_of(groups()), bars_of([extra, *groups()])
    assert len(after.keys() - before.keys()) == 1
    for key, (mark, *rest) in before.items():
        assert after[key] == (str(int(mark) + 1), *rest)


def test_bars_that_lie_on_one_another_are_all_written():
    model, records = frame()
    file = written(with_cages(records, [stirrups(3), stirrups(2)]), model)
    (bar,) = file.by_type("IfcReinforcingBar")
    assert len({item.id() for item in bar.Representation.Representations[0].Items}) == 5


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(st.floats(0.01, 1.0), st.floats(-2.6, 2.6)), min_size=1, max_size=6),
    st.sampled_from([0.0, 0.02, 0.2]),
)
def test_a_centre_line_is_unbroken_and_keeps_its_ends_even_if_its_bends_are_crowded(legs, radius):
    lengths, turns = np.array(legs).T
    points = np.append(0, np.cumsum(lengths * np.exp(1j * np.cumsum(turns))))
    corners = np.column_stack([points.real, points.imag, 0 * points.real])
    line = list(stretches(made(BEAM, "top", 8, corners, np.zeros((1, 3)), radius)))
    assert np.array([line[0][0], line[-1][-1]]) == approx(corners[[0, -1]], abs=2e-4)
    assert all(np.array_equal(first[-1], second[0]) for first, second in pairwise(line))
    assert sum(np.linalg.norm(np.diff(each, axis=0), axis=1).sum() for each in line) <= lengths.sum() + 1e-6
