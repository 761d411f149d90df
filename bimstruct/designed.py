"""The designed model, and one for each companion."""

from collections import Counter
from collections.abc import Sequence

from bimstruct.dossier import Dossier
from bimstruct.records import records_of
from bimstruct.statement import Statement
from ifc_io.write.designed import write_designed
from ifc_io.write.structural.deriving import view_of


def names_of(count: int) -> list[str]:
    return ["designed.ifc", *(f"designed-with-{number}.ifc" for number in range(1, count))]


def designed_models(
    dossier: Dossier, texts: Sequence[str], statement: Statement, bars: bool
) -> dict[str, bytes]:
    """The analysis model goes whole into the file that has most of its members."""
    study, records = dossier.study, records_of(dossier, statement)
    view = view_of(study, dossier.data["load_cases"])
    counts = Counter(piece.part.element.source for piece in study.structure.frame)
    home = max(range(len(texts)), key=lambda source: counts[source])
    return {
        name: write_designed(
            text,
            records,
            dossier.basis.code.name,
            origin=study.building.origin,
            source=source,
            bars=bars,
            view=view if source == home else None,
        ).encode()
        for source, (name, text) in enumerate(zip(names_of(len(texts)), texts, strict=True))
    }
