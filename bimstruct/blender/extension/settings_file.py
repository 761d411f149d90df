"""The settings file is the only place where the panel's settings are kept."""

import codecs
import os
import shutil
from collections.abc import Callable, Collection
from functools import lru_cache
from pathlib import Path
from typing import Any

from .session import Refusal, stamp
from .toml_text import Address, edited, parsed

_ACTIONS = ("wind", "snow")  # these apply whenever their table is there
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (b"", "utf-8"),
)
_MAX_BYTES = 2_000_000


def read(path: Path) -> dict[str, Any]:
    """A file that does not exist yet is empty."""
    found = _read(path, stamp(path))
    if isinstance(found, str):
        raise Refusal(found)
    return found


def value_at(path: Path, address: Address) -> Any:
    found: Any = read(path)
    for key in address:
        found = found.get(key) if isinstance(found, dict) else None
    return found


def set_value(path: Path, address: Address, value: Any) -> None:
    """None unsets it."""

    def change(text: str) -> str:
        text = edited(text, address, value)
        emptied = address[0] in _ACTIONS and not parsed(text).get(str(address[0]))
        return edited(text, address[:1], None) if emptied else text

    _change(path, change)


def set_override(path: Path, ids: Collection[str], key: str, value: Any) -> None:
    """In the last table, since the later wins."""

    def change(text: str) -> str:
        tables = _overrides(parsed(text))
        if tables and set(_ids(tables[-1])) == set(ids) and not {"type", "storey"} & set(tables[-1]):
            return edited(text, ("override", len(tables) - 1, key), value)
        return edited(text, ("override", len(tables)), {"global_id": sorted(ids), key: value})

    _change(path, change)


def clear_overrides(path: Path, ids: Collection[str]) -> None:
    """Those by type or storey alone stay."""

    def change(text: str) -> str:
        for index, table in reversed(list(enumerate(_overrides(parsed(text))))):
            left = [each for each in _ids(table) if each not in ids]
            if left != _ids(table):
                address: Address = ("override", index, "global_id") if left else ("override", index)
                text = edited(text, address, left or None)
        return text

    _change(path, change)


def overrides_of(path: Path, global_id: str) -> dict[str, Any]:
    """The values of the tables that name it."""
    named = (table for table in _overrides(read(path)) if global_id in _ids(table))
    return {key: value for table in named for key, value in table.items() if key != "global_id"}


def _overrides(data: dict[str, Any]) -> list[dict[str, Any]]:
    tables = data.get("override", [])
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise Refusal("In the settings file, each override must be under [[override]].")
    return tables


def _ids(table: dict[str, Any]) -> list[str]:
    given = table.get("global_id", [])
    return [str(each).strip() for each in (given if isinstance(given, list) else [given])]


@lru_cache(maxsize=4)
def _read(path: Path, _stamp: str) -> dict[str, Any] | str:
    try:
        return parsed(_text(path)[0])
    except (OSError, ValueError, RecursionError) as error:
        return f"{path.name} cannot be read as settings: {_cause(error)}."


def _text(path: Path) -> tuple[str, bytes, str]:
    """With its byte order mark and encoding. The bytes of a legacy code page pass through unchanged."""
    if not path.exists():
        return "", b"", "utf-8"
    if path.stat().st_size > _MAX_BYTES:
        raise ValueError("it is too large")
    data = path.read_bytes()
    mark, encoding = next(each for each in _MARKS if data.startswith(each[0]))
    return data[len(mark) :].decode(encoding, "surrogateescape"), mark, encoding


def _change(path: Path, change: Callable[[str], str]) -> None:
    real = Path(os.path.realpath(path))
    staged = real.with_name(f".{real.name}.{os.getpid()}")
    try:
        text, mark, encoding = _text(real)
        if (new := change(text)) == text:
            return
        if real.exists() and not os.access(real, os.W_OK):
            raise ValueError("it is read-only")
        try:
            staged.write_bytes(mark + new.encode(encoding, "surrogateescape"))
            if real.exists():
                shutil.copymode(real, staged)
            staged.replace(real)
        finally:
            staged.unlink(missing_ok=True)
    except (OSError, ValueError, RecursionError) as error:
        raise Refusal(f"{path.name} was not changed: {_cause(error)}.") from None
    _read.cache_clear()


def _cause(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)
