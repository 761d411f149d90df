"""New bodies and descriptions, for sizes that the test chooses."""

from collections import Counter

import ifcopenshell
import ifcopenshell.api
import ifcopenshell.util.element as util
import ifcopenshell.validate
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.geometry.body import make_body
from analysis.steel.catalogue import named
from analysis.steel.recognise import recognise
from analysis.study import trace
from bimstruct.settings import load_settings, resolve
from design.resizing.change import Dimension
from design.resizing.forms import Form, Side
from design.resizing.members import Members
from design.resizing.names import with_section, with_sizes
from design.resizing.sections import size_of
from ifc_io.read import read
from ifc_io.resize import Reshaper
from samples.builder import ModelBuilder
from samples.document import global_id
from tests.resize.undersized import rectangle

OPTIONS = resolve(load_settings(None, None), False).options


def redrawn(files, sizes):
    first = read(files)
    members, reshaper = Members(trace(first.building, OPTIONS), "eurocode", ()), Reshaper(first)
    changes = [members.change(global_id(name), size, "a test asked") for name, size in sizes.items()]
    assert not reshaper.refusals(changes)
    return first, reshaper.reading(changes)


def body(reading, name):
    return make_body(next(e for e in reading.building.elements if e.global_id == global_id(name)).solids)


def errors(text):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.file.from_string(text), log)
    return Counter(str(each["message"])[:80] for each in log.statements)


def assorted(**style):
    builder = ModelBuilder(**style)
    for name, x in (("Square", 0), ("Twin", 6)):
        builder.column(name, x, 0, 0, 3, 0.3, 0.3, type_name="C 30/30 C30/37")
    builder.column("Round", 3, 0, 0, 2.5, 0.3)
    builder.beam("Beam", (0.15, 0, 2.75), (5.85, 0, 2.75), 0.25, 0.5)
    layers = [("Plaster", 0.02), ("Concrete", 0.15)]
    builder.wall("Wall", (0, 4), (6, 4), 0, 2.8, 0.17, [(1, 2, 0, 2.1)], material=layers)
    builder.slab("Slab", rectangle(0, 0, 6, 4), 3, 0.2, [rectangle(1, 1, 2, 2)])
    builder.footing("Pad", 0, 0, 0, 1.2, 1.0, 0.3)
    return builder


SIZES = {
    "Square": (0.4, 0.4),
    "Round": (0.45, 0.45),
    "Beam": (0.35, 0.65),
    "Wall": (0.3,),
    "Slab": (0.35,),
    "Pad": (1.8, 1.5, 0.5),
}


@pytest.mark.parametrize(
    ("schema", "unit", "representation", "rotation"),
    [("IFC2X3", "ft", "brep", 30), ("IFC4", "mm", "mapped", 0), ("IFC4X3", "m", "tessellation", -70)],
)
def test_concrete_keeps_its_tops_centres_and_openings(schema, unit, representation, rotation):
    style = {"schema": schema, "unit": unit, "representation": representation, "rotation": rotation}
    first, last = redrawn([assorted(**style, origin=(4e5, 6e6, 100)).file()], SIZES)
    volumes = {
        "Square": 0.4 * 0.4 * 3,
        "Twin": 0.3 * 0.3 * 3,
        "Round": np.pi * 0.225**2 * 2.5,
        "Beam": 0.35 * 0.65 * 5.7,
        "Wall": 0.32 * (6 * 2.8 - 2.1),
        "Slab": 0.35 * 23,
        "Pad": 1.8 * 1.5 * 0.5,
    }
    for name, volume in volumes.items():
        old, new = body(first, name), body(last, name)
        shift = np.subtract(last.building.origin, first.building.origin)
        assert new.volume == pytest.approx(volume, rel=0.01 if name == "Round" else 1e-4)
        assert new.bounds[1, 2] + shift[2] == pytest.approx(old.bounds[1, 2], abs=1e-5)
        assert (new.centroid + shift)[:2] == pytest.approx(old.centroid[:2], abs=1e-4)
    assert not errors(last.texts[0]) - errors(first.texts[0])
    model = ifcopenshell.file.from_string(last.texts[0])
    for name, profile in (("Square", "IfcRectangleProfileDef"), ("Round", "IfcCircleProfileDef")):
        assert (
            model.by_guid(global_id(name)).Representation.Representations[0].Items[0].SweptArea.is_a(profile)
        )
    types = {element.name: element.type_name for element in last.building.elements}
    assert (types["Square"], types["Twin"]) == ("C 40/40 C30/37 (resized)", "C 30/30 C30/37")
    wall = next(element for element in last.building.elements if element.name == "Wall")
    assert [layer.thickness for layer in wall.materials] == pytest.approx([0.02, 0.3])


