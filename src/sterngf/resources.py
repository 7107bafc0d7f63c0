"""What a computation may use: states, cores, memory, time, an executor and a checkpoint folder."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from .errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor


class DefaultLimit(int):
    """Marks a limit that nobody chose. It gives way where the closure is known to end."""

    __slots__ = ()


DEFAULT_LIMIT = DefaultLimit(200_000)
MAX_LIMIT = 10**8
DEFAULT_SECONDS = 600.0


@dataclass(frozen=True, kw_only=True)
class Resources:
    """Holds limits and means. They decide whether and how fast a result comes, never what it is.

    limit: the most states that a system may have. Unless it is given, only memory limits a system
        for Pisot exponents that need not be solved.
    jobs: how many tasks run at once; by default one per core.
    memory: a cap in bytes on the estimated working memory; by default half of the machine's.
    max_seconds: terms, rows and guesses that are estimated to take longer are refused.
    executor: runs the independent batches, in place of threads.
    checkpoint: a folder that keeps finished batches, so that an interrupted run resumes.
    progress: called, possibly from a worker thread, with the stage and its estimated completed
        fraction (None if unknown).
    """

    limit: int = DEFAULT_LIMIT
    jobs: int | None = None
    memory: int | None = None
    max_seconds: float = DEFAULT_SECONDS
    executor: Executor | None = field(default=None, compare=False)
    checkpoint: str | os.PathLike[str] | None = None
    progress: Callable[[str, float | None], None] | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        for name, most in (("limit", MAX_LIMIT), ("jobs", 4096), ("memory", 2**60)):
            value = getattr(self, name)
            if value is None and name != "limit":
                continue
            if (number := self._converted(name, operator.index)) is None or not 1 <= number <= most:
                raise InputError(f"{name} must be a whole number from 1 to {most}")
        if (seconds := self._converted("max_seconds", float)) is None or not 0 < seconds <= 1e9:
            raise InputError("max_seconds must be a positive number, at most 1e9")

    def _converted(self, name: str, kind: Callable[[Any], float]) -> float | None:
        """Replace a field's number from Sage or NumPy by Python's own, and return it.

        Return None if the field is no number of this kind.
        """
        value = getattr(self, name)
        with suppress(TypeError, ValueError, OverflowError):
            if not isinstance(value, str | bytes):
                number = value if type(value) in (int, DefaultLimit) else kind(value)
                object.__setattr__(self, name, number)
                return number
        return None
