"""The report of a building, read without a browser."""

import random
from dataclasses import replace

import pytest

import bimstruct
from bimstruct import report
from bimstruct.drawings import Sheet
from bimstruct.report import members
from bimstruct.report.front import verdict_of
from bimstruct.report.plots import subjects
from bimstruct.report.plots.building import UNDRAWN
from bimstruct.report.roll import Roll
from tests.report.pages import BEAM, TITLE, Read, dossier, entry, report_of
from tests.structure.frames import portal


@pytest.fixture(scope="module")
def content():
    return report_of(dossier())


@pytest.fixture(scope="module")
def page(content):
    return Read(content)


def test_the_front_says_what_fails_what_is_left_out_and_who_must_review(page):
    top, unchecked = page.text("top"), page.text("unchecked")
    assert "Does not pass" in top
    assert "A qualified engineer must review" in top
    assert "These loads are not applied: wind, snow, seismic." in top
    assert entry("Joist")["mark"] in page.text("summary").partition("Members that fail")[2]
    assert "Timber is not designed" in unchecked
    assert "Wind load is not applied." in unchecked
    assert "Steel members Connections other than column bases" in unchecked
    order = [section.get("id") for section in page.root.iter("section")]
    assert order[:4] == ["summary", "unchecked", "findings", "assumptions"]


def test_every_assumption_finding_element_and_check_is_there(page):
    data, front = dossier().data, page.text("unchecked") + page.text("assumptions") + page.text("findings")
    assert all(" ".join(one["message"].split()) in front for one in data["assumptions"] + data["findings"])
    found = {member["id"]: member for member in page.data["members"]}
    assert len(page.root.get_element_by_id("index").findall("tbody/tr")) == len(data["elements"])
    for element in data["elements"]:
        member = found[element["global_id"]]
        assert member["status"] == element["status"]
        named = (one for one in data["findings"] if element["global_id"] in one["global_ids"])
        assert len(member["findings"]) == sum(one["severity"] != "info" for one in named)
        assert [(one["name"], one["clause"], one["holds"]) for one in member["checks"]] == [
            (one["name"], one["clause"], one["utilization"] <= 1) for one in element["checks"]
        ]


@pytest.mark.parametrize(
    ("statuses", "severity", "verdict"),
    [
        (["pass", "load_only", "ignored"], "warning", "Passes as checked"),
        (["pass", "not_designed"], "info", "Incomplete"),
        (["pass", "not_designed", "fail"], "info", "Does not pass"),
        (["pass"], "error", "Does not pass"),
    ],
)
def test_only_a_run_that_exits_with_0_passes(statuses, severity, verdict):
    data = {"elements": [{"status": each} for each in statuses], "findings": [{"severity": severity}]}
    data |= {"command": "design", "standards": {}, "assumptions": []}
    assert verdict_of(data).badge.text == verdict
    assert (bimstruct.Result(data, None, {}).exit_code == 0) == (verdict == "Passes as checked")


def test_the_worst_status_governs_a_group_whatever_the_ratios():
    alike = {"role": "footing", "mark": "P1", "name": ""}
    cases = (("a", "pass", 0.99), ("b", "not_designed", 0.2), ("c", "pass", 0.5))
    roll = Roll(
        alike | {"global_id": key, "status": status, "utilization": used} for key, status, used in cases
    )
    assert [[one["global_id"] for one in group] for group in roll.groups] == [["b", "a", "c"]]


def test_names_stay_text_and_nothing_is_fetched(page):
    root = page.root
    assert not root.xpath("//img | //i | //*[@onerror] | //*[@src]")
    assert len(root.xpath("//script")) == 3
    assert root.findtext(".//h1") == TITLE
    assert BEAM in [cell.text for cell in root.iter("td")]
    assert all(link.startswith(("#", "data:")) for link in root.xpath("//@href"))
    policy = root.xpath("//meta[@http-equiv='Content-Security-Policy']/@content")[0]
    assert policy.startswith("default-src 'none'; script-src 'sha256-")
    assert "unsafe" not in policy.split(";")[1]


