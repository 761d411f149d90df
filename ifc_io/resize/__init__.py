"""Gives elements new bodies under their own GlobalIds, and brings what states their sizes into line."""

from ifc_io.resize.reshaper import Reshaper, Unwritable

__all__ = ["Reshaper", "Unwritable"]
