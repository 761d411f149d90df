"""What repeats is worked out once, and must come out as if it had been worked out by itself."""

import numpy as np
import shapely
from pytest import approx

from analysis.load_path.contacts import contacts_of
from analysis.load_path.pieces import pieces_of
from analysis.repeats import once
from analysis.roles.understand import understand
from analysis.roles.weigh import weighed
from bimstruct.settings import load_settings, resolve
from ifc_io.read import read
from tests.structure.frames import frame


def test_only_arguments_that_differ_by_more_than_round_off_are_worked_on_again():
    calls = []
    counted = once(lambda *given, **named: calls.append(given) or len(calls))
    square, near = shapely.box(0, 0, 1, 1), np.array([0.1 + 0.2, -1e-17])
    assert counted([np.array([0.3, 0.0])], square) == counted([near], shapely.box(0, 0, 1, 1)) == 1
    assert counted([near + 1e-9], square) == 2
    assert counted([near[:, None]], square) == 3
    assert counted([near], shapely.box(0, 0, 1, 2)) == 4
    assert counted([near], square, flag=True) == 5


def _measured(elements, options):
    parts = weighed(understand(elements, options))
    joints = contacts_of(pieces_of(parts))
    places = [np.hstack([joint.on_carried, joint.on_carrier]).ravel() for joint in joints]
    places += [piece.corners.mean(axis=0) for piece in pieces_of(parts)]
    places += [
        np.r_[part.body.box.centre, part.body.solid.bounding_box(), part.volume, part.net.centroid]
        for part in parts
    ]
    return parts, [(joint.carried, joint.carrier, joint.gap) for joint in joints], np.concatenate(places)


def test_copies_have_the_shapes_and_joints_that_they_would_have_by_themselves(monkeypatch):
    builder = frame(xs=(0, 6, 12), storeys=2, joints="centres", without=["X00 2"])
    builder.beam("Moved", (0.03, 0, 5.75), (6.03, 0, 5.75), 0.3, 0.5)
    builder.beam("Doubled", (9, 5, 5.75), (15, 5, 5.75), 0.3, 0.5)
    elements, options = (
        read([builder.file()]).building.elements,
        resolve(load_settings(None, None), False).options,
    )
    parts, pairs, places = _measured(elements, options)
    assert len({part.body.original for part in parts}) < len(parts) / 3
    monkeypatch.setattr("analysis.geometry.body.key_of", lambda _: object())
    alone, own_pairs, own_places = _measured(elements, options)
    assert len({part.body.original for part in alone}) == len(parts)
    assert pairs == own_pairs
    assert places == approx(own_places, abs=1e-9)
