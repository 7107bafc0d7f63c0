"""The residues of the indices, which the test sees after the entries.

When a state is moved, the index becomes k + b(m), and only the residues of the sequence b matter.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from operator import mod
from typing import Any

from .rows import Expanded, Frame, Place, plus
from .sequences import Seq, require
from .states import Combination, Track


@dataclass(frozen=True)
class Residues(Track):
    moduli: tuple[int, ...]
    offset: Place

    @staticmethod
    def of(given: Any, frame: Frame) -> "Residues":
        require(all(type(q) is int and q > 0 for q in given), "the data are malformed: see the residues")
        return Residues(tuple(given), frame.place([0] * len(given)))

    def with_offset(self, offset: Iterable[Seq]) -> Combination:
        pairs = zip(offset, self.moduli, strict=True)
        return {
            Residues(self.moduli, tuple(Seq(tuple(v % q for v in b.values), b.rule) for b, q in pairs)): 1
        }

    def moved(self, by: Place) -> Combination:
        return self.with_offset(map(Seq.__add__, self.offset, by))

    def mapped(self, change: Callable[[Seq], Seq]) -> Combination:
        return self.with_offset(map(change, self.offset))

    def at(self, k: tuple[int, ...], row: Expanded) -> tuple[Any, Sequence[Any]]:
        return 1, list(map(mod, plus(k, self.offset), self.moduli))
