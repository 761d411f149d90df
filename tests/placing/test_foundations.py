"""The bars of foundations, from IFC solids: their cover, their steel across each section, and their ends."""

import numpy as np
import pytest
from pytest import approx

from samples.builder import ModelBuilder
from tests.placing.upright import Detailed, crossing
from tests.structure.frames import frame, rectangle

X, Y, Z = range(3)


@pytest.fixture(scope="module")
def mixed():
    """A pier on a pad, a sloping pad, a cap, a thin pad, and two pads that a strap joins; all turned."""
    model = frame(ModelBuilder(rotation=20), xs=(0, 6, 12))
    model.footing("Pier", 0, 0, 0, 0.6, 0.6, 0.9)
    model.footing("Pad", 0, 0, -0.9, 1.6, 1.6, 0.4)
    side = [(5, -0.6), (7, -0.6), (7, -0.3), (6.3, 0), (5.7, 0), (5, -0.3)]
    model.prism("Sloping", "IfcFooting", [(x, -1, z) for x, z in side], (0, 2, 0))
    model.footing("Cap", 6, 5, 0, 1.8, 0.8, 0.8)
    for x in (5.5, 6.5):
        model.column(f"Pile {x}", x, 5, -9, -0.8, 0.3, 0.3, ifc_class="IfcPile")
    model.footing("Thin", 0, 5, 0, 2.0, 1.4, 0.3)
    for y in (0, 5):
        model.footing(f"End {y}", 12, y, 0, 1.6, 1.6, 0.8)
    model.footing("Strap", 12, 2.5, 0, 0.4, 3.4, 0.5)
    return Detailed(model, 20, soil={"pile_capacity_kN": 500})


@pytest.fixture(scope="module")
def raft():
    """With a pit in it, a foundation wall round a corner, and a slab on the ground beside it."""
    model = frame(xs=(0, 6), ys=(0, 6))
    model.slab(
        "Raft",
        rectangle(-0.7, -0.7, 6.7, 6.7),
        0,
        0.3,
        [rectangle(2.5, 2.5, 3.5, 3.7)],
        ifc_class="IfcFooting",
    )
    model.slab("Floor", [(8, 0), (12, 0), (12, 2), (10, 5), (8, 5)], 0, 0.15)
    corner = [(14, 0), (17, 0), (17, 0.3), (14.3, 0.3), (14.3, 3), (14, 3)]
    model.prism("Stem", "IfcFooting", [(x, y, -0.8) for x, y in corner], (0, 0, 0.8))
    model.footing("Base", 15.5, 1.5, -0.8, 3.8, 3.8, 0.3)
    model.wall("Wall", (14, 0.15), (17, 0.15), 0, 2, 0.105, load_bearing=True, material="Concrete")
    return Detailed(model, code="aci", loads={"finishes_kPa": 12})


def along(built, name, role, direction):
    return [each for each in built.of(name, role) if each[0].direction == direction]


@pytest.mark.parametrize("name", ["mixed", "raft"])
def test_every_set_but_the_columns_dowels_is_placed_with_its_cover(name, request):
    built = request.getfixturevalue(name)
    built.assert_covered()
    assert not built.shortfalls
    placed = {(bars.host, bars.of) for bars in built.bars}
    for key in (key for key, part in built.site.parts.items() if part.founding):
        assert {(key, each) for each in built.site.designs[key].bars if "dowels" not in each.zone} <= placed


def test_a_pad_has_the_number_of_bars_checked_at_their_depth(mixed):
    for bars in mixed.sets("Thin", "bottom"):
        axis = "xy".index(bars.direction)
        found = crossing(along(mixed, "Thin", "bottom", bars.direction), axis, (0.2, 5.2)[axis])
        assert len(found) == bars.count
        assert -found[:, 3] == approx(bars.effective_depth)
        assert np.diff(np.sort(found[:, 2 - axis])) == approx(bars.spacing)


