"""Gathers bars, with what is to be said of each member."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from design.guard import FAULTS, stopped
from design.placing.bars import Bars
from design.placing.rows import Row
from design.placing.site import Placed, anchorage_check
from design.results import Check

_BROKEN = "its concrete is cut or thinned where the checks counted on unbroken bars"


class Notes:
    def __init__(self) -> None:
        self.bars: list[Bars] = []
        self._shortfalls: dict[str, dict[str, None]] = defaultdict(dict)
        self._remarks: dict[str, dict[str, None]] = defaultdict(dict)
        self._failures: dict[str, Check] = {}

    def short(self, host: str, why: str, so: bool | np.bool_ = True) -> None:
        if so:
            self._shortfalls[host][why] = None

    def fail(self, host: str, why: str, formula: str, needed: float, had: float, unit: str = "") -> None:
        """Where more is needed than its concrete has room to anchor."""
        if needed > had:
            self.short(host, why)
            check = anchorage_check(formula, needed, had, unit)
            self._failures[host] = max(
                self._failures.get(host, check), check, key=lambda each: each.utilization
            )

    def remark(self, host: str, what: str, so: bool | np.bool_ = True) -> None:
        if so:
            self._remarks[host][what] = None

    def check(self, row: Row) -> Row:
        self.short(row.cast.host, _BROKEN, row.broken)
        return row

    @contextmanager
    def guard(self, host: str) -> Iterator[None]:
        """One odd member must not stop the rest."""
        try:
            yield
        except FAULTS as error:
            self.short(host, stopped(host, error).reason)

    def placed(self) -> Placed:
        shortfalls, remarks = (
            {host: "; ".join(own) for host, own in each.items()} for each in (self._shortfalls, self._remarks)
        )
        return Placed(self.bars, shortfalls, remarks, self._failures)
