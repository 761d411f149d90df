"""The page of one calculation."""

from collections.abc import Iterator

from bimstruct.calc.job import Outcome
from bimstruct.calc.sheet import as_given, is_table, title_of
from bimstruct.display import Display, named
from bimstruct.report.blocks import Badge, Remarks, Section, Table, Verdict
from bimstruct.report.front import assumed, left_out
from bimstruct.report.page import Page, packed_json, render
from bimstruct.report.plots.subjects import figures_of
from bimstruct.report.sheets import Ledger
from bimstruct.report.words import Words, ratio, sentence
from bimstruct.results.numbers import Json
from bimstruct.settings.project import Presentation

_BADGES = {
    "pass": Badge("Passes as checked", "pass"),
    "fail": Badge("Does not pass", "fail"),
    "not_designed": Badge("Not designed", "warn"),
    "calculated": Badge("Calculated", "plain"),
}


def calculation_page(data: Json, outcome: Outcome, shown: Presentation) -> bytes:
    words = Words(Display(shown.units))
    ledger, members = Ledger(words), []
    if design := outcome.design:
        own = ledger.sheet(data | {"name": title_of(data)}, design.checks)
        governing = design.governing.name if design.governing else ""
        own |= {"status": design.status, "reason": words.text(design.reason), "governing": governing}
        members.append(
            own | {"figures": figures_of(*outcome.subject, design, words) if outcome.subject else []}
        )
    members += [ledger.sheet(entry, outcome.members[entry["name"]].checks) for entry in data["members"]]
    standards = Remarks(
        "Standards", list(filter(None, (data["code"], data["load_standard"], data["national"])))
    )
    given = {key: value for key, value in data["input"].items() if key not in ("project", "report")}
    note = "As in the file. Each key names its unit."
    sections = [
        Section("unchecked", "What was not checked", [left_out(data["assumptions"], words)]),
        assumed(data["assumptions"], words),
        Section(
            "basis", "Basis", [standards, Table("Input", ("Key", "Value"), list(as_given(given)), note=note)]
        ),
        Section(
            "working",
            "Working",
            ["", *(words.working(one["title"], one["steps"]) for one in data["working"])],
        ),
        Section("results", "Results", list(_results(data["results"], words))),
        *[Section("checks", "Checks")] * bool(members),
    ]
    content = packed_json({"members": members, **ledger.shared})
    return render(Page(title_of(data), shown, _verdict(data, words), sections, content))


def _verdict(data: Json, words: Words) -> Verdict:
    text = "Nothing is checked against a limit." if data["status"] == "calculated" else ""
    if data.get("governing_check"):
        used = max(data["utilization"], 1.001 * (data["status"] == "fail"))
        text = f"The greatest ratio is {ratio(used)}, in {data['governing_check']}."
    cautions = [*[f"{sentence(data['reason'])}."] * bool(data["reason"]), *data["warnings"]]
    return Verdict(_BADGES[data["status"]], text, [words.text(each) for each in cautions])


def _results(results: Json, words: Words) -> Iterator[Table]:
    yield words.facts(
        "", {key: value for key, value in results.items() if not is_table(value) and value != []}
    )
    for key, value in results.items():
        if is_table(value):
            title, unit = named(key)
            yield words.table(sentence(title) + f" ({unit})" * bool(unit), value)
