"""The bars of suspended slabs lie in the concrete, and are those that the checks relied on."""

from itertools import product

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from design.placing.building import reinforce
from design.placing.concrete import SEAM
from design.placing.slabs import mesh
from samples.builder import ModelBuilder
from tests.design import plates, shells
from tests.design.plates import BEARING, TOP, corners
from tests.design.test_slab_ribs_and_drops import HEIGHT, PITCH, RIB, TOPPING, block, hollowed
from tests.placing.slab_audit import Audit, X, Y
from tests.structure.frames import box

POSTS = list(product((0, 6.5, 13), (0, 6)))


def walls_round(model, x, y, thickness, material="Concrete"):
    ring = corners(0, 0, x, y)
    return plates.add_walls(model, list(zip(ring, ring[1:] + ring, strict=False)), thickness, material)


def carved(model, solid, code="eurocode", **loads):
    file, shape = model.file(), solid.to_mesh64()
    shells.reshape(file, shape.vert_properties, shape.tri_verts)
    return Audit(file, plates.settings(code, **loads))


def relied_on(audit, name):
    """Each set's steel crosses its region at the depth that was checked. The slab is level and square."""
    piece = next(each for each in audit.study.structure.pieces if each.part.id == audit.ids[name])
    for bars in (each for each in audit.design(name).bars if each.direction and each.spacing):
        axis, (low, high) = (
            "xy".index(bars.direction),
            piece.panel.at(np.reshape(bars.region, (2, 2))) + audit.origin,
        )
        found = audit.crossing(
            [each for each in audit.placed.bars if each.of is bars], (low + high) / 2 + 1e-3, np.eye(3)[axis]
        )
        depths = (
            piece.high + audit.origin[2] - found[:, 2]
            if bars.role == "bottom"
            else found[:, 2] - piece.low - audit.origin[2]
        )
        across = np.unique(found[depths > bars.effective_depth - 1e-4, 1 - axis].round(3))
        cut = np.array([(low + high)[:2] / 2] * 2)
        cut[:, 1 - axis] = low[1 - axis], high[1 - axis]
        width = (
            shapely.transform(piece.plan, lambda xy: xy + audit.origin[:2])
            .intersection(shapely.linestrings(cut))
            .length
        )
        assert len(across) >= width / bars.spacing - 1e-6


@pytest.fixture(scope="module")
def flat():
    """Two bays on six columns, with a duct."""
    model = shells.storeys()
    model.slab("Slab", corners(-0.2, -0.2, 13.2, 6.2), TOP, 0.24, [corners(1.6, 1.4, 2.4, 2.0)], **BEARING)
    return Audit(plates.add_columns(model, POSTS, 0.24).file(), plates.settings("eurocode", live=5.0)).sound()


def test_a_flat_slab_has_the_steel_that_was_checked(flat):
    assert any("extra" in bars.zone for bars in flat.design("Slab").bars)
    relied_on(flat, "Slab")


def test_top_bars_turn_back_at_a_free_edge(flat):
    at_edge = [
        line for line in flat.lines(flat.bars("top")) if line[:, 0].min() < -0.16 and np.ptp(line[:, 0]) > 0.1
    ]
    assert len(at_edge) >= 6.4 / 0.3
    for line in at_edge:
        tip, corner, top = (line if line[1, 0] < -0.16 else line[::-1])[:3]
        assert top[2] > TOP - 0.06 and corner[2] < TOP - 0.16
        assert tip[0] - corner[0] >= 2 * 0.24


def test_long_bars_lap_where_their_face_is_not_pulled(flat):
    for role, pulled in (("top", [6.5]), ("bottom", [2.8, 10.2])):
        groups = [each for each in flat.bars(role) if (each.of.zone, each.of.direction) == ("base mesh", "x")]
        lines = [line for line in flat.lines(groups) if line[0, 1] > 3]
        first, second = (line[:, 0] for line in lines if abs(line[0, 1] - lines[0][0, 1]) < 1e-6)
        start, end = max(first.min(), second.min()), min(first.max(), second.max())
        assert end - start >= groups[0].of.lap - 1e-9
        assert all(not start - 0.5 < x < end + 0.5 for x in pulled)


