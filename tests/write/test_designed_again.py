"""The whole round trip, twice. ifcopenshell reads and validates what was written."""

import zipfile
from collections import Counter
from types import SimpleNamespace

import ifcopenshell
import numpy as np
import pytest
from ifcopenshell.util import element

import bimstruct
from ifc_io.read import read
from ifc_io.read.properties import MARK
from samples.builder import ModelBuilder
from tests.samples.solids import schema_errors
from tests.write.reading import designed, entities, named, pset
from tests.write.records import frame

STYLES = [("IFC2X3", "mm", "extrusion"), ("IFC4", "ft", "brep"), ("IFC4X3", "m", "tessellation")]


def pavilion(*style):
    """A flat slab on four columns with one beam. The beam has no material, so IFC4 gives it a profile set."""
    model = ModelBuilder(*style)
    model.storey("Ground", 0)
    for index, (x, y) in enumerate([(0, 0), (6, 0), (6, 5), (0, 5)]):
        model.footing(f"pad {index}", x, y, 0, 1.8, 1.8, 0.5)
        model.column(f"column {index}", x, y, 0, 3, 0.4, None if index == 3 else 0.4)
    model.beam("beam", (0.2, 0, 2.85), (5.8, 0, 2.85), 0.3, 0.3, material=None)
    model.slab("slab", [(-1.5, -1.5), (7.5, -1.5), (7.5, 6.5), (-1.5, 6.5)], 3.25, 0.25)
    return model.file()


def twice(source, folder):
    first = bimstruct.design(source, {"analysis": {"mesh_m": 1.0}}, code="eurocode", out=folder)
    second = bimstruct.design(folder / "designed.ifc", {"analysis": {"mesh_m": 1.0}}, code="eurocode")
    return SimpleNamespace(first=first, second=second, designed=ifcopenshell.open(folder / "designed.ifc"))


def results(result):
    return {key: value for key, value in result.data.items() if key != "run"}


@pytest.fixture(scope="module", params=STYLES, ids="-".join)
def trip(request, tmp_path_factory):
    source = pavilion(*request.param)
    before = source.to_string()
    found = twice(source, tmp_path_factory.mktemp("trip"))
    found.source, found.before = source, before
    return found


def test_the_open_file_is_left_unchanged(trip):
    assert trip.source.to_string() == trip.before


def test_every_entity_stays_and_the_file_is_valid(trip):
    assert entities(trip.source).items() < entities(trip.designed).items()
    assert schema_errors(trip.designed) == []


def test_designing_again_gives_the_same_file_and_results(trip):
    assert trip.second.contents["designed.ifc"] == trip.first.contents["designed.ifc"]
    assert results(trip.second) == results(trip.first)


def test_each_member_has_each_set_once_and_the_status_of_the_results(trip):
    assert len(trip.first.data["elements"]) == 10
    for entry in trip.first.data["elements"]:
        member = trip.designed.by_guid(entry["global_id"])
        links = [link for link in member.IsDefinedBy if link.is_a("IfcRelDefinesByProperties")]
        counts = Counter(link.RelatingPropertyDefinition.Name for link in links)
        assert counts["Bimstruct_Reinforcement"] == max(counts.values()) == 1
        assert element.get_pset(member, "Bimstruct_Design", "Status") == entry["status"]


def test_the_slabs_pitch_and_bars_give_the_steel_that_was_checked(trip):
    """Area = mean area of the named bars / pitch, against the largest area provided in results.json."""
    slab = next(entry for entry in trip.first.data["elements"] if entry["name"] == "slab")
    stated = pset(trip.designed, "slab", "Pset_ReinforcementBarPitchOfSlab")
    assert "alternating" in stated["Description"]
    notes = stated["Description"].split("; ")
    for role, face in (("top", "Top"), ("bottom", "Lower")):
        for span, provided in zip(("Long", "Short"), slab["reinforcement"][f"{role}_mm2_per_m"], strict=True):
            (note,) = (note for note in notes if note.startswith(f"{span} {role}"))
            diameters = np.array([float(word[1:]) for word in note.split() if word.startswith("Ø")])
            area = np.mean(np.pi * diameters**2 / 4) / stated[f"{span}Outside{face}BarPitch"]
            assert area == pytest.approx(provided, rel=1e-3)


def test_the_reader_sees_nothing_that_was_written():
    model, records = frame(representation="brep")
    source = model.file()
    written = designed(source, records)
    before, after = (
        [{**vars(found), "solids": len(found.solids)} for found in read([file]).building.elements]
        for file in (source, written)
    )
    assert after == before
    assert element.get_material(named(written, "angle")).is_a("IfcMaterialProfileSet")


def test_a_real_model_keeps_its_reinforcement(shared, tmp_path):
    path = shared / "models" / "rc-frame-two-storey-rebar.ifczip"
    with zipfile.ZipFile(path) as archive:
        source = ifcopenshell.open(archive.extract(archive.namelist()[0], tmp_path))
    trip = twice(path, tmp_path / "out")
    theirs = [bar for bar in trip.designed.by_type("IfcReinforcingBar") if bar.Description != MARK]
    (finding,) = (each for each in trip.second.data["findings"] if each["kind"] == "existing_reinforcement")
    assert "1843" in finding["message"]
    assert len(theirs) == 1843  # the count published with the model
    assert entities(source).items() < entities(trip.designed).items()
    assert trip.second.contents["designed.ifc"] == trip.first.contents["designed.ifc"]
    assert results(trip.second) == results(trip.first)