def test_each_kind_of_member_has_its_figures(page):
    expected = {
        BEAM: ("Section at", "Moment about y", "Shear along z"),
        "Left": ("longitudinal", "Resistance about y", "Resistance about both axes"),
        "Roof": ("Section along x", "Bottom bars along y", "Top bars along x"),
        "Concrete wall": ("Section on plan", "vertical compression", "resistance in plane"),
        "Brick wall": ("Section on plan", "Compression in"),
        "Joist": ("y to the right", "Moment about y"),
        "Post": ("Section at", "Axial force"),
    }
    for name, phrases in expected.items():
        assert all(phrase in " ".join(page.captions(name)) for phrase in phrases), name
    assert not any(UNDRAWN in page.captions(name) for name in page.members)


def test_plots_show_the_figures_that_were_checked(page):
    footings = [one for one in page.data["members"] if one["role"] == "footing" and "figures" in one]
    assert {one["mark"][:2] for one in footings} == {"FP", "FS"}
    for one in footings:
        checked = next(each for each in one["checks"] if each["name"] == "soil bearing")["numbers"].split()[0]
        assert one["figures"][-1][1].endswith(f"The dot marks {checked} kPa.")
    leader = page.data["members"][page.members["Left"]["leader"]]["name"]
    (push,) = page.steps(page.check(leader, "bending with axial force"))["N*"]
    assert f"at N = {push}." in page.captions("Left")[-1]


def test_a_figure_that_cannot_be_drawn_is_named_and_costs_nothing_else(monkeypatch):
    monkeypatch.setattr(subjects, "over_a_slab", lambda *_: 1 / 0)
    monkeypatch.setattr(members, "MOST_TRIANGLES", 0)
    page = Read(report_of(dossier()))
    assert page.captions("Roof")[-1] == UNDRAWN
    assert page.members["Roof"]["checks"]
    assert page.data["boxed"] >= 1
    assert len(page.members["Joist"]["solid"][1]) == 36


def test_customary_units_keep_the_si_values_that_formulas_need(page):
    shown = replace(dossier().presentation, units="us", paper="letter")
    content = report_of(replace(dossier(), presentation=shown))
    customary = Read(content)
    flexure = customary.check(BEAM, "flexure")
    assert customary.steps(flexure)["h"] == ["500 mm", "19.69 in"]
    assert flexure["numbers"].endswith("kip-ft")
    kip_feet, kilonewton_metres = (
        float(each["numbers"].split()[0]) for each in (flexure, page.check(BEAM, "flexure"))
    )
    assert kip_feet == pytest.approx(kilonewton_metres * 0.73756, rel=1e-3)
    assert "50 mm [1.969 in]" in customary.text("assumptions")
    assert "constants are true in SI alone" in customary.text("top")
    assert b"size: letter" in content


def test_the_slab_has_its_build_up_and_the_estimate_its_total(page):
    (row,) = page.root.xpath("//h3[starts-with(., 'Build-up of the load')]/following::table[1]/tbody/tr")
    assert [cell.text for cell in row][-6:] == ["5", "1.5", "0", "6.5", "0", "1"]
    assert f"{dossier().data['cost']['total']:,.2f}" in page.text("estimate")


def test_drawings_go_in_while_they_fit_and_changed_sizes_are_listed(content, monkeypatch):
    noise = random.Random(1).randbytes(30_000).hex().encode()
    sheets = [
        Sheet(name, name, "Plan", b"", svg) for name, svg in (("A", noise), ("B", noise), ("C", b"<svg/>"))
    ]
    monkeypatch.setattr(report, "BUDGET", len(content) + 70_000)
    change = {"global_id": entry(BEAM)["global_id"], "name": BEAM, "role": "beam", "why": "flexure failed"}
    data = dossier().data | {"resized": [change | {"before": "300 x 400 mm", "after": "300 x 500 mm"}]}
    written = report_of(replace(dossier(), data=data), sheets)
    page = Read(written)
    assert len(written) < report.BUDGET
    assert page.root.xpath("//details[@class='drawing']//h3/text()") == ["A Plan", "C Plan"]
    assert "drawings/B.dxf (not in this report" in page.text("drawings")
    assert "300 x 400 mm 300 x 500 mm Flexure failed" in page.text("resized")


def test_a_check_passes_nothing_and_equal_runs_give_equal_bytes():
    first, second = (bimstruct.check(portal().file()).contents["report.html"] for _ in range(2))
    page = Read(first)
    assert first == second
    assert "3 of 3 structural members reach the ground" in page.text("top")
    assert "No member's strength is checked" in page.text("top")
    assert "finite elements" not in page.text("take-down")
    assert not page.root.find_class("pass")
