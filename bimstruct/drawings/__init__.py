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
    from bimstruct.drawings.dxf import dxf_of
    from bimstruct.drawings.series import pages_of
    from bimstruct.drawings.subject import Subject
    from bimstruct.drawings.svg import svg_of

    subject = Subject(dossier)
    return [
        Sheet(page.number, page.number, page.title, dxf_of(page, subject.measures), svg_of(page))
        for page in pages_of(subject)
    ]
