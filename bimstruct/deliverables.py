"""The files that are made from a run's dossier. Each maker imports its libraries when it runs."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from operator import call
from typing import Any

from analysis.lanes import begun, spread
from bimstruct.contents import Maker
from bimstruct.designed import designed_models, names_of
from bimstruct.dossier import Dossier
from bimstruct.drawings import Sheet, sheets_of
from bimstruct.stages import Steps
from bimstruct.statement import Statement

_REPORT = "report.html"


def names(designing: bool, models: int) -> list[str]:
    """Those that are known before the run, and one in each folder."""
    of_design = [*names_of(models), "schedules.xlsx", "schedules/members.csv", "drawings/sheet.dxf"]
    return [_REPORT, *of_design * designing]


def makers(
    dossier: Dossier, texts: Sequence[str], statement: Statement, *, bars: bool, scene: bool
) -> dict[str, Maker]:
    designing = dossier.data["command"] == "design"

    def models() -> dict[str, bytes]:
        return designed_models(dossier, texts, statement, bars)

    drawn: list[Sheet] = []

    def sheets() -> list[Sheet]:
        return drawn or sheets_of(dossier)

    def drawings() -> dict[str, bytes]:
        drawn[:] = sheets()
        twins = ((sheet.name, {"dxf": sheet.dxf, "svg": sheet.svg}) for sheet in drawn)
        return {f"drawings/{name}.{ending}": data for name, files in twins for ending, data in files.items()}

    def schedules() -> dict[str, bytes]:
        from bimstruct.schedules import schedules_of

        return schedules_of(dossier)

    def report() -> dict[str, bytes]:
        from bimstruct.report import bare_report, with_drawings

        if not designing:
            return {_REPORT: bare_report(dossier, False)}
        halves: list[Callable[[], Any]] = [partial(bare_report, dossier, True), sheets]
        bare, drawn[:] = spread(call, halves)
        return {_REPORT: with_drawings(bare, drawn)}

    def geometry() -> dict[str, bytes]:
        from bimstruct.blender.scene import NAME, scene_of

        return {NAME: scene_of(dossier)}

    found: dict[str, Maker] = {"designed": models, "drawings/": drawings, "schedules": schedules}
    return (found if designing else {}) | {_REPORT: report} | ({"scene": geometry} if scene else {})


def made_now(later: Mapping[str, Maker], step: Steps) -> dict[str, bytes]:
    """The report shows the drawings, so those two are made together; the rest, beside them."""
    shown = [later[start] for start in (_REPORT, "drawings/") if start in later]
    others = [maker for maker in later.values() if maker not in shown]
    with begun(lambda maker: dict(maker()), others) as finish:
        with step("report", "Writing the report" + " and the drawings" * (len(shown) > 1)):
            files = [maker() for maker in shown]
        with step(
            "write", "Writing the designed model and the schedules" if "designed" in later else "Writing"
        ):
            files += finish()
    return {name: data for each in files for name, data in each.items()}
