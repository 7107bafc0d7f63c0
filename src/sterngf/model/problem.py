"""A problem in canonical text: what a result is a result of, and what a saved file records."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """`Array(p.factor, prefactor=p.prefactor, start=p.start, seq=p.seq)` rebuilds the array.

    `alpha` is empty where no window is involved.
    """

    factor: str
    prefactor: str = "1"
    start: int = 0
    seq: tuple[str, ...] = ()
    alpha: tuple[int, ...] = ()
