"""The drawings, as DXF with SVG twins."""

from dataclasses import dataclass

from bimstruct.dossier import Dossier

# How each of our files begins, by which a later run knows those that it may remove.
STARTS = {".dxf": b"999\nWritten by bimstruct\n", ".svg": b"<!-- Written by bimstruct -->"}


@dataclass(frozen=True)
class Sheet:
    name: str  # of its files, without the ending: ASCII letters, digits and hyphens
    number: str  # such as S-101
    title: str
    dxf: bytes
    svg: bytes


def sheets_of(dossier: Dossier) -> list[Sheet]:
    return []
