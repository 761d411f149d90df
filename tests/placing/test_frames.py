"""The bars of beams and columns, measured against the solids and the sets that were checked."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from design.placing import frames
from design.placing.bars import Bars
from design.placing.building import marked, reinforce
from design.placing.frames.anchoring import Need, eased
from design.placing.frames.outlines import closed_link, limbs, stations
from design.results import BarSet
from samples.builder import ModelBuilder
from tests.placing.frame_audit import Cages
from tests.seismic.shaken import SITES
from tests.structure.frames import Run, frame, rectangle

ELL = [(0, 0), (0.7, 0), (0.7, 0.3), (0.3, 0.3), (0.3, 0.7), (0, 0.7)]
CROSSING = ("East", "North", "Skew")
TEE = [(-0.4, 0), (0.4, 0), (0.4, 0.3), (0.15, 0.3), (0.15, 0.7), (-0.15, 0.7), (-0.15, 0.3), (-0.4, 0.3)]


@pytest.fixture(scope="module")
def floors():
    """Two storeys of two bays, with smaller columns above."""
    model = frame(xs=(0, 6, 12.5), storeys=2, without={f"C{i}{j} 2" for i in range(3) for j in range(2)})
    for i, x in enumerate((0, 6, 12.5)):
        for j, y in enumerate((0, 5)):
            model.footing(f"Pad {i}{j}", x, y, 0, 2.2, 2.2, 0.6)
            model.column(f"C{i}{j} 2", x, y - 0.025 * j, 3, 5.8, 0.4, 0.4 - 0.05 * j)
    return Cages.of(model, analysis={"mesh_m": 1.5})


@pytest.fixture(scope="module")
def oddments():
    """Plane frames, in feet and turned, on footings that are proposed."""
    model = ModelBuilder(unit="ft", rotation=30)
    model.column("Round", 0, 0, 0, 3, 0.5)
    model.column("Step", 6, 0, 0, 3, 0.4, 0.4)
    model.column("End", 10, 0, 0, 3, 0.4, 0.4)
    model.beam("Deep", (0, 0, 2.65), (5.8, 0, 2.65), 0.3, 0.7)
    model.beam("Overhang", (6.2, 0, 2.8), (12, 0, 2.8), 0.25, 0.4)
    model.column("Planted", 3, 0, 3, 5, 0.3, 0.3)
    for name, x, outline in (("L", -0.15, ELL), ("T", 6, TEE)):
        model.prism(name, "IfcColumn", [(x + u, 4.85 + v, 0) for u, v in outline], (0, 0, 3))
    ledge = [(-0.15, -0.25), (0.3, -0.25), (0.3, -0.1), (0.15, -0.1), (0.15, 0.25), (-0.15, 0.25)]
    centre = np.array(shapely.Polygon(ledge).centroid.coords[0])
    model.beam(
        "Ledge",
        (0.55, 5 + centre[0], 2.75 + centre[1]),
        (5.6, 5 + centre[0], 2.75 + centre[1]),
        profile=ledge - centre,
    )
    for name, x, top in (("Eave", 0, 3.3), ("Ridge", 6, 4.8)):
        model.column(name, x, 10, 0, top, 0.4, 0.4)
    model.beam("Rafter", (0.1, 10, 2.975), (5.9, 10, 4.425), 0.3, 0.5)
    for name, x, y in (("Kink 1", 0, 15), ("Kink 2", 8, 15)):
        model.column(name, x, y, 0, 3, 0.5, 0.5)
    model.beam("Bent 1", (0, 15, 2.7), (4.05, 15.7, 2.7), 0.35, 0.6)
    model.beam("Bent 2", (3.95, 15.7, 2.7), (8, 15, 2.7), 0.35, 0.6)
    return Cages.of(model)


@pytest.fixture(scope="module")
def special():
    model = ModelBuilder()
    model.storey("Ground", 0)
    model.storey("Roof", 3.6)
    for j, y in enumerate((0, 5)):
        for i, x in enumerate((0, 6.5, 13)):
            model.footing(f"Pad {i}{j}", x, y, 0, 2.6, 2.6, 0.7)
            model.column(f"C{i}{j}", x, y, 0, 3.6, 0.55, 0.55)
        model.beam(f"X{j}", (0, y, 3.3), (13, y, 3.3), 0.35, 0.6)
    for i, x in enumerate((0, 6.5, 13)):
        model.beam(f"Y{i}", (x, 0.275, 3.3), (x, 4.725, 3.3), 0.35, 0.6)
    model.slab("Slab", rectangle(-0.275, -0.275, 13.275, 5.275), 3.6, 0.18)
    return Cages.of(model, **SITES["special"], analysis={"mesh_m": 1.5})


@pytest.fixture(scope="module")
def awkward():
    """Members that meet less concrete than their sections, each apart from the others."""
    model = ModelBuilder()
    for name, y, width in (("Wide", 0, 0.24), ("Narrow", 5, 0.14)):
        for x in (0, 4):
            model.column(f"{name} prop {x}", x, y, 0, 2.4, 0.3, 0.3)
        model.beam(f"{name} beam", (-0.15, y, 2.7), (4.15, y, 2.7), width, 0.6)
        model.column(f"On {name}", 2, y, 3, 5, 0.3, 0.3)
    model.beam("Arm", (2, 4.85, 5.2), (2, 8.2, 5.2), 0.3, 0.4)
    model.column("Short", 0, 15, 0, 2.85, 0.3, 0.3)
    model.column("Tall", 6, 15, 0, 3.4, 0.3, 0.3)
    model.beam("Over", (-0.15, 15, 3.2), (5.85, 15, 3.2), 0.3, 0.4)
    model.wall("Wall", (-1, 10), (1, 10), 0, 3, 0.3)
    model.beam("Perched", (0, 10.12, 3.2), (0, 12.5, 3.2), 0.2, 0.4)
    for name, (x, y) in {"East": (3, 0), "North": (0, 2.5), "Skew": (2, 2)}.items():
        for sign in (-1, 1):
            model.column(f"{name} post {sign}", 12 + sign * x, sign * y, 0, 3, 0.4, 0.4)
        model.beam(name, (12 - x, -y, 2.75), (12 + x, y, 2.75), 0.25, 0.5)
    return Cages.of(model, analysis={"mesh_m": 1.5})


@pytest.fixture(
    scope="module", params=[("eurocode", 4.5, 7, 11.0), ("aci", 4, 6, 7.5)], ids=["eurocode", "aci"]
)
def grid(request):
    """Two bays each way, with corner, edge and inner joints. Its load needs wide bends in EN 1992-1-1."""
    code, x, y, load = request.param
    model = frame(xs=(0, x, 2 * x), ys=(0, y, 2 * y), joints="centres")
    return Cages.of(model, code=code, loads={"roof_live_kPa": load}, analysis={"mesh_m": 2})


@pytest.fixture(params=["floors", "oddments", "special"])
def cages(request):
    return request.getfixturevalue(request.param)


def test_every_member_gets_its_bars(cages):
    assert not cages.shortfalls
    framed = {key for key, part in cages.site.parts.items() if part.role in ("beam", "column")}
    assert framed <= {bars.host for bars in cages.placed.bars}


def test_every_bar_has_its_cover(cages):
    assert not cages.uncovered()


def test_the_steel_that_was_checked_crosses_every_section(cages):
    assert not cages.weak()
    assert not cages.sparse()


def test_every_bar_can_be_bought_and_bent(cages):
    for bars in cages.placed.bars:
        assert bars.length <= 12
        assert (bars.legs >= np.append(bars.setbacks, 0) + np.append(0, bars.setbacks) - 1e-9).all()
        assert len(bars.corners) == 2 or bars.radius >= 2.5 * bars.diameter - 1e-9


def too_shallow(cages):
    """The 500 mm beams with a set that lies less deep than it was checked."""
    for piece, sets in cages.site.pieces("beam"):
        soffit = piece.low - piece.bar.start[2]
        for of in (each for each in sets if each.role in ("top", "bottom")):
            level = cages.crossing(piece, of, (of.start + of.end) / 2)[:, 1]
            depths = np.sort(level - soffit if of.role == "top" else soffit + 0.5 - level)
            if depths[-of.count :].mean() < of.effective_depth - 1e-6:
                yield piece.part.element.name


def test_bars_lie_at_the_depth_that_was_checked(floors):
    assert not list(too_shallow(floors))


def test_edge_and_corner_joints_are_clear_and_nothing_is_given_up_for_it(grid):
    assert not grid.met()
    assert not grid.shortfalls and not grid.remarks
    assert not list(too_shallow(grid))
    assert not grid.weak()


def test_a_wide_bend_passes_under_the_edge_beam_and_its_links_follow_it(grid):
    def top(bars):
        return bars.line()[:, 2].max() + bars.diameter / 2

    wide = grid.site.basis.code.name.startswith("EN")
    hooked = [bars for bars in grid.bars("Y10 1", "top") if bars.radius]
    edge = grid.bars("X00 1", "top")
    assert (max(bars.radius / bars.diameter for bars in hooked) > 6) == wide
    assert (max(map(top, hooked)) < min(map(top, edge))) == wide
    first = min(grid.bars("Y10 1", "link"), key=lambda bars: bars.corners[0, 1] + bars.offsets[:, 1].min())
    assert top(first) - first.diameter == approx(max(map(top, hooked)), abs=1e-4)


def test_starters_spread_to_let_a_beam_s_bars_pass(floors):
    def ring(size, *inner):
        grid = (-0.15, *inner, 0.15)
        places = tuple((y, z) for y in grid for z in grid if 0.15 in (abs(y), abs(z)))
        main = {"diameter": size, "positions": places, "count": len(places), "lap": 1.0}
        return lambda of: replace(of, **main) if of.role == "longitudinal" else of

    def four(of):
        if of.role != "top":
            return of
        places = tuple((y, of.positions[0][1] - 0.004) for y in (-0.097, -0.032, 0.032, 0.097))
        return replace(of, diameter=0.02, size="20", positions=places, count=4, layout=None)

    columns = {"C10 1": ring(0.016, -0.1, 0, 0.1), "C10 2": ring(0.012, -0.067, 0.067)}
    found = floors.changed({**columns, "X00 1": four, "X10 1": four})
    assert not {"C10 1", "C10 2"} & (found.met() | found.shortfalls.keys())
    starters = np.vstack([bars.corners[-1] + bars.offsets for bars in found.bars("C10 2", purpose="starter")])
    aside = np.abs(starters[:, 1] + floors.site.study.building.origin[1])
    assert len(aside) == 8
    assert 0.08 < aside.min() < 0.067 + 0.06


def test_the_shorter_spans_are_checked_with_their_bars_inside_the_others(floors):
    for name, edge in (("X00 1", 0.035 + 0.008), ("Y00 1", 0.035 + 0.030)):
        of = next(each for each in floors.design(name).bars if each.role == "bottom")
        assert of.effective_depth == approx(0.5 - edge - of.diameter / 2)


def test_the_bars_of_a_frame_miss_each_other_in_its_joints(floors):
    assert not floors.met()


@pytest.mark.parametrize("name", ["oddments", "special", "awkward"])
def test_members_whose_bars_meet_are_named(name, request):
    cages = request.getfixturevalue(name)
    assert cages.met() <= {member for member, what in cages.remarks.items() if "meet another" in what}


def test_beams_that_cross_three_ways_lie_in_three_layers(awkward):
    rows = [next(one for one in awkward.design(name).bars if one.role == "bottom") for name in CROSSING]
    soffits = sorted((0.5 - one.effective_depth - one.diameter / 2, one.diameter) for one in rows)
    for (lower, size), (upper, _) in pairwise(soffits):
        assert upper >= lower + size - 1e-9


def test_no_bend_begins_outside_its_support(floors):
    for piece, sets in floors.site.pieces("beam"):
        centre = piece.low + 0.25 - piece.bar.start[2]
        for of in (each for each in sets if each.role in ("top", "bottom")):
            for face in (at for at in (0.001, piece.bar.length - 0.001) if of.start <= at <= of.end):
                depths = np.abs(floors.crossing(piece, of, face)[:, 1] - centre)
                assert (depths >= np.abs(of.positions)[:, 1].min() - 1e-6).sum() >= of.count


def test_a_bend_carries_what_bond_has_not_taken():
    """Eq. 8.1 of EN 1992-1-1 is linear in the force at the start of the bend."""
    radius = eased(Need(straight=0.8, radius=0.21), 0.02, 0.5)
    assert radius - 0.01 == approx(0.2 * (1 - (0.5 - radius) / 0.8))
    assert eased(Need(straight=0.8, radius=0.21), 0.02, 0.2) == 0.21


def test_a_column_on_a_narrower_beam_has_its_starters_inside_that_beam(awkward):
    starters = [bars.corners + bars.offsets[:, None] for bars in awkward.bars("On Wide", purpose="starter")]
    points = np.concatenate([each.reshape(-1, 3) for each in starters]) + awkward.site.study.building.origin
    assert sum(map(len, starters)) >= 4
    assert np.abs(points[:, 1]).max() <= 0.12 - 0.035 - 0.006
    assert "On Wide" not in awkward.shortfalls
    assert not awkward.uncovered()


def test_a_joint_too_narrow_for_its_moment_fails_the_column(awkward):
    key = next(key for key, name in awkward.names.items() if name == "On Narrow")
    assert awkward.design("On Narrow").status == "pass"
    designs, reinforcement = reinforce(awkward.site)
    assert (designs[key].status, designs[key].governing.name) == ("fail", "bars across its joint")
    assert any(key in one.global_ids for one in reinforcement.findings if one.kind == "bars_not_placed")


def test_a_pulled_column_that_stops_short_of_its_beam_fails(awkward):
    failures = {awkward.names[key]: check for key, check in awkward.placed.failures.items()}
    assert (failures["Short"].demand, failures["Short"].location) == (approx(150), "head")


def test_a_beam_that_only_rests_on_a_wall_has_just_its_own_end_for_anchorage(awkward):
    design = awkward.design("Perched")
    assert design.status == "fail"
    assert "end anchorage" in design.reason


def test_thick_starters_stand_inside_the_ties(floors):
    thick = {"size": "32", "diameter": 0.032, "bar_area": 804e-6, "count": 4}
    found = floors.changed({"Pad 00": lambda of: replace(of, **thick) if "dowels" in of.zone else of})
    starters = found.bars("Pad 00", purpose="starter")
    assert not found.shortfalls
    assert 4 * 804e-6 <= sum(each.count * each.of.bar_area for each in starters) < 8 * 804e-6
    for each in starters:
        tops = each.corners[each.corners[:, 2].argmax()] + each.offsets + floors.site.study.building.origin
        assert np.abs(tops[:, :2]).max() + each.diameter / 2 <= 0.2 - 0.035 - 0.008 + 1e-6


def test_a_thick_bar_laps_within_links_of_its_own_area(floors):
    """EN 1992-1-1 8.7.4.1(3), in the outer thirds of the lap."""
    key = next(key for key, name in floors.names.items() if name == "C00 2")
    design, thick = (
        floors.site.designs[key],
        {"size": "25", "diameter": 0.025, "bar_area": 491e-6, "lap": 1.2},
    )
    main = replace(
        design.bars[0], **thick, positions=tuple((0.9 * y, 0.9 * z) for y, z in design.bars[0].positions)
    )
    site = replace(
        floors.site, designs={**floors.site.designs, key: replace(design, bars=(main, *design.bars[1:]))}
    )
    ties = Cages(site).links(next(piece for piece, _ in site.pieces("column") if piece.part.id == key))
    assert 2 * 0.4 / np.diff(ties[ties < 1.2]).max() * design.bars[1].bar_area >= 491e-6


def test_several_cores_place_the_same_bars(floors, monkeypatch):
    monkeypatch.setenv("BIMSTRUCT_CORES", "2")
    monkeypatch.setattr(frames, "_BATCH", 1)
    for one, other in zip(frames.place(floors.site).bars, floors.placed.bars, strict=True):
        assert (one.host, one.of, one.radius) == (other.host, other.of, other.radius)
        assert np.array_equal(one.corners + one.offsets[:, None], other.corners + other.offsets[:, None])


def test_starters_stand_on_the_mesh_and_lap_with_the_column(floors):
    (main,) = (each for each in floors.design("C00 1").bars if each.role == "longitudinal")
    (dowels,) = (each for each in floors.design("Pad 00").bars if "dowels" in each.zone)
    starters, level = floors.bars("Pad 00", purpose="starter"), floors.site.study.building.origin[2]
    steel = sum(bars.count * bars.of.bar_area for bars in starters)
    assert steel == approx(max(each.count * each.bar_area for each in (main, dowels)))
    mesh = max(sum(each.diameter for each in floors.design("Pad 00").bars if each.role == "bottom"), 0.03)
    for bars in starters:
        assert bars.corners[:, 2].min() + level == approx(-0.6 + 0.075 + mesh + bars.diameter / 2)
        assert bars.corners[:, 2].max() + level >= main.lap


def test_a_smaller_column_gets_starters_of_its_own(floors):
    assert not floors.bars("C00 2", purpose="starter")
    assert sum(bars.count for bars in floors.bars("C01 2", purpose="starter")) >= 4


def test_a_column_on_a_beam_starts_in_that_beam(oddments):
    lowest = min(bars.corners[:, 2].min() for bars in oddments.bars("Planted", purpose="starter"))
    assert 2.3 < lowest + oddments.site.study.building.origin[2] < 2.75


def test_odd_columns_get_hoops_and_overlapping_ties(oddments):
    codes = {
        name: [one.code for one in marked(oddments.bars(name, "link"))[1]] for name in ("Round", "L", "T")
    }
    assert codes["Round"] == ["75"]
    assert "52" in codes["L"] and "52" in codes["T"]


def test_a_special_frame_laps_clear_of_its_hinges_and_within_hoops(special):
    origin = special.site.study.building.origin
    for bars in special.bars("C00", "longitudinal"):
        assert 3.0 / 4 <= bars.corners[:, 2].min() + origin[2] <= 3.0 / 2
    piece = next(piece for piece, _ in special.site.pieces("beam") if piece.part.element.name == "X0")
    links = special.links(piece)
    tips = [
        float(piece.bar.along(bars.corners[end]))
        for bars in special.bars("X0", "top")
        for end in (0, -1)
        if bars.count == 2 and 0.5 < piece.bar.along(bars.corners[end]) < 12.5
    ]
    assert tips
    for tip in tips:
        assert min(abs(tip - x) for x in (0, 6.5, 13)) >= 0.275 + 2 * 0.6
    lap = links[(links > min(tips)) & (links < max(tips))]
    assert max(tips) - min(tips) >= special.bars("X0", "top")[0].of.lap
    assert np.diff(lap).max() <= 0.1


def test_a_beam_that_stops_short_of_its_column_loses_its_pass():
    model = ModelBuilder()
    for x in (0, 6):
        model.column(f"Column {x}", x, 0, 0, 3, 0.4, 0.4)
    model.beam("Beam", (0.23, 0, 2.75), (5.65, 0, 2.75), 0.3, 0.5)
    found = Cages.of(model)
    assert "anchored across a gap of 150 mm" in found.shortfalls["Beam"]
    along = np.concatenate([bars.corners[:, 0] for bars in found.bars("Beam", "top")])
    along += found.site.study.building.origin[0]
    assert along.min() < 0 and along.max() < 5.65  # over the 30 mm gap, but not the 150 mm one


def test_a_stub_within_its_footing_has_the_starters_for_its_bars():
    builder = ModelBuilder()
    builder.footing("Pad", 0, 0, 0.08, 2, 2, 0.3)
    builder.column("Twin", 0, 0, 0, 3.2, 0.3, 0.3)  # all but 80 mm of it lies in the next
    builder.column("Column", 0, 0, 0.08, 3.5, 0.3, 0.3)
    run = Run(builder)
    assert {each["status"] for each in run.elements.values()} == {"pass"}
    assert [(each["role"], each["count"]) for each in run["Twin"]["reinforcement"]["placed"]] == [
        ("starter", 4)
    ]


def test_a_footing_that_got_only_its_columns_starters_does_not_pass(monkeypatch):
    monkeypatch.setattr("design.placing.building._KINDS", (frames.place,))
    builder = ModelBuilder()
    builder.footing("Pad", 0, 0, 0, 2, 2, 0.5)
    builder.column("Column", 0, 0, 0, 3, 0.3, 0.3)
    pad = Run(builder)["Pad"]
    assert {each["role"] for each in pad["reinforcement"]["placed"]} == {"starter"}
    assert (pad["status"], pad["reason"]) == ("not_designed", "none of its bars could be placed")


def test_a_link_is_as_long_as_its_sides_bends_and_tails():
    corners = closed_link(shapely.box(0, 0, 0.22, 0.42), 0.01, 0.025)
    link = Bars(
        "", BarSet("link", "10", 0.01, 79e-6, 1, 1, "", ""), np.pad(corners, ((0, 0), (0, 1))), radius=0.025
    )
    assert link.length == approx(2 * (0.17 + 0.37) + 0.025 * np.radians(3 * 90 + 2 * 135) + 2 * 0.1)


@pytest.mark.parametrize(("outline", "areas"), [(ELL, [0.21, 0.21]), (TEE, [0.21, 0.24])])
def test_ties_run_the_whole_length_of_each_limb(outline, areas):
    assert sorted(limb.area for limb in limbs(shapely.Polygon(outline))) == approx(areas)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(
    st.lists(st.tuples(st.floats(0.03, 3), st.sampled_from([0.05, 0.1, 0.175, 0.3])), min_size=1, max_size=5)
)
def test_links_are_never_further_apart_than_their_zone_asks(zones):
    cuts = np.cumsum([0, *(length for length, _ in zones)])
    asked = [(cuts[index], cuts[index + 1], spacing) for index, (_, spacing) in enumerate(zones)]
    at = np.concatenate([row for row, _ in stations(asked, 0, cuts[-1])])
    assert (np.diff(at) > 1e-3).all()
    for low, high, spacing in asked:
        assert np.diff([low, *np.clip(at, low, high), high]).max() <= spacing + 1e-9
