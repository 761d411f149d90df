"""Changes one value in TOML text, and leaves every other statement and all comments as they are."""

import json
import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

Address = tuple[str | int, ...]  # such as ("loads", "live_kPa") or ("override", 0, "role")

_QUOTED = re.compile(
    r'''#[^\r\n]*|"""(?:\\.|[^\\])*?"{3,5}|"(?:\\.|[^"\\])*"''' r"""|'''.*?'{3,5}|'[^']*'""", re.DOTALL
)


@dataclass(frozen=True)
class _Statement:
    address: Address
    table: Address  # the header that it is under, or is
    start: int
    value: int  # where its value starts; its end, for a header
    end: int  # before any comment
    next_line: int


def parsed(text: str) -> dict[str, Any]:
    return tomllib.loads(re.sub(r"\r{1,2}\n|\r", "\n", text).rstrip("\x1a"))


def edited(text: str, address: Address, value: Any) -> str:
    """None removes what is there. A dict, at the index after the last, adds to an array of tables.

    Raises ValueError for text that is no TOML, and rather than change anything else.
    """
    wanted = parsed(text)
    try:
        _put(wanted, address, value)
    except (TypeError, AttributeError, IndexError):
        raise ValueError(f"{address[0]} is not a table of the kind expected") from None
    newline = found[0] if (found := re.search(r"\r*\n|\r", text)) else "\n"
    text += newline * (text[-1:] not in "\r\n")
    result = _rewritten(text, address, value, wanted, newline)
    if _pruned(parsed(result)) != _pruned(wanted):
        raise ValueError("its layout does not allow this change")
    return result


def _rewritten(text: str, address: Address, value: Any, wanted: dict[str, Any], newline: str) -> str:
    statements, parent = list(_statements(text)), address[:-1]
    if value is None and (inside := [each for each in statements if _within(each.address, address)]):
        for each in reversed(inside):
            text = (
                text[: each.start]
                + _comments(text[each.start : each.next_line], newline)
                + text[each.next_line :]
            )
        return text
    for each in statements:
        if each.value < each.end and _within(address, each.address):
            new: Any = wanted
            for key in each.address:
                new = new[key]
            moved = _comments(text[each.value : each.end], newline)
            return (
                text[: each.start] + moved + text[each.start : each.value] + _literal(new) + text[each.end :]
            )
    if value is None:
        return text
    if isinstance(value, dict):
        at, lines = len(text), ["", f"[[{_dotted(parent)}]]", *(_pair([key], value[key]) for key in value)]
    elif not parent:
        at, lines = _top(text, statements), [_pair(address, value), ""]
    elif near := next((each for each in statements if _beside(each, parent)), None):
        at, lines = near.next_line, [_pair(address[len(near.table) :], value)]
    else:
        at, lines = len(text), ["", f"[{_dotted(parent)}]", _pair(address[-1:], value)]
    added = "".join(line + newline for line in lines)
    return text[:at] + (added if text else added.strip() + newline) + text[at:]


def _statements(text: str) -> Iterator[_Statement]:
    bare = _QUOTED.sub(lambda found: (" " if found[0][0] == "#" else "_") * len(found[0]), text)
    table: Address = ()
    start, depth, counts = 0, 0, Counter[Address]()
    for found in re.finditer(r"[][{}]|\r*\n|\r", bare):
        depth += (found[0] in "[{") - (found[0] in "]}")
        if depth or found[0] in "]}":
            continue
        line = bare[start : found.start()].rstrip()
        end = start + len(line)
        if line.lstrip().startswith("["):
            table = _keys(text[start:end].strip().strip("[]"))
            if line.endswith("]]"):
                counts[table] += 1
            table = (table[0], counts[table[:1]] - 1, *table[1:]) if counts[table[:1]] else table
            yield _Statement(table, table, start, end, end, found.end())
        elif "=" in line:
            key, _, rest = line.partition("=")
            address = table + _keys(text[start : start + len(key)])
            yield _Statement(address, table, start, end - len(rest.lstrip()), end, found.end())
        start = found.end()


def _keys(dotted: str) -> Address:
    keys, level = [], tomllib.loads(f"{dotted} = 0")
    while level:
        ((key, level),) = level.items()
        keys.append(key)
    return tuple(keys)


def _within(address: Address, outer: Address) -> bool:
    return address[: len(outer)] == outer


def _beside(statement: _Statement, table: Address) -> bool:
    """Whether it is that table's header, or a dotted key that makes the table."""
    return _within(statement.address, table) and _within(table, statement.table)


def _top(text: str, statements: Sequence[_Statement]) -> int:
    """Before the first statement, and the comments that are attached to it."""
    lines = text[: statements[0].start if statements else None].splitlines(keepends=True)
    while lines and lines[-1].strip():
        lines.pop()
    return sum(map(len, lines))


def _comments(text: str, newline: str) -> str:
    return "".join(each + newline for each in _QUOTED.findall(text) if each.startswith("#"))


def _dotted(keys: Sequence[str | int]) -> str:
    return ".".join(
        key if re.fullmatch(r"[\w-]+", key, re.ASCII) else _literal(key) for key in map(str, keys)
    )


def _pair(keys: Sequence[str | int], value: Any) -> str:
    return f"{_dotted(keys)} = {_literal(value)}"


def _literal(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(_pair([key], item) for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_literal, value)) + "]"
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str | bool) else str(value)


def _put(data: Any, address: Address, value: Any) -> None:
    key, *rest = address
    if rest:
        inner = data[key] if isinstance(key, int) else data.setdefault(key, [] if rest == [0] else {})
        _put(inner, tuple(rest), value)
    elif isinstance(key, int):
        data[key : key + 1] = [] if value is None else [value]
    elif value is None:
        data.pop(key, None)
    else:
        data[key] = value


def _pruned(data: Any) -> Any:
    """A table that only dotted keys made, like an array of tables, goes with its last entry."""
    if not isinstance(data, dict):
        return data
    return {key: kept for key, value in data.items() if (kept := _pruned(value)) not in ({}, [])}
