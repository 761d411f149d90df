"""The bars of walls."""

from design.placing.site import Placed, Site


def place(site: Site) -> Placed:
    return Placed()
