import io
import math
import re
from dataclasses import replace

import ezdxf
import pytest
import shapely
from ezdxf.lldxf.encoding import decode_dxf_unicode
from lxml import etree

from bimstruct.drawings import STARTS, frames, sheets_of
from bimstruct.drawings.dxf import dxf_of
from bimstruct.drawings.frame import WARNING
from bimstruct.drawings.levels import side_by_side
from bimstruct.drawings.primitives import SMALL
from bimstruct.drawings.series import pages_of
from bimstruct.drawings.subject import Subject
from bimstruct.drawings.svg import svg_of
from tests.drawings.checks import NAME, miscounted, overlaps, strays, texts, words

SVG = "{http://www.w3.org/2000/svg}"


def titled(pages, title):
    return next(page for page in pages if page.title.startswith(title))


def mark(dossier, name):
    return next(entry["mark"] for entry in dossier.data["elements"] if entry["name"] == name)


def written(document):
    spaces = (block for block in document.blocks)
    return [decode_dxf_unicode(text.plain_text()) for space in spaces for text in space.query("TEXT")]


def measured(document):
    return sorted({round(each.get_measurement(), 1) for each in document.modelspace().query("DIMENSION")})


def test_the_set_has_each_kind_of_sheet_and_an_index_of_them(sheets, pages):
    kinds = (
        "General notes",
        "Foundation plan",
        "Framing plan",
        "Slab bars",
        "Beam details",
        "Column details",
    )
    kinds += ("Base plates", "Footing details", "Wall elevations", "Trusses and frames", "Schedules")
    assert all(titled(sheets, kind) for kind in kinds)
    assert len({sheet.name for sheet in sheets}) == len(sheets)
    for sheet in sheets:
        assert re.fullmatch(r"S-\d{3}", sheet.name)
        assert sheet.number in words(pages[0])
        assert sheet.dxf.startswith(STARTS[".dxf"]) and sheet.svg.startswith(STARTS[".svg"])


def test_each_dxf_passes_the_audit(documents):
    for document in documents.values():
        auditor = document.audit()
        assert not auditor.errors and not auditor.fixes
        assert document.layers.get("S-GRID").dxf.linetype == "CENTER"
        assert document.layers.get("S-RBAR").dxf.lineweight == 50


def test_twins_have_the_same_texts(sheets, documents):
    for sheet in sheets:
        of_svg = [text.text for text in etree.fromstring(sheet.svg).iter(f"{SVG}text")]
        assert sorted(of_svg) == sorted(written(documents[sheet.number]))


def test_a_name_stays_text(sheets):
    root = etree.fromstring(sheets[0].svg)
    assert NAME in [text.text for text in root.iter(f"{SVG}text")]
    assert {each.tag.removeprefix(SVG) for each in root.iter()} <= {
        "svg",
        "title",
        "rect",
        "g",
        "path",
        "text",
    }
    assert b"\\P" not in sheets[0].dxf and b"^J" not in sheets[0].dxf and b" %%c" not in sheets[0].dxf


def test_the_title_block(pages):
    for page in pages:
        block = [text.text for text in texts(page.views[-1].view)]
        assert {WARNING, page.number, "A client", "P2", "Checked", "Approved", "Scale at A1"} <= set(block)
        assert any("EN 1992-1-1" in each for each in block)


def test_slabs_that_lie_over_one_another_are_parted(dossier):
    subject = Subject(dossier)
    plans = [shapely.box(0, 0, 2, 2), shapely.box(0, 0, 6, 6), shapely.box(6, 0, 9, 6)]
    step, floor, beside = parts = subject.parts[:3]
    subject.plan = dict(zip(parts, plans, strict=True)).get
    assert side_by_side(subject, parts) == [[floor, beside], [step]]


def test_a_turned_building_is_drawn_square_at_its_true_size(sheets, documents):
    plan = documents[titled(sheets, "Framing plan").number]
    assert {4000, 5000, 6000, 22000} <= set(measured(plan))
    (slab, hole) = plan.modelspace().query("LWPOLYLINE[layer=='S-SLAB']")
    for outline, sides in ((slab, (10400, 5400)), (hole, (1000, 1000))):
        spans = [max(each) - min(each) for each in zip(*outline.get_points("xy"), strict=True)]
        assert spans == pytest.approx(sides, abs=0.1)
    (port,) = plan.paperspace().query("VIEWPORT[layer=='S-ANNO-VPRT']")
    assert port.dxf.view_height / port.dxf.height == pytest.approx(50)
    assert "+13.000" in titled(sheets, "Framing plan").title


def test_each_dimension_says_what_it_measures(documents):
    dimensions = [
        each for document in documents.values() for each in document.modelspace().query("DIMENSION")
    ]
    assert len(dimensions) > 50
    for each in dimensions:
        (text,) = each.get_geometry_block().query("TEXT")
        assert float(text.dxf.text) == pytest.approx(each.get_measurement(), abs=0.501)


