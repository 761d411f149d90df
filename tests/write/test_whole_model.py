"""One small building's designed model in each schema, checked by ifcopenshell, ifctester and statics."""

import math
from importlib.resources import files
from types import SimpleNamespace

import ifcopenshell
import networkx as nx
import numpy as np
import pytest
from ifcopenshell.util import element, placement, unit
from ifctester import ids
from pytest import approx

import bimstruct
from ifc_io.read.properties import MARK
from ifc_io.write.designed import write_designed
from samples.builder import ModelBuilder
from tests.samples.solids import schema_errors
from tests.write.reading import entities, named, pset

SETTINGS = {"code": "eurocode", "wind": {"speed_m_s": 26}, "analysis": {"mesh_m": 1.0}}
TURN = math.radians(30)
AXES = np.array([(math.cos(TURN), math.sin(TURN), 0), (-math.sin(TURN), math.cos(TURN), 0), (0, 0, 1)])


def shed(*style, depth=0.4, parts="steel concrete"):
    """A slab on a wall and a portal, beside a steel frame. One column has no material."""
    model = ModelBuilder(*style, rotation=30, origin=(3000, 2000, 0))
    model.storey("Ground", 0)
    if "concrete" in parts:
        model.column("left", 0, 0, 0, 2.4, 0.3, 0.3)
        model.column("right", 2.5, 0, 0, 2.4, 0.3, 0.3, material=None)
        model.beam("beam", (0.15, 0, 2.4 - depth / 2), (2.35, 0, 2.4 - depth / 2), 0.3, depth)
        model.wall("wall", (-0.15, 2), (2.65, 2), 0, 2.4, 0.2, material="Brick", load_bearing=True)
        model.slab("slab", [(-0.15, -0.15), (2.65, -0.15), (2.65, 2.1), (-0.15, 2.1)], 2.55, 0.15)
        model.slab("floor", [(0.5, 0.5), (2, 0.5), (2, 1.5), (0.5, 1.5)], 0, 0.15, predefined_type="BASESLAB")
    if "steel" in parts:
        for x in (5, 8):
            model.steel(f"post {x}", (x, 0, 0), (x, 0, 2.5), "HEB200")
        model.steel("girder", (5.1, 0, 2.4), (7.9, 0, 2.4), "IPE200")
    return model.file()


def designed(source, name="designed.ifc", **options):
    result = bimstruct.design(source, SETTINGS, **options)
    file = ifcopenshell.file.from_string(result.contents[name].decode())
    return SimpleNamespace(source=source, result=result, data=result.data, file=file)


@pytest.fixture(scope="module", params=[("IFC2X3", "mm"), ("IFC4", "ft"), ("IFC4X3", "m")], ids="-".join)
def run(request):
    return designed(shed(*request.param))


@pytest.fixture(scope="module")
def bare():
    return designed(shed(), bars=False)


def grouped(group):
    return element.get_grouped_by(group)


def physical(member):
    links = [
        link
        for link in member.file.get_inverse(member)
        if "ToProduct" in link.is_a() or "lElement" in link.is_a()
    ]
    (link,) = links
    return link.RelatingProduct if member.file.schema != "IFC2X3" else link.RelatingElement


def member_of(file, name):
    (found,) = (each for each in file.by_type("IfcStructuralMember") if physical(each).Name == name)
    return found


def points(item):
    """Its vertices in the site's axes, in metres."""
    shape, scale = item.Representation.Representations[0].Items[0], unit.calculate_unit_scale(item.file)
    found = [
        each.VertexGeometry.Coordinates for each in item.file.traverse(shape) if each.is_a("IfcVertexPoint")
    ]
    world = (np.array(found) + placement.get_local_placement(item.ObjectPlacement)[:3, 3]) * scale
    return (world - (3000, 2000, 0)) @ AXES.T


def held(condition):
    values = [condition[index] for index in range(1, 7)]
    return [each == -1 if isinstance(each, float) else each.wrappedValue for each in values]


