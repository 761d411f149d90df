"""Coupling beams and lintels. Both edges have the same bars, which run the whole span.

A deep one is a truss: its lever arm is cut to suit its span, and its struts are no flatter than fit in it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Floats
from analysis.forces.members import Span
from analysis.forces.walls import Lintel
from analysis.working import Note, Num
from design.basis import Basis
from design.codes.terms import Actions, Web
from design.members.flexure import bending, depth_ratio, steel_needed, with_tension
from design.members.wall.bars import Cage, Mesh
from design.members.wall.rules import WallRules
from design.members.wall.search import Checker
from design.sections.rectangle import nominal_moment
from design.seismic.situations import shaken
from design.seismic.terms import Limit
from design.sheet import Cases


def _cot(basis: Basis, web: Web, acts: Actions, span: float) -> Num:
    return np.minimum(basis.code.shear.strut_slope(basis.materials, web, acts), max(span / web.height / 2, 1))


def _shear(
    basis: Basis, note: Note, web: Web, acts: Actions, span: float, links: float, alone: bool = False
) -> tuple[Num, Num]:
    """`alone`: the links get no help from the concrete."""
    shear, mat = basis.code.shear, basis.materials
    if not links:
        own = shear.UNLINKED_SHARE * shear.concrete_shear(mat, web, acts.tension, note) * (not alone)
        return acts.shear, note("VR", "what is allowed without links", own, "kN")
    cot = note("cot θ", "no flatter than half the span allows", _cot(basis, web, acts, span))
    lost = shear.link_shear(mat, web, acts.tension, 0.0, cot) * alone
    strength = shear.link_shear(mat, web, acts.tension, links, cot, note) - lost
    return acts.shear, note("VR", "of the links alone" if alone else "with links", strength, "kN")


def _crushing(basis: Basis, note: Note, web: Web, acts: Actions, span: float) -> tuple[Num, Num]:
    return basis.code.shear.crushing(basis.materials, web, acts, _cot(basis, web, acts, span), note)


def _diagonal(
    basis: Basis, note: Note, steel: float, slope: float, most: float, factor: float, shear: Num
) -> tuple[Num, Num]:
    sine = note("sin α", "slope of the diagonals", float(np.sin(np.arctan(slope))))
    strength = factor * min(2 * steel * basis.materials.bar_stress * sine, most)
    return shear, note("VR", f"{factor:g} × 2 As fs sin α, within the web's limit", strength, "kN")


@dataclass(frozen=True, eq=False)
class Spanning:
    """A lintel with its forces, by (strength combination, station)."""

    basis: Basis
    rules: WallRules
    lintel: Lintel
    mesh: Mesh

    @cached_property
    def _forces(self) -> Floats:
        return self.basis.combinations.apply("strength", self.lintel.forces)

    @cached_property
    def _acts(self) -> Actions:
        shear = np.abs(self._forces[..., 1])
        return Actions(shear, np.zeros_like(shear), np.maximum(self._forces[..., 0], 0))

    @cached_property
    def _moment(self) -> Floats:
        return np.abs(self._forces[..., 2])

    @cached_property
    def _demand(self) -> float:
        return float(with_tension(self._moment, self._acts.tension, self.lintel.depth).max())

    @cached_property
    def yields(self) -> bool:
        """Whether it is a hinging part of a ductile wall."""
        return self.rules.frame is not None and bool(shaken(self.basis.combinations).any())

    @cached_property
    def is_deep(self) -> bool:
        span = self.lintel.span
        return self.basis.code.detailing.is_deep(1.15 * span, span, self.lintel.depth, np.inf)

    def place(self, station: int) -> str:
        return f"{self.lintel.label}, at {station * self.lintel.span / (self._forces.shape[1] - 1):.2f} m"

    def inset(self, cage: Cage) -> float:
        return self.mesh.cover + (cage.links.bar.diameter if cage.links else self.mesh.diameters[1])

    def _pitch(self, diameter: float) -> float:
        return diameter + float(self.basis.code.detailing.clear_spacing("beam", diameter))

    def _stack(self, cage: Cage) -> tuple[float, float]:
        """From an edge to the centroid of its bars, and to their far side."""
        size, pitch = cage.bar.diameter, self._pitch(cage.bar.diameter)
        abreast = max(int((self.mesh.thickness - 2 * self.inset(cage) - size) / pitch + 1 + 1e-9), 1)
        layers = np.arange(cage.count) // abreast
        first = self.inset(cage) + size / 2
        return first + pitch * float(layers.mean()), first + pitch * int(layers.max()) + size / 2

    def web(self, cage: Cage, most: float = np.inf) -> Web:
        height, steel = self.lintel.depth, cage.count * cage.bar.area
        depth = min(max(height - self._stack(cage)[0], height / 2), most)
        return Web(self.mesh.thickness, height, depth, steel, 0.0, height - depth, self.inset(cage))

    def _truss(self, cage: Cage) -> Web:
        """With Leonhardt's lever arm for continuous deep beams, which is the lesser of his two."""
        span = 1.15 * self.lintel.span
        return self.web(cage, min(0.2 * (span + 1.5 * self.lintel.depth), 0.5 * span) / 0.9)

    def slope(self) -> float:
        """Of diagonal groups, whose centres lie a tenth of the depth, or 150 mm, within each edge."""
        return max(self.lintel.depth - 2 * max(0.1 * self.lintel.depth, 0.15), 0.0) / self.lintel.span

    def _capacity_shear(self, cage: Cage) -> float:
        """From both ends' probable moments, with half the mesh as tension steel, and the load between."""
        assert self.rules.frame
        mat, web = self.basis.materials, self.web(cage)
        mat = mat._replace(bar_stress=self.rules.frame.bar_overstrength * mat.bar_stress)
        moment = nominal_moment(mat, web._replace(steel=web.steel + self.mesh.steel(0) * web.height / 2))[0]
        shear = self._forces[shaken(self.basis.combinations), :, 1]
        between = float(np.abs(shear[:, 0] - shear[:, -1]).max()) / 2
        return max(float(2 * moment / self.lintel.span) + between, float(np.abs(shear).max()))

    def check_bars(self, sheet: Checker, cage: Cage) -> None:
        cases, tension = Cases(self.basis.combinations.names("strength"), self.place), self._acts.tension
        if not cage.diagonal:
            given = {"web": self._truss(cage), "moment": self._moment, "tension": tension}
            sheet.check("lintel bending", "M* ≤ MR", "kNm", bending, cases, **given)
            return
        (bar, count), area = cage.diagonal, self.mesh.thickness * self.lintel.depth
        shear = np.maximum(self._acts.shear, 2 * self._moment / self.lintel.span) + tension * self.slope()
        given = {"steel": count * bar.area, "slope": self.slope(), "shear": shear}
        given |= {"most": self.rules.most_diagonal_shear(area), "factor": self.rules.diagonal_factor}
        sheet.check("diagonal bars", "max(V, 2 M/l) + N tan α ≤ VR", "kN", _diagonal, cases, **given)

    def check_links(self, sheet: Checker, cage: Cage) -> None:
        cases, span = Cases(self.basis.combinations.names("strength"), self.place), self.lintel.span
        links, acts = self.mesh.curtains * cage.links.steel if cage.links else 0.0, self._acts
        if cage.diagonal:  # they carry what is the same all along
            acts = acts._replace(
                shear=np.abs(self._forces[..., 1] - self._forces[..., 1].mean(axis=1)[:, None])
            )
        given = {"web": self.web(cage, span), "span": span}
        sheet.check("lintel shear", "V ≤ VR", "kN", _shear, cases, **given, acts=acts, links=links)
        sheet.check("lintel crushing", "v ≤ vmax", "MPa", _crushing, cases, **given, acts=acts)
        if self.yields and not cage.diagonal:
            cases = Cases.one(("seismic envelope",), self.lintel.label)
            given["acts"] = Actions(
                np.full((1, 1), self._capacity_shear(cage)), np.zeros((1, 1)), acts.tension.max()
            )
            sheet.check(
                "lintel capacity shear", "Ve ≤ VR", "kN", _shear, cases, **given, links=links, alone=True
            )
            sheet.check("lintel capacity crushing", "v ≤ vmax", "MPa", _crushing, cases, **given)

    def needed(self, cage: Cage) -> float:
        return 0.0 if cage.diagonal else float(steel_needed(self.basis, self._truss(cage), self._demand))

    def bar_limits(self, cage: Cage) -> Iterator[Limit]:
        code, mat, web, lintel = self.basis.code, self.basis.materials, self.web(cage), self.lintel
        yield Limit(
            "end bars", "the least diameter ≤ Ø", "mm", code.walls.end_bar(True, True), cage.bar.diameter
        )
        yield Limit(
            "wall bar fit", "both edges' bars ≤ the depth", "mm", 2 * self._stack(cage)[1], web.height
        )
        if cage.diagonal:
            room = 2 * self.inset(cage) + 2 * self._pitch(size := cage.diagonal[0].diameter) + size
            yield Limit("wall bar fit", "two groups of diagonals ≤ the thickness", "mm", room, web.width)
            yield Limit("diagonal bars", "4 ≤ the bars in a group", "", 4, cage.diagonal[1])
            return
        if self._demand > mat.rupture * web.width * web.height**2 / 12:  # half of the cracking moment
            least = code.detailing.least_steel(mat, "beam", self._truss(cage))
            yield Limit("lintel steel", "As,min ≤ As", "mm2", least, web.steel)
            pushed = web._replace(other_steel=web.steel)
            yield Limit(
                "lintel steel",
                "x/d ≤ its limit",
                "",
                depth_ratio(self.basis, pushed),
                mat.ductile_depth_ratio,
            )
        if self.yields and self.rules.frame:
            least, most = (
                self.rules.frame.least_beam_steel(mat, web),
                self.rules.frame.beam_steel_limits(mat, web)[0],
            )
            yield Limit("least seismic steel", "As,min ≤ As", "mm2", least, web.steel)
            yield Limit(
                "lintel steel", "As ≤ As,max", "mm2", web.steel, min(most, 0.04 * web.width * web.depth)
            )
        if not self.is_deep:
            span = Span(0.0, lintel.span, lintel.span, ("continuous", "continuous"))
            ratios = code.service.span_depth(mat, "beam", span, web, self.needed(cage))
            yield Limit("lintel span/depth", "l/d ≤ its limit", "", *ratios)

    def link_limits(self, cage: Cage) -> Iterator[Limit]:
        if not cage.links:
            return
        code, web, links = self.basis.code, self.web(cage), cage.links
        area, most, _ = code.shear.link_limits(self.basis.materials, web, self._acts)
        if self.is_deep:
            share, closest = code.walls.deep_web(web.depth)
            area, most = np.maximum(area, share * web.width), np.minimum(most, closest)
        yield Limit("lintel links", "Av,min ≤ Av", "mm2/m", np.max(area), self.mesh.curtains * links.steel)
        yield Limit("lintel links", "s ≤ smax", "mm", links.spacing, np.min(most))
        if cage.diagonal:
            yield from self.rules.diagonal_limits(self.lintel, self.mesh, links, cage.diagonal[0].diameter)
        elif self.yields and self.rules.frame:
            most = self.rules.frame.beam_spacings(web, cage.bar.diameter, links.bar.diameter)[0]
            yield Limit("hoop spacing", "s ≤ smax", "mm", links.spacing, most)

    def calls_for_diagonals(self) -> bool:
        if not self.yields:
            return False
        shear = float(self._acts.shear[shaken(self.basis.combinations)].max())
        return self.rules.needs_diagonals(self.lintel, self.mesh.thickness, shear)

    def may_have_diagonals(self) -> bool:
        return self.yields and self.lintel.span < 4 * self.lintel.depth and self.slope() > 0.1

    def limits(self, cage: Cage) -> Iterator[Limit]:
        yield from self.bar_limits(cage)
        yield from self.link_limits(cage)
        if self.calls_for_diagonals():
            yield Limit("diagonal bars", "a short beam in high shear has them", "", 1, bool(cage.diagonal))

    def checks(self, cage: Cage) -> Callable[[Checker], None]:
        def run(sheet: Checker) -> None:
            self.check_bars(sheet, cage)
            self.check_links(sheet, cage)

        return run
