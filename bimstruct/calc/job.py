"""What a kind of calculation is given, and what it hands back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from analysis.errors import SettingsError
from analysis.model.findings import Assumption
from analysis.working import MPA, Working
from bimstruct.settings import Resolved, Settings
from design.basis import Basis
from design.results import MemberDesign

Value = TypeVar("Value")
_CONVERTED = 1.005  # 80 ksi is 551.6 MPa, which the metric codes call 550


@dataclass(frozen=True)
class Outcome:
    """`results` holds numbers, text, lists of them and tables, each a list of rows with the same keys.

    Its keys carry their unit, as those of results.json do.
    """

    design: MemberDesign | None = None
    working: tuple[Working, ...] = ()
    results: Mapping[str, Any] = field(default_factory=dict)
    members: Mapping[str, MemberDesign] = field(default_factory=dict)  # by name, where there are several
    standard: str | None = None  # that of the loads, where it is not the one that combines them
    subject: tuple[object, Basis] | None = None  # what `design` was made from, for the plots of its page


class Job:
    """The settings of one calculation, and a record of what is assumed on the way."""

    def __init__(self, settings: Settings, resolved: Resolved) -> None:
        self.settings, self.resolved = settings, resolved
        self.assumptions: list[Assumption] = []
        self.warnings: list[str] = []  # what the reader must act on; they close the sheet

    @property
    def basis(self) -> Basis:
        """Materials that the code does not cover are refused, as there is no other member to design."""
        basis = self.resolved.basis
        if refusal := basis.materials.refusal:
            sound = basis.code.section.materials(basis.concrete, basis.code.default_rebar)
            key, given = ("concrete", basis.concrete) if sound.refusal else ("rebar", basis.rebar)
            raise SettingsError(f"materials.{key}_MPa is {given / MPA:g}, but {refusal}")
        grades = ("concrete", basis.concrete, basis.materials.fc), ("rebar", basis.rebar, basis.materials.fy)
        for key, given, most in grades:
            if given > _CONVERTED * most:
                raise SettingsError(
                    f"materials.{key}_MPa is {given / MPA:g}, but {basis.code.name} does not cover "
                    f"{key} above {most / MPA:g} MPa"
                )
        return basis

    def assume(self, key: str, value: str | float | bool, message: str) -> None:
        self.assumptions.append(Assumption(key, value, message))

    def adopt(self, *prefixes: str) -> None:
        """List what the settings assume under these keys, such as "soil.bearing_kPa" or "wind."."""
        found = (*self.resolved.assumptions, *self.resolved.of_earth)
        self.assumptions += [one for one in found if one.key.startswith(prefixes)]

    def only(self, table: str, *keys: str) -> None:
        """Refuse the other keys of one of the settings' tables, which would be ignored in silence."""
        if unread := getattr(self.settings, table).model_fields_set - set(keys):
            raise SettingsError(f"{table}.{min(unread)} does not apply to this kind, and would be ignored")

    def value(self, keys: object, key: str, default: Value, message: str) -> Value:
        """A key's value, or else the default, on record. `message` is a sentence with a place for it."""
        given: Value | None = getattr(keys, key)
        if given is not None:
            return given
        plain = default if isinstance(default, str | float | int) else str(default)
        self.assume(key, plain, message.format(default))
        return default

    def check_cover(self, cover: float, **sizes_mm: float) -> None:
        """Refuse a size, named by its key, that the cover on its two faces leaves nothing of."""
        for key, size in sizes_mm.items():
            if 2e3 * cover >= size:
                raise SettingsError(
                    f"{key} is {size:g}, which leaves no room for bars inside a cover of "
                    f"{cover * 1e3:g} mm (materials.cover_mm)"
                )
