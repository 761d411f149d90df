"""The bars of foundations."""

from design.placing.site import Placed, Site


def place(site: Site) -> Placed:
    return Placed()
