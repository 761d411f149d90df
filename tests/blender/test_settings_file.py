import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bimstruct.blender.extension import settings_file
from bimstruct.blender.extension.session import Refusal
from bimstruct.blender.extension.toml_text import edited
from bimstruct.settings import load_settings, starting_file
from ifc_io.read import read
from tests.structure.frames import portal

LIVE, CODE, WIND = ("loads", "live_kPa"), ("code",), ("wind", "speed_m_s")
AWKWARD = """\
# one
loads.finishes_kPa = 1   # two
soil = { bearing_kPa = 150 }  # three

[project]  # four
name = '''
[loads]
live_kPa = 9 # in a name
'''
client = "a \\" # b ] ="

["materials"]
  'concrete_MPa'=30# five

[[override]]
global_id = [
    "A",  # six
    "B",
]
role = "beam"

[[override]]  # seven
type = "IfcSlab"
live_kPa = 5"""


@pytest.mark.parametrize(
    ("before", "address", "value", "after"),
    [
        ("", LIVE, 2.5, "[loads]\nlive_kPa = 2.5\n"),
        ("[loads]\nlive_kPa  = 3  # why\n", LIVE, 2.5, "[loads]\nlive_kPa  = 2.5  # why\n"),
        ("[loads]\nlive_kPa = 3  # why\n", LIVE, None, "[loads]\n# why\n"),
        ("[loads]\r\n# [wind]\r\n", LIVE, 2.5, "[loads]\r\nlive_kPa = 2.5\r\n# [wind]\r\n"),
        ("[loads.psi0]\nB = 0.7", LIVE, 2.5, "[loads.psi0]\nB = 0.7\n\n[loads]\nlive_kPa = 2.5\n"),
        ("loads.spaces = true\n[soil]\n", LIVE, 2.5, "loads.spaces = true\nloads.live_kPa = 2.5\n[soil]\n"),
        ("loads = {spaces=true} # c\n", LIVE, 2.5, "loads = { spaces = true, live_kPa = 2.5 } # c\n"),
        ("# title\n\n# soil\n[soil]\n", CODE, "csa", '# title\n\ncode = "csa"\n\n# soil\n[soil]\n'),
        ("[soil]\n", LIVE, None, "[soil]\n"),
    ],
)
def test_one_value_changes_and_nothing_else(before, address, value, after):
    assert edited(before, address, value) == after


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([LIVE, WIND, ("soil", "bearing_kPa"), ("materials", "concrete_MPa")]),
            st.none() | st.floats(0, 100),
        ),
        max_size=6,
    ),
    st.sampled_from(["\n", "\r\n"]),
)
def test_any_changes_keep_the_comments_and_the_other_values(changes, newline):
    text, before = AWKWARD.replace("\n", newline), tomllib.loads(AWKWARD)
    for address, value in changes:
        text = edited(text, address, value)
    after = tomllib.loads(text)
    for (table, key), value in dict(changes).items():
        assert after.get(table, {}).get(key) == value
    assert (after["project"], after["override"]) == (before["project"], before["override"])
    assert after["loads"]["finishes_kPa"] == 1
    assert all(
        text.count(f"# {word}") == 1 for word in ("one", "two", "three", "four", "five", "six", "seven")
    )
    assert "\n" not in text.replace(newline, "")


def test_the_file_from_init_keeps_every_line_and_the_engine_reads_the_changes(tmp_path):
    path, text = tmp_path / "model.toml", starting_file(read([portal().file()]).building, "model.ifc")
    path.write_text(text, "utf-8")
    for address, value in ((CODE, "aci"), (LIVE, 2.4), (WIND, 45.0)):
        settings_file.set_value(path, address, value)
    settings_file.set_override(path, {"B", "A"}, "role", "beam")
    found = load_settings(path)
    assert (found.code, found.loads.live_kPa, found.wind.speed_m_s) == ("aci", 2.4, 45)
    assert [(each.global_id, each.role) for each in found.override] == [(("A", "B"), "beam")]
    lines = iter(path.read_text("utf-8").splitlines())
    assert all(line in lines for line in text.splitlines())
    settings_file.set_value(path, WIND, None)
    assert load_settings(path).wind is None


@pytest.mark.parametrize(
    "start",
    [AWKWARD, 'override = [{ global_id = ["A", "B"], role = "beam" }, { type = "IfcSlab", live_kPa = 5 }]'],
)
def test_overrides_are_added_last_and_cleared_by_element(tmp_path, start):
    path = tmp_path / "model.toml"
    path.write_text(start)
    settings_file.set_override(path, {"A"}, "role", "brace")
    settings_file.set_override(path, {"A"}, "dead_kN_m", 2.0)
    assert settings_file.read(path)["override"][2:] == [{"global_id": ["A"], "role": "brace", "dead_kN_m": 2}]
    assert settings_file.overrides_of(path, "A") == {"role": "brace", "dead_kN_m": 2}
    settings_file.clear_overrides(path, {"A"})
    by_type = {"type": "IfcSlab", "live_kPa": 5}
    assert settings_file.read(path)["override"] == [{"global_id": ["B"], "role": "beam"}, by_type]
    settings_file.clear_overrides(path, {"B"})
    assert settings_file.read(path)["override"] == [by_type]
    assert path.read_text().count("#") == start.count("#")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_the_encoding_stays(tmp_path, encoding):
    path, text = tmp_path / "model.toml", '[project]\nname = "Stütze"\n\n[loads]  # Büro\n'
    path.write_bytes(text.encode(encoding))
    settings_file.set_value(path, LIVE, 2.0)
    assert path.read_bytes() == f"{text}live_kPa = 2.0\n".encode(encoding)


@pytest.mark.parametrize("text", ["live_kPa = 2,5\n", "loads = 3\n", "[[loads]]\n", "ISO-10303-21;\n"])
def test_a_faulty_file_is_left_alone(tmp_path, text):
    path = tmp_path / "model.toml"
    path.write_text(text)
    with pytest.raises(Refusal, match=r"model\.toml was not changed"):
        settings_file.set_value(path, LIVE, 2.0)
    assert [each.read_text() for each in tmp_path.iterdir()] == [text]
