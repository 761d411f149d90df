"""Solids, against the closed-form volumes and corners of boxes."""

import random

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.read.models import Ifc, bounds, findings, guid, named, volume

COLUMN = 0.4 * 0.3 * 3


@pytest.mark.parametrize(("schema", "unit"), [("IFC2X3", "mm"), ("IFC4", "ft"), ("IFC4X3_ADD2", "m")])
def test_one_column_is_the_same_in_every_representation_schema_and_unit(tmp_path, schema, unit):
    model = Ifc(schema, unit)
    axis = model.add(f"IFCPOLYLINE(({model.point(0, 0, 0)},{model.point(0, 0, 9)}))")
    box = model.add(f"IFCBOUNDINGBOX({model.point(0, 0, 0)},{model.lengths(9, 9, 9)})")
    others = [model.shape(axis, identifier="Axis"), model.shape(box, identifier="Box")]
    inner = model.shape(model.mapped(model.shape(model.box(at=(1, 0, 0))), at=(2, 0, 0)))
    shapes = {
        "extruded": [*others, model.shape(model.box())],
        "brep": [model.shape(model.brep())],
        "nested": [model.shape(model.mapped(inner, at=(-3, 0, 0)))],
        "mirrored": [model.shape(model.mapped(model.shape(model.box()), at=(0, 0.3, 0), y=(0, -1, 0)))],
        "elsewhere": [*others, model.shape(model.box(), identifier="Design")],
        "bodiless": others,
    }
    turned = model.placement((1, 0, 0), parent=model.placement((10, 20, 3), x=(0, 1, 0)))
    for name, found in shapes.items():
        model.element(name, shapes=found, placement=turned)
    building = model.read(tmp_path)
    assert set(named(building)) == set(shapes) - {"bodiless"}
    for element in building.elements:
        assert volume(element) == pytest.approx(COLUMN)
        assert_allclose(bounds(element), [(9.7, 21, 3), (10, 21.4, 6)], atol=1e-9)
    assert [(f.kind, f.global_ids) for f in building.findings] == [("no_body", (guid("bodiless"),))]
    assert building.imperial == (unit == "ft")
    assert building.origin == (0, 0, 0)


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    model = Ifc(unit="mm")
    model.rooted("IFCPROJECTLIBRARY", "'types',$,$,$,$,$,$")
    layers = model.shape(model.box((5, 0.2, 3)), model.box((5, 0.1, 3), at=(0, 0.2, 0)))
    model.opening(model.element("wall", "IFCWALL", [layers]), model.box((1, 1, 2), at=(2, -0.3, 0.5)))
    shared = model.shape(model.box())
    model.element("twice", shapes=[model.shape(model.mapped(shared), model.mapped(shared, at=(2, 0, 0)))])
    flat = model.box((1, 1, 0))
    model.element("broken", shapes=[model.shape(flat)])
    model.element("half", shapes=[model.shape(flat, model.box())])
    model.opening(model.block("uncut", (4, 4, 0.2)), flat)
    model.opening(model.block("swallowed", (1, 1, 0.2)), model.box((3, 3, 3), at=(-1, -1, -1)))
    pair = model.shape(model.box(), model.box(at=(5, 0, 0)))
    model.opening(model.element("halved", shapes=[pair]), model.box((3, 3, 5), at=(-1, -1, -1)))
    model.element("unknown", "IFCPILLAR")
    number = model.element("first of two")
    model.element("second of two")
    model.lines[-1] = number + "=" + model.lines[-1].partition("=")[2]
    proxy = model.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({model.shape(model.box())}))")
    model.rooted("IFCPROXY", f"'proxy',$,$,{model.placement()},{proxy},.PRODUCT.,$")
    model.rooted("IFCBUILDING", f"'mass',$,$,{model.placement()},{proxy},$,$,$,$,$")
    model.element("lost", shapes=["#9999"])
    model.element("adrift", placement=model.placement(parent="#9998"))
    model.element("double", shapes=[model.shape(model.box()), model.shape(model.box((1, 1, 1)))])
    model.element("railing", "IFCRAILING", [model.shape(model.brep())])
    lines = [
        model.add(f"IFCPOLYLINE(({model.point(*start)},{model.point(*end)}))")
        for start, end in (((0, 4), (9, 4)), ((3, 0), (3, 9)))
    ]
    u, v = (model.add(f"IFCGRIDAXIS($,{line},.T.)") for line in lines)
    model.rooted("IFCGRID", f"$,$,$,{model.placement((10, 0, 2))},$,({u}),({v}),$,$")
    crossing = model.add(f"IFCVIRTUALGRIDINTERSECTION(({u},{v}),({model.lengths(0.5, 1, 0.25)}))")
    model.element("gridded", placement=model.add(f"IFCGRIDPLACEMENT({crossing},$)"))
    return model.read(tmp_path_factory.mktemp("mixed"))


