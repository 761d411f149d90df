"""What comes first: the verdict, what was not checked, the findings and the assumptions."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from bimstruct.display import design_codes
from bimstruct.omissions import NOT_APPLIED, NOT_CHECKED, omissions, unapplied
from bimstruct.report.blocks import Badge, Remarks, Section, Table, Verdict, status_badge
from bimstruct.report.roll import ROLES, STATUSES, Roll
from bimstruct.report.words import Words, counted, ratio, sentence
from bimstruct.results.numbers import Json

_HARDEST = 8
_MOST_FINDINGS = 12  # of one kind, before the rest are folded away


def verdict_of(data: Json) -> Verdict:
    counts = Counter(entry["status"] for entry in data["elements"])
    errors, warnings = (
        sum(one["severity"] == each for one in data["findings"]) for each in ("error", "warning")
    )
    whole = counts["pass"] + counts["fail"] + counts["not_designed"]
    cautions = [loads] if (loads := unapplied(data)) else []
    if errors or warnings:
        cautions.append(f"The findings list {counted(errors, 'error')} and {counted(warnings, 'warning')}.")
    if data["command"] == "check":
        grounded = sum(one["grounded"] for one in data["elements"] if one["status"] == "not_designed")
        badge = Badge("Not fit to be designed", "fail") if errors else Badge("No error found", "plain")
        text = f"{grounded:,} of {counted(whole, 'structural member')} reach the ground."
        return Verdict(badge, text, ["No member's strength is checked: run bimstruct design.", *cautions])
    if counts["fail"] or errors:
        badge = Badge("Does not pass", "fail")
    elif counts["not_designed"]:
        badge = Badge("Incomplete", "warn")
    else:
        badge = Badge("Passes as checked", "pass")
    tally = f"pass {counts['pass']:,}, fail {counts['fail']:,}, not designed {counts['not_designed']:,}"
    return Verdict(
        badge, f"{counted(whole, 'structural member')} to {design_codes(data)}: {tally}.", cautions
    )


def front_sections(data: Json, roll: Roll, words: Words) -> list[Section]:
    return [
        Section("summary", "Summary", [*_summary(data, roll, words)]),
        Section("unchecked", "What was not checked", [*_unchecked(data, roll, words)]),
        Section("findings", "Findings", [*_findings(data["findings"], roll, words)]),
        assumed(data["assumptions"], words),
    ]


def assumed(assumptions: Iterable[Json], words: Words) -> Section:
    rows = [
        (words.text(one["message"]), one["key"])
        for one in assumptions
        if one["value"] not in (NOT_APPLIED, NOT_CHECKED)
    ]
    note = "Neither the input nor the settings gave these. Confirm each, or set it and run again."
    return Section("assumptions", "Assumptions", [Table("", ("Assumption", "Key"), rows, note=note)])


def left_out(assumptions: Iterable[Json], words: Words) -> Remarks:
    messages = [words.text(one["message"]) for one in assumptions if one["value"] == NOT_CHECKED]
    return Remarks("Effects that are left out", messages)


def _summary(data: Json, roll: Roll, words: Words) -> Iterator[Table]:
    designed, rows = data["command"] == "design", []
    for role in ROLES:
        if own := [entry for entry in roll.entries if entry["role"] == role]:
            counts = Counter(entry["status"] for entry in own)
            row: Json = {"role": sentence(role.replace("_", " ")), "elements": len(own)}
            if designed:
                row |= {status: counts[status] or None for status in STATUSES}
                row["greatest ratio"] = _greatest(own)
            else:
                row |= {"reach the ground": sum(entry["grounded"] for entry in own)}
                row |= {"ignored": counts["ignored"] or None}
            rows.append(row)
    yield words.table("Elements by role", rows)
    failing = [entry for entry in roll.entries if entry["status"] == "fail"]
    yield _by_reason("Members that fail", failing, roll, words)
    rated = [group[0] for group in roll.groups if group[0]["utilization"] is not None]
    hardest = (
        {
            "mark": roll.links([entry["global_id"]]),
            "name": entry["name"],
            "governing check": entry["governing_check"],
            "ratio": ratio(entry["utilization"]),
            "status": status_badge(entry["status"]),
        }
        for entry in sorted(rated, key=lambda entry: -round(entry["utilization"], 4))[:_HARDEST]
    )
    yield words.table("The hardest-worked groups", hardest)


def _greatest(entries: Sequence[Json]) -> str | None:
    used = [entry["utilization"] for entry in entries if entry["utilization"] is not None]
    return ratio(max(used)) if used else None


def _by_reason(title: str, entries: Iterable[Json], roll: Roll, words: Words, note: str = "") -> Table:
    found = defaultdict(list)
    for entry in entries:
        found[entry["reason"]].append(entry["global_id"])
    rows = (
        {"count": len(keys), "why": roll.marked(words.text(sentence(why))), "members": roll.links(keys)}
        for why, keys in sorted(found.items(), key=lambda item: -len(item[1]))
    )
    return words.table(title, rows, note)


def _unchecked(data: Json, roll: Roll, words: Words) -> Iterator[Table | Remarks]:
    loads = [one["message"] for one in data["assumptions"] if one["value"] == NOT_APPLIED]
    yield Remarks("Loads that are not applied", loads)
    unproven = [entry for entry in roll.entries if entry["status"] == "not_designed"]
    if data["command"] == "design":
        note = "These have no verdict, whatever ratios their sheets show. The engineer must design them."
        yield _by_reason("Members that are not designed", unproven, roll, words, note)
    else:
        loose = (entry for entry in unproven if not entry["grounded"])
        yield _by_reason("Members with no path to the ground", loose, roll, words)
    note = "A member can pass without these. The engineer must make those that apply."
    rows = [(kind, sentence(text)) for kind, text in omissions(data)]
    yield Table("Checks that are not made", ("Members", "Not checked"), rows, note=note)
    yield left_out(data["assumptions"], words)
    ignored = (entry for entry in roll.entries if entry["status"] == "ignored")
    yield _by_reason("Elements that are neither structure nor load", ignored, roll, words)


def _findings(findings: Iterable[Json], roll: Roll, words: Words) -> Iterator[Table]:
    first: list[Json] = []
    rest: list[Json] = []
    seen = Counter[tuple[str, str]]()
    for one in findings:
        severity = one["severity"]
        seen[severity, one["kind"]] += 1
        row = {
            "severity": status_badge(severity),
            "finding": words.text(one["message"]),
            "members": roll.links(one["global_ids"]),
        }
        (first if severity == "error" or seen[severity, one["kind"]] <= _MOST_FINDINGS else rest).append(row)
    yield words.table("", first)
    yield words.table("More warnings and notes of the same kinds", rest, folded=True)
