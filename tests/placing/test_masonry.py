"""Bars in grouted masonry."""

import pytest
import shapely
from pytest import approx

from bimstruct.settings import load_settings
from bimstruct.stages import Steps, judge
from design.placing import masonry
from design.placing.site import Site
from ifc_io.read import read
from samples.builder import ModelBuilder


@pytest.fixture(scope="module")
def placed():
    builder = ModelBuilder()
    builder.wall(
        "Wall", (0, 0), (6, 0), 0, 3, 0.19, [(2, 3.5, 0, 2.1)], material="Concrete block", load_bearing=True
    )
    run = judge(
        read([builder.file()]), load_settings({"code": "csa", "wind": {"pressure_kPa": 0.4}}), Steps()
    )
    found = masonry.place(Site(run.study, run.designs, run.foundations, run.basis))
    assert not found.shortfalls
    origin = run.study.building.origin
    return [(bars.of, bars.corners + offset + origin) for bars in found.bars for offset in bars.offsets]


def test_the_bars_keep_their_cover_round_a_door(placed):
    face = shapely.box(0, 0, 6, 3).difference(shapely.box(2, 0, 3.5, 2.1)).buffer(-0.0399)
    assert all(face.contains(shapely.LineString(corners[:, ::2])) for _, corners in placed)


def test_each_pier_has_bars_at_its_ends_and_at_the_spacing_designed(placed):
    uprights = [
        (of, corners) for of, corners in placed if of.role == "vertical" and corners[:, 2].min() < 0.1
    ]
    places = sorted(corners[0, 0] for _, corners in uprights)
    for pier, ends in (
        ([x for x in places if x < 2], (0.1, 1.9)),
        ([x for x in places if x > 2], (3.6, 5.9)),
    ):
        assert (pier[0], pier[-1]) == approx(ends)
        assert (ends[1] - ends[0]) / (len(pier) - 1) <= uprights[0][0].spacing + 1e-6


def test_the_lintel_s_bars_reach_past_the_middle_of_their_seats(placed):
    lintel = [corners[:, 0] for of, corners in placed if of.role == "bottom"]
    assert lintel and all(ends.min() <= 1.9 and ends.max() >= 3.6 for ends in lintel)
