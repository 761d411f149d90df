"""The audit of a designed model finds nothing in a sound one, and finds bars that were moved or removed."""

from dataclasses import replace

import ifcopenshell
import numpy as np
import pytest
from pytest import approx

import bimstruct
from benchmarks import cages
from benchmarks.cages_read import bar_groups
from benchmarks.cages_sections import sections
from tests.design.staircases import straight


@pytest.fixture(scope="module")
def designed(tmp_path_factory):
    """A flight between two floors on walls, with proposed footings."""
    model = straight(steps=6).builder.save(tmp_path_factory.mktemp("audit") / "stair.ifc")
    result, dossier = cages.with_dossier(
        lambda: bimstruct.design(model, {"code": "eurocode", "analysis": {"mesh_m": 1.5}})
    )
    file = ifcopenshell.file.from_string(result.contents["designed.ifc"].decode())
    return dossier, file, list(bar_groups(file))


def short_after(designed, role, change):
    """What is short in one such member, once the lines of its bars are changed."""
    dossier, _, groups = designed
    host = next(key for key, part in dossier.parts.items() if part.role == role)
    groups = [replace(each, lines=change(each.lines)) if each.host == host else each for each in groups]
    return [each.what for each in sections(dossier, groups) if each.host == host and each.is_short]


def test_a_sound_model_has_no_fault_in_any_kind_of_member(designed):
    found = cages.examined(*designed)
    assert (found.outside, found.short) == (0, [])
    assert found.weighed == approx(1, abs=0.02)
    assert {found.dossier.parts[each.host].role for each in found.sections} == {
        "slab",
        "wall",
        "stair",
        "footing",
    }


@pytest.mark.parametrize("role", ["slab", "wall", "stair", "footing"])
def test_bars_that_were_removed_leave_a_section_short(designed, role):
    assert short_after(designed, role, lambda lines: lines[::2])


@pytest.mark.parametrize("role", ["slab", "stair", "footing"])
def test_bars_that_were_moved_in_lack_the_depth_that_was_checked(designed, role):
    short = short_after(designed, role, lambda lines: lines + np.array([0, 0, 0.01]))
    assert short and all(each.startswith("bottom") for each in short)


@pytest.mark.parametrize("drop", [0.01, 5.0], ids=["into its cover", "clear of the concrete"])
def test_a_bar_that_was_moved_out_is_found(designed, drop):
    dossier, file, groups = designed
    lowest = min(groups, key=lambda each: each.lines[..., 2].max())
    lines = lowest.lines.copy()
    lines[0, :, 2] -= drop
    assert cages.examined(dossier, file, [replace(lowest, lines=lines)]).outside == 1