def test_trimmers_make_good_the_bars_that_a_duct_cuts(flat):
    for role in ("top", "bottom"):
        base = next(each for each in flat.design("Slab").bars if (each.role, each.direction) == (role, "x"))
        for x in (1.6 - base.anchorage, 2.0, 2.4 + base.anchorage):
            found = flat.crossing(flat.bars(role, "trimmer"), x * X, X)
            assert found[np.abs(found[:, 1] - 1.7) < 0.7, 3].sum() >= 0.6 * base.bar_area / base.spacing


def test_two_bottom_bars_pass_through_each_column_each_way(flat):
    through = [each for each in flat.bars("bottom") if "integrity" in each.of.zone]
    for post, axis in product(POSTS, (0, 1)):
        found = flat.crossing(through, np.append(post, 0), np.eye(3)[axis])
        assert ((np.abs(found[:, 1 - axis] - post[1 - axis]) < 0.15) & (found[:, 2] < TOP - 0.14)).sum() >= 2


def test_studs_stand_on_the_perimeters_that_were_checked(flat):
    sets = [each for each in flat.design("Slab").bars if each.role == "link"]
    assert sets
    for bars in sets:
        studs = np.array(flat.lines([each for each in flat.bars("link", "punching") if each.of is bars]))
        assert len(studs) == bars.count
        assert studs[..., 2] == approx(np.tile([TOP - 0.215, TOP - 0.025], (len(studs), 1)))
        post = min(POSTS, key=lambda each: np.linalg.norm(studs[0, 0, :2] - each))
        away = np.linalg.norm(np.maximum(np.abs(studs[:, 0, :2] - post) - 0.2, 0), axis=1)
        assert 0.3 * 0.2 <= away.min() <= 0.5 * 0.21  # EN 1992-1-1 9.4.3(4)
        assert away.max() >= bars.layout.distances[-1] - 0.005


@pytest.mark.parametrize("code", ["eurocode", "aci", "csa"])
def test_a_balcony_laps_into_the_floor_that_holds_it(code):
    model = box(shells.storeys(), size=(4, 3), **BEARING)
    model.slab("Balcony", corners(4.1, 0.2, 5.5, 2.8), 3.0, 0.16, **BEARING)
    audit = Audit(model.file(), plates.settings(code)).sound()
    assert audit.design("Balcony").status == "pass"
    relied_on(audit, "Balcony")
    top = [each for each in audit.bars("top", host="Balcony") if each.of.direction == "x"]
    assert all(line[:, 0].min() <= 4.1 - each.of.lap + 1e-6 for each in top for line in audit.lines([each]))


def test_a_balcony_whose_top_bars_pass_above_its_support_is_reported():
    model = shells.storeys()
    model.wall("Wall", (0, 0), (0, 3), 0, TOP - 0.06, 0.3, **BEARING)
    model.slab("Balcony", corners(0.15, 0, 2.15, 3), TOP, 0.2, **BEARING)
    audit = Audit(model.file(), plates.settings("eurocode", live=5.0))
    assert audit.design("Balcony").status == "pass"
    designs, reinforcement = reinforce(audit.site)
    design = designs[audit.ids["Balcony"]]
    assert (design.status, design.governing.name) == ("fail", "anchorage as placed")
    assert "cannot be anchored" in design.reason
    assert any(each.kind == "bars_not_placed" for each in reinforcement.findings)


def test_a_thinner_slab_s_top_bars_carry_the_moment_across_a_step():
    model = shells.storeys()
    model.slab("Thick", corners(-0.1, 0, 4.4, 2), TOP, 0.26, **BEARING)
    model.slab("Thin", corners(4.4, 0, 8.6, 2), TOP - 0.06, 0.2, **BEARING)
    plates.add_walls(model, [[(x, 0), (x, 2)] for x in (0, 4.25, 8.5)], 0.26, "Brick masonry")
    audit = Audit(model.file(), plates.settings("eurocode", live=5.0)).sound()
    top = [each for each in audit.bars("top", host="Thin") if each.of.direction == "x"]
    assert len(audit.crossing(top, (4.4 - top[0].of.anchorage) * X, X)) >= 2 / top[0].of.spacing


