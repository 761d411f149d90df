"""Adding to STEP text and cutting from it, leaving every other character as it is.

Saving through ifcopenshell would drop what its parser skips, and its `remove` is slow.
"""

import hashlib
import re
import uuid
from base64 import b64encode
from collections.abc import Collection, Iterable, Iterator, Set
from functools import cached_property, lru_cache
from string import ascii_lowercase, ascii_uppercase, digits

from analysis.arrays import Floats
from ifc_io.read.entities import Entity
from ifc_io.read.properties import MARK
from ifc_io.read.seal import sealed
from ifc_io.read.step import OPAQUE, quote

_STATEMENT = re.compile(r"#(\d+)\s*=([^;]*);\n?")
_REFERENCE = re.compile(r"#(\d+)")
_LIST = re.compile(r"\(\s*#\d+(?:\s*,\s*#\d+)*\s*\)")
_SPACE = uuid.NAMESPACE_OID.bytes + b"bimstruct/"
_LETTERS = ascii_uppercase + ascii_lowercase
_DIGITS = bytes.maketrans(f"{_LETTERS}{digits}+/".encode(), f"{digits}{_LETTERS}_$".encode())


class Token(str):
    """STEP that is written as it is: a reference, an enumeration or a typed value."""

    __slots__ = ()


def ref(entity_id: int) -> Token:
    return Token(f"#{entity_id}")


def ref_to(entity: Entity | None) -> Token | None:
    return None if entity is None else ref(entity.id())


def enum(name: str) -> Token:
    return Token(f".{name}.")


def typed(ifc_type: str, value: str | float | tuple[int, ...]) -> Token:
    return Token(f"{ifc_type.upper()}({_spell(value)})")


def _spell(value: object) -> str:
    if isinstance(value, Token):
        return value
    if value is None:
        return "$"
    if isinstance(value, str):
        return _string(value)
    if isinstance(value, float):
        return _real(value)
    if isinstance(value, (list, tuple)):
        return f"({_listed(value)})"
    return str(value)


def _listed(values: Iterable[object]) -> str:
    return ",".join(
        [each if type(each) is Token else "$" if each is None else _spell(each) for each in values]
    )


@lru_cache(maxsize=4096)
def _string(value: str) -> str:
    return quote(value.encode(errors="replace").decode())


@lru_cache(maxsize=4096)
def _real(value: float) -> str:
    number, mark, exponent = f"{value + 0.0:.12G}".partition("E")
    return f"{number}{'' if '.' in number else '.'}{mark}{exponent}"


def stable_id(ifc_class: str, key: str) -> str:
    """A version 5 UUID, in IFC's own base 64. Spelt out here, as a model with bars needs very many."""
    digest = bytearray(hashlib.sha1(_SPACE + f"{ifc_class}/{key}".encode(), usedforsecurity=False).digest())
    digest[6], digest[8] = digest[6] & 0x0F | 0x50, digest[8] & 0x3F | 0x80
    return b64encode(b"\0\0" + digest[:16])[2:].translate(_DIGITS).decode()


