"""Cutting an earlier run's additions: unread where they are sealed, and else by what refers to what."""

import ifcopenshell
import pytest
from ifcopenshell.util import element

from analysis.errors import ModelError
from ifc_io.read import limits, read
from ifc_io.read.seal import unsealed
from ifc_io.write.designed import write_designed
from tests.samples.solids import schema_errors
from tests.write.cages import with_cages
from tests.write.reading import designed, entities, named
from tests.write.records import CODE, frame


@pytest.fixture(scope="module")
def texts():
    model, records = frame()
    source, records = model.file().to_string(), with_cages(records)
    return source, write_designed(source, records, CODE), records


def test_the_seal_outlasts_new_line_ends_and_edits_to_the_authors_part(texts):
    source, once, _ = texts
    assert unsealed(once) == unsealed(once.replace("\n", "\r\n")) == source
    assert unsealed(once.replace("'Ground'", "'Cellar #999'", 1)) == source.replace(
        "'Ground'", "'Cellar #999'"
    )


def test_the_seal_breaks_if_our_part_is_edited_or_referred_to(texts):
    _, once, _ = texts
    file = ifcopenshell.file.from_string(once)
    steel = element.get_material(file.by_type("IfcReinforcingBar")[0]).id()
    for edited in (
        once.replace("'Top bars", "'Upper bars"),
        once.replace("DATA;\n", f"DATA;\n#999999=IFCMATERIALLIST((#{steel}));\n"),
        once.replace("ENDSEC;\nEND", f"#999999=IFCMATERIALLIST((#{steel}));\nENDSEC;\nEND"),
    ):
        assert unsealed(edited) == edited != once


def test_our_additions_do_not_count_towards_the_size_limit(texts, tmp_path, monkeypatch):
    source, once, _ = texts
    monkeypatch.setattr(limits, "FILE_BYTES", len(source))
    (path := tmp_path / "designed.ifc").write_bytes(once.encode())
    reading = read([path])
    assert reading.texts == (source,) and not reading.building.findings
    path.write_bytes(source.encode() + b" ")
    with pytest.raises(ModelError, match="the limit is"):
        read([path])


def test_a_bar_that_the_author_takes_over_stays_and_is_a_finding(texts):
    _, once, records = texts
    edited = ifcopenshell.file.from_string(once)
    kept, count = edited.by_type("IfcReinforcingBar")[0], len(edited.by_type("IfcReinforcingBar"))
    kept.Description = "Checked on site"
    reading = read([edited])
    assert ["1 reinforcing" in finding.message for finding in reading.building.findings] == [True]
    text = write_designed(reading.texts[0], records, CODE)
    file = ifcopenshell.file.from_string(text)
    again = file.by_guid(kept.GlobalId)
    assert str(again) == str(kept) and element.get_container(again) and element.get_type(again)
    assert len(file.by_type("IfcReinforcingBar")) == count + 1
    assert len({root.GlobalId for root in file.by_type("IfcRoot")}) == len(file.by_type("IfcRoot"))
    assert schema_errors(file) == []
    assert entities(designed(file, records)) == entities(file)


def test_our_bars_leave_the_authors_layers_groups_and_storeys(texts):
    source, once, _ = texts
    edited = ifcopenshell.file.from_string(once)
    bar, beam = edited.by_type("IfcReinforcingBar")[0], named(edited, "beam")
    shapes = [each.Representation.Representations[0] for each in (bar, beam)]
    mixed = edited.createIfcPresentationLayerAssignment("mixed", None, shapes)
    edited.createIfcPresentationLayerAssignment("bars", None, shapes[:1])
    storey = beam.ContainedInStructure[0]
    storey.RelatedElements = [bar, *storey.RelatedElements]
    left = entities(designed(edited, []))
    assert left.pop(mixed.id()).endswith(f"(#{shapes[1].id()}),$)")
    assert left == entities(ifcopenshell.file.from_string(source))
