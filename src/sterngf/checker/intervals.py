"""Which values the entries take on an interval of a row, and where, without expanding the row.

A row is a sum of shifted copies of a lower row, one for each term of the factor that was taken off. Cut an interval
at the ends of those copies. On each part the same copies contribute, so the part is an interval of the lower row that
is looked at through several shifts at once. Equal parts have equal tallies, and are tallied once. For Pisot exponents
there are boundedly many at each level. In several variables the intervals are boxes.

Row 2 of Stern's array is 1 1 2 1 2 1 1, with two even entries and five odd ones:

>>> tallies = Tallies(Detail(periods=(1,), degrees=(0,), modulus=2))
>>> tallies.use([Step.of({(0,): 1, (1,): 1, (2,): 1}), Step.of({(0,): 1, (2,): 1, (4,): 1})])
>>> tally = tallies.of(Part(lengths=(7,), watched=((0,),), multiplied=()), Budget(999))
>>> sorted((values, total) for (values, _, _), total in tally.items())
[((0,), 2), ((1,), 5)]
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product
from math import comb, prod
from operator import add, attrgetter, ge, le, lt, mod, sub
from typing import NamedTuple, TypeAlias

from .rows import Budget
from .trees import Exact, reduced

Point: TypeAlias = tuple[int, ...]  # an integer for each axis
Box: TypeAlias = tuple[Point, Point]  # its first place, and the one beyond its last
# By the watched entries, the residues of a place p, and powers e: the sum of p^e times the multiplied entries.
Key: TypeAlias = tuple[tuple[Exact, ...], Point, Point]
Tally: TypeAlias = dict[Key, Exact]


class Step(NamedTuple):
    """A factor, divided by x^lowest."""

    terms: tuple[tuple[Point, Exact], ...]
    lowest: Point
    widths: Point
    size: int

    @staticmethod
    def of(factor: Mapping[Point, Exact], axes: int = 1) -> "Step":
        columns = list(zip(*factor, strict=True)) or [(0,)] * axes
        lowest = tuple(map(min, columns))
        widths = tuple(map(sub, map(max, columns), lowest))
        terms = tuple((tuple(map(sub, exponent, lowest)), c) for exponent, c in factor.items())
        return Step(terms, lowest, widths, sum(widths))


class Part(NamedTuple):
    """The places p with 0 <= p < lengths. A shift s stands for the entry at p + s, counted from the row's start."""

    lengths: Point
    watched: tuple[Point, ...]  # the entries whose values are told apart
    multiplied: tuple[Point, ...]  # the entries whose product is added up


class Detail(NamedTuple):
    """How much a tally tells apart. The less that is, the smaller it stays."""

    periods: Point  # of the places
    degrees: Point  # the highest powers of the places
    modulus: int = 0  # entries from `cap` on are kept only modulo this; with 0 they are kept exactly
    cap: int = 0  # for rows without negative coefficients
    extreme: int = 0  # 1: a list of values is dropped if another is nowhere smaller; -1: nowhere larger

    def seen(self, value: Exact) -> Exact:
        """Return a smaller number that this detail cannot tell from the value, even after sums and products."""
        if not self.modulus or (self.cap and (not value or 1 <= value < self.cap)):
            return value
        return self.cap + (reduced(value - self.cap, self.modulus) if self.modulus > 1 else 0)


class _Piece(NamedTuple):
    """A part of a lower row, and how it enters the part above."""

    part: Part
    start: Point
    weight: Exact
    sums: list[
        list[tuple[int, Exact]]
    ]  # each watched entry above, as (number of a watched entry here, coefficient)