class StepText:
    def __init__(self, text: str) -> None:
        self.text = text

    @cached_property
    def _bare(self) -> str:
        return OPAQUE.sub(lambda found: " " * len(found[0]), self.text)

    @property
    def highest_id(self) -> int:
        """Of references too, so that a dangling one never comes to point at an entity of ours."""
        return max(map(int, _REFERENCE.findall(self._bare)), default=0)

    @cached_property
    def _statements(self) -> dict[int, re.Match[str]]:
        return {int(found[1]): found for found in _STATEMENT.finditer(self._bare)}

    @cached_property
    def references(self) -> dict[int, set[int]]:
        """The ids that each entity refers to."""
        return {key: set(map(int, _REFERENCE.findall(found[2]))) for key, found in self._statements.items()}

    def outlives(self, key: int, ids: Set[int]) -> bool:
        """Whether an entity refers to these only in lists, each of which holds something else too."""
        body = self._statements[key][2]
        single = map(int, _REFERENCE.findall(_LIST.sub("", body)))
        lists = (map(int, _REFERENCE.findall(found)) for found in _LIST.findall(body))
        return ids.isdisjoint(single) and not any(all(each in ids for each in found) for found in lists)

    def without(self, ids: Collection[int], listers: Collection[int] = ()) -> "StepText":
        """With these entities cut out, and taken out of the lists of those others."""
        pieces, position = [], 0
        for statement in _STATEMENT.finditer(self._bare):
            if (key := int(statement[1])) in ids:
                pieces.append(self.text[position : statement.start()])
                position = statement.end()
            elif key in listers:
                for found in _LIST.finditer(self._bare, *statement.span(2)):
                    kept = ",".join(
                        f"#{each}" for each in _REFERENCE.findall(found[0]) if int(each) not in ids
                    )
                    pieces += [self.text[position : found.start()], f"({kept})"]
                    position = found.end()
        return StepText("".join(pieces) + self.text[position:])

    def extended(self, additions: "Additions", seal: bool = False) -> str:
        end, block = self._bare.rindex("ENDSEC"), "".join(additions.lines())
        return self.text[:end] + (sealed(block, additions.first_id) if seal else block) + self.text[end:]


class Additions:
    """New entities. Equal ones are written once. `taken` are the GlobalIds that the model has."""

    def __init__(self, schema: str, first_id: int, taken: Collection[str] = ()) -> None:
        self.schema = schema
        self.first_id = first_id
        self._taken = set(taken)
        self._bodies: list[str] = []
        self._shared: dict[str, Token] = {}

    def add(self, ifc_class: str, *attributes: object) -> Token:
        return self.add_spelt(f"{ifc_class.upper()}({_listed(attributes)})")

    def add_spelt(self, body: str) -> Token:
        if (found := self._shared.get(body)) is None:
            found = self._shared[body] = self._append(body)
        return found

    def add_points(self, points: Floats) -> list[Token]:
        rows = (f"{_real(x)},{_real(y)},{_real(z)}" for x, y, z in points.tolist())
        return [self.add_spelt(f"IFCCARTESIANPOINT(({row}))") for row in rows]

    def add_own(self, ifc_class: str, *attributes: object) -> Token:
        """An entity that may belong to only one other, and so is never shared."""
        return self._append(f"{ifc_class.upper()}({_listed(attributes)})")

    def copy(self, entity: Token) -> Token:
        return self._append(self._bodies[int(entity[1:]) - self.first_id])

    def add_rooted(self, ifc_class: str, key: str, name: str | None, *attributes: object) -> Token:
        """An entity marked as ours, whose GlobalId follows from its class and `key`."""
        while (global_id := stable_id(ifc_class, key)) in self._taken:
            key += "+"
        self._taken.add(global_id)
        rest = _listed((self.history, name, MARK, *attributes))
        return self._append(f"{ifc_class.upper()}('{global_id}',{rest})")

    def lines(self) -> Iterator[str]:
        return (f"#{number}={body};\n" for number, body in enumerate(self._bodies, self.first_id))

    def _append(self, body: str) -> Token:
        self._bodies.append(body)
        return Token(f"#{self.first_id + len(self._bodies) - 1}")

    @cached_property
    def history(self) -> Token | None:
        """IFC2X3 requires one. Its date is fixed so that equal runs give equal files."""
        if self.schema != "IFC2X3":
            return None
        organization = self.add("IfcOrganization", None, "bimstruct", None, None, None)
        person = self.add("IfcPerson", None, "bimstruct", *[None] * 6)
        user = self.add("IfcPersonAndOrganization", person, organization, None)
        application = self.add("IfcApplication", organization, "1", "bimstruct", "bimstruct")
        return self.add("IfcOwnerHistory", user, application, None, enum("NOCHANGE"), None, None, None, 0)
