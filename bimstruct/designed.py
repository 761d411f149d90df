"""The designed model, and one for each companion."""

from collections.abc import Sequence

from bimstruct.dossier import Dossier
from bimstruct.records import records_of
from bimstruct.statement import Statement
from ifc_io.write.designed import write_designed


def names_of(count: int) -> list[str]:
    return ["designed.ifc", *(f"designed-with-{number}.ifc" for number in range(1, count))]


def designed_models(
    dossier: Dossier, texts: Sequence[str], statement: Statement, bars: bool
) -> dict[str, bytes]:
    records, code, origin = (
        records_of(dossier, statement),
        dossier.basis.code.name,
        dossier.study.building.origin,
    )
    named = zip(names_of(len(texts)), texts, strict=True)
    return {
        name: write_designed(text, records, code, origin=origin, bars=bars).encode() for name, text in named
    }
