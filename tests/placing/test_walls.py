"""The bars of walls, from IFC solids: their cover, their steel across each section, and their anchorage."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from design.placing.bars import Bars
from design.placing.loops import closed, rectangle
from design.placing.planes import chords, spread
from design.placing.walls.legs import legs_of
from design.results import BarSet
from samples.builder import ModelBuilder
from tests.placing.upright import Detailed, crossing
from tests.structure import frames

X, Y, Z = range(3)
UPRIGHT = ("vertical", "boundary", "longitudinal")
SPECIAL = {"ss_g": 1.5, "s1_g": 0.5, "site_class": "C", "system": "special_shear_wall"}


def within(found, axis, low, high):
    return found[(found[:, 1 + axis] > low) & (found[:, 1 + axis] < high)]


def steel(bars):
    """Per metre, in all curtains."""
    return bars.legs * bars.bar_area / bars.spacing


@pytest.fixture(scope="module")
def house():
    """A thinner storey on a thicker one, in feet and turned. "Front" has a door, a window and a sleeve."""
    model = ModelBuilder(unit="ft", rotation=25)
    holes = [(0.45, 2.0, 0, 2.3), (3.0, 4.2, 1.0, 2.2), (5.0, 5.15, 1.0, 1.15)]
    model.footing("Mat", 3, 2, 0, 7.2, 5.2, 0.4)
    model.wall("Front", (0, 0), (6, 0), 0, 2.8, 0.2, holes)
    model.wall("Side", (5.9, 0.1), (5.9, 3.85), 0, 2.8, 0.2)
    model.wall("Back", (0, 4), (6, 4), 0, 2.8, 0.3)
    model.slab("Floor", frames.rectangle(0, -0.1, 6, 4.15), 3, 0.2)
    model.wall("Side 2", (5.9, 0.1), (5.9, 3.85), 3, 5.5, 0.2)
    model.wall("Back 2", (0, 4), (6, 4), 3, 5.5, 0.11, load_bearing=True, material="Concrete")
    gable = [(0, -0.1, 3), (6, -0.1, 3), (6, -0.1, 5.5), (3, -0.1, 6.5), (0, -0.1, 5.5)]
    model.prism("Gable", "IfcWall", gable, (0, 0.2, 0))
    return Detailed(model, 25, code="eurocode")


@pytest.fixture(scope="module")
def coupled():
    """Two storeys of special walls under heavy floors. "S1" and "S2" have a door."""
    model = ModelBuilder()
    model.storey("Ground", 0)
    model.footing("Mat", 3, 2, 0, 12, 10, 0.9)
    for level, low in ((1, 0), (2, 3)):
        model.storey(f"Level {level}", low + 3)
        model.wall(f"S{level}", (0, 0), (6, 0), low, low + 2.8, 0.35, [(2.4, 3.6, low, low + 1.9)])
        for x, name in ((0, "W"), (6, "E")):
            model.wall(f"{name}{level}", (x, 1.5), (x, 5), low, low + 2.8, 0.35)
        model.slab(f"Slab {level}", frames.rectangle(-1.5, -1.5, 7.5, 5.5), low + 3, 0.2)
    return Detailed(model, code="aci", seismic=SPECIAL, loads={"finishes_kPa": 20})


@pytest.fixture(scope="module")
def basement():
    model = ModelBuilder()
    for name, start, end in (("Long", (0, 0), (8, 0)), ("Far", (8, 5), (0, 5))):
        model.wall(name, start, end, 0, 5.8, 0.4)
    model.slab("Slab", frames.rectangle(0, -0.2, 8, 5.2), 6.0, 0.2)
    return Detailed(model, mesh=0.75, soil={"ground_level_m": 6.0, "surcharge_kPa": 0})


@pytest.mark.parametrize("name", ["house", "coupled", "basement"])
def test_every_set_is_placed_with_its_cover(name, request):
    built = request.getfixturevalue(name)
    built.assert_covered()
    assert not built.shortfalls
    placed = {(bars.host, bars.of) for bars in built.bars}
    for key, part in built.site.parts.items():
        assert part.role != "wall" or {(key, each) for each in built.site.designs[key].bars} <= placed


def test_each_pier_has_the_mesh_that_was_checked_at_its_depth(house):
    (upright,), (level,) = house.sets("Front", "vertical"), house.sets("Front", "horizontal")
    mesh = [each for each in house.of("Front", "vertical", "horizontal") if each[0] in (upright, level)]
    for low, high in ((0, 0.45), (2.0, 3.0), (4.2, 6.0)):
        for height in (1.07, 1.6):  # the first is through the sleeve
            found = within(crossing(mesh, Z, height), X, low, high)
            assert found[:, 0].sum() >= steel(upright) * (high - low)
            assert np.abs(found[:, 2]) == approx(upright.effective_depth - 0.1, abs=1e-4)
    found = crossing([each for each in mesh if each[0] is level], X, 4.6)
    assert found[:, 0].sum() >= steel(level) * 2.8
    assert np.abs(found[:, 2]) == approx(level.effective_depth - 0.1, abs=1e-4)


def test_starters_stand_on_the_mat_and_lap_with_every_bar(house):
    (mesh,) = house.sets("Back", "vertical")
    starters = [each for each in house.of("Mat", "vertical", purpose="starter") if each[1][-1, Y] > 3.87]
    bottom = -0.4 + house.designs["Mat"].cover
    assert all(len(corners) == 3 and 0.02 < corners[1, Z] - bottom < 0.06 for _, corners in starters)
    lapping, above = crossing(starters, Z, mesh.lap - 0.01), crossing(house.of("Back", "vertical"), Z, 0.01)
    assert sorted(lapping.round(4).tolist()) == [
        approx([*each[:3], mesh.lap - 0.01], abs=2e-4) for each in sorted(above.round(4).tolist())
    ]


def test_bars_lap_into_an_equal_wall_above_and_a_thinner_one_gets_starters(house):
    (upper,) = house.sets("Side 2", "vertical")
    assert crossing(house.of("Side", "vertical"), Z, 3 + upper.lap - 0.01)[:, 0].sum() >= steel(upper) * 3.75
    assert not house.of("Side 2", *UPRIGHT, purpose="starter")
    (thin,) = house.sets("Back 2", "vertical")
    starters = house.of("Back 2", "vertical", purpose="starter")
    assert crossing(starters, Z, 3.0, past=1)[:, 0].sum() >= steel(thin) * 6
    for of, corners in house.of("Back", "vertical"):  # these are hooked into the floor
        assert corners[-1, Z] == approx(corners[-2, Z]) and 2.9 < corners[-1, Z] < 3
        assert corners[-1, Z] - 2.8 + np.linalg.norm(corners[-1] - corners[-2]) >= of.anchorage - 0.005


def test_u_bars_close_a_free_end_and_reach_through_a_corner(house):
    (mesh,) = house.sets("Side", "horizontal")
    loops = np.array([corners for _, corners in house.of("Side", "horizontal") if len(corners) == 4])
    cover = house.designs["Side"].cover + mesh.diameter / 2
    for end in (-0.1 + cover, 4.15 - cover):
        own = loops[np.abs(loops[:, 1, Y] - end) < 0.005]
        assert len(own) >= 2.8 / mesh.spacing
        assert (np.abs(own[:, 0, Y] - end) >= mesh.lap).all()


def test_a_short_pier_is_a_tied_column(house):
    (main,), (ties, *_) = house.sets("Front", "longitudinal"), house.sets("Front", "link")
    assert len(crossing(house.of("Front", "longitudinal"), Z, 1.0, past=1)) == main.count
    levels = sorted(corners[0, Z] for of, corners in house.of("Front", "link") if of is ties)
    assert levels[0] < 0.05 and levels[-1] > 2.25 and np.diff(levels).max() <= ties.spacing + 1e-6


def test_boundary_bars_are_developed_in_the_mat_and_hooped_through_the_floor(coupled):
    rows, between = coupled.sets("W1", "boundary")
    (hoops,) = coupled.sets("W1", "link")
    starters = [
        each for each in coupled.of("Mat", "boundary", purpose="starter") if each[0] in (rows, between)
    ]
    found = within(crossing(starters, Z, 1.25 * rows.lap - 0.02), X, -0.2, 0.2)
    assert len(found) == rows.count + between.count
    assert all(-corners[1, Z] >= 1.25 * rows.hook for _, corners in starters)
    loops = [corners for _, corners in coupled.of("W1", "link") if len(corners) == 7 and corners[0, Y] < 3]
    levels = np.sort([corners[0, Z] for corners in loops])
    assert levels[0] < -0.2 and levels[-1] > 2.9 and np.diff(levels).max() <= hoops.spacing + 1e-6
    held = shapely.Polygon(loops[0][1:-1, :2]).convex_hull
    assert shapely.contains_xy(held, *within(found, Y, 1, 3)[:, 1:3].T).all()


def test_a_coupling_beam_has_its_diagonals_edge_bars_and_links(coupled):
    (diagonal,), (top,) = coupled.sets("S1", "diagonal"), coupled.sets("S1", "top")
    for face in (2.4, 3.6):
        found = crossing(coupled.of("S1", "diagonal"), X, face, past=1.25)
        assert len(found) == diagonal.count
        assert np.abs(found[:, 3] - 2.35).mean() == approx(0.45 - 0.15, abs=0.005)
        edge = crossing(coupled.of("S1", "top"), X, face, past=1)
        assert (len(edge), edge[:, 3].mean() - 1.9) == (top.count, approx(top.effective_depth, abs=1e-3))
    (links,) = coupled.sets("S1", "link")
    assert len(crossing(coupled.of("S1", "link"), Z, 2.3)) >= links.legs * 1.2 / links.spacing
    across = np.unique(crossing(coupled.of("S1", "diagonal"), X, 3.0)[:, 2].round(4))
    assert np.diff(across).min() >= diagonal.diameter


def test_a_patch_takes_the_place_of_the_base_mesh_which_laps_onto_it(basement):
    base, patch = basement.sets("Long", "vertical")
    height, bars = patch.region[3] - patch.region[1], basement.of("Long", "vertical")
    assert crossing(bars, Z, 0.01)[:, 0].sum() == approx(steel(patch) * 8, rel=0.03)
    assert crossing(bars, Z, height + 0.5)[:, 0].sum() == approx(steel(base) * 8, rel=0.03)
    assert all(corners[0, Z] <= height - base.lap + 0.005 for of, corners in bars if of is base)


def test_a_wall_whose_starters_cannot_be_anchored_loses_its_pass():
    """3 m of earth bends its foot, and a 200 mm base leaves under 100 mm above its mat."""
    model = ModelBuilder()
    model.footing("Base", 2, 0.6, 0, 4, 3, 0.2)
    model.wall("Stem", (0, 0), (4, 0), 0, 3, 0.3, material="Concrete")
    built = Detailed(model, override=[frames.override("Stem", retained_side="+y", retained_m=3)])
    assert built.designs["Stem"].status == "pass"
    assert "too thin or too narrow to anchor" in built.shortfalls["Stem"]


def test_horizontal_bars_follow_a_wall_round_a_skew_corner():
    model, turn = ModelBuilder(), np.radians([0, 30, 60])
    ring = np.column_stack([np.cos(turn), np.sin(turn), 0 * turn])
    model.prism("Bay", "IfcWall", [*(ring * 4.1), *(ring[::-1] * 3.9)], (0, 0, 2.5))
    built = Detailed(model, foundations={"propose": False})
    built.assert_covered()
    assert "no starters" in built.remarks["Bay"]
    back = np.array([[ring[1, 0], -ring[1, 1], 0], [ring[1, 1], ring[1, 0], 0], [0, 0, 1]])
    bars = [(of, corners @ back) for of, corners in built.of("Bay", "horizontal")]
    found = crossing(bars, Y, 0.0, past=1)
    assert within(found, X, 4.0, 4.1)[:, 0].sum() >= steel(built.sets("Bay", "horizontal")[0]) / 2 * 2.5


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.floats(0.3, 3),
    st.floats(0.05, 2),
    st.floats(0.3, 3),
    st.sampled_from([0.1, 0.175, 0.3]),
    st.booleans(),
)
def test_beside_any_opening_each_pier_has_a_bar_for_each_spacing(first, hole, second, spacing, to_edges):
    wall = shapely.box(0, 0, 3, first + hole + second).difference(shapely.box(1, first, 2, first + hole))
    levels = spread(wall, spacing, 0.04, to_edges)
    assert np.diff(levels).max() <= spacing * 1.002
    runs = chords(wall.buffer(-0.0399, join_style="mitre"), levels)
    whole = levels[runs.line[runs.end - runs.start > 2.9]]
    assert (whole < first).sum() >= first / spacing - 0.002
    assert (whole > first).sum() >= second / spacing - 0.002


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.floats(0.06, 0.6), st.floats(0.06, 0.9), st.sampled_from([0.008, 0.012]))
def test_a_link_keeps_its_hooks_within_its_own_rectangle(width, height, size):
    corners = closed(rectangle(np.zeros(2), np.array([width, height])), 2.5 * size, size)
    link = Bars(
        "",
        BarSet("link", "", size, 1.0, 1, 1.0, "", ""),
        np.pad(corners, ((0, 0), (0, 1))),
        radius=2.5 * size,
    )
    line = link.line()[:, :2]
    assert (line.min(axis=0), line.max(axis=0)) == (approx([0, 0], abs=1e-9), approx([width, height]))


def test_a_ring_of_foundation_wall_is_four_legs():
    legs, whole = legs_of(shapely.box(0, 0, 6, 4).difference(shapely.box(0.3, 0.3, 5.7, 3.7)), 0.3)
    assert (
        whole
        and [(leg.length, leg.thickness) for leg in legs] == [approx((6, 0.3))] * 2 + [approx((4, 0.3))] * 2
    )
