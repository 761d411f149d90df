"""What is written back for one element."""

from dataclasses import dataclass

from shapely import Geometry

from analysis.arrays import Floats
from analysis.geometry.section import Section
from analysis.geometry.shapes import Shape
from analysis.model.options import Family, Role
from analysis.steel.shape import SteelShape
from design.placing.building import Marked
from design.quantities import rebar_mass
from design.results import MemberDesign


@dataclass(frozen=True, eq=False)
class NewFooting:
    """In the world's coordinates."""

    name: str
    type_name: str
    mark: str
    predefined_type: str
    plan: Geometry
    axes: Floats
    low: float
    thickness: float
    carries: str  # the GlobalId of an element on it, whose file and storey it goes into


@dataclass(frozen=True)
class Material:
    name: str
    family: Family
    strength: float | None
    modulus: float
    unit_weight: float


@dataclass(frozen=True, eq=False)
class Record:
    global_id: str
    role: Role
    family: Family
    design: MemberDesign
    unit_weight: float
    volume: float  # net of overlaps
    concrete_strength: float | None = None
    rebar_strength: float | None = None
    section: Section | None = None  # of a beam, column or brace, as drawn
    long_direction: str = "x"  # of a slab
    standard: str = ""  # of its material, if that is not the concrete code
    load_standards: str = ""  # with their editions
    not_applied: tuple[str, ...] = ()  # the loads that it is not designed for
    proposed: NewFooting | None = None
    mark: str = ""
    cage: tuple[Marked, ...] = ()  # in the building's coordinates
    source: int = 0  # the file that it was read from
    material: Material | None = None
    evidence: str = ""  # for the material
    steel: SteelShape | None = None  # the section that was checked
    shapes: tuple[Shape, ...] = ()
    first_piece: int = 0  # the index of the piece that its first shape is
    solid_volume: float = 0.0
    thickness: float = 0.0  # its least size, for what has no panel

    @property
    def bar_mass(self) -> float:
        """In kg: of the bars as placed or, where none could be, as designed."""
        return sum(each.bars.mass for each in self.cage) or rebar_mass(self.design)
