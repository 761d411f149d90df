import io
from dataclasses import replace
from unittest import mock

import ezdxf
import pytest

from bimstruct import pipeline
from bimstruct.drawings import sheets_of
from bimstruct.drawings.series import pages_of
from bimstruct.drawings.subject import Subject
from samples.builder import ModelBuilder
from tests.drawings.checks import NAME


def building():
    """Turned by 30 degrees. Bays of 6 and 4 m by 5 m, with one member of each kind and no footings."""
    model = ModelBuilder(rotation=30, origin=(100, 200, 10))
    model.storey("Ground", 0)
    model.storey(NAME, 3)
    for x in (0, 6, 10):
        for y in (0, 5):
            model.column(f"Column {x} {y}", x, y, 0, 2.8, 0.4, 0.4)
    for y in (0, 5):
        model.beam(f"Long {y}", (0.2, y, 2.55), (5.8, y, 2.55), 0.3, 0.5)
        model.beam(f"Short {y}", (6.2, y, 2.55), (9.8, y, 2.55), 0.3, 0.5)
    model.wall("Wall", (0, 0.2), (0, 4.8), 0, 2.8, 0.2, [(1.5, 2.5, 1.0, 2.0)])
    outline, hole = [(-0.2, -0.2), (10.2, -0.2), (10.2, 5.2), (-0.2, 5.2)], [(7, 2), (8, 2), (8, 3), (7, 3)]
    model.slab("Slab", outline, 3, 0.2, [hole])
    for x in (14, 18):
        model.steel(f"Post {x}", (x, 0, 0), (x, 0, 3), "W200x52")
    for x in (14, 22):
        model.column(f"Timber {x}", x, 5, 0, 2.8, 0.2, 0.2, material="Timber")
    model.steel("Brace", (14, 0, 0.2), (18, 0, 2.8), "HSS127x127x4.8", ifc_class="IfcMember")
    model.steel("Tie", (14, 0, 2.9), (18, 0, 2.9), "W200x36")
    model.beam("Slender", (13.9, 5, 2.875), (22.1, 5, 2.875), 0.2, 0.15)
    return model


@pytest.fixture(scope="session")
def dossier():
    found, settings = [], {"project": {"name": NAME, "client": "A client", "revision": "P2"}}
    with mock.patch.object(pipeline, "makers", lambda dossier, *_, **__: found.append(dossier) or {}):
        pipeline.design(building().file(), settings)
    return found[0]


@pytest.fixture(scope="session")
def in_feet(dossier):
    return replace(dossier, presentation=replace(dossier.presentation, units="us"))


@pytest.fixture(scope="session")
def pages(dossier):
    return pages_of(Subject(dossier))


@pytest.fixture(scope="session")
def sheets(dossier):
    return sheets_of(dossier)


@pytest.fixture(scope="session")
def documents(sheets):
    return {sheet.number: ezdxf.read(io.StringIO(sheet.dxf.decode())) for sheet in sheets}
