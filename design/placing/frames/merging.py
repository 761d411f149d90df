"""Gathers what is placed member by member."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from design.guard import FAULTS, stopped
from design.placing.site import Placed


@contextmanager
def guarded(hosts: Iterable[str], placed: Placed) -> Iterator[None]:
    """One odd member must not stop the rest."""
    try:
        yield
    except FAULTS as error:
        placed.shortfalls |= {host: stopped(host, error).reason for host in hosts}


def merge(whole: Placed, part: Placed) -> None:
    whole.bars += part.bars
    whole.failures |= part.failures
    for said, more in ((whole.shortfalls, part.shortfalls), (whole.remarks, part.remarks)):
        for host, clause in more.items():
            before = said.get(host, clause)
            said[host] = before if clause in before else f"{before}; {clause}"
