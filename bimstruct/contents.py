"""A run's files, each made when it is first asked for."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

Maker = Callable[[], Mapping[str, bytes]]


class Contents(Mapping[str, bytes]):
    """A maker gives all the files whose names start with its key. Listing the names runs every maker."""

    def __init__(self, made: Mapping[str, bytes], makers: Mapping[str, Maker]) -> None:
        self._made, self._makers = dict(made), dict(makers)

    def _make(self, name: str | None = None) -> dict[str, bytes]:
        for start in [start for start in self._makers if name is None or name.startswith(start)]:
            self._made |= self._makers[start]()
            del self._makers[start]
        return self._made

    def __getitem__(self, name: str) -> bytes:
        return self._make(str(name))[name]

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._make(), key=lambda name: ("/" in name, name)))

    def __len__(self) -> int:
        return len(self._make())

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class OnDisk(Mapping[str, bytes]):
    """Files that have been written, and are read again when asked for."""

    def __init__(self, folder: Path, names: tuple[str, ...]) -> None:
        self._folder, self._names = folder, names

    def __getitem__(self, name: str) -> bytes:
        if name not in self._names:
            raise KeyError(name)
        return (self._folder / name).read_bytes()

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)
