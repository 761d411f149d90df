"""The commented settings file that `bimstruct init` writes."""

import json
import re
import textwrap
from collections import Counter
from collections.abc import Iterable, Sequence

from analysis.loads.live.spaces import standard_of
from analysis.model.building import Building, Element
from analysis.model.options import Options
from analysis.naming.uses import USES
from bimstruct.settings import (
    cost,
    foundations,
    loads,
    masonry,
    national,
    project,
    seismic,
    snow,
    soil,
    steel,
    tables,
    wind,
)
from bimstruct.settings.defaults import resolve
from bimstruct.settings.schema import Settings
from bimstruct.settings.starting_spaces import offers

# Together these keep the file under the size that can be loaded, whatever the model holds.
_MOST_LISTED = 150
_LONGEST_NAME = 150

_FRAME_FIRST = ("IfcSlab", "IfcBeam", "IfcColumn", "IfcWall", "IfcFooting", "IfcPile", "IfcMember")

# Commented headers come after [analysis], which shares no key with them: a key whose header is forgotten is
# then refused, and never taken for another table's.
_ALWAYS = "\n\n".join(each.STARTING.strip() for each in (loads, soil, foundations))
_OPTIONAL = "\n\n".join(
    re.sub(r"(?m)^\[", "# [", each.STARTING.strip())
    for each in (wind, snow, seismic, national, steel, masonry, tables, project, cost)
)
_KEYS = """\
## bimstruct settings for {model}
## Use it with: bimstruct design MODEL --settings THIS_FILE
##
## Every key is optional. To set one, delete the "# " before it. Keys left unset are listed in the
## results as assumptions. An override comes before what the model states, and that before these values.

# code = "{code}"  # aci, eurocode or csa; the material defaults follow it

[materials]
# concrete_MPa = {concrete_MPa:g}  # f'c or fck
# rebar_MPa = {rebar_MPa:g}
# concrete_kN_m3 = {concrete_kN_m3:g}
# cover_mm = 40  # an example; unset, it is the code's for each member

{always}

[analysis]
# cracked = true  # the code's stiffness modifiers
# rigid_joints = true  # rigid end zones
# p_delta = true
# mesh_m = 1.0  # an example; unset, it follows the building's size

## From here on each table's header is commented too. Delete the "# " before it as well as before its keys.

{optional}"""
_SPACES = """\
## A use, or a live_kPa, for the spaces that match name, storey and global_id, as far as those are given.
## The names below are this model's, each with the use that it is taken to have.
{uses}"""
_OVERRIDES = """\
## Overrides apply to the elements that match every selector given.
## One by GlobalId comes before the others; among equals, the later wins.
##   Selectors: global_id (one or a list), type (a type name or an IFC class), storey
##   Values:    role, material, concrete_MPa, unit_weight_kN_m3, live_kPa, finishes_kPa,
##              build_up, dead_kN_m, live_kN_m, ends
##   Steel:     section, steel_MPa, buckling_y_m, buckling_z_m, unbraced_m, tension_only
##   Masonry:   masonry_MPa
## The names below are this model's; the values are only examples."""


def starting_file(building: Building, model_name: str) -> str:
    """Every key is commented out, so the file as written gives the same result as no settings."""
    unset = resolve(Settings(), building.imperial)
    defaults = {item.key.rpartition(".")[2]: item.value for item in unset.assumptions}
    blocks = [
        _KEYS.format(model=_quoted(model_name), always=_ALWAYS, optional=_OPTIONAL, **defaults),
        loads.STARTING_BUILD_UP.strip(),
        *_space_tables(building, unset.options),
        _OVERRIDES,
        *_examples(building.elements),
        _listing("Storeys", _storeys(building)),
        _listing("Spaces", _spaces(building)),
        _listing("Materials, and how many elements have each", _materials(building.elements)),
        _listing("Types, and how many elements have each", _types(building.elements)),
    ]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _quoted(text: str) -> str:
    """A TOML string on one line. Its escapes also make it safe inside a comment."""
    cut = text if len(text) <= _LONGEST_NAME else text[:_LONGEST_NAME] + "..."
    encodable = cut.encode("utf-8", errors="replace").decode("utf-8")
    escaped = json.dumps(encodable, ensure_ascii=False)
    return "".join(char if char.isprintable() else f"\\U{ord(char):08X}" for char in escaped)


