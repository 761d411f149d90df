from typing import get_args

from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.model.options import Role
from bimstruct.blender.extension.palette import PALETTES, ROLES, label_of
from bimstruct.blender.extension.results import ratio
from design.results import Status


@settings(derandomize=True)
@given(
    st.sampled_from(get_args(Status)), st.none() | st.floats(0, 3), st.sampled_from(["UTILIZATION", "STATUS"])
)
def test_only_a_pass_has_the_colour_of_one(status, utilization, mode):
    def colour(status, utilization):
        return PALETTES[mode][label_of({"status": status, "utilization": utilization}, mode)]

    passing = {colour("pass", tenths / 10) for tenths in range(11)}
    assert (colour(status, utilization) in passing) == (status == "pass")


def test_every_role_has_a_colour_of_its_own():
    assert set(ROLES) == set(get_args(Role))
    assert len({PALETTES["ROLE"][label_of({"role": role}, "ROLE")] for role in ROLES}) == len(ROLES)


def test_a_failing_ratio_is_not_rounded_to_one():
    assert [ratio(each) for each in (0.996, 1.0, 1.001, 1.256)] == ["1.00", "1.00", "1.01", "1.26"]
