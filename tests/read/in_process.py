"""Reading without child processes, for tests that are not about them."""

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


@pytest.fixture(autouse=True, scope="module")
def no_children():
    """A folder's conftest.py imports this. A run from the command line still starts real children."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ifc_io.read.pool.Child", InProcess)
        patch.setattr("ifc_io.resize.reshaper.Child", InProcess)
        yield
