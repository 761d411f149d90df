"""The bars of flights and landings."""

import numpy as np
import pytest

from tests.design.staircases import COSINE, GOING, RISER, WIDTH, Drawing, dog_leg, straight
from tests.placing.slab_audit import X, staircase

WAIST = 0.18


def over_soffit(points):
    """Square to the flight of `straight`."""
    return (points[..., 2] - 3.0 - points[..., 0] / 2) * COSINE + WAIST


@pytest.fixture(scope="module", params=["eurocode", "aci"])
def kinked(request):
    return staircase(straight(landing=1.2), request.param).sound()


def main_bars(audit, role, zone):
    return [each for each in audit.bars(role) if each.of.zone == f"{zone}, main bars"]


def test_main_bars_lie_at_the_depth_that_was_checked(kinked):
    for role in ("bottom", "top"):
        groups = main_bars(kinked, role, "flight 1")
        found, bars = kinked.crossing(groups, 1.5 * X, X), groups[0].of
        assert len(found) >= WIDTH / bars.spacing
        depths = over_soffit(found) if role == "top" else WAIST - over_soffit(found)
        assert depths == pytest.approx(bars.effective_depth, abs=1e-3)


def test_bottom_bars_cross_at_the_inside_corner_and_are_anchored_beyond_it(kinked):
    kink = 3.0 + (WAIST / COSINE - WAIST) * 2
    flight, landing = (main_bars(kinked, "bottom", zone) for zone in ("flight 1", "landing 1"))
    for line in kinked.lines(flight):
        assert line[-1, 2] > 4.5 - WAIST / 2
        assert line[-1, 0] - kink >= flight[0].of.anchorage
    for line in kinked.lines(landing):
        assert over_soffit(line[0]) > WAIST / 2
        assert kink - line[0, 0] >= landing[0].of.anchorage


def test_a_flight_is_anchored_in_its_floor(kinked):
    for role in ("bottom", "top"):
        groups = main_bars(kinked, role, "flight 1")
        assert all(line[:, 0].min() < -0.8 * groups[0].of.anchorage for line in kinked.lines(groups))
    assert not kinked.placed.remarks


def test_cross_bars_run_all_the_way_up(kinked):
    groups = [each for each in kinked.bars("bottom") if each.of.zone == "flight 1, cross bars"]
    along = np.sort([line[0, 0] for line in kinked.lines(groups)]) / COSINE
    assert np.diff(along).max() <= groups[0].of.spacing + 1e-6
    assert np.ptp(along) >= 3.0 / COSINE - groups[0].of.spacing


@pytest.mark.parametrize(("walls", "turn"), [("back", {"angle": 33.0}), ("sides", {"mirrored": True})])
def test_every_set_of_a_dog_leg_is_placed(walls, turn):
    audit = staircase(dog_leg(walls, **turn)).sound()
    for name in ("Up", "On", "Landing"):
        for bars in audit.design(name).bars:
            placed = sum(each.count * each.length for each in audit.placed.bars if each.of is bars)
            assert placed >= 0.9 * bars.count * bars.length


def test_top_bars_pass_under_the_least_throat_of_a_waist_that_tapers():
    drawing = Drawing()
    drawing.floor("Lower", (-2, 0), 3.0)
    drawing.floor("Upper", (3.1, 5), 4.5)
    steps = [(GOING * (k + up), 0, 3 + RISER * (k + 1)) for k in range(10) for up in (0, 1)]
    drawing.prism("Flight", "IfcStairFlight", [(0, 0, 2.83), *steps, (3, 0, 4.28)], (0, WIDTH, 0))
    audit = staircase(drawing).sound()
    (top,) = {each.of for each in main_bars(audit, "top", "flight 1")}
    found = audit.crossing(main_bars(audit, "top", "flight 1"), 1.5 * X, X)
    assert (
        (found[:, 2] - (2.83 + 4.28) / 2) * np.cos(np.arctan(1.45 / 3)) > top.effective_depth - 1e-4
    ).all()
    assert "do not enter a support" in audit.placed.remarks[audit.ids["Flight"]]  # it is 100 mm away