def kinds(building, name):
    return {finding.kind for finding in building.findings if guid(name) in finding.global_ids}


def test_openings_are_cut_from_each_item(mixed):
    wall = named(mixed)["wall"]
    assert len(wall.solids) == 2
    assert volume(wall) == pytest.approx(0.3 * (15 - 2))
    assert kinds(mixed, "wall") == set()


def test_an_opening_that_encloses_an_item_removes_it(mixed):
    assert volume(named(mixed)["halved"]) == pytest.approx(COLUMN)


def test_what_the_parser_drops_is_an_error(mixed):
    dropped = {"unknown", "first of two", "second of two"} - set(named(mixed))
    (finding,) = findings(mixed, "unread_element")
    assert (finding.severity, set(finding.global_ids)) == ("error", set(map(guid, dropped)))


def test_a_body_outside_the_element_classes_is_read_or_counted(mixed):
    proxy = named(mixed)["proxy"]
    assert (proxy.base_class, volume(proxy)) == ("IfcBuildingElementProxy", pytest.approx(COLUMN))
    assert findings(mixed, "left_out")[0].message.endswith(": 1 IfcBuilding.")


def test_each_use_of_a_shared_item_is_a_solid(mixed):
    assert len(named(mixed)["twice"].solids) == 2


def test_a_railing_has_its_solid(mixed):
    assert volume(named(mixed)["railing"]) == pytest.approx(COLUMN)


def test_a_grid_placement_is_offset_to_the_left_of_each_axis(mixed):
    assert_allclose(bounds(named(mixed)["gridded"])[0], (10 + 3 - 1, 4 + 0.5, 2 + 0.25))


@pytest.mark.parametrize(
    ("name", "expected", "kind"),
    [
        ("broken", 0, "geometry_failed"),
        ("lost", 0, "geometry_failed"),
        ("half", COLUMN, "geometry_incomplete"),
        ("uncut", 3.2, "openings_not_cut"),
        ("swallowed", 0.2, "openings_not_cut"),
        ("adrift", COLUMN, "geometry_in_doubt"),
        ("double", COLUMN, "several_bodies"),
    ],
)
def test_a_fault_keeps_its_element_and_is_named(mixed, name, expected, kind):
    element = named(mixed)[name]
    assert volume(element) == pytest.approx(expected)
    assert bool(element.fault) == (expected == 0)
    assert kind in kinds(mixed, name)


def test_dangling_references_are_counted(mixed):
    assert findings(mixed, "dangling_reference")[0].message.startswith("2 references")


def test_survey_coordinates_keep_their_precision(tmp_path):
    model, far = Ifc(unit="mm"), np.array([2_600_000.123, 5_400_000.456, 430.0])
    model.block("placed", (0.4, 0.3, 3), far)
    model.element("drawn", shapes=[model.shape(model.brep(at=far))])
    model.storey("ground", 430)
    building = model.read(tmp_path)
    assert building.origin == (2_600_000, 5_400_001, 0)
    assert building.storeys[0].z == pytest.approx(430)
    for element in building.elements:
        assert_allclose(bounds(element), [(0.123, -0.544, 430), (0.523, -0.244, 433)], rtol=0, atol=1e-8)


def test_entity_order_and_the_split_between_processes_change_nothing(tmp_path, monkeypatch):
    model = Ifc()
    for index in range(120):
        model.block(f"slab{index}x", (1 + index / 100, 1, 0.2), (index, 0, 0))
    first = model.read(tmp_path)
    random.Random(1).shuffle(model.lines)
    monkeypatch.setenv("BIMSTRUCT_CORES", "2")
    monkeypatch.setattr("ifc_io.read.pool._SHAPES_A_CHILD", 100)
    second = model.read(tmp_path)
    ids = [element.global_id for element in first.elements]
    assert ids == sorted(guid(f"slab{index}x") for index in range(120))
    for one, other in zip(first.elements, second.elements, strict=True):
        assert_array_equal(one.solids[0].vertices, other.solids[0].vertices)
        assert_array_equal(one.solids[0].faces, other.solids[0].faces)


def test_extrusions_that_differ_in_one_late_digit_are_not_taken_for_each_other(tmp_path):
    model, depths = Ifc(), {"first": 3.0, "same": 3.0, "deeper": 3.0000001}
    for x, (name, depth) in enumerate(depths.items()):
        model.block(name, (0.4, 0.3, depth), (x, 0, 0))
    found = named(model.read(tmp_path))
    for name, depth in depths.items():
        assert volume(found[name]) == pytest.approx(0.12 * depth, rel=1e-10)