def test_a_skew_slab_on_a_turned_site_in_feet_has_few_marks():
    model = ModelBuilder(unit="ft", rotation=25.0)
    model.storey("Ground", 0)
    ring = [(0, 0), (7, 0), (4.3, 5), (0, 5)]
    model.slab("Slab", ring, TOP, 0.2, **BEARING)
    plates.add_walls(model, list(zip(ring, ring[1:] + ring, strict=False)), 0.2, "Brick masonry")
    audit = Audit(model.file(), plates.settings("aci")).sound()
    assert audit.marks < sum(each.count for each in audit.placed.bars) / 3


def test_a_thin_wall_that_cannot_anchor_a_fixed_edge_is_reported():
    model = shells.storeys()
    model.slab("Slab", corners(-0.06, -0.06, 5.06, 5.06), TOP, 0.2, **BEARING)
    ring = corners(0, 0, 5, 5)
    for index, ends in enumerate(zip(ring, ring[1:] + ring, strict=False)):
        model.wall(f"Wall {index}", *ends, 0, TOP - 0.2, 0.12, **BEARING)
    audit = Audit(model.file(), plates.settings("aci", live=20.0))
    assert "cannot be anchored" in audit.placed.shortfalls[audit.ids["Slab"]]  # ACI 318 25.4.3.1 asks 150 mm


def test_bars_follow_a_step_in_the_top():
    model = walls_round(plates.with_slab(corners(-0.1, -0.1, 5.1, 4.1), 0.26), 5, 4, 0.26, "Brick masonry")
    audit = carved(model, block(-0.1, -0.1, 5.1, 4.1, 0.26) - block(3, -1, 6, 5, 0.06, -1)).sound()
    for x, top in ((1.5, TOP), (4.2, TOP - 0.06)):
        found = audit.crossing(audit.bars("top"), x * X, X)
        assert (found[:, 2] > top - 0.05).sum() >= 4.2 / 0.3


def test_a_groove_that_cuts_working_bars_is_reported():
    model = walls_round(plates.with_slab(corners(-0.1, -0.1, 5.1, 4.1), 0.2), 5, 4, 0.2, "Brick masonry")
    audit = carved(model, block(-0.1, -0.1, 5.1, 4.1, 0.2) - block(2.45, 0.6, 2.5, 3.4, 1, 0.16), live=5.0)
    assert "no room" in audit.placed.shortfalls[audit.ids["Slab"]]
    assert audit.cover_lacking() < SEAM