def failing(file):
    rules = ids.open(str(files("bimstruct") / "designed.ids"), validate=True)
    rules.validate(file)
    applied = [each.name for each in rules.specifications if each.applicable_entities]
    return [each.name for each in rules.specifications if not each.status], applied


def test_it_is_valid_by_the_express_rules_and_keeps_every_entity(run):
    assert run.file.by_type("IfcReinforcingBar")
    assert schema_errors(run.file, express_rules=True) == []
    assert entities(run.source).items() < entities(run.file).items()


def test_all_that_was_added_is_found_again_once_an_editor_has_saved_it(run):
    assert write_designed(run.file.to_string(), [], "") == run.source.to_string()


def test_it_meets_our_ids_and_the_architects_model_does_not(run):
    failed, applied = failing(run.file)
    assert failed == [] and {"3D bars", "Members that pass", "Reactions"} < set(applied)
    assert failing(run.source)[0] == ["Design results"]


def test_without_bars_it_meets_our_ids_until_a_result_is_false(bare):
    assert not bare.file.by_type("IfcReinforcingBar") and failing(bare.file)[0] == []
    edited = ifcopenshell.file.from_string(bare.file.to_string())
    for found in edited.by_type("IfcPropertySingleValue"):
        if found.Name == "Utilization":
            found.NominalValue = edited.createIfcRatioMeasure(1.2)
    assert failing(edited)[0] == ["Members that pass"]


def test_the_bars_weigh_what_the_results_say(run):
    sets = [element.get_psets(bar) for bar in run.file.by_type("IfcReinforcingBar")]
    weight = sum(each["Qto_ReinforcingElementBaseQuantities"]["Weight"] for each in sets)
    assert weight == approx(run.data["quantities"]["rebar_kg"], rel=1e-3)


def test_members_meet_at_their_centre_lines_and_all_lead_to_a_support(run):
    graph = nx.Graph()
    for link in run.file.by_type("IfcRelConnectsStructuralMember"):
        joint = link.RelatedStructuralConnection
        graph.add_edge(
            physical(link.RelatingStructuralMember).Name, "soil" if joint.AppliedCondition else joint.id()
        )
    names = {"left", "right", "beam", "wall", "slab", "post 5", "post 8", "girder"}
    assert {node for node in nx.node_connected_component(graph, "soil") if isinstance(node, str)} == {
        "soil",
        *names,
    }
    assert {"beam", "wall"} <= set(nx.ego_graph(graph, "slab", 2))
    beam, left = (member_of(run.file, name) for name in ("beam", "left"))
    assert points(beam) == approx(np.array([(0, 0, 2.475), (2.5, 0, 2.475)]), abs=1e-4)
    assert points(left) == approx(np.array([(0, 0, 0), (0, 0, 2.475)]), abs=1e-4)
    edges = [each.Representation.Representations[0].Items[0] for each in (beam, left)]
    assert edges[0].EdgeStart == edges[1].EdgeEnd
    assert member_of(run.file, "slab").Thickness * unit.calculate_unit_scale(run.file) == approx(0.15)
    if run.file.schema != "IFC2X3":
        assert beam.Axis.DirectionRatios == approx((0, 0, 1)) and left.Axis.DirectionRatios[2] == 0
        assert element.get_material(beam).ForProfileSet.MaterialProfiles[0].Profile.YDim == approx(
            0.4 / unit.calculate_unit_scale(run.file)
        )


