"""What is joined to what. Expected loads come from statics."""

import numpy as np
import pytest
from pytest import approx

from samples.builder import ModelBuilder
from tests.structure.frames import Run, box, checked, frame, override, portal, rectangle

PINNED = ["pinned", "pinned"]


@pytest.mark.parametrize("gap", [0.0, 0.005, 0.12])
def test_a_beam_between_faces_spans_between_centres(gap):
    run = Run(portal(gap), override=[override("Beam", ends=PINNED, dead_kN_m=10, live_kN_m=5)], code="aci")
    assert run.supports("Beam") == {"Left", "Right"}
    assert bool(run.findings("gap_closed")) == (gap > 0)
    # The load lies on the drawn length; the hinges are at the columns' centres, 6 m apart.
    length, load = 5.6 - gap, 1.2 * (10 + 0.15 * 25) + 1.6 * 5
    left = load * length * (5.8 - length / 2) / 6
    assert run["Beam"]["forces"]["My_kNm"][1] == approx(left * 0.2 + left**2 / load / 2, rel=0.005)
    assert run["Beam"]["status"] == ("pass" if gap < 0.05 else "not_designed")  # bars cross only 50 mm of air
    assert ("gap of 120 mm" in (run["Beam"].get("reason") or "")) == (gap > 0.05)


def test_a_wide_gap_is_reported_and_nothing_near_it_passes():
    run = Run(portal(0.3))
    assert run.supports("Beam") == {"Left"}
    assert run.named("gap_too_wide") == {"Beam", "Right"}
    assert "300 mm" in run.findings("gap_too_wide")[0]["message"]
    assert "pass" not in {element["status"] for element in run.data["elements"]}
    assert checked(portal(0.3)).result.exit_code == 1


def test_a_floating_beam_is_set_aside_with_its_weight():
    builder = frame()
    builder.beam("Adrift", (12, 0, 5), (16, 0, 5), 0.3, 0.5)
    run = Run(builder)
    assert run.named("no_path_to_ground") == {"Adrift"}
    assert (run["Adrift"]["status"], run["Adrift"]["grounded"]) == ("not_designed", False)
    assert run.data["weight"]["set_aside_kN"] == approx(4 * 0.15 * 25)
    assert run["Slab 1"]["status"] == run["C00 1"]["status"] == "pass"


def test_what_a_floating_slab_would_load_does_not_pass():
    builder = frame()
    builder.slab("Hovering", rectangle(0, 0, 6, 5), 6.0, 0.2)
    run = Run(builder)
    assert run.named("no_path_to_ground") == {"Hovering"}
    assert run["C00 1"]["status"] == "not_designed"


def test_a_missing_column_is_not_replaced_by_a_support():
    run = Run(frame(xs=(0, 6, 12), storeys=2, without=["C10 1"]))
    assert "ground" not in run.supports("C10 2")
    feet = [name for name in run.elements if name.startswith("C") and name.endswith(" 1")]
    assert sum(map(run.axial, feet)) == approx(run.applied("dead"), rel=1e-3)
    assert any("C10 2" in run.named(kind) for kind in ("column_on_beam", "column_on_slab", "unsupported"))


def test_a_transfer_beam_takes_its_column_by_the_lever_rule():
    builder = portal()
    builder.column("Planted", 2, 0, 3, 6, 0.3, 0.3)
    for run in (checked(builder), Run(builder, override=[override("Beam", ends=PINNED)])):
        assert run.named("column_on_beam") == {"Planted", "Beam"}
        assert run.axial("Left") - run.axial("Right") == approx(0.09 * 3 * 25 / 3, rel=0.01)


def test_a_beam_lying_on_others_is_carried_by_them():
    builder = frame(without=["Slab 1"])
    builder.beam("Joist", (2, -0.15, 2.95), (2, 5.15, 2.95), 0.2, 0.3)
    assert Run(builder).supports("Joist") == {"X00 1", "X01 1"}


@pytest.mark.parametrize("ends", [(0.2, 2.2), (2.2, 0.2), (-2.2, -0.2)])
def test_a_cantilever_has_top_steel_whichever_way_it_is_drawn(ends):
    builder = ModelBuilder()
    builder.column("Post", 0, 0, 0, 3, 0.4, 0.4)
    builder.beam("Arm", (ends[0], 0, 2.75), (ends[1], 0, 2.75), 0.3, 0.5)
    arm = Run(builder, override=[override("Arm", dead_kN_m=36.25)], code="aci")["Arm"]
    assert arm["forces"]["My_kNm"][0] == approx(-1.4 * 40 * 2**2 / 2, rel=0.005)
    root = 0 if min(ends) > 0 else 2
    assert arm["reinforcement"]["top_mm2"][root] > 112e6 / (0.9 * 500 * 450)


