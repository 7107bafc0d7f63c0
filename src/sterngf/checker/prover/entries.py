"""Entries that the test sees: modulo a number, up to a cap, or exactly.

In a lower row, each is a combination of copies, with weights. A step only adds weights and multiplies them by
coefficients, so they may be taken modulo m if all denominators are prime to m. If no coefficient is negative or a
fraction, a weight above a cap acts like the cap.

A copy is dropped where it is proved to lie apart from the box, or from a copy in the product. If there is no
product, the box is first cut into *intervals* at the ends of the copies, and each is moved to start at 0.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from math import gcd
from typing import Any

from .rows import Box, Entry, Expanded, Frame, Place, are_apart, mapped, moved, plus, support
from .sequences import Seq, at_most, cached, denominator_of, gathered, require
from .states import Combination, State, Step, Track


def reduced(value: Any, way: str, size: int) -> Any:
    """A cap of 1 only tells 0 from the rest, so it suits fractions too. Their residues go by inverses."""
    if way == "cap":
        return int(value > 0) if size == 1 else min(value, size)
    return value if way == "exact" else value.numerator * pow(value.denominator, -1, size) % size


def intervals(first: Seq | None, end: Seq | None, copies: set[tuple[Seq, Seq]]) -> Iterator[tuple[Any, Any]]:
    """Cut where a copy starts, or ends outside the others, if that is proved to lie after the last cut."""
    marks = {b for _, b in copies if not any(at_most(c, b) and at_most(b, d) and b != d for c, d in copies)}
    cuts = [first]
    for mark in sorted(marks.union(a for a, _ in copies) - {first, end}, key=lambda s: s.values[::-1]):
        if (cuts[-1] is None or at_most(cuts[-1], mark)) and (end is None or at_most(mark, end)):
            cuts.append(mark)
    return pairwise([*cuts, end])


@cached
def vanishes(test: Callable[..., Any], entries: int, moduli: tuple[int, ...]) -> bool:
    return not any(test(*[0] * entries, *residues) for residues in product(*map(range, moduli)))


@dataclass(frozen=True)
class Entries(Track):
    ways: tuple[tuple[str, int], ...]
    sums: tuple[tuple[tuple[Entry, Any], ...], ...]  # for each entry, its copies with their weights

    @staticmethod
    def of(given: Any, frame: Frame) -> "Entries":
        numbers = [c for c, *_ in frame.data["PREFACTOR"]] + [c for t in frame.data["FACTOR"] for c in t[0]]
        for _, _, way, size in given:
            is_apt = {
                "exact": True,
                "mod": size > 0 and gcd(size, denominator_of(numbers)) == 1,
                "cap": size > 0
                and min(numbers, default=0) >= 0
                and (size == 1 or denominator_of(numbers) == 1),
            }
            require(is_apt[way], "the coefficients do not allow an entry to be seen so")
        sums = tuple((((frame.place(offset), component), 1),) for offset, component, _, _ in given)
        return Entries(tuple((way, size) for _, _, way, size in given), sums)

    def replaced(self, image: Callable[[Entry], Iterable[tuple[Entry, Any]]]) -> "Entries":
        """Put a combination of copies for each copy."""
        sums = []
        for copies, way in zip(self.sums, self.ways, strict=True):
            weights = gathered((new, c * d) for copy, c in copies for new, d in image(copy))
            sums.append(tuple(sorted((copy, w) for copy, c in weights.items() if (w := reduced(c, *way)))))
        return Entries(self.ways, tuple(sums))

    def lowered(self, step: Step) -> Combination:
        return {self.replaced(step.copies): 1}

    def moved(self, by: Place) -> Combination:
        return {Entries(self.ways, tuple(tuple((moved(e, by), w) for e, w in s) for s in self.sums)): 1}

    def mapped(self, change: Callable[[Seq], Seq]) -> Combination:
        return {self.replaced(lambda copy: [(mapped(copy, change), 1)]): 1}

    def simplified(self, state: State, row: Box) -> Combination:
        boxes = {copy: support(copy, row) for copies in self.sums for copy, _ in copies}
        others = [box for track in state.tracks for box in track.supports(row)]
        moduli = tuple(q for track in state.tracks for q in getattr(track, "moduli", ()))
        sides = (intervals(*ends, {box[j] for box in boxes.values()}) for j, ends in enumerate(state.box))
        result: list[tuple[State, Any]] = []
        for box in [state.box] if others else product(*sides):
            kept = {copy for copy in boxes if not any(are_apart(boxes[copy], b) for b in (box, *others))}
            if kept or others or not vanishes(state.test, len(self.sums), moduli):
                ours = Entries(self.ways, tuple(tuple(p for p in s if p[0] in kept) for s in self.sums))
                part = State(state.test, box, tuple(ours if t is self else t for t in state.tracks))
                starts = tuple(a or row[0][0].constant(0) for a, _ in box)
                result += [(part, 1)] if others else part.moved(starts).items()
        return gathered(result)

    def at(self, k: tuple[int, ...], row: Expanded) -> tuple[Any, Sequence[Any]]:
        entries = (sum(w * row.get((plus(k, b), component), 0) for (b, component), w in s) for s in self.sums)
        return 1, [reduced(entry, *way) for entry, way in zip(entries, self.ways, strict=True)]
