"""The files that are made from a run's dossier. Each maker imports its libraries when it runs."""

from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING

from bimstruct.contents import Maker
from bimstruct.designed import designed_models, names_of
from bimstruct.dossier import Dossier
from bimstruct.stages import Steps
from bimstruct.statement import Statement

if TYPE_CHECKING:
    from bimstruct.drawings import Sheet

_REPORT = "report.html"


def names(designing: bool, models: int) -> list[str]:
    """Those that are known before the run, and one in each folder."""
    of_design = [*names_of(models), "schedules.xlsx", "schedules/members.csv", "drawings/sheet.dxf"]
    return [_REPORT, *of_design * designing]


def makers(
    dossier: Dossier, texts: Sequence[str], statement: Statement, step: Steps, *, bars: bool, scene: bool
) -> dict[str, Maker]:
    designing = dossier.data["command"] == "design"

    def models() -> dict[str, bytes]:
        with step("write", "Writing the designed model"):
            return designed_models(dossier, texts, statement, bars)

    @cache
    def sheets() -> list["Sheet"]:
        with step("report", "Drawing the sheets"):
            from bimstruct.drawings import sheets_of

            return sheets_of(dossier)

    def drawings() -> dict[str, bytes]:
        twins = ((sheet.name, {"dxf": sheet.dxf, "svg": sheet.svg}) for sheet in sheets())
        return {f"drawings/{name}.{ending}": data for name, files in twins for ending, data in files.items()}

    def schedules() -> dict[str, bytes]:
        with step("report", "Writing the schedules"):
            from bimstruct.schedules import schedules_of

            return schedules_of(dossier)

    def report() -> dict[str, bytes]:
        shown = sheets() if designing else []
        with step("report", "Writing the report"):
            from bimstruct.report import report_of

            return {_REPORT: report_of(dossier, shown)}

    def geometry() -> dict[str, bytes]:
        with step("write", "Writing the scene"):
            from bimstruct.blender.scene import NAME, scene_of

            return {NAME: scene_of(dossier)}

    found: dict[str, Maker] = {"designed": models, "drawings/": drawings, "schedules": schedules}
    return (found if designing else {}) | {_REPORT: report} | ({"scene": geometry} if scene else {})