class Tallies:
    """Sums are reduced modulo `modulus`, if there is one."""

    def __init__(self, detail: Detail, modulus: int | None = None) -> None:
        self.detail, self.modulus = detail, modulus
        self._zero = (0,) * len(detail.periods)
        self._powers = list(product(*(range(degree + 1) for degree in detail.degrees)))
        self._steps: list[Step] = []  # the narrowest first
        # For the product of the first j steps: where it starts, its lengths, and the tallies that are known.
        self._starts = [self._zero]
        self._lengths = [(1,) * len(self._zero)]
        self._known: list[dict[Part, Tally]] = [{}]

    @property
    def start(self) -> Point:
        return self._starts[-1]

    def use(self, steps: Sequence[Step]) -> None:
        """The row is now the product of these. What is known of the narrowest is kept."""
        steps = sorted(steps, key=attrgetter("size"))
        pairs = enumerate(zip(steps, self._steps, strict=False))
        kept = next((j for j, (new, old) in pairs if new is not old), min(len(steps), len(self._steps)))
        del self._starts[kept + 1 :], self._lengths[kept + 1 :], self._known[kept + 1 :]
        for step in steps[kept:]:
            self._starts.append(tuple(map(add, self._starts[-1], step.lowest)))
            self._lengths.append(tuple(map(add, self._lengths[-1], step.widths)))
            self._known.append({})
        self._steps = steps

    def of(self, whole: Part, budget: Budget) -> Tally:
        cut: dict[int, dict[Part, list[_Piece]]] = {}
        level, wanted = len(self._steps), {whole}
        while wanted := wanted - self._known[level].keys():
            for part in [part for part in wanted if not (level and (part.watched or part.multiplied))]:
                self._known[level][part] = self._at_the_bottom(part, budget)
                wanted.remove(part)
            cut[level] = {part: list(self._pieces(part, level, budget)) for part in wanted}
            wanted = {piece.part for pieces in cut[level].values() for piece in pieces}
            level -= 1
        for level in reversed(cut):
            for part, pieces in cut[level].items():
                self._known[level][part] = self._joined(pieces, self._known[level - 1], budget)
        return self._known[-1][whole]

    def _at_the_bottom(self, part: Part, budget: Budget) -> Tally:
        """The part has no entries; or the row is 1, and the part is its one place."""
        periods, values = self.detail.periods, (1,) * len(part.watched)
        classes = list(map(range, map(min, part.lengths, periods)))
        budget.spend(prod(residues.stop for residues in classes) * len(self._powers) * 10)
        return {
            (values, residues, powers): prod(map(_power_sum, residues, part.lengths, periods, powers))
            for residues in product(*classes)
            for powers in self._powers
        }

    def _pieces(self, part: Part, level: int, budget: Budget) -> Iterator[_Piece]:
        terms, lengths = self._steps[level - 1].terms, self._lengths[level - 1]

        def copies(shift: Point) -> list[tuple[Point, Exact, Box]]:
            """Return the copies of the lower row, each with its coefficient, and the places of the part at which
            it lies."""
            budget.spend(4 * len(terms))
            found = []
            for exponent, c in terms:
                first = tuple(map(sub, exponent, shift))
                if box := _common((self._zero, part.lengths), (first, tuple(map(add, first, lengths)))):
                    found.append((tuple(map(sub, shift, exponent)), c, box))
            return found

        choices: dict[tuple[tuple[Point, ...], Box], Exact] = {((), (self._zero, part.lengths)): 1}
        for shift in part.multiplied:  # each chooses one copy
            budget.spend(len(choices) * len(terms) * (2 + len(part.multiplied) / 8))
            earlier, choices = choices, defaultdict(int)
            for lower, c, copy_box in copies(shift):
                for (chosen, box), weight in earlier.items():
                    if shared := _common(box, copy_box):
                        choices[tuple(sorted((*chosen, lower))), shared] += weight * c
        watched = [copies(shift) for shift in part.watched]
        boxes = {lower: box for entry_copies in watched for lower, _, box in entry_copies}
        for (chosen, box), weight in choices.items():
            for first, beyond in _cells(box, list(boxes.values())):
                budget.spend(8 + 2 * len(boxes) + len(chosen))
                here = sorted(s for s, (low, high) in boxes.items() if _within(first, low, high))
                number = {shift: j for j, shift in enumerate(here)}
                sums = [
                    [(number[lower], c) for lower, c, _ in entry_copies if lower in number]
                    for entry_copies in watched
                ]
                below = Part(tuple(map(sub, beyond, first)), _moved(here, first), _moved(chosen, first))
                yield _Piece(below, first, weight, sums)

    def _joined(self, pieces: list[_Piece], known: dict[Part, Tally], budget: Budget) -> Tally:
        detail = self.detail
        total: Tally = defaultdict(int)
        for part, start, weight, sums in pieces:
            budget.spend(len(known[part]) * (2 + len(sums) + sum(map(len, sums)) / 4 + 2 * len(self._powers)))
            for (lower, residues, powers), value in known[part].items():
                values = tuple([detail.seen(sum([c * lower[j] for j, c in summands])) for summands in sums])
                residues = tuple(map(mod, map(add, residues, start), detail.periods))
                if len(self._powers) == 1:
                    total[values, residues, powers] += weight * value
                    continue
                for higher in self._powers:  # (start + p)^higher, by the binomial theorem
                    if all(map(ge, higher, powers)):
                        multiple = prod(map(_binomial_term, start, higher, powers))
                        total[values, residues, higher] += weight * value * multiple
        keys = _undominated(list(total), detail.extreme, budget) if detail.extreme else total
        return {key: reduced(total[key], self.modulus) for key in keys}


def _common(one: Box, other: Box) -> Box | None:
    first, beyond = tuple(map(max, one[0], other[0])), tuple(map(min, one[1], other[1]))
    return (first, beyond) if all(map(lt, first, beyond)) else None


def _within(place: Point, first: Point, beyond: Point) -> bool:
    return all(map(le, first, place)) and all(map(lt, place, beyond))


def _moved(shifts: Sequence[Point], by: Point) -> tuple[Point, ...]:
    return tuple([tuple(map(add, shift, by)) for shift in shifts])


def _cells(box: Box, others: list[Box]) -> Iterator[Box]:
    """Yield the parts of the box, cut at the ends of the others."""
    if not others:
        return iter([box])
    return cells(box, [[end[axis] for other in others for end in other] for axis in range(len(box[0]))])


def cells(box: Box, cuts: Sequence[Sequence[int]]) -> Iterator[Box]:
    """Yield the parts of the box, cut just before these places on each axis."""
    axes = zip(*box, cuts, strict=True)
    ends = [
        sorted({first, beyond, *(at for at in axis_cuts if first < at < beyond)})
        for first, beyond, axis_cuts in axes
    ]
    for sides in product(*map(pairwise, ends)):
        first, beyond = zip(*sides, strict=True)
        yield first, beyond


def _binomial_term(start: int, higher: int, power: int) -> int:
    return int(comb(higher, power) * start ** (higher - power))


def _power_sum(residue: int, length: int, period: int, power: int) -> int:
    """Return the sum of p^power over the p in range(residue, length, period), by Newton's forward differences."""
    count, total = (length - residue + period - 1) // period, 0
    values = [(residue + period * j) ** power for j in range(power + 1)]
    for j in range(power + 1):
        total += values[0] * comb(count, j + 1)
        values = [later - earlier for earlier, later in pairwise(values)]
    return total


def _undominated(keys: list[Key], sign: int, budget: Budget) -> list[Key]:
    kept: list[Key] = []
    beats = ge if sign > 0 else le
    for key in sorted(keys, reverse=sign > 0):
        budget.spend(len(kept) / 2)
        if not any(other[1] == key[1] and all(map(beats, other[0], key[0])) for other in kept):
            kept.append(key)
    return kept
