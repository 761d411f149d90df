"""Refusals: each carries one message that names the cause."""

REFUSED, BUG = 2, 3  # exit codes


class BimstructError(Exception):
    """The input cannot be used. Nothing has been written."""


class ModelError(BimstructError):
    """The model is missing, damaged, past a limit or holds no structure."""


class SettingsError(BimstructError):
    """The settings or arguments are wrong."""


class OutputError(BimstructError):
    """The results cannot be written where they were asked for."""


class ResultsError(BimstructError):
    """The results of an earlier run are missing or damaged."""
