"""The worked sheet: a calculation's data as plain text."""

import json
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from bimstruct.display import named
from bimstruct.summary import printable

Data = Mapping[str, Any]

_WIDTH = 110


def title_of(data: Data) -> str:
    kind = data["kind"].replace("_", " ").replace("two way", "two-way").capitalize()
    return f"{kind}: {data['title']}" if data["title"] else kind


def worked_sheet(data: Data) -> str:
    standards = filter(None, (data["code"], data["load_standard"], data["national"]))
    lines = _wrapped(title_of(data), 0)
    lines += _section("Basis", [*_wrapped("; ".join(standards), 2), *_given(data["input"])])
    assumed = (line for one in data["assumptions"] for line in _wrapped(f"- {one['message']}", 2))
    lines += _section("Assumed", list(assumed))
    for working in data["working"]:
        lines += _section(working["title"], list(_steps(working["steps"], 2)))
    lines += _section("Results", list(_results(data["results"])))
    lines += _member(data, "")
    for member in data["members"]:
        lines += _member(member, f"{member['name']}: ")
    lines += _section("Warnings", [line for text in data["warnings"] for line in _wrapped(f"- {text}", 2)])
    if data["status"] != "calculated":
        lines += ["", *_wrapped(f"Verdict: {_verdict(data)}", 0)]
    return "\n".join(lines)


def _section(title: str, lines: Sequence[str]) -> list[str]:
    return ["", printable(title), *lines] if lines else []


def _wrapped(text: str, indent: int) -> list[str]:
    first = " " * indent
    return textwrap.wrap(
        printable(text), _WIDTH, initial_indent=first, subsequent_indent=first + "  ", break_on_hyphens=False
    )


def _number(value: Any) -> str:
    """Four significant figures, without an exponent where a person would write none."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(map(_number, value))
    if isinstance(value, dict):
        return ", ".join(f"{_heading(key)} {_number(item)}" for key, item in value.items())
    if not isinstance(value, int | float):
        return "-" if value is None else printable(str(value))
    return f"{value:.0f}" if 1e4 <= abs(value) + 0.5 < 1e7 else f"{value:.4g}"


def _quantity(value: Any, unit: str) -> str:
    return f"{_number(value)} {unit}".rstrip()


def _named(key: str) -> tuple[str, str]:
    """A key's words and its unit."""
    words, unit = named(key)
    return printable(words), unit


def _heading(key: str) -> str:
    words, unit = _named(key)
    return f"{words} ({unit})" if unit else words


def _as_typed(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_as_typed(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_as_typed, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def as_given(given: Data) -> Iterator[tuple[str, str]]:
    """Each key of the file, with its value as it would be typed."""
    for key, value in given.items():
        yield from ((key, _as_typed(each)) for each in (value if is_table(value) else [value]))


def _given(given: Data) -> Iterator[str]:
    for key, value in as_given(given):
        yield from _wrapped(f"{key} = {value}", 2)


def is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(row, dict) for row in value)


def _steps(steps: Sequence[Data], indent: int) -> Iterator[str]:
    """Symbol, value, then the formula or meaning and its clause."""
    symbols = [printable(step["symbol"]) for step in steps]
    values = [_quantity(step["value"], step["unit"]) for step in steps]
    left, middle = (max(map(len, column), default=0) for column in (symbols, values))
    for step, symbol, value in zip(steps, symbols, values, strict=True):
        head = f"{' ' * indent}{symbol:<{left}} = {value:<{middle}}  "
        text = printable(step["formula"] + (f"  [{step['clause']}]" if step["clause"] else ""))
        room = max(_WIDTH - len(head), 40)
        for number, line in enumerate(textwrap.wrap(text, room, break_on_hyphens=False) or [""]):
            yield ((" " * len(head) if number else head) + line).rstrip()


def _table(rows: Sequence[Data], indent: int) -> Iterator[str]:
    """Numbers stand to the right of their column, and units go under the headings."""
    keys = list(dict.fromkeys(key for row in rows for key in row))
    words, units = zip(*map(_named, keys), strict=True)
    cells = [words, *[units] * any(units), *([_number(row.get(key)) for key in keys] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    sides = [">" if any(type(row.get(key)) in (int, float) for row in rows) else "<" for key in keys]
    for line in cells:
        padded = (f"{cell:{side}{width}}" for cell, side, width in zip(line, sides, widths, strict=True))
        yield (" " * indent + "  ".join(padded)).rstrip()


def _results(results: Data) -> Iterator[str]:
    for key, value in results.items():
        words, unit = _named(key)
        if is_table(value):
            yield f"  {_heading(key)}:"
            yield from _table(value, 4)
        elif value != []:
            yield from _wrapped(f"{words}: {_quantity(value, unit if value is not None else '')}", 2)


def _check(check: Data) -> Iterator[str]:
    holds = check["utilization"] <= 1
    yield from _wrapped(f"{check['name']}  [{check['clause']}]", 2)
    if case := "; ".join(filter(None, (check["location"], check["combination"]))):
        yield from _wrapped(case, 4)
    if check["unit"] == "rules":
        for step in check["steps"]:
            numbers = f"{step['formula']} {step['unit']}".rstrip()
            yield from _wrapped(f"{step['symbol']}: {numbers}  [{step['clause']}]", 4)
        yield "    all are met: OK"
        return
    yield from _steps(check["steps"], 4)
    numbers = (
        f"{_number(check['demand'])} {'≤' if holds else '>'} {_quantity(check['capacity'], check['unit'])}"
    )
    ratio = f"{check['utilization']:.{2 if abs(check['utilization'] - 1) > 0.005 else 4}f}"
    yield from _wrapped(f"{check['formula']}: {numbers}, ratio {ratio}: {'OK' if holds else 'FAILS'}", 4)


def _member(member: Data, name: str) -> list[str]:
    checks = [line for check in member.get("checks", ()) for line in ("", *_check(check))]
    lines = _section(f"{name}checks" if name else "Checks", checks[1:])
    if steel := member.get("reinforcement"):
        keys = ("role", "direction", "label", "zone", "effective_depth_mm")
        rows = [{key: bars[key] for key in keys if key in bars} for bars in steel["bars"]]
        areas: dict[str, Any] = {}
        for key in (key for key in steel if key not in ("bars", "required")):
            areas |= {f"required_{key}": steel["required"][key]} if key in steel["required"] else {}
            areas[key if key == "cover_mm" else f"provided_{key}"] = steel[key]
        lines += _section(f"{name}bars" if name else "Bars", [*_table(rows, 2), *_results(areas)])
    return [*lines, "", *_wrapped(name + _verdict(member), 0)] if name else lines


def _verdict(member: Data) -> str:
    text = str(member["status"]).replace("_", " ").upper()
    if member["governing_check"]:
        text += f", utilization {member['utilization']:.2f} ({member['governing_check']})"
    return f"{text}. {member['reason']}" if member["reason"] else text
