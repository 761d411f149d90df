"""The calculation report, as one HTML file."""

from collections.abc import Sequence

from bimstruct.dossier import Dossier
from bimstruct.drawings import Sheet


def report_of(dossier: Dossier, sheets: Sequence[Sheet] = ()) -> bytes:
    return b""
