"""Chooses larger sizes for what fails. It draws nothing: `ifc_io.resize` does."""
