import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from analysis.errors import SettingsError
from bimstruct.settings import Settings, load_settings
from bimstruct.settings.schema import TABLES


def refusal(source, code=None):
    with pytest.raises(SettingsError) as caught:
        load_settings(source, code)
    return str(caught.value)


def test_nothing_is_set_by_default():
    assert load_settings(None) == load_settings({}) == Settings()
    assert Settings().model_dump(exclude_none=True) == {
        "materials": {},
        "durability": {},
        "loads": {},
        "soil": {},
        "foundations": {},
        "steel": {},
        "masonry": {},
        "tables": {},
        "analysis": {},
        "national": {},
        "project": {},
        "report": {},
        "cost": {},
        "override": (),
        "space": (),
        "build_up": (),
    }


def test_settings_are_frozen():
    with pytest.raises(ValidationError):
        Settings().loads.live_kPa = 2.0


@pytest.mark.parametrize("source", [None, {"code": "eurocode"}, Settings(code="eurocode"), {"code": "csa"}])
def test_the_code_argument_comes_first(source):
    assert load_settings(source, "ACI").code == "aci"


def test_a_dump_loads_back():
    first = load_settings({"loads": {"live_kPa": 0}, "override": [{"global_id": "a", "ends": "pinned"}]})
    assert load_settings(first.model_dump()) == first


def test_choices_take_any_letter_case():
    table = {
        "type": "IfcWall",
        "role": "Non-Structural",
        "material": "ＴＩＭＢＥＲ",
        "ends": ["Fixed", "PINNED"],
    }
    loaded = load_settings({"code": " EuroCode ", "override": [table]})
    (override,) = loaded.override
    assert (loaded.code, override.role, override.material) == ("eurocode", "non_structural", "timber")
    assert override.ends == ("fixed", "pinned")


def test_numpy_numbers_are_numbers():
    loads = load_settings({"loads": {"live_kPa": np.int64(2), "finishes_kPa": np.float32(0.5)}}).loads
    assert (loads.live_kPa, loads.finishes_kPa) == (2.0, 0.5)


@pytest.mark.parametrize("value", [True, "3", [3], {}, math.nan, math.inf, -math.inf, -0.1, 3000, 10**400])
def test_a_bad_number_names_key_and_range(value):
    assert "loads.live_kPa must be a number from 0 to 50 kPa" in refusal({"loads": {"live_kPa": value}})


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (
            {"materials": {"concrete_MPa": 30000}},
            "concrete_MPa must be a number from 10 to 120 MPa, not 30000",
        ),
        ({"materials": {"rebar_MPa": 60}}, "from 200 to 700 MPa"),
        ({"materials": {"concrete_kN_m3": 2500}}, "from 10 to 60 kN/m3"),
        ({"materials": {"cover_mm": 0.03}}, "from 10 to 150 mm"),
        ({"soil": {"bearing_kPa": 0}}, "soil.bearing_kPa must be"),
        ({"analysis": {"mesh_m": 0.001}}, "analysis.mesh_m must be a number from 0.1 to 10 m"),
        ({"analysis": {"cracked": "false"}}, "analysis.cracked must be true or false"),
        ({"analysis": {"cracked": 0}}, "analysis.cracked must be true or false"),
        ({"loads": {"live_kPa": "2,5"}}, "without quotes, with a decimal point"),
        ({"code": "bs8110"}, "code must be one of aci, eurocode"),
        ({"loads": 3}, "starts with the line [loads]"),
        ({"override": {"storey": "A", "live_kPa": 1}}, "starts with the line [[override]]"),
        ({"override": [{"live_kPa": 1}]}, "[[override]] number 1 selects nothing"),
        ({"override": [{"storey": "A"}]}, "[[override]] number 1 sets nothing"),
        ({"override": [{"global_id": [], "live_kPa": 1}]}, "global_id must be a GlobalId"),
        ({"override": [{"storey": "", "live_kPa": 1}]}, "storey must be a name in quotes"),
        ({"override": [{"storey": 2, "live_kPa": 1}]}, "storey must be a name in quotes"),
        ({"override": [{"type": "B", "ends": ["fixed"]}]}, "or a pair"),
        (
            {"override": [{"type": "B", "ends": "fixed"}, {"type": "B", "role": "post"}]},
            "number 2: role must",
        ),
        (7, "a file's path or a mapping"),
    ],
)
def test_bad_values_are_explained(source, words):
    assert words in refusal(source)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ({"loads": {"lvie_kPa": 2}}, "unknown key 'lvie_kPa' in [loads]: did you mean live_kPa?"),
        ({"loads": {"live_kpa": 2}}, "did you mean live_kPa?"),
        ({"loads": {"live_psf": 40}}, "did you mean live_kPa, with its value in kPa?"),
        ({"loads": {"live_kN_m2": 2}}, "did you mean live_kPa, with its value in kPa?"),
        ({"loads": {"live": 2}}, "did you mean live_kPa"),
        ({"materials": {"concrete_psi": 4000}}, "did you mean concrete_MPa"),
        ({"materials": {"concrete_kg_m3": 2500}}, "did you mean concrete_kN_m3"),
        ({"analysis": {"mesh_mm": 500}}, "did you mean mesh_m, with its value in m?"),
        ({"loads": {"bearing_kPa": 150}}, "it belongs under [soil]"),
        ({"live_kPa": 2}, "it belongs under [loads]"),
        ({"soil": {"code": "aci"}}, "it belongs above the first table"),
        ({"material": {}}, "did you mean [materials]?"),
        ({"overrides": []}, "did you mean [[override]]?"),
        (
            {"override": [{"GlobalId": "a", "role": "beam"}]},
            "in [[override]] number 1: did you mean global_id?",
        ),
        ({"soil": {"zzz": 1}}, "the keys here are bearing_kPa"),
        ({"Wind": {}}, "did you mean [wind]?"),
        ({1: 2}, "unknown key '1'"),
    ],
)
def test_unknown_keys_suggest_the_nearest(source, words):
    assert words in refusal(source)


def test_many_problems_make_one_short_message():
    assert refusal({f"key{number}": 1 for number in range(10)}).endswith("; and 7 more")


KEYS = st.sampled_from(
    sorted({*Settings.model_fields, *(key for table in TABLES.values() for key in table.model_fields), "?"})
)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(["", "aci", "fixed", "a\nb"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=6,
)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.dictionaries(st.sampled_from(sorted(Settings.model_fields)), VALUES, max_size=2))
def test_any_mapping_is_refused_or_loads_back_from_its_dump(source):
    loaded = Settings()
    with suppress(SettingsError):
        loaded = load_settings(source)
    assert load_settings(loaded.model_dump()) == loaded
