"""Reading without child processes, for tests that are not about them."""

import importlib


class InProcess:
    """Stands in for a child process, most of whose time goes on imports."""

    def __init__(self, module):
        self._session = importlib.import_module(module).Session()

    def call(self, seconds, method, *arguments):
        return getattr(self._session, method)(*arguments)

    def close(self):
        self._session = None
