"""A product of entries.

It is 0 outside the copy of each of its entries. So it vanishes if two of them lie apart, and an end of the box
that lies outside one of them does not matter. The state is then moved so that its first entry is a(k).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import prod
from typing import Any

from .rows import Box, Entry, Expanded, Frame, Place, are_apart, mapped, moved, plus, support
from .sequences import Seq, at_most, gathered, require
from .states import Combination, State, Step, Track


@dataclass(frozen=True)
class Product(Track):
    powers: tuple[tuple[Entry, int], ...]

    @staticmethod
    def of(given: Any, frame: Frame) -> "Product":
        require(min(power for _, _, power in given) > 0, "the data are malformed: a power is not positive")
        return Product(tuple(((frame.place(offset), component), power) for offset, component, power in given))

    def support(self, entry: Entry, row: Box) -> Box:
        return support(entry, row)

    def supports(self, row: Box) -> Sequence[Box]:
        return [self.support(entry, row) for entry, _ in self.powers]

    def lowered(self, step: Step) -> Combination:
        """Multiply out. A product of lower entries is kept as one integer n, whose digits are their powers.

        `far` has the digits of the copies that lie apart from a new one. So the product is 0 if n & far is not.
        """
        boxes = {c: self.support(c, step.row) for entry, _ in self.powers for c, _ in step.copies(entry)}
        base, products = 1 << sum(power for _, power in self.powers).bit_length(), {0: 1}
        unit = {copy: base**j for j, copy in enumerate(sorted(boxes))}
        apart = {c: sum(unit[d] for d in boxes if are_apart(boxes[c], boxes[d])) * (base - 1) for c in boxes}
        for entry, power in self.powers:
            terms = [(unit[copy], apart[copy], c) for copy, c in step.copies(entry)]
            for _ in range(power):
                pairs = products.items()
                products = gathered(
                    (n + one, c * d) for n, d in pairs for one, far, c in terms if not n & far
                )
        return {
            replace(self, powers=tuple([(e, p) for e, one in unit.items() if (p := n // one % base)])): c
            for n, c in products.items()
        }

    def moved(self, by: Place) -> Combination:
        return {replace(self, powers=tuple((moved(entry, by), power) for entry, power in self.powers)): 1}

    def mapped(self, change: Callable[[Seq], Seq]) -> Combination:
        powers = gathered((mapped(entry, change), power) for entry, power in self.powers)
        return {replace(self, powers=tuple(sorted(powers.items()))): 1}

    def simplified(self, state: State, row: Box) -> Combination:
        box = state.box
        for copy in self.supports(row) if any(map(any, box)) else ():
            if are_apart(box, copy):
                return {}
            ends = zip(box, copy, strict=True)
            box = tuple(
                (None if at_most(a, c) else a, None if at_most(d, b) else b) for (a, b), (c, d) in ends
            )
        return state._replace(box=box).moved(tuple(b.constant(0) - b for b in self.powers[0][0][0]))

    def at(self, k: tuple[int, ...], row: Expanded) -> tuple[Any, Sequence[Any]]:
        return prod([row.get((plus(k, b), component), 0) ** p for (b, component), p in self.powers]), ()
