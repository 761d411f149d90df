"""Load cases, combinations and the supports' reactions."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache

import numpy as np

from analysis.arrays import Floats
from analysis.loads.combination import Combination
from ifc_io.write.pen import Pen
from ifc_io.write.step import Token, enum
from ifc_io.write.structural.topology import Topology
from ifc_io.write.structural.view import Connection, Outcome, View

# By the start of a case's name.
_ACTIONS = {
    "dead": ("PERMANENT_G", "DEAD_LOAD_G"),
    "live": ("VARIABLE_Q", "LIVE_LOAD_Q"),
    "roof_live": ("VARIABLE_Q", "LIVE_LOAD_Q"),
    "surcharge": ("VARIABLE_Q", "LIVE_LOAD_Q"),
    "snow": ("VARIABLE_Q", "SNOW_S"),
    "wind": ("VARIABLE_Q", "WIND_W"),
    "seismic": ("EXTRAORDINARY_A", "EARTHQUAKE_E"),
    "imperfection": ("PERMANENT_G", "SYSTEM_IMPERFECTION"),
    "earth": ("PERMANENT_G", "NOTDEFINED"),
    "water": ("PERMANENT_G", "NOTDEFINED"),
}
_UNDEFINED = ("NOTDEFINED", "NOTDEFINED")
_LEAST = 0.5  # N; results.json is rounded to newtons


class Loads:
    """`ground` takes the forces that act on no member, where the schema wants something to."""

    def __init__(self, pen: Pen, topology: Topology, view: View, ground: Token | None) -> None:
        self._add, self._rooted, self._units = pen.additions.add, pen.additions.add_rooted, pen.units
        self._topology, self._view, self._ground = topology, view, ground
        self._old = pen.additions.schema == "IFC2X3"
        self._case, self._factored = cache(self._add_case), cache(self._add_factored)

    def groups(self) -> list[Token]:
        """The main cases, then the combinations."""
        found = [self._case(each.name) for each in self._view.outcomes]
        return found + [self._combination(each) for each in self._view.combinations]

    def results(self, connections: Mapping[Connection, Token]) -> Iterator[Token]:
        for row, outcome in enumerate(self._view.outcomes):
            theory = enum("SECOND_ORDER_THEORY" if outcome.second_order else "FIRST_ORDER_THEORY")
            name, linear = outcome.name, enum("F" if outcome.second_order else "T")
            group = self._rooted(
                "IfcStructuralResultGroup", name, name, None, theory, self._case(name), linear
            )
            reactions = list(self._reactions(row, outcome, connections))
            self._rooted("IfcRelAssignsToGroup", f"results/{name}", None, reactions, None, group)
            yield group

    def _reactions(
        self, row: int, outcome: Outcome, connections: Mapping[Connection, Token]
    ) -> Iterator[Token]:
        """That of a line is its resultant, at its middle."""
        for each, item in connections.items():
            if each.reactions is not None:
                middle = each.place.mean(axis=0, keepdims=True) if len(each.place) == 2 else None
                name = f"{outcome.name}: {each.attachments[0].member.name}"
                yield self._force(
                    "Reaction", f"{outcome.name}/{each.key}", name, each.reactions[row], item, middle
                )
        if np.abs(outcome.direct).max() > _LEAST:
            name = f"{outcome.name}: loads that bear straight on the foundations or the ground"
            yield self._force("Reaction", outcome.name, name, outcome.direct, self._ground)

    def _force(
        self, kind: str, key: str, name: str, force: Floats, item: Token | None, place: Floats | None = None
    ) -> Token:
        """Its name gives the values with their units, which the attributes cannot."""
        rounded = (force.round(2) + 0.0).tolist()
        forces, moments = rounded[:3], rounded[3:]
        label = "; ".join(
            f"{', '.join(f'{each / 1e3:z.2f}' for each in values)} {symbol}"
            for values, symbol in ((forces, "kN"), (moments, "kNm"))
            if values
        )
        values = [*map(self._units.force, forces), *map(self._units.torque, moments)]
        load = self._add("IfcStructuralLoadSingleForce", label, *values, *[None] * (6 - len(values)))
        shown = (None, None) if place is None else self._topology.of_place(place)
        rest = [enum("F"), None] * (kind == "Action")
        found = self._rooted(
            f"IfcStructuralPoint{kind}", key, name, None, *shown, load, enum("GLOBAL_COORDS"), *rest
        )
        if item:
            self._rooted("IfcRelConnectsStructuralActivity", f"{kind}/{key}", None, item, found)
        return found

    def _add_case(self, name: str) -> Token:
        action = next((found for start, found in _ACTIONS.items() if name.startswith(start)), _UNDEFINED)
        attributes = None, enum("LOAD_CASE"), *map(enum, action), 1.0, None
        if not self._old:
            return self._rooted("IfcStructuralLoadCase", name, name, *attributes, None)
        found = self._rooted("IfcStructuralLoadGroup", name, name, *attributes)
        # IFC2X3 allows no empty group.
        action_on = self._force("Action", name, f"{name}: resultant", self._view.applied[name], self._ground)
        self._rooted("IfcRelAssignsToGroup", f"loads/{name}", None, [action_on], None, found)
        return found

    def _combination(self, combination: Combination) -> Token:
        key, kinds = f"{combination.limit}/{combination.name}", map(enum, ("LOAD_COMBINATION", *_UNDEFINED))
        found = self._rooted(
            "IfcStructuralLoadGroup", key, combination.name[:255], None, *kinds, 1.0, combination.limit
        )
        by_factor = defaultdict(list)
        for case, factor in combination.factors.items():
            by_factor[round(float(factor), 6)].append(case)
        if self._old:
            parts = [self._factored(factor, tuple(cases)) for factor, cases in by_factor.items()]
            self._rooted("IfcRelAssignsToGroup", f"loads/{key}", None, parts, None, found)
        else:
            for factor, cases in by_factor.items():
                listed = list(map(self._case, cases))
                self._rooted(
                    "IfcRelAssignsToGroupByFactor", f"{key}/{cases[0]}", None, listed, None, found, factor
                )
        return found

    def _add_factored(self, factor: float, cases: tuple[str, ...]) -> Token:
        """IFC2X3 has the factor on a group between a combination and its cases."""
        key, kinds = f"{factor:g} × ({' + '.join(cases)})", map(enum, ("LOAD_COMBINATION_GROUP", *_UNDEFINED))
        found = self._rooted("IfcStructuralLoadGroup", key, key[:255], None, *kinds, factor, None)
        self._rooted("IfcRelAssignsToGroup", f"loads/{key}", None, list(map(self._case, cases)), None, found)
        return found
