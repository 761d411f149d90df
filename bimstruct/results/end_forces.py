"""end_forces.csv: what the fabricator designs each steel member's connections for."""

from collections.abc import Iterator, Sequence

from bimstruct.results.numbers import Json
from bimstruct.spreadsheet import ENCODING, csv_of

NAME = "end_forces.csv"
_IDENTITY = ("global_id", "name", "storey", "section", "use", "status", "end")
_FORCES = ("tension_kN", "compression_kN", "Vy_kN", "Vz_kN", "T_kNm", "My_kNm", "Mz_kNm")
START = ",".join(_IDENTITY).encode(ENCODING)


def schedule(elements: Sequence[Json]) -> dict[str, bytes]:
    """By its name; or nothing, where no steel member has forces."""
    rows = [row for element in elements if "steel" in element for row in _rows(element)]
    return {NAME: csv_of(_IDENTITY + _FORCES, rows)} if rows else {}


def _rows(element: Json) -> Iterator[list[str | float]]:
    steel = element["steel"]
    for end in ("start", "end"):
        forces, known = steel["end_forces"][end], element | steel | {"end": end}
        least, most = forces["N_kN"]
        sizes = [max(most, 0), max(-least, 0), *(max(map(abs, forces[key])) for key in _FORCES[2:])]
        yield [*(known[key] for key in _IDENTITY), *(round(size, 1) + 0.0 for size in sizes)]
