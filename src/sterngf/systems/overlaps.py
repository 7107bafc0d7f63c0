"""The offsets at which two copies of a row can meet.

Copies of Stern's row n meet at -2^n, 0 and 2^n:

>>> from sterngf.model.examples import STERN
>>> from sterngf.systems.basis import lattice_of
>>> sorted(close_overlaps(lattice_of(STERN.differences), level=0, margin=0, resources=Resources()))
[(-1,), (0,), (1,)]
"""

from collections.abc import Sequence

from .. import _core
from ..errors import LimitError, recast
from ..resources import Resources
from ..runtime.limits import memory_cap, memory_error, thread_count
from ..runtime.reporting import report
from ..sequences.pisot import classify
from .basis import Lattice, Vector
from .separation import separators

_LARGEST = 1 << 52  # Lattice::kLargest
_LEAST_OFFSETS = 10_000  # that may be visited, however low the limit on states
_OFFSETS_PER_STATE = 4  # two offsets make a state, and trimming comes later


class ClosureError(LimitError):
    """The states did not close within the limits."""


class TooManyStates(ClosureError):
    """A higher limit on the states may reach them."""

    @staticmethod
    def over(limit: int) -> "TooManyStates":
        return TooManyStates(f"the closure passed the limit of {limit:,} states")


class TooManyTerms(ClosureError):
    """No option raises the limit on the terms of a factor."""

    @staticmethod
    def in_factor(count: int) -> "TooManyTerms":
        return TooManyTerms(f"a factor has {count:,} terms, too many for this question")


def native_lattice(lattice: Lattice) -> tuple[list[list[int]], Sequence[Vector]]:
    if any(abs(value) >= _LARGEST for digit in lattice.digits for value in digit):
        raise LimitError(
            "the exponents are too far apart in scale for the closure (a ratio above 2^52)",
            "`terms` and `term` still give exact values",
        )
    return [[max(-_LARGEST, min(value, _LARGEST)) for value in row] for row in lattice.shift], lattice.digits


def closure_error(cause: _core.Exceeded, resources: Resources) -> LimitError:
    if str(cause) == "memory":
        return recast(memory_error(resources, "the closure"), ClosureError)
    if str(cause) == "count":
        return TooManyStates.over(resources.limit)
    return ClosureError("the closure's offsets passed 2^52 times the exponents")


def close_overlaps(
    lattice: Lattice, level: int, margin: int, resources: Resources, most: int | None = None
) -> list[Vector]:
    """Find every offset reachable from 0 at which rows n >= level can come within `margin` of each other.

    It gives up after visiting `most` offsets, or as many as the limit on states allows.
    """
    failure: LimitError = ClosureError("the closure did not end, and the exponents do not grow like c*L^i")
    tests = separators(lattice, level, margin)
    if tests is not None:
        try:
            return _core.close_offsets(
                *native_lattice(lattice),
                tests,
                most or max(_LEAST_OFFSETS, _OFFSETS_PER_STATE * resources.limit),
                memory_cap(resources),
                thread_count(resources),
                lambda count: report(resources, f"overlaps: {count:,}"),
            )
        except _core.Exceeded as cause:
            failure = closure_error(cause, resources)
    from .boundary import MAX_TESTS, exact_overlaps

    verdict = classify(lattice.polynomial)
    if verdict.finite or not verdict.outside:  # without exponential growth, offsets pile up for ever
        raise failure
    offsets = exact_overlaps(lattice, level, margin, min(most or MAX_TESTS, MAX_TESTS))
    if offsets is None:
        raise failure
    return offsets
