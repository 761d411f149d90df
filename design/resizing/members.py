"""The parts of the model as first read: how each can change, and the change for a given size."""

from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np

from analysis.geometry.mesh import cross
from analysis.model.options import Override
from analysis.model.parts import Part
from analysis.roles.overrides import folded
from analysis.steel.catalogue import named_in
from analysis.study import Study
from design.resizing.change import Change, Dimension
from design.resizing.forms import Form, Size, form_of
from design.resizing.names import type_name_after, with_section, with_sizes
from design.resizing.sections import SteelForm, steel_form_of
from design.steel.framing.given import is_steel_member

_PLATES = ("depth", "width", "web", "flange")


class Members:
    def __init__(self, study: Study, family: str, overrides: Sequence[Override]) -> None:
        self.parts = {part.id: part for part in study.structure.parts}
        self.columns = [part for part in self.parts.values() if part.role == "column" and part.framed]
        self._imperial, self._family = study.building.imperial, family
        self._selected = {folded(each.type_name) for each in overrides if each.type_name}
        self._forms: dict[str, Form | SteelForm | str] = {}

    def form(self, key: str) -> Form | SteelForm | str:
        """Or why it has none."""
        if key not in self._forms:
            self._forms[key] = self._form(self.parts.get(key))
        return self._forms[key]

    def able(self, key: str) -> Form | SteelForm:
        form = self.form(key)
        assert not isinstance(form, str)
        return form

    @cached_property
    def steel(self) -> dict[str, SteelForm]:
        forms = (self.form(key) for key, part in self.parts.items() if is_steel_member(part))
        return {form.part.id: form for form in forms if isinstance(form, SteelForm)}

    def called(self, key: str) -> str:
        part = self.parts.get(key)
        return f"{part.role.replace('_', ' ')} {part.element.name or key!r}" if part else "a proposed footing"

    def keeps_type_name(self, key: str) -> bool:
        """Under another name it would lose the loads and values that the settings give to its type."""
        return folded(self.parts[key].element.type_name) in self._selected

    def change(self, key: str, size: Size, why: str) -> Change:
        form, element = self.able(key), self.parts[key].element
        if isinstance(form, SteelForm):
            old, new = form.recognised.shape, form.shape(size)
            dimensions = tuple(Dimension(name, getattr(old, name), getattr(new, name)) for name in _PLATES)
            x, y = form.bar.axes[0], form.across[0]
            axes, rolled, renamed = (
                np.array([x, y, cross(x, y)]),
                form.rolled(size),
                partial(with_section, new),
            )
        else:
            dimensions = _dimensions(form, size)
            axes, rolled, renamed = form.axes, None, partial(with_sizes, dimensions)
        after, type_name = form.label(size), element.type_name
        if type_name and not self.keeps_type_name(key):
            type_name = type_name_after(type_name, renamed(type_name), after)
        return Change(
            global_id=key,
            source=element.source,
            axes=axes,
            pushes=tuple(form.pushes(size)),
            rolled=rolled,
            dimensions=dimensions,
            layer=_core_layer(form.part),
            before=form.label(form.drawn),
            after=after,
            why=why,
            renamed=renamed,
            type_name=type_name,
            keeps_plan=len(size) == 1,
        )

    def _form(self, part: Part | None) -> Form | SteelForm | str:
        if part is None:
            return "it is a proposed footing, and has been sized already"
        if part.concrete:
            return form_of(part, self._imperial)
        if not is_steel_member(part):
            return f"a {part.role.replace('_', ' ')} of {part.fabric.family} is not resized"
        if self.keeps_type_name(part.id) and named_in(part.element.type_name):
            return "an override selects it by a type name that states its section: select it by GlobalId"
        return steel_form_of(part, self._family)


def _dimensions(form: Form, size: Size) -> tuple[Dimension, ...]:
    """A name may state the thickness of a build-up's core, or of the whole."""
    found = [Dimension(side.name, side.drawn, now) for side, now in zip(form.sides, size, strict=True)]
    if len(found) == 1 and (share := form.part.fabric.core_share) < 1:
        rest = found[0].before * (1 / share - 1)
        found.append(Dimension("thickness", found[0].before + rest, found[0].after + rest))
    return tuple(found)


def _core_layer(part: Part) -> int | None:
    layers = [(each.name == part.fabric.name, each.thickness or 0.0) for each in part.element.materials]
    return layers.index(max(layers)) if any(thickness for _, thickness in layers) else None