def test_what_states_the_size_follows_it_and_other_users_keep_theirs():
    model, run = assorted(unit="mm").file(), ifcopenshell.api.run
    square, twin, wall = (model.by_guid(global_id(name)) for name in ("Square", "Twin", "Wall"))
    kind = util.get_type(square)
    stated = {"b": model.createIfcLengthMeasure(300.0), "Offset": model.createIfcLengthMeasure(300.0)}
    stated |= {"Reference": kind.Name, "FireRating": "REI 300"}
    run(
        "pset.edit_pset",
        model,
        pset=run("pset.add_pset", model, product=kind, name="Sizes"),
        properties=stated,
    )
    quantities = run("pset.add_qto", model, product=square, name="Qto_ColumnBaseQuantities")
    amounts = {"Length": 3000.0, "GrossVolume": 0.27, "OuterSurfaceArea": 3.6}
    run("pset.edit_qto", model, qto=quantities, properties=amounts)
    quantities.DefinesOccurrence[0].RelatedObjects = [square, twin]
    profile = square.Representation.Representations[0].Items[0].SweptArea
    entry = model.createIfcMaterialProfile("300x300", None, model.createIfcMaterial("Concrete"), profile)
    profiles = model.createIfcMaterialProfileSet("300x300", None, [entry])
    model.createIfcRelAssociatesMaterial(global_id("profiles"), None, None, None, [kind], profiles)
    link = wall.HasAssociations[0]
    link.RelatingMaterial = model.createIfcMaterialLayerSetUsage(
        link.RelatingMaterial, "AXIS2", "POSITIVE", -85.0
    )
    style = model.createIfcSurfaceStyle(
        "Grey", "BOTH", [model.createIfcSurfaceStyleShading(model.createIfcColourRgb(None, 0.5, 0.5, 0.5))]
    )
    model.createIfcStyledItem(wall.Representation.Representations[0].Items[0], [style])
    model.createIfcPresentationLayerAssignment("Walls", None, wall.Representation.Representations)

    first, last = redrawn([model], SIZES)
    assert not errors(last.texts[0]) - errors(first.texts[0])
    new = ifcopenshell.file.from_string(last.texts[0])
    assert util.get_psets(new.by_id(twin.id())) == util.get_psets(twin)
    sets = util.get_psets(new.by_id(square.id()))
    assert {name: sets["Sizes"][name] for name in stated} == {
        "b": 400,
        "Offset": 300,
        "Reference": "C 40/40 C30/37",
        "FireRating": "REI 300",
    }
    assert [sets[quantities.Name].get(name) for name in amounts] == [3000, pytest.approx(0.48), None]
    for element, size in ((square, 400), (twin, 300)):
        (entry,) = util.get_material(util.get_type(new.by_id(element.id()))).MaterialProfiles
        assert (entry.Name, entry.Profile.XDim) == (f"{size}x{size}", size)
    assert util.get_material(new.by_id(wall.id())).OffsetFromReferenceLine == pytest.approx(-160)
    (shape,) = new.by_id(wall.id()).Representation.Representations
    assert (shape.LayerAssignments[0].Name, shape.Items[0].StyledByItem[0].Styles[0].Name) == (
        "Walls",
        "Grey",
    )


def test_a_companion_is_edited_and_a_sloping_beam_keeps_its_plumb_ends():
    main, companion = ModelBuilder(), ModelBuilder(schema="IFC2X3", unit="in")
    main.column("Low", 0, 0, 0, 3, 0.4, 0.4)
    main.column("High", 6, 0, 0, 4.5, 0.4, 0.4)
    end = [(0.2, -0.15, 2.5), (0.2, 0.15, 2.5), (0.2, 0.15, 3), (0.2, -0.15, 3)]
    companion.prism("Rafter", "IfcBeam", end, (5.6, 0, 1.4))
    cos = 5.6 / np.hypot(5.6, 1.4)
    first, last = redrawn([main.file(), companion.file()], {"Rafter": (0.3, 0.7)})
    assert last.texts[0] == first.texts[0]
    bounds = body(last, "Rafter").bounds + last.building.origin
    assert bounds == pytest.approx(np.array([[0.2, -0.15, 3 - 0.7 / cos], [5.8, 0.15, 4.4]]), abs=1e-4)


