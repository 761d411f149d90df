"""The schedules, the bill of quantities and the estimate, as a workbook and as CSV files."""

from bimstruct.display import Display
from bimstruct.dossier import Dossier
from bimstruct.schedules import bars, bill, members
from bimstruct.schedules.sheets import csv_bytes
from bimstruct.schedules.workbook import workbook_bytes


def schedules_of(dossier: Dossier) -> dict[str, bytes]:
    """Every figure comes from results.json. A schedule with no rows is left out."""
    data, display = dossier.data, Display(dossier.presentation.units)
    every = (*members.sheets(data), *bars.sheets(data), *bill.sheets(data))
    sheets = [sheet.shown(display) for sheet in every if sheet.rows]
    files = {f"schedules/{sheet.name}.csv": csv_bytes(sheet) for sheet in sheets}
    return files | {"schedules.xlsx": workbook_bytes(sheets, dossier.presentation, data)}