def _space_tables(building: Building, options: Options) -> Iterable[str]:
    listed = [
        offer
        for offer in offers(building.spaces, standard_of(options))
        if max(len(offer.name), len(offer.storey or "")) <= _LONGEST_NAME
    ]
    if listed:
        uses = textwrap.fill(", ".join(USES), 105, initial_indent="##   Uses: ", subsequent_indent="##   ")
        yield _SPACES.format(uses=uses)
    for name, storey, use in listed[:_MOST_LISTED]:
        where = f"# storey = {_quoted(storey)}\n" if storey else ""
        unknown = f"live_kPa = {options.live / 1e3}  # its use is not recognised: give one, or a load"
        yield f"# [[space]]\n# name = {_quoted(name)}\n{where}# {f'use = {_quoted(use)}' if use else unknown}"


def _examples(elements: Sequence[Element]) -> Iterable[str]:
    def having(*classes: str) -> list[Element]:
        return [element for element in elements if element.base_class in classes]

    offers = (
        ("storey", [slab.storey for slab in having("IfcSlab")], "live_kPa = 5.0"),
        ("type", [wall.type_name or wall.ifc_class for wall in having("IfcWall")], 'role = "wall"'),
        ("type", [post.type_name or post.ifc_class for post in having("IfcColumn")], "concrete_MPa = 40"),
        ("global_id", [beam.global_id for beam in having("IfcBeam")], 'ends = "pinned"'),
        ("global_id", [element.global_id for element in elements], 'material = "concrete"'),
    )
    for selector, names, setting in offers:
        usable = Counter(name for name in names if name.strip() and len(name) <= _LONGEST_NAME)
        for name, _ in usable.most_common(1):
            yield f"# [[override]]\n# {selector} = {_quoted(name)}\n# {setting}"


def _listing(title: str, rows: Sequence[str]) -> str:
    more = [f"and {len(rows) - _MOST_LISTED} more"] if len(rows) > _MOST_LISTED else []
    return "\n##   ".join([f"## {title}", *rows[:_MOST_LISTED], *more]) if rows else ""


def _storeys(building: Building) -> list[str]:
    counts = Counter(element.storey for element in building.elements)
    return [
        _quoted(storey.name)
        + ("" if storey.elevation is None else f" at {storey.elevation:z.2f} m")
        + f", elements: {counts[storey.name]}"
        for storey in sorted(building.storeys, key=lambda storey: (storey.elevation or 0.0, storey.name))
    ]


def _spaces(building: Building) -> list[str]:
    counts = Counter((space.storey, space.long_name or space.name) for space in building.spaces)
    return [
        _quoted(name) + (f" on {_quoted(storey)}" if storey else "") + f": {count}"
        for (storey, name), count in sorted(counts.items())
    ]


def _materials(elements: Sequence[Element]) -> list[str]:
    counts = Counter(
        name for element in elements for name in sorted({material.name for material in element.materials})
    )
    return [f"{_quoted(name)}: {count}" for name, count in counts.most_common() if name]


def _types(elements: Sequence[Element]) -> list[str]:
    """The frame comes first, so that it is not what a long list cuts off."""
    counts = Counter(
        (element.base_class not in _FRAME_FIRST, element.ifc_class, element.type_name) for element in elements
    )
    return [
        f"{ifc_class} {_quoted(name) if name else 'with no type name'}: {count}"
        for (_, ifc_class, name), count in sorted(counts.items())
    ]
