import importlib

import pytest


class InProcess:
    """Stands in for a child process, most of whose time goes on imports."""

    def __init__(self, module):
        self._session = importlib.import_module(module).Session()

    def call(self, seconds, method, *arguments):
        return getattr(self._session, method)(*arguments)

    def close(self):
        self._session = None


@pytest.fixture(autouse=True)
def no_children(monkeypatch):
    """Every round reads the model again. The run from the command line still starts real children."""
    monkeypatch.setattr("ifc_io.read.pool.Child", InProcess)
    monkeypatch.setattr("ifc_io.resize.reshaper.Child", InProcess)
