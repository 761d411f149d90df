"""The files that are made from a run's dossier. Each maker imports its libraries when it runs."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING

from analysis.lanes import begun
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
    dossier: Dossier, texts: Sequence[str], statement: Statement, *, bars: bool, scene: bool
) -> dict[str, Maker]:
    designing = dossier.data["command"] == "design"

    def models() -> dict[str, bytes]:
        return designed_models(dossier, texts, statement, bars)

    @cache
    def sheets() -> list["Sheet"]:
        from bimstruct.drawings import sheets_of

        return sheets_of(dossier)

    def drawings() -> dict[str, bytes]:
        twins = ((sheet.name, {"dxf": sheet.dxf, "svg": sheet.svg}) for sheet in sheets())
        return {f"drawings/{name}.{ending}": data for name, files in twins for ending, data in files.items()}

    def schedules() -> dict[str, bytes]:
        from bimstruct.schedules import schedules_of

        return schedules_of(dossier)

    def report() -> dict[str, bytes]:
        from bimstruct.report import report_of

        return {_REPORT: report_of(dossier, sheets() if designing else [])}

    def geometry() -> dict[str, bytes]:
        from bimstruct.blender.scene import NAME, scene_of

        return {NAME: scene_of(dossier)}

    found: dict[str, Maker] = {"designed": models, "drawings/": drawings, "schedules": schedules}
    return (found if designing else {}) | {_REPORT: report} | ({"scene": geometry} if scene else {})


def made_now(later: Mapping[str, Maker], step: Steps) -> dict[str, bytes]:
    """The report shows the drawings, so those two are made together; the rest, beside them."""
    shown = [later[start] for start in ("drawings/", _REPORT) if start in later]
    others = [maker for maker in later.values() if maker not in shown]
    with begun(lambda maker: dict(maker()), others) as finish:
        with step("report", "Writing the report" + " and the drawings" * (len(shown) > 1)):
            files = [maker() for maker in shown]
        with step(
            "write", "Writing the designed model and the schedules" if "designed" in later else "Writing"
        ):
            files += finish()
    return {name: data for each in files for name, data in each.items()}
