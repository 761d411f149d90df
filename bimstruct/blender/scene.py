"""The geometry that the add-on draws."""

from bimstruct.dossier import Dossier

NAME = "scene.npz"


def scene_of(dossier: Dossier) -> bytes:
    return b""
