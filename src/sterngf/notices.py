"""What the user should know about how their text was read, where that is no reason to refuse it.

The command prints a notice on standard error. In the library it is a `UserWarning`.
"""

import os
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

from .errors import for_the_library

ONE_POLYNOMIAL = "a product between numbers is one polynomial, so the number of the row makes no difference"


def _warn(message: str) -> None:
    """At the user's own line."""
    frame: FrameType | None = sys._getframe()
    level, package = 1, os.path.dirname(__file__) + os.sep
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(for_the_library(message), stacklevel=level)


_listener: ContextVar[Callable[[str], object]] = ContextVar("listener", default=_warn)


def notice(message: str) -> None:
    _listener.get()(message)


@contextmanager
def notices_to(listener: Callable[[str], object] = lambda _: None) -> Iterator[None]:
    """Without a listener they are dropped, as they should be for text that the user did not write."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