def test_each_rib_has_its_bars_and_links():
    outline, starts = (-0.1, 0, 5.1, 4 * PITCH + RIB), RIB + PITCH * np.arange(4)
    walls = [[(x, 0), (x, outline[3])] for x in (0, 5)]
    model = plates.add_walls(plates.with_slab(corners(*outline), HEIGHT), walls, HEIGHT, "Brick masonry")
    audit = carved(
        model, hollowed(outline, [(0.3, y, 4.7, y + PITCH - RIB) for y in starts]), live=12.0
    ).sound()
    design, centres = audit.design("Slab"), RIB / 2 + PITCH * np.arange(5)
    found = audit.crossing(audit.bars("bottom"), 2.5 * X, X)
    for centre in centres:
        steel = found[np.abs(found[:, 1] - centre) < RIB / 2, 3].sum()
        assert steel / PITCH * 1e6 >= design.provided["bottom_mm2_per_m"][0] - 0.5
    links = np.array([line.mean(axis=0) for line in audit.lines(audit.bars("link"))])
    assert {int(each) for each in links[:, 1] // PITCH} == set(range(5))
    across = audit.crossing([each for each in audit.bars("top") if each.of.zone == "topping"], 1.4 * Y, Y)
    assert across[:, 2] == approx(TOP - TOPPING / 2, abs=0.005)


def test_a_thin_topping_over_void_formers_has_its_cover_from_above():
    outline, depth = (-0.1, 0, 3.1, 4 * PITCH + RIB), HEIGHT - 0.05
    walls = [[(x, 0), (x, outline[3])] for x in (0, 3)]
    model = plates.add_walls(plates.with_slab(corners(*outline), HEIGHT), walls, HEIGHT, "Brick masonry")
    for y in RIB + PITCH * np.arange(4):
        former = corners(0.3, y, 2.7, y + PITCH - RIB)
        model.slab(
            f"Void former {y}", former, TOP - 0.05, depth, material="EPS", ifc_class="IfcBuildingElementProxy"
        )
    audit = Audit(model.file(), plates.settings("eurocode")).sound()
    mesh = [each for each in audit.bars("top") if each.of.zone == "topping"]
    lowest = min(line[:, 2].min() for line in audit.lines(mesh))
    assert lowest - (TOP - 0.05) >= mesh[0].of.effective_depth - 1e-6
    assert "must stay in" in audit.placed.remarks[audit.ids["Slab"]]


@pytest.mark.parametrize("cast_in", [True, False], ids=["one solid", "a slab of its own"])
def test_a_drop_panel_has_a_mesh_and_the_slabs_bars_run_through_it(cast_in):
    outline, drop = (-0.1, -0.1, 7.1, 7.1), (2.5, 2.5, 4.5, 4.5)
    model = walls_round(plates.with_slab(corners(*outline), 0.2), 7, 7, 0.2, "Brick masonry")
    plates.add_columns(model, [(3.5, 3.5)], 0.32)
    if cast_in:
        audit = carved(model, block(*outline, 0.2) + block(*drop, 0.32))
    else:
        model.slab("Drop", corners(*drop), TOP - 0.2, 0.12, **BEARING)
        audit = Audit(model.file(), plates.settings("eurocode"))
    found = audit.sound().crossing(audit.bars("bottom"), 3.5 * X, X)
    levels = TOP - found[np.abs(found[:, 1] - 3.5) < 1, 2]
    assert (levels > 0.27).sum() >= 6 and ((levels > 0.15) & (levels < 0.175)).sum() >= 6


def test_the_bars_of_a_pitched_roof_lap_over_its_ridge():
    audit = Audit(shells.folded([(-3, 0), (0, 1.5), (3, 0)], 0.2, 3.0), plates.settings("eurocode")).sound()
    for role, x in product(("top", "bottom"), (-0.3, 0.3)):
        over = [
            line
            for line in audit.lines(audit.bars(role))
            if (line[:, 0] / x).min() < -5 and (line[:, 0] / x).max() > 1
        ]
        assert len(over) >= 3.0 / 0.3


def test_the_bars_of_a_vault_follow_its_curve():
    audit = Audit(shells.vault(radius=4.0, length=2.0), plates.settings("eurocode", live=1.0)).sound()
    centre = TOP - 4.0 * np.cos(np.radians(50))
    for (role, radius), x in product((("top", 4.04), ("bottom", 3.96)), np.linspace(-2.6, 2.6, 9)):
        found = audit.crossing(audit.bars(role), (x + 1e-3) * X, X)
        assert len(found) >= 2.0 / 0.3
        assert np.hypot(found[:, 0], found[:, 2] - centre) == approx(radius, abs=0.012)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.floats(0.3, 30), st.sampled_from([0.075, 0.15, 0.3]), st.floats(0.03, 0.07))
def test_a_mesh_has_a_bar_for_each_spacing_and_keeps_from_the_edges(width, spacing, edge):
    offsets = mesh.grid(0.0, width, spacing, edge)
    assert len(offsets) * spacing >= width - 1e-6
    assert np.diff(offsets).max(initial=0) <= spacing + 1e-9
    assert edge - 1e-9 <= offsets[0] <= max(edge, spacing / 2) + 1e-9
