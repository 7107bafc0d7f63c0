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

from .wording import Wording, Words

ONE_POLYNOMIAL = "a product between numbers is one polynomial, so the number of the row makes no difference"


def _warn(message: Words) -> None:
    """The warning points at the user's line."""
    frame: FrameType | None = sys._getframe()
    level, package = 1, os.path.dirname(__file__) + os.sep
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message.library, stacklevel=level)


_listener: ContextVar[Callable[[Words], object]] = ContextVar("listener", default=_warn)


def notice(message: Wording) -> None:
    _listener.get()(Words.of(message))


@contextmanager
def notices_to(listener: Callable[[Words], object] = lambda _: None) -> Iterator[None]:
    """Without a listener they are dropped, as they should be for text that the user did not write."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
