"""Bars lie in the concrete of a solid that holds insulation or finishes too."""

import numpy as np
import pytest
from ifcopenshell.util import placement
from pytest import approx

from bimstruct.settings import load_settings
from bimstruct.stages import Steps, judge
from design.placing.building import reinforce
from design.placing.site import Site
from ifc_io.read import read
from samples.builder import ModelBuilder
from tests.structure.frames import rectangle

WALL = (("Mineral wool", 0.12), ("Concrete", 0.2))
SLAB = (("Screed", 0.05), ("Concrete", 0.2), ("Mineral wool", 0.1))


def used(file, name, direction, sense):
    """Says which way the layers of an element run."""
    element = next(each for each in file.by_type("IfcElement") if each.Name == name)
    (link,) = element.HasAssociations
    usage = file.create_entity("IfcMaterialLayerSetUsage", link.RelatingMaterial, direction, sense, 0.0)
    link.RelatedObjects = [each for each in link.RelatedObjects if each != element]
    file.create_entity("IfcRelAssociatesMaterial", f"{element.id():022}", None, None, None, [element], usage)
    return placement.get_local_placement(element.ObjectPlacement)


@pytest.fixture(scope="module")
def house():
    """Three walls along x, on an insulated mat. The model is silent on the last one's layers."""
    model = ModelBuilder()
    model.slab(
        "Mat",
        rectangle(-1, -1, 4, 7),
        0,
        0.5,
        ifc_class="IfcFooting",
        material=(("Concrete", 0.4), ("XPS", 0.1)),
    )
    for name, y in (("South", 0), ("Middle", 3), ("Silent", 6)):
        model.wall(name, (0, y), (3, y), 0, 2.65, 0.32, material=WALL, load_bearing=True)
    model.slab("Slab", rectangle(0, -0.16, 3, 6.16), 3, 0.35, material=SLAB, load_bearing=True)
    file = model.file()
    for name, sense in (("South", "POSITIVE"), ("Middle", "NEGATIVE")):
        assert used(file, name, "AXIS2", sense)[:3, 1] == approx((0, 1, 0))
    for name in ("Slab", "Mat"):
        used(file, name, "AXIS3", "NEGATIVE")
    run = judge(read([file]), load_settings({"code": "eurocode", "analysis": {"mesh_m": 1.5}}), Steps())
    site = Site(run.study, run.designs, run.foundations, run.basis)
    return site, {part.element.name: key for key, part in site.parts.items()}, *reinforce(site)


def lines(house, name, *roles):
    site, ids, _, reinforcement = house
    groups = (bars for _, bars in reinforcement.cages[ids[name]] if bars.of.role in roles)
    return [bars.corners + offset + site.study.building.origin for bars in groups for offset in bars.offsets]


@pytest.mark.parametrize(
    ("name", "roles", "axis", "faces"),
    [
        ("South", ["horizontal"], 1, (-0.04, 0.16)),
        ("Middle", ["horizontal"], 1, (2.84, 3.04)),
        ("Slab", ["top", "bottom"], 2, (2.75, 2.95)),
        ("Mat", ["top", "bottom"], 2, (-0.4, 0.0)),
    ],
)
def test_the_outer_bars_have_their_cover_in_the_concrete(house, name, roles, axis, faces):
    _, ids, designs, _ = house
    design, places = designs[ids[name]], np.vstack(lines(house, name, *roles))[:, axis]
    assert design.status == "pass"
    for clear in (places.min() - faces[0], faces[1] - places.max()):
        assert design.cover <= clear <= design.cover + 0.012
    assert max(each.effective_depth or 0 for each in design.bars) < faces[1] - faces[0] - design.cover


def test_a_wall_s_bars_go_through_the_insulation_into_the_slab_s_concrete(house):
    heads = [line[:, 2].max() for line in lines(house, "South", "vertical")]
    assert 2.85 < min(heads) <= max(heads) < 2.95 - 0.02


def test_a_core_that_had_to_be_guessed_is_reported(house):
    _, ids, _, reinforcement = house
    (finding,) = (each for each in reinforcement.findings if "which way round" in each.message)
    assert finding.global_ids == (ids["Silent"],)


def test_two_cores_place_the_same_bars(house, monkeypatch):
    site, _, designs, alone = house
    monkeypatch.setenv("BIMSTRUCT_CORES", "2")
    monkeypatch.setattr("design.placing.building._WORTH_A_CORE", 0)
    again, shared = reinforce(site)
    assert again == designs and shared.findings == alone.findings
    for key, cage in alone.cages.items():
        for (shape, bars), (its, other) in zip(cage, shared.cages[key], strict=True):
            assert (shape.mark, bars.of) == (its.mark, other.of)
            assert (bars.corners == other.corners).all() and (bars.offsets == other.offsets).all()


def test_a_beams_bars_stop_in_the_concrete_of_an_insulated_wall():
    model = ModelBuilder()
    model.wall("Wall", (-2, 0), (2, 0), 0, 3, 0.32, material=WALL, load_bearing=True)
    model.column("Column", 0, 4, 0, 3, 0.4, 0.4)
    model.beam("Beam", (0, 0.16, 2.75), (0, 3.8, 2.75), 0.3, 0.5)
    file = model.file()
    used(file, "Wall", "AXIS2", "POSITIVE")  # the wool lies from y = -0.16 to -0.04, on the far side
    run = judge(read([file]), load_settings({"code": "eurocode", "analysis": {"mesh_m": 1.5}}), Steps())
    site = Site(run.study, run.designs, run.foundations, run.basis)
    found = site, {part.element.name: key for key, part in site.parts.items()}, *reinforce(site)
    reach = np.concatenate(lines(found, "Beam", "top", "bottom"))[:, 1].min()
    assert -0.04 + 0.02 <= reach < 0.16