def test_feet_and_inches(in_feet):
    subject = Subject(in_feet)
    pages = pages_of(subject)
    page = titled(pages, "Framing plan")
    assert (page.paper.width, page.paper.height) == (36 * 25.4, pytest.approx(24 * 25.4))
    assert "19'-8 1/4\"" in words(page) and '1/4" = 1\'-0"' in words(page)
    document = ezdxf.read(io.StringIO(dxf_of(page, subject.measures).decode()))
    assert document.units == ezdxf.units.IN and round(6000 / 25.4, 1) in measured(document)
    assert not any(map(overlaps, pages))


def test_no_text_is_small_over_another_or_off_the_sheet(pages):
    for page in pages:
        assert not overlaps(page) and not strays(page)
        assert min(text.height for placed in page.views for text in texts(placed.view)) >= SMALL


def test_every_bar_is_called_up_once(dossier, pages):
    assert dossier.reinforcement.cages and not miscounted(dossier, pages)


def test_every_member_is_on_a_drawing_and_in_a_schedule(dossier, pages):
    marked = {key for key, entry in dossier.entries.items() if entry["mark"]}
    assert set().union(*(page.members for page in pages if page.number[2] in "17")) == marked
    assert set().union(*(page.members for page in pages if page.number[2] == "9")) == marked


def test_flags_are_on_every_sheet_that_shows_the_member(dossier, pages):
    words_of = {"fail": "FAILS", "not_designed": "NOT DESIGNED"}
    assert set(words_of) <= {entry["status"] for entry in dossier.entries.values()}
    for page in pages:
        strip = " ".join(text.text for text in texts(page.views[-1].view))
        for entry in (dossier.entries[key] for key in page.members):
            assert words_of.get(entry["status"], "") in strip and "PROPOSED" * entry["proposed"] in strip
    assert f"{mark(dossier, 'Timber 14')} (ND)" in words(titled(pages, "Framing plan"))
    assert f"{mark(dossier, 'Slender')} FAILS" in words(titled(pages, "Framing plan"))
    assert "FP1 PROPOSED" in words(titled(pages, "Foundation plan"))


def test_the_notes_say_what_was_not_checked(dossier, pages):
    unchecked = words(pages[0]).partition("Not checked: the engineer")[2].partition("Not drawn")[0]
    assert "Wind load is not applied." in unchecked and "Concrete beams: hangers" in unchecked
    assert all("not applied: wind, snow, seismic" in words(page) for page in pages)


def test_no_two_kinds_of_member_share_a_prefix(dossier):
    prefixes = {(entry["mark"].rstrip("0123456789"), entry["role"]) for entry in dossier.entries.values()}
    assert {"FP", "FS", "C", "S"} <= dict(prefixes).keys() and len(dict(prefixes)) == len(prefixes)


def test_a_line_of_beams_drawn_in_two_lengths_keeps_its_bars_in_each_section(dossier, monkeypatch):
    def counted(subject):
        texts_of = (texts(view) for group in frames.beam_details(subject) for view in group[1:])
        return {frozenset(text.text for text in own if "Ø" in text.text) for own in texts_of}

    whole = counted(Subject(dossier))
    monkeypatch.setattr(Subject, "room", (220.0, 500.0))
    assert counted(Subject(dossier)) == whole
    assert any(
        "next beam" in text.text for view, *_ in frames.beam_details(Subject(dossier)) for text in texts(view)
    )


def test_beams_in_line_share_an_elevation(dossier, pages):
    ids = {entry["name"]: key for key, entry in dossier.entries.items()}
    views = [each.view for each in titled(pages, "Beam details").views if ids["Long 0"] in each.view.members]
    assert len(views) == 1 and ids["Short 0"] in views[0].members
    assert {"5600", "400", "3600"} <= {text.text for text in texts(views[0])}


def test_equal_runs_give_equal_bytes(dossier, sheets, pages):
    for sheet, page in list(zip(sheets, pages, strict=True))[:3]:
        assert sheet.svg == svg_of(page) and sheet.dxf == dxf_of(page, Subject(dossier).measures)


def test_a_view_that_cannot_be_made_is_owned_up_to_and_its_bars_are_still_drawn(dossier, monkeypatch):
    monkeypatch.setattr(frames, "_elevation", lambda *_: math.sqrt(-1))
    pages = pages_of(Subject(dossier))
    assert "could not be made" in words(pages[0]) and titled(pages, "Other bars")
    assert not miscounted(dossier, pages)


def test_a_run_with_no_members_has_its_notes(dossier):
    data = dossier.data | {"elements": [entry | {"mark": ""} for entry in dossier.data["elements"]]}
    assert [sheet.number for sheet in sheets_of(replace(dossier, data=data))] == ["S-001"]
