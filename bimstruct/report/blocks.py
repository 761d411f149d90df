"""What a page is made of. All text is plain, and is escaped where it is written."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple


class Badge(NamedTuple):
    text: str
    tone: str  # pass, fail, warn or plain


class Link(NamedTuple):
    text: str
    member: int  # its place in the page's list of members


@dataclass(frozen=True)
class Links:
    links: Sequence[Link]
    more: int = 0  # that are not listed


Cell = str | Badge | Links


@dataclass(frozen=True)
class Table:
    title: str
    head: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    numeric: Sequence[bool] = ()  # by column
    note: str = ""
    folded: bool = False  # on screen; print opens it
    printed: bool = True


@dataclass(frozen=True)
class Remarks:
    title: str
    items: Sequence[str]


@dataclass(frozen=True)
class Section:
    """The template adds to those whose key is `view`, `members`, `checks` or `drawings`."""

    key: str
    title: str
    blocks: Sequence[Table | Remarks | str] = ()  # text is a paragraph


@dataclass(frozen=True)
class Verdict:
    badge: Badge
    text: str
    cautions: Sequence[str] = ()


class Figure(NamedTuple):
    svg: str  # markup, whose text is escaped; empty where the caption stands alone
    caption: str
    size: str = "third"  # or half or whole, of the page's width


TONES = {"pass": "pass", "fail": "fail", "not_designed": "warn", "error": "fail", "warning": "warn"}


def status_badge(status: str) -> Badge:
    """Or that of a finding's severity."""
    return Badge(status.replace("_", " "), TONES.get(status, "plain"))