def test_a_slab_on_two_unlike_walls_gives_each_half():
    builder = ModelBuilder()
    builder.wall("Plain", (0, 0), (7, 0), 0, 2.8, 0.2, material="Brick")
    builder.wall("Pierced", (0, 4), (7, 4), 0, 2.8, 0.2, [(3.05, 3.95, 0.9, 2.1)], material="Brick")
    builder.slab("Roof", rectangle(0, -0.1, 7, 4.1), 3, 0.2)
    for run in (Run(builder), checked(builder)):
        assert run.axial("Plain", "roof_live") == approx(7 * 4.2 / 2, rel=0.01)
        assert run.axial("Pierced", "roof_live") == approx(7 * 4.2 / 2, rel=0.01)


def test_a_slab_in_pieces_loads_its_columns_as_a_whole_one_does():
    whole, pieces = frame(xs=(0, 6, 12)), frame(xs=(0, 6, 12), without=["Slab 1"])
    for number, (a, b) in enumerate([(-0.2, 2.5), (2.5, 6), (6, 12.2)]):
        pieces.slab(f"Piece {number}", rectangle(a, -0.2, b, 5.2), 3, 0.2)
    whole, pieces = Run(whole), Run(pieces)
    for name in ("C00 1", "C10 1", "C21 1"):
        assert pieces.axial(name) == approx(whole.axial(name), rel=0.01)


def test_a_column_off_the_one_below_hands_on_its_load():
    builder = frame(storeys=2, without=["C00 2"])
    builder.column("C00 2", 0.07, 0.05, 3, 5.8, 0.4, 0.4)
    run = Run(builder)
    assert run.supports("C00 2") == {"C00 1"}
    assert run.axial("C00 1") == approx(run.applied("dead") / 4, rel=0.02)


def test_a_pinned_portal_is_named_as_a_mechanism_and_the_rest_is_designed():
    builder = frame(portal(), xs=(20, 26))
    run = Run(builder, override=[override(name, ends=PINNED) for name in ("Left", "Right")])
    assert run.named("mechanism") == {"Left", "Right", "Beam"}
    assert run["Beam"]["status"] == "not_designed"
    assert run["Slab 1"]["status"] == "pass"


def test_separate_buildings_each_stand_on_their_own_ground():
    builder = frame()
    for number, (x, y) in enumerate(rectangle(40, 0, 45, 5)):
        builder.column(f"Uphill {number}", x, y, 4, 6.8, 0.4, 0.4)
    builder.slab("Uphill roof", rectangle(39.8, -0.2, 45.2, 5.2), 7, 0.2)
    run = checked(builder)
    assert run.supports("Uphill 0") == run.supports("C00 1") == {"ground"}
    assert not run.errors()


def test_paving_beside_a_column_does_not_relieve_the_basement():
    def building(paved):
        builder = ModelBuilder()
        for level, top in enumerate((0, 3, 6)):
            builder.storey(f"Level {level}", top)
            for number, (x, y) in enumerate(rectangle(0, 0, 5, 5)):
                builder.column(f"C{number} {level}", x, y, top - 3, top, 0.4, 0.4)
            builder.slab(f"Slab {level}", rectangle(-0.2, -0.2, 5.2, 5.2), top, 0.25)
        if paved:
            builder.slab("Apron", rectangle(-3, -0.2, -0.2, 5.2), 0, 0.25)
        return Run(builder)

    assert building(True).axial("C0 0") >= 0.999 * building(False).axial("C0 0")


def test_a_pitched_roof_is_loaded_on_plan():
    builder = box(ModelBuilder())
    builder.wall("Ridge wall", (0, 5), (6, 5), 3, 5, 0.2)
    builder.prism("Pitch", "IfcSlab", [(0, 0, 3), (6, 0, 3), (6, 5, 5), (0, 5, 5)], (0, 0, 0.2))
    run = Run(builder)
    assert run["Pitch"]["weight_kN"] == approx(6 * 5 * 0.2 * 25, rel=0.01)
    assert run["Pitch"]["grounded"] and not run.errors()
    assert run.applied("roof_live") == approx(6 * 5, rel=0.1)


def test_a_curved_beam_reaches_both_columns():
    builder = ModelBuilder()
    builder.column("A", 4, 0, 0, 3, 0.4, 0.4)
    builder.column("B", 0, 4, 0, 3, 0.4, 0.4)
    angles = np.linspace(0, np.pi / 2, 13)
    ring = [(r * np.cos(a), r * np.sin(a), 3) for r, way in ((4.15, 1), (3.85, -1)) for a in angles[::way]]
    builder.prism("Bow", "IfcBeam", ring, (0, 0, 0.5))
    run = Run(builder)
    assert run.supports("Bow") == {"A", "B"}
    assert run.axial("A") == approx(0.16 * 3 * 25 + 2 * np.pi * 0.15 * 25 / 2, rel=0.01)
