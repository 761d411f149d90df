"""The schedules, the bill of quantities and the estimate."""

from bimstruct.dossier import Dossier


def schedules_of(dossier: Dossier) -> dict[str, bytes]:
    return {}
