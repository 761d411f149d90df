"""Small buildings, and their pages read back."""

import json
import zlib
from base64 import b64decode
from functools import cache
from pathlib import Path
from unittest import mock

import lxml.html

import bimstruct
from bimstruct import pipeline
from bimstruct.report import bare_report, with_drawings
from samples.builder import ModelBuilder
from tests.structure.frames import i_section, rectangle

SAMPLES = Path(__file__).parents[2] / "samples"
MARKUP = '</script><img src=x onerror="document.title=1"><b>{{7*7}}</b>'
BEAM, TITLE = f"Beam {MARKUP}", '"; } </style><script>document.title=1</script> Träger'
SETTINGS = {
    "project": {"name": TITLE, "checked_by": "<i>CD</i>"},
    "loads": {"live_kPa": 3.0, "roof_live_kPa": 1.0, "finishes_kPa": 1.5},
    "materials": {"concrete_kN_m3": 25},
    "cost": {"rates": str(SAMPLES / "rates.csv"), "contingency_percent": 10},
}


def yard():
    """A portal, a slab on a concrete and a brick wall, a steel beam that fails and a timber post."""
    builder = ModelBuilder()
    builder.storey(f"Ground {MARKUP}", 0)
    builder.column("Left", 0, 0, 0, 3, 0.4, 0.4)
    builder.column("Right", 6, 0, 0, 3, 0.4, 0.4)
    builder.beam(BEAM, (0.2, 0, 2.75), (5.8, 0, 2.75), 0.3, 0.5)
    builder.wall("Concrete wall", (0, 4), (3, 4), 0, 2.8, 0.2, load_bearing=True)
    builder.wall("Brick wall", (0, 7), (3, 7), 0, 2.8, 0.24, load_bearing=True, material="Brick")
    builder.slab("Roof", rectangle(0, 3.9, 3, 7.12), 3.0, 0.2)
    for name, y in (("Pier 1", 0.0), ("Pier 2", 9.0)):
        builder.column(name, 9, y, 0, 1.5, 0.4, 0.4)
    section = [(9 + y, 0.0, 1.515 + z) for y, z in i_section(0.03, 0.2, 0.006, 0.006)]
    builder.prism("Joist", "IfcBeam", section, (0, 9, 0), material="Steel S235")
    builder.column("Post", 5, 9, 0, 2, 0.2, 0.2, material="Timber", load_bearing=True)
    return builder


@cache
def dossier():
    found = []
    with mock.patch.object(pipeline, "makers", lambda dossier, *_, **__: found.append(dossier) or {}):
        bimstruct.design(yard().file(), SETTINGS)
    return found[0]


def report_of(dossier, sheets=()):
    return with_drawings(bare_report(dossier, bool(sheets)), sheets)


def entry(name):
    return next(each for each in dossier().data["elements"] if each["name"] == name)


class Read:
    def __init__(self, content):
        self.root = lxml.html.fromstring(content.decode())
        self.data = json.loads(zlib.decompress(b64decode(self.root.get_element_by_id("packed-data").text)))
        self.members = {member["name"]: member for member in self.data["members"]}

    def text(self, key):
        return " ".join(" ".join(self.root.get_element_by_id(key).itertext()).split())

    def check(self, member, name):
        return next(check for check in self.members[member]["checks"] if check["name"] == name)

    def steps(self, check):
        rows = (self.data["steps"][place] for place in check["steps"])
        return {self.data["forms"][form][0]: values for form, *values in rows}

    def captions(self, member):
        """Those of its group."""
        return [caption for _, caption, _ in self.data["members"][self.members[member]["leader"]]["figures"]]
