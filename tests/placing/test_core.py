"""Bent bars, their marks and laps, and the concrete that holds them."""

from math import pi
from types import SimpleNamespace

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from manifold3d import Manifold
from pytest import approx
from scipy.spatial.transform import Rotation

from analysis.geometry.mesh import to_arrays
from design.placing.bars import Bars
from design.placing.building import marked
from design.placing.concrete import Concrete
from design.placing.laps import within_stock
from design.placing.shapes import own_axes
from design.results import BarSet

SET = BarSet("bottom", "16", 0.016, 201e-6, 1, 1.0, "Ø16", "", lap=0.8)
X, Y, Z = np.eye(3)


def bar(*corners, radius=0.04):
    return Bars("host", SET, np.array(corners, float), radius=radius)


def part(solid):
    vertices, faces = to_arrays(solid)
    bounds = np.array([vertices.min(axis=0), vertices.max(axis=0)])
    return SimpleNamespace(body=SimpleNamespace(solid=solid, vertices=vertices, faces=faces, bounds=bounds))


def test_a_bent_bar_has_the_length_that_bs_8666_gives_shape_11():
    (shape,) = marked([bar((0, 0, 0.3), (0, 0, 0), (2, 0, 0))])[1]
    assert shape.code == "11"
    assert shape.dimensions == approx((0.308, 2.008))
    assert shape.bar.length == approx(0.308 + 2.008 - 0.43 * 0.032 - 1.215 * 0.016, abs=1e-4)


def test_a_hoop_is_as_long_as_its_circle():
    square = [(0, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0), (-1, -1, 0), (1, -1, 0), (1, 0, 0)]
    (shape,) = marked([bar(*square, radius=1.0)])[1]
    assert (shape.code, shape.bar.length) == ("75", approx(2.5 * pi))


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.tuples(*[st.floats(-3, 3)] * 3), st.booleans())
def test_equal_bars_share_a_mark_however_they_lie(turn, backwards):
    one = bar((0, 0, 0.3), (0, 0, 0), (2, 0, 0), (2, 0.45, 0))
    other = bar(*(Rotation.from_rotvec(turn).apply(one.corners) + 7)[:: -1 if backwards else 1])
    cages, shapes = marked([one, other])
    assert len(shapes) == 1
    for shape, bars in cages["host"]:
        assert shape.bar.corners @ own_axes(bars.corners) + bars.corners[0] == approx(bars.corners)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.floats(1, 60))
def test_a_long_bar_is_lapped_within_the_stock_length(length):
    whole = bar((0, 0, 0.3), (0, 0, 0), (length, 0, 0), (length, 0, 0.3))
    cut = within_stock(whole)
    assert max(each.length for each in cut) <= 12 + 1e-6
    assert sum(each.length for each in cut) == approx(whole.length + 0.8 * (len(cut) - 1))


def test_a_run_keeps_its_cover_round_an_opening_and_goes_on_into_a_neighbour():
    slab = Manifold.cube((6, 4, 0.2)) - Manifold.cube((1, 1, 1)).translate((2, 1, -0.5))
    concrete = Concrete([part(slab), part(Manifold.cube((0.3, 4, 0.5)).translate((6, 0, -0.3)))])
    points = np.array([(1, 0.5, 0.04), (1, 0.98, 0.04), (1, 0.5, 0.02)])
    runs = concrete.runs(points, X, Z, 0.04, 0.03)
    assert runs.line.tolist() == [0, 1, 1, 2]
    assert runs.start + 1 == approx([0.03, 0.03, 3.03, 6.03])
    assert runs.end + 1 == approx([6.27, 1.97, 6.27, 6.27])
    assert concrete.holds(points, points + 3 * X, Z, 0.04).tolist() == [True, False, False]


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.floats(-0.03, 0.03), st.floats(0.5, 3))
def test_a_run_stops_its_cover_short_of_the_tip_of_a_notch(aside, depth):
    notch = Manifold.hull_points(
        [(x, y, z) for x, y in ((3, 2), (3 + depth, 1), (3 + depth, 3)) for z in (-1, 1)]
    )
    concrete = Concrete([part(Manifold.cube((3 + depth, 4, 0.2)) - notch)])
    runs = concrete.runs(np.array([(0, 2 + aside, 0.1)]), X, Z, 0.04, 0.03)
    assert runs.end[0] == approx(3 - 0.03, abs=0.004)
