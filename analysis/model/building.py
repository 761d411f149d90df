"""The building as the file states it, in N, m and Pa, with nothing inferred."""

from dataclasses import dataclass, field

import shapely

from analysis.arrays import Floats, Ints
from analysis.model.findings import Finding


@dataclass(frozen=True, eq=False)
class Solid:
    """Placed triangles with openings cut. They need not be closed or consistently wound."""

    vertices: Floats  # (n, 3), from Building.origin
    faces: Ints  # (m, 3)


@dataclass(frozen=True)
class StatedMaterial:
    """A material, or one layer or constituent of a build-up."""

    name: str
    category: str = ""
    thickness: float | None = None  # of a layer
    density: float | None = None  # kg/m3
    modulus: float | None = None
    strength: float | None = None  # concrete's compressive strength or steel's yield stress


@dataclass(frozen=True, eq=False)
class Element:
    """A physical building element with a body of its own, or with parts that have one."""

    global_id: str
    name: str
    ifc_class: str  # as in the file, such as IfcWallStandardCase
    base_class: str  # without StandardCase or ElementedCase; a part takes its whole's class
    solids: tuple[Solid, ...]  # one for each representation item; empty where meshing failed
    predefined_type: str = ""  # upper case, from the occurrence or else its type
    type_name: str = ""  # the type's name, else ObjectType
    profile_name: str = ""
    storey: str = ""  # the storey's name
    load_bearing: bool | None = None
    is_external: bool | None = None
    materials: tuple[StatedMaterial, ...] = ()
    layers_run: tuple[float, ...] = ()  # the direction from its first layer to its last, where that is stated
    strength_class: str = ""  # a grade stated in a property set, such as C30/37
    fire_rating: str = ""  # as written, such as REI 90
    exposure_class: str = ""
    cover: float | None = None
    casting: str = ""  # how it, or else its whole, is said to be made, such as PRECAST
    whole_id: str = ""  # the element that aggregates this one
    whole_class: str = ""
    whole_name: str = ""
    source: int = 0  # which of the files read together
    fault: str = ""  # why there are no solids


@dataclass(frozen=True)
class Storey:
    name: str
    elevation: float | None  # as stated, from the building's own datum
    z: float | None  # of its placement, from Building.origin


@dataclass(frozen=True, eq=False)
class Extent:
    """Where a space is, from Building.origin. One drawn only on plan has no height."""

    plan: shapely.Geometry
    bottom: float
    top: float


@dataclass(frozen=True)
class Space:
    global_id: str
    name: str
    long_name: str
    storey: str
    type_name: str = ""
    occupancy: tuple[str, ...] = ()  # what its properties say it is used for
    extent: Extent | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class GridAxis:
    """A straight line of the architect's grid, on plan, from Building.origin."""

    name: str
    start: tuple[float, float]
    end: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Building:
    elements: tuple[Element, ...]  # sorted by GlobalId, which is unique
    storeys: tuple[Storey, ...]
    spaces: tuple[Space, ...]
    origin: tuple[float, float, float]  # add this to get the file's world coordinates, in metres
    imperial: bool  # the first file's length unit is the foot or the inch
    findings: tuple[Finding, ...] = ()
    grids: tuple[GridAxis, ...] = ()
