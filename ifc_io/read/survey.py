"""What the child process learns of one file before meshing. Plain data, so the parent can unpickle it."""

from dataclasses import dataclass

from analysis.arrays import Floats
from analysis.model.building import Element, GridAxis, Solid, Space, Storey
from analysis.model.findings import Finding


@dataclass(frozen=True)
class Shape:
    """One job for the kernel: an item, or a whole representation cut by a product's openings."""

    entity: int
    product: int = 0
    coarse: bool = False


@dataclass(frozen=True, eq=False)
class Mesh:
    """The kernel's answer. With both solids and a fault, it built something but not all that was asked."""

    solids: tuple[Solid, ...] = ()
    fault: str = ""


@dataclass(frozen=True, eq=False)
class Body:
    """How to get an element's solids."""

    items: tuple[tuple[Shape, Floats], ...] = ()  # each with its 4 x 4 matrix to world coordinates
    cut: tuple[Shape, Floats] | None = None  # the same body less its openings, where it has any


@dataclass(frozen=True, eq=False)
class Survey:
    schema: str
    unit: float  # metres in the length unit
    elements: tuple[Element, ...]  # without solids until they are meshed
    bodies: tuple[Body, ...]  # one for each element
    storeys: tuple[Storey, ...]  # z in world coordinates
    spaces: tuple[Space, ...]  # in world coordinates
    rooms: tuple[Body, ...]  # one for each space
    findings: tuple[Finding, ...]
    grids: tuple[GridAxis, ...] = ()  # in world coordinates