def test_a_cap_s_ties_turn_up_beyond_its_piles(mixed):
    cover = mixed.designs["Cap"].cover
    for of, corners in along(mixed, "Cap", "bottom", "x"):
        assert np.sort(corners[1:3, X]) == approx(
            6 + np.array([-1, 1]) * (0.9 - cover - of.diameter / 2), abs=0.005
        )
        assert corners[[0, 3], Z] == approx(-cover, abs=0.005)


def test_a_strap_s_bars_lap_into_both_pads_and_lie_within_its_links(mixed):
    (links,) = mixed.sets("Strap", "link")
    for role in ("top", "bottom"):
        bars = along(mixed, "Strap", role, "y")
        of = bars[0][0]
        for face in (0.8, 4.2):
            found = crossing(bars, Y, face, past=1)
            assert found[:, 0].sum() >= 0.4 * of.bar_area / of.spacing
        inner = np.array([0.2, 0.25]) - mixed.designs["Strap"].cover - links.diameter - of.diameter / 2
        assert (np.abs(found[:, [1, 3]] - (12, -0.25)) <= inner + 1e-6).all()
    legs = crossing(mixed.of("Strap", "link"), Z, -0.3)
    assert len(legs) >= links.legs * 3.4 / links.spacing


def test_a_pier_s_bars_stand_on_the_mat_of_its_pad(mixed):
    (main,) = mixed.sets("Pier", "longitudinal")
    feet = [corners[:2] for _, corners in mixed.of("Pier", "longitudinal")]
    assert len(feet) == main.count and mixed.of("Pier", "link")
    assert np.array(feet)[..., Z] == approx(-1.3 + mixed.designs["Pad"].cover + 0.03, abs=0.015)


def test_a_raft_s_extra_bars_lie_between_those_of_its_mesh(raft):
    extra = [
        each for role in ("top", "bottom") for each in raft.sets("Raft", role) if each.zone == "extra bars"
    ]
    assert extra
    for bars in extra:
        axis, box = "xy".index(bars.direction), np.reshape(bars.region, (2, 2)) + 3
        layer = along(raft, "Raft", bars.role, bars.direction)
        station = box[:, axis].mean()
        found = crossing([each for each in layer if each[0] is bars], axis, station)
        assert len(found) >= np.ptp(box[:, 1 - axis]) / bars.spacing - 0.01
        base = crossing([each for each in layer if each[0].zone == "base mesh"], axis, station)
        assert np.abs(found[:, None, 2 - axis] - base[:, 2 - axis]).min() > bars.diameter


def test_a_raft_keeps_its_steel_beside_its_pit(raft):
    base = raft.sets("Raft", "top")[0]
    axis = "xy".index(base.direction)
    found = crossing([each for each in raft.of("Raft", "top") if each[0] is base], axis, 3.0, past=1)
    assert len(found) >= (7.4 - (1.2, 1.0)[axis]) / base.spacing


def test_a_slab_on_the_ground_shares_marks_along_its_skew_edge(raft):
    bars = along(raft, "Floor", "top", "x")
    lengths = np.array([np.ptp(corners[:, X]) for _, corners in bars])
    assert len(bars) >= 5 / bars[0][0].spacing
    assert (lengths / 0.05)[lengths < 3.8] == approx(np.rint(lengths / 0.05)[lengths < 3.8])


def test_a_foundation_wall_has_both_legs_and_laps_into_its_wall(raft):
    (mesh,), (upper,) = raft.sets("Stem", "vertical"), raft.sets("Wall", "vertical")
    assert len(crossing(raft.of("Stem", "vertical"), Z, -0.4)) >= 2 * 5.7 / mesh.spacing
    lapping = raft.of("Stem", "vertical") + raft.of(None, "vertical", purpose="starter")
    assert crossing(lapping, Z, upper.lap - 0.01)[:, 0].sum() >= 3 * upper.bar_area / upper.spacing
    assert upper.legs == 1
