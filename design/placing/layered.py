"""The concrete of a wall or a slab whose solid holds other layers too."""

from collections.abc import Sequence
from dataclasses import replace

from manifold3d import Manifold, OpType

from analysis.geometry.body import body_of
from analysis.geometry.mesh import grown
from analysis.idealise.cores import core_body, layering_of
from analysis.load_path.pieces import TOUCH
from analysis.model.parts import Part
from design.placing.concrete import Concrete

GUESSED = "the model does not say which way round its layers lie, so check that its bars are in the core"
_PARALLEL = 0.9
_WELD = 1e-6  # m


def cores_of(parts: Sequence[Part]) -> dict[str, Part]:
    """By GlobalId, each with only its concrete for a body."""
    cores = {part.id: replace(part, body=core_body(part)) for part in parts if layering_of(part)}
    if not cores:
        return {}
    whole = Concrete(parts)

    def beside(part: Part) -> list[Part]:
        return [cores.get(each.id, each) for each in whole.near([part], TOUCH).parts if each is not part]

    return {part.id: _joined(part, cores[part.id], beside(part)) for part in parts if part.id in cores}


def _joined(part: Part, core: Part, others: Sequence[Part]) -> Part:
    """Concrete that meets its face goes on through the other layers to its core."""
    layering, solid = layering_of(part), part.body.solid
    assert layering
    normal, skins = layering
    across = [each.body.solid for each in others if not _lies_along(each, part)]
    found = []
    for sign, skin in ((-1, skins.behind), (1, skins.ahead)):
        if skin > _WELD and across:
            layer = solid - solid.translate(-sign * skin * normal)
            shifts = [-sign * share * (skin + TOUCH) * normal for share in (0.5, 1.0)]
            plugs = (layer ^ each.translate(shift) for each in across for shift in shifts)
            found += [grown(plug, _WELD) for plug in plugs if plug.volume() > _WELD]
    if not found:
        return core
    return replace(core, body=body_of(Manifold.batch_boolean([core.body.solid, *found], OpType.Add)))


def _lies_along(one: Part, other: Part) -> bool:
    """As the two leaves of a wall do."""
    normals = [[shape.axes[2] for shape in each.shapes[:1]] for each in (one, other)]
    return one.role == other.role and any(abs(a @ b) > _PARALLEL for a in normals[0] for b in normals[1])