SECTIONS = {
    "IPE200": "IPE330",
    "RHS120x60x4": "RHS200x100x6",
    "CHS88.9x4": "CHS168.3x8",
    "HSS102x102x6.4": "HSS152x152x9.5",
    "UPN120": "UPN200",
    "L100x65x8": "L150x90x10",
    "WT155x19.5": "WT205x37",
}


def test_every_kind_of_steel_section_is_read_back_as_the_one_chosen():
    builder = ModelBuilder(schema="IFC2X3", unit="mm", rotation=20)
    for y, name in enumerate(SECTIONS):
        builder.steel(name, (0, y, 3), (4, y, 3), name, up=(0, 0, -1 if y % 2 else 1))
    outline = shapely.get_coordinates(named("IPE200").outline.exterior)[:-1]
    cos = 4 / np.hypot(4, 1)
    end = [(0, 20 + y, 3 + z / cos) for y, z in outline]
    builder.prism("Rafter", "IfcBeam", end, (4, 0, 1), material="Steel")
    sizes = {old: size_of(named(new, "eurocode")) for old, new in {**SECTIONS, "Rafter": "IPE330"}.items()}
    first, last = redrawn([builder.file()], sizes)
    assert not errors(last.texts[0])
    parts = {part.id: part for part in trace(last.building, OPTIONS).structure.parts}
    for old, size in sizes.items():
        part = parts[global_id(old)]
        found = recognise(part, part.shapes[0], "eurocode")
        assert (found.doubt, found.source) == ("", "profile name"), old
        assert size_of(found.shape) == pytest.approx(size), old
        top = body(first, old).bounds[1, 2] + first.building.origin[2] - last.building.origin[2]
        assert part.body.bounds[1, 2] == pytest.approx(top, abs=1e-3), old
    along = parts[global_id("Rafter")].body.vertices @ (np.cos(np.radians(20)), np.sin(np.radians(20)), 0)
    assert np.ptp(along) == pytest.approx(4, abs=1e-4)


BEAM = (Dimension("width", 0.3048, 0.4064), Dimension("depth", 0.6096, 0.762))
SLAB = (Dimension("thickness", 0.2, 0.25),)


@pytest.mark.parametrize(
    ("dimensions", "old", "new"),
    [
        (BEAM, 'Concrete-Rectangular Beam:12" x 24":4411', 'Concrete-Rectangular Beam:16" x 30":4411'),
        (BEAM, "24 x 12", "30 x 16"),
        (BEAM, "B 12 on grid 24", "B 12 on grid 24"),
        (SLAB, "Floor:200mm C20/25:200123", "Floor:250mm C20/25:200123"),
        (SLAB, "STB 20 cm, 20 MPa, M200", "STB 25 cm, 20 MPa, M200"),
        (SLAB, "Level 20", "Level 20"),
    ],
)
def test_sizes_in_names(dimensions, old, new):
    assert with_sizes(dimensions, old) == new


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("M_W-Wide Flange:W310X60:W310X60:1042", "M_W-Wide Flange:W360x64:W360x64:1042"),
        ("Beam HE 200 B, S355", "Beam W360x64, S355"),
        ("Lintel 7", "Lintel 7"),
    ],
)
def test_sections_in_names(old, new):
    assert with_section(named("W360x64"), old) == new


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.floats(0.1, 1.5), st.floats(-0.5, 9), st.booleans())
def test_a_side_never_shrinks_and_grows_to_a_round_size(drawn, more, imperial):
    part = type("Part", (), {"role": "slab"})
    form = Form(part, np.eye(3), (Side("thickness", np.eye(3)[2], 0.0, drawn),), imperial)
    (size,) = form.grown((drawn,), [more])
    steps = size / (0.0508 if imperial else 0.05)
    assert size == drawn or (size > drawn and steps == pytest.approx(round(steps)))
    assert size >= min(drawn + more, 3 * drawn) - 0.0021
