"""IfcReinforcementDefinitionProperties: the steel in each stretch of a member, as it was checked."""

from statistics import fmean

from analysis.geometry.shapes import Bar, Panel
from design.results import BarSet
from ifc_io.write.own_sets import bar_grade, bars_name, cautioned
from ifc_io.write.pen import Pen
from ifc_io.write.profiles import Profiles
from ifc_io.write.record import Record
from ifc_io.write.step import Token, enum
from ifc_io.write.units import Measure

_NAME = "Bimstruct_ReinforcementDefinition"


class Definitions:
    def __init__(self, pen: Pen, profiles: Profiles) -> None:
        self._pen, self._add, self._profiles = pen, pen.additions.add, profiles

    def write(self, record: Record, target: Token) -> None:
        sections = list(dict.fromkeys(self._section(record, bars) for bars in record.design.bars))
        kind = cautioned("Provided reinforcement", record)
        found = self._pen.additions.add_rooted(
            "IfcReinforcementDefinitionProperties", record.global_id, _NAME, kind, sections
        )
        self._pen.sets.attach(f"{record.global_id}/{_NAME}", [target], found)

    def _section(self, record: Record, bars: BarSet) -> Token:
        """A beam's pieces lie end to end. Spaced bars in a plate are given for a strip one metre wide."""
        number = 0 if bars.piece is None else bars.piece - record.first_piece
        shape = record.shapes[number] if 0 <= number < len(record.shapes) else None
        level, count = None, float(bars.count)
        if isinstance(shape, Bar) and record.role not in ("footing", "stair"):
            before = sum(each.length for each in record.shapes[:number] if isinstance(each, Bar))
            start, end = (
                before + (bars.start or 0.0),
                before + (shape.length if bars.end is None else bars.end),
            )
            profile, spaced = self._profiles.added(shape.section), False
            if bars.role == "link":
                count = bars.legs or 2
            elif bars.positions:
                level = fmean(z for _, z in bars.positions)
        else:
            axis = int(bars.direction == "y" or bars.role in ("vertical", "boundary"))
            start, end = bars.region[axis::2] if bars.region else (0.0, bars.length)
            if spaced := bool(bars.spacing):
                count = (bars.legs or 1) / (bars.spacing or 1.0)
            name = f"{bars_name(bars)}, {'per metre' if spaced else 'in all'}"
            thickness = shape.thickness if isinstance(shape, Panel) else record.thickness
            profile = self._profiles.rectangle(1.0, thickness, name)
        steel = self._add(
            "IfcReinforcementBarProperties",
            self._pen.units.bare(Measure("IfcAreaMeasure", round(count * bars.bar_area, 10))),
            bar_grade(record),
            None,
            self._length(bars.effective_depth),
            self._length(bars.diameter),
            None if spaced else self._pen.units.count(count),
        )
        return self._add(
            "IfcSectionReinforcementProperties",
            *map(self._length, (start, end, level)),
            enum("LIGATURE" if bars.role == "link" else "MAIN"),
            self._add("IfcSectionProperties", enum("UNIFORM"), profile, None),
            [steel],
        )

    def _length(self, metres: float | None) -> float | None:
        return None if metres is None else round(float(metres), 6) * self._pen.places.scale
