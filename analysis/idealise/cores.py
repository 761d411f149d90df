"""Where the structural layer lies in a solid that holds a whole build-up."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.geometry.body import Body, body_of
from analysis.geometry.mesh import UP
from analysis.geometry.shapes import Panel
from analysis.model.parts import Part

_PARALLEL = 0.999
_UPRIGHT = 0.5  # the cosine of a wall's normal against the vertical, at the most
_FILM = 1e-6  # m
_EVEN = 0.02  # of the thickness, between the layers on one side and those on the other


class Skins(NamedTuple):
    """The other layers on each side of the core, along a normal."""

    behind: float = 0.0
    ahead: float = 0.0
    guessed: bool = False  # the model does not say which way round they lie, and it matters

    @property
    def middle(self) -> float:
        """From the mid-plane of the whole to that of the core."""
        return (self.behind - self.ahead) / 2


def is_layered(part: Part) -> bool:
    return part.fabric.core_share < 1 - 1e-6 and part.fabric.family != "other"


def skins_of(part: Part, normal: Floats) -> Skins:
    """Where the model is silent, a floor has more of them on top, and a wall's core is in the middle."""
    if not is_layered(part):
        return Skins()
    thickness = min(_stated(part), float(np.ptp(part.body.vertices @ normal)))
    first = part.fabric.core_start * thickness
    last = max((1 - part.fabric.core_share) * thickness - first, 0.0)
    upright, stated = abs(normal[2]) < _UPRIGHT, part.element.layers_run
    along = float(normal @ stated) if stated and (not upright or _normal_of(part) is not None) else 0.0
    if abs(along) > _UPRIGHT:
        return Skins(first, last) if along > 0 else Skins(last, first)
    guessed = abs(first - last) > _EVEN * thickness
    if upright:
        return Skins((first + last) / 2, (first + last) / 2, guessed)
    under, over = sorted((first, last))
    return Skins(under, over, guessed) if normal[2] > 0 else Skins(over, under, guessed)


def layering_of(part: Part) -> tuple[Floats, Skins] | None:
    """The normal of its layers, unless it has none or is folded."""
    if not is_layered(part) or (normal := _normal_of(part)) is None:
        return None
    return normal, skins_of(part, normal)


def is_guessed(part: Part) -> bool:
    normals = [each.axes[2] for each in part.shapes if isinstance(each, Panel)] or [UP]
    return any(skins_of(part, normal).guessed for normal in normals)


def core_body(part: Part) -> Body:
    """Its solid without the other layers; or all of it, where they cannot be cut off."""
    if (layering := layering_of(part)) is None:
        return part.body
    (normal, skins), solid = layering, part.body.solid
    heights = part.body.vertices @ normal
    flat = np.ptp(heights) < (1 + _EVEN) * _stated(part)  # a recess in it then has no layers of its own
    for sign, skin in ((1, skins.behind), (-1, skins.ahead)):
        if skin > _FILM and flat:
            solid = solid.trim_by_plane(sign * normal, (sign * heights).min() + skin)
        elif skin > _FILM:
            solid ^= part.body.solid.translate(sign * skin * normal)
    return body_of(solid.simplify(_FILM)) if solid.volume() > 1e-9 else part.body


def _stated(part: Part) -> float:
    return sum(each.thickness or 0.0 for each in part.element.materials)


def _normal_of(part: Part) -> Floats | None:
    normals = np.array([each.axes[2] for each in part.shapes if isinstance(each, Panel)])
    if not len(normals):
        return UP if part.element.base_class == "IfcSlab" and part.body.volume > 0 else None
    return normals[0] if (np.abs(normals @ normals[0]) > _PARALLEL).all() else None