def test_a_pinned_end_is_released_and_a_slab_over_a_wall_is_eccentric(bare):
    settings = SETTINGS | {"override": [{"type": "IfcBeam", "ends": ["pinned", "fixed"]}]}
    text = bimstruct.design(shed(parts="steel"), settings).contents["designed.ifc"].decode()
    file = ifcopenshell.file.from_string(text)
    links = sorted(
        member_of(file, "girder").ConnectedBy, key=lambda link: points(link.RelatedStructuralConnection)[0, 0]
    )
    assert [held(link.AppliedCondition) for link in links] == [[True] * 4 + [False] * 2, [True] * 6]
    (link,) = (
        link
        for link in member_of(bare.file, "slab").ConnectedBy
        if link.RelatedStructuralConnection.Name == "Joint on wall"
    )
    curves = link.ConnectionConstraint.CurveOnRelatingElement, link.ConnectionConstraint.CurveOnRelatedElement
    assert [each.EdgeStart.VertexGeometry.Coordinates[2] for each in curves] == approx([2.475, 2.4])
    assert held(link.AppliedCondition) == [True] * 3 + [False, True, True]
    assert np.abs(link.ConditionCoordinateSystem.RefDirection.DirectionRatios) == approx([1, 0, 0])


def test_the_reactions_add_up_to_those_of_the_results(run):
    (model,) = run.file.by_type("IfcStructuralAnalysisModel")
    assert {group.ResultForLoadGroup.Name for group in model.HasResults} == run.data["load_cases"].keys()
    for group in model.HasResults:
        total = np.sum([[each.AppliedLoad[axis] for axis in (1, 2, 3)] for each in grouped(group)], axis=0)
        assert AXES @ total / 1e3 == approx(run.data["load_cases"][group.Name]["reaction_kN"], abs=2e-3)
    assert abs(run.data["load_cases"]["wind_x"]["reaction_kN"][0]) > 1


def test_the_steel_frames_supports_carry_its_weight(run):
    """2.5 m of HEB200 at 61.3 kg/m, and half of 2.8 m of IPE200 at 22.4 kg/m."""
    (support,) = (
        link.RelatedStructuralConnection
        for link in member_of(run.file, "post 5").ConnectedBy
        if link.RelatedStructuralConnection.AppliedCondition
    )
    reactions = [link.RelatedStructuralActivity for link in support.AssignedStructuralActivity]
    (dead,) = (each.AppliedLoad for each in reactions if each.Name.startswith("dead"))
    assert dead.ForceZ == approx((2.5 * 61.3 + 1.4 * 22.4) * 9.81, rel=0.02)
    assert held(support.AppliedCondition)[:3] == [True] * 3


def test_each_combination_has_the_factors_of_the_results(run):
    def factors(group, factor=1.0):
        if group.PredefinedType == "LOAD_CASE":
            return {group.Name: factor}
        links = group.IsGroupedBy if isinstance(group.IsGroupedBy, tuple) else [group.IsGroupedBy]
        parts = (
            (each, getattr(link, "Factor", group.Coefficient))
            for link in links
            for each in link.RelatedObjects
        )
        return {name: value for each, own in parts for name, value in factors(each, factor * own).items()}

    groups = run.file.by_type("IfcStructuralLoadGroup")
    found = {
        (each.Purpose, each.Name): factors(each)
        for each in groups
        if each.PredefinedType == "LOAD_COMBINATION"
    }
    for each in run.data["combinations"]:
        stated = {case: factor for case, factor in each["factors"].items() if factor}
        assert found[each["limit"], each["name"]] == approx(stated, abs=1e-4)


def test_materials_quantities_marks_and_steel_sections(run):
    file, scale = run.file, unit.calculate_unit_scale(run.file)
    assert element.get_material(named(file, "left")).Name == "Concrete"
    (ours,) = element.get_materials(named(file, "right"))
    assert element.get_psets(ours)["Pset_MaterialConcrete"]["CompressiveStrength"] == 30e6
    assert pset(file, "left", "Bimstruct_Material")["Strength_MPa"] == approx(30e6)
    amounts = element.get_pset(named(file, "left"), "Qto_ColumnBaseQuantities")
    (volume,) = (each for each in file.by_id(amounts["id"]).Quantities if each.Name == "NetVolume")
    cubic = unit.get_unit_scale(volume.Unit or unit.get_project_unit(file, "VOLUMEUNIT"))
    assert (amounts["Length"] * scale, amounts["NetVolume"] * cubic) == approx((2.4, 0.216))
    assert amounts["NetWeight"] == approx(0.216 * 25e3 / 9.80665, rel=1e-3)
    for entry in run.data["elements"]:
        assert element.get_pset(file.by_guid(entry["global_id"]), "Bimstruct_Design", "Mark") == entry["mark"]
    steel = element.get_pset(named(file, "girder"), "Bimstruct_SteelSection")
    assert (steel["PlasticModulusY_mm3"], steel["WarpingConstant_mm6"]) == approx((221e3, 13.0e9), rel=0.025)


