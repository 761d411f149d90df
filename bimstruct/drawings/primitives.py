"""What a drawing is made of. The DXF and the SVG are written from the same list."""

from enum import Enum
from typing import NamedTuple, TypeAlias

from analysis.arrays import Floats

Point: TypeAlias = tuple[float, float]

TEXT, SMALL, HEADING = 2.5, 2.0, 3.5  # mm on paper, of a capital
TICK = 1.0  # mm; half of a dimension's slash
DASHES = {"DASHED": (3.0, 1.5), "CENTER": (12.0, 1.5, 2.0, 1.5)}  # mm on paper


class Pen(NamedTuple):
    name: str
    colour: int  # of the AutoCAD Color Index
    weight: float  # mm
    dashes: str = ""


class Layer(Enum):
    """In the order in which they are drawn."""

    __hash__ = object.__hash__  # quicker than that of its name

    CUT = Pen("S-CUT-FILL", 254, 0.13)
    GRID = Pen("S-GRID", 8, 0.13, "CENTER")
    BEYOND = Pen("S-BEYOND", 8, 0.18)
    HIDDEN = Pen("S-HIDDEN", 8, 0.18, "DASHED")
    SLAB = Pen("S-SLAB", 7, 0.35)
    FOOTING = Pen("S-FNDN", 7, 0.35)
    BEAM = Pen("S-BEAM", 7, 0.25)
    BEAM_UNDER = Pen("S-BEAM-HIDDEN", 7, 0.25, "DASHED")
    WALL = Pen("S-WALL", 7, 0.35)
    COLUMN = Pen("S-COLS", 7, 0.35)
    STAIR = Pen("S-STRS", 7, 0.25)
    STEEL = Pen("S-STEEL", 7, 0.5)
    BRACE = Pen("S-BRACE", 7, 0.35, "DASHED")
    PROPOSED = Pen("S-FLAG-PROPOSED", 160, 0.35)
    NOT_DESIGNED = Pen("S-FLAG-NOT-DESIGNED", 32, 0.35)
    FAILS = Pen("S-FLAG-FAILS", 1, 0.5)
    RANGE = Pen("S-RBAR-RANGE", 8, 0.13)
    LINK = Pen("S-RBAR-LINK", 96, 0.25)
    BAR = Pen("S-RBAR", 174, 0.5)
    CALL_UP = Pen("S-RBAR-TEXT", 7, 0.13)
    DIMENSION = Pen("S-ANNO-DIMS", 7, 0.13)
    NOTE = Pen("S-ANNO-TEXT", 7, 0.18)
    FRAME = Pen("S-ANNO-TTLB", 7, 0.5)


class Line(NamedTuple):
    layer: Layer
    points: Floats  # (n, 2)
    closed: bool = False


class Fill(NamedTuple):
    layer: Layer
    rings: tuple[Floats, ...]  # an outline and its holes


class Circle(NamedTuple):
    layer: Layer
    centre: Point
    radius: float
    solid: bool = False


class Text(NamedTuple):
    layer: Layer
    text: str
    at: Point  # on the baseline
    height: float  # mm on paper
    angle: float = 0.0  # degrees
    centred: bool = False  # else it starts at `at`


class Dimension(NamedTuple):
    """The distance between two points along x or y. `line` and `text` are its picture."""

    start: Point
    end: Point
    through: Point  # on the dimension line
    upright: bool
    line: Line
    text: Text


Item: TypeAlias = Line | Fill | Circle | Text | Dimension
