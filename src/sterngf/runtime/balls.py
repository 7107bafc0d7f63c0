"""The precision of ball arithmetic. FLINT has one for the whole process, so threads take turns."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

from flint import ctx

_TURN = RLock()


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    with _TURN, ctx.workprec(bits):
        yield