def test_the_reinforcement_definition_has_the_steel_that_was_checked(run):
    area = unit.calculate_unit_scale(run.file, "AREAUNIT")
    entries = {
        each["name"]: each["reinforcement"] for each in run.data["elements"] if "reinforcement" in each
    }

    def steel(name, wanted):
        found = element.get_pset(named(run.file, name), "Bimstruct_ReinforcementDefinition")
        sections = filter(wanted, found["ReinforcementSectionDefinitions"])
        return [
            each.CrossSectionReinforcementDefinitions[0].TotalCrossSectionArea * area * 1e6
            for each in sections
        ]

    assert sum(steel("left", lambda each: each.ReinforcementRole == "MAIN")) == approx(
        entries["left"]["longitudinal_mm2"], rel=1e-3
    )
    strips = steel(
        "slab", lambda each: each.SectionDefinition[1].ProfileName == "Bottom bars along x, per metre"
    )
    assert sum(strips) == approx(entries["slab"]["bottom_mm2_per_m"][0], rel=1e-3)


def test_a_deeper_beam_leaves_the_ids_of_all_but_bars(bare):
    def roots(file):
        return {each.GlobalId for each in file.by_type("IfcRoot") if each.Description == MARK}

    assert roots(designed(shed(depth=0.5), bars=False).file) == roots(bare.file)


def test_with_a_companion_each_file_has_its_own_bars_and_one_has_the_analysis_model():
    run = designed(shed("IFC2X3", "ft", parts="steel"), companions=[shed("IFC4", "mm", parts="concrete")])
    other = ifcopenshell.file.from_string(run.result.contents["designed-with-1.ifc"].decode())
    assert [len(each.by_type("IfcStructuralMember")) for each in (run.file, other)] == [0, 8]
    elsewhere = [
        element.get_pset(each, "Bimstruct_Element", "GlobalId")
        for each in other.by_type("IfcStructuralMember")
    ]
    assert {run.file.by_guid(each).Name for each in elsewhere if each} == {"post 5", "post 8", "girder"}
    sets = [element.get_psets(bar) for file in (run.file, other) for bar in file.by_type("IfcReinforcingBar")]
    weights = [each["Qto_ReinforcingElementBaseQuantities"]["Weight"] for each in sets]
    assert sum(weights) == approx(run.data["quantities"]["rebar_kg"], rel=1e-3)
    assert failing(run.file)[0] == failing(other)[0] == []


def test_the_authors_analysis_model_stays_beside_ours(bare):
    """Theirs is made from one of ours, less our mark, so that it has our GlobalIds too."""
    theirs = ifcopenshell.file.from_string(
        bare.file.to_string().replace(MARK, "Theirs").replace("Bimstruct_", "Old_")
    )
    file = designed(theirs, bars=False).file
    assert entities(theirs).items() < entities(file).items()
    assert [each.Description for each in file.by_type("IfcStructuralAnalysisModel")] == ["Theirs", MARK]
    assert len({each.GlobalId for each in file.by_type("IfcRoot")}) == len(file.by_type("IfcRoot"))
    assert sum(each.Name == "Qto_ColumnBaseQuantities" for each in file.by_type("IfcElementQuantity")) == 4
