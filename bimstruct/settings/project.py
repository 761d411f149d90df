"""The [project] and [report] tables: what the title blocks say, and how figures are shown."""

from dataclasses import dataclass
from typing import Annotated, Literal, get_args

from bimstruct.settings.table import Name, Table
from bimstruct.settings.values import one_of

Units = Literal["si", "us"]
Paper = Literal["a4", "letter"]

STARTING = """\
## The title block of the report and the drawings. What is left out stays blank, to be filled in by hand.
# [project]
# name = "Station Road offices"  # an example
# number = "2417"  # an example
# client = "The owner"  # an example
# designed_by = "AB"  # an example
# checked_by = "CD"  # an example
# approved_by = "EF"  # an example
# revision = "P1"  # an example
# date = "2027-03-01"  # an example

## Unset, a model in feet or inches is shown in US customary units on Letter, and any other in SI on A4.
# [report]
# units = "si"  # an example: si or us
# paper = "a4"  # an example: a4 or letter"""


class Project(Table):
    name: Name = None
    number: Name = None
    client: Name = None
    designed_by: Name = None
    checked_by: Name = None
    approved_by: Name = None
    revision: Name = None
    date: Name = None


class Report(Table):
    units: Annotated[Units | None, one_of(get_args(Units))] = None
    paper: Annotated[Paper | None, one_of(get_args(Paper))] = None


@dataclass(frozen=True)
class Presentation:
    project: Project
    source: str  # the name of the model's or the calculation's file
    units: Units = "si"
    paper: Paper = "a4"

    @property
    def title(self) -> str:
        return self.project.name or self.source


def presentation_of(project: Project, report: Report, source: str, imperial: bool) -> Presentation:
    units = report.units or ("us" if imperial else "si")
    return Presentation(project, source, units, report.paper or ("letter" if units == "us" else "a4"))
