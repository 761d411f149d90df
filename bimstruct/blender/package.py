"""Builds the extension's zip."""

from pathlib import Path


def build_addon(folder: Path) -> Path:
    raise NotImplementedError
