"""Keeping BLAS to one thread.

Most of the solver's products are too small to share, and whenever another process takes a core, the threads
wait for each other at every one. That makes an analysis two or three times slower.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController


@contextmanager
def one_thread() -> Iterator[None]:
    if all(library["num_threads"] == 1 for library in _blas().info()):
        yield  # whoever set that, perhaps on another thread, puts it back
        return
    with _blas().limit(limits=1):
        yield


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")
